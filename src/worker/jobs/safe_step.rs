//! The search for a safe step as a job for a worker thread.

use std::time::Duration;

use crate::RunRequest;
use crate::analysis::resonance::linearisation::Linearisation;
use crate::analysis::safe_step::{SafeSearch, Status};
use crate::worker::job::{Job, JobError};

#[derive(Default)]
pub struct SafeStepJob {
    search: Option<SafeSearch>,
}

impl Job for SafeStepJob {
    type Request = (RunRequest, Linearisation);
    type Report = Status;

    const SLICE: Duration = Duration::from_millis(15);

    fn size((run, _): &Self::Request) -> usize {
        run.problem.grid().points()
    }

    fn work(
        &mut self,
        request: Option<Self::Request>,
        budget: Duration,
    ) -> Option<Result<Status, JobError>> {
        if let Some((run, linearisation)) = request {
            // The old search gives its memory back first.
            self.search = None;
            match SafeSearch::new(&run, linearisation) {
                Ok(search) => self.search = Some(search),
                Err(error) => return Some(Err(error.into())),
            }
        }
        let status = self.search.as_mut()?.work(budget);
        self.search
            .take_if(|_| matches!(status, Status::Answered(_)));
        Some(Ok(status))
    }
}
