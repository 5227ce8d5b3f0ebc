//! Why a file holds no initial data.

use crate::formats::text::TextError;
use crate::platform::files::ReadError;
use crate::problem::SamplesError;

#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    #[error(transparent)]
    Text(#[from] TextError),
    /// A line, a cell or an array cannot be read.
    #[error("{0}")]
    Unreadable(String),
    /// The values do not lie on a periodic grid.
    #[error("{0}")]
    Placement(String),
    /// It is not clear which arrays are x, u and v. The caller adds advice, which makes it `Undecided`.
    #[error("{0}")]
    Roles(String),
    /// Only the user can settle the question. The `advice` says which flags do so.
    #[error("{cause}; {advice}")]
    Undecided { cause: String, advice: String },
    #[error(transparent)]
    Samples(#[from] SamplesError),
}

impl ImportError {
    pub(super) fn undecided(cause: impl Into<String>, advice: impl Into<String>) -> Self {
        Self::Undecided {
            cause: cause.into(),
            advice: advice.into(),
        }
    }

    /// Returns the message without any advice about flags.
    #[cfg(feature = "gui")]
    pub fn cause(&self) -> String {
        match self {
            Self::Undecided { cause, .. } => cause.clone(),
            _ => self.to_string(),
        }
    }
}

impl From<ReadError> for ImportError {
    fn from(error: ReadError) -> Self {
        Self::Text(error.into())
    }
}
