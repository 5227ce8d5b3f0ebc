//! The lesson that is being written, and its files in the home folder.
//!
//! Each draft is a numbered lesson file. A window writes only to a draft that it has reserved. A small file for each
//! window records which draft it had open, and at which stage.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use toml::de::DeTable;

use super::scene::{Lesson, SceneError};
use super::text;
use crate::platform::home::{Home, Reservation, SetAside};

const FILE_PREFIX: &str = "lesson-draft-";

/// A lesson that is being written, with the state of its editor.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Draft {
    pub lesson: Arc<Lesson>,
    /// The index of the stage that is being written.
    pub chosen: usize,
    /// Whether the writer's panel is open.
    pub is_open: bool,
}

/// The numbered file in which a draft is saved.
#[derive(Clone, Debug)]
pub struct DraftFile {
    pub number: usize,
    /// This window's lock on the file. It is `None` if another window has the lock, and the file is then read-only.
    reservation: Option<Reservation>,
}

/// A draft as a menu lists it.
#[derive(Clone)]
pub struct DraftSummary {
    pub number: usize,
    pub title: String,
    pub stages: usize,
}

/// What a window records about its lesson editor.
struct WriterState {
    draft_number: usize,
    /// The current stage, counted from 1.
    stage: usize,
    is_open: bool,
}

impl DraftFile {
    /// Whether this window has reserved the file, and so may write to it.
    pub fn is_ours(&self) -> bool {
        self.reservation.is_some()
    }
}

impl PartialEq for DraftFile {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Home {
    pub fn draft_path(&self, number: usize) -> PathBuf {
        self.file(&format!("{FILE_PREFIX}{number}"))
    }

    fn reserve_draft(&self, number: usize) -> DraftFile {
        DraftFile {
            number,
            reservation: self.reserve(&format!("{FILE_PREFIX}{number}")),
        }
    }

    /// Reserves a file that holds no draft yet.
    pub fn new_draft_file(&self) -> DraftFile {
        let is_free = |number: usize| !Self::holds(&self.draft_path(number));
        let unused = (1..).filter(|&number| is_free(number));
        unused
            .map(|number| self.reserve_draft(number))
            .find(|file| file.is_ours() && is_free(file.number))
            .expect("the numbers have no end")
    }

    /// Reads a draft, and reserves its file unless another window has it.
    pub fn open_draft(&self, number: usize) -> Result<(Arc<Lesson>, DraftFile), SetAside> {
        let (file, path) = (self.reserve_draft(number), self.draft_path(number));
        let read = || -> Result<_, SceneError> {
            Lesson::parse(&text::decode(&text::read_bytes(&path)?)?, path.parent())
        };
        match read() {
            Ok(lesson) => Ok((lesson, file)),
            Err(error) => Err(self.set_aside_unreadable(&path, &error, error.is_out_of_memory())),
        }
    }

    /// Opens the draft that this window had when it was last closed.
    pub fn last_draft(&self) -> Result<Option<(Draft, DraftFile)>, SetAside> {
        let Some(WriterState {
            draft_number: number,
            stage,
            is_open,
        }) = self.read_writer_state()
        else {
            return Ok(None);
        };
        if !Self::holds(&self.draft_path(number)) {
            return Ok(None);
        }
        let (lesson, file) = self.open_draft(number)?;
        let draft = Draft {
            chosen: stage.min(lesson.stages.len()).saturating_sub(1),
            lesson,
            is_open,
        };
        Ok(Some((draft, file)))
    }

    /// Reads what [`Self::save_writer_state`] saved. A damaged file is ignored, since the drafts themselves are still
    /// listed.
    fn read_writer_state(&self) -> Option<WriterState> {
        let bytes = text::read_bytes(&self.writer_file()).ok()?;
        let text = text::decode(&bytes).ok()?;
        let table = DeTable::parse(&text).ok()?.into_inner();
        let whole = |key: &str| {
            table
                .get(key)?
                .get_ref()
                .as_integer()?
                .as_str()
                .parse()
                .ok()
        };
        let is_open = table.get("open")?.get_ref().as_bool()?;
        Some(WriterState {
            draft_number: whole("draft")?,
            stage: whole("stage")?,
            is_open,
        })
    }

    /// Saves the lesson in a draft's file.
    pub fn save_draft(&self, lesson: &Lesson, file: &DraftFile) -> io::Result<()> {
        self.write(&self.draft_path(file.number), |out| {
            lesson.write(out, &|samples| self.keep_large_samples(samples))
        })
    }

    /// Saves the editor's state: which `file` this window has, the current stage, and whether the panel is open.
    pub fn save_writer_state(&self, draft: &Draft, file: Option<&DraftFile>) -> io::Result<()> {
        self.write(&self.writer_file(), |out| {
            if let Some(file) = file {
                writeln!(out, "draft = {}", file.number)?;
            }
            writeln!(
                out,
                "stage = {}\nopen = {}",
                draft.chosen + 1,
                draft.is_open
            )
        })
    }

    /// Lists the drafts that are not empty, the newest first.
    pub fn drafts(&self) -> Vec<DraftSummary> {
        const STAGE: &str = "\n[[stage]]";
        let summary = |name: String| {
            let number = name
                .strip_prefix(FILE_PREFIX)?
                .strip_suffix(".toml")?
                .parse()
                .ok()?;
            let bytes = text::read_bytes(&self.draft_path(number)).ok()?;
            let text = text::decode(&bytes).ok()?;
            let top = Lesson::parse(text.split(STAGE).next()?, None).ok()?;
            let (title, stages) = (top.title.clone(), text.matches(STAGE).count());
            (stages > 0 || !title.is_empty()).then_some(DraftSummary {
                number,
                title,
                stages,
            })
        };
        let mut drafts: Vec<_> = self.names().into_iter().filter_map(summary).collect();
        drafts.sort_by_key(|draft| std::cmp::Reverse(draft.number));
        drafts
    }
}
