//! The window as a page's canvas.

use std::path::PathBuf;

use egui::Context;

use crate::platform::page;

/// Starts the `app` on the page's canvas. Returns at once, and the page then drives the frames.
pub fn open(app: impl FnOnce(&Context) -> Box<dyn eframe::App> + 'static) {
    // A panic ends the program, so the page has to say what happened.
    std::panic::set_hook(Box::new(|panic| page::fail(&panic.to_string())));
    let options = eframe::WebOptions {
        dithering: false,
        // In a course page, the page's script decides whether a touch may scroll that.
        should_prevent_default: Box::new(|event| {
            let is_a_press_or_move = matches!(
                event,
                egui::Event::PointerButton { pressed: true, .. } | egui::Event::PointerMoved(_)
            );
            !(is_a_press_or_move && page::is_embedded() && page::is_touch_device())
        }),
        ..Default::default()
    };
    wasm_bindgen_futures::spawn_local(async move {
        let create: eframe::AppCreator = Box::new(|creation| Ok(app(&creation.egui_ctx)));
        let runner = eframe::WebRunner::new();
        if let Err(cause) = runner.start(page::canvas(), options, create).await {
            page::fail(&cause.as_string().unwrap_or_default());
        }
    });
}

pub fn set_full_screen(_: &Context, is_on: bool) {
    page::set_full_screen(is_on);
}

/// Copies the `text` to the clipboard. A refusal arrives later, as [`page::PageEvent::NotCopied`].
pub fn copy(_: &Context, text: &str) {
    page::copy(text);
}

/// Returns whether the main input device is a touch screen.
pub fn is_touch_device() -> bool {
    page::is_touch_device()
}

/// Opens the browser's file dialog, and returns `None`. The chosen file arrives later, as [`page::PageEvent::File`].
pub fn choose_to_open() -> Option<PathBuf> {
    page::choose_files();
    None
}

/// Returns `None`, since the browser decides where a download goes.
pub fn choose_to_save(_name: &str) -> Option<PathBuf> {
    None
}

pub fn takes_dropped_files() -> bool {
    true
}

/// Tells the page whether there is unsaved work. If there is, the browser asks before it closes or reloads the page.
pub fn note_unsaved_work(_: &Context, is_unsaved: bool) {
    page::note_unsaved_work(is_unsaved);
}
