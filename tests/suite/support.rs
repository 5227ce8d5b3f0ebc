//! What several tests share.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use kgscope::experiments::settings::{Data, Key, Settings};
use kgscope::{Equation, Grid, Method, Monitor, Nonlinearity, Simulation, State};

/// The default scene with some settings changed.
pub fn scene(changes: &[(Key, &str)]) -> Settings {
    let mut settings = Settings::default();
    for (key, text) in changes {
        settings.set(*key, text).unwrap();
    }
    settings.check().unwrap();
    settings
}

pub fn simulation(settings: &Settings, method: &Method) -> Simulation {
    let (equation, initial) = (
        settings.equation().unwrap(),
        settings.initial_state().unwrap(),
    );
    Simulation::new(&equation, method.clone(), settings.h, initial).unwrap()
}

#[track_caller]
pub fn assert_within(value: f64, low: f64, high: f64, what: &str) {
    assert!(
        (low..=high).contains(&value),
        "{what} is {value:e}, outside {low:e} to {high:e}"
    );
}

pub fn equation(f: &str, rho: f64, n: usize) -> Equation {
    Equation::new(
        Grid::new(1, n, TAU).unwrap(),
        rho,
        Nonlinearity::from_id(f).unwrap(),
    )
    .unwrap()
}

pub fn sampled(grid: Grid, wave: impl Fn(f64) -> (f64, f64)) -> State {
    let (u, v): (Vec<f64>, Vec<f64>) = (0..grid.n()).map(|j| wave(grid.coordinate(j))).unzip();
    State::from_values(grid, &u, &v).unwrap()
}

pub fn method(id: &str) -> Method {
    Method::from_id(id).unwrap()
}

/// The size of the energy error after each `stride` steps.
pub fn energy_errors(settings: &Settings, method: &Method, stride: u64) -> Vec<f64> {
    let mut run = simulation(settings, method);
    let mut monitor = Monitor::new(&settings.equation().unwrap(), run.state()).unwrap();
    let next = |_| {
        run.advance(stride).unwrap();
        let energy = monitor.energy(run.state());
        monitor.energy_error(energy).abs()
    };
    (0..settings.last_step() / stride).map(next).collect()
}

pub fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}

/// A force with a time mean, after Cohen, Hairer and Lubich (2008).
pub fn mean_force() -> Settings {
    let settings = scene(&[(Key::F, "quadratic"), (Key::Rho, "1/2")]);
    let state = sampled(settings.grid().unwrap(), |x| {
        let y = x / PI;
        let bump = (y - 1.0) * (y + 1.0).powi(2);
        (0.1 * (y - 1.0).powi(2) * bump, 0.01 * y * bump)
    });
    let energy = Monitor::new(&settings.equation().unwrap(), &state)
        .unwrap()
        .energy(&state);
    assert_within(energy, 2.073_133_800_85e-3, 2.073_133_800_95e-3, "H₀");
    Settings {
        data: Data::Imported {
            name: String::new(),
            state: Arc::new(state),
        },
        ..settings
    }
}
