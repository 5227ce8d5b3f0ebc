//! The tests that span several files of `figures`.

mod report;
mod scan;
mod theory;
mod truth;
