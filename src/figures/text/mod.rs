//! Results and figures in words.

pub mod orders;
mod reading;
pub mod report;
pub mod safe_step;
pub mod scan_reading;
pub mod sentences;
#[cfg(feature = "gui")]
pub mod summary;
pub mod sweep;
