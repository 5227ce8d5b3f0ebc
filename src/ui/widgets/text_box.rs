//! The selection in a text box.

use egui::TextEdit;
use egui::text::CCursorRange;

/// So that typing replaces the `text` of a box.
pub fn select_all(context: &egui::Context, id: egui::Id, text: &str) {
    let mut state = TextEdit::load_state(context, id).unwrap_or_default();
    state
        .cursor
        .set_char_range(Some(CCursorRange::select_all_str(text)));
    state.store(context, id);
}
