//! The scan: each method's largest drifts at many step sizes, in which a resonance shows as a spike.

pub mod batch;
pub mod measurement;
pub mod plan;
pub mod request;
pub mod result;
