//! The tests that span several files of `figures`.

mod hypotheses;
mod report;
mod scan;
mod study;
mod theory;
mod truth;
