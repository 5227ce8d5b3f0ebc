//! Why a file holds no initial data.

use crate::formats::text::TextError;
use crate::problem::samples::SamplesError;

#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    #[error(transparent)]
    Text(#[from] TextError),
    /// A line or a cell of a table cannot be read.
    #[error("{0}")]
    Table(String),
    /// A `.npy` file is broken, or does not hold real numbers.
    #[error("{0}")]
    Array(String),
    /// The values do not lie on a periodic grid.
    #[error("{0}")]
    Placement(String),
    #[error(transparent)]
    Samples(#[from] SamplesError),
}
