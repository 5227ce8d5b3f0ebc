//! Why a text is not a formula.

use std::fmt;
use std::ops::Range;

use thiserror::Error;

use super::Name;

/// An error in the text of a formula, with its position.
#[derive(Clone, Debug, Error, PartialEq)]
pub struct FormulaError {
    /// The characters at fault, counted from 0 in the trimmed text.
    pub at: Range<usize>,
    pub fault: FormulaFault,
}

/// What is wrong with the text of a formula.
#[derive(Clone, Debug, Error, PartialEq)]
pub enum FormulaFault {
    /// The ambiguous text, and the two ways to write it plainly.
    #[error("“{0}” is ambiguous; write {1}, or {2}")]
    Ambiguous(String, String, String),
    #[error("“{0}” is not finite")]
    NotFinite(String),
    /// A name of several characters that has no value. With a value, it would be a parameter.
    #[error("“{name}” is not a known name{hint}")]
    UnknownName {
        name: Name,
        hint: String,
        /// Whether a bracket follows the name, as if it were a function.
        is_called: bool,
    },
    #[error("{0}")]
    Unreadable(String),
}

impl FormulaError {
    /// Creates a [`FormulaFault::Unreadable`] error with this message.
    pub(super) fn new(at: Range<usize>, cause: impl Into<String>) -> Self {
        Self {
            at,
            fault: FormulaFault::Unreadable(cause.into()),
        }
    }
}

impl fmt::Display for FormulaError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "at character {}, {}",
            self.at.start + 1,
            self.fault
        )
    }
}

/// Returns the one of `names` with the smallest edit distance from `word`, and that distance.
pub fn nearest<'a>(
    word: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<(&'a str, usize)> {
    let word: String = word.to_lowercase().chars().take(40).collect();
    names
        .into_iter()
        .map(|name| (name, strsim::osa_distance(&word, name)))
        .min_by_key(|&(_, distance)| distance)
}
