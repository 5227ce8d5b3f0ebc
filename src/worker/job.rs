//! The traits of background work: a `Job` that works in slices, and the `Executor` that drives it.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use crate::SetupError;
use crate::platform::IN_A_BROWSER;
use crate::platform::threads::panic_message;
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

/// A report of very many runs is costly to make and to draw, so the `budget` grows to ten times what the last one
/// `took`. In a browser the page waits for each slice, so there it grows only a little.
pub fn budget_between_reports(budget: Duration, took: Duration) -> Duration {
    let max = if IN_A_BROWSER {
        4 * budget
    } else {
        Duration::MAX
    };
    (10 * took).clamp(budget, max)
}

/// Work that comes in slices. A newer request cancels the old one between two of them.
pub trait Job: Default + Send + 'static {
    type Request: Send + 'static;
    type Report: Send + 'static;

    /// The budget that suits it on a thread of its own. The usual one is long enough to hide the cost of a report, and
    /// short enough to cancel within a frame.
    const SLICE: Duration = Duration::from_millis(8);

    /// The number of grid points, with which the shortest possible slice grows.
    fn size(request: &Self::Request) -> usize;

    /// Takes up a new request in place of the old one.
    fn accept(&mut self, request: Self::Request) -> Result<(), JobError>;

    /// Works for about the `budget`, where the grid allows.
    fn advance(&mut self, budget: Duration) -> JobAnswer<Self>;

    /// Takes up a new `request`, if there is one, and advances.
    fn work(&mut self, request: Option<Self::Request>, budget: Duration) -> JobAnswer<Self> {
        match request.map(|request| self.accept(request)) {
            Some(Err(error)) => Some(Err(error)),
            _ => self.advance(budget),
        }
    }
}

/// What a slice of a job comes to. `None` means that there is nothing new.
pub type JobAnswer<J> = Option<Result<<J as Job>::Report, JobError>>;

/// Called whenever the owner of a job should look for a report.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// What drives a job.
pub trait Executor<J: Job> {
    /// Replaces any request that the job has not yet seen.
    fn ask(&mut self, request: J::Request);
    /// Gives up the job, with all that it holds.
    fn forget(&mut self);
    /// Stops the work after the present slice, or lets it go on.
    fn hold(&mut self, held: bool);
    /// The newest report since the last call.
    fn take_report(&mut self) -> JobAnswer<J>;
}

/// One slice of a job. After a panic, the job starts afresh.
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
