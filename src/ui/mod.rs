//! The window. Widgets draw and emit actions; [`App`] applies them.

mod accuracy;
mod action;
pub mod app;
mod commands;
mod computation;
mod controls;
mod dialogs;
mod editor;
mod error;
mod lab;
pub mod limits;
mod plot;
mod presenting;
mod resonances;
mod task;
mod theme;
mod widgets;

#[cfg(not(target_family = "wasm"))]
pub use app::{App, Start};

#[cfg(test)]
mod tests;
