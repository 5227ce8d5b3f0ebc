//! The search for a safe step, whose answers are checked by plain runs.

use kgscope::internals::Settings;

use crate::shell::Shell;
use crate::support::{assert_within, energy_errors, flagged, largest};

fn safe_h(flags: &str) -> f64 {
    Shell::new()
        .ok(&format!("safe-h {flags}"))
        .trim_end()
        .parse()
        .unwrap()
}

/// Of the first method, at every step.
fn largest_error(flags: &str, h: f64) -> f64 {
    let settings = Settings {
        h,
        ..flagged(flags)
    };
    largest(&energy_errors(&settings, &settings.methods[0], 1))
}

#[test]
fn from_a_quiet_step_of_the_papers_force_it_does_not_lead_into_a_resonance() {
    let h = safe_h("--f sine --h 0.1495");
    // The run is chaotic, and on another processor a neighbour may be far quieter.
    assert!(largest_error("--f sine", h) <= largest_error("--f sine", 0.1495).min(1.0));
    assert!(largest_error("--f sine", 0.1497) > 100.0);
}

#[test]
fn it_leaves_each_kind_of_resonance_for_a_near_step_that_is_quiet() {
    for (flags, from, most, reach) in [
        ("--method slr,lr23", 0.07854, 4e-3, 0.001),
        ("--f sine", 0.1497, 1.0, 0.03),
        (
            "--f cubic --amplitude 1 --method slr --t-end 2000",
            0.1493,
            0.3,
            0.03,
        ),
        ("--n 32 --t-end 500", 0.3126, 0.07, 0.02),
        ("--method gautschi --n 16 --t-end 500", 0.39, 0.1, 0.25),
        ("--dim 2 --n 12 --method slr --t-end 500", 0.62, 0.3, 0.25),
    ] {
        let h = safe_h(&format!("{flags} --h {from}"));
        assert_within(h / from, 1.0 - reach, 1.0 + reach, flags);
        assert_within(largest_error(flags, h), 0.0, most, flags);
    }
}

#[test]
fn past_a_stability_limit_it_goes_below_the_limit() {
    assert_within(
        safe_h("--method slr,verlet --t-end 100"),
        0.025,
        1.0 / 32.0,
        "the step",
    );
}

#[test]
fn a_quiet_step_is_its_own_answer_whatever_the_threads() {
    let flags = "safe-h --n 32 --t-end 500 --h 0.3126";
    let [one, two] =
        [1, 2].map(|threads| Shell::new().run(&format!("{flags} --threads {threads}")));
    assert_eq!((&one.out, &one.err), (&two.out, &two.err));
    assert!(
        one.err.starts_with("h = 0.3126: SLR over 1 by t = 77"),
        "{}",
        one.err
    );
    assert_eq!(Shell::new().ok("safe-h --t-end 1000"), "0.1\n");
}

#[test]
fn where_no_near_step_is_quiet_it_says_so_and_prints_none() {
    for (flags, words) in [
        ("--f focusing", "No step near h = 0.1 is quiet"),
        (
            "--f cubic --amplitude 1 --n 32 --h 0.15 --t-end 4000",
            "Apart from LR23, whose energy drifts at any step, h = 0.15 is quiet.",
        ),
    ] {
        let outcome = Shell::new().run(&format!("safe-h {flags}"));
        assert_eq!((outcome.code, outcome.out.as_str()), (3, ""));
        assert!(outcome.err.contains(words), "{}", outcome.err);
    }
}

#[test]
fn no_method_is_left_worse_off() {
    let flags = "--n 32 --t-end 3000";
    let h = safe_h(&format!("{flags} --h 0.39"));
    let lr23 = format!("{flags} --method lr23");
    assert!(
        largest_error(flags, h) < 0.1
            && largest_error(&lr23, h) <= 1.1 * largest_error(&lr23, 0.39)
    );
}

#[test]
fn a_run_that_is_about_to_diverge_is_not_quiet_for_want_of_a_better_one() {
    // LR23 diverges at every step down to 0.26, and at 0.25 its error has reached 76.
    let flags = "--f cubic --amplitude 1 --n 32 --t-end 300";
    let h = safe_h(&format!("{flags} --h 0.284"));
    assert!(largest_error(&format!("{flags} --method lr23"), h) < 10.0);
}
