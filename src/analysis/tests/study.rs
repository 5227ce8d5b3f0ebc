//! The accuracy study.

use std::f64::consts::PI;
use std::time::Duration;

use crate::ConvergenceResult;
use crate::analysis::convergence::Study;
use crate::settings::{ERROR_AGAINST_H, Key, PRESETS, Settings};
use crate::testing::{
    assert_within, convergence_study, method, settings_from_flags, settings_with, simulation,
};

fn finish(study: &mut Study) -> ConvergenceResult {
    while !study.is_complete() {
        study.work(Duration::from_millis(50));
    }
    study.result()
}

#[test]
fn the_papers_orders_are_the_known_ones() {
    // SLR, LR23, TI00 and TI19. Only the steps with hωₘₐₓ > π count.
    for (theta, n, known) in [
        (10.0, 128, [1.99, 2.03, 1.99, 2.00]),
        (1.5, 128, [1.83, 1.88, 1.20, 1.15]),
        (1.2, 128, [1.83, 1.85, 0.96, 0.92]),
        (1.2, 1024, [1.82, 2.00, 0.75, 0.74]),
    ] {
        assert_orders(
            &Settings {
                theta,
                n,
                ..ERROR_AGAINST_H.settings()
            },
            &known,
        );
    }
}

/// Asserts that each method's fitted order is the `known` one, to two decimals.
fn assert_orders(settings: &Settings, known: &[f64]) {
    let found = convergence_study(settings);
    for (method, known) in settings.methods.iter().zip(known) {
        let what = format!(
            "the order of {} at θ = {}, N = {}",
            method.id(),
            settings.theta,
            settings.n
        );
        assert_within(
            found.order(method).unwrap(),
            known - 0.006,
            known + 0.006,
            &what,
        );
    }
}

/// An independent `NumPy` code gave these orders.
#[test]
fn the_steps_that_resolve_the_grid_do_not_hide_a_loss_of_order() {
    let methods = "--n 1024 --method slr,deuflhard,lr23,ti00,erkn";
    let rough = format!("{methods} --data rough-paper --amplitude 1 --theta 1.2");
    assert_orders(
        &settings_from_flags(&rough),
        &[1.72, 1.32, 1.99, 0.75, 1.31],
    );
    assert_orders(
        &settings_from_flags("--n 1024 --method slr,deuflhard --u0 sign(cos(x))"),
        &[0.97, 1.0],
    );
}

#[test]
fn each_run_is_compared_at_its_own_true_end() {
    // These end at t = 1.2, 1.05 and 1.
    let settings = settings_with(&[
        (Key::Method, "slr"),
        (Key::N, "16"),
        (Key::HList, "0.3,0.07,0.05"),
    ]);
    let points = &convergence_study(&settings).series[0].points;
    assert_eq!(
        points.iter().map(|point| point.steps).collect::<Vec<_>>(),
        [4, 15, 20]
    );
    for point in points {
        // Another method than the study's, at a step that leaves it a hundred-millionth of the error.
        let [ours, exact] = [("slr", 1), ("deuflhard", 10_000)].map(|(id, finer)| {
            let mut run = simulation(
                &Settings {
                    h: point.h / finer as f64,
                    ..settings.clone()
                },
                &method(id),
            );
            run.advance(finer * point.steps).unwrap();
            run.state().clone()
        });
        assert_within(
            point.error.unwrap() / ours.error(&exact).unwrap(),
            1.0 - 1e-5,
            1.0 + 1e-5,
            "the ratio of the errors",
        );
        assert!(point.seconds.unwrap() > 0.0);
    }
}

#[test]
fn the_reference_is_computed_once_for_each_problem() {
    let mut study = Study::new(
        &settings_with(&[(Key::Method, "slr")])
            .convergence_request()
            .unwrap(),
    )
    .unwrap();
    let before = finish(&mut study);
    assert!(
        study.adopt(
            &settings_with(&[(Key::Method, "slr,ti00"), (Key::H, "0.3")])
                .convergence_request()
                .unwrap()
        )
    );
    let after = study.result();
    assert_eq!(after.reference, before.reference);
    assert_eq!(after.series[0].points, before.series[0].points);
    assert!(after.series[1].points.is_empty());
    assert_eq!(finish(&mut study).series[1].points.len(), 8);
    assert!(
        !study.adopt(
            &settings_with(&[(Key::Method, "slr,ti00"), (Key::Theta, "2")])
                .convergence_request()
                .unwrap()
        )
    );
}

#[test]
fn every_preset_can_be_run() {
    for preset in PRESETS {
        let settings = preset.settings();
        assert_eq!(settings.check(), Ok(()), "{}", preset.name);
        assert_eq!(
            settings.convergence_request().map(drop),
            Ok(()),
            "{}",
            preset.name
        );
    }
}

#[test]
fn the_reference_is_checked_against_half_its_step_even_on_a_short_run() {
    let found = convergence_study(&settings_with(&[
        (Key::Method, "slr"),
        (Key::ConvergeTEnd, "1e-3"),
        (Key::HList, "1e-4,5e-5,2.5e-5,1.25e-5,6.25e-6"),
    ]));
    assert_within(
        found.reference.unwrap().h,
        5e-4,
        5e-4,
        "the reference's step",
    );
    assert!(
        found
            .order(&found.series[0].method)
            .is_none_or(|order| (order - 2.0).abs() < 0.05)
    );

    let found = convergence_study(&settings_with(&[
        (Key::Method, "slr"),
        (Key::F, "cubic"),
        (Key::Amplitude, "3000"),
        (Key::ConvergeTEnd, "1/512"),
        (Key::HList, "2^-14,2^-15"),
    ]));
    assert_within(
        found.order(&found.series[0].method).unwrap(),
        1.9,
        2.1,
        "the order under a stiff force",
    );
}

#[test]
fn a_reference_that_blows_up_still_serves_the_runs_that_end_before() {
    let found = convergence_study(&settings_with(&[
        (Key::Method, "slr"),
        (Key::F, "focusing"),
        (Key::Amplitude, "3"),
        (Key::ConvergeTEnd, "1/2"),
        (Key::HList, "4,1/64,1/128"),
    ]));
    assert!(found.reference.unwrap().stopped.is_some());
    assert_eq!(
        found.series[0]
            .points
            .iter()
            .map(|point| point.error.is_some())
            .collect::<Vec<_>>(),
        [false, true, true]
    );
}

#[test]
fn a_norm_of_the_reference_that_vanishes_does_not_inflate_the_error() {
    // At t = π this standing wave has v = 0, and after its period the breather has u = 0.
    let standing = settings_with(&[
        (Key::U0, "cos(2x)"),
        (Key::F, "zero"),
        (Key::Method, "verlet"),
        (Key::N, "16"),
        (Key::ConvergeTEnd, "pi"),
        (Key::HList, "pi/64,pi/128,pi/256"),
    ]);
    let breather = settings_with(&[
        (Key::Data, "breather"),
        (Key::Method, "slr"),
        (Key::ConvergeTEnd, "2.5pi"),
        (Key::HList, "pi/32,pi/64,pi/128"),
    ]);
    for settings in [&standing, &breather] {
        let found = convergence_study(settings);
        assert_within(
            found.order(&found.series[0].method).unwrap(),
            1.95,
            2.05,
            "the order",
        );
        assert!(
            found.series[0]
                .points
                .iter()
                .all(|point| point.error.unwrap() < 0.1)
        );
    }
    // Verlet's phase is ahead by δ = (hω)²ωt/24, which leaves ‖v‖₀ = ωδ/√2 over a tenth of ‖u*‖₁ = √(5/2).
    let delta = (PI / 32.0).powi(2) * 2.0 * PI / 24.0;
    let error = convergence_study(&standing).series[0].points[0]
        .error
        .unwrap();
    assert_within(
        error / (20.0 * delta / 5_f64.sqrt()),
        0.99,
        1.01,
        "the error ÷ its formula",
    );
}

#[test]
fn an_explicit_methods_times_are_in_proportion_to_its_steps() {
    // Verlet's method diverges at the two longest steps, one of which would otherwise be the timed one.
    let flags = "--method slr,verlet,ti19 --n 256 --h-list 1/16,1/32,1/256,1/512";
    let mut settings = crate::testing::settings_from_flags(flags);
    settings.converge_t_end = 16.0;
    let result = settings.convergence_request().unwrap().compute().unwrap();
    let per_step = |index: usize| -> Vec<f64> {
        (result.series[index].points.iter())
            .filter_map(|point| Some(point.seconds? / point.steps as f64))
            .collect()
    };
    let are_equal = |times: &[f64]| {
        times
            .iter()
            .all(|time| (time / times[0] - 1.0).abs() < 1e-12)
    };
    let [slr, verlet, ti19] = [0, 1, 2].map(per_step);
    assert_eq!([slr.len(), verlet.len(), ti19.len()], [4, 2, 4]);
    assert!(are_equal(&slr) && are_equal(&verlet));
    assert!(!are_equal(&ti19), "an iteration is timed at each step size");
}
