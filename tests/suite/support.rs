//! What several tests share.

use std::f64::consts::TAU;
use std::sync::Arc;

use kgscope::figures::frame::{Focus, Frame};
use kgscope::settings::table::KEYS;
use kgscope::settings::{Key, Settings};
use kgscope::worker::scheduler::Scheduler;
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
    settings
        .simulation(method.clone(), settings.initial_state().unwrap())
        .unwrap()
}

/// The default scene with these flags, as `--f sine --h 0.2`.
pub fn flagged(flags: &str) -> Settings {
    let words: Vec<&str> = flags.split_whitespace().collect();
    let key = |flag: &str| KEYS.iter().find(|(key, _)| key.flag() == flag).unwrap().0;
    scene(
        &words
            .chunks(2)
            .map(|pair| (key(pair[0]), pair[1]))
            .collect::<Vec<_>>(),
    )
}

/// The whole run as the window has it, with its growth plot and its predictions.
pub fn analysed(settings: &Settings) -> Frame {
    let focus = Focus {
        growth: true,
        linearisation: settings.linearisation().ok(),
        ..Focus::default()
    };
    let frame =
        Scheduler::default().complete(&Arc::new(settings.clone()), 0.0, focus, true, |_| true);
    frame.unwrap().unwrap()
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
    let settings = scene(&[(Key::Data, "mean-force")]);
    let state = settings.initial_state().unwrap();
    let energy = Monitor::new(&settings.equation().unwrap(), &state)
        .unwrap()
        .energy(&state);
    assert_within(energy, 2.073_133_800_85e-3, 2.073_133_800_95e-3, "H₀");
    settings
}

/// How often two φ⁴ kinks meet before they part for good by t = 150, or `None` if they do not.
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
