//! How a command fails, and the exit code of each way.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use super::tell;
use crate::figures::export::ExportError;
use crate::settings::SettingError;
use crate::{ExperimentError, SetupError};

#[derive(Debug)]
pub enum Failure {
    /// The reader of our output has all it wants, which is no fault.
    PipeClosed,
    /// The system refused.
    System(String),
    BadInput(String),
    /// A method stopped early, or no step was safe, as the summary has said.
    RunFailed,
}

impl Failure {
    pub fn bad_input(cause: impl Display) -> Self {
        Self::BadInput(cause.to_string())
    }

    /// Turns an error into bad input that names the `flag`.
    pub fn for_flag<E: Display>(flag: &str) -> impl Fn(E) -> Self {
        move |cause| Self::BadInput(format!("--{flag}: {cause}"))
    }

    pub fn report(self) -> ExitCode {
        if let Self::System(message) | Self::BadInput(message) = &self {
            tell(&format!("error: {message}"));
        }
        ExitCode::from(match self {
            Self::PipeClosed => 0,
            Self::System(_) => 1,
            Self::BadInput(_) => 2,
            Self::RunFailed => 3,
        })
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::PipeClosed
        } else {
            Self::System(error.to_string())
        }
    }
}

impl From<SettingError> for Failure {
    fn from(error: SettingError) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<SetupError> for Failure {
    fn from(error: SetupError) -> Self {
        match error {
            SetupError::OutOfMemory { .. } => SettingError::from(error).into(),
            _ => Self::bad_input(error),
        }
    }
}

impl From<ExperimentError> for Failure {
    fn from(error: ExperimentError) -> Self {
        match error {
            ExperimentError::Setup(error) => error.into(),
            ExperimentError::Cancelled => Self::System(error.to_string()),
        }
    }
}

impl From<ExportError> for Failure {
    fn from(error: ExportError) -> Self {
        match error {
            ExportError::Setup(error) => error.into(),
            ExportError::Setting(error) => error.into(),
            ExportError::Encoding(_) | ExportError::Write(_) | ExportError::Cancelled => {
                Self::System(error.to_string())
            }
            _ => Self::bad_input(error),
        }
    }
}
