//! A bundle is a set of runs that are stepped together and measured at every step.
//! Each takes one SIMD lane, where the method and the grid allow.
//!
//! They share the method, the boundary and the number of points, and may differ in all else. A run's numbers do not depend on its
//! lane or on the runs beside it, and match a [`Simulation`](crate::Simulation)'s to round-off.

mod forces;
mod in_lanes;
mod lane_force;
mod lane_transform;
mod meter;
mod program_in_lanes;
mod single;
mod sums;

use pulp::{Arch, Simd, WithSimd};

use self::in_lanes::InLanes;
use self::program_in_lanes::ProgramInLanes;
use self::single::Single;
use super::fourier::LanePlan;
use super::integrators::{ModeWise, ModeWiseWork};
use crate::{Equation, Grid, Method, Monitor, SetupError, State, Stop};

/// The largest N for which runs share lanes. Beyond it, the lanes no longer fit in the cache and single runs are as
/// fast.
const MAX_N: usize = 1024;

/// An equation with initial data that have passed their checks. Many runs can start from it.
pub struct RunStart {
    pub equation: Equation,
    pub initial: State,
    pub monitor: Monitor,
}

impl RunStart {
    pub fn new(equation: Equation, initial: State) -> Result<Self, SetupError> {
        Ok(Self {
            monitor: Monitor::new(&equation, &initial)?,
            equation,
            initial,
        })
    }
}

/// One run of a bundle: its problem, its method and its step size.
#[derive(Clone, Copy)]
pub struct BundledRun<'a> {
    pub start: &'a RunStart,
    pub method: &'a Method,
    /// The step size, which must be positive.
    pub h: f64,
}

/// A value for each of the three drifts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Drifts<T = f64> {
    pub energy: T,
    pub momentum: T,
    pub actions: T,
}

/// What a bundle is to measure.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub drifts: Drifts<bool>,
    pub shell_actions: bool,
}

/// The largest values over every step that a run has taken. Only those that were [`Wanted`] mean anything.
#[derive(Clone, Debug, PartialEq)]
pub struct Peaks {
    /// The sizes of the relative drifts. One that had no value at some step is infinite, and that of the actions is 0
    /// if there are none.
    pub drifts: Drifts,
    pub shell_actions: Vec<f64>,
}

/// Runs that are stepped and measured together. Each is addressed by its index in the slice given to [`new`].
pub trait Bundle: Send {
    /// Steps and measures every run until it has taken this many `steps` in all, which must be at least 1.
    fn advance_to(&mut self, steps: u64);

    /// Returns why the run has stopped, if it has.
    fn stop(&self, run: usize) -> Option<Stop>;

    fn peaks(&self, run: usize) -> Peaks;

    #[cfg(test)]
    fn state(&mut self, run: usize) -> &State;
}

/// Raises a `peak` to the size of a `drift`, or to infinity if the drift has no value.
#[inline(always)]
pub fn raise(peak: &mut f64, drift: f64) {
    *peak = peak.max(if drift.is_nan() {
        f64::INFINITY
    } else {
        drift.abs()
    });
}

/// Whether the method has tuned code for lanes, which serves only a periodic grid.
fn is_tuned(method: &Method, grid: Grid) -> bool {
    !grid.has_walls() && method.in_mode_wise_form(()).is_some()
}

/// Whether the method's program can step its lanes. Between walls that program stands in for the tuned code.
fn runs_by_its_program(method: &Method, grid: Grid) -> bool {
    let has_one = method.stepped_scheme().is_some() || (grid.has_walls() && method.is_built_in());
    // The runs of an implicit method take different numbers of rounds.
    has_one && !method.is_implicit()
}

/// How many runs of this method on this grid make a full bundle.
pub fn width(method: &Method, grid: Grid) -> usize {
    let fits = grid.dim() == 1 && grid.n() <= MAX_N && LanePlan::exists_for(grid.n());
    if fits && (is_tuned(method, grid) || runs_by_its_program(method, grid)) {
        Arch::new().dispatch(Width)
    } else {
        1
    }
}

/// Bundles from 1 to [`width`] runs. Even a single run takes a lane where there are lanes, or its round-off would
/// depend on whether it has neighbours.
pub fn new(runs: &[BundledRun], wanted: Wanted) -> Box<dyn Bundle> {
    if width(runs[0].method, runs[0].start.equation.grid()) > 1 {
        Arch::new().dispatch(Bundling(runs, wanted))
    } else {
        Box::new(Single::new(runs[0], wanted))
    }
}

/// A query for the number of `f64` lanes in the processor's SIMD vectors.
struct Width;

impl WithSimd for Width {
    type Output = usize;

    fn with_simd<S: Simd>(self, _: S) -> usize {
        S::F64_LANES
    }
}

/// The arguments of [`new`], on their way through the dispatch on the SIMD width and on the scheme.
struct Bundling<'a>(&'a [BundledRun<'a>], Wanted);

impl WithSimd for Bundling<'_> {
    type Output = Box<dyn Bundle>;

    fn with_simd<S: Simd>(self, simd: S) -> Box<dyn Bundle> {
        let method = self.0[0].method;
        if !is_tuned(method, self.0[0].start.equation.grid()) {
            return Box::new(ProgramInLanes::new(simd, self.0, self.1));
        }
        (method.in_mode_wise_form((simd, self))).expect("only such a method has a width above 1")
    }
}

impl<S: Simd> ModeWiseWork for (S, Bundling<'_>) {
    type Output = Box<dyn Bundle>;

    fn with<R: ModeWise<K, V, F>, const K: usize, const V: usize, const F: usize>(
        self,
    ) -> Self::Output {
        let (simd, Bundling(runs, wanted)) = self;
        Box::new(InLanes::<S, R, K, V, F>::new(simd, runs, wanted))
    }
}

#[cfg(test)]
mod tests;
