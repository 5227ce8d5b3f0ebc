//! Scenes: one TOML file that is a whole experiment. See docs/scenes.md for the format.

mod data;
#[cfg(feature = "gui")]
mod effort;
mod error;
mod examples;
mod figure;
pub mod keys;
pub mod lessons;
mod long_lists;
mod pinned_scans;
mod read;
mod source;
mod view;
mod write;
pub mod zooms;

#[cfg(feature = "gui")]
pub use effort::ExcessiveCost;
#[cfg(feature = "gui")]
pub use error::CopyError;
pub use error::SceneError;
pub use examples::EXAMPLE_SCHEMES;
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

/// The newest version of the scene format. A missing key always means the default of the file's own version, so
/// changing a default needs a new version.
pub const FORMAT: u64 = 1;

/// An experiment as it is saved: the settings, the viewpoint and the pinned runs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    pub settings: Settings,
    pub view: Viewpoint,
    /// The settings of earlier runs whose curves are kept for comparison.
    pub pinned: Vec<Settings>,
    /// The export options, if the scene comes from a picture.
    pub figure: Option<ExportOptions>,
}

pub const MAX_PINNED: usize = 3;
/// The maximum number of stages in a lesson, which is far more than any course has.
pub const MAX_STAGES: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lesson {
    pub title: String,
    /// The stages in order. Only a draft may have none.
    pub stages: Vec<Stage>,
}

/// `Eq` lets an `Arc<Lesson>` equal its clones by pointer, without a comparison of the stages.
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
        // Only short lists of values count towards the limit, and they take no more room than this placeholder.
        let stand_in = |_: &_| Ok(Some(" ".repeat(1000)));
        let mut text = Vec::new();
        (self.write(&mut text, &stand_in)).expect("a list takes any bytes");
        if text.len() > long_lists::MAX_BYTES {
            return Err(SceneError::TooLong);
        }
        Ok(())
    }
}

/// One question of a lesson, with the scene that answers it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stage {
    pub title: String,
    /// The question whose answer the class should predict.
    pub question: String,
    pub explanation: String,
    /// A suggestion for what to try next.
    pub to_try: String,
    /// The time of the run that the explanation speaks of, if the stage names one.
    pub answer_at: Option<f64>,
    /// Whether the stage opens a talk, with its title in large type.
    pub is_a_title_slide: bool,
    /// The points that the stage lists in place of its plots, beside the QR code of its lesson.
    pub summary: Vec<String>,
    pub scene: Scene,
}

/// The phase of a stage: it asks its question, plays its scene, and then gives the answer.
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

/// A lesson that is open at one of its stages.
#[derive(Clone, Debug, PartialEq)]
pub struct LessonAtStage {
    pub lesson: Arc<Lesson>,
    /// The index of the current stage.
    pub index: usize,
}

/// The contents of a file or a link: a scene, and perhaps the lesson that it belongs to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    /// The scene to show. In a lesson, it is that of the current stage.
    pub scene: Scene,
    /// The lesson and its current stage, if the document has one.
    pub lesson: Option<LessonAtStage>,
    /// The phase of the current stage.
    pub step: Step,
    /// Whether the document came from a link, in which case a stranger may have made it and one click has opened it.
    pub is_from_a_link: bool,
    /// Notes and warnings about how the document was read.
    pub notices: Vec<Notice>,
    /// The data files that the document names.
    pub files: Vec<PathBuf>,
}

impl Document {
    /// Opens a scene or lesson file. For a picture that holds a scene, see [`crate::formats::embedded`].
    #[cfg(feature = "gui")]
    pub fn open(path: &Path, on_progress: OnProgress) -> Result<Self, InFile<SceneError>> {
        let read = || Self::from_bytes(path, &text::read_bytes(path)?, on_progress);
        read().map_err(|error| InFile(path.into(), error))
    }

    /// Parses the `bytes` of the file at `path`. The files that it names are looked for in the same folder.
    pub fn from_bytes(
        path: &Path,
        bytes: &[u8],
        on_progress: OnProgress,
    ) -> Result<Self, SceneError> {
        read::document(&text::decode(bytes)?, path.parent(), on_progress)
    }

    /// Returns the document for the lesson's stage with this index, if there is one.
    pub fn at_stage(lesson: &Arc<Lesson>, index: usize) -> Option<Self> {
        let scene = lesson.stages.get(index)?.scene.clone();
        Some(Self {
            scene,
            lesson: Some(LessonAtStage {
                lesson: Arc::clone(lesson),
                index,
            }),
            ..Self::default()
        })
    }

    /// Returns the document's own scene, and then those of its lesson's stages.
    pub fn scenes(&self) -> impl Iterator<Item = &Scene> {
        let stages = self.lesson.iter().flat_map(|open| &open.lesson.stages);
        [&self.scene]
            .into_iter()
            .chain(stages.map(|stage| &stage.scene))
    }

    /// Parses a scene or a lesson. The files that it names are looked for in `folder`; without a folder, naming a file
    /// is an error.
    pub fn parse(text: &str, folder: Option<&Path>) -> Result<Self, SceneError> {
        read::document(text, folder, &|_| {})
    }

    /// Whether the file is a lesson, or looks like one with a mistake in it.
    pub fn is_a_lesson(path: &Path) -> bool {
        let bytes = text::read_bytes(path).unwrap_or_default();
        let text = text::decode_loosely(&bytes).unwrap_or_default();
        // The quick test rules out most scenes without parsing them.
        read::looks_like_a_lesson(&text)
            && !Self::parse(&text, path.parent()).is_ok_and(|document| document.lesson.is_none())
    }
}

impl Scene {
    /// Returns the scene of a fresh start.
    #[cfg(feature = "gui")]
    pub fn fresh() -> Self {
        Self {
            view: Viewpoint::fresh(),
            ..Self::default()
        }
    }

    /// Returns the settings of the current run, and then those of the pinned ones.
    pub fn runs(&self) -> impl Iterator<Item = &Settings> {
        [&self.settings].into_iter().chain(&self.pinned)
    }

    /// Whether the `other` scene has the same settings and pinned runs, whatever it shows of them.
    #[cfg(feature = "gui")]
    pub fn has_the_runs_of(&self, other: &Self) -> bool {
        self.runs().eq(other.runs())
    }

    /// Moves the playhead to the last frame if the scene is that of a film, since the first frame has no curves yet.
    pub fn go_to_the_end_of_its_film(&mut self) {
        if let Some(until) = self.figure.as_ref().and_then(|figure| figure.film.until) {
            self.view.time = until;
        }
    }

    /// Returns the command that computes what the scene shows.
    #[cfg(feature = "gui")]
    pub fn command_line(&self) -> Result<String, CopyError> {
        if (self.settings.methods.iter()).any(|method| method.typed_rank().is_some()) {
            return Err(CopyError::NoSchemeFile);
        }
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

    /// Like [`Self::to_toml`], but fails if the sampled data are too large for the clipboard.
    #[cfg(feature = "gui")]
    pub fn to_short_toml(&self) -> Result<String, CopyError> {
        if self.has_more_samples_than(1 << 17) {
            return Err(CopyError::TooLong);
        }
        Ok(self.to_toml())
    }

    /// Whether the drawn or imported data of any run have more than this number of `points`.
    pub fn has_more_samples_than(&self, points: usize) -> bool {
        self.runs().any(
            |run| matches!(&run.data, Data::Sampled(samples) if samples.values[0].len() > points),
        )
    }

    /// Whether this scene holds drawn or imported data that the `other` lacks, and that may exist nowhere else.
    #[cfg(feature = "gui")]
    pub fn has_samples_beyond(&self, other: &Self) -> bool {
        self.runs().any(|run| {
            matches!(run.data, Data::Sampled(_))
                && other.runs().all(|theirs| theirs.data != run.data)
        })
    }

    /// Returns the bytes of memory that the Lab needs for all the scene's runs.
    pub fn lab_memory(&self) -> u64 {
        self.runs().map(Settings::lab_memory).sum()
    }
}
