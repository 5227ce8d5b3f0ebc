//! An equation with its initial data.

pub mod named;
pub mod rough;
pub mod samples;
pub mod typed;
