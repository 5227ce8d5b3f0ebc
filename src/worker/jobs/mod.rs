//! The jobs that the window gives to its workers.

mod convergence;
mod ensemble;
mod lab;
mod pilot;
mod safe_step;
mod scan;
mod sweep;
mod total_error;

pub use convergence::ConvergenceJob;
pub use ensemble::EnsembleJob;
pub use lab::LabJob;
pub use pilot::{PilotJob, PilotRequest, PilotResult};
pub use safe_step::{SafeStepJob, SafeStepJobRequest};
pub use scan::{ScanJob, ScanJobRequest};
pub use sweep::{SweepJob, SweepReport};
pub use total_error::TotalErrorJob;
