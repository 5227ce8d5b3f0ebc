//! Why a setting is refused, and where in a formula.

use std::fmt;
use std::ops::Range;

use thiserror::Error;

use crate::SetupError;
use crate::numerics::formula::FormulaError;
use crate::settings::number::NumberError;
use crate::settings::table::Key;

impl Key {
    pub fn refusal(self, cause: impl Into<Cause>) -> SettingError {
        SettingError {
            key: self,
            cause: Box::new(cause.into()),
        }
    }
}

/// Why a text is no value for a setting.
#[derive(Clone, Debug, Error, PartialEq)]
pub enum ValueError {
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error("{0}; in a list, commas separate and decimals take a point")]
    InAList(NumberError),
    #[error("{0}")]
    Formula(Box<FormulaError>, Pointer),
    #[error("“{}” is not a known {kind}; choose from {}", text.escape_debug(), ids.join(", "))]
    Unknown {
        text: String,
        kind: &'static str,
        ids: Vec<String>,
    },
    #[error("“{}” is not one of {}", .0.escape_debug(), .1.join(", "))]
    NotOneOf(String, Vec<&'static str>),
    #[error("“{}” is neither a known force nor a formula in u; did you mean {}?", .0.escape_debug(), .1)]
    MistypedForce(String, String),
    #[error("“{}” is no parameter; that is any one letter but e", .0.escape_debug())]
    NoParameter(String),
    #[error("“{}” is neither a number nor auto", .0.escape_debug())]
    NoShift(String),
    #[error("{0}")]
    Malformed(String),
    #[error("{0} is listed twice")]
    Twice(String),
    #[error("a study may have at most 200 step sizes")]
    TooManyStepSizes,
}

/// A setting that was refused, with the cause and what is allowed.
#[derive(Clone, Debug, Error, PartialEq)]
pub struct SettingError {
    pub key: Key,
    pub cause: Box<Cause>,
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum Cause {
    /// The text is no value for the setting.
    #[error(transparent)]
    Value(#[from] ValueError),
    /// No experiment can be set up with it.
    #[error("{}", with_advice(.0))]
    Setup(#[from] SetupError),
    /// It does not go with the other settings, as these words say.
    #[error("{0}")]
    Conflict(String),
}

impl From<String> for Cause {
    fn from(words: String) -> Self {
        Self::Conflict(words)
    }
}

/// A stretch of a formula, cut into what comes before the fault, the fault, and what follows.
#[derive(Clone, Debug, PartialEq)]
pub struct Pointer(pub Box<[String; 3]>);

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
        Self(Box::new([
            part(at.start.saturating_sub(AROUND)..at.start),
            part(at.clone()),
            part(at.end..at.end + AROUND),
        ]))
    }
}

/// On lines of its own, with carets under the fault.
impl fmt::Display for Pointer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [before, fault, after] = &*self.0;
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

impl SettingError {
    /// The place of the fault in a formula.
    pub fn pointer(&self) -> Option<&Pointer> {
        match &*self.cause {
            Cause::Value(ValueError::Formula(_, pointer)) => Some(pointer),
            _ => None,
        }
    }

    /// The cause, and the place in a formula.
    pub fn explanation(&self) -> String {
        format!(
            "{}{}",
            self.cause,
            self.pointer().map(Pointer::to_string).unwrap_or_default()
        )
    }
}

impl fmt::Display for SettingError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.key.flag(), self.explanation())
    }
}

/// An error of a whole experiment, at the setting that most often cures it.
impl From<SetupError> for SettingError {
    fn from(error: SetupError) -> Self {
        Key::N.refusal(error)
    }
}

/// The error, with the settings to change where its own words do not show that.
pub fn with_advice(error: &SetupError) -> String {
    match error {
        SetupError::OutOfMemory {
            on_each_thread: true,
            ..
        } => format!("{error}; lower N or use fewer step sizes or --threads"),
        SetupError::OutOfMemory { .. } => format!("{error}; lower N or run fewer methods"),
        _ => error.to_string(),
    }
}
