//! All that differs between systems: the clock, threads, memory, files and the window's start.
//!
//! No other folder but `cli` reaches the system, so a port has to change only this one.

pub mod clock;
pub mod desktop;
pub mod files;
pub mod home;
pub mod memory;
pub mod output;
pub mod shell;
pub mod threads;
#[cfg(feature = "gui")]
pub mod window;
