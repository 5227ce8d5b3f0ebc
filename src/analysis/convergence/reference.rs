//! The solution that errors are measured against.
//!
//! It is Lawson's method with a step short enough for the highest mode and for the force, checked at half that step.

use crate::analysis::progress::{Work, steps_per_clock_check};
use crate::platform::clock::Instant;
use crate::platform::threads;
use crate::platform::threads::prelude::*;
use crate::{Equation, Method, Simulation, State, Stop};

/// The longest reference step, even where the grid would allow a longer one. It keeps the reference's error far below
/// that of second-order methods.
const MAX_STEP: f64 = 1.0 / 256.0;

/// An error must exceed the reference's own by this factor to count.
pub const MARGIN: f64 = 10.0;

/// A reference is given up once its two runs are this far apart.
pub const MAX_DOUBT: f64 = 0.01;

/// The step size and accuracy of the reference solution, and whether it stopped early.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct ReferenceStatus {
    /// The longest step of the finer run.
    pub h: f64,
    /// The estimated error: the largest distance between the finer run and the coarser one.
    pub error: f64,
    /// When and why the reference stopped early, if it did. It is still valid at earlier times.
    pub stopped: Option<ReferenceStop>,
}

/// When and why the reference solution stopped early.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct ReferenceStop {
    pub time: f64,
    pub reason: Stop,
}

/// The reference solution, computed in time slices and stored at the times at which the study's runs end.
pub struct Reference {
    equation: Equation,
    /// The r of the space Hʳ × Hʳ⁻¹ in which errors are measured.
    norm: f64,
    /// The longest step of the coarser run.
    step: f64,
    /// The times at which the solution is needed, in rising order.
    times: Vec<f64>,
    /// The finer run's states at those `times` that it has reached.
    states: Vec<State>,
    /// The coarser run and the finer. They go from each time to the next in equal steps.
    runs: [Simulation; 2],
    /// The number of steps that the finer run took before the current interval.
    steps_before: u64,
    status: ReferenceStatus,
}

/// Returns the longest step of the coarser run that the grid allows.
pub fn step_for(equation: &Equation) -> f64 {
    (0.5 / equation.unshifted().highest_frequency()).min(MAX_STEP)
}

/// Returns the longest step of the coarser run that the grid and the force on the `initial` data allow.
pub fn step_for_data(equation: &Equation, initial: &State) -> f64 {
    let mut slopes = initial.u();
    // Where f′ has no value, the grid alone sets the step.
    let _ = equation.f().apply_derivative(&mut slopes);
    let finite = slopes.iter().filter(|slope| slope.is_finite());
    let stiffness = finite.fold(0.0, |most, slope| slope.abs().max(most));
    // The lower bound keeps data that are far too large from taking for ever.
    (0.05 / stiffness.sqrt()).clamp(step_for(equation) / 1024.0, step_for(equation))
}

/// Returns the number of steps that the coarser run takes over an interval of this `length`.
fn steps_over(length: f64, step: f64) -> u64 {
    (length / step).ceil() as u64
}

/// Starts the coarser and the finer run on an interval of this `length`, which their steps divide exactly.
fn start_interval(
    equation: &Equation,
    length: f64,
    step: f64,
    [coarse, fine]: [&State; 2],
) -> [Simulation; 2] {
    let h = length / steps_over(length, step) as f64;
    [(h, coarse), (h / 2.0, fine)].map(|(h, state)| {
        Simulation::new(equation, Method::LAWSON4, h, state.clone())
            .expect("the step is positive and the state is on the grid")
            .on_threads(threads::count() / 2)
    })
}

impl Reference {
    /// Prepares a reference solution at the given `times`, which must be positive and rising.
    pub fn new(equation: &Equation, initial: &State, times: Vec<f64>, norm: f64) -> Self {
        // Every shift is judged against the same solution.
        let equation = &equation.unshifted();
        let step = step_for_data(equation, initial);
        Self {
            runs: start_interval(equation, times[0], step, [initial; 2]),
            equation: equation.clone(),
            norm,
            step,
            times,
            states: Vec::new(),
            steps_before: 0,
            status: ReferenceStatus::default(),
        }
    }

    /// Returns the final status, or `None` while the reference is still being computed.
    pub fn status(&self) -> Option<ReferenceStatus> {
        (self.status.stopped.is_some() || self.states.len() == self.times.len())
            .then_some(self.status)
    }

    pub fn last_state(&self) -> Option<&State> {
        self.states.last()
    }

    /// Returns the progress, counted in steps of the finer run.
    pub fn work_done(&self) -> Work {
        let all = 2.0 * self.times[self.times.len() - 1] / self.step;
        let done = if self.status().is_some() {
            all
        } else {
            all.min((self.steps_before + self.runs[1].steps()) as f64)
        };
        Work { done, all }
    }

    /// Advances both runs until the reference is complete or the `deadline` passes.
    pub fn work(&mut self, deadline: Instant) {
        while self.status().is_none() && Instant::now() < deadline {
            let reached = self.states.len();
            let start = reached.checked_sub(1).map_or(0.0, |last| self.times[last]);
            let length = self.times[reached] - start;
            let steps = steps_over(length, self.step);
            let stride = steps_per_clock_check(self.equation.grid());
            self.runs
                .par_iter_mut()
                .zip([steps, 2 * steps])
                .for_each(|(run, steps)| {
                    while run.steps() < steps
                        && Instant::now() < deadline
                        && run.advance(stride.min(steps - run.steps())).is_ok()
                    {
                    }
                });
            let [coarse, fine] = &self.runs;
            self.status.stopped = [fine, coarse].into_iter().find_map(|run| {
                Some(ReferenceStop {
                    time: start + run.time(),
                    reason: run.stop()?,
                })
            });
            if self.status.stopped.is_none() && (coarse.steps(), fine.steps()) == (steps, 2 * steps)
            {
                self.steps_before += fine.steps();
                // Two runs can agree more closely than round-off lets either be trusted.
                let round_off = f64::EPSILON * self.steps_before as f64;
                let distance = coarse.state().error_in(self.norm, fine.state());
                let distance = distance.unwrap_or(f64::INFINITY);
                self.status.error = self.status.error.max(distance).max(round_off);
                self.status.h = self.status.h.max(length / fine.steps() as f64);
                self.states.push(fine.state().clone());
                if let Some(next) = self.times.get(reached + 1) {
                    self.runs = start_interval(
                        &self.equation,
                        next - self.times[reached],
                        self.step,
                        [coarse.state(), fine.state()],
                    );
                }
            }
        }
    }

    /// Returns the error of a `run` that is at one of the reference's times, or `None` if the reference stopped before
    /// that time.
    pub fn error_of(&self, run: &Simulation) -> Option<f64> {
        let index = self.times.partition_point(|&earlier| earlier < run.time());
        run.state()
            .error_in(self.norm, self.states.get(index)?)
            .ok()
    }
}
