//! Work in the background: the threads, the jobs that the window gives them, and films.

pub mod chart;
pub mod film;
pub mod job;
mod lane;
pub mod pace;
mod replays;
pub mod request;
mod runs;
pub mod safe_step;
pub mod scan;
pub mod scheduler;
pub mod study;
pub mod thread;
