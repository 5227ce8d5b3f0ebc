//! The scan: a sweep over h that also runs where resonances are predicted. A resonance is a spike in the drifts.

mod plan;
mod request;
mod result;

#[cfg(feature = "gui")]
pub use plan::Scan;
pub use request::{MAX_SCAN_POINTS, ScanRequest};
pub use result::{ScanPoint, ScanResult};
