//! One problem has one answer, however its force is spelt and in whichever well its wave lies.

use crate::shell::{Shell, numbers};
use crate::support::{assert_within, largest};

/// Runs SLR, and returns the largest absolute value of the column `name` over every step.
fn largest_drift(flags: &str, name: &str) -> f64 {
    let table = Shell::new().ok(&format!("run --method slr --every 1 {flags}"));
    let sizes: Vec<f64> = numbers(&table, name).into_iter().map(f64::abs).collect();
    largest(&sizes)
}

fn initial_energy(flags: &str) -> f64 {
    numbers(
        &Shell::new().ok(&format!("run --n 16 --t-end 0.1 {flags}")),
        "energy",
    )[0]
}

#[test]
fn a_typed_force_has_the_energy_error_of_the_listed_one() {
    for (forces, expected) in [
        (["sin(u)", "a*sin(u)"], 3.12e-3),
        (["u-u^3", "u*(1-u^2)"], 0.0234),
    ] {
        for f in forces {
            let error = largest_drift(&format!("--f {f} --t-end 100"), "energy_error");
            assert_within(error / expected, 0.99, 1.01, f);
        }
    }
}

#[test]
fn the_potential_is_zero_at_its_minimum_nearest_to_zero() {
    for (f, u, potential) in [
        // Each listed force, spelt so that it is not recognised.
        ("-a*sin(u)", "1", 1.0 - 1_f64.cos()),
        ("a*sin(u)", "1", 1.0 + 1_f64.cos()),
        ("-a*u^3", "2", 4.0),
        ("a*u^3", "2", -4.0),
        ("a*u^2", "3", -9.0),
        ("a*u-u^3", "0", 0.25),
        ("-a*u", "2", 2.0),
        ("0*a*u", "2", 0.0),
        // Wells at other scales.
        ("3-u", "0", 4.5),
        ("u-1e6u^3", "0", 2.5e-7),
        ("u-1e-6u^3", "0", 2.5e5),
        ("-sign(u-2)", "0", 2.0),
        // The nearer well at −1 counts, though that at 2 is deeper.
        ("-u*(u+1)*(u-2)", "0", 5.0 / 12.0),
        // Of the two wells at ±1, the deeper counts.
        ("(u-u^3)*(1+step(u))", "0", 0.5),
        ("(u-u^3)*(1+step(-u))", "0", 0.5),
        // From a flat place, a shallow well counts, and one whose depth would hide all drift does not.
        ("u^3-u^5", "0", 1.0 / 12.0),
        ("u^2-0.01u^3", "1", 0.0025 - 1.0 / 3.0),
        // A pole is no well.
        ("1/(2-u)", "1", 0.5_f64.ln()),
        ("sin(u) --potential 5+cos(u)", "0", 6.0),
    ] {
        let miss = initial_energy(&format!("--f {f} --u0 {u}")) - potential;
        assert!(miss.abs() <= 1e-12 * potential.abs(), "{f}: {miss:e}");
    }
}

#[test]
fn a_tiny_wave_in_a_typed_well_keeps_the_digits_of_its_energy() {
    for (forces, well) in [(["sine", "a*sin(u)"], "pi"), (["phi4", "a*u-u^3"], "1")] {
        for size in [1e-7, 9e-4, 2e-3] {
            let [listed, typed] =
                forces.map(|f| initial_energy(&format!("--f {f} --u0 {well}+{size}cos(x)")));
            assert_within(
                typed / listed,
                1.0 - 1e-8,
                1.0 + 1e-8,
                &format!("{forces:?} at {size}"),
            );
        }
    }
}

#[test]
fn a_wave_in_another_well_has_the_actions_of_the_same_wave_moved_to_zero() {
    for (there, moved, expected) in [
        ("--f sine --u0 pi+0.01cos(x)", "--u0 0.01cos(x)", 1.25e-3),
        (
            "--f (u-1)^2 --u0 1+0.01cos(x)",
            "--f u^2 --u0 0.01cos(x)",
            1.25e-3,
        ),
        ("--u0 -4pi+0.01cos(x)", "--u0 0.01cos(x)", 1.25e-3),
        (
            "--f phi4 --u0 1+0.001cos(2x)",
            "--f -2u-3u^2-u^3 --u0 0.001cos(2x)",
            1.68e-3,
        ),
    ] {
        let [ours, theirs] = [there, moved]
            .map(|flags| largest_drift(&format!("{flags} --t-end 10"), "action_drift"));
        assert_within(ours / expected, 0.99, 1.01, there);
        assert_within(ours / theirs, 1.0 - 1e-6, 1.0 + 1e-6, there);
        let sweep = Shell::new().ok(&format!(
            "sweep {there} --method slr --t-end 10 --vary h=0.1 --measure max_action_drift"
        ));
        assert_within(
            numbers(&sweep, "max_action_drift")[0] / ours,
            1.0 - 1e-6,
            1.0 + 1e-6,
            there,
        );
    }
}

#[test]
fn predictions_at_rest_are_about_the_waves_own_well() {
    let outcome =
        Shell::new().run("resonances --n 16 --about rest --f -u*(u+1)*(u-2) --u0 2+0.01cos(x)");
    assert!(
        outcome.err.contains("equilibrium u = 2, where f′ = −6."),
        "{}",
        outcome.err
    );
}
