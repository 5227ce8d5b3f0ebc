//! The jobs that the window gives to its workers.

pub mod convergence;
pub mod lab;
pub mod pilot;
pub mod safe_step;
pub mod scan;
pub mod sweep;
