//! The scan.

pub mod batch;
pub mod measurement;
pub mod plan;
pub mod request;
pub mod result;
