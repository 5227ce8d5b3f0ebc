//! All that differs between systems: the clock, threads, memory, files and the window's start.
//!
//! No other folder but `cli` reaches the system. Where a browser differs, it has a file of its own with the same
//! functions.

pub mod clock;
pub mod desktop;
pub mod files;
pub mod home;
#[cfg_attr(target_family = "wasm", path = "browser/memory.rs")]
pub mod memory;
#[cfg_attr(target_family = "wasm", path = "browser/output.rs")]
pub mod output;
#[cfg(target_family = "wasm")]
#[path = "browser/page.rs"]
pub mod page;
pub mod shell;
pub mod threads;
#[cfg(feature = "gui")]
#[cfg_attr(target_family = "wasm", path = "browser/window.rs")]
pub mod window;

/// Whether the program runs in a web page.
pub const IN_A_BROWSER: bool = cfg!(target_family = "wasm");
