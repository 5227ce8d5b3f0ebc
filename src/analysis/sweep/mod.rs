//! The sweep: many runs that differ in one or two settings and in the seed, each reduced to a few numbers.
//!
//! One [`engine`] makes the runs. What differs is who hands them to it: the [`table`] goes row by row, the
//! [`picture`] from coarse to fine, and the [scan](super::scan) adds step sizes where resonances are predicted.

mod batch;
mod engine;
mod layer;
pub mod measurement;
mod outcome;
mod picture;
mod request;
mod result;
mod starts;
mod studied;
mod summary;
mod table;
mod tongues;
mod values;
mod variable;

pub use batch::Additions;
pub use engine::Engine;
pub use layer::{CellIndex, Layer};
pub use outcome::{CellResult, Reading, RunFault};
pub use picture::{Picture, PictureRequest, PictureSweep};
pub use request::{MAX_RUNS, SweepCell, SweepRequest};
pub use result::{SweepResult, SweepRow};
pub use summary::{Law, Laws, ROUND_OFF, Seeds};
pub use values::{Even, Values};
pub use variable::{Measure, Variable};
