//! Helpers for the unit tests. This module also re-exports `tests/suite/support.rs`, which the integration tests share.

#[path = "../tests/suite/support.rs"]
mod support;

use std::f64::consts::TAU;
use std::ops::ControlFlow;
use std::sync::Arc;

pub use support::*;

use crate::analysis::playback::{Focus, Playhead};
use crate::analysis::resonance::{Linearisation, pilot};
use crate::figures::frame::Frame;
use crate::settings::{KEYS, Key, Settings};
use crate::worker::scheduler::Scheduler;
use crate::{
    Equation, ExperimentError, Grid, Method, Monitor, Nonlinearity, SetupError, Simulation, State,
};

impl Settings {
    /// Returns the equation, with an automatic shift resolved to its value.
    pub(crate) fn equation(&self) -> Result<Equation, SetupError> {
        Ok(self.problem()?.with_shift_found()?.equation)
    }

    pub(crate) fn initial_state(&self) -> Result<State, SetupError> {
        self.problem()?.initial_state()
    }

    /// Returns the linearisation that the predictions use, running the pilot if it is needed.
    pub(crate) fn linearisation(&self) -> Result<Linearisation, ExperimentError> {
        pilot::linearise(&self.problem()?, self.about, &mut |_| {
            ControlFlow::Continue(())
        })
    }
}

/// Runs `settings` to the end as the window does, and returns the frame with its growth plot and predictions.
pub fn final_frame(settings: &Settings) -> Frame {
    let focus = Focus {
        growth: true,
        linearisation: settings.linearisation().ok(),
        ..Focus::default()
    };
    let frame = Scheduler::default().complete(
        &Arc::new(settings.clone()),
        Playhead::default(),
        focus,
        u64::MAX,
        |_| true,
    );
    frame.unwrap().unwrap()
}

/// Returns the 1D equation on `n` points over a period of 2π, with the built-in force whose id is `f`.
pub fn equation(f: &str, rho: f64, n: usize) -> Equation {
    Equation::new(
        Grid::new(1, n, TAU).unwrap(),
        rho,
        Nonlinearity::from_id(f).unwrap(),
    )
    .unwrap()
}

/// Returns the state on a 1D `grid` whose values (u, v) at each x are `wave(x)`.
pub fn state_from_fn(grid: Grid, wave: impl Fn(f64) -> (f64, f64)) -> State {
    let (u, v): (Vec<f64>, Vec<f64>) = (0..grid.n()).map(|j| wave(grid.coordinate(j))).unzip();
    State::from_values(grid, &u, &v).unwrap()
}

/// Returns the settings of a problem whose force has a time mean, after Cohen, Hairer and Lubich (2008), and checks its
/// initial energy.
pub fn mean_force() -> Settings {
    let settings = settings_with(&[(Key::Data, "mean-force")]);
    let state = settings.initial_state().unwrap();
    let energy = Monitor::new(&settings.equation().unwrap(), &state)
        .unwrap()
        .energy(&state);
    assert_within(energy, 2.073_133_800_85e-3, 2.073_133_800_95e-3, "H₀");
    settings
}

/// Counts how often two φ⁴ kinks collide before they separate. Returns `None` if they have not separated by t = 150.
pub fn bounces(settings: &Settings, method: &Method) -> Option<usize> {
    let mut run = simulation(settings, method);
    let (mut meetings, mut is_apart) = (0, true);
    while run.time() < 150.0 {
        run.advance(5).unwrap();
        let was_apart = std::mem::replace(&mut is_apart, run.state().u()[settings.n / 2] > -1.0);
        meetings += usize::from(was_apart && !is_apart);
    }
    let between = run.state().u().iter().filter(|&&u| u > 0.0).count();
    (between as f64 * settings.length / settings.n as f64 > 10.0).then_some(meetings)
}

/// Computes the accuracy study of `settings`.
pub fn convergence_study(settings: &Settings) -> crate::ConvergenceResult {
    settings.convergence_request().unwrap().compute().unwrap()
}
