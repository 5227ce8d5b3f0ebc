//! A labelled row of a form, and the selection in a text box.

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Layout, TextEdit, Ui};

/// A label on the left, and `contents` laid out from the right.
pub fn row(ui: &mut Ui, label: &str, tooltip: &str, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.label(label).on_hover_text(tooltip);
        ui.with_layout(Layout::right_to_left(Align::Center), contents);
    });
}

/// So that typing replaces the `text` of a box.
pub fn select_all(context: &egui::Context, id: egui::Id, text: &str) {
    let mut state = TextEdit::load_state(context, id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(
        CCursor::new(0),
        CCursor::new(text.chars().count()),
    )));
    state.store(context, id);
}
