//! The accuracy study as a job for a worker thread.

use std::time::Duration;

use crate::analysis::convergence::study::Study;
use crate::worker::job::{Job, JobError};
use crate::{ConvergenceRequest, ConvergenceResult};

#[derive(Default)]
pub struct ConvergenceJob {
    study: Option<Study>,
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
        if let Some(request) = &request
            && !self.study.as_mut().is_some_and(|old| old.adopt(request))
        {
            // The old study gives its memory back first.
            self.study = None;
            match Study::new(request) {
                Ok(study) => self.study = Some(study),
                Err(error) => return Some(Err(error.into())),
            }
        }
        let study = self
            .study
            .as_mut()
            .filter(|study| request.is_some() || !study.is_complete())?;
        study.work(budget);
        Some(Ok(study.result()))
    }
}
