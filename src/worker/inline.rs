//! Drives a job with no thread at all: it works for one slice each time that it is asked for a report.

use std::time::Duration;

use crate::worker::job::{Executor, Job, JobError, Wake, slice_of};

/// Up to three jobs work in one frame of the window, which lasts about 16 ms.
const BUDGET: Duration = Duration::from_millis(4);

pub struct Inline<J: Job> {
    job: J,
    request: Option<J::Request>,
    held: bool,
    wake: Wake,
}

impl<J: Job> Inline<J> {
    pub fn new(wake: Wake) -> Self {
        Self {
            job: J::default(),
            request: None,
            held: false,
            wake,
        }
    }
}

impl<J: Job> Executor<J> for Inline<J> {
    fn ask(&mut self, request: J::Request) {
        self.request = Some(request);
        (self.wake)();
    }

    fn forget(&mut self) {
        (self.job, self.request) = (J::default(), None);
    }

    fn hold(&mut self, held: bool) {
        if std::mem::replace(&mut self.held, held) && !held {
            (self.wake)();
        }
    }

    fn take_report(&mut self) -> Option<Result<J::Report, JobError>> {
        let report = (!self.held).then(|| slice_of(&mut self.job, self.request.take(), BUDGET))?;
        report.inspect(|_| (self.wake)())
    }
}
