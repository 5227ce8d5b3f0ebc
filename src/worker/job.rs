//! What a worker can be given to do.

use crate::numerics::error::SetupError;
use crate::settings::error::SettingError;
use std::any::Any;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum JobError {
    #[error("{}", .0.cause)]
    Setting(#[from] SettingError),
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error("cannot start threads: {0}")]
    NoThreads(String),
    #[error("internal error: {0}")]
    Panic(String),
}

/// Work that comes in slices. A newer request cancels the old one between two of them.
pub trait Job: Default + Send + 'static {
    type Request: Send + 'static;
    type Report: Send + 'static;

    /// The number of grid points, with which the shortest possible slice grows.
    fn size(request: &Self::Request) -> usize;

    /// Takes up a new `request`, if there is one, and works for a slice: a few milliseconds, where the
    /// grid allows. `None` means that there is nothing to do.
    fn work(&mut self, request: Option<Self::Request>) -> Option<Result<Self::Report, JobError>>;
}

/// What a panic that was caught had to say.
pub fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned
        .or_else(|| panic.downcast_ref::<&str>().copied())
        .unwrap_or("unknown cause")
}
