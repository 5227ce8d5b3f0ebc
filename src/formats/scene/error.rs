//! Why a scene cannot be read or copied.

use thiserror::Error;

use super::MAX_STAGES;
use crate::formats::InFile;
use crate::formats::import::ImportError;
use crate::formats::text::TextError;
use crate::settings::SettingError;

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
    /// An error in the data file that this line names.
    #[error("line {0}: {1}{advice}", advice = advice_on_keys(&.1.1))]
    Data(usize, Box<InFile<ImportError>>),
    #[error("apart from its values of u and v, a scene may have at most 4 MiB")]
    TooLong,
    #[error("a lesson may have at most {MAX_STAGES} stages")]
    TooManyStages,
}

#[cfg(feature = "gui")]
impl SceneError {
    /// Whether reading failed only for lack of memory, in which case the file may well be intact.
    pub fn is_out_of_memory(&self) -> bool {
        match self {
            Self::Text(error) => error.is_out_of_memory(),
            Self::Data(_, in_file) => in_file.1.is_out_of_memory(),
            _ => false,
        }
    }
}

/// Why a scene cannot be copied to the clipboard as a command or as TOML.
#[derive(Debug, Error)]
#[cfg(feature = "gui")]
pub enum CopyError {
    #[error(
        "these data are in no table of their own, so no flag can give them; save the scene, and pass that"
    )]
    NoFlag,
    #[error("its data are too many for the clipboard; save the scene as a file")]
    TooLong,
}

/// Returns a sentence to add to an import's advice, which speaks of flags where a scene has keys.
fn advice_on_keys(error: &ImportError) -> &'static str {
    match error {
        ImportError::Undecided { .. } => {
            ". In a scene, a flag is a key, as in columns = \"x=1,u=2\""
        }
        _ => "",
    }
}
