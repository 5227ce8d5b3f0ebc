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
mod lab_view;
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

/// Opens the window, and returns when it is closed.
pub fn open(start: Start) -> Result<(), String> {
    let needs_variable = cfg!(all(unix, not(target_os = "macos")));
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if needs_variable
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .into_iter()
            .any(is_set)
    {
        return Err(
            "there is no display to open the window on: neither DISPLAY nor WAYLAND_DISPLAY is set"
                .into(),
        );
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("kgscope")
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([640.0, 360.0]);
    let options = eframe::NativeOptions {
        viewport,
        persist_window: false,
        ..Default::default()
    };
    let create: eframe::AppCreator =
        Box::new(|creation| Ok(Box::new(App::new(&creation.egui_ctx, start)?)));
    eframe::run_native("kgscope", options, create)
        .map_err(|error| format!("cannot open the window on this display: {error}"))
}

/// For a failure that comes when the window has already closed.
fn tell_failure<T>(outcome: Option<Result<T, String>>) {
    if let Some(Err(cause)) = outcome {
        let _ = std::io::Write::write_all(
            &mut std::io::stderr(),
            format!("error: {cause}\n").as_bytes(),
        );
    }
}
