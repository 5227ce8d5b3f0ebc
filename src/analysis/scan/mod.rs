//! The scan: a sweep over h that also runs where resonances are predicted. One shows as a spike in the drifts.

pub mod plan;
pub mod request;
pub mod result;
