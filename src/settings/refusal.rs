//! A setting that was refused: which one it is, and why.

use thiserror::Error;

use super::error::ValueError;
use super::{Key, Pointer};
use crate::SetupError;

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

    /// The cause, and the place in a formula.
    pub fn explanation(&self) -> String {
        format!(
            "{}{}",
            self.cause,
            self.pointer().map(Pointer::to_string).unwrap_or_default()
        )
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
