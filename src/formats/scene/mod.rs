//! Scenes: one TOML file that is a whole experiment. See docs/scenes.md for the format.

mod data;
#[cfg(feature = "gui")]
mod effort;
mod error;
mod figure;
pub mod keys;
pub mod lessons;
mod long_lists;
mod read;
mod source;
mod view;
mod write;
pub mod zooms;

#[cfg(feature = "gui")]
pub use effort::Huge;
#[cfg(feature = "gui")]
pub use error::CopyError;
pub use error::SceneError;
pub use figure::{FIGURE_KEYS, WHOLE_VIEW};
pub use lessons::LESSONS;
pub use view::VIEW_KEYS;

use std::path::{Path, PathBuf};
use std::sync::Arc;

#[cfg(feature = "gui")]
pub(super) use write::{list, string};

#[cfg(feature = "gui")]
use super::InFile;
use super::{OnProgress, text};
#[cfg(feature = "gui")]
use crate::figures::Tab;
use crate::figures::Viewpoint;
use crate::figures::export::ExportOptions;
use crate::settings::{Data, Notice, Settings};
#[cfg(feature = "gui")]
use crate::settings::{Scope, command_line};

/// The newest format. A missing key has the default of its file's format for ever, so a new default
/// needs a new format.
pub const FORMAT: u64 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    pub settings: Settings,
    pub view: Viewpoint,
    /// The runs whose curves stay beside the present one's.
    pub pinned: Vec<Settings>,
    /// How it was exported, if it comes from a picture.
    pub figure: Option<ExportOptions>,
}

pub const MAX_PINNED: usize = 3;
/// Far more than any course has.
pub const MAX_STAGES: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lesson {
    pub title: String,
    /// Only a draft may have no stages.
    pub stages: Vec<Stage>,
}

/// With this, an `Arc` of a lesson equals its clones without a comparison of the stages.
impl Eq for Lesson {}

#[cfg(feature = "gui")]
impl Lesson {
    /// Reads a lesson that may have no stages yet. The files that it names are sought in `folder`.
    pub fn parse(text: &str, folder: Option<&Path>) -> Result<Arc<Self>, SceneError> {
        Ok(read::document_and_lesson(text, folder, &|_| {})?.1)
    }

    /// Fails if the lesson's file would be too large to be read again.
    pub fn check_size(&self) -> Result<(), SceneError> {
        if self.stages.len() > MAX_STAGES {
            return Err(SceneError::TooManyStages);
        }
        // The reader counts only short lists of values, which take no more room than this name.
        let stand_in = |_: &_| Ok(Some(" ".repeat(1000)));
        let mut text = Vec::new();
        (self.write(&mut text, &stand_in)).expect("a list takes any bytes");
        if text.len() > long_lists::MAX_BYTES {
            return Err(SceneError::TooLong);
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stage {
    pub title: String,
    /// For the class to predict.
    pub question: String,
    pub explanation: String,
    pub to_try: String,
    /// The time of the run that the explanation speaks of, if the stage names one.
    pub answer_at: Option<f64>,
    pub scene: Scene,
}

/// What a stage does in turn.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, strum::Display, strum::EnumString,
)]
#[strum(serialize_all = "lowercase")]
pub enum Step {
    #[default]
    Question,
    Play,
    Answer,
}

/// What a file or a link holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    /// Of a lesson, the scene of its stage.
    pub scene: Scene,
    /// A lesson, and the index of one of its stages.
    pub lesson: Option<(Arc<Lesson>, usize)>,
    /// How far that stage has got.
    pub step: Step,
    /// Then a stranger may have made it, and one click has opened it.
    pub is_from_a_link: bool,
    /// What the user should know about how it was read.
    pub notices: Vec<Notice>,
    /// The files of data that it names.
    pub files: Vec<PathBuf>,
}

impl Document {
    /// Errors begin with the file's name. For a picture, see [`crate::formats::embedded`].
    #[cfg(feature = "gui")]
    pub fn open(path: &Path, on_progress: OnProgress) -> Result<Self, InFile<SceneError>> {
        let read = || Self::from_bytes(path, &text::bytes_of(path)?, on_progress);
        read().map_err(|error| InFile(path.into(), error))
    }

    /// From the `bytes` that have been read at this `path`.
    pub fn from_bytes(
        path: &Path,
        bytes: &[u8],
        on_progress: OnProgress,
    ) -> Result<Self, SceneError> {
        read::document(&text::decode(bytes)?, path.parent(), on_progress)
    }

    /// Goes to the stage with this index, if there is one.
    pub fn at_stage(lesson: &Arc<Lesson>, index: usize) -> Option<Self> {
        let scene = lesson.stages.get(index)?.scene.clone();
        Some(Self {
            scene,
            lesson: Some((Arc::clone(lesson), index)),
            ..Self::default()
        })
    }

    /// Its own scene, and those of its lesson.
    pub fn scenes(&self) -> impl Iterator<Item = &Scene> {
        let stages = self.lesson.iter().flat_map(|(lesson, _)| &lesson.stages);
        [&self.scene]
            .into_iter()
            .chain(stages.map(|stage| &stage.scene))
    }

    /// The files that it names are sought in `folder`. With none, it may name none.
    pub fn parse(text: &str, folder: Option<&Path>) -> Result<Self, SceneError> {
        read::document(text, folder, &|_| {})
    }

    /// Whether the file is a lesson, or would be one but for a slip.
    pub fn is_a_lesson(path: &Path) -> bool {
        let bytes = text::bytes_of(path).unwrap_or_default();
        let text = text::decode_loosely(&bytes).unwrap_or_default();
        // Most scenes are seen to be none without the work of reading them.
        read::looks_like_a_lesson(&text)
            && !Self::parse(&text, path.parent()).is_ok_and(|document| document.lesson.is_none())
    }
}

impl Scene {
    /// The present run and the pinned ones.
    pub fn runs(&self) -> impl Iterator<Item = &Settings> {
        [&self.settings].into_iter().chain(&self.pinned)
    }

    /// Whether the `other` scene has the same settings and pinned runs, whatever it shows of them.
    #[cfg(feature = "gui")]
    pub fn has_the_runs_of(&self, other: &Self) -> bool {
        self.runs().eq(other.runs())
    }

    /// Moves the playhead of a film's scene to its last frame. At its first, the curves have not yet begun.
    pub fn go_to_the_end_of_its_film(&mut self) {
        if let Some(until) = self.figure.as_ref().and_then(|figure| figure.film.until) {
            self.view.time = until;
        }
    }

    /// The command that computes what the scene shows.
    #[cfg(feature = "gui")]
    pub fn command_line(&self) -> Result<String, CopyError> {
        let file = match &self.settings.data {
            Data::Sampled(samples) => samples.path.as_deref().ok_or(CopyError::NoFlag)?,
            _ => "",
        };
        let sweep = self
            .view
            .sweep_plot(&self.settings)
            .map(|plot| self.settings.for_a_plot_of(plot.axes()));
        let (name, own) = match self.view.tab {
            Tab::Lab => ("run", Scope::OF_A_RUN),
            Tab::Resonances if sweep.is_some() => ("sweep", Scope::OF_A_SWEEP),
            Tab::Resonances => ("scan --refine", Scope::OF_A_SCAN),
            Tab::Accuracy => ("converge", Scope::OF_A_STUDY),
        };
        let settings = sweep.as_ref().unwrap_or(&self.settings);
        Ok(format!(
            "kgscope {name} {}",
            command_line::flags(settings, own, file)
        ))
    }

    /// The same as [`Self::to_toml`], unless its data are too many for a clipboard.
    #[cfg(feature = "gui")]
    pub fn to_short_toml(&self) -> Result<String, CopyError> {
        if self.has_more_samples_than(1 << 17) {
            return Err(CopyError::TooLong);
        }
        Ok(self.to_toml())
    }

    /// Whether the drawn or imported data of some run have more than so many `points`.
    pub fn has_more_samples_than(&self, points: usize) -> bool {
        self.runs().any(
            |run| matches!(&run.data, Data::Sampled(samples) if samples.values[0].len() > points),
        )
    }

    /// Whether it holds drawn or imported data that the `other` lacks, and that may be nowhere else.
    #[cfg(feature = "gui")]
    pub fn has_samples_beyond(&self, other: &Self) -> bool {
        self.runs().any(|run| {
            matches!(run.data, Data::Sampled(_))
                && other.runs().all(|theirs| theirs.data != run.data)
        })
    }

    /// The bytes that the Lab takes for all its runs.
    pub fn memory_to_watch(&self) -> u64 {
        self.runs().map(Settings::memory_to_watch).sum()
    }
}
