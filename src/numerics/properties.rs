//! Measures a method's order, symmetry, symplecticity and cost, by short runs of a small smooth problem.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use itertools::Itertools;

use super::integrators::Properties;
use crate::{Equation, Grid, Method, Nonlinearity, Simulation, State};

/// The number of grid points. It is small enough that Verlet's method is stable at every step size here.
const N: usize = 4;
/// The initial u and then v. They are large, and have no symmetry, so that no property can hold by accident.
const VALUES: [f64; 2 * N] = [1.1, -0.4, 0.7, 1.5, -0.9, 1.3, 0.2, 0.6];
/// The step size of the tests of symmetry and symplecticity.
const LONG_STEP: f64 = 0.25;
/// The time at which the errors for the order are taken.
const END: f64 = 0.5;
/// An error below this says more of round-off than of the method.
const MIN_ERROR: f64 = 2e-11;
/// Below this error, a slope that suddenly falls is blamed on round-off.
const SMALL_ERROR: f64 = 1e-8;
/// About the most evaluations of f in one run for the order.
const MAX_EVALUATIONS: f64 = 16_384.0;

static EQUATION: LazyLock<Equation> = LazyLock::new(|| {
    let cubic = Nonlinearity::from_id("cubic").expect("it is in the catalogue");
    Grid::new(1, N, TAU)
        .and_then(|grid| Equation::new(grid, 0.5, cubic))
        .expect("the problem is tested")
});

static REFERENCE: LazyLock<State> = LazyLock::new(|| {
    let reference = run(&Method::LAWSON4, &VALUES, END / 1024.0, 1024);
    reference.expect("the problem is tested").state().clone()
});

/// Takes a number of `steps` from the u and v in `values`. Returns `None` if the run stops.
fn run(method: &Method, values: &[f64], h: f64, steps: u64) -> Option<Simulation> {
    let state = State::from_values(EQUATION.grid(), &values[..N], &values[N..]).ok()?;
    let mut run = Simulation::new(&EQUATION, method.clone(), h, state).ok()?;
    run.advance(steps).ok().map(|()| run)
}

/// Halves the step until the error is near round-off, and returns the slope of the last halving.
fn order(method: &Method) -> Option<f64> {
    let error = |halvings: u32| {
        let steps = 1_u32 << halvings;
        run(method, &VALUES, END / f64::from(steps), steps.into())?
            .state()
            .error(&REFERENCE)
            .ok()
    };
    // A costly scheme gets fewer steps, so that the badges keep up with typing.
    let halvings = (MAX_EVALUATIONS / method.cost()).log2().clamp(4.0, 10.0) as u32;
    let mut slope: Option<f64> = None;
    for (coarse, fine) in (0..=halvings).map(error).tuple_windows() {
        let next = coarse
            .zip(fine)
            .map(|(coarse, fine)| (coarse / fine).log2());
        // Some schemes magnify round-off, which then bends the line well above `MIN_ERROR`.
        let bends = slope
            .zip(next)
            .is_some_and(|(slope, next)| next < slope - 0.1);
        if fine.is_some_and(|error| error < MIN_ERROR || (bends && error < SMALL_ERROR)) {
            break;
        }
        slope = next;
    }
    let slope = slope.filter(|slope| slope.is_finite())?.max(0.0);
    Some(if (slope - slope.round()).abs() < 0.1 {
        slope.round()
    } else {
        (10.0 * slope).round() / 10.0
    })
}

/// Returns how far from its start a run lands after some steps forwards and as many back.
fn round_trip_error(method: &Method) -> Option<f64> {
    let mut back = run(method, &VALUES, LONG_STEP, 4)?.reversed().ok()?;
    back.advance(4).ok()?;
    back.state()
        .error(run(method, &VALUES, LONG_STEP, 0)?.state())
        .ok()
}

/// Returns the largest entry of `JᵀΩJ − Ω`, where J is the Jacobian of a step in the grid's u and v.
fn symplectic_defect(method: &Method) -> Option<f64> {
    const NUDGE: f64 = 1e-5;
    let nudged = |index: usize, by: f64| {
        let mut values = VALUES;
        values[index] += by;
        run(method, &values, LONG_STEP, 1).map(|run| [run.state().u(), run.state().v()].concat())
    };
    let column = |index| {
        let pairs = nudged(index, NUDGE)?
            .into_iter()
            .zip(nudged(index, -NUDGE)?);
        Some(
            pairs
                .map(|(up, down)| (up - down) / (2.0 * NUDGE))
                .collect_vec(),
        )
    };
    let columns: Vec<Vec<f64>> = (0..2 * N).map(column).collect::<Option<_>>()?;
    let defect = |[i, j]: [usize; 2]| {
        let (a, b) = (&columns[i], &columns[j]);
        let area: f64 = (0..N).map(|k| a[k] * b[N + k] - a[N + k] * b[k]).sum();
        (area - f64::from(j == i + N)).abs()
    };
    (0..2 * N).array_combinations().map(defect).reduce(f64::max)
}

/// Counts the evaluations in a step, after the first two, which may make more.
fn evaluations(method: &Method) -> Option<u64> {
    let mut run = run(method, &VALUES, 0.05, 2)?;
    let before = run.evaluations();
    run.step().ok().map(|()| run.evaluations() - before)
}

impl Method {
    /// Returns the method's properties, which are measured on first use. Nothing is claimed for a method made by
    /// [`Self::from_fn`].
    pub(crate) fn properties(&self) -> &Properties {
        self.measured().get_or_init(|| {
            let Some(scheme) = self.scheme() else {
                return Properties::default();
            };
            let defect = scheme
                .start()
                .is_none()
                .then(|| symplectic_defect(self))
                .flatten();
            Properties {
                order: order(self),
                is_symmetric: round_trip_error(self).map(|error| error < 1e-11),
                is_symplectic: defect.map(|defect| defect < 1e-8),
                evaluations: evaluations(self),
            }
        })
    }

    /// Returns the title, the source, the order and the properties that the method has, in one line.
    #[cfg(feature = "cli")]
    pub(crate) fn summary(&self) -> String {
        let phrases = self.properties().phrases().into_iter();
        let held = phrases.filter_map(|(phrase, holds)| holds.then_some(phrase));
        let list = held
            .chain(self.is_implicit().then(|| "implicit".into()))
            .join(", ");
        format!("{} ({}): {list}", self.card().title, self.card().source)
    }

    /// Whether the method has a structure that keeps its energy from drifting. Any other drifts at every h.
    pub(crate) fn is_geometric(&self) -> bool {
        let properties = self.properties();
        [properties.is_symmetric, properties.is_symplectic].contains(&Some(true))
    }
}
