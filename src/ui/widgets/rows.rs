//! Helpers for laying out a row of widgets.

use egui::{Align, Layout, Rect, Ui, UiBuilder};

use super::label;

/// Draws a row with a [setting's label](label::setting) on the left, and `contents` laid out from the right.
pub fn labelled(ui: &mut Ui, label: &str, tooltip: &str, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        label::setting(ui, label).on_hover_text(tooltip);
        from_the_right(ui, contents);
    });
}

pub fn from_the_right<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), contents)
        .inner
}

pub fn from_the_left<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::left_to_right(Align::Center), contents)
        .inner
}

/// Returns the builder of a child `Ui` that lays out one row inside `rect`.
pub fn within(rect: Rect) -> UiBuilder {
    UiBuilder::new()
        .max_rect(rect)
        .layout(Layout::left_to_right(Align::Center))
}

/// Begins a new row unless the current one has room for a control of this `width`.
pub fn wrap_unless(ui: &mut Ui, width: f32) {
    if ui.available_size_before_wrap().x < width {
        ui.end_row();
    }
}
