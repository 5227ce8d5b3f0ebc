//! The solution that errors are measured against.
//!
//! It is Lawson's method with a step short enough for the highest mode and for the force, checked at half that step.

use crate::analysis::progress::{Work, steps_at_a_time};
use crate::platform::clock::Instant;
use crate::platform::threads;
use crate::platform::threads::prelude::*;
use crate::{Equation, Method, Simulation, State, Stop};

/// Even where the grid would allow a longer one, so that second-order errors stay far above its own.
const MAX_STEP: f64 = 1.0 / 256.0;

/// What is known of the reference.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ReferenceStatus {
    /// The longest step of the finer run, and its largest distance from the coarser one.
    pub h: f64,
    pub error: f64,
    /// When and why it stopped, if it did. It still serves for the times before.
    pub stopped: Option<(f64, Stop)>,
}

pub struct Reference {
    equation: Equation,
    /// The r of the space Hʳ × Hʳ⁻¹ in which errors are measured.
    norm: f64,
    /// The longest step of the coarser run.
    step: f64,
    /// The times at which it is wanted, in order, and its states at those that it has reached.
    times: Vec<f64>,
    states: Vec<State>,
    /// The coarser run and the finer. They go from each time to the next in equal steps.
    runs: [Simulation; 2],
    /// The steps of the finer run before its present leg.
    steps_before: u64,
    status: ReferenceStatus,
}

/// The longest step of the coarser run that the grid allows.
pub fn step_for(equation: &Equation) -> f64 {
    (0.5 / equation.unshifted().highest_frequency()).min(MAX_STEP)
}

/// The coarser run's steps on a leg of this `length`.
fn steps_over(length: f64, step: f64) -> u64 {
    (length / step).ceil() as u64
}

fn leg(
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
    /// The `times` must be positive and rising.
    pub fn new(equation: &Equation, initial: &State, times: Vec<f64>, norm: f64) -> Self {
        // Every shift is judged against the same solution.
        let equation = &equation.unshifted();
        let mut slopes = initial.u();
        // Where f′ has no value, the grid alone sets the step.
        let _ = equation.f().apply_derivative(&mut slopes);
        let finite = slopes.iter().filter(|slope| slope.is_finite());
        let stiffness = finite.fold(0.0, |most, slope| slope.abs().max(most));
        // The lower bound keeps data that are far too large from taking for ever.
        let step = (0.05 / stiffness.sqrt()).clamp(step_for(equation) / 1024.0, step_for(equation));
        Self {
            runs: leg(equation, times[0], step, [initial; 2]),
            equation: equation.clone(),
            norm,
            step,
            times,
            states: Vec::new(),
            steps_before: 0,
            status: ReferenceStatus::default(),
        }
    }

    /// `None` while it is being computed.
    pub fn status(&self) -> Option<ReferenceStatus> {
        (self.status.stopped.is_some() || self.states.len() == self.times.len())
            .then_some(self.status)
    }

    /// In steps of the finer run.
    pub fn work_done(&self) -> Work {
        let all = 2.0 * self.times[self.times.len() - 1] / self.step;
        let done = if self.status().is_some() {
            all
        } else {
            all.min((self.steps_before + self.runs[1].steps()) as f64)
        };
        Work { done, all }
    }

    pub fn work(&mut self, deadline: Instant) {
        while self.status().is_none() && Instant::now() < deadline {
            let reached = self.states.len();
            let start = reached.checked_sub(1).map_or(0.0, |last| self.times[last]);
            let length = self.times[reached] - start;
            let steps = steps_over(length, self.step);
            let stride = steps_at_a_time(&self.equation);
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
            self.status.stopped = [fine, coarse]
                .into_iter()
                .find_map(|run| Some((start + run.time(), run.stop()?)));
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
                    self.runs = leg(
                        &self.equation,
                        next - self.times[reached],
                        self.step,
                        [coarse.state(), fine.state()],
                    );
                }
            }
        }
    }

    /// The error of a run that stands at one of the wanted times, unless the reference stopped before it.
    pub fn error_of(&self, run: &Simulation) -> Option<f64> {
        let index = self.times.partition_point(|&earlier| earlier < run.time());
        run.state()
            .error_in(self.norm, self.states.get(index)?)
            .ok()
    }
}
