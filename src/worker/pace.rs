//! Sizes the scheduler's slices by the clock. The clock decides when frames appear, never what
//! a run computes.

use std::time::{Duration, Instant};

use super::scheduler::{Request, Scheduler};
use super::thread::Job;
use crate::figures::frame::Frame;

/// Long enough to hide the cost of a frame, short enough to cancel within one.
const SLICE: Duration = Duration::from_millis(4);
/// Grid points times steps in the first slice of a run, whose cost is not yet known.
const FIRST_SLICE: usize = 1 << 15;

/// The scheduler as a job for the worker thread.
#[derive(Default)]
pub struct PacedScheduler {
    scheduler: Scheduler,
    generation: Option<u64>,
    steps_per_slice: f64,
}

impl Job for PacedScheduler {
    type Request = Request;
    type Report = Frame;

    fn accept(&mut self, request: Request) {
        if self.generation.replace(request.generation) != Some(request.generation) {
            let points = request.settings.grid().map_or(1, |grid| grid.points());
            self.steps_per_slice = (FIRST_SLICE / points).max(1) as f64;
        }
        self.scheduler.accept(request);
    }

    fn work(&mut self) -> Option<Result<Frame, String>> {
        let start = Instant::now();
        let frame = self.scheduler.work(self.steps_per_slice as u64)?;
        // Only a slice that used all its steps says what they cost.
        if !self.scheduler.is_idle() {
            let factor = SLICE.div_duration_f64(start.elapsed()).clamp(0.5, 2.0);
            self.steps_per_slice = (self.steps_per_slice * factor).max(1.0);
        }
        Some(frame.map_err(|error| error.to_string()))
    }
}
