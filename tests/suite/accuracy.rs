//! The methods against exact solutions and exact properties.

use std::f64::consts::TAU;

use kgscope::experiments::settings::Key;
use kgscope::{Equation, Grid, Method, Monitor, Nonlinearity, Simulation, State, Stop};

use crate::support::{assert_within, scene, simulation};

fn equation(f: &str, rho: f64, n: usize) -> Equation {
    Equation::new(
        Grid::new(1, n, TAU).unwrap(),
        rho,
        Nonlinearity::from_id(f).unwrap(),
    )
    .unwrap()
}

fn sampled(grid: Grid, wave: impl Fn(f64) -> (f64, f64)) -> State {
    let (u, v): (Vec<f64>, Vec<f64>) = (0..grid.n()).map(|j| wave(grid.coordinate(j))).unzip();
    State::from_values(grid, &u, &v).unwrap()
}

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
        sampled(equation.grid(), |x| {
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
fn errors_on_the_exact_wave_are_the_known_ones_and_of_second_order() {
    for (method, known) in [(Method::SLR, 1.21e-5), (Method::LR23, 2.26e-5)] {
        let error = error_on_the_exact_wave(&method, 128);
        assert_within(error, known - 0.005e-5, known + 0.005e-5, method.id());
        assert_within(
            (error / error_on_the_exact_wave(&method, 256)).log2(),
            1.98,
            2.02,
            "the order",
        );
    }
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
        sampled(equation.grid(), |x| {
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
    for method in [Method::SLR, Method::LR23] {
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
        let settings = scene(&[(Key::Dim, dim), (Key::N, n), (Key::Amplitude, "1")]);
        let miss = |method: &Method| {
            let mut there = simulation(&settings, method);
            there.advance(steps).unwrap();
            let mut back = there.reversed();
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
fn a_blow_up_stops_the_run_with_its_reason_and_its_time() {
    let settings = scene(&[(Key::F, "focusing"), (Key::Amplitude, "50")]);
    for method in Method::all() {
        let mut run = simulation(&settings, &method);
        assert_eq!(run.advance(1000), Err(Stop::Diverged));
        let time = run.time();
        assert_within(time, 0.1, 1.0, "the time of the blow-up");
        assert_eq!(run.step(), Err(Stop::Diverged));
        assert_eq!(run.time().to_bits(), time.to_bits());
    }
}

#[test]
fn the_energy_error_has_a_scale_even_where_the_energy_vanishes() {
    // For constants u = 1 and v = 1/√2, the kinetic ¼ cancels the focusing potential −¼.
    let equation = equation("focusing", 0.0, 8);
    let monitor = Monitor::new(
        &equation,
        &sampled(equation.grid(), |_| (1.0, 0.5_f64.sqrt())),
    )
    .unwrap();
    assert!(monitor.energy_cancels());
    assert_within(
        monitor.energy_error(0.1),
        0.2 - 1e-15,
        0.2 + 1e-15,
        "the error",
    );

    let rest = sampled(equation.grid(), |_| (0.0, 0.0));
    let mut monitor = Monitor::new(&equation, &rest).unwrap();
    let energy = monitor.energy(&rest);
    assert_within(monitor.energy_error(energy), 0.0, 0.0, "the error at rest");
    assert_eq!(monitor.action_drift(&rest), None);
}

#[test]
fn only_modes_that_oscillate_have_actions() {
    // With f = sin u, ω̃² = k² − 1: modes 0 and 1 have none, and mode 2 has ω̃ = √3.
    let equation = equation("sine", 0.0, 8);
    let state = sampled(equation.grid(), |x| ((2.0 * x).cos(), 0.0));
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
