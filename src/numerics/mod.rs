//! The mathematics: no files, clocks or screens.

mod aligned;
pub(crate) mod diagnostics;
pub(crate) mod equation;
pub(crate) mod error;
pub(crate) mod force;
#[doc(hidden)]
pub mod formula;
pub(crate) mod fourier;
pub(crate) mod free_flow;
pub(crate) mod grid;
pub(crate) mod integrators;
pub(crate) mod nonlinearity;
mod quadrature;
#[doc(hidden)]
pub mod resonance;
pub(crate) mod rough_data;
pub(crate) mod simulation;
mod sinc;
pub(crate) mod sine;
pub(crate) mod state;
mod typed_force;
pub(crate) mod wide;

/// A Fourier coefficient.
pub type Complex = num_complex::Complex64;
