//! The integration tests, in one binary so that they link once.

mod commands;
mod exports;
mod films;
mod forecast;
mod formulas;
mod frames;
mod golden;
mod installed;
mod largest_drifts;
mod laws;
mod layout;
mod lessons;
mod library;
mod library_queries;
mod limits;
mod links;
mod named_waves;
mod nothing_lost;
mod outputs;
mod pages;
mod paper_page;
mod pictures;
mod pilot;
mod redrawing;
mod safe_step;
mod scan;
mod scenes;
mod schemes;
mod shell;
mod shift;
mod spellings;
mod study;
mod support;
mod sweep;

use kgscope::internals::{KEYS, Key, Settings};
use kgscope::{Method, Monitor, Simulation};
