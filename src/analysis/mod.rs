//! The experiments.

pub mod experiment;
pub mod history;
pub mod timeline;
pub mod convergence;
pub mod memory;
pub mod progress;
pub mod resonance;
pub mod run;
pub mod safe_step;
pub mod scan;

#[cfg(test)]
mod tests;
