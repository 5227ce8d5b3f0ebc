//! The selection in a text box.

use egui::TextEdit;
use egui::text::CCursorRange;

/// Selects the whole `text` of the box with this `id`, so that typing replaces it.
pub fn select_all(context: &egui::Context, id: egui::Id, text: &str) {
    let mut state = TextEdit::load_state(context, id).unwrap_or_default();
    state
        .cursor
        .set_char_range(Some(CCursorRange::select_all_str(text)));
    state.store(context, id);
}
