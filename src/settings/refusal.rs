//! A setting that was refused: which one it is, and why.

use thiserror::Error;

use super::error::ValueError;
use super::{Key, Pointer};
use crate::SetupError;
use crate::numerics::formula::StrayLetter;

/// A setting that was refused, with the cause and what is allowed.
#[derive(Clone, Debug, Error, PartialEq)]
#[error("{}: {}", key.flag(), self.explanation())]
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
    /// A formula has a letter that looks like a variable, and that has been given no value.
    #[error(transparent)]
    StrayLetter(#[from] StrayLetter),
    /// It does not go with the other settings, as these words say.
    #[error("{0}")]
    Conflict(String),
}

impl From<String> for Cause {
    fn from(words: String) -> Self {
        Self::Conflict(words)
    }
}

impl Key {
    pub fn refusal(self, cause: impl Into<Cause>) -> SettingError {
        SettingError {
            key: self,
            cause: Box::new(cause.into()),
        }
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

    /// The letter that would be accepted if it had a value.
    pub fn stray_letter(&self) -> Option<char> {
        match &*self.cause {
            Cause::StrayLetter(stray) => Some(stray.letter),
            _ => None,
        }
    }

    /// The cause, with the place in a formula or the flag that gives a letter its value.
    pub fn explanation(&self) -> String {
        let more = match self.stray_letter() {
            Some(letter) => {
                format!(". If {letter} is a constant, give it a value, as by --set {letter}=0.4")
            }
            None => self.pointer().map(Pointer::to_string).unwrap_or_default(),
        };
        format!("{}{more}", self.cause)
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
