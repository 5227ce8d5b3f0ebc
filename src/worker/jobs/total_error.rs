//! The total errors on some grids as a job for a worker thread.

use std::time::Duration;

use crate::analysis::total_error::{TotalErrorRequest, TotalErrorStudy, TotalErrors};
use crate::worker::job::JobAnswer;
use crate::worker::{Job, JobError};

#[derive(Default)]
pub struct TotalErrorJob {
    /// The study, until its complete result has been reported.
    study: Option<TotalErrorStudy>,
}

impl Job for TotalErrorJob {
    type Request = TotalErrorRequest;
    type Report = TotalErrors;

    /// The reference may reach this many points, however coarse the runs are.
    fn size(request: &TotalErrorRequest) -> usize {
        request.problem.grid().points().max(1 << 18)
    }

    fn accept(&mut self, request: TotalErrorRequest) -> Result<(), JobError> {
        // The old study is dropped first, to free its memory.
        self.study = None;
        self.study = Some(TotalErrorStudy::new(&request)?);
        Ok(())
    }

    fn advance(&mut self, budget: Duration) -> JobAnswer<Self> {
        let study = self.study.as_mut()?;
        study.work(budget);
        let result = study.result.clone();
        self.study.take_if(|_| result.is_complete);
        Some(Ok(result))
    }
}
