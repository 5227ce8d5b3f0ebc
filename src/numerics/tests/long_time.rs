//! Checks the energy error over 10⁴ time units against the ranges that an independent implementation gives.

use rayon::prelude::*;

use crate::Method;
use crate::settings::{Key, PRESETS, Settings};
use crate::testing::{assert_within, energy_errors, largest, mean_force, method, settings_with};

/// The largest error in the second half of the run, divided by that in the first.
fn growth(errors: &[f64]) -> f64 {
    let (first, second) = errors.split_at(errors.len() / 2);
    largest(second) / largest(first)
}

struct Medians {
    error: f64,
    growth: f64,
}

/// Returns the medians of the largest energy error and of its [`growth`] in the paper's set-up, over this many
/// `seeds` at each θ.
fn paper_medians(f: &str, h: f64, thetas: &[f64], seeds: u64, method: &Method) -> Medians {
    let paper = settings_with(&[(Key::F, f), (Key::Data, "rough-paper")]);
    let cases: Vec<_> = thetas
        .iter()
        .flat_map(|&theta| (1..=seeds).map(move |seed| (theta, seed)))
        .collect();
    let run = |(theta, seed)| {
        energy_errors(
            &Settings {
                theta,
                seed,
                h,
                ..paper.clone()
            },
            method,
            10,
        )
    };
    let runs: Vec<_> = cases.into_par_iter().map(run).collect();
    let [error, growth] = [largest, growth].map(|measure| {
        let mut values: Vec<f64> = runs.iter().map(|errors| measure(errors)).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    });
    Medians { error, growth }
}

const THETAS: [f64; 3] = [10.0, 1.5, 1.2];

/// Returns the median of the largest energy error in the paper's test with the step `h`.
///
/// With f = sin u the runs are chaotic: SLR's error spreads over two decades from seed to seed
/// and from processor to processor. The median of five is not steady, so 45 runs are pooled.
fn chaotic_median(h: f64, method: &Method) -> f64 {
    paper_medians("sine", h, &THETAS, 15, method).error
}

#[test]
fn in_the_default_scene_slr_stays_level_while_lr23_climbs() {
    for seed in ["1", "2", "3"] {
        let settings = settings_with(&[(Key::Seed, seed)]);
        let slr = energy_errors(&settings, &Method::SLR, 10);
        assert_within(largest(&slr), 5e-4, 2e-3, "SLR's largest error");
        assert_within(growth(&slr), 0.8, 1.25, "SLR's growth");
        let lr23 = energy_errors(&settings, &Method::LR23, 10);
        assert_within(lr23[999], 0.075, 0.085, "LR23's error at t = 1000");
        assert_within(lr23[9999], 1.15, 1.25, "LR23's error at the end");
    }
}

#[test]
fn in_the_papers_test_slr_drifts_far_less_than_lr23() {
    assert_within(chaotic_median(0.1, &Method::SLR), 3e-3, 3e-2, "SLR");
    for theta in THETAS {
        assert_within(
            paper_medians("sine", 0.1, &[theta], 5, &Method::LR23).error,
            0.35,
            0.45,
            "LR23",
        );
    }
}

#[test]
fn in_the_papers_test_with_a_long_step_slr_drifts_too() {
    assert_within(chaotic_median(0.25, &Method::SLR), 0.1, 0.9, "SLR");
    // The middle half of 48 runs in NumPy.
    assert_within(chaotic_median(0.25, &Method::LR23), 14.0, 28.0, "LR23");
}

#[test]
fn in_the_papers_test_with_sine_gordon_slr_is_level_and_lr23_grows() {
    for theta in THETAS {
        let Medians { error, growth } =
            paper_medians("sine-gordon", 0.1, &[theta], 5, &Method::SLR);
        assert_within(error, 2e-4, 2e-3, "SLR");
        assert_within(growth, 0.8, 1.25, "SLR's growth");
        let Medians { error, growth } =
            paper_medians("sine-gordon", 0.1, &[theta], 5, &Method::LR23);
        assert_within(error, 0.6, 1.25, "LR23");
        assert_within(growth, 2.0, 3.0, "LR23's growth");
    }
}

#[test]
fn under_a_mean_force_slr_drifts_and_its_correction_does_not() {
    let settings = mean_force();
    // The known values have two digits, and are the largest of samples that need not be ours.
    for (id, known) in [
        ("slr", 0.35),
        ("lr23", 6.8e-3),
        ("slr-c", 3.6e-4),
        ("deuflhard", 3.5e-4),
    ] {
        let error = largest(&energy_errors(&settings, &method(id), 1));
        assert_within(error, 0.98 * known, 1.02 * known, id);
    }
}

#[test]
fn the_menus_mean_force_shows_the_same() {
    let mean_force = PRESETS
        .iter()
        .find(|preset| preset.name.ends_with("a mean force"))
        .unwrap()
        .settings();
    let [slr, corrected] = ["slr", "slr-c"].map(|id| energy_errors(&mean_force, &method(id), 10));
    assert_within(growth(&slr), 1.8, 5.0, "SLR's growth");
    assert_within(
        largest(&slr) / largest(&corrected),
        100.0,
        f64::MAX,
        "SLR over SLR-C",
    );
}
