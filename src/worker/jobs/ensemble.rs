//! The runs of several seeds as a job for a worker thread.

use std::time::Duration;

use crate::analysis::ensemble::{Ensemble, EnsembleRequest, EnsembleRuns};
use crate::worker::job::JobAnswer;
use crate::worker::{Job, JobError};

#[derive(Default)]
pub struct EnsembleJob {
    /// The runs, until their complete result has been reported.
    runs: Option<EnsembleRuns>,
}

impl Job for EnsembleJob {
    type Request = EnsembleRequest;
    type Report = Ensemble;

    fn size(request: &EnsembleRequest) -> usize {
        request.run.problem.grid().points()
    }

    fn accept(&mut self, request: EnsembleRequest) -> Result<(), JobError> {
        // The old runs are dropped first, to free their memory.
        self.runs = None;
        self.runs = Some(EnsembleRuns::new(&request)?);
        Ok(())
    }

    fn advance(&mut self, budget: Duration) -> JobAnswer<Self> {
        let result = self.runs.as_mut()?.work(budget);
        self.runs
            .take_if(|_| result.as_ref().map_or(true, Ensemble::is_complete));
        Some(result.map_err(JobError::from))
    }
}
