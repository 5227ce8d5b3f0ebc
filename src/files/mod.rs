//! Tables in and out.

pub mod initial;
pub mod output;
pub mod tables;
