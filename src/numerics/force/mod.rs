//! The nonlinear force f, with its derivative and its potential.

pub mod nonlinearity;
pub mod quadrature;
pub mod typed;
