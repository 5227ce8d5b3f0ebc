//! What several tests share.

use kgscope::experiments::settings::{Key, Settings};
use kgscope::{Method, Simulation};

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
