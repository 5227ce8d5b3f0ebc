//! The command `sweep`, its plots and its scenes.

use std::io::{BufRead, BufReader};
use std::ops::ControlFlow;
use std::process::Stdio;

use kgscope::{
    Equation, ExperimentError, Grid, Measure, Method, Nonlinearity, Problem, Recipe, SweepRequest,
    Variable,
};

use crate::shell::{Shell, column, numbers};
use crate::support::{assert_within, largest};

#[test]
fn the_table_has_the_promised_rows_in_their_order_on_any_number_of_threads() {
    let shell = Shell::new();
    let sweep = "sweep --n 16 --f -a*u^3 --seed 7 --t-end 30 --vary set.a=900,1 --vary h=0.1:0.4:3:log --seeds 2 --measure max_action_drift,max_energy_error";
    let table = shell.ok(sweep);
    assert_eq!(
        table.lines().next(),
        Some("method,set.a,h,seed,max_action_drift,max_energy_error,status")
    );
    assert_eq!(
        column(&table, "method"),
        [["slr"; 12], ["lr23"; 12]].concat()
    );
    assert_eq!(
        column(&table, "set.a"),
        [["900"; 6], ["1"; 6]].concat().repeat(2)
    );
    assert_eq!(
        column(&table, "h"),
        ["0.1", "0.1", "0.2", "0.2", "0.4", "0.4"].repeat(4)
    );
    assert_eq!(column(&table, "seed"), ["7", "8"].repeat(12));
    assert_eq!(table.lines().nth(6), Some("slr,900,0.4,8,,,diverged"));
    for threads in [1, 5] {
        assert_eq!(table, shell.ok(&format!("{sweep} --threads {threads}")));
    }
    // A part of the sweep has the same rows as the whole, so the jobs of a cluster can each take a part.
    let part = shell.ok(&sweep
        .replace("--seed 7", "--seed 8")
        .replace("--seeds 2", "")
        .replace("900,1", "1"));
    assert!(
        part.lines()
            .all(|line| table.lines().any(|whole| whole == line))
    );
}

#[test]
fn any_cell_is_the_run_at_its_settings() {
    let shell = Shell::new();
    for (problem, vary) in [
        ("--f sine --data rough-paper", "h=0.05,0.13 theta=1.2,3"),
        ("--f cubic --shift auto", "amplitude=0.5,1 h=0.1,0.07"),
        ("--f phi4 --shift 0.5", "n=16,24,32 rho=0,2"),
        (
            "--f -sin(u)-a*sin(2u) --psi sinc(xi)^b --set b=2",
            "set.a=0.2,-0.4 length=5,2pi",
        ),
        ("--psi sinc(xi)^b --rho 1", "set.b=1,2 shift=-1,1"),
        ("--data collision --n 64", "set.V=0.2,0.5"),
        ("--u0 a*cos(x) --v0 sin(x)", "set.a=0.2,0.5"),
        ("--dim 2 --n 8 --shift auto", "amplitude=0.3,2"),
    ] {
        let flags = format!("{problem} --method slr,lr23,ti00,erkn --t-end 9");
        let axes: Vec<String> = vary
            .split(' ')
            .map(|axis| format!("--vary {axis}"))
            .collect();
        let table = shell.ok(&format!(
            "sweep {flags} {} --measure max_energy_error,max_action_drift",
            axes.join(" ")
        ));
        let keys: Vec<&str> = table.split(',').skip(1).take(axes.len()).collect();
        let rows: Vec<Vec<&str>> = table
            .lines()
            .skip(1)
            .map(|line| line.split(',').collect())
            .collect();
        for first in rows.iter().filter(|row| row[0] == "slr") {
            let flag = |(key, value): (&&str, &&str)| {
                key.strip_prefix("set.")
                    .map_or(format!("--{key} {value}"), |letter| {
                        format!("--set {letter}={value}")
                    })
            };
            let at: Vec<String> = keys.iter().zip(&first[1..]).map(flag).collect();
            let run = shell.ok(&format!("run {flags} {} --every 1", at.join(" ")));
            for row in rows
                .iter()
                .filter(|row| row[1..=keys.len()] == first[1..=keys.len()])
            {
                for (name, cell) in ["energy_error", "action_drift"]
                    .into_iter()
                    .zip(&row[keys.len() + 2..])
                {
                    let own = column(&run, "method")
                        .into_iter()
                        .zip(numbers(&run, name))
                        .filter(|(id, _)| *id == row[0]);
                    let drift = largest(&own.map(|(_, drift)| drift.abs()).collect::<Vec<_>>());
                    assert_within(
                        cell.parse::<f64>().unwrap() - drift,
                        -1e-11,
                        1e-11,
                        &format!("{problem}: {row:?}"),
                    );
                }
            }
        }
    }
}

#[test]
fn a_long_run_is_not_measured_in_time_with_a_swing_of_its_energy() {
    // The wave has the frequency √2, and its energy swings once in every 100 steps: a 200th of the run.
    let shell = Shell::new();
    let flags = "--u0 0.3*cos(x) --v0 0 --f linear --n 32 --method slr --t-end 444.288";
    let sweep = shell.ok(&format!("sweep {flags} --vary H=0.0222144"));
    assert!(sweep.starts_with("method,h,"));
    let run = shell.ok(&format!("run {flags} --h 0.0222144 --every 1"));
    let sizes: Vec<f64> = numbers(&run, "energy_error")
        .into_iter()
        .map(f64::abs)
        .collect();
    let share = numbers(&sweep, "max_energy_error")[0] / largest(&sizes);
    assert_within(share, 1.0 - 1e-6, 1.0 + 1e-6, "the cell over the run");
}

#[test]
fn nothing_is_refused_for_an_unused_setting_or_fitted_where_no_law_can_hold() {
    let shell = Shell::new();
    shell.ok("sweep --n 16 --t-end 1 --vary rho=1,2 --shift -1");
    shell.ok("sweep --n 16 --t-end 1e-6 --vary h=1e-9,2e-9");
    let shifts = shell.run("sweep --n 16 --t-end 5 --vary shift=0.5:2:4");
    assert_eq!(shifts.code, 0);
    assert!(!shifts.err.contains("slope"));
    // With this shift both methods are exact.
    let exact =
        shell.run("sweep --n 32 --t-end 50 --f linear --shift 1 --vary h=0.1,0.2 --measure error");
    assert_eq!(column(&exact.out, "status"), ["too-accurate"; 4]);
    assert!(!exact.err.contains("slope"));
}

#[test]
fn the_scan_is_a_sweep_over_h_and_errors_and_orders_are_those_of_converge() {
    let shell = Shell::new();
    let scan = shell.ok("scan --n 32 --h-min 0.3 --h-max 0.33 --points 13 --t-end 300");
    let sweep = shell.ok(
        "sweep --n 32 --vary h=0.3:0.33:13 --t-end 300 --measure max_energy_error,max_action_drift",
    );
    for name in [
        "method",
        "h",
        "max_energy_error",
        "max_action_drift",
        "status",
    ] {
        assert_eq!(column(&scan, name), column(&sweep, name));
    }

    let flags = "--n 32 --t-end 2 --norm 0 --h-list 1/4,1/8";
    let study = shell.run(&format!("converge {flags} --theta 3 --seed 2"));
    let sweep = shell.ok(&format!(
        "sweep {flags} --vary theta=3 --seed 2 --h 1/8 --measure error,order"
    ));
    assert_eq!(
        column(&sweep, "error"),
        [1, 3].map(|row| column(&study.out, "error")[row])
    );
    for (id, order) in column(&sweep, "method")
        .into_iter()
        .zip(numbers(&sweep, "order"))
    {
        assert!(
            study
                .err
                .contains(&format!("{id}: fitted order {order:.2} "))
        );
    }
}

#[test]
fn a_run_that_fails_in_any_way_is_a_row_with_its_status() {
    for (flags, statuses) in [
        (
            "--method slr --f -u/sqrt(1-u^2) --vary amplitude=0.1,0.7,9 --h 0.5",
            &["ok", "left-domain", "bad-start"][..],
        ),
        (
            "--method ti19 --f cubic --vary amplitude=0.1,30",
            &["ok", "not-converged"],
        ),
        (
            "--method slr --f focusing --measure error --t-end 3 --vary amplitude=0.1,3 --h 1.5",
            &["ok", "no-reference"],
        ),
    ] {
        let outcome = Shell::new().run(&format!("sweep --n 16 {flags}"));
        assert_eq!(outcome.code, 0);
        assert_eq!(column(&outcome.out, "status"), statuses.to_vec());
        assert_eq!(
            statuses.contains(&"bad-start"),
            outcome
                .err
                .contains("at amplitude = 9, the initial data reach"),
            "{}",
            outcome.err
        );
    }
}

#[test]
fn a_bad_sweep_is_refused_with_its_cause() {
    for (flags, message) in [
        ("", "a sweep needs a setting to vary"),
        (
            "--vary seed=1,2",
            "“seed” is not a known setting to vary; choose from h, theta",
        ),
        ("--vary 0.1:0.2:5", "must have the form"),
        ("--vary h=", "has no values"),
        ("--vary h=0.1:0.1:5", "is empty"),
        ("--vary theta=1:0.5:3", "is reversed"),
        (
            "--vary h=0.1:0.2:0",
            "POINTS, the third number of a range, must be a whole number from 2",
        ),
        ("--vary h=0.1:0.2", "neither a list nor a range"),
        ("--vary h=0,0.1", "h must be positive"),
        ("--vary h=0.1,1/10", "h = 0.1 is listed twice"),
        ("--vary n=8,12.5", "N must be a whole number"),
        ("--vary n=8,5000 --dim 2", "more than 2^24 grid points"),
        ("--vary rho=0:1:3:log", "must start above 0"),
        ("--vary shift=-1,1 --vary rho=0,2", "σ must be at least −ρ"),
        ("--vary set.a=1,2", "has a parameter a"),
        ("--vary set.V=0.5,2 --data collision", "must be from"),
        ("--vary theta=1,2 --data breather", "only rough data"),
        (
            "--vary h=1,2 --data breather --seeds 2",
            "--seeds: only rough data have a seed",
        ),
        ("--vary h=1,2 --vary H=3", "h is listed twice"),
        ("--vary h=1 --vary n=8 --vary rho=1", "at most two"),
        ("--vary h=1,2 --measure order", "h cannot vary"),
        (
            "--vary h=1,2 --measure energy",
            "choose from max_energy_error",
        ),
        ("--vary h=1e-12,1", "10^12 steps"),
        ("--vary h=0.1:1:1e4 --vary n=8:1e6:1e4", "at most 10^7"),
        ("--vary h=0.1:1:1e6 --seeds 6", "at most 10^7"),
    ] {
        let outcome = Shell::new().run(&format!("sweep {flags}"));
        outcome.assert_refused(message);
        assert!(outcome.out.is_empty(), "{flags}: {}", outcome.err);
    }
}

#[test]
fn rows_come_while_an_endless_sweep_goes_on_and_it_ends_with_its_reader() {
    let shell = Shell::new();
    let mut command =
        shell.command("sweep --n 32 --vary h=0.1:0.2:2000 --vary amplitude=0.1:1:2000");
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(
        lines
            .map(Result::unwrap)
            .nth(1)
            .unwrap()
            .starts_with("slr,0.1,0.1,1,")
    );
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_scene_keeps_a_sweep_for_the_table_and_for_the_figure() {
    let shell = Shell::new();
    let flags = "--n 16 --f cubic --t-end 40 --vary h=0.2:0.8:7 --vary amplitude=0.5,1,4 --measure max_action_drift";
    shell.ok(&format!("scene {flags} --out atlas.toml"));
    let table = shell.ok("sweep atlas.toml");
    assert_eq!(table, shell.ok(&format!("sweep {flags}")));
    assert!(
        shell
            .read("atlas.toml")
            .contains("vary = [\"h=0.2:0.8:7\", \"amplitude=0.5,1,4\"]")
    );

    shell.ok("figure atlas.toml --plot atlas --out atlas.csv");
    let cells = shell.read("atlas.csv");
    assert_eq!(cells.lines().count(), table.lines().count());
    for row in table
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect::<Vec<_>>())
    {
        let start = format!("{},{},{},,,", row[0].to_uppercase(), row[1], row[2]);
        let cell = cells
            .lines()
            .find_map(|line| line.strip_prefix(&start))
            .unwrap();
        match row[4].parse::<f64>() {
            Ok(value) => assert_within(
                cell.parse::<f64>().unwrap() / value,
                1.0 - 1e-10,
                1.0 + 1e-10,
                &start,
            ),
            Err(_) => assert_eq!(cell, ""),
        }
    }
    shell.ok("figure atlas.toml --plot atlas --tongues --out atlas.svg");
    let svg = shell.read("atlas.svg") + &shell.ok("scene atlas.svg");
    for words in [
        "failed runs",
        "amplitude 0.5 to 4",
        "h = 0.2 to 0.8",
        "vary = [\"h=0.2:0.8:7\"",
        "tongues = true",
    ] {
        assert!(svg.contains(words), "{words}");
    }
    assert!(
        shell
            .run("figure atlas.toml --plot sweep --out a.svg")
            .err
            .contains("so its plot is atlas")
    );
}

#[test]
fn the_library_sweeps_a_parameter_and_can_be_cancelled() {
    let f = Nonlinearity::from_formula_with("-a*u", &[('a', 9.0)]).unwrap();
    let problem = Problem::rough(
        Equation::new(Grid::new(1, 16, 6.0).unwrap(), 1.0, f).unwrap(),
        Recipe::Rough,
        2.0,
        5,
        1.0,
    );
    let request = |t_end| {
        SweepRequest::new(&problem, [Method::SLR], 0.05, t_end)
            .unwrap()
            .vary(Variable::Parameter('a'), [0.0, 0.01, 0.02])
            .unwrap()
    };
    let sweep = request(50.0).compute().unwrap();
    let first = &sweep.rows()[0];
    assert_eq!(first.values(), &[0.0][..]);
    assert_eq!(first.seed(), Some(5));
    assert_eq!(first.status(), "ok");
    assert_eq!(first.get(Measure::Order), None);
    assert_within(
        first.get(Measure::MaxEnergyError).unwrap(),
        0.0,
        1e-13,
        "with no force",
    );
    assert_within(
        sweep.slope(&Method::SLR, Measure::MaxEnergyError).unwrap(),
        1.95,
        2.05,
        "the slope",
    );
    let endless = request(1e9).compute_with(|_| ControlFlow::Break(()));
    assert_eq!(endless.err(), Some(ExperimentError::Cancelled));
    for (variable, value) in [
        (Variable::N, 8.5),
        (Variable::Rho, -1.0),
        (Variable::Theta, f64::NAN),
        (Variable::Parameter('a'), 1.0),
    ] {
        assert!(request(1.0).vary(variable, [value]).is_err());
    }
}

#[test]
fn the_library_takes_a_study_of_its_own() {
    let grid = Grid::new(1, 32, std::f64::consts::TAU).unwrap();
    let equation = Equation::new(grid, 0.0, Nonlinearity::default()).unwrap();
    let problem = Problem::rough(equation, Recipe::Rough, 3.0, 1, 0.25);
    let sweep = SweepRequest::new(&problem, [Method::SLR], 0.1, 1.0).unwrap();
    assert!(sweep.clone().with_study(&[-1.0], 2.0, 0.0).is_err());
    let study = sweep.with_study(&[0.25, 0.125], 2.0, 0.0).unwrap();
    let result = study
        .measuring([Measure::Order])
        .unwrap()
        .compute()
        .unwrap();
    let flags =
        "--n 32 --method slr --t-end 2 --norm 0 --h-list 1/4,1/8 --vary theta=3 --measure order";
    let table = Shell::new().ok(&format!("sweep {flags}"));
    assert_eq!(
        result.rows()[0].get(Measure::Order),
        Some(numbers(&table, "order")[0])
    );
}
