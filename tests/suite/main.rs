//! The integration tests, in one binary so that they link once.

mod accuracy;
mod cards;
mod commands;
mod cost;
mod exports;
mod golden;
mod long_time;
mod prediction;
mod scan;
mod scheduler;
mod shell;
mod study;
mod support;
#[cfg(feature = "gui")]
mod window;
