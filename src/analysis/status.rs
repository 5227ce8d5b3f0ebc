//! The status of a run in an experiment.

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
    /// The solution that errors are measured against stopped before the end.
    NoReference,
    /// The error is too near that of the reference solution to be measured.
    TooAccurate,
    /// Fewer than two errors can be fitted.
    NoOrder,
    /// The errors follow no one order.
    PoorFit,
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
