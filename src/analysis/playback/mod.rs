//! Keeps the runs of the Lab so that any step can be shown, with all that its plots measure along them.

mod action_rows;
mod checkpoints;
mod errors;
mod focus;
mod mode_growth;
pub mod mode_reader;
mod mode_replay;
mod mode_replays;
mod pace;
mod record;
mod replay;
mod runs;
pub mod spacetime;
pub mod trend;

pub use action_rows::{ActionRows, ActionSums};
pub use focus::{Focus, Followed, Playhead};
pub use mode_growth::{GrownMode, GrowthDetector};
pub use mode_replay::Exponential;
pub use pace::{Pace, RUNAWAY, Sampling};
pub use record::{Invariant, Record};
pub use replay::{Replay, Stopped};
pub use runs::Runs;
pub use spacetime::{Probe, Segment, Stretch};
pub use trend::Trend;
