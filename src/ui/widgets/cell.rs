//! Text in a column of fixed width.

use egui::{Align, Label, Layout, Response, RichText, Ui, vec2};

/// Text at the left of a space at least `width` wide.
pub fn cell(ui: &mut Ui, width: f32, text: RichText) -> Response {
    let size = vec2(width, ui.spacing().interact_size.y);
    let contents = |ui: &mut Ui| {
        ui.set_min_width(width);
        ui.add(Label::new(text).extend())
    };
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), contents)
        .inner
}
