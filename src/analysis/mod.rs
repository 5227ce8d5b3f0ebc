//! The experiments.

pub mod convergence;
pub mod experiment;
pub mod history;
pub mod memory;
pub mod progress;
pub mod resonance;
pub mod run;
pub mod safe_step;
pub mod scan;
pub mod timeline;

#[cfg(test)]
mod tests;
