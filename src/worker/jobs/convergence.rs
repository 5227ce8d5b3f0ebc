//! The accuracy study as a job for a worker thread.

use std::time::Duration;

use crate::analysis::convergence::result::ConvergenceResult;
use crate::analysis::convergence::study::{self, Study};
use crate::settings::Settings;
use crate::worker::job::{Job, JobError};

const SLICE: Duration = Duration::from_millis(8);

#[derive(Default)]
pub struct ConvergenceJob {
    study: Option<Study>,
}

impl ConvergenceJob {
    fn take_up(&mut self, settings: &Settings) -> Result<(), JobError> {
        if !self
            .study
            .as_mut()
            .is_some_and(|study| study.adopt(settings))
        {
            self.study = None;
            study::check(settings)?;
            self.study = Some(Study::new(settings)?);
        }
        Ok(())
    }
}

impl Job for ConvergenceJob {
    type Request = Settings;
    type Report = ConvergenceResult;

    fn size(settings: &Settings) -> usize {
        settings.grid_points()
    }

    fn work(&mut self, request: Option<Settings>) -> Option<Result<ConvergenceResult, JobError>> {
        if let Some(Err(error)) = request.as_ref().map(|settings| self.take_up(settings)) {
            return Some(Err(error));
        }
        let study = self
            .study
            .as_mut()
            .filter(|study| request.is_some() || !study.is_complete())?;
        study.work(SLICE);
        Some(Ok(study.result()))
    }
}
