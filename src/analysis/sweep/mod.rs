//! The sweep: many runs that differ in one or two settings and in the seed, each reduced to a few numbers.
//!
//! One [`engine`] makes the runs. What differs is who hands them to it: the [`table`] goes row by row, the
//! [`picture`] from coarse to fine, and the [scan](super::scan) adds step sizes where resonances are predicted.

mod batch;
mod engine;
#[cfg(feature = "cli")]
mod layer;
pub mod measurement;
mod outcome;
#[cfg(feature = "cli")]
mod picture;
mod request;
mod result;
mod starts;
mod studied;
mod summary;
mod table;
#[cfg(feature = "cli")]
mod tongues;
mod values;
mod variable;

pub use super::status::{Reading, RunFault};
pub use batch::Additions;
pub use engine::Engine;
#[cfg(feature = "gui")]
pub use engine::Helpers;
#[cfg(feature = "cli")]
pub use layer::CellIndex;
#[cfg(feature = "cli")]
pub use layer::Layer;
pub use outcome::CellResult;
#[cfg(feature = "gui")]
pub use picture::PictureSweep;
#[cfg(feature = "cli")]
pub use picture::{Picture, PictureRequest, ZoomedLayer};
#[cfg(feature = "cli")]
pub use request::MAX_RUNS;
pub use request::{SweepCell, SweepRequest};
pub use result::{SweepResult, SweepRow};
pub use summary::Laws;
#[cfg(feature = "cli")]
pub use summary::Seeds;
#[cfg(feature = "cli")]
pub use summary::{Law, ROUND_OFF};
pub use values::{Even, Values};
pub use variable::{Measure, Variable};
