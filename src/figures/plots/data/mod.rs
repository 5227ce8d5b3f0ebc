//! Plots of initial data that are being drawn or imported.

pub mod drawing;
pub mod samples;
