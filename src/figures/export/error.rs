//! Why a figure cannot be saved.

use std::io;
use std::path::PathBuf;

use thiserror::Error;

use crate::SetupError;

#[derive(Debug, Error, PartialEq)]
#[error("“{}” must end in .svg, .pdf, .png, .gif or .csv", .0.display())]
pub struct UnknownEnding(pub PathBuf);

#[derive(Debug, Error)]
pub enum ExportError {
    #[error(transparent)]
    Ending(#[from] UnknownEnding),
    #[error("a GIF is a film of one of the plots wave, cut, velocity, difference and spectrum")]
    NotAFilm,
    #[error("the figure has no size")]
    Empty,
    /// The library of a format has failed.
    #[error(transparent)]
    Encoding(Box<dyn std::error::Error + Send + Sync>),
    #[error(transparent)]
    Write(#[from] io::Error),
    /// The run of a film cannot start.
    #[error(transparent)]
    Setup(#[from] SetupError),
}

pub(super) fn encoding(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> ExportError {
    ExportError::Encoding(error.into())
}
