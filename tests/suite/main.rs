//! The integration tests, in one binary so that they link once.

mod accuracy;
mod commands;
mod cost;
mod golden;
mod long_time;
mod scheduler;
mod support;
#[cfg(feature = "gui")]
mod window;
