//! Work in the background: the threads, the jobs that the window gives them, and exports.

mod executor;
pub mod export;
mod inline;
mod job;
pub mod jobs;
pub mod scheduler;
mod thread;

pub use executor::Worker;
pub use job::{Job, JobError};

#[cfg(test)]
mod tests;
