//! The ways in which a command can fail, and their exit codes.

use std::error::Error;
use std::io;
use std::process::ExitCode;

use super::print_stderr;
use crate::figures::export::ExportError;
use crate::settings::SettingError;
use crate::{ExperimentError, SetupError};

/// Any error, or a message. A command does nothing with it but print it.
type Cause = Box<dyn Error + Send + Sync>;

/// An error in the value of a flag, which is named without its dashes.
#[derive(Debug, thiserror::Error)]
#[error("--{flag}: {source}")]
struct FlagError {
    flag: String,
    source: Cause,
}

#[derive(Debug)]
pub enum Failure {
    /// The reader of the output closed the pipe, as `head` does. This counts as success.
    PipeClosed,
    /// A failure that is not the input's fault, such as an I/O error.
    System(Cause),
    /// A flag or an input file was refused.
    BadInput(Cause),
    /// A method stopped early, or no step size was safe. The command has already printed why.
    RunFailed,
}

impl Failure {
    pub fn system(cause: impl Into<Cause>) -> Self {
        Self::System(cause.into())
    }

    pub fn bad_input(cause: impl Into<Cause>) -> Self {
        Self::BadInput(cause.into())
    }

    /// Returns a function for `map_err` that reports an error as bad input for the `flag`.
    pub fn for_flag<E: Into<Cause>>(flag: &str) -> impl Fn(E) -> Self {
        move |cause| {
            Self::bad_input(FlagError {
                flag: flag.into(),
                source: cause.into(),
            })
        }
    }

    /// Prints the message, if there is one, and returns the exit code.
    pub fn report(self) -> ExitCode {
        if let Self::System(cause) | Self::BadInput(cause) = &self {
            print_stderr(&format!("error: {cause}"));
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
            Self::system(error)
        }
    }
}

impl From<SettingError> for Failure {
    fn from(error: SettingError) -> Self {
        Self::bad_input(error)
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
            ExperimentError::Cancelled => Self::system(error),
        }
    }
}

impl From<ExportError> for Failure {
    fn from(error: ExportError) -> Self {
        match error {
            ExportError::Setup(error) => error.into(),
            ExportError::Setting(error) => error.into(),
            ExportError::Encoding(_) | ExportError::Write(_) | ExportError::Cancelled => {
                Self::system(error)
            }
            _ => Self::bad_input(error),
        }
    }
}
