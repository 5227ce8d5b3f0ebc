//! Predicted tongues, against real runs and against exhaustive search.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

use rayon::prelude::*;

use crate::analysis::playback::mode_reader::ModeReader;
use crate::analysis::resonance::{
    About, EFFORT, GrowthCause, Linearised, ModeClass, Prediction, SortedTongues, forecaster,
    sorted_tongues, stability,
};
use crate::settings::{Key, Settings};
use crate::testing::{
    assert_within, energy_errors, equation, largest, method, settings_with, state_from_fn,
};
use crate::{Equation, Method, Simulation, State, Tongue};

/// Predicts the resonances of small waves about the equilibrium.
pub fn predict(settings: &Settings) -> Prediction {
    let at_rest = Settings {
        about: About::Rest,
        ..settings.clone()
    };
    Prediction::new(
        &settings.equation().unwrap(),
        &settings.methods,
        &settings.scan_range(),
        at_rest.linearisation().unwrap(),
        EFFORT,
    )
}

fn tongues_of_mode_10(id: &str) -> Vec<Tongue> {
    let settings = settings_with(&[
        (Key::Method, id),
        (Key::N, "32"),
        (Key::HMax, "0.34"),
        (Key::HMin, "0.28"),
    ]);
    predict(&settings).tongues[0]
        .list
        .iter()
        .copied()
        .filter(|tongue| tongue.mode.index[0] == 10)
        .collect()
}

#[test]
fn the_tongues_of_mode_10_are_the_known_ones() {
    for id in ["slr", "slr-c", "deuflhard"] {
        let [tongue] = tongues_of_mode_10(id)[..] else {
            panic!("{id} has one")
        };
        assert_eq!(
            format!("{:.6} {:.4} {}", tongue.low, tongue.rate, tongue.m),
            "0.311049 0.0500 1"
        );
        assert_within(
            tongue.high - PI / 10.0,
            -1e-15,
            1e-15,
            "the upper edge's error",
        );
    }
    let [gautschi] = tongues_of_mode_10("gautschi")[..] else {
        panic!("Gautschi has one")
    };
    assert_eq!(
        format!("{:.4} {:.4}", gautschi.low, gautschi.high),
        "0.2942 0.3341"
    );
    assert_within(
        sorted_tongues::step_in(&gautschi),
        0.298,
        0.31,
        "a step clear of the pole",
    );
    for id in ["lr23", "ti00", "ti19", "garcia-archilla", "grimm-hochbruck"] {
        assert_eq!(tongues_of_mode_10(id), [], "{id}");
    }
}

#[test]
fn in_that_tongue_slr_loses_its_energy_and_ti00_does_not() {
    for (id, h, low, high) in [
        ("slr", "0.30", 3e-3, 3e-2),
        ("slr", "0.33", 3e-3, 3e-2),
        ("slr", "0.3126", 3e3, 3e4),
        ("ti00", "0.3126", 3e-3, 3e-2),
    ] {
        let settings = settings_with(&[
            (Key::N, "32"),
            (Key::Data, "rough-paper"),
            (Key::TEnd, "500"),
            (Key::H, h),
        ]);
        assert_within(
            largest(&energy_errors(&settings, &method(id), 1)),
            low,
            high,
            &format!("{id} at h = {h}"),
        );
    }
}

/// Starts a real run from one mode that is far too small to feel anything but f′(0).
fn lone_mode(equation: &Equation, method: &Method, mode: ModeClass, h: f64) -> Simulation {
    let grid = equation.grid();
    let value = |point: usize| {
        let turns: usize = (0..grid.dim())
            .map(|axis| {
                mode.index[axis] as usize * (point / grid.n().pow((grid.dim() - 1 - axis) as u32))
            })
            .sum();
        1e-100 * (TAU * (turns % grid.n()) as f64 / grid.n() as f64).cos()
    };
    let u: Vec<f64> = (0..grid.points()).map(value).collect();
    Simulation::new(
        equation,
        method.clone(),
        h,
        State::from_values(grid, &u, &u).unwrap(),
    )
    .unwrap()
}

/// Measures a mode's growth rate from its largest amplitudes in two consecutive time intervals of this `length`.
fn measured_rate(
    equation: &Equation,
    method: &Method,
    mode: ModeClass,
    h: f64,
    length: f64,
) -> f64 {
    let (mut run, reader, steps) = (
        lone_mode(equation, method, mode, h),
        ModeReader::new(equation, mode, 0.0),
        (length / h).ceil(),
    );
    let [first, second] = [(); 2].map(|()| {
        let amplitudes =
            (0..steps as u64).map(|_| run.step().map(|()| reader.read(run.state())).unwrap());
        amplitudes.fold(0.0, f64::max)
    });
    (second / first).ln() / (steps * h)
}

#[test]
fn real_runs_grow_as_predicted_inside_each_tongue_and_not_just_outside() {
    let problems: [&[(Key, &str)]; 3] = [
        &[(Key::N, "16")],
        &[
            (Key::N, "6"),
            (Key::Dim, "2"),
            (Key::Length, "3"),
            (Key::Rho, "0.7"),
        ],
        // Here f′ is positive, and the tongues lie above mπ/ω.
        &[
            (Key::N, "13"),
            (Key::F, "sine"),
            (Key::Rho, "2"),
            (Key::Length, "5"),
        ],
    ];
    for (problem, id) in problems
        .iter()
        .flat_map(|problem| ["slr", "deuflhard", "hochbruck-lubich"].map(|id| (problem, id)))
    {
        let settings = Settings {
            methods: vec![method(id)],
            h_min: 0.2,
            h_max: 1.0,
            ..settings_with(problem)
        };
        let (equation, prediction) = (settings.equation().unwrap(), predict(&settings));
        let predicted = Linearised {
            method: &method(id),
            lambda: prediction.linearisation.lambda().unwrap(),
        };
        assert!(prediction.tongues[0].list.len() >= 4, "{id}");
        prediction.tongues[0].list.par_iter().for_each(|tongue| {
            let what = format!("measured ÷ predicted for {id} in {tongue:?}");
            for share in [-0.03, 0.1, 0.5, 0.8, 1.03] {
                let h = tongue.low + share * tongue.width();
                let measured =
                    measured_rate(&equation, &method(id), tongue.mode, h, 12.0 / tongue.rate);
                if tongue.contains(h) {
                    assert_within(measured / predicted.rate(tongue.mode, h), 0.98, 1.02, &what);
                } else {
                    assert_within(measured / tongue.rate, -0.02, 0.02, &what);
                }
            }
        });
    }
}

#[test]
fn each_methods_description_has_the_eigenvalues_of_its_real_stepper() {
    let equation = equation("linear", 0.3, 8);
    let mode = ModeClass::new(&equation, [2, 0, 0]);
    for (method, h) in Method::all()
        .flat_map(|method| [0.4, 0.9, 1.3, 1.4, 1.47, 1.6, 2.8].map(|h| (method.clone(), h)))
    {
        // From u = cos 2x and from v = cos 2x, both obey qₙ₊₁ = trace·qₙ − determinant·qₙ₋₁.
        let [a, b] = [(1.0, 0.0), (0.0, 1.0)].map(|(u, v)| {
            let start = state_from_fn(equation.grid(), |x| {
                (u * (2.0 * x).cos(), v * (2.0 * x).cos())
            });
            let mut run = Simulation::new(&equation, method.clone(), h, start).unwrap();
            [(); 3].map(|()| run.step().map(|()| run.state().u()[0]))
        });
        // TI19's iteration does not converge at the longest steps.
        let ([Ok(a1), Ok(a2), Ok(a3)], [Ok(b1), Ok(b2), Ok(b3)]) = (a, b) else {
            assert_eq!(method.id(), "ti19");
            assert!(h > 1.5);
            continue;
        };
        let [trace, determinant] =
            [a1 * b3 - a3 * b1, a2 * b3 - a3 * b2].map(|minor| minor / (a1 * b2 - a2 * b1));
        let discriminant = trace * trace / 4.0 - determinant;
        let radius = if discriminant > 0.0 {
            trace.abs() / 2.0 + discriminant.sqrt()
        } else {
            determinant.sqrt()
        };
        let error = Linearised {
            method: &method,
            lambda: -1.0,
        }
        .rate(mode, h)
            - radius.ln() / h;
        assert_within(
            error,
            -1e-9,
            1e-9,
            &format!("the error for {} at h = {h}", method.id()),
        );
    }
}

const TRIPLE_JUMP: &str = include_str!("../../../assets/schemes/examples/triple-jump.txt");

#[test]
fn a_mode_is_in_a_listed_tongue_exactly_where_it_is_unstable() {
    for problem in [
        &[(Key::N, "12")][..],
        &[(Key::N, "12"), (Key::F, "phi4"), (Key::Length, "15")],
        &[(Key::N, "9"), (Key::F, "sine"), (Key::Rho, "1.5")],
    ] {
        let methods: Vec<Method> = Method::all()
            .filter(|method| !["lr23", "lawson4"].contains(&method.id()))
            // Under a stronger force, its low modes also grow far from any hω = mπ.
            .chain(
                (problem.len() == 1)
                    .then(|| Method::from_scheme("triple-jump", TRIPLE_JUMP).unwrap()),
            )
            .collect();
        let settings = Settings {
            methods,
            h_min: 0.3,
            h_max: 1.9,
            ..settings_with(problem)
        };
        let (equation, prediction) = (settings.equation().unwrap(), predict(&settings));
        for (method, tongues) in settings.methods.iter().zip(&prediction.tongues) {
            let linear = Linearised {
                method,
                lambda: prediction.linearisation.lambda().unwrap(),
            };
            for h in (0..2000).map(|index| 0.3001 + 0.0008 * f64::from(index)) {
                let growths = stability::growths(ModeClass::all(&equation), &linear, h);
                let grown = growths
                    .iter()
                    .filter(|growth| growth.cause == GrowthCause::Tongue)
                    .map(|growth| growth.mode.index);
                let listed = tongues
                    .list
                    .iter()
                    .filter(|tongue| tongue.contains(h))
                    .map(|tongue| tongue.mode.index);
                assert_eq!(
                    grown.collect::<BTreeSet<_>>(),
                    listed.collect(),
                    "{} at h = {h} for {problem:?}",
                    method.id()
                );
                assert_eq!(
                    growths
                        .iter()
                        .any(|growth| growth.cause == GrowthCause::Limit),
                    tongues.limit.is_some_and(|limit| h > limit.h),
                    "{} at h = {h}",
                    method.id()
                );
            }
        }
    }
}

#[test]
fn the_next_resonance_is_in_a_tongue() {
    for problem in [
        &[(Key::Method, "slr,lr23")][..],
        &[(Key::Method, "gautschi"), (Key::N, "16")],
        &[(Key::Dim, "2"), (Key::N, "64")],
        &[(Key::Method, "slr,verlet"), (Key::N, "16")],
    ] {
        let settings = settings_with(problem);
        let equation = settings.equation().unwrap();
        let lambda = settings.linearisation().unwrap().lambda().unwrap();
        let is_unstable = |h: f64| {
            let (method, settings) = (
                &settings.methods[0],
                Settings {
                    h,
                    ..settings.clone()
                },
            );
            forecaster::instability(
                &equation,
                &Linearised { method, lambda },
                settings.timeline(),
            )
            .is_some()
        };
        let tongues = SortedTongues::new(&equation, &settings.methods, Some(lambda), &(1e-3..=1.0));
        let steps: Vec<f64> = std::iter::successors(tongues.next(0.2), |&h| tongues.next(h))
            .take(12)
            .collect();
        assert!(steps.len() >= 4);
        assert!(steps.is_sorted_by(|a, b| a < b));
        assert!(steps.iter().all(|&h| is_unstable(h)), "{problem:?}");
        for pair in steps.windows(2) {
            let previous = tongues.previous(pair[1]).unwrap();
            assert!(
                (pair[0]..pair[1]).contains(&previous),
                "{previous} before {pair:?}"
            );
        }
    }
}
