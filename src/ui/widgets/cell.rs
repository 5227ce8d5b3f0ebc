//! Text or widgets in a given width, and remarks that keep to one line.

use egui::{Align, Label, Layout, Response, RichText, Ui, Vec2, vec2};

use crate::ui::theme;

/// Draws left-aligned text in a space at least `width` wide.
pub fn cell(ui: &mut Ui, width: f32, text: RichText) -> Response {
    let size = vec2(width, ui.spacing().interact_size.y);
    slot(ui, size, |ui| ui.add(Label::new(text).extend()))
}

/// Draws a row of `contents` that is at least `size.x` wide.
pub fn slot<R>(ui: &mut Ui, size: Vec2, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_width(size.x);
        contents(ui)
    });
    row.inner
}

/// Draws text truncated to one line, so that the plots keep their size. On a phone it wraps, since too much would be
/// cut.
pub fn remark(ui: &mut Ui, text: RichText) {
    let label = Label::new(text);
    ui.add(if theme::is_narrow(ui) {
        label.wrap()
    } else {
        label.truncate()
    });
}
