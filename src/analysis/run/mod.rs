//! Runs.

pub mod checkpoints;
pub mod focus;
pub mod mode_growth;
pub mod mode_reader;
pub mod mode_replay;
pub mod mode_replays;
pub mod record;
pub mod replay;
pub mod request;
pub mod rows;
pub mod runner;
pub mod runs;
pub mod spacetime;
pub mod trend;
