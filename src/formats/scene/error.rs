//! Why a scene cannot be read or copied.

use thiserror::Error;

use super::{FORMAT, MAX_PINNED, MAX_STAGES};
use crate::formats::InFile;
use crate::formats::import::ImportError;
use crate::formats::text::{TextError, quoted};
use crate::problem::SamplesError;
use crate::settings::number::NumberError;
use crate::settings::refusal::RefusalCause;
use crate::settings::{SettingError, ValueError};

#[derive(Debug, Error)]
pub enum SceneError {
    #[error(transparent)]
    Text(#[from] TextError),
    #[error("line {line}: {fault}")]
    AtLine { line: usize, fault: Box<LineFault> },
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

/// What is wrong with one line of a scene.
#[derive(Debug, Error)]
pub enum LineFault {
    /// The TOML parser refused the line's `text` with this `message`.
    #[error("{} is not TOML: {message}{}", quoted(.text), advice_on_quotes(.text))]
    NotToml { text: String, message: String },
    #[error(
        "it has format {0}, and this kgscope reads up to format {FORMAT}; upgrade kgscope to open it"
    )]
    NewerFormat(u64),
    #[error("{} is not a known key here; the nearest is {nearest}", quoted(.name))]
    UnknownKey { name: String, nearest: String },
    #[error("{} is not a known key here; a setting must stand above the first [table]", quoted(.name))]
    MisplacedSetting { name: String },
    #[error("in the scheme {}, {cause}", quoted(.id))]
    Scheme {
        id: String,
        cause: crate::numerics::integrators::TypedError,
    },
    #[error("a lesson may hold at most {MAX_STAGES} different schemes")]
    TooManySchemes,
    #[error("a number or a text in quotes is needed")]
    NotANumberOrText,
    #[error("a table is needed, such as {{ a = 0.4 }}")]
    NotATable,
    #[error("a list is needed: [1, 2] for numbers, [[name]] for tables")]
    NotAList,
    #[error("{key}: {cause}")]
    BadValue {
        key: &'static str,
        cause: ValueError,
    },
    #[error("at most {MAX_PINNED} runs can be pinned")]
    TooManyPinned,
    #[error("{one} and {other} both give the initial data; keep one")]
    DataGivenTwice {
        one: &'static str,
        other: &'static str,
    },
    #[error("{key}: it says how to read a file, so it needs the key initial beside it")]
    HintWithoutFile { key: &'static str },
    #[error("only a scene in a file can name another file")]
    NoFolder,
    #[error("the file gives dim, u and v, so they cannot stand beside it")]
    ValuesBesideFile,
    #[error("{list} must hold finite numbers only")]
    NotFinite { list: String },
    #[error(transparent)]
    Number(#[from] NumberError),
    /// A name in the table `set` cannot be a parameter's.
    #[error(transparent)]
    ParameterName(ValueError),
    #[error(transparent)]
    Samples(#[from] SamplesError),
    /// The period of a data file is not a valid L.
    #[error(transparent)]
    Period(RefusalCause),
    /// An error that can also occur with no line.
    #[error(transparent)]
    Scene(#[from] SceneError),
}

/// Why a scene cannot be copied to the clipboard as a command or as TOML.
#[derive(Debug, Error)]
#[cfg(feature = "gui")]
pub enum CopyError {
    #[error(
        "these data are in no table of their own, so no flag can give them; save the scene, and pass that"
    )]
    NoFlag,
    #[error(
        "a typed scheme is in no file of its own, so no flag can give it; save the scene, and pass that"
    )]
    NoSchemeFile,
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

/// Returns advice to add to a TOML error, if the `line` may have a value that lacks its quotes.
fn advice_on_quotes(line: &str) -> &'static str {
    if line.contains('=') && !line.contains(['"', '[']) {
        "; text, and a number such as \"pi/10\", needs quotes"
    } else {
        ""
    }
}
