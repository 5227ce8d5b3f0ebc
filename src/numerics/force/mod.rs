//! The nonlinear force f, with its derivative and its potential.

mod nonlinearity;
mod quadrature;
mod typed;

pub use nonlinearity::Nonlinearity;
