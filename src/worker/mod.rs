//! Work in the background: the threads, the jobs that the window gives them, and exports.

#[cfg(feature = "gui")]
mod executor;
pub mod export;
#[cfg(feature = "gui")]
mod inline;
#[cfg(feature = "gui")]
mod job;
#[cfg(feature = "gui")]
pub mod jobs;
#[cfg(feature = "gui")]
pub mod remote;
pub mod scheduler;
#[cfg(feature = "gui")]
mod thread;

#[cfg(feature = "gui")]
pub use executor::Worker;
#[cfg(feature = "gui")]
pub use job::{Job, JobError};

#[cfg(test)]
mod tests;
