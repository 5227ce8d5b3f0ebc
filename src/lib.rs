//! Time integrators for the nonlinear Klein-Gordon equation with rough data,
//!
//! ```text
//! uₜₜ − Δu + ρu = f(u),    x ∈ [−L/2, L/2]ᵈ,    d = 1, 2, 3,
//! ```
//!
//! by Fourier collocation, with periodic, fixed or free [ends](Boundary). The main one is the symmetric low-regularity integrator (SLR) of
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
//! # Experiments
//!
//! A [`Problem`] is an equation with its initial data. Each experiment on it is a request, which is checked
//! when it is made, and whose `compute` returns plain data. The commands of the program make the same calls.
//!
//! | request | result | command |
//! |---|---|---|
//! | [`RunRequest`] | [`RunResult`]: each method's drifts over time, and its final state | `run` |
//! | [`ConvergenceRequest`] | [`ConvergenceResult`]: errors, CPU times and orders | `converge` |
//! | [`SweepRequest`] | [`SweepResult`]: drifts, errors or orders as one or two settings and the seed vary | `sweep` |
//! | [`ScanRequest`] | [`ScanResult`]: the largest drifts at many step sizes | `scan` |
//! | [`ResonanceRequest`] | [`ResonanceResult`]: the step sizes that linear theory predicts to resonate | `resonances` |
//! | [`SafeStepRequest`] | [`SafeStepResult`]: the nearest step size whose real runs show no resonance | `safe-h` |
//!
//! [`RunRequest::forecast`] gives the energy error that linear theory predicts for a run.
//!
//! `compute_with` also reports the [`Progress`] to a function of yours, which can cancel the work.
//! The experiments run in the current [rayon](https://docs.rs/rayon) pool, which `RAYON_NUM_THREADS` limits. Apart
//! from CPU times, no result depends on the number of threads.
//!
//! ```
//! use std::ops::ControlFlow;
//! use kgscope::{Equation, Grid, Method, Nonlinearity, Problem, Recipe, ScanRequest};
//!
//! let grid = Grid::new(1, 32, std::f64::consts::TAU)?;
//! let equation = Equation::new(grid, 0.0, Nonlinearity::default())?;
//! let problem = Problem::new(equation, Recipe::Rough.draw(grid, 1.5, 1, 0.25)?)?;
//!
//! let request = ScanRequest::new(&problem, [Method::SLR], 0.30..=0.32, 21, 500.0)?.refined();
//! let scan = request.compute_with(|progress| {
//!     eprintln!("{:.0} %", 100.0 * progress.share);
//!     ControlFlow::Continue(())
//! })?;
//!
//! // Mode 10 turns by π in a step of about 0.313, and grows there.
//! let points = scan.points(&Method::SLR);
//! let bad = points.iter().find(|point| point.energy_error.is_none_or(|error| error > 10.0));
//! assert!(bad.is_some_and(|point| (0.311..0.315).contains(&point.h)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A force of your own comes from [`Nonlinearity::from_formula`] or [`Nonlinearity::from_fn`], data from
//! [`State::from_values`], and a method from [`Method::from_fn`].
//!
//! # Features
//!
//! With `default-features = false`, the crate is only this library. The feature `cli` adds the program's commands, and
//! `gui` its window.

#![cfg_attr(not(feature = "cli"), warn(missing_debug_implementations))]
// The feature `internals` exports private items, and the lints would ask those for the documentation of a
// library.
#![cfg_attr(
    feature = "internals",
    allow(
        missing_docs,
        clippy::missing_errors_doc,
        clippy::missing_panics_doc,
        clippy::return_self_not_must_use
    )
)]

// Each folder imports only from those before it; docs/architecture.md is the map.
mod platform;

mod numerics;

mod problem;

mod analysis;

#[cfg(feature = "cli")]
mod settings;

#[cfg(feature = "cli")]
mod figures;

#[cfg(feature = "cli")]
mod formats;

#[cfg(feature = "cli")]
mod worker;

#[cfg(feature = "gui")]
mod ui;

#[cfg(all(feature = "cli", not(target_family = "wasm")))]
mod cli;

#[cfg(test)]
mod testing;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use analysis::convergence::{
    ConvergencePoint, ConvergenceRequest, ConvergenceResult, OrderFit, StepRange,
};
pub use analysis::resonance::{ResonanceRequest, ResonanceResult, Tongue};
pub use analysis::run::tracker::ReferenceLoss;
pub use analysis::run::{ForecastRow, RunHistory, RunRequest, RunResult, RunRow};
pub use analysis::safe_step::{SafeStepRequest, SafeStepResult};
pub use analysis::scan::{ScanPoint, ScanRequest, ScanResult};
pub use analysis::sweep::{Measure, SweepRequest, SweepResult, SweepRow, Variable};
pub use analysis::{ExperimentError, Progress, RunStatus};
/// The entry point of the program's binary.
#[cfg(all(feature = "cli", not(target_family = "wasm")))]
#[doc(hidden)]
pub use cli::main;
pub use numerics::force::Nonlinearity;
pub use numerics::integrators::Method;
pub use numerics::state::State;
pub use numerics::{
    Boundary, Complex, Equation, Force, Grid, Monitor, SetupError, Simulation, Stop,
};
pub use problem::{Problem, Recipe};
/// The entry point of the program in a web page.
#[cfg(all(feature = "gui", target_family = "wasm"))]
#[doc(hidden)]
pub use ui::app::page::main;

/// Private items that the benchmarks, the fuzzer and the program's tests need. They may change in any release.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::analysis::playback::{Focus, Playhead};
    pub use crate::analysis::resonance::pilot::linearise;
    pub use crate::analysis::resonance::{EFFORT, Linearisation, Prediction};
    pub use crate::figures::Subject;
    pub use crate::figures::export::Format;
    pub use crate::figures::frame::FrameRequest;
    pub use crate::figures::{PLOTS, Plot};
    pub use crate::formats::embedded::scene_in;
    pub use crate::formats::import::Hints;
    pub use crate::formats::scene::{Document, Scene};
    pub use crate::formats::{ExportRequest, NPY, import, link};
    pub use crate::platform::home::Home;
    pub use crate::platform::memory::give_back;
    pub use crate::problem::Samples;
    pub use crate::settings::{Data, ERROR_AGAINST_H, FINE_GRID, KEYS, Key, SWEEPS, Settings};
    pub use crate::ui::{App, Start};
    pub use crate::worker::export::{Film, ResultCache};
    pub use crate::worker::jobs::{ConvergenceJob, LabJob, ScanJob, ScanJobRequest};
    pub use crate::worker::{Job, Worker};
}
