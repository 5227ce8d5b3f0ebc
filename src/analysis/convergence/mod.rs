//! The convergence study, which the window calls the accuracy study: each method's error against h.

mod order;
pub mod reference;
pub mod request;
mod result;
mod study;
mod trial;

pub use order::{OrderFit, StepRange};
pub use request::ConvergenceRequest;
#[cfg(feature = "cli")]
pub use request::UnevenEnds;
pub use result::{ConvergencePoint, ConvergenceResult, Series};
pub use study::Study;
