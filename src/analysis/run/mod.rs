//! Runs several methods at one step size, and measures them as rows of numbers.
//!
//! The window keeps its runs in [`playback`](super::playback) instead. Both step them with the loop in `runner`.

mod compute;
mod forecast;
mod request;
mod result;
mod row_errors;
mod runner;
pub mod tracker;

#[cfg(feature = "cli")]
pub use compute::Running;
pub use forecast::ForecastRow;
pub use request::RunRequest;
pub use result::{RunHistory, RunResult, RunRow};
pub use runner::Runner;
