//! Labels for small print and for errors.

use egui::{Response, RichText, Ui};

pub fn small_print(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).small().weak());
}

pub fn error(ui: &mut Ui, text: impl Into<RichText>) -> Response {
    ui.colored_label(ui.visuals().error_fg_color, text)
}
