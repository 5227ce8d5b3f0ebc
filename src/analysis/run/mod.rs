//! Runs of several methods at one step size, and what is measured along them.
//!
//! The library and `kgscope run` take a run as rows of numbers (`compute`). The window keeps it so that any step
//! can be shown (`runs`, `replay`). Both step it with the loop in `runner`.

pub mod checkpoints;
pub mod compute;
pub mod focus;
pub mod mode_growth;
pub mod mode_reader;
pub mod mode_replay;
pub mod mode_replays;
pub mod record;
pub mod replay;
pub mod request;
pub mod result;
pub mod runner;
pub mod runs;
pub mod spacetime;
pub mod trend;
