//! The nonlinear force f, with its derivative and its potential.

mod catalogue;
mod nonlinearity;
mod quadrature;
mod typed;
pub mod wells;

pub use nonlinearity::Nonlinearity;
#[cfg(feature = "cli")]
pub use typed::PotentialMismatch;
