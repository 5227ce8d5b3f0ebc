//! The commands `scan` and `resonances`.

use crate::shell::{Shell, column, numbers};
use crate::support::largest;

#[test]
fn scan_writes_the_promised_rows_which_are_those_of_single_runs() {
    let shell = Shell::new();
    // At this N the runs share no lanes, so they round as a single run does.
    let scan = "scan --method slr,verlet --n 22 --h-min 0.3 --h-max 0.33 --points 4 --t-end 99";
    let table = shell.ok(scan);
    assert_eq!(
        table.lines().next(),
        Some("method,h,max_energy_error,max_action_drift,status")
    );
    assert_eq!(
        column(&table, "h"),
        ["0.3", "0.31", "0.32", "0.33"].repeat(2)
    );
    assert_eq!(table.lines().last(), Some("verlet,0.33,,,diverged"));
    assert_eq!(table, shell.ok(&format!("{scan} --threads 1")));

    let run = shell.ok("run --method slr --n 22 --h 0.33 --t-end 99 --every 1");
    let [energy, actions] = ["energy_error", "action_drift"].map(|name| {
        largest(
            &numbers(&run, name)
                .iter()
                .map(|drift| drift.abs())
                .collect::<Vec<_>>(),
        )
    });
    assert_eq!(
        table.lines().nth(4).unwrap(),
        format!("slr,0.33,{energy},{actions},ok")
    );

    let refined = shell.ok(&format!("{scan} --refine --about rest"));
    assert_eq!(refined.lines().count(), 11, "{refined}");
    assert!(
        refined.lines().nth(3).unwrap().starts_with("slr,0.3126"),
        "{refined}"
    );
}

#[test]
fn resonances_writes_the_promised_rows_and_says_what_they_leave_out() {
    let shell = Shell::new();
    let outcome = shell
        .run("resonances --about rest --n 24 --h-min 0.3 --h-max 0.33 --method slr,lr23,verlet");
    let rows: Vec<&str> = outcome.out.lines().collect();
    assert_eq!(rows[0], "method,kind,modes,h_low,h_high,growth_rate");
    assert!(rows[1].starts_with("slr,tongue,10,0.311049"));
    assert!(rows[2].starts_with("slr,four-wave,"));
    assert!(!outcome.out.contains("lr23,tongue"));
    assert!(rows[rows.len() - 1].starts_with("verlet,tongue,12,0.16609"));
    for (arguments, words) in [
        ("", "LR23 grows slowly at every h, which is no resonance"),
        ("", "The list of four-wave resonances is cut at mode"),
        (
            "--f phi4 --about rest",
            "equilibrium u = ±1, where f′ = −2.",
        ),
        (
            "--f sine --about rest",
            "equilibrium u = ±π, where f′ = −1.",
        ),
        (
            "--f cubic --about rest",
            "f′ vanishes at u = 0, so there are no linear tongues.",
        ),
        ("--f sine", "Predictions use λ̄ = 0.6"),
        (
            "--f phi4",
            "only a rough guide, since that mean varies from",
        ),
        (
            "--f focusing",
            "only a rough guide, since the pilot run diverged",
        ),
        ("--f -sign(u)", "only a rough guide, since f jumps"),
        ("--f zero", "With λ̄ = 0 there are no linear tongues."),
        ("--n 16384 --method slr", "the list is cut at mode"),
    ] {
        let said = shell.run(&format!("resonances {arguments}")).err;
        assert!(said.contains(words), "{said}");
    }
    assert!(
        shell
            .ok("resonances --dim 2 --n 8 --h-min 0.6 --h-max 0.63")
            .contains("slr,tongue,3:4,")
    );
}

#[test]
fn a_bad_range_is_a_clear_error() {
    for (arguments, message) in [
        (
            "scan --h-min 0.2 --h-max 0.1",
            "from 0.2 to 0.1 is reversed",
        ),
        ("resonances --h-min 1/4", "from 0.25 to 0.25 is empty"),
        ("figure --plot scan --h-max 0.01 --out a.svg", "is reversed"),
        ("scan --h-min 0", "--h-min: h must be positive"),
        ("resonances --about data", "choose from wave, rest"),
        ("scan --points 1e7", "from 2 to 1000000"),
        ("scan --h-min 1e-12", "10^12 steps"),
    ] {
        let outcome = Shell::new().run(arguments);
        outcome.assert_refused(message);
    }
}

#[test]
fn a_run_whose_energy_has_no_value_has_not_diverged() {
    // u runs past where the integral of this f is tabulated.
    let flags = "--f -sin(u+b) --u0 0 --v0 2e4 --n 8";
    let outcome = Shell::new().run(&format!("scan {flags} --points 2"));
    assert_eq!(column(&outcome.out, "status"), ["ok"; 4]);
    assert_eq!(column(&outcome.out, "max_energy_error"), [""; 4]);
    assert!(
        outcome
            .err
            .contains("0 stopped; in 2 the energy had no value"),
        "{}",
        outcome.err
    );
    Shell::new().ok(&format!("run {flags} --h 0.25 --t-end 500"));
}
