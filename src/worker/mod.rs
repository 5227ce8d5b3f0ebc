//! Work in the background: the threads, the jobs that the window gives them, and exports.

pub mod executor;
pub mod export;
pub mod inline;
pub mod job;
pub mod jobs;
pub mod scheduler;
pub mod thread;

#[cfg(test)]
mod tests;
