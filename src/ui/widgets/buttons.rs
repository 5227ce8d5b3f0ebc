//! The kinds of button beside egui's ordinary one.

use egui::{Button, Rect, Response, RichText, Ui, vec2};

use crate::figures::model::Face;
use crate::ui::theme;

/// Returns the button for the main thing to do, in the accent colour.
pub fn primary<'a>(ui: &Ui, label: &str) -> Button<'a> {
    let colours = theme::palette(ui.visuals());
    Button::new(RichText::new(label).color(colours.paper))
        .fill(colours.accent)
        .stroke((1.0, colours.accent))
}

/// Adds a button that has no frame until the pointer or the focus is on it.
pub fn quiet(ui: &mut Ui, button: Button) -> Response {
    let style = ui.style().clone();
    theme::make_quiet(ui);
    let response = ui.add(button);
    ui.set_style(style);
    response
}

/// Adds the cross that closes something, with this accessible `name`.
pub fn close(ui: &mut Ui, name: &str) -> Response {
    quiet(ui, Button::new("×")).accessible_name(name)
}

/// Returns a menu of choices with this id, which has a thin arrow in place of egui's heavy one.
pub fn combo<'a>(id: impl egui::AsIdSalt) -> egui::ComboBox<'a> {
    egui::ComboBox::from_id_salt(id).icon(|ui, rect, _, _| {
        let arrow =
            [vec2(-4.5, -2.0), vec2(0.0, 2.5), vec2(4.5, -2.0)].map(|by| rect.center() + by);
        ui.painter()
            .line(arrow.into(), (1.4, ui.visuals().weak_text_color()));
    })
}

/// Adds a tab of this `height`, which is bold and underlined while it `is_chosen`.
pub fn tab(ui: &mut Ui, label: &str, is_chosen: bool, height: f32) -> Response {
    let colours = theme::palette(ui.visuals());
    // The width does not depend on the weight, so that the tabs hold still.
    let size = vec2(theme::width(label) as f32 + 28.0, height);
    let response = ui.add(
        Button::selectable(is_chosen, "")
            .frame(false)
            .min_size(size),
    );
    let face = if is_chosen { Face::Bold } else { Face::Regular };
    let colour = if is_chosen || response.hovered() {
        colours.text
    } else {
        colours.weak_text
    };
    let font = theme::font(face, theme::HEADING_SIZE);
    let text = (ui.painter()).text(
        response.rect.center(),
        egui::Align2::CENTER_CENTER,
        label,
        font,
        colour,
    );
    if is_chosen {
        let bottom = response.rect.bottom();
        let line = Rect::from_x_y_ranges(text.x_range().expand(2.0), bottom - 2.5..=bottom);
        ui.painter().rect_filled(line, 1.0, colours.text);
    }
    response.accessible_name(label)
}
