//! The Lab's runs as a job for a worker thread.
//!
//! It sizes the scheduler's slices by the clock. The clock decides when frames appear, never what a run computes.

use std::time::Duration;

use crate::Method;
use crate::figures::frame::{Frame, FrameRequest};
use crate::platform::clock::Instant;
use crate::worker::job::JobAnswer;
use crate::worker::scheduler::Scheduler;
use crate::worker::{Job, JobError};

/// The work, in evaluations of f at a grid point, of a run's first slice, when the cost of a step is not yet known.
const FIRST_SLICE: f64 = 65_536.0;

/// The maximum number of steps in a slice, however cheap the last slice was.
const MAX_STEPS: f64 = 1e5;

#[derive(Default)]
pub struct LabJob {
    scheduler: Scheduler,
    generation: Option<u64>,
    steps_per_slice: f64,
    /// The cached error of the current settings. Finding it again for each move of the playhead could take long.
    failure: Option<JobError>,
}

impl Job for LabJob {
    type Request = FrameRequest;
    type Report = Frame;

    fn size(request: &FrameRequest) -> usize {
        request.settings.grid_points()
    }

    fn accept(&mut self, request: FrameRequest) -> Result<(), JobError> {
        if self.generation.replace(request.generation) != Some(request.generation) {
            let costs = request.settings.methods.iter().map(Method::cost);
            let work = Self::size(&request) as f64 * costs.fold(1.0, f64::max);
            self.steps_per_slice = (FIRST_SLICE / work).max(1.0);
            self.failure = None;
        }
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        self.scheduler.accept(request);
        Ok(())
    }

    fn advance(&mut self, budget: Duration) -> JobAnswer<Self> {
        let start = Instant::now();
        if let Err(error) = self.scheduler.advance(self.steps_per_slice as u64)? {
            return Some(Err(self.failure.insert(error.into()).clone()));
        }
        let stepping = start.elapsed();
        let frame = self.scheduler.frame()?;
        // On a large grid a frame is costly to make, so slices grow until most of the time goes into stepping.
        let slice = budget.max(2 * start.elapsed().saturating_sub(stepping));
        // Only a slice that used all its steps says what they cost.
        if !self.scheduler.is_idle() {
            let factor = slice.div_duration_f64(stepping).clamp(0.25, 2.0);
            self.steps_per_slice = (self.steps_per_slice * factor).clamp(1.0, MAX_STEPS);
        }
        Some(Ok(frame))
    }
}
