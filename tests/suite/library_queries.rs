//! The library's smaller queries: forces, wave vectors, forecasts, safe steps and statuses.

use std::f64::consts::TAU;

use kgscope::{
    Equation, Grid, Measure, Method, Monitor, Nonlinearity, Problem, Recipe, RunRequest, RunStatus,
    SafeStepRequest, ScanRequest, Simulation, State, SweepRequest, Variable,
};

use crate::shell::{Shell, numbers};
use crate::support::assert_within;

/// Returns a problem with the built-in force `f` and the default rough data on `n` points.
fn problem(f: &str, n: usize) -> Problem {
    let grid = Grid::new(1, n, TAU).unwrap();
    let equation = Equation::new(grid, 0.0, Nonlinearity::from_id(f).unwrap()).unwrap();
    Problem::new(equation, Recipe::Rough.draw(grid, 1.5, 1, 0.25).unwrap()).unwrap()
}

#[test]
fn a_force_gives_its_value_and_its_slope() {
    let (listed, typed) = (
        Nonlinearity::default(),
        Nonlinearity::from_formula("log(u)").unwrap(),
    );
    assert_within(
        listed.at(0.5) + 0.5_f64.sin(),
        -1e-15,
        1e-15,
        "the error of f",
    );
    assert_within(
        listed.derivative_at(0.5) + 0.5_f64.cos(),
        -1e-15,
        1e-15,
        "the error of f′",
    );
    assert_within(typed.derivative_at(4.0), 0.25, 0.25, "f′(4)");
    assert!(typed.at(-1.0).is_nan());
}

#[test]
fn the_wave_vectors_follow_the_coefficients() {
    let grid = Grid::new(2, 8, TAU / 2.0).unwrap();
    let wave =
        |point: usize| (4.0 * grid.coordinate(point % 8) - 2.0 * grid.coordinate(point / 8)).cos();
    let u: Vec<f64> = (0..64).map(wave).collect();
    let state = State::from_values(grid, &u, &[0.0; 64]).unwrap();
    let modes = grid.wave_vectors().zip(state.coefficients()[0]);
    let filled: Vec<[f64; 3]> = modes
        .filter(|(_, q)| q.norm() > 1e-9)
        .map(|(k, _)| k)
        .collect();
    assert_eq!(filled, [[-2.0, 4.0, 0.0]]);
}

#[test]
fn a_clone_of_a_simulation_goes_the_same_way_and_rows_have_the_momentum_error() {
    let problem = problem("cubic", 32);
    let (equation, initial) = (problem.equation(), problem.initial_state().unwrap());
    let monitor = Monitor::new(equation, &initial).unwrap().clone();
    let mut simulation = Simulation::new(equation, Method::SLR, 0.1, initial).unwrap();
    simulation.advance(5).unwrap();
    let mut clone = simulation.clone();
    clone.advance(5).unwrap();
    assert!(format!("{simulation:?} {monitor:?}").contains("steps: 5"));

    let request = RunRequest::new(&problem, [Method::SLR], 0.1, 1.0).unwrap();
    let result = request.compute().unwrap();
    let (history, momentum) = (&result.histories()[0], monitor.momentum(clone.state()));
    assert_eq!(history.final_state().unwrap().u(), clone.state().u());
    let (first, last) = (history.rows()[0], history.rows()[10]);
    let expected = (momentum[0] - first.momentum[0]) / first.momentum[0].abs();
    assert_within(
        last.momentum_error / expected,
        1.0 - 1e-9,
        1.0 + 1e-9,
        "the ratio",
    );
}

#[test]
fn the_forecast_is_exact_under_a_linear_force() {
    let problem = problem("linear", 32);
    for method in [Method::SLR, Method::LR23] {
        let request = RunRequest::new(&problem, [method.clone()], 0.1, 10.0)
            .unwrap()
            .every(7);
        let (forecast, result) = (
            request.forecast(&method).unwrap().unwrap(),
            request.compute().unwrap(),
        );
        let rows = result.histories()[0].rows();
        assert_eq!(forecast.len(), rows.len());
        for (predicted, measured) in forecast.iter().zip(rows) {
            assert_eq!(predicted.step, measured.step);
            assert_within(
                predicted.energy_error - measured.energy_error,
                -1e-12,
                1e-12,
                "the miss",
            );
        }
        let scan = ScanRequest::new(&problem, [method.clone()], 0.05..=0.1, 3, 10.0).unwrap();
        for point in scan.with_forecast().compute().unwrap().points(&method) {
            let ratio = point.forecast.unwrap() / point.energy_error.unwrap();
            assert_within(ratio, 1.0 - 1e-6, 1.0 + 1e-6, "the ratio");
        }
    }
}

#[test]
fn the_safe_step_is_that_of_the_command() {
    let request = SafeStepRequest::new(&problem("sine-gordon", 32), [Method::SLR], 0.313, 500.0);
    let result = request.unwrap().compute().unwrap();
    let printed = Shell::new().ok("safe-h --n 32 --method slr --h 0.313 --t-end 500");
    assert_eq!(result.h(), Some(numbers(&format!("h\n{printed}"), "h")[0]));
    assert_ne!(result.h(), Some(0.313));
    assert_eq!(result.tried_steps().next(), Some(0.313));
    assert_within(
        result.energy_error(&Method::SLR).unwrap(),
        1e-3,
        0.1,
        "the error",
    );
}

#[test]
fn a_status_is_an_enum_that_prints_as_the_tables_word() {
    let verlet = Method::from_id("verlet").unwrap();
    let request = SweepRequest::new(&problem("linear", 32), [verlet], 0.1, 500.0)
        .and_then(|request| request.vary(Variable::H, [0.05, 0.2]))
        .and_then(|request| request.measuring([Measure::MaxEnergyError]));
    let result = request.unwrap().compute().unwrap();
    let statuses: Vec<RunStatus> = result
        .rows()
        .iter()
        .map(kgscope::SweepRow::run_status)
        .collect();
    assert_eq!(statuses, [RunStatus::Ok, RunStatus::Diverged]);
    assert_eq!(RunStatus::NotConverged.to_string(), "not-converged");
}

#[test]
fn a_history_has_the_status_of_its_run() {
    let grid = Grid::new(1, 16, std::f64::consts::TAU).unwrap();
    let equation = Equation::new(grid, 0.0, Nonlinearity::from_id("focusing").unwrap()).unwrap();
    for (amplitude, status) in [(0.01, RunStatus::Ok), (50.0, RunStatus::Diverged)] {
        let initial = kgscope::Recipe::Rough
            .draw(grid, 1.5, 1, amplitude)
            .unwrap();
        let problem = Problem::new(equation.clone(), initial).unwrap();
        let result = RunRequest::new(&problem, [Method::SLR], 0.1, 5.0)
            .unwrap()
            .compute()
            .unwrap();
        assert_eq!(result.histories()[0].run_status(), status);
    }
}
