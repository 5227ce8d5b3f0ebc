//! The experiments on a problem: runs, the convergence study, sweeps, the scan of step sizes, and linear theory.
//!
//! They return plain data, and know nothing of settings as text, of pixels or of the window.

pub mod convergence;
pub mod experiment;
mod fit;
#[cfg(feature = "cli")]
mod history;
pub mod memory;
#[cfg(feature = "cli")]
pub mod playback;
mod progress;
pub mod resonance;
pub mod run;
pub mod safe_step;
pub mod scan;
mod status;
pub mod sweep;
mod timeline;
pub mod total_error;
pub mod tracker;

pub use experiment::{ExperimentError, SLICE, Watch};
#[cfg(feature = "cli")]
pub use history::Bucket;
#[cfg(feature = "cli")]
pub use history::History;
pub use progress::Progress;
pub use status::RunStatus;
pub use timeline::{MAX_STEPS, Timeline};

#[cfg(test)]
mod tests;
