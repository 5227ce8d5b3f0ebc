//! Runs a job in one web worker, for jobs whose reports are small.

use std::time::Duration;

use super::protocol::{Reply, Task};
use super::session::{self, Failure, Session};
use crate::analysis::convergence::Series;
use crate::analysis::safe_step::SearchStatus;
use crate::analysis::total_error::{TotalErrorRequest, TotalErrors};
use crate::settings::Settings;
use crate::worker::job::JobAnswer;
use crate::worker::jobs::{ConvergenceJob, SafeStepJob, SafeStepJobRequest, TotalErrorJob};
use crate::worker::{Job, JobError};
use crate::{ConvergenceRequest, ConvergenceResult};

/// A job whose request a worker can make from the settings, and whose report the page can make from a reply.
pub trait Portable: Job {
    fn task(request: &Self::Request) -> Task;

    fn report(request: &Self::Request, reply: Reply) -> Option<Self::Report>;

    fn is_last(report: &Self::Report) -> bool;
}

/// The job `J`, in a web worker if there is one.
pub struct Whole<J: Portable> {
    local: J,
    /// The settings of the next request, as text.
    scene: Option<String>,
    remote: Option<(J::Request, Session)>,
}

impl<J: Portable> Default for Whole<J> {
    fn default() -> Self {
        Self {
            local: J::default(),
            scene: None,
            remote: None,
        }
    }
}

/// Returns the newest of the reports that have come, and asks for further slices.
fn exchange<J: Portable>(
    request: &J::Request,
    session: &mut Session,
) -> Result<Option<J::Report>, Failure> {
    let mut newest = None;
    while !newest.as_ref().is_some_and(J::is_last)
        && let Some(reply) = session.receive()?
    {
        newest = Some(J::report(request, reply).ok_or(Failure)?);
    }
    while !newest.as_ref().is_some_and(J::is_last) && session.wants_work() {
        session.work(Vec::new());
    }
    Ok(newest)
}

impl<J: Portable> Job for Whole<J> {
    type Request = J::Request;
    type Report = J::Report;
    const SLICE: Duration = J::SLICE;

    fn size(request: &J::Request) -> usize {
        J::size(request)
    }

    fn set_next_settings(&mut self, settings: &Settings) {
        self.scene = session::scene_text(settings);
    }

    fn is_waiting(&self) -> bool {
        self.remote.is_some()
    }

    fn accept(&mut self, request: J::Request) -> Result<(), JobError> {
        self.remote = None;
        let Some(scene) = self.scene.take() else {
            return self.local.accept(request);
        };
        let session = Session::open(0, J::task(&request), &scene);
        (self.local, self.remote) = (J::default(), Some((request, session)));
        Ok(())
    }

    fn advance(&mut self, budget: Duration) -> JobAnswer<Self> {
        let Some((request, mut session)) = self.remote.take() else {
            return self.local.advance(budget);
        };
        let Ok(report) = exchange::<J>(&request, &mut session) else {
            return self.local.work(Some(request), budget);
        };
        if !report.as_ref().is_some_and(J::is_last) {
            self.remote = Some((request, session));
        }
        report.map(Ok)
    }
}

impl Portable for ConvergenceJob {
    fn task(_: &ConvergenceRequest) -> Task {
        Task::Study
    }

    fn report(request: &ConvergenceRequest, reply: Reply) -> Option<ConvergenceResult> {
        let Reply::Study {
            shift,
            reference,
            points,
            is_complete,
            progress,
        } = reply
        else {
            return None;
        };
        let series = request.methods.iter().cloned().zip(points);
        Some(ConvergenceResult {
            request: ConvergenceRequest {
                problem: request.problem.clone().with_shift_as_found(shift).ok()?,
                ..request.clone()
            },
            reference,
            series: series
                .map(|(method, points)| Series { method, points })
                .collect(),
            is_complete,
            progress,
        })
    }

    fn is_last(report: &ConvergenceResult) -> bool {
        report.is_complete
    }
}

impl Portable for TotalErrorJob {
    fn task(request: &TotalErrorRequest) -> Task {
        Task::TotalErrors {
            is_of_the_grid: request.is_of_the_grid,
        }
    }

    fn report(request: &TotalErrorRequest, reply: Reply) -> Option<TotalErrors> {
        let Reply::TotalErrors {
            readings,
            reference,
            is_complete,
            progress,
        } = reply
        else {
            return None;
        };
        Some(TotalErrors {
            request: request.clone(),
            readings,
            reference,
            is_complete,
            progress,
        })
    }

    fn is_last(report: &TotalErrors) -> bool {
        report.is_complete
    }
}

impl Portable for SafeStepJob {
    fn task(request: &SafeStepJobRequest) -> Task {
        Task::SafeStep(request.linearisation)
    }

    fn report(_: &SafeStepJobRequest, reply: Reply) -> Option<SearchStatus> {
        let Reply::SafeStep(status) = reply else {
            return None;
        };
        Some(status)
    }

    fn is_last(status: &SearchStatus) -> bool {
        matches!(status, SearchStatus::Answered(_))
    }
}
