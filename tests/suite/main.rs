//! The integration tests, in one binary so that they link once.

mod accuracy;
mod cards;
mod commands;
mod cost;
mod exports;
mod forecast;
mod formulas;
mod golden;
mod import;
mod installed;
mod lessons;
mod limits;
mod long_time;
mod mode_coupling;
mod named_waves;
mod paper_page;
mod pilot;
mod prediction;
mod properties;
mod report;
mod safe_step;
mod scan;
mod scenes;
mod scheduler;
mod shell;
mod stability;
mod study;
mod support;
mod threads;
mod truth;
#[cfg(feature = "gui")]
mod window;
