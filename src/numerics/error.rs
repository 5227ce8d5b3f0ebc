//! Why a problem cannot be set up, and why a run stops.

use std::borrow::Cow;

use thiserror::Error;

/// A problem that cannot be set up.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum SetupError {
    /// A parameter lies outside its range.
    #[error("{name} must be {allowed}, not {value:?}")]
    #[non_exhaustive]
    OutOfRange {
        /// The parameter.
        name: Cow<'static, str>,
        /// What was given.
        value: f64,
        /// The range, in words.
        allowed: Cow<'static, str>,
    },
    /// The grid would exceed [`Grid::MAX_POINTS`](crate::Grid::MAX_POINTS).
    #[error("N = {n} in {dim}D gives more than 2^24 grid points")]
    #[non_exhaustive]
    TooManyPoints {
        /// The points per axis.
        n: usize,
        /// The dimension.
        dim: usize,
    },
    /// A slice does not hold one value for each grid point.
    #[error("the grid has {expected} points, but {found} values were given")]
    #[non_exhaustive]
    WrongCount {
        /// The number of grid points.
        expected: usize,
        /// The number of values.
        found: usize,
    },
    /// Initial data hold NaN or infinity, or overflow in the transform.
    #[error("the initial data are not finite")]
    #[non_exhaustive]
    NotFinite,
    /// The initial data are finite, but their energy is not.
    #[error("the initial data are so large that their energy overflows")]
    #[non_exhaustive]
    EnergyOverflow,
    /// A formula has no value where one is needed.
    #[error("{cause}")]
    #[non_exhaustive]
    Undefined {
        /// Which formula, and where.
        cause: String,
    },
    /// The text of a force is not a valid formula.
    #[error("{cause}")]
    #[non_exhaustive]
    BadFormula {
        /// What is wrong, and where.
        cause: String,
    },
    /// The text or the name of a scheme is not valid.
    #[error("{cause}")]
    #[non_exhaustive]
    BadScheme {
        /// What is wrong, and where.
        cause: String,
    },
    /// The parts of a sweep do not go together.
    #[error("{cause}")]
    #[non_exhaustive]
    BadSweep {
        /// What is wrong.
        cause: String,
    },
    /// Two things that must share a grid do not.
    #[error("the grids differ")]
    #[non_exhaustive]
    GridMismatch,
    /// A run would take more than 10¹² steps.
    #[error("reaching t = {t_end:e} with steps of {h:.1e} takes more than 10^12 steps")]
    #[non_exhaustive]
    TooManySteps {
        /// The shortest step of the experiment.
        h: f64,
        /// The time that it must reach.
        t_end: f64,
    },
    /// An experiment would not fit in the memory that is free.
    #[error("this needs about {:.1} GB of memory, and {:.1} GB are free", *.needed as f64 / 1e9, *.free as f64 / 1e9)]
    #[non_exhaustive]
    OutOfMemory {
        /// The bytes that it needs.
        needed: u64,
        /// The bytes that are free.
        free: u64,
        /// Whether the experiment holds a run on each thread, and so needs less memory with fewer threads.
        #[doc(hidden)]
        on_each_thread: bool,
    },
    /// Initial data have too many points to be moved to a coarser grid in the memory that is free.
    #[error("moving the initial data to this grid needs about {:.1} GB of memory, and {:.1} GB are free; save them with fewer points", *.needed as f64 / 1e9, *.free as f64 / 1e9)]
    #[non_exhaustive]
    DataTooLarge {
        /// The bytes that it needs.
        needed: u64,
        /// The bytes that are free.
        free: u64,
    },
}

/// Returns [`SetupError::OutOfRange`] unless the condition `holds` and the parameter's `value` is finite.
pub fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    allowed: &'static str,
) -> Result<(), SetupError> {
    if holds && value.is_finite() {
        Ok(())
    } else {
        Err(SetupError::OutOfRange {
            name: name.into(),
            value,
            allowed: allowed.into(),
        })
    }
}

/// Why a run cannot go on.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub enum Stop {
    /// The state has become infinite or NaN. A state that is merely large has not diverged.
    #[error("diverged")]
    Diverged,
    /// An implicit method's iteration did not reach round-off.
    #[error("did not converge")]
    NotConverged,
    /// u reached a value at which a typed f, or its derivative, is undefined.
    #[error("left the domain of f")]
    LeftDomain,
    /// A typed filter or coefficient has no value at some mode's hω.
    #[doc(hidden)]
    #[error("left the domain of its coefficients")]
    CoefficientUndefined,
}
