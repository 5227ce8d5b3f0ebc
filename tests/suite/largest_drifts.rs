//! Checks the maximum drifts that sweeps and scans report against every step of the same runs.

use kgscope::Method;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::shell::{Shell, column, numbers};
use crate::support::{assert_within, largest};

/// Returns the largest absolute value in the column `name` of a CSV table.
fn max_abs(table: &str, name: &str) -> f64 {
    let sizes: Vec<f64> = numbers(table, name).into_iter().map(f64::abs).collect();
    largest(&sizes)
}

#[test]
fn neither_a_sweep_nor_a_summary_misses_the_brief_peak_of_a_collision() {
    let (shell, flags) = (Shell::new(), "--data collision --set V=0.27 --method slr");
    let sweep = shell.ok(&format!("sweep {flags} --vary h=0.05"));
    let peak = numbers(&sweep, "max_energy_error")[0];
    assert_within(peak, 2.955e-3, 2.965e-3, "the largest energy error");
    let run = shell.run(&format!("run {flags} --h 0.05 --t-end 1000"));
    assert!(run.err.contains("|energy_error| 2.96e-3"), "{}", run.err);
}

#[test]
fn on_random_problems_a_sweep_has_the_maxima_of_every_step_of_its_runs() {
    let forces = [
        "sine-gordon",
        "sine",
        "cubic",
        "phi4",
        "-u^3-u/2",
        "0.7sin(u)-sin(2u)/3",
        "-tanh(u)",
    ];
    let grids = ["--n 8", "--n 32", "--n 64", "--n 12", "--dim 2 --n 6"];
    let data = [
        "--theta 1.2",
        "--amplitude 1",
        "--u0 2+cos(x)/2 --v0 sin(x)+sin(2x)/3 --rho 0.1",
    ];
    // The methods that share lanes come up more often than the others.
    let mut methods: Vec<String> = Method::all().map(|method| method.id().into()).collect();
    methods.extend(
        ["slr", "lr23", "ti00"]
            .repeat(3)
            .into_iter()
            .map(String::from),
    );
    let cases = (
        (
            select(forces.to_vec()),
            select(grids.to_vec()),
            select(data.to_vec()),
        ),
        (select(methods), select(vec![0.0, 0.5]), 0.004..0.02),
    );
    let config = Config {
        cases: 60,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let shell = Shell::new();
    let outcome = runner.run(&cases, |((f, grid, data), (method, shift, h))| {
        // The time is too short for chaos to magnify rounding errors, and the runs have from 400 to 3000 steps.
        let flags = format!("--f {f} {grid} {data} --method {method} --shift {shift} --t-end 12");
        let steps: [f64; 2] = [h, 1.5 * h];
        let sweep = shell.ok(&format!(
            "sweep {flags} --vary h={},{} --measure max_energy_error,max_momentum_error,max_action_drift",
            steps[0], steps[1]
        ));
        prop_assert_eq!(column(&sweep, "status"), ["ok"; 2]);
        for (row, h) in steps.into_iter().enumerate() {
            let run = shell.ok(&format!("run {flags} --h {h} --every 1"));
            for name in ["energy_error", "action_drift"] {
                let (cell, peak) = (numbers(&sweep, &format!("max_{name}"))[row], max_abs(&run, name));
                prop_assert!((cell - peak).abs() < 1e-7 * peak + 1e-12, "{name}: {cell} and {peak}");
            }
            // The table has the momentum itself, whose error is relative to its start unless that is small.
            let (momenta, energy) = (numbers(&run, "momentum"), numbers(&run, "energy")[0]);
            if !grid.contains("dim") && momenta[0].abs() > 0.01 * energy.abs() {
                let errors: Vec<f64> = momenta.iter().map(|k| (k / momenta[0] - 1.0).abs()).collect();
                let (cell, peak) = (numbers(&sweep, "max_momentum_error")[row], largest(&errors));
                prop_assert!((cell - peak).abs() < 1e-7 * peak + 1e-11, "momentum: {cell} and {peak}");
            }
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn the_forecast_of_a_scan_is_the_largest_over_every_step_too() {
    // Under a linear force the forecast is the run itself.
    let scan = Shell::new()
        .ok("scan --f linear --n 16 --h-min 0.02 --h-max 0.3 --points 9 --t-end 300 --forecast");
    let forecasts = numbers(&scan, "forecast_energy_error");
    for (run, forecast) in numbers(&scan, "max_energy_error")
        .into_iter()
        .zip(forecasts)
    {
        assert_within(
            forecast / run,
            1.0 - 1e-7,
            1.0 + 1e-7,
            "the forecast over the run",
        );
    }
}

#[test]
fn a_shift_that_cancels_the_linear_force_leaves_no_forecast() {
    let scan = Shell::new().run("scan --n 16 --points 3 --t-end 9 --shift auto --forecast");
    assert_eq!(column(&scan.out, "forecast_energy_error"), [""; 6]);
    assert!(scan.err.contains("there is no forecast"), "{}", scan.err);
}

#[test]
fn the_growth_map_has_a_modes_growth_over_the_whole_run() {
    let shell = Shell::new();
    let flags = "--method slr --n 32";
    shell.ok(&format!(
        "figure --plot growth-map {flags} --h-min 0.224 --h-max 0.23 --points 2 --out map.csv"
    ));
    let map = shell.read("map.csv");
    let cell = map
        .lines()
        .find_map(|row| row.strip_prefix("SLR,0.227,14,,,"))
        .expect(&map);
    shell.ok(&format!(
        "figure --plot growth {flags} --h 0.224 --t-end 500 --mode 14 --out mode.csv"
    ));
    let run = shell.read("mode.csv");
    let rows = run.lines().filter(|row| row.starts_with("SLR,"));
    let highs: Vec<f64> = rows
        .map(|row| row.split(',').nth(4).unwrap().parse().unwrap())
        .collect();
    let factor = largest(&highs) / highs[0];
    assert!(factor > 1000.0, "{factor}");
    assert_within(
        cell.parse::<f64>().unwrap() / factor,
        0.95,
        1.05,
        "the cell over the run",
    );
}
