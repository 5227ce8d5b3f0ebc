//! The window. Widgets draw and emit actions; [`App`] applies them.

pub mod accuracy;
pub mod action;
pub mod app;
pub mod commands;
pub mod computation;
pub mod controls;
pub mod dialogs;
pub mod lab;
pub mod plot;
pub mod presenting;
pub mod resonances;
pub mod theme;
pub mod widgets;

#[cfg(windows)]
pub use crate::platform::window::alert;
pub use crate::platform::window::{Renderer, open};
pub use app::{App, Start};

use crate::platform::output::tell;

/// For a failure that comes when the window has already closed.
fn tell_failure<T>(outcome: Option<Result<T, String>>) {
    if let Some(Err(cause)) = outcome {
        tell(&format!("error: {cause}"));
    }
}
