//! The experiments on a problem: runs, the convergence study, sweeps, the scan of step sizes, and linear theory.
//!
//! They return plain data, and know nothing of settings as text, of pixels or of the window.

pub mod convergence;
#[cfg(feature = "cli")]
pub mod ensemble;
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
#[cfg(any(test, target_family = "wasm"))]
mod self_check;
mod status;
pub mod sweep;
mod timeline;
pub mod total_error;

pub use experiment::{ExperimentError, SLICE, Watch};
#[cfg(feature = "cli")]
pub use history::Bucket;
#[cfg(feature = "cli")]
pub use history::History;
pub use progress::Progress;
#[cfg(target_family = "wasm")]
pub use self_check::computes_correctly;
pub use status::RunStatus;
pub use timeline::{MAX_STEPS, Timeline};

#[cfg(test)]
mod tests;
