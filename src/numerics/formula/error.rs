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
    #[error("“{text}” is ambiguous; write {one}, or {other}")]
    Ambiguous {
        text: String,
        one: String,
        other: String,
    },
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
    /// A word that cannot be a parameter.
    #[error("“{}” is not a known name{hint}", word.escape_debug())]
    UnknownWord { word: String, hint: String },
    #[error("“{}” has no meaning", .0.escape_debug())]
    UnknownCharacter(char),
    #[error("a bracket closes that was never opened")]
    UnopenedBracket,
    #[error("a bracket opens that is never closed")]
    UnclosedBracket,
    #[error("an operator is missing")]
    MissingOperator,
    #[error("a number, a letter or a function is missing")]
    MissingOperand,
    #[error("“and” joins two comparisons, as in (x > 0) & (x < 1)")]
    AndWithoutComparisons,
    #[error(
        "a bar after a comparison is unclear; write max(a, b) for “a or b”, or put * before |x|"
    )]
    BarAfterComparison,
    #[error("a chain of powers is unclear; write (a^b)^c or a^(b^c)")]
    ChainOfPowers,
    #[error("there is an “=”; type only the right-hand side")]
    EqualsSign,
    #[error("there is a comma, but no function here takes a second argument")]
    StrayComma,
    #[error("there is a subscript, but only a name may have one, as in x_0")]
    StraySubscript,
    #[error("there is a “%”; write mod(a, b)")]
    PerCentSign,
    #[error("a quotation mark or a prime has no meaning")]
    QuotationMark,
    #[error("there is a “?”; write where(condition, a, b)")]
    QuestionMark,
    #[error(
        "this power of a function is unclear; write arc{name}(u) for an inverse, or a power of {name}(u)"
    )]
    PowerOfFunction { name: &'static str },
    #[error("the formula is more than {max} levels deep")]
    TooDeep { max: usize },
    #[error(
        "{function} takes {count} arguments, in brackets, with commas between them and points for decimals"
    )]
    ArgumentCount { function: String, count: usize },
    #[error("{function} takes {count} arguments, each in braces")]
    LatexArgumentCount { function: String, count: usize },
    #[error("the text goes on, but a formula may have at most {max} characters")]
    TooLong { max: usize },
    #[error("“{0}” is not a number")]
    NotANumber(String),
    #[error("“{0}” is not a power")]
    NotAPower(String),
}

impl FormulaError {
    pub(super) fn new(at: Range<usize>, fault: FormulaFault) -> Self {
        Self { at, fault }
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
