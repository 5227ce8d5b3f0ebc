//! The predictions for large waves, as the commands give them.

use crate::shell::{Shell, column, numbers};
use crate::support::assert_within;

/// The counts of bad step sizes in a scan.
struct BadSteps {
    total: f64,
    in_tongues: f64,
}

/// Scans 1500 step sizes of SLR and counts the bad ones, whose run stops or has an energy error above 10. Also asserts
/// that the predicted tongues cover at most 12 % of the step sizes.
fn count_bad_steps(shell: &Shell, problem: &str) -> BadSteps {
    let flags = format!("{problem} --method slr --h-min 0.1 --h-max 0.25");
    let listed = shell.ok(&format!("resonances {flags}"));
    let edges = numbers(&listed, "h_low")
        .into_iter()
        .zip(numbers(&listed, "h_high"));
    let tongues: Vec<(f64, f64)> = edges.filter(|(low, high)| low < high).collect();
    let scanned = shell.ok(&format!("scan {flags} --points 1500"));
    let (mut inside, mut bad, mut bad_inside) = (0.0, 0.0, 0.0);
    for (h, error) in numbers(&scanned, "h")
        .into_iter()
        .zip(column(&scanned, "max_energy_error"))
    {
        let is_inside = tongues.iter().any(|&(low, high)| low < h && h < high);
        // A run that stopped has no number.
        let is_bad = !error.parse().is_ok_and(|error: f64| error <= 10.0);
        inside += f64::from(is_inside);
        bad += f64::from(is_bad);
        bad_inside += f64::from(is_bad && is_inside);
    }
    let what = format!("the share in tongues for {problem}");
    assert_within(inside / 1500.0, 0.0, 0.12, &what);
    BadSteps {
        total: bad,
        in_tongues: bad_inside,
    }
}

#[test]
fn nine_in_ten_bad_steps_of_twelve_seeds_together_lie_in_a_listed_tongue() {
    let shell = Shell::new();
    let counts: Vec<BadSteps> = (1..=12)
        .map(|seed| count_bad_steps(&shell, &format!("--f cubic --amplitude 1 --seed {seed}")))
        .collect();
    let bad: f64 = counts.iter().map(|count| count.total).sum();
    let bad_inside: f64 = counts.iter().map(|count| count.in_tongues).sum();
    assert_within(bad_inside / bad, 0.9, 1.0, "the share foreseen");
}

#[test]
fn nine_in_ten_bad_steps_lie_in_a_listed_tongue_and_the_tongues_are_narrow() {
    let shell = Shell::new();
    for problem in [
        "--f sine --data rough-paper",
        "--f sine --seed 2 --n 64",
        "--f cubic --amplitude 1",
        "--f sine-gordon --amplitude 2",
        "--f -u^3-u/5 --potential u^4/4+u^2/10 --amplitude 1 --n 64",
    ] {
        let bad = count_bad_steps(&shell, problem);
        assert!(bad.total >= 10.0, "{problem}");
        assert_within(
            bad.in_tongues / bad.total,
            0.9,
            1.0,
            &format!("the share foreseen for {problem}"),
        );
    }
}
