//! The ways in which a command can fail, and their exit codes.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use super::print_stderr;
use crate::figures::export::ExportError;
use crate::settings::SettingError;
use crate::{ExperimentError, SetupError};

#[derive(Debug)]
pub enum Failure {
    /// The reader of the output closed the pipe, as `head` does. This counts as success.
    PipeClosed,
    /// A failure that is not the input's fault, such as an I/O error.
    System(String),
    /// A flag or an input file was refused.
    BadInput(String),
    /// A method stopped early, or no step size was safe. The command has already printed why.
    RunFailed,
}

impl Failure {
    pub fn bad_input(cause: impl Display) -> Self {
        Self::BadInput(cause.to_string())
    }

    /// Returns a function for `map_err` that reports an error as bad input for the `flag`.
    pub fn for_flag<E: Display>(flag: &str) -> impl Fn(E) -> Self {
        move |cause| Self::BadInput(format!("--{flag}: {cause}"))
    }

    /// Prints the message, if there is one, and returns the exit code.
    pub fn report(self) -> ExitCode {
        if let Self::System(message) | Self::BadInput(message) = &self {
            print_stderr(&format!("error: {message}"));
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
