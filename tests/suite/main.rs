//! The integration tests, in one binary so that they link once.

mod commands;
mod exports;
mod forecast;
mod formulas;
mod golden;
mod installed;
mod layout;
mod lessons;
mod library;
mod limits;
mod named_waves;
mod nothing_lost;
mod paper_page;
mod pilot;
mod safe_step;
mod scan;
mod scenes;
mod shell;
mod study;
mod support;

use kgscope::internals::{KEYS, Key, Settings};
use kgscope::{Method, Monitor, Simulation};
