//! The convergence study.

pub mod request;
pub mod reference;
pub mod result;
pub mod study;
pub mod trial;
