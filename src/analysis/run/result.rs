//! What the runs of a request have measured, as rows of numbers.

use crate::{Method, ReferenceLoss, RunStatus, State, Stop};

/// What the runs of a [`RunRequest`](crate::RunRequest) have measured.
#[derive(Clone, Debug)]
pub struct RunResult {
    pub(super) histories: Vec<RunHistory>,
    pub(super) reference_loss: Option<ReferenceLoss>,
}

/// The history of one method's run.
#[derive(Clone, Debug)]
pub struct RunHistory {
    pub(super) method: Method,
    pub(super) rows: Vec<RunRow>,
    pub(super) end: Result<State, Stop>,
}

/// What is measured at one step of a run. [`Monitor`](crate::Monitor) defines each quantity.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RunRow {
    /// The number of steps taken.
    pub step: u64,
    /// The time.
    pub t: f64,
    /// The energy.
    pub energy: f64,
    /// The signed relative error of the energy.
    pub energy_error: f64,
    /// The momentum along `x`, `y` and `z`. It is NaN between walls, which do not conserve it.
    pub momentum: [f64; 3],
    /// The momentum's relative error, or NaN between walls.
    pub momentum_error: f64,
    /// The drift of the actions, or `None` if the data have none.
    pub action_drift: Option<f64>,
    /// The [error](State::error), if it was [asked for](crate::RunRequest::with_error).
    ///
    /// It is taken against the exact solution of a named wave that has one. Otherwise it is taken on the same grid, and
    /// so is the error of time stepping alone. It is `None` where it is under ten times the reference's own, and once
    /// the [reference is lost](RunResult::reference_loss).
    pub error: Option<f64>,
}

impl RunResult {
    /// When and why the reference for the [errors](RunRow::error) could no longer be trusted, if that happened.
    #[must_use]
    pub fn reference_loss(&self) -> Option<ReferenceLoss> {
        self.reference_loss
    }

    /// Each method's history, in the order of the request.
    #[must_use]
    pub fn histories(&self) -> &[RunHistory] {
        &self.histories
    }

    /// A method's history, or `None` if the method was not asked for.
    #[must_use]
    pub fn history(&self, method: &Method) -> Option<&RunHistory> {
        self.histories
            .iter()
            .find(|history| history.method == *method)
    }
}

impl RunHistory {
    /// How the run ended.
    #[must_use]
    pub fn run_status(&self) -> RunStatus {
        (self.end.as_ref()).map_or_else(|&stop| stop.into(), |_| RunStatus::Ok)
    }

    /// The method.
    #[must_use]
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// The rows, from step 0 to the last. In a run that stopped, the last is the step before the one that failed.
    #[must_use]
    pub fn rows(&self) -> &[RunRow] {
        &self.rows
    }

    /// The state at the end time.
    ///
    /// # Errors
    /// If the run stopped before it.
    pub fn final_state(&self) -> Result<&State, Stop> {
        self.end.as_ref().map_err(|&stop| stop)
    }
}
