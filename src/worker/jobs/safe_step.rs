//! The search for a safe step as a job for a worker thread.

use std::time::Duration;

use crate::analysis::memory;
use crate::analysis::resonance::linearisation::Linearisation;
use crate::analysis::safe_step::{SafeSearch, Status};
use crate::settings::Settings;
use crate::worker::job::{Job, JobError};

const SLICE: Duration = Duration::from_millis(15);

#[derive(Default)]
pub struct SafeStepJob {
    search: Option<SafeSearch>,
}

impl SafeStepJob {
    fn take_up(
        &mut self,
        settings: &Settings,
        linearisation: Linearisation,
    ) -> Result<(), JobError> {
        self.search = None;
        memory::check_on_threads(settings, 0)?;
        self.search = Some(SafeSearch::new(settings, linearisation)?);
        Ok(())
    }
}

impl Job for SafeStepJob {
    type Request = (Settings, Linearisation);
    type Report = Status;

    fn size((settings, _): &Self::Request) -> usize {
        settings.grid_points()
    }

    fn work(&mut self, request: Option<Self::Request>) -> Option<Result<Status, JobError>> {
        if let Some(Err(error)) =
            request.map(|(settings, linearisation)| self.take_up(&settings, linearisation))
        {
            return Some(Err(error));
        }
        let status = self.search.as_mut()?.work(SLICE);
        self.search
            .take_if(|_| matches!(status, Status::Answered(_)));
        Some(Ok(status))
    }
}
