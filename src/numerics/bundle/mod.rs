//! Runs that are stepped together and measured at every step, one in each lane of a vector where the method and the grid allow.
//!
//! They share the method and the number of points, and may differ in all else. A run's numbers do not depend on its
//! lane or on the runs beside it, and match a [`Simulation`](crate::Simulation)'s to round-off.

mod forces;
mod in_lanes;
mod single;
mod sums;

use pulp::{Arch, Simd, WithSimd};

use self::in_lanes::InLanes;
use self::single::Single;
use super::integrators::{ModeWise, ModeWiseWork};
use crate::{Equation, Grid, Method, Monitor, SetupError, State, Stop};

/// Past this, the lanes no longer fit in the cache and single runs are as fast.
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

#[derive(Clone, Copy)]
pub struct BundledRun<'a> {
    pub start: &'a RunStart,
    pub method: &'a Method,
    /// It must be positive.
    pub h: f64,
}

/// One thing for each of the three drifts.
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

pub trait Bundle: Send {
    /// Steps and measures every run until it has taken so many `steps`, which must be at least 1.
    fn advance_to(&mut self, steps: u64);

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

/// How many runs of this method on this grid make a full bundle.
pub fn width(method: &Method, grid: Grid) -> usize {
    let fits = grid.dim() == 1 && grid.n().is_power_of_two() && grid.n() <= MAX_N;
    if fits && method.in_mode_wise_form(()).is_some() {
        Arch::new().dispatch(Width)
    } else {
        1
    }
}

/// There must be from 1 to [`width`] runs. Even one takes a lane, or its round-off would depend on its company.
pub fn new(runs: &[BundledRun], wanted: Wanted) -> Box<dyn Bundle> {
    if width(runs[0].method, runs[0].start.equation.grid()) > 1 {
        Arch::new().dispatch(Bundling(runs, wanted))
    } else {
        Box::new(Single::new(runs[0], wanted))
    }
}

struct Width;

impl WithSimd for Width {
    type Output = usize;

    fn with_simd<S: Simd>(self, _: S) -> usize {
        S::F64_LANES
    }
}

/// Bundles runs whose method can share lanes.
struct Bundling<'a>(&'a [BundledRun<'a>], Wanted);

impl WithSimd for Bundling<'_> {
    type Output = Box<dyn Bundle>;

    fn with_simd<S: Simd>(self, simd: S) -> Box<dyn Bundle> {
        let method = self.0[0].method;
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
