//! Short runs against independent implementations in `NumPy` and `SciPy`.

use std::collections::HashMap;

use kgscope::{Equation, Grid, Method, Monitor, Nonlinearity, Simulation, State};
use serde::Deserialize;

use crate::support::{method, settings_from_flags};

/// One problem of `tests/golden.json`, with the results of the `NumPy` code by method id.
#[derive(Deserialize)]
struct Case {
    name: String,
    f: String,
    rho: f64,
    dim: usize,
    n: usize,
    length: f64,
    h: f64,
    steps: u64,
    u0: Vec<f64>,
    v0: Vec<f64>,
    energy0: f64,
    results: HashMap<String, Expected>,
}

/// One method's final state and diagnostics, as the `NumPy` code computed them.
#[derive(Deserialize)]
struct Expected {
    u: Vec<f64>,
    v: Vec<f64>,
    energy: f64,
    momentum: Vec<f64>,
    action_drift: f64,
}

/// Asserts that the two lists agree to 10⁻¹⁰ of the largest magnitude in `theirs`.
#[track_caller]
fn assert_agree(ours: &[f64], theirs: &[f64], what: &str) {
    let largest = theirs
        .iter()
        .fold(0.0_f64, |largest, value| largest.max(value.abs()));
    assert_eq!(ours.len(), theirs.len(), "{what}");
    for (ours, theirs) in ours.iter().zip(theirs) {
        assert!(
            (ours - theirs).abs() <= 1e-10 * largest,
            "{what}: {ours} against {theirs}"
        );
    }
}

#[test]
fn every_method_reproduces_the_golden_runs() {
    let cases: Vec<Case> = serde_json::from_str(include_str!("../golden.json")).unwrap();
    // Each method runs as it is built in, and once more from the text that `kgscope scheme` prints.
    let shell = crate::shell::Shell::new();
    let both = |method: Method| {
        let text = shell.ok(&format!("scheme {}", method.id()));
        [method.clone(), Method::from_scheme("text", &text).unwrap()]
            .map(|each| (method.id().to_owned(), each))
    };
    for (id, method) in Method::all().flat_map(both) {
        let mut checked = 0;
        for (case, expected) in cases
            .iter()
            .filter_map(|case| Some((case, case.results.get(&id)?)))
        {
            let what = |quantity: &str| {
                format!("{quantity} of {id} as {} in “{}”", method.id(), case.name)
            };
            let grid = Grid::new(case.dim, case.n, case.length).unwrap();
            let equation =
                Equation::new(grid, case.rho, Nonlinearity::from_id(&case.f).unwrap()).unwrap();
            let initial = State::from_values(grid, &case.u0, &case.v0).unwrap();
            let mut monitor = Monitor::new(&equation, &initial).unwrap();
            assert_agree(&[monitor.energy(&initial)], &[case.energy0], &what("H₀"));

            let mut simulation =
                Simulation::new(&equation, method.clone(), case.h, initial).unwrap();
            simulation.advance(case.steps).unwrap();
            let state = simulation.state();
            assert_agree(&state.u(), &expected.u, &what("u"));
            assert_agree(&state.v(), &expected.v, &what("v"));
            assert_agree(
                &[monitor.energy(state)],
                &[expected.energy],
                &what("the energy"),
            );
            assert_agree(
                &monitor.momentum(state)[..case.dim],
                &expected.momentum,
                &what("the momentum"),
            );
            assert_agree(
                &[monitor.action_drift(state).unwrap()],
                &[expected.action_drift],
                &what("the action drift"),
            );
            checked += 1;
        }
        assert!(checked > 0, "{id} has no golden run");
    }
}

/// One problem of `tests/golden-walls.json`. The rest of it is as in `tests/golden_walls.py`.
#[derive(Deserialize)]
struct CaseWithWalls {
    boundary: String,
    dim: usize,
    n: usize,
    u0: Vec<f64>,
    v0: Vec<f64>,
    results: HashMap<String, ExpectedWithWalls>,
}

#[derive(Deserialize)]
struct ExpectedWithWalls {
    u: Vec<f64>,
    v: Vec<f64>,
    energy: f64,
}

#[test]
fn runs_between_walls_reproduce_those_of_scipys_transforms() {
    let cases: Vec<CaseWithWalls> =
        serde_json::from_str(include_str!("../golden-walls.json")).unwrap();
    assert_eq!(cases.len(), 16);
    for case in cases {
        let flags = format!(
            "--f cos(u)-u^3 --potential u^4/4-sin(u)+1 --rho 0.5 --length 5 --boundary {} --dim {} --n {}",
            case.boundary, case.dim, case.n
        );
        let equation = settings_from_flags(&flags)
            .problem()
            .unwrap()
            .equation()
            .clone();
        let initial = State::from_values(equation.grid(), &case.u0, &case.v0).unwrap();
        let mut monitor = Monitor::new(&equation, &initial).unwrap();
        for (id, expected) in &case.results {
            let mut run = Simulation::new(&equation, method(id), 0.125, initial.clone()).unwrap();
            run.advance(6).unwrap();
            let what = format!("{id} with {flags}");
            assert_agree(&run.state().u(), &expected.u, &what);
            assert_agree(&run.state().v(), &expected.v, &what);
            assert_agree(&[monitor.energy(run.state())], &[expected.energy], &what);
        }
    }
}
