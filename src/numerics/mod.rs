//! The solver: grids, states, forces, FFTs and time integrators. It does no input or output, and reads no clock.

mod boundary;
pub mod bundle;
mod diagnostics;
pub mod digits;
mod equation;
pub mod error;
pub mod force;
mod force_transform;
pub mod formula;
pub mod fourier;
pub mod free_flow;
mod grid;
pub mod integrators;
mod properties;
pub mod scheme;
pub mod simd;
mod simulation;
mod sinc;
mod slice;
pub mod state;

pub use boundary::Boundary;
pub use diagnostics::Monitor;
pub use equation::Equation;
pub use error::{SetupError, Stop};
pub use force_transform::Force;
pub use grid::Grid;
#[cfg(feature = "cli")]
pub use simulation::Checkpoint;
pub use simulation::Simulation;
pub use slice::AXES;
#[cfg(feature = "cli")]
pub use slice::Slice;

/// A Fourier coefficient.
pub type Complex = num_complex::Complex64;

#[cfg(test)]
mod tests;
