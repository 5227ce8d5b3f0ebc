//! Measures the errors of a run's rows, a little ahead of the runs that make those rows.

use std::collections::VecDeque;

use super::tracker::Tracker;
use crate::analysis::{experiment, progress};
use crate::platform::clock::Instant;
use crate::{ReferenceLoss, RunRequest, SetupError};

/// One method's errors that wait for their rows, each after its step.
pub type Waiting = VecDeque<(u64, f64)>;

pub struct RowErrors {
    tracker: Tracker,
    every: u64,
    last: u64,
    ticks_per_clock_check: u64,
    /// The step of the last row that has been measured.
    measured: u64,
}

impl RowErrors {
    pub fn new(request: &RunRequest) -> Result<Self, SetupError> {
        Ok(Self {
            tracker: Tracker::new(request, request.problem.exact(), 1.0)?,
            every: request.stride(),
            last: request.timeline.last_step(),
            ticks_per_clock_check: progress::steps_per_clock_check(request.problem.grid()),
            measured: 0,
        })
    }

    /// Returns each method's error in its first row. Only a grid that cannot hold an exact wave has one.
    pub fn at_the_start(&mut self) -> impl Iterator<Item = Option<f64>> {
        self.tracker
            .errors_at(0, &mut 0)
            .into_iter()
            .flatten()
            .map(|error| error.ok().flatten())
    }

    pub fn loss(&self) -> Option<ReferenceLoss> {
        self.tracker.loss()
    }

    /// Works for a slice of time, and adds each method's errors to its queue. Returns the step to which the runs may go.
    pub fn work(&mut self, queues: &mut [&mut Waiting]) -> u64 {
        let start = Instant::now();
        while self.measured < self.last
            && !self.tracker.has_ended()
            && start.elapsed() < experiment::SLICE
        {
            let (step, mut budget) = (
                self.measured.saturating_add(self.every).min(self.last),
                self.ticks_per_clock_check,
            );
            if let Some(errors) = self.tracker.errors_at(step, &mut budget) {
                self.measured = step;
                for (queue, error) in queues.iter_mut().zip(errors) {
                    queue.extend(error.ok().flatten().map(|error| (step, error)));
                }
            }
        }
        if self.tracker.has_ended() {
            self.last
        } else {
            self.tracker.step()
        }
    }
}
