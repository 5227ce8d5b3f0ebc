//! The experiments on a problem: runs, the convergence study, sweeps, the scan of step sizes, and linear theory.
//!
//! They return plain data, and know nothing of settings as text, of pixels or of the window.

pub mod convergence;
pub mod experiment;
pub mod fit;
pub mod history;
pub mod memory;
pub mod progress;
pub mod resonance;
pub mod run;
pub mod safe_step;
pub mod scan;
pub mod sweep;
pub mod timeline;

#[cfg(test)]
mod tests;
