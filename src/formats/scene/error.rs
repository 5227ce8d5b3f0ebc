//! Why a scene cannot be read or copied.

use thiserror::Error;

use crate::formats::text::TextError;
use crate::settings::error::SettingError;

#[derive(Debug, Error)]
pub enum SceneError {
    #[error(transparent)]
    Text(#[from] TextError),
    #[error("line {line}: {cause}")]
    AtLine { line: usize, cause: String },
    /// A setting that has no line of its own does not go with the others.
    #[error("{}: {}", .0.key.name(), .0.explanation())]
    Setting(SettingError),
    #[error("stage {0}, {1}")]
    InStage(usize, Box<Self>),
}

#[derive(Debug, Error)]
pub enum CopyError {
    #[error(
        "these data are in no table of their own, so no flag can give them; save the scene, and pass that"
    )]
    NoFlag,
    #[error("its data are too many for the clipboard; save the scene as a file")]
    TooLong,
}
