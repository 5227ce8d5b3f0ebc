//! The accuracy study as a job for a worker thread.

use std::time::Duration;

use crate::analysis::convergence::Study;
use crate::worker::job::JobAnswer;
use crate::worker::{Job, JobError};
use crate::{ConvergenceRequest, ConvergenceResult};

#[derive(Default)]
pub struct ConvergenceJob {
    study: Option<Study>,
    /// Whether the complete result has been reported.
    is_done: bool,
}

impl Job for ConvergenceJob {
    type Request = ConvergenceRequest;
    type Report = ConvergenceResult;

    fn size(request: &ConvergenceRequest) -> usize {
        request.problem.grid().points()
    }

    fn accept(&mut self, request: ConvergenceRequest) -> Result<(), JobError> {
        // A study that cannot be reused is dropped first, to free its memory.
        self.study.take_if(|study| !study.adopt(&request));
        if self.study.is_none() {
            self.study = Some(Study::new(&request)?);
        }
        self.is_done = false;
        Ok(())
    }

    fn advance(&mut self, budget: Duration) -> JobAnswer<Self> {
        if self.is_done {
            return None;
        }
        let study = self.study.as_mut()?;
        study.work(budget);
        self.is_done = study.is_complete();
        Some(Ok(study.result()))
    }
}
