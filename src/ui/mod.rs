//! The window. Widgets draw and emit actions; [`App`] applies them.

mod accuracy_view;
mod action;
mod app;
mod canvas;
mod computation;
mod controls;
mod crosshair;
mod data_panel;
mod desk;
mod dialog;
mod entries;
mod export;
mod field;
mod help;
mod hypotheses;
mod keeper;
mod keys;
mod lab;
mod lab_switches;
mod lab_view;
mod launch;
mod legend;
mod lesson_bar;
mod menu;
mod methods;
mod notices;
mod painter;
mod path_entry;
mod pencil;
mod pins;
mod playback;
mod plots;
mod predictions;
mod readout;
mod safe_step;
mod scan_view;
mod step_guide;
mod switch;
mod taps;
mod task;
mod theme;
mod transport;
mod undo;
mod viewport;

pub use app::{App, Start};
#[cfg(windows)]
pub use launch::alert;
pub use launch::{Renderer, open};

use crate::files::output::tell;

/// For a failure that comes when the window has already closed.
fn tell_failure<T>(outcome: Option<Result<T, String>>) {
    if let Some(Err(cause)) = outcome {
        tell(&format!("error: {cause}"));
    }
}
