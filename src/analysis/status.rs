//! The status of a run in an experiment, and why it may lack a value.

use crate::Stop;

/// Whether a run gave a value that can be trusted, and why not. It prints as the word in a table's column `status`,
/// such as `not-converged`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum RunStatus {
    /// The run reached its end.
    Ok,
    /// The state ceased to be finite.
    Diverged,
    /// The iteration of an implicit step did not converge.
    NotConverged,
    /// The force or a filter was needed where it has no value.
    LeftDomain,
    /// The initial data or their energy are not finite.
    BadStart,
    /// The solution that errors are measured against stopped before the end, or cannot be trusted there.
    NoReference,
    /// The error is too near that of the reference solution to be measured.
    TooAccurate,
    /// Fewer than two errors can be fitted.
    NoOrder,
    /// The errors follow no one order.
    PoorFit,
    /// The solution of the equation itself cannot be found well enough, so there is no total error.
    Unresolved,
    /// The data exist only on their grid, so the total error has no meaning.
    GridOnly,
}

impl From<Stop> for RunStatus {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Diverged => Self::Diverged,
            Stop::NotConverged => Self::NotConverged,
            Stop::LeftDomain | Stop::CoefficientUndefined => Self::LeftDomain,
        }
    }
}

/// Why a run lacks a value that can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub enum RunFault {
    #[error(transparent)]
    Stopped(Stop),
    /// The initial data, or their energy, are not finite.
    #[error("could not start")]
    BadStart,
    /// The reference solution stopped before the end time, or cannot be trusted there.
    #[error("has no reference")]
    NoReference,
    /// The error is so small that the reference's own would falsify it.
    #[error("is too accurate for the reference")]
    TooAccurate,
    /// Fewer than two of the study's errors are usable.
    #[error("has too few errors to fit")]
    NoOrder,
    /// The errors follow no one order, though a line through them has this slope.
    #[error("has a poor fit")]
    PoorFit(f64),
    /// The finest grid and the shortest step within the limits leave the true solution too uncertain.
    #[error("has no reference that is fine enough")]
    Unresolved,
    #[error("has data that exist only on its grid")]
    GridOnly,
}

impl RunFault {
    /// Returns the public status of a run with this `fault`, or with none.
    pub fn status(fault: Option<Self>) -> RunStatus {
        match fault {
            None => RunStatus::Ok,
            Some(Self::Stopped(stop)) => stop.into(),
            Some(Self::BadStart) => RunStatus::BadStart,
            Some(Self::NoReference) => RunStatus::NoReference,
            Some(Self::TooAccurate) => RunStatus::TooAccurate,
            Some(Self::NoOrder) => RunStatus::NoOrder,
            Some(Self::PoorFit(_)) => RunStatus::PoorFit,
            Some(Self::Unresolved) => RunStatus::Unresolved,
            Some(Self::GridOnly) => RunStatus::GridOnly,
        }
    }

    pub fn stop(self) -> Option<Stop> {
        match self {
            Self::Stopped(stop) => Some(stop),
            _ => None,
        }
    }
}

/// The value of one measure in one run, or why it has none. `Ok(None)` means that the data have no such quantity. A
/// drift is infinite if it had no finite value at some step, though the run went on.
pub type Reading = Result<Option<f64>, RunFault>;
