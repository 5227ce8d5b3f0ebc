//! The background worker: a scheduler with no clock, and the thread that paces it.

pub mod pace;
pub mod scheduler;
pub mod thread;
