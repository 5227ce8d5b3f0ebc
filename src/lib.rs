//! Time integrators for the nonlinear Klein-Gordon equation with rough data,
//!
//! ```text
//! uₜₜ − Δu + ρu = f(u),    x ∈ [−L/2, L/2)ᵈ periodic,    d = 1, 2, 3,
//! ```
//!
//! by Fourier collocation. The main one is the symmetric low-regularity integrator (SLR) of
//! Wang, Miao and Jiang (arXiv 2312.14062).
//!
//! A [`Grid`] and a [`Nonlinearity`] make an [`Equation`]. A [`Simulation`] steps a [`State`] of
//! it with a [`Method`], and a [`Monitor`] measures what should be conserved.
//!
//! ```
//! use std::f64::consts::TAU;
//! use kgscope::{Equation, Grid, Method, Monitor, Nonlinearity, Recipe, Simulation};
//!
//! let grid = Grid::new(1, 128, TAU)?;
//! let sine_gordon = Nonlinearity::from_id("sine-gordon").unwrap();
//! let equation = Equation::new(grid, 0.0, sine_gordon)?;
//! let (theta, seed, amplitude) = (1.5, 1, 0.25);
//! let initial = Recipe::Rough.draw(grid, theta, seed, amplitude)?;
//!
//! let mut monitor = Monitor::new(&equation, &initial)?;
//! let mut simulation = Simulation::new(&equation, Method::SLR, 0.1, initial)?;
//! simulation.advance(10_000)?;
//!
//! let energy = monitor.energy(simulation.state());
//! assert!(monitor.energy_error(energy).abs() < 2e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Method::from_fn`] shows how to add a method.
//!
//! To build without the window, turn off the default feature `gui`.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod numerics;
#[doc(hidden)]
pub mod platform;
#[doc(hidden)]
pub mod problem;

pub use numerics::Complex;
pub use numerics::diagnostics::Monitor;
pub use numerics::equation::Equation;
pub use numerics::error::{SetupError, Stop};
pub use numerics::force::nonlinearity::Nonlinearity;
pub use numerics::force_transform::Force;
pub use numerics::grid::Grid;
pub use numerics::integrators::Method;
pub use numerics::simulation::Simulation;
pub use numerics::state::State;
pub use problem::rough::Recipe;

#[doc(hidden)]
pub use numerics::integrators::card::{Card, Property};
#[doc(hidden)]
pub mod settings;

// The program's insides, open only for its binary, tests and benchmarks, and promised to nobody.
// Each imports only from those above it.

#[doc(hidden)]
pub mod figures;

#[doc(hidden)]
pub mod formats;

#[doc(hidden)]
pub mod worker;

#[cfg(feature = "gui")]
#[doc(hidden)]
pub mod ui;

#[doc(hidden)]
pub mod cli;
