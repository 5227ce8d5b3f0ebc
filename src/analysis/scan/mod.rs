//! The scan.

pub mod request;
pub mod batch;
pub mod measurement;
pub mod plan;
pub mod result;
