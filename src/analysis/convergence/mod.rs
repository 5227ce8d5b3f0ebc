//! The convergence study.

pub mod reference;
pub mod request;
pub mod result;
pub mod study;
pub mod trial;
