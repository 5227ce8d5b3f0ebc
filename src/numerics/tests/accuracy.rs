//! Checks the methods against exact solutions and exact properties.

use std::f64::consts::TAU;

use crate::settings::Key;
use crate::testing::{
    assert_within, equation, largest, method, settings_with, simulation, state_from_fn,
};
use crate::{Equation, Grid, Method, Monitor, Nonlinearity, Simulation, State, Stop};

/// Jacobi's amplitude am(z | m), by the arithmetic-geometric mean.
fn amplitude(z: f64, m: f64) -> f64 {
    let (mut a, mut b, mut ratios) = (1.0_f64, (1.0 - m).sqrt(), Vec::new());
    for _ in 0..6 {
        ratios.push((a - b) / (a + b));
        (a, b) = (a.midpoint(b), (a * b).sqrt());
    }
    ratios.iter().rev().fold(64.0 * a * z, |phi: f64, ratio| {
        phi.midpoint((ratio * phi.sin()).asin())
    })
}

/// The error at t = 1 on the travelling wave u = cn(κx − Ωt | ¼) of the cubic equation.
fn error_on_the_exact_wave(method: &Method, steps: u64) -> f64 {
    const KAPPA: f64 = 1.073_182_007_149_364_5;
    const OMEGA: f64 = 1.775_308_317_016_832_7;
    let equation = equation("cubic", 1.0, 64);
    let exact = |t: f64| {
        state_from_fn(equation.grid(), |x| {
            let (sn, cn) = amplitude(KAPPA * x - OMEGA * t, 0.25).sin_cos();
            (cn, OMEGA * sn * (1.0 - 0.25 * sn * sn).sqrt())
        })
    };
    let mut run =
        Simulation::new(&equation, method.clone(), 1.0 / steps as f64, exact(0.0)).unwrap();
    run.advance(steps).unwrap();
    run.state().error(&exact(1.0)).unwrap()
}

#[test]
fn every_method_has_the_order_on_its_card() {
    for method in Method::all() {
        let [coarse, fine] = [128, 256].map(|steps| error_on_the_exact_wave(&method, steps));
        let order = method.properties().order.unwrap();
        assert_within(
            (coarse / fine).log2(),
            order - 0.02,
            order + 0.02,
            method.id(),
        );
    }
}

#[test]
fn errors_on_the_exact_wave_are_the_known_ones() {
    for (id, known) in [
        ("slr", "1.21e-5"),
        ("slr-c", "1.13e-5"),
        ("lr23", "2.26e-5"),
        ("ti00", "2.48e-5"),
        ("ti19", "3.23e-5"),
    ] {
        assert_eq!(
            format!("{:.2e}", error_on_the_exact_wave(&method(id), 128)),
            known,
            "{id}"
        );
    }
    assert_eq!(
        format!("{:.1e}", error_on_the_exact_wave(&method("lawson4"), 128)),
        "3.5e-10"
    );
}

#[test]
fn slr_keeps_converging_where_its_printed_form_stalls() {
    // Second order predicts 2.9e-12; the printed recursion gets no lower than 1e-9.
    assert_within(
        error_on_the_exact_wave(&Method::SLR, 1 << 18),
        0.0,
        4e-12,
        "the error",
    );
}

#[test]
fn with_no_force_every_step_size_is_exact() {
    let equation = equation("zero", 2.0, 32);
    let exact = |t: f64| {
        state_from_fn(equation.grid(), |x| {
            let wave = |k: f64| {
                let omega = (k * k + 2.0).sqrt();
                let (sin, cos) = (k * x - omega * t).sin_cos();
                (cos, omega * sin)
            };
            [0.0, 1.0, -7.0, 15.0]
                .map(wave)
                .iter()
                .fold((0.0, 0.0), |sum, (u, v)| (sum.0 + u, sum.1 + v))
        })
    };
    for method in Method::all().filter(|method| method.id() != "verlet") {
        for h in [1e-6, 0.1, TAU / 3_f64.sqrt(), 37.0, -0.4] {
            let mut run = Simulation::new(&equation, method.clone(), h, exact(0.0)).unwrap();
            run.advance(25).unwrap();
            assert_within(
                run.state().error(&exact(run.time())).unwrap(),
                0.0,
                1e-11,
                &format!("{} at h = {h}", method.id()),
            );
        }
    }
}

#[test]
fn slr_retraces_its_steps_backwards_and_lr23_does_not() {
    for (dim, n, steps) in [("1", "128", 1000), ("2", "9", 200), ("1", "16", 1)] {
        let settings = settings_with(&[(Key::Dim, dim), (Key::N, n), (Key::Amplitude, "1")]);
        let miss = |method: &Method| {
            let mut there = simulation(&settings, method);
            there.advance(steps).unwrap();
            let mut back = there.reversed().unwrap();
            back.advance(steps).unwrap();
            assert_eq!(back.time().to_bits(), (-there.time()).to_bits());
            back.state()
                .error(&settings.initial_state().unwrap())
                .unwrap()
        };
        assert_within(miss(&Method::SLR), 0.0, 1e-11, "SLR's miss");
        assert_within(miss(&Method::LR23), 1e-5, 1.0, "LR23's miss");
    }
}

#[test]
fn slr_stops_at_the_very_step_that_overflows() {
    for (f, amplitude, h) in [
        ("focusing", "50", "0.1"),
        ("focusing", "5", "0.01"),
        ("sine", "1e12", "1"),
    ] {
        let settings = settings_with(&[(Key::F, f), (Key::Amplitude, amplitude), (Key::H, h)]);
        let mut run = simulation(&settings, &Method::SLR);
        while run.steps() < 2000 && run.stop().is_none() {
            let went_on = run.step().is_ok();
            let mut coefficients = run.state().coefficients().into_iter().flatten();
            assert_eq!(went_on, coefficients.all(|c| c.is_finite()));
        }
        assert_eq!(run.stop().is_some(), f == "focusing");
    }
}

#[test]
fn a_blow_up_stops_the_run_with_its_reason_and_its_time() {
    let settings = settings_with(&[(Key::F, "focusing"), (Key::Amplitude, "50")]);
    for method in Method::all() {
        let mut run = simulation(&settings, &method);
        let reason = if method.is_implicit() {
            Stop::NotConverged
        } else {
            Stop::Diverged
        };
        assert_eq!(run.advance(1000), Err(reason), "{}", method.id());
        let time = run.time();
        assert_within(time, 0.1, 1.0, "the time of the blow-up");
        assert_eq!(
            [run.step(), run.advance(0), run.reversed().map(drop)],
            [Err(reason); 3]
        );
        assert_eq!(run.time().to_bits(), time.to_bits());
    }
}

#[test]
fn the_energy_error_has_a_scale_even_where_the_energy_vanishes() {
    // For constants u = 1 and v = 1/√2, the kinetic ¼ cancels the focusing potential −¼.
    let equation = equation("focusing", 0.0, 8);
    let monitor = Monitor::new(
        &equation,
        &state_from_fn(equation.grid(), |_| (1.0, 0.5_f64.sqrt())),
    )
    .unwrap();
    assert!(monitor.energy_cancels());
    assert_within(
        monitor.energy_error(0.1),
        0.2 - 1e-15,
        0.2 + 1e-15,
        "the error",
    );

    let rest = state_from_fn(equation.grid(), |_| (0.0, 0.0));
    let mut monitor = Monitor::new(&equation, &rest).unwrap();
    let energy = monitor.energy(&rest);
    assert_within(monitor.energy_error(energy), 0.0, 0.0, "the error at rest");
    assert_eq!(monitor.action_drift(&rest), None);
}

#[test]
fn only_modes_that_oscillate_have_actions() {
    // With f = sin u, ω̃² = k² − 1: modes 0 and 1 have none, and mode 2 has ω̃ = √3.
    let equation = equation("sine", 0.0, 8);
    let state = state_from_fn(equation.grid(), |x| ((2.0 * x).cos(), 0.0));
    let actions: Vec<_> = Monitor::new(&equation, &state)
        .unwrap()
        .actions(&state)
        .collect();
    assert_eq!(
        actions
            .iter()
            .map(|(index, _)| index[0])
            .collect::<Vec<_>>(),
        [2, 3, 4]
    );
    assert_within(
        actions[0].1 * 8.0 / 3_f64.sqrt(),
        1.0 - 1e-14,
        1.0 + 1e-14,
        "I₂ over √3/8",
    );
}

#[test]
fn the_momentum_error_has_a_scale_even_where_the_momentum_vanishes() {
    let equation = equation("zero", 0.0, 8);
    let monitor = |wave: fn(f64) -> (f64, f64)| {
        Monitor::new(&equation, &state_from_fn(equation.grid(), wave)).unwrap()
    };
    // cos(x − t) has K = −½; the standing cos x cos t has K = 0 and the energy ¼.
    let (travelling, standing) = (monitor(|x| (x.cos(), x.sin())), monitor(|x| (x.cos(), 0.0)));
    assert!(!travelling.momentum_cancels());
    assert!(standing.momentum_cancels());
    assert_within(
        travelling.momentum_error([-0.45, 0.0, 0.0]),
        0.1 - 1e-15,
        0.1 + 1e-15,
        "the travelling wave's",
    );
    assert_within(
        standing.momentum_error([-0.05, 0.0, 0.0]),
        -0.2 - 1e-15,
        -0.2 + 1e-15,
        "the standing wave's",
    );
}

#[test]
fn a_plane_wave_along_any_axis_equals_the_run_in_1d() {
    for (n, method) in [8, 9]
        .into_iter()
        .flat_map(|n| Method::all().map(move |method| (n, method)))
    {
        let line = settings_with(&[
            (Key::N, &n.to_string()),
            (Key::Data, "rough-paper"),
            (Key::Amplitude, "2"),
        ]);
        let mut run = simulation(&line, &method);
        let start = run.state().clone();
        run.advance(20).unwrap();
        for (dim, axis) in [(2, 0), (2, 1), (3, 0), (3, 1), (3, 2)] {
            let grid = Grid::new(dim, n, TAU).unwrap();
            let stride = n.pow((dim - 1 - axis) as u32);
            let spread = |state: &State| {
                [state.u(), state.v()].map(|line| {
                    (0..grid.points())
                        .map(|point| line[point / stride % n])
                        .collect::<Vec<_>>()
                })
            };
            let ([u, v], equation) = (
                spread(&start),
                Equation::new(grid, 0.0, Nonlinearity::default()).unwrap(),
            );
            let mut wide = Simulation::new(
                &equation,
                method.clone(),
                line.h,
                State::from_values(grid, &u, &v).unwrap(),
            )
            .unwrap();
            wide.advance(20).unwrap();
            let (ours, theirs) = (
                [wide.state().u(), wide.state().v()].concat(),
                spread(run.state()).concat(),
            );
            let gaps: Vec<f64> = ours
                .iter()
                .zip(theirs)
                .map(|(a, b)| (a - b).abs())
                .collect();
            assert_within(
                largest(&gaps),
                0.0,
                1e-13,
                &format!("{} along axis {axis} of {dim}", method.id()),
            );
        }
    }
}
