//! The errors of the window's actions.

use std::io;
use std::path::PathBuf;

use crate::figures::export::ExportError;
use crate::formats::embedded::OpenSceneError;
use crate::formats::ending::WrongEnding;
use crate::formats::import::ImportError;
use crate::formats::scene::SceneError;
use crate::formats::{InFile, LinkError};
use crate::platform::output::print_stderr;
use crate::problem::SamplesError;
use crate::settings::{SettingError, ValueError};
use crate::worker::JobError;

#[derive(Debug, thiserror::Error)]
pub enum WindowError {
    #[error(transparent)]
    Scene(#[from] InFile<OpenSceneError>),
    #[error("The pasted text is not a scene: {0}")]
    Pasted(SceneError),
    #[error("Not opened: {0}.")]
    Link(#[from] LinkError),
    #[error("The link cannot be run here: {}.", .0.cause)]
    LinkCannotRun(SettingError),
    #[error(transparent)]
    Import(#[from] InFile<ImportError>),
    #[error(transparent)]
    Samples(#[from] SamplesError),
    #[error("{}", .0.cause)]
    Setting(#[from] SettingError),
    #[error("Not saved: {0}")]
    NotSaved(io::Error),
    #[error("{NOT_SAVED}: {0}")]
    AutosaveFailed(io::Error),
    #[error("The draft of your lesson was not saved: {0}")]
    DraftNotSaved(io::Error),
    #[error(transparent)]
    Export(#[from] ExportError),
    #[error("{0}: {1}")]
    Field(&'static str, ValueError),
    #[error(transparent)]
    Ending(#[from] WrongEnding),
    #[error("{} is a lesson, and one scene would replace all its stages; choose another name", .0.display())]
    WouldReplaceALesson(PathBuf),
    #[error("the plot is still being computed")]
    NotReady,
    #[error("the runs of the seeds are {0} % done")]
    SeedsNotReady(u32),
    #[error(transparent)]
    Job(#[from] JobError),
    #[error("internal error")]
    Internal,
}

/// The start of each message about a failed autosave.
pub const NOT_SAVED: &str = "The present state cannot be kept for the next start";

/// Prints the error, if there is one, to standard error. This is for work that ends after the window has closed.
pub fn tell_failure<T>(outcome: Option<Result<T, WindowError>>) {
    if let Some(Err(cause)) = outcome {
        print_stderr(&format!("error: {cause}"));
    }
}
