//! The traits of background work: a `Job` that works in slices, and the `Executor` that drives it.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use crate::SetupError;
use crate::analysis::sweep::Engine;
use crate::platform::IN_A_BROWSER;
use crate::platform::threads::panic_message;
use crate::settings::Settings;
use crate::settings::refusal::{SettingError, with_advice};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum JobError {
    #[error("{}", .0.cause)]
    Setting(#[from] SettingError),
    #[error("{}", with_advice(.0))]
    Setup(#[from] SetupError),
    #[error("cannot start threads: {0}")]
    NoThreads(String),
    #[error("internal error: {0}")]
    Panic(String),
}

/// Returns the time to work before the next report. A report of very many runs is costly to make and to draw, so the
/// `budget` grows to ten times what the last one `took`. In a browser the page waits for each slice, so there it at
/// most quadruples.
pub fn budget_between_reports(budget: Duration, took: Duration) -> Duration {
    let max = if IN_A_BROWSER {
        4 * budget
    } else {
        Duration::MAX
    };
    (10 * took).clamp(budget, max)
}

/// Background work that is done in short slices. A newer request replaces the old one between two slices.
pub trait Job: Default + Send + 'static {
    type Request: Send + 'static;
    type Report: Send + 'static;

    /// The time budget of a slice on a worker thread. The default is long enough to hide the cost of a report, and
    /// short enough to cancel within a frame.
    const SLICE: Duration = Duration::from_millis(8);

    /// Returns the number of grid points in the `request`. The shortest possible slice grows with it.
    fn size(request: &Self::Request) -> usize;

    /// Says which settings the next request comes from, so that a web worker can make the same request.
    fn set_next_settings(&mut self, _: &Settings) {}

    /// Whether the job has work left after a slice with no report, and waits for a web worker.
    fn is_waiting(&self) -> bool {
        false
    }

    /// Replaces the current request with a new one.
    fn accept(&mut self, request: Self::Request) -> Result<(), JobError>;

    /// Works for about the `budget`, or longer if the grid is too large for that. Returns `None` if there is nothing to
    /// do.
    fn advance(&mut self, budget: Duration) -> JobAnswer<Self>;

    /// Accepts a new `request`, if there is one, and then advances.
    fn work(&mut self, request: Option<Self::Request>, budget: Duration) -> JobAnswer<Self> {
        match request.map(|request| self.accept(request)) {
            Some(Err(error)) => Some(Err(error)),
            _ => self.advance(budget),
        }
    }
}

/// A job whose runs are made by a sweep's engine, and whose reports are costly.
pub trait EngineJob: Job {
    fn engine(&mut self) -> Option<&mut Engine>;

    /// Works for about the `budget`, with no report. Returns `None` if there is nothing to do.
    fn compute(&mut self, budget: Duration) -> Option<()>;

    fn report(&mut self) -> Option<Self::Report>;
}

/// The result of one slice of a job. `None` means that there is nothing new.
pub type JobAnswer<J> = Option<Result<<J as Job>::Report, JobError>>;

/// A callback that tells the owner of a job to look for a report.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// Runs the slices of a job, either on a thread or between the window's frames.
pub trait Executor<J: Job> {
    /// Passes on the settings of the next request. Only a job that has no thread needs them.
    fn set_next_settings(&mut self, _: &Settings) {}

    /// Sends a request, replacing any that the job has not yet seen.
    fn submit(&mut self, request: J::Request);
    /// Cancels the job and frees its memory.
    fn cancel(&mut self);
    /// Pauses the job after its current slice if `paused`, and otherwise resumes it.
    fn set_paused(&mut self, paused: bool);
    /// Returns the newest report since the last call.
    fn take_report(&mut self) -> JobAnswer<J>;
}

/// Runs one slice of a job. A panic becomes a [`JobError::Panic`], and resets the job.
pub fn run_slice<J: Job>(
    job: &mut J,
    request: Option<J::Request>,
    budget: Duration,
) -> JobAnswer<J> {
    panic::catch_unwind(AssertUnwindSafe(|| job.work(request, budget))).unwrap_or_else(|panic| {
        *job = J::default();
        Some(Err(JobError::Panic(panic_message(&*panic).into())))
    })
}
