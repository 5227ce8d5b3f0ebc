//! Runs of several methods at one step size, and what is measured along them.
//!
//! The library and `kgscope run` take a run as rows of numbers (`compute`). The window keeps it so that any step
//! can be shown (`runs`, `replay`). Both step it with the loop in `runner`.

mod action_rows;
mod checkpoints;
mod compute;
mod focus;
mod forecast;
mod mode_growth;
pub mod mode_reader;
mod mode_replay;
mod mode_replays;
mod pace;
mod record;
mod replay;
mod request;
mod result;
mod runner;
mod runs;
pub mod spacetime;
pub mod trend;

pub use action_rows::{ActionRows, ActionSums};
pub use compute::Running;
pub use focus::{Focus, Followed, Playhead};
pub use forecast::ForecastRow;
pub use mode_growth::{GrownMode, GrowthDetector};
pub use mode_replay::Exponential;
pub use pace::{Pace, RUNAWAY, Sampling};
pub use record::{Invariant, Record};
pub use replay::{Replay, Stopped};
pub use request::RunRequest;
pub use result::{RunHistory, RunResult, RunRow};
pub use runner::Runner;
pub use runs::Runs;
pub use spacetime::{Probe, Segment, Stretch};
pub use trend::Trend;
