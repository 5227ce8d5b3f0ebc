//! The error against time, the total error, and sweeps over the end time.

use std::f64::consts::TAU;

use kgscope::{
    Equation, Grid, Measure, Method, Nonlinearity, Problem, Recipe, RunRequest, RunStatus,
    Simulation, SweepRequest, Variable,
};

use crate::shell::{Shell, column, numbers, words_in};
use crate::support::{assert_within, settings_from_flags};

fn assert_near(values: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(values.len(), expected.len());
    for (value, expected) in values.iter().zip(expected) {
        assert_within(
            *value,
            expected - tolerance,
            expected + tolerance,
            "a value",
        );
    }
}

#[test]
fn on_the_breather_the_method_with_the_better_energy_has_the_worse_wave() {
    let table = Shell::new()
        .ok("run --data breather --method slr,lr23,ti00 --t-end 200 --every 2000 --error");
    assert!(
        table
            .lines()
            .next()
            .unwrap()
            .ends_with(",action_drift,error")
    );
    assert_near(
        &numbers(&table, "error"),
        &[0.0, 0.70, 0.0, 0.21, 0.0, 0.78],
        0.005,
    );
    assert!(!Shell::new().ok("run --t-end 1").contains(",error"));
}

#[test]
fn the_errors_of_rows_are_those_against_a_plain_run_with_far_shorter_steps() {
    for flags in [
        "--n 32",
        "--f sine --n 16 --shift 1",
        "--f cubic --amplitude 1 --n 16",
        "--f phi4 --n 16 --boundary free",
        "--f -u^3-u/5 --dim 2 --n 8",
        "--f linear --n 16",
    ] {
        let problem = settings_from_flags(flags).problem().unwrap();
        let equation = problem.equation().clone().with_shift(0.0).unwrap();
        let mut truth = Simulation::new(
            &equation,
            crate::support::method("lawson4"),
            1e-3,
            problem.initial_state().unwrap(),
        )
        .unwrap();
        truth.advance(2500).unwrap();
        let result = RunRequest::new(&problem, [Method::SLR, Method::LR23], 0.1, 2.5)
            .unwrap()
            .every(10)
            .with_error()
            .compute()
            .unwrap();
        for history in result.histories() {
            let expected = history.final_state().unwrap().error(truth.state()).unwrap();
            let errors: Vec<f64> = history
                .rows()
                .iter()
                .map(|row| row.error.unwrap())
                .collect();
            assert_eq!(errors.len(), 4);
            assert_within(errors[3] / expected, 1.0 - 1e-5, 1.0 + 1e-5, flags);
        }
    }
}

#[test]
fn the_reference_gives_up_on_a_chaotic_run_and_says_so() {
    let flags = "--f cubic --amplitude 3 --n 16 --h 0.02 --t-end 1000";
    let request = RunRequest::new(
        &settings_from_flags(flags).problem().unwrap(),
        [Method::SLR],
        0.02,
        1000.0,
    )
    .unwrap();
    let result = request.with_error().compute().unwrap();
    let (loss, rows) = (
        result.reference_loss().unwrap(),
        result.histories()[0].rows(),
    );
    assert_eq!((loss.stop, rows[rows.len() - 1].step), (None, 50_000));
    assert_within(
        loss.step as f64 * 0.02,
        100.0,
        500.0,
        "the time of the loss",
    );
    assert!(
        rows.iter()
            .all(|row| row.error.is_some() == (row.step < loss.step))
    );

    let (shell, why) = (Shell::new(), "the reference can no longer be trusted");
    assert!(shell.run(&format!("run --error {flags}")).err.contains(why));
    shell.ok(&format!("figure --plot error {flags} --out error.svg"));
    assert!(words_in(&shell.read("error.svg")).contains("The errors end at t ="));
}

#[test]
fn a_run_that_turns_round_is_measured_on_its_way_back_too() {
    let table = Shell::new().ok("run --n 16 --reverse-at 5 --every 50 --error");
    let errors = column(&table, "error");
    // SLR comes back to round-off, which the reference cannot measure.
    assert_eq!(errors[2], "");
    assert_near(&[errors[5].parse().unwrap()], &[8.2e-4], 1e-6);
}

#[test]
fn the_plot_of_the_error_holds_the_numbers_of_the_table() {
    let shell = Shell::new();
    let table = shell.ok("run --method lr23 --n 32 --t-end 3 --error");
    shell.ok("figure --plot error --method lr23 --n 32 --t-end 3 --out error.csv");
    assert_near(
        &numbers(&shell.read("error.csv"), "y"),
        &numbers(&table, "error")[1..],
        1e-12,
    );
}

#[test]
fn the_grey_reference_is_the_true_wave_at_the_time_shown() {
    let shell = Shell::new();
    shell.ok("figure --plot wave --method lie --h 0.5 --n 64 --at 7 --reference --out rough.csv");
    shell.ok("figure --plot wave --method lawson4 --h 1/512 --n 64 --at 7 --out true.csv");
    let table = shell.read("rough.csv");
    assert_eq!(column(&table, "series")[..65], ["reference"; 65]);
    assert_near(
        &numbers(&table, "y")[..65],
        &numbers(&shell.read("true.csv"), "y"),
        1e-9,
    );
}

#[test]
fn the_total_error_falls_like_a_power_of_n_while_that_of_time_stepping_stays() {
    let table =
        Shell::new().ok("sweep --method slr --vary n=32,128,512 --measure error,total_error");
    assert_near(&numbers(&table, "error"), &[4.2e-4; 3], 5e-6);
    assert_near(&numbers(&table, "total_error"), &[0.38, 0.19, 0.09], 0.005);
    for theta in [1.5, 2.0] {
        let equation =
            Equation::new(Grid::new(1, 32, TAU).unwrap(), 0.0, Nonlinearity::default()).unwrap();
        let sweep = SweepRequest::new(
            &Problem::rough(equation, Recipe::Rough, theta, 1, 0.25),
            [Method::SLR],
            0.1,
            1.0,
        )
        .and_then(|sweep| sweep.vary(Variable::N, [32.0, 64.0, 128.0, 256.0, 512.0]))
        .and_then(|sweep| sweep.measuring([Measure::TotalError]))
        .unwrap()
        .compute()
        .unwrap();
        assert!(
            sweep
                .rows()
                .iter()
                .all(|row| row.run_status() == RunStatus::Ok)
        );
        assert_near(
            &[sweep.slope(&Method::SLR, Measure::TotalError).unwrap()],
            &[1.0 - theta],
            0.02,
        );
    }
}

#[test]
fn on_a_grid_that_holds_the_wave_the_total_error_is_that_of_time_stepping() {
    for flags in [
        "--data gaussian",
        "--data cn",
        "--u0 cos(x)*cos(y) --dim 2 --f phi4",
        "--u0 cos(x/2) --boundary fixed --f cubic",
    ] {
        let table = Shell::new().ok(&format!(
            "sweep --method lr23 --vary n=64 --measure error,total_error {flags}"
        ));
        assert_within(
            numbers(&table, "total_error")[0] / numbers(&table, "error")[0],
            0.99,
            1.01,
            flags,
        );
    }
}

#[test]
fn a_plucked_loop_on_16_points_is_not_called_exact() {
    let shell = Shell::new();
    let summary = shell
        .run("run --data plucked --n 16 --shift 1 --t-end 1")
        .err;
    assert!(
        summary.contains("error of time stepping alone") && !summary.contains("exact"),
        "{summary}"
    );
    let table = shell.ok("sweep --method slr --data plucked --vary n=16 --measure total_error");
    assert_near(&numbers(&table, "total_error"), &[0.31], 0.005);
}

#[test]
fn a_total_error_that_has_no_meaning_or_is_out_of_reach_has_a_status() {
    let shell = Shell::new();
    shell.ok("run --t-end 0 --method slr --n 16 --state start.csv");
    for (flags, status) in [
        ("--data rough-paper", "grid-only"),
        ("--initial start.csv", "grid-only"),
        ("--data square", "unresolved"),
        ("--theta 1", "unresolved"),
        ("--u0 cos(x) --f zero", "too-accurate"),
        ("--f u^3 --amplitude 8 --t-end 10", "diverged"),
    ] {
        let table = shell.ok(&format!(
            "sweep --method slr --vary n=16 --measure total_error {flags}"
        ));
        assert_eq!(
            [column(&table, "total_error"), column(&table, "status")],
            [[""], [status]],
            "{flags}"
        );
    }
}

#[test]
fn a_sweep_over_the_end_time_gives_what_a_run_to_each_time_does() {
    let shell = Shell::new();
    // Verlet diverges between the first of these times and the last, at the longer step.
    let flags =
        "--n 16 --method slr,verlet --seeds 2 --measure max_energy_error,max_action_drift,error";
    let times = ["300", "0.5", "7"];
    let swept = |axes: &str| shell.ok(&format!("sweep {flags} {axes}"));
    let tables = [
        swept("--vary t_end=300,0.5,7 --vary h=0.1,0.5"),
        swept("--vary h=0.1,0.5 --vary t_end=300,0.5,7"),
    ];
    assert!(column(&tables[0], "status").contains(&"diverged"));
    for (table, time) in tables
        .iter()
        .flat_map(|table| times.map(|time| (table, time)))
    {
        let alone = swept(&format!("--vary h=0.1,0.5 --t-end {time}"));
        for name in ["max_energy_error", "max_action_drift", "error", "status"] {
            let cells = column(table, name).into_iter().zip(column(table, "t_end"));
            let cells: Vec<&str> = cells
                .filter(|(_, own)| *own == time)
                .map(|(cell, _)| cell)
                .collect();
            assert_eq!(cells.len(), 8);
            for (ours, theirs) in cells.into_iter().zip(column(&alone, name)) {
                match (ours.parse::<f64>(), theirs.parse::<f64>()) {
                    (Ok(ours), Ok(theirs)) if name == "error" => {
                        assert_within(ours / theirs, 1.0 - 1e-5, 1.0 + 1e-5, name);
                    }
                    _ => assert_eq!(ours, theirs, "{name} at t = {time}"),
                }
            }
        }
    }
}

#[test]
fn the_drift_of_lr23_grows_like_the_time_in_the_table_and_in_the_plot() {
    let (shell, flags) = (
        Shell::new(),
        "--n 32 --method lr23 --h 0.05 --vary t_end=100:10000:5:log",
    );
    let output = shell.run(&format!("sweep {flags} --t-end 3"));
    assert!(
        output
            .err
            .contains("--t-end is not used by this sweep, which varies it"),
        "{}",
        output.err
    );
    let drifts = numbers(&output.out, "max_energy_error");
    assert_within(drifts[4] / drifts[2], 9.5, 11.0, "the growth over a decade");
    shell.ok(&format!("figure --plot sweep {flags} --out growth.csv"));
    assert_near(
        &numbers(&shell.read("growth.csv"), "y")[..5],
        &drifts,
        1e-11,
    );
    shell
        .run("sweep --vary t_end=0,1")
        .assert_refused("positive");
}

#[test]
fn a_feature_that_the_first_references_all_miss_still_counts() {
    for u0 in ["cos(x)+cos(1024x)", "cos(x)+exp(-(2000(x-0.003))^2)"] {
        let table = Shell::new().ok(&format!(
            "sweep --method slr --u0 {u0} --vary n=32 --measure total_error"
        ));
        assert_within(numbers(&table, "total_error")[0], 1.0, 3.0, u0);
    }
}

#[test]
fn no_floor_is_drawn_where_the_grids_error_is_under_that_of_its_own_steps() {
    let shell = Shell::new();
    shell.ok("figure --plot convergence --floor --u0 30cos(x) --f cubic --n 512 --h-list 1/64,1/128 --out floor.svg");
    assert!(words_in(&shell.read("floor.svg")).contains("too small to measure"));
}

#[test]
fn a_reference_is_given_up_alike_however_the_error_is_asked_for() {
    let (shell, flags) = (
        Shell::new(),
        "--method slr --f cubic --amplitude 3 --n 16 --h 0.02",
    );
    for axes in ["--vary t_end=1000", "--vary h=0.02 --t-end 1000"] {
        assert_eq!(
            column(
                &shell.ok(&format!("sweep {flags} {axes} --measure error")),
                "status"
            ),
            ["no-reference"]
        );
    }
    let summary = shell
        .run(&format!("run {flags} --t-end 1000 --every 1000000 --error"))
        .err;
    assert!(
        summary.contains("The errors end at t = 2") || summary.contains("The errors end at t = 3"),
        "{summary}"
    );
}

#[test]
fn on_a_coarse_grid_the_error_against_an_exact_wave_is_the_total_error() {
    let shell = Shell::new();
    let errors = numbers(
        &shell.ok("run --data breather --method slr --n 32 --t-end 1 --error"),
        "error",
    );
    let total = numbers(
        &shell.ok("sweep --data breather --method slr --vary n=32 --measure total_error"),
        "total_error",
    );
    assert_near(&errors[10..], &total, 1e-6);
}
