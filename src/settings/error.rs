//! Errors in the text of a setting's value, and the position of an error in a formula.

use std::fmt;
use std::ops::Range;

use thiserror::Error;

use super::number::NumberError;
use crate::numerics::formula::FormulaError;

#[derive(Clone, Debug, Error, PartialEq)]
pub enum ValueError {
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error("{0}; in a list, commas separate and decimals take a point")]
    InAList(NumberError),
    #[error("{0}")]
    Formula(Box<FormulaError>, Box<Pointer>),
    #[error("“{}” is not a known {kind}; choose from {ids}", text.escape_debug())]
    Unknown {
        text: String,
        kind: &'static str,
        ids: String,
    },
    #[error("“{}” is not one of {}", .0.escape_debug(), .1.join(", "))]
    NotOneOf(String, Vec<&'static str>),
    #[error("“{}” is neither a known force nor a formula in u; did you mean {suggestion}?", text.escape_debug())]
    MistypedForce { text: String, suggestion: String },
    #[error("“{}” is no parameter; that is a letter other than e, or a name of up to 16 characters such as x0 or gamma that no function has", .0.escape_debug())]
    NoParameter(String),
    #[error("“{}” is neither a number nor auto", .0.escape_debug())]
    NoShift(String),
    #[error("“{}” must be a number with its unit, as in 8.6cm, 86mm, 3.4in, 246pt or 1920px", .0.escape_debug())]
    NoLength(String),
    #[error("it must be from 2 cm to 100 cm, which is from 237px to 11811px, not {0}")]
    LengthOutOfRange(String),
    #[error("{quoted} must be a rising range, as in x=0:100 or y=-1:1")]
    NoZoomRange { quoted: String },
    #[error("{0} is listed twice")]
    Twice(String),
    #[error("a study may have at most 200 step sizes")]
    TooManyStepSizes,
    #[error("a film may have at most {limit} frames")]
    TooManyFrames { limit: usize },
    #[error("a sweep varies at most two settings")]
    TooManyVaried,
    #[error("“{}” {fault}", part.escape_debug())]
    Vary { part: String, fault: VaryFault },
}

/// What is wrong with one `KEY=VALUES` of a sweep or a film. Each message follows the quoted text.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
pub enum VaryFault {
    #[error("must have the form h=0.1:0.5:200 or theta=1,1.5,2")]
    NoEqualsSign,
    #[error("has no values")]
    NoValues,
    #[error("is reversed; a range is FROM:TO:POINTS, with FROM below TO")]
    ReversedRange,
    #[error("is empty; a range is FROM:TO:POINTS, with FROM below TO")]
    EmptyRange,
    #[error("is logarithmic, so it must start above 0")]
    LogRangeNotPositive,
    #[error("is neither a list nor a range FROM:TO:POINTS or FROM:TO:POINTS:log")]
    NeitherListNorRange,
}

impl ValueError {
    /// Wraps a formula's `error` with an excerpt of its `text` that shows the position.
    pub fn in_formula(error: FormulaError, text: &str) -> Self {
        let pointer = Pointer::new(text, &error.at);
        Self::Formula(Box::new(error), Box::new(pointer))
    }
}

/// An excerpt of a formula in three parts: the text before an error, the faulty text, and the text after it.
#[derive(Clone, Debug, PartialEq)]
pub struct Pointer {
    pub before: String,
    pub fault: String,
    pub after: String,
}

impl Pointer {
    pub fn new(text: &str, at: &Range<usize>) -> Self {
        const AROUND: usize = 24;
        let part = |range: Range<usize>| {
            let characters = text
                .chars()
                .take(range.end)
                .skip(range.start)
                .take(2 * AROUND);
            characters
                .map(|c| if c.is_control() { ' ' } else { c })
                .collect()
        };
        Self {
            before: part(at.start.saturating_sub(AROUND)..at.start),
            fault: part(at.clone()),
            after: part(at.end..at.end + AROUND),
        }
    }
}

/// Writes the excerpt on a new line, with carets under the faulty text.
impl fmt::Display for Pointer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            before,
            fault,
            after,
        } = self;
        let (indent, carets) = (
            " ".repeat(before.chars().count()),
            "^".repeat(fault.chars().count().max(1)),
        );
        write!(
            formatter,
            "\n    {before}{fault}{after}\n    {indent}{carets}"
        )
    }
}
