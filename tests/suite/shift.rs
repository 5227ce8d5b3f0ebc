//! The shift σ, which moves a linear term from the force into the part that the methods solve exactly.

use kgscope::Method;

use crate::shell::{Shell, column, numbers};
use crate::support::{assert_within, largest, settings_from_flags, simulation};

#[test]
fn a_shifted_run_is_the_same_equation_typed_by_hand_for_every_method() {
    for grid in ["--n 32", "--n 600", "--dim 2 --n 12"] {
        for (shifted, typed) in [
            ("--shift 1", "--rho 1 --f u-sin(u)"),
            ("--f cubic --rho 2 --shift -1.5", "--rho 0.5 --f -u^3-1.5u"),
        ] {
            for method in Method::all() {
                let [ours, theirs] = [shifted, typed].map(|flags| {
                    let mut run = simulation(
                        &settings_from_flags(&format!("{flags} {grid} --amplitude 1 --h 0.005")),
                        &method,
                    );
                    run.advance(300).unwrap();
                    run.state().clone()
                });
                assert_within(
                    ours.error(&theirs).unwrap(),
                    0.0,
                    1e-10,
                    &format!("{method:?}, {shifted}, {grid}"),
                );
            }
        }
    }
}

#[test]
fn the_energy_is_that_of_the_same_equation_and_the_predictions_are_those_of_the_shifted_method() {
    let shell = Shell::new();
    let start = |flags: &str| shell.ok(&format!("run --t-end 0 --f sine {flags}"));
    assert_eq!(start("--shift 3"), start(""));

    let range = "--n 32 --h-min 0.2 --h-max 0.5 --method slr,deuflhard";
    for (command, names) in [
        ("resonances --about rest", &["h_low", "h_high"][..]),
        (
            "scan --points 9 --forecast --about rest",
            &["forecast_energy_error", "max_energy_error"],
        ),
    ] {
        let [ours, theirs] = ["--f linear --shift 0.4", "--rho 0.4 --f -0.6u"]
            .map(|flags| shell.ok(&format!("{command} {range} {flags}")));
        for name in names {
            let (ours, theirs) = (numbers(&ours, name), numbers(&theirs, name));
            assert!(ours.len() > 9);
            assert_eq!(ours.len(), theirs.len());
            ours.iter()
                .zip(theirs)
                .for_each(|(a, b)| assert_within(a / b, 1.0 - 1e-7, 1.0 + 1e-7, name));
        }
    }
    let said = shell.run("resonances --shift auto").err;
    assert!(said.contains("The shift cancels that slope"), "{said}");
}

#[test]
fn every_command_takes_auto_as_minus_the_mean_slope_and_at_least_minus_rho() {
    let shell = Shell::new();
    let automatic_shift = |flags: &str| {
        let said = shell
            .run(&format!("run --t-end 0 --shift auto {flags}"))
            .err;
        said.lines()
            .find_map(|line| line.strip_prefix("note: the automatic shift is σ = "))
            .unwrap()
            .to_owned()
    };
    for (flags, low, high) in [
        ("--f cubic --amplitude 1", 1.08, 1.14),
        ("--amplitude 1.5", 0.6, 0.64),
        ("--f sine --data rough-paper", 0.0, 0.0),
        ("--f u --rho 3", -1.0, -1.0),
    ] {
        assert_within(automatic_shift(flags).parse().unwrap(), low, high, flags);
    }
    let number = automatic_shift("--n 32");
    for command in [
        "run --t-end 5",
        "scan --points 3 --refine --t-end 9",
        "resonances",
        "safe-h --h 0.3126 --t-end 99 --method slr",
        "sweep --vary h=0.1,0.2 --t-end 9 --measure error",
        "figure --plot energy --t-end 5 --out a.svg",
        "figure --plot scan --points 3 --t-end 5 --out a.svg",
    ] {
        let [auto, given] = ["auto", &number].map(|shift| {
            shell.write("a.svg", "</metadata>");
            let table = shell.ok(&format!("{command} --n 32 --shift {shift}"));
            // The scene in a picture's metadata keeps the word `auto`, so the metadata are left out.
            table + shell.read("a.svg").split_once("</metadata>").unwrap().1
        });
        assert_eq!(auto, given, "{command}");
    }
    let [auto, given] = ["auto", &number]
        .map(|shift| shell.ok(&format!("converge --n 32 --h-list 1/4,1/8 --shift {shift}")));
    assert_eq!(column(&auto, "error"), column(&given, "error"));
    assert!(shell.ok("scene --shift auto").contains("shift = \"auto\""));
    for (flags, message) in [
        ("--shift -0.1", "σ must be at least −ρ"),
        ("--shift atuo", "neither a number nor auto"),
    ] {
        let outcome = shell.run(&format!("run {flags}"));
        outcome.assert_refused(message);
    }
}

/// Checks the rows of the table of shifts in docs/sweeps.md. An expected value of NaN is skipped.
#[test]
fn the_shift_removes_most_of_the_drift_and_the_comb() {
    let shell = Shell::new();
    let check = |flags: &str, shift: &str, expected: [f64; 2], error: &dyn Fn(&str) -> f64| {
        for (shift, expected) in ["0", shift]
            .into_iter()
            .zip(expected)
            .filter(|(_, expected)| !expected.is_nan())
        {
            let flags = format!("{flags} --shift {shift}");
            // Most of the documented values have one significant digit.
            assert_within(error(&flags), expected / 1.15, expected * 1.15, &flags);
        }
    };
    let max_error_of_run = |flags: &str| {
        let errors = numbers(&shell.ok(&format!("run {flags} --every 7")), "energy_error");
        largest(&errors.iter().map(|error| error.abs()).collect::<Vec<_>>())
    };
    for (flags, expected) in [
        ("--method slr", [1.2e-3, 6e-5]),
        ("--method lr23", [1.2, 2e-4]),
        ("--method slr --t-end 1e5", [f64::NAN, 7e-5]),
        ("--method lr23 --t-end 1e5", [f64::NAN, 2e-3]),
        ("--method slr --amplitude 1", [8e-3, 8e-3]),
        ("--method lr23 --amplitude 1", [0.73, 0.046]),
        ("--method slr --t-end 5000 --dim 2 --n 64", [3e5, 9e-5]),
        (
            "--method slr --t-end 2000 --amplitude 1/8",
            [1.2e-3, 1.6e-5],
        ),
        (
            "--method slr --t-end 2000 --amplitude 1/4",
            [1.2e-3, 6.9e-5],
        ),
        (
            "--method slr --t-end 2000 --amplitude 1/2",
            [1.3e-3, 2.8e-4],
        ),
        ("--method slr --h 0.3126 --n 32", [f64::NAN, 4.0]),
    ] {
        check(flags, "1", expected, &max_error_of_run);
    }
    let max_error_over_h = |flags: &str| {
        let table = shell.ok(&format!(
            "sweep --method slr --vary h=0.1:0.25:1000 {flags}"
        ));
        let errors = column(&table, "max_energy_error")
            .into_iter()
            .map(|cell| cell.parse().unwrap_or(f64::INFINITY));
        largest(&errors.collect::<Vec<_>>())
    };
    check("", "1", [6e4, 2e-3], &max_error_over_h);
    check("--amplitude 1.5", "0.62", [770.0, 0.73], &max_error_over_h);
    check(
        "--amplitude 1 --f cubic",
        "1.11",
        [f64::INFINITY, 8.0],
        &max_error_over_h,
    );
}
