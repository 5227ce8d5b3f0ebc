//! What the experiments share: they work in slices, report their progress, and can be cancelled.

use std::ops::{ControlFlow, RangeInclusive};
use std::time::Duration;

use crate::numerics::error::require;
use crate::{Method, Progress, SetupError};

/// The time between two reports of progress.
pub const SLICE: Duration = Duration::from_millis(100);

/// Why an experiment has no result. A run that diverges is a result, not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ExperimentError {
    /// The experiment could not start.
    #[error(transparent)]
    Setup(#[from] SetupError),
    /// The progress callback returned [`ControlFlow::Break`].
    #[error("the experiment was cancelled")]
    Cancelled,
}

/// A callback for the progress. It cancels the experiment by returning `Break`.
pub type Watch<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// Passes `progress` to the callback, and turns its `Break` into [`ExperimentError::Cancelled`].
pub fn report(watch: Watch, progress: Progress) -> Result<(), ExperimentError> {
    watch(progress)
        .continue_value()
        .ok_or(ExperimentError::Cancelled)
}

/// Checks that a `count` is not 0.
pub fn require_nonzero(count: usize, name: &'static str) -> Result<(), SetupError> {
    require(count > 0, name, 0.0, "at least 1")
}

/// Collects the methods of a request, and fails if there is none.
pub fn collect_methods(
    methods: impl IntoIterator<Item = Method>,
) -> Result<Vec<Method>, SetupError> {
    let methods = Vec::from_iter(methods);
    require_nonzero(methods.len(), "the number of methods")?;
    Ok(methods)
}

/// Checks that a range of step sizes is positive and rising.
pub fn check_range(steps: &RangeInclusive<f64>) -> Result<(), SetupError> {
    let (low, high) = (*steps.start(), *steps.end());
    require(low > 0.0, "the shortest step", low, "positive")?;
    require(high > low, "the longest step", high, "above the shortest")
}
