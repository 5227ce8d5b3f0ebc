//! Why a figure cannot be saved.

use std::io;
use std::path::PathBuf;

use thiserror::Error;

use crate::settings::SettingError;
use crate::{ExperimentError, SetupError};

#[derive(Debug, Error)]
#[error("“{}” must end in .svg, .pdf, .png, .gif or .csv", .0.display())]
pub struct UnknownEnding(pub PathBuf);

#[derive(Debug, Error)]
pub enum ExportError {
    #[error(transparent)]
    Ending(#[from] UnknownEnding),
    #[error("a GIF is a film, and this figure is a still picture")]
    NotAFilm,
    #[error("a film is a .gif, or numbered frames in .png")]
    NotAFilmFormat,
    #[error("nothing in this figure changes with time, so a film of it must run over a setting")]
    Timeless,
    #[error("a film cannot end before it begins")]
    EmptyFilm,
    #[error("a film may have at most {0} frames")]
    TooManyFrames(usize),
    /// A setting is invalid at some value of the range that the film runs over.
    #[error("the film cannot run over {}: {}", .0.key.symbol(), .0.cause)]
    Over(SettingError),
    #[error("{} is a link, and a frame would replace the file that it leads to; remove it, or choose another name", .0.display())]
    LinkAmongFrames(PathBuf),
    #[error("the view has no plot")]
    NoPlot,
    #[error("a picture of {} × {} pixels is too large for the memory or the format; choose a smaller one", .0[0], .0[1])]
    TooLarge([u32; 2]),
    #[error("it was cancelled")]
    Cancelled,
    /// The picture has a width or height of zero.
    #[error("the figure has no size")]
    Empty,
    /// The library that encodes the format has failed.
    #[error(transparent)]
    Encoding(Box<dyn std::error::Error + Send + Sync>),
    #[error(transparent)]
    Write(#[from] io::Error),
    /// An experiment cannot start.
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error("{}", .0.cause)]
    Setting(#[from] SettingError),
}

impl From<ExperimentError> for ExportError {
    fn from(error: ExperimentError) -> Self {
        match error {
            ExperimentError::Setup(error) => error.into(),
            ExperimentError::Cancelled => Self::Cancelled,
        }
    }
}

/// Wraps another library's error, or a message, as [`ExportError::Encoding`].
pub(super) fn encoding(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> ExportError {
    ExportError::Encoding(error.into())
}
