//! The search for a safe step as a job for a worker thread.

use std::time::Duration;

use crate::RunRequest;
use crate::analysis::resonance::Linearisation;
use crate::analysis::safe_step::{SafeSearch, SearchStatus};
use crate::worker::job::JobAnswer;
use crate::worker::{Job, JobError};

pub struct SafeStepJobRequest {
    pub run: RunRequest,
    pub linearisation: Linearisation,
}

#[derive(Default)]
pub struct SafeStepJob {
    search: Option<SafeSearch>,
}

impl Job for SafeStepJob {
    type Request = SafeStepJobRequest;
    type Report = SearchStatus;

    const SLICE: Duration = Duration::from_millis(15);

    fn size(request: &SafeStepJobRequest) -> usize {
        request.run.problem.grid().points()
    }

    fn accept(&mut self, request: SafeStepJobRequest) -> Result<(), JobError> {
        // The old search is dropped first, to free its memory.
        self.search = None;
        self.search = Some(SafeSearch::new(&request.run, request.linearisation)?);
        Ok(())
    }

    fn advance(&mut self, budget: Duration) -> JobAnswer<Self> {
        let status = self.search.as_mut()?.work(budget);
        self.search
            .take_if(|_| matches!(status, SearchStatus::Answered(_)));
        Some(Ok(status))
    }
}
