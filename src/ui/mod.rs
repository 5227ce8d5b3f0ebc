//! The window. Widgets draw and emit actions; [`App`] applies them.

pub mod accuracy;
pub mod action;
pub mod app;
pub mod commands;
pub mod computation;
pub mod controls;
pub mod dialogs;
pub mod error;
pub mod lab;
pub mod limits;
pub mod plot;
pub mod presenting;
pub mod resonances;
pub mod task;
pub mod theme;
pub mod widgets;

#[cfg(not(target_family = "wasm"))]
pub use app::{App, Start};

#[cfg(test)]
mod tests;
