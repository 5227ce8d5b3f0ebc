//! The laws that sweeps show, as docs/sweeps.md states them.

use kgscope::Method;
use kgscope::internals::SWEEPS;

use crate::shell::{Shell, numbers};
use crate::support::{assert_within, settings_from_flags, simulation};

/// Runs a sweep of `method`, and returns the fitted slope that it prints.
fn printed_slope(flags: &str, method: &str) -> f64 {
    let said = Shell::new()
        .run(&format!("sweep --method {method} {flags}"))
        .err;
    said.split_once("has slope ")
        .unwrap()
        .1
        .trim()
        .replace('−', "-")
        .parse()
        .unwrap_or_else(|_| panic!("{said}"))
}

#[test]
fn lr23_gains_energy_by_the_formula_and_slr_stays_level() {
    let table = Shell::new().ok("sweep --vary h=0.1,0.05,0.025 --t-end 1e4");
    let errors = numbers(&table, "max_energy_error");
    for (index, (h, slr, lr23)) in [
        (0.1_f64, 1.2e-3, 1.2),
        (0.05, 3.1e-4, 0.11),
        (0.025, 7.4e-5, 0.013),
    ]
    .into_iter()
    .enumerate()
    {
        assert_within(errors[index] / slr, 0.9, 1.05, "SLR");
        assert_within(errors[3 + index] / lr23, 0.96, 1.04, "LR23");
        assert_within(
            errors[3 + index] / (h.powi(3) * 1e4 / 12.0).exp_m1(),
            0.9,
            1.02,
            "LR23 over exp(h³t/12) − 1",
        );
    }

    // LR23 gains energy over each period, but not at each step.
    let (settings, mut losses) = (settings_from_flags(""), 0);
    let mut run = simulation(&settings, &Method::LR23);
    let mut monitor =
        kgscope::Monitor::new(settings.problem().unwrap().equation(), run.state()).unwrap();
    for _ in 0..200 {
        let before = monitor.energy(run.state());
        run.step().unwrap();
        losses += u32::from(monitor.energy(run.state()) < before);
    }
    assert_eq!(losses, 96);
}

#[test]
fn the_examples_show_their_slopes() {
    for (preset, slopes) in [(SWEEPS[0], [2.0, 3.0]), (SWEEPS[2], [2.0, 3.9])] {
        let request = preset.settings().sweep_request().unwrap();
        let sweep = request.compute().unwrap();
        for (method, expected) in [Method::SLR, Method::LR23].iter().zip(slopes) {
            let slope = sweep
                .slope(method, kgscope::Measure::MaxEnergyError)
                .unwrap();
            assert_within(slope, expected - 0.12, expected + 0.12, preset.name);
        }
    }
}

#[test]
fn the_drift_of_slr_goes_like_a_power_of_the_amplitude() {
    for (force, power) in [
        ("sine-gordon", 0.0),
        ("cubic --rho 1", 2.0),
        ("quadratic --rho 1", 1.0),
    ] {
        let slope = printed_slope(
            &format!("--f {force} --t-end 1000 --vary amplitude=1/256:1/16:5:log"),
            "slr",
        );
        assert_within(slope, power - 0.1, power + 0.1, force);
    }
}

#[test]
fn the_orders_against_theta_are_those_of_an_independent_code() {
    const FLAGS: &str = "sweep --method slr,lr23,ti00 --amplitude 1 --measure order";
    let in_1d = [
        1.94, 1.81, 1.77, 1.92, 2.01, 2.00, 2.00, 2.00, 1.99, 2.00, 2.00, 2.01, 0.58, 0.80, 1.04,
        1.30, 1.58, 1.96,
    ];
    let in_2d = [1.85, 1.90, 2.05, 1.98, 1.98, 1.99, 0.64, 1.17, 1.58];
    for (flags, seeds, expected) in [
        (
            "--n 2048 --h-list 1/4,1/8,1/16,1/32,1/64,1/128,1/256 --vary theta=0.5,0.75,1,1.25,1.5,2",
            10,
            &in_1d[..],
        ),
        (
            "--dim 2 --n 256 --h-list 1/4,1/8,1/16,1/32 --vary theta=0.5,1.1,1.5",
            1,
            &in_2d,
        ),
    ] {
        let orders = numbers(
            &Shell::new().ok(&format!("{FLAGS} {flags} --seeds {seeds}")),
            "order",
        );
        assert_eq!(orders.len(), seeds * expected.len());
        for (orders, expected) in orders.chunks(seeds).zip(expected) {
            let mean = orders.iter().sum::<f64>() / seeds as f64;
            assert_within(mean, expected - 0.011, expected + 0.011, flags);
        }
    }
}

#[test]
fn the_papers_long_run_drifts_for_some_seeds() {
    let errors = |flags: &str| {
        let table = Shell::new().ok(&format!(
            "sweep --method slr --f sine --data rough-paper --t-end 1e4 --seeds 10 {flags}"
        ));
        numbers(&table, "max_energy_error")
    };
    // These runs are chaotic, so round-off decides which seeds drift, and how far.
    let drifting = errors("--vary theta=1.5")
        .into_iter()
        .filter(|&error| error > 0.1)
        .count();
    assert!((1..=7).contains(&drifting), "{drifting}");
    for error in errors("--vary theta=10 --h 1/4") {
        assert_within(error, 0.03, 30.0, "with h = ¼");
    }
}
