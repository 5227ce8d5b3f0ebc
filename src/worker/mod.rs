//! The background worker: a scheduler with no clock, and the thread that paces it.

pub mod chart;
pub mod film;
pub mod pace;
mod runs;
pub mod scan;
pub mod scheduler;
pub mod study;
pub mod thread;
