//! Scroll areas, and scrolling with the keyboard.

use egui::{ScrollArea, Ui};

/// Returns a scroll area that grows to this `height` before it scrolls, even inside a dialog or menu that was shorter
/// before.
pub fn with_max_height(height: f32) -> ScrollArea {
    ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
}

/// Lets the arrow and page keys move the scroll area that `ui` is in.
pub fn by_keys(ui: &Ui) {
    use egui::Key::{ArrowDown, ArrowUp, PageDown, PageUp};
    let page = 0.8 * ui.clip_rect().height();
    let moves = [
        (ArrowUp, 40.0),
        (ArrowDown, -40.0),
        (PageUp, page),
        (PageDown, -page),
    ];
    let by: f32 = ui.input(|input| {
        moves
            .iter()
            .map(|&(key, by)| by * input.num_presses(key) as f32)
            .sum()
    });
    if by != 0.0 {
        ui.scroll_with_delta(egui::vec2(0.0, by));
    }
}

/// Scrolls to the control that Tab has just reached, if it lies in `ui`.
pub fn to_focus(ui: &Ui) {
    if let Some(response) = crate::ui::theme::focused(ui).filter(|response| {
        response.gained_focus()
            && response.layer_id == ui.layer_id()
            && ui.min_rect().contains(response.rect.center())
    }) {
        ui.scroll_to_rect(response.rect.expand(4.0), None);
    }
}
