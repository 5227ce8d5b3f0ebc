//! Why a text is not a formula.

use std::fmt;
use std::ops::Range;

use thiserror::Error;

use super::Name;

#[derive(Clone, Debug, Error, PartialEq)]
pub struct FormulaError {
    /// The characters at fault, counted from 0 in the trimmed text.
    pub at: Range<usize>,
    pub fault: FormulaFault,
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum FormulaFault {
    #[error("“{0}” is ambiguous; write {1}, or {2}")]
    Ambiguous(String, String, String),
    #[error("“{0}” is not finite")]
    NotFinite(String),
    /// It would be a parameter if it had a value.
    #[error("“{name}” is not a known name{hint}")]
    UnknownName {
        name: Name,
        hint: String,
        /// Whether a bracket follows it, as if it were a function.
        is_called: bool,
    },
    #[error("{0}")]
    Unreadable(String),
}

impl FormulaError {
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

/// The one of `names` with the smallest edit distance from `word`, and that distance.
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
