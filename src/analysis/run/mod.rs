//! Runs.

pub mod runs;
pub mod focus;
pub mod rows;
pub mod runner;
pub mod request;
pub mod checkpoints;
pub mod mode_growth;
pub mod mode_reader;
pub mod mode_replay;
pub mod mode_replays;
pub mod record;
pub mod replay;
pub mod spacetime;
pub mod trend;
