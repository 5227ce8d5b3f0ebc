//! Energy over 10⁴ time units, against the ranges that an independent implementation gives.

use kgscope::experiments::settings::{Key, Settings};
use kgscope::{Method, Monitor};

use crate::support::{assert_within, scene, simulation};

/// The size of the energy error after each tenth step.
fn errors(settings: &Settings, method: &Method) -> Vec<f64> {
    let mut run = simulation(settings, method);
    let mut monitor = Monitor::new(&settings.equation().unwrap(), run.state()).unwrap();
    let next = |_| {
        run.advance(10).unwrap();
        let energy = monitor.energy(run.state());
        monitor.energy_error(energy).abs()
    };
    (0..settings.last_step() / 10).map(next).collect()
}

fn largest(errors: &[f64]) -> f64 {
    errors.iter().copied().fold(0.0, f64::max)
}

/// The largest error in the last tenth of the run, over that in the first.
fn growth(errors: &[f64]) -> f64 {
    let tenth = errors.len() / 10;
    largest(&errors[errors.len() - tenth..]) / largest(&errors[..tenth])
}

/// The medians over five seeds of the largest error and of its growth, in the paper's set-up.
/// With f = sin u the runs are chaotic, so single ones cannot be compared.
fn paper_medians(f: &str, theta: &str, h: &str, method: &Method) -> [f64; 2] {
    let run = |seed| {
        errors(
            &scene(&[
                (Key::F, f),
                (Key::Data, "rough-paper"),
                (Key::Theta, theta),
                (Key::H, h),
                (Key::Seed, seed),
            ]),
            method,
        )
    };
    let runs = ["1", "2", "3", "4", "5"].map(run);
    [largest, growth].map(|measure| {
        let mut values = runs.each_ref().map(|errors| measure(errors));
        values.sort_by(f64::total_cmp);
        values[2]
    })
}

const THETAS: [&str; 3] = ["10", "1.5", "1.2"];

#[test]
fn in_the_default_scene_slr_stays_level_while_lr23_climbs() {
    for seed in ["1", "2", "3"] {
        let settings = scene(&[(Key::Seed, seed)]);
        let slr = errors(&settings, &Method::SLR);
        assert_within(largest(&slr), 5e-4, 2e-3, "SLR's largest error");
        assert_within(growth(&slr), 0.8, 1.25, "SLR's growth");
        let lr23 = errors(&settings, &Method::LR23);
        assert_within(lr23[999], 0.075, 0.085, "LR23's error at t = 1000");
        assert_within(lr23[9999], 1.15, 1.25, "LR23's error at the end");
    }
}

#[test]
fn in_the_papers_test_slr_drifts_far_less_than_lr23() {
    for theta in THETAS {
        assert_within(
            paper_medians("sine", theta, "0.1", &Method::SLR)[0],
            3e-3,
            3e-2,
            "SLR",
        );
        assert_within(
            paper_medians("sine", theta, "0.1", &Method::LR23)[0],
            0.3,
            0.5,
            "LR23",
        );
    }
}

#[test]
fn in_the_papers_test_with_a_long_step_slr_drifts_too() {
    for theta in THETAS {
        assert_within(
            paper_medians("sine", theta, "1/4", &Method::SLR)[0],
            0.1,
            0.9,
            "SLR",
        );
        assert_within(
            paper_medians("sine", theta, "1/4", &Method::LR23)[0],
            12.0,
            18.0,
            "LR23",
        );
    }
}

#[test]
fn in_the_papers_test_with_sine_gordon_slr_is_level_and_lr23_grows() {
    for theta in THETAS {
        let [error, growth] = paper_medians("sine-gordon", theta, "0.1", &Method::SLR);
        assert_within(error, 2e-4, 2e-3, "SLR");
        assert_within(growth, 0.8, 1.25, "SLR's growth");
        let [error, growth] = paper_medians("sine-gordon", theta, "0.1", &Method::LR23);
        assert_within(error, 0.6, 1.25, "LR23");
        assert_within(growth, 10.0, 20.0, "LR23's growth");
    }
}
