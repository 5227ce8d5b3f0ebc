//! The window as a page's canvas.

use std::path::PathBuf;

use egui::Context;

use crate::platform::page;

/// Returns at once, and the page then calls for each frame.
pub fn open(app: impl FnOnce(&Context) -> Box<dyn eframe::App> + 'static) {
    // A panic ends the program, so the page has to say what happened.
    std::panic::set_hook(Box::new(|panic| page::fail(&panic.to_string())));
    let options = eframe::WebOptions {
        dithering: false,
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

/// A refusal comes later, as news from the page.
pub fn copy(_: &Context, text: &str) {
    page::copy(text);
}

pub fn is_touched() -> bool {
    page::is_touched()
}

/// The file comes later, as news from the page.
pub fn choose_to_open() -> Option<PathBuf> {
    page::choose_files();
    None
}

/// The browser decides where a download goes.
pub fn choose_to_save(_name: &str) -> Option<PathBuf> {
    None
}

pub fn takes_dropped_files() -> bool {
    true
}

/// The browser then asks before it closes or reloads the page.
pub fn note_unsaved_work(_: &Context, is_unsaved: bool) {
    page::note_unsaved_work(is_unsaved);
}
