//! The mathematics: no files, clocks or screens.

pub mod bundle;
pub mod diagnostics;
pub mod digits;
pub mod equation;
pub mod error;
pub mod force;
pub mod force_transform;
pub mod simd;
pub mod slice;

pub mod formula;
pub mod fourier;
pub mod free_flow;
pub mod grid;
pub mod integrators;
pub mod simulation;
pub mod sinc;
pub mod state;

/// A Fourier coefficient.
pub type Complex = num_complex::Complex64;

#[cfg(test)]
mod tests;
