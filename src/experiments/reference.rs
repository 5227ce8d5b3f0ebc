//! The solution that errors are measured against: Lawson's method with a step short enough for
//! the highest mode, checked against the same at half that step.

use std::time::Instant;

use rayon::prelude::*;

use crate::{Equation, Method, Simulation, State, Stop};

/// Even where the grid would allow a longer one, so that second-order errors stay far above its own.
const LONGEST_STEP: f64 = 1.0 / 256.0;

/// How far the reference has got.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Computing,
    /// The step of the finer run, and its distance from the coarser one.
    Ready {
        h: f64,
        error: f64,
    },
    Stopped {
        time: f64,
        reason: Stop,
    },
}

pub struct Reference {
    equation: Equation,
    /// The times at which it is wanted, in order.
    times: Vec<f64>,
    /// The coarser run and the finer.
    runs: [Run; 2],
    status: Status,
}

/// Steps from each wanted time to the next in equal steps, so that it meets each exactly.
struct Run {
    longest_step: f64,
    /// The initial state, and then the one at each time reached.
    states: Vec<State>,
    leg: Option<Simulation>,
    steps: u64,
}

/// How many steps to take between two looks at the clock.
pub fn steps_at_a_time(equation: &Equation) -> u64 {
    ((1 << 14) / equation.grid().points()).max(1) as u64
}

/// The step of the finer run.
pub fn step_for(equation: &Equation) -> f64 {
    (0.5 / equation.highest_frequency()).min(LONGEST_STEP) / 2.0
}

impl Reference {
    /// The `times` must be positive.
    pub fn new(equation: &Equation, initial: &State, mut times: Vec<f64>) -> Self {
        times.sort_by(f64::total_cmp);
        times.dedup();
        let run = |factor: f64| Run {
            longest_step: factor * step_for(equation),
            states: vec![initial.clone()],
            leg: None,
            steps: 0,
        };
        Self {
            equation: equation.clone(),
            times,
            runs: [run(2.0), run(1.0)],
            status: Status::Computing,
        }
    }

    pub fn status(&self) -> Status {
        self.status
    }

    /// The steps that the finer run has taken, and about how many it needs in all.
    pub fn progress(&self) -> [f64; 2] {
        let [_, fine] = &self.runs;
        let all = self.times[self.times.len() - 1] / fine.longest_step;
        [
            if self.status == Status::Computing {
                all.min(fine.steps as f64)
            } else {
                all
            },
            all,
        ]
    }

    pub fn work(&mut self, deadline: Instant) {
        let outcome = self
            .runs
            .par_iter_mut()
            .try_for_each(|run| run.work(&self.equation, &self.times, deadline));
        let [coarse, fine] = &mut self.runs;
        if let Err(stopped) = outcome {
            self.status = stopped;
        } else if coarse.states.len().min(fine.states.len()) > self.times.len() {
            let distances = coarse
                .states
                .drain(..)
                .zip(&fine.states)
                .flat_map(|(coarse, fine)| coarse.error(fine));
            // Two runs can agree more closely than round-off lets either be trusted.
            let round_off = f64::EPSILON * fine.steps as f64;
            self.status = Status::Ready {
                h: fine.longest_step,
                error: distances.fold(round_off, f64::max),
            };
        }
    }

    /// The solution at one of the wanted times.
    pub fn at(&self, time: f64) -> Option<&State> {
        let index = self.times.partition_point(|&earlier| earlier < time);
        self.runs[1]
            .states
            .get(index + 1)
            .filter(|_| matches!(self.status, Status::Ready { .. }))
    }
}

impl Run {
    fn work(
        &mut self,
        equation: &Equation,
        times: &[f64],
        deadline: Instant,
    ) -> Result<(), Status> {
        while let Some(&end) = times.get(self.states.len() - 1)
            && Instant::now() < deadline
        {
            let reached = self.states.len() - 1;
            let start = reached.checked_sub(1).map_or(0.0, |last| times[last]);
            let steps = ((end - start) / self.longest_step).ceil();
            let leg = self.leg.get_or_insert_with(|| {
                let leg = Simulation::new(
                    equation,
                    Method::LAWSON4,
                    (end - start) / steps,
                    self.states[reached].clone(),
                );
                leg.expect("the step is positive and the state is on the grid")
            });
            let count = steps_at_a_time(equation).min(steps as u64 - leg.steps());
            self.steps += count;
            leg.advance(count).map_err(|reason| Status::Stopped {
                time: start + leg.time(),
                reason,
            })?;
            if leg.steps() == steps as u64 {
                self.states.push(leg.state().clone());
                self.leg = None;
            }
        }
        Ok(())
    }
}
