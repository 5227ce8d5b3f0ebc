//! What the experiments share: they work in slices, report their progress, and can be cancelled.

use std::ops::{ControlFlow, RangeInclusive};
use std::time::Duration;

use crate::analysis::progress::Progress;
use crate::numerics::error::require;
use crate::{Method, SetupError};

/// The time between two reports of progress.
pub const SLICE: Duration = Duration::from_millis(100);

/// Why an experiment has no result. A run that diverges is a result, not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ExperimentError {
    /// It could not start.
    #[error(transparent)]
    Setup(#[from] SetupError),
    /// The function that watched its progress returned [`ControlFlow::Break`].
    #[error("the experiment was cancelled")]
    Cancelled,
}

/// Is told the progress, and says whether to go on.
pub type Watch<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

pub fn report(watch: Watch, progress: Progress) -> Result<(), ExperimentError> {
    watch(progress)
        .continue_value()
        .ok_or(ExperimentError::Cancelled)
}

/// The methods of a request, of which there must be one.
pub fn chosen(methods: impl IntoIterator<Item = Method>) -> Result<Vec<Method>, SetupError> {
    let methods = Vec::from_iter(methods);
    require(
        !methods.is_empty(),
        "the number of methods",
        0.0,
        "at least 1",
    )?;
    Ok(methods)
}

/// Checks a range of step sizes.
pub fn check_range(steps: &RangeInclusive<f64>) -> Result<(), SetupError> {
    let (low, high) = (*steps.start(), *steps.end());
    require(low > 0.0, "the shortest step", low, "positive")?;
    require(high > low, "the longest step", high, "above the shortest")
}
