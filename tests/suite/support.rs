//! Helpers shared by the integration tests and, through `src/testing.rs`, the unit tests.

use super::{KEYS, Key, Method, Monitor, Settings, Simulation};

/// Returns the default settings with `changes` applied and checked.
pub fn settings_with(changes: &[(Key, &str)]) -> Settings {
    let mut settings = Settings::default();
    for (key, text) in changes {
        settings.set(*key, text).unwrap();
    }
    settings.check().unwrap();
    settings
}

/// Starts a simulation of `settings` with `method`.
pub fn simulation(settings: &Settings, method: &Method) -> Simulation {
    settings.simulation(method).unwrap()
}

/// Returns the default settings changed by command-line `flags`, such as `--f sine --h 0.2`.
pub fn settings_from_flags(flags: &str) -> Settings {
    let words: Vec<&str> = flags.split_whitespace().collect();
    let key = |flag: &str| *KEYS.iter().find(|key| key.flag() == flag).unwrap();
    settings_with(
        &words
            .chunks(2)
            .map(|pair| (key(pair[0]), pair[1]))
            .collect::<Vec<_>>(),
    )
}

/// Asserts that `low ≤ value ≤ high`. The failure message calls the value `what`.
#[track_caller]
pub fn assert_within(value: f64, low: f64, high: f64, what: &str) {
    assert!(
        (low..=high).contains(&value),
        "{what} is {value:e}, outside {low:e} to {high:e}"
    );
}

/// Returns the built-in method with this `id`.
pub fn method(id: &str) -> Method {
    Method::from_id(id).unwrap()
}

/// Runs `method` to the end time, and returns the absolute value of the energy error after every `stride` steps.
pub fn energy_errors(settings: &Settings, method: &Method, stride: u64) -> Vec<f64> {
    let mut run = simulation(settings, method);
    let mut monitor = Monitor::new(settings.problem().unwrap().equation(), run.state()).unwrap();
    let next = |_| {
        run.advance(stride).unwrap();
        let energy = monitor.energy(run.state());
        monitor.energy_error(energy).abs()
    };
    (0..settings.timeline().last_step() / stride)
        .map(next)
        .collect()
}

/// Returns the maximum of `values` and 0, ignoring NaN.
pub fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}
