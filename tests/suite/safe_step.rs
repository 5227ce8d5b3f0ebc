//! The search for a safe step, whose answers are checked by plain runs.

use kgscope::internals::Settings;

use crate::shell::Shell;
use crate::support::{assert_within, energy_errors, largest, settings_from_flags};

/// Returns the step size that `kgscope safe-h` prints for `flags`.
fn safe_h(flags: &str) -> f64 {
    Shell::new()
        .ok(&format!("safe-h {flags}"))
        .trim_end()
        .parse()
        .unwrap()
}

/// Returns the maximum energy error over every step of a run of the first method with step size `h`.
fn largest_error(flags: &str, h: f64) -> f64 {
    let settings = Settings {
        h,
        ..settings_from_flags(flags)
    };
    largest(&energy_errors(&settings, &settings.methods[0], 1))
}

#[test]
fn from_a_safe_step_of_the_papers_force_it_does_not_lead_into_a_resonance() {
    let h = safe_h("--f sine --h 0.1495");
    // The run is chaotic, so its error differs from one processor to another.
    assert!(largest_error("--f sine", h) < 0.5);
    assert!(largest_error("--f sine", safe_h("--f sine --h 0.227")) < 0.5);
    assert!(largest_error("--f sine", 0.1497) > 100.0);
}

#[test]
fn it_leaves_each_kind_of_resonance_for_a_near_step_that_is_safe() {
    for (flags, from, max_error, tolerance) in [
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
        assert_within(h / from, 1.0 - tolerance, 1.0 + tolerance, flags);
        assert_within(largest_error(flags, h), 0.0, max_error, flags);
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
fn a_safe_step_is_its_own_answer_whatever_the_threads() {
    let flags = "safe-h --n 32 --t-end 500 --h 0.3126";
    let [one, two] =
        [1, 2].map(|threads| Shell::new().run(&format!("{flags} --threads {threads}")));
    assert_eq!(&one.out, &two.out);
    assert_eq!(&one.err, &two.err);
    assert!(
        one.err.starts_with("h = 0.3126: SLR over 0.5 by t = 7"),
        "{}",
        one.err
    );
    assert_eq!(Shell::new().ok("safe-h --t-end 1000"), "0.1\n");
}

#[test]
fn where_no_near_step_is_safe_it_says_so_and_prints_none() {
    let outcome = Shell::new().run("safe-h --f focusing");
    assert_eq!(outcome.code, 3);
    assert_eq!(outcome.out.as_str(), "");
    assert!(outcome.err.contains("No step near h = 0.1 is safe"));
    let alone = "safe-h --f cubic --amplitude 1 --n 32 --h 0.284 --t-end 300 --method lr23";
    assert_eq!(Shell::new().run(alone).code, 3);
}

#[test]
fn harmonics_that_the_force_makes_are_no_resonance() {
    assert_eq!(Shell::new().ok("safe-h --u0 sin(x) --t-end 1"), "0.1\n");
}

#[test]
fn a_drift_that_no_step_cures_does_not_move_the_answer_and_is_named() {
    for (flags, remains) in [
        ("--h 0.209286", "SLR 9.0×10⁻³, LR23 130."),
        ("--n 32 --t-end 3000 --h 0.39", "SLR 0.027, LR23 3"),
        (
            "--f cubic --amplitude 1 --n 32 --t-end 300 --h 0.284",
            "LR23 diverged at t = 23",
        ),
    ] {
        let both = Shell::new().run(&format!("safe-h {flags}"));
        assert_eq!(
            both.out,
            Shell::new().ok(&format!("safe-h {flags} --method slr"))
        );
        let (_, said) = both.err.split_once("errors that remain are: ").unwrap();
        assert!(said.contains(remains), "{said}");
    }
}

#[test]
fn a_step_that_is_far_worse_than_its_neighbours_is_left_even_if_its_error_is_under_one() {
    let h = safe_h("--h 0.2096");
    assert!(largest_error("", 0.2096) > 0.015);
    assert!(largest_error("", h) < 0.011);
}
