//! Checks each measured property of a method on another problem, both where it is claimed and where it is denied.

use crate::settings::{Key, Settings};
use crate::testing::{assert_within, energy_errors, largest, method, settings_with, simulation};
use crate::{Method, Simulation, State, Stop};

/// Returns settings that are nonlinear enough that a property cannot hold by accident, on a grid where Verlet is stable.
fn tiny_problem() -> Settings {
    settings_with(&[
        (Key::F, "cubic"),
        (Key::N, "4"),
        (Key::H, "0.3"),
        (Key::Amplitude, "2"),
        (Key::Data, "rough-paper"),
    ])
}

/// Returns how far from its start a run lands after ten steps forwards and ten back.
fn round_trip_error(method: &Method) -> f64 {
    let mut there = simulation(&tiny_problem(), method);
    there.advance(10).unwrap();
    let mut back = there.reversed().unwrap();
    back.advance(10).unwrap();
    back.state()
        .error(&tiny_problem().initial_state().unwrap())
        .unwrap()
}

/// The largest entry of `JᵀΩJ − Ω`, where J is the Jacobian of three steps in the grid's u and v.
fn symplectic_defect(method: &Method) -> f64 {
    const NUDGE: f64 = 1e-5;
    let settings = tiny_problem();
    let (equation, start, n) = (
        settings.equation().unwrap(),
        settings.initial_state().unwrap(),
        settings.n,
    );
    let nudged = |index: usize, by: f64| {
        let mut values = [start.u(), start.v()].concat();
        values[index] += by;
        let state = State::from_values(start.grid(), &values[..n], &values[n..]).unwrap();
        let mut run = Simulation::new(&equation, method.clone(), settings.h, state).unwrap();
        run.advance(3).unwrap();
        [run.state().u(), run.state().v()].concat()
    };
    let column = |index| {
        nudged(index, NUDGE)
            .iter()
            .zip(nudged(index, -NUDGE))
            .map(|(up, down)| (up - down) / (2.0 * NUDGE))
            .collect()
    };
    let columns: Vec<Vec<f64>> = (0..2 * n).map(column).collect();
    let defect = |(i, j): (usize, usize)| {
        let (a, b) = (&columns[i], &columns[j]);
        let area: f64 = (0..n).map(|k| a[k] * b[n + k] - a[n + k] * b[k]).sum();
        (area - f64::from(j == i + n)).abs()
    };
    largest(
        &(0..2 * n)
            .flat_map(|j| (0..j).map(move |i| (i, j)))
            .map(defect)
            .collect::<Vec<_>>(),
    )
}

#[test]
fn every_card_tells_the_truth() {
    for method in Method::all() {
        let (card, id) = (method.properties(), method.id());
        let check = |property: &str, holds: Option<bool>, defect: f64, round_off: f64| {
            let (low, high) = if holds == Some(true) {
                (0.0, round_off)
            } else {
                (1e3 * round_off, 10.0)
            };
            assert_within(
                defect,
                low,
                high,
                &format!("the defect of {id} in being {property}"),
            );
        };
        check(
            "symmetric",
            card.is_symmetric,
            round_trip_error(&method),
            1e-13,
        );
        check(
            "symplectic",
            card.is_symplectic,
            symplectic_defect(&method),
            1e-9,
        );

        let mut run = simulation(&tiny_problem(), &method);
        run.step().unwrap();
        let start = run.counts().evaluations;
        run.advance(10).unwrap();
        let (spent, each) = (run.counts().evaluations - start, card.evaluations.unwrap());
        // A longer step takes more rounds of an iteration.
        assert_eq!(spent > 10 * each, method.is_implicit(), "{id}");
        assert!(spent >= 10 * each, "{id}");
    }
}

#[test]
fn the_papers_four_come_first_and_the_cards_own_up_to_what_is_ours() {
    let ids: Vec<String> = Method::all().map(|method| method.id().into()).collect();
    assert_eq!(
        ids.join(" "),
        "slr lr23 ti00 ti19 slr-c deuflhard gautschi garcia-archilla hochbruck-lubich grimm-hochbruck erkn lie verlet lawson4 lr23-sym"
    );
    assert_eq!(
        [Method::SLR, Method::LR23, Method::TI00, Method::LAWSON4],
        ["slr", "lr23", "ti00", "lawson4"].map(method)
    );
    for (id, words) in [
        ("ti00", "our reading"),
        ("ti19", "our reading"),
        ("slr-c", "measured, not proved"),
    ] {
        assert!(method(id).card().source.contains(words), "{id}");
    }
}

#[test]
fn ti19_keeps_the_energy_of_a_polynomial_force_to_round_off() {
    for f in ["cubic", "phi4"] {
        let settings = settings_with(&[(Key::F, f), (Key::Amplitude, "1"), (Key::TEnd, "100")]);
        assert_within(
            largest(&energy_errors(&settings, &method("ti19"), 1)),
            0.0,
            1e-12,
            f,
        );
        assert_within(
            largest(&energy_errors(&settings, &method("ti00"), 1)),
            1e-4,
            1.0,
            "TI00's error",
        );
    }
}

#[test]
fn verlet_is_stable_just_below_its_limit_and_diverges_just_above() {
    // The highest mode has ω = 64, so the limit is h = 1/32.
    for (h, outcome) in [("0.0312", Ok(())), ("0.0313", Err(Stop::Diverged))] {
        let settings = settings_with(&[(Key::H, h), (Key::Data, "rough-paper")]);
        assert_eq!(
            simulation(&settings, &method("verlet")).advance(100_000),
            outcome
        );
    }
}

#[test]
fn the_correction_leaves_slrs_u_as_it_is() {
    let [plain, corrected] = ["slr", "slr-c"].map(|id| {
        let mut run = simulation(&settings_with(&[]), &method(id));
        run.advance(100).unwrap();
        run.state().clone()
    });
    assert_eq!(plain.u(), corrected.u());
    assert_ne!(plain.v(), corrected.v());
}
