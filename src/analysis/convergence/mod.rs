//! The convergence study, which the window calls the accuracy study: each method's error against h.

pub mod reference;
pub mod request;
pub mod result;
pub mod study;
pub mod trial;
