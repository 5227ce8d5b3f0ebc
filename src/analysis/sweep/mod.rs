//! The sweep: many runs that differ in one or two settings and in the seed, each reduced to a few numbers.
//!
//! One [`engine`] makes the runs. What differs is who hands them to it: the [`table`] goes row by row, the
//! [`picture`] from coarse to fine, and the [scan](super::scan) adds step sizes where resonances are predicted.

pub mod batch;
pub mod engine;
pub mod layer;
pub mod measurement;
pub mod outcome;
pub mod picture;
pub mod request;
pub mod result;
pub mod starts;
pub mod summary;
pub mod table;
pub mod tongues;
pub mod values;
pub mod variable;
