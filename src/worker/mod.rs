//! Work in the background: the threads, the jobs that the window gives them, and films.

pub mod executor;
pub mod film;
pub mod inline;
pub mod job;
pub mod jobs;
pub mod scheduler;
pub mod thread;

#[cfg(test)]
mod tests;
