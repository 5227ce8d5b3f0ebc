//! All that differs between systems: the clock, threads, memory, files and the window's start.
//!
//! No other folder but `cli` reaches the system. Where a browser differs, it has a file of its own with the same
//! functions.

pub mod clock;
#[cfg(feature = "cli")]
pub mod desktop;
#[cfg(feature = "cli")]
pub mod files;
#[cfg(feature = "gui")]
pub mod home;
#[cfg_attr(target_family = "wasm", path = "browser/memory.rs")]
pub mod memory;
#[cfg(feature = "cli")]
#[cfg_attr(target_family = "wasm", path = "browser/output.rs")]
pub mod output;
#[cfg(all(feature = "gui", target_family = "wasm"))]
#[path = "browser/page.rs"]
pub mod page;
#[cfg(feature = "gui")]
pub mod shell;
pub mod threads;
#[cfg(feature = "gui")]
#[cfg_attr(target_family = "wasm", path = "browser/web_workers.rs")]
pub mod web_workers;
#[cfg(feature = "gui")]
#[cfg_attr(target_family = "wasm", path = "browser/window.rs")]
pub mod window;

/// Whether the program runs in a web page.
pub const IN_A_BROWSER: bool = cfg!(target_family = "wasm");
