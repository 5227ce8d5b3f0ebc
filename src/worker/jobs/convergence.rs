//! The accuracy study as a job for a worker thread.

use std::time::Duration;

use crate::analysis::convergence::study::Study;
use crate::worker::job::{Job, JobError};
use crate::{ConvergenceRequest, ConvergenceResult};

#[derive(Default)]
pub struct ConvergenceJob {
    study: Option<Study>,
}

impl ConvergenceJob {
    fn switch_to(&mut self, request: &ConvergenceRequest) -> Result<(), JobError> {
        if !self
            .study
            .as_mut()
            .is_some_and(|study| study.adopt(request))
        {
            // The old study gives its memory back first.
            self.study = None;
            self.study = Some(Study::new(request)?);
        }
        Ok(())
    }
}

impl Job for ConvergenceJob {
    type Request = ConvergenceRequest;
    type Report = ConvergenceResult;

    const SLICE: Duration = Duration::from_millis(8);

    fn size(request: &ConvergenceRequest) -> usize {
        request.problem.grid().points()
    }

    fn work(
        &mut self,
        request: Option<ConvergenceRequest>,
        budget: Duration,
    ) -> Option<Result<ConvergenceResult, JobError>> {
        if let Some(Err(error)) = request.as_ref().map(|request| self.switch_to(request)) {
            return Some(Err(error));
        }
        let study = self
            .study
            .as_mut()
            .filter(|study| request.is_some() || !study.is_complete())?;
        study.work(budget);
        Some(Ok(study.result()))
    }
}
