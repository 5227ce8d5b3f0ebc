//! The look of a slider: a thin rail that is filled up to its handle.

use egui::{Id, Rangef, Rect, Response, Shape, Slider, Stroke, Ui};

use crate::ui::theme;

const RAIL_HEIGHT: f32 = 4.0;
/// The largest height of a slider, which sets the size of its handle, unless it is for a finger.
const HEIGHT: f32 = 21.0;

/// Returns the range of x over which a slider's handle moves.
pub fn rail(slider: &Response) -> Rangef {
    slider.rect.x_range().shrink(slider.rect.height() / 2.5)
}

/// Adds a `slider` of this `width`, whose handle is a `share` of the way along it.
pub fn add(ui: &mut Ui, slider: Slider, width: f32, share: f64) -> Response {
    let colours = theme::palette(ui.visuals());
    let (beneath, style) = (ui.painter().add(Shape::Noop), ui.style().clone());
    // egui would give the rail the handle's colour.
    let spacing = ui.spacing_mut();
    (spacing.slider_width, spacing.slider_rail_height) = (width, 0.0);
    if !crate::platform::window::is_touch_device() {
        spacing.interact_size.y = HEIGHT;
    }
    let widgets = &mut ui.visuals_mut().widgets;
    for state in [
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
    ] {
        state.fg_stroke = Stroke::new(2.0, colours.accent);
    }
    let response = ui.add(slider.show_value(false));
    ui.set_style(style);

    let rows = Rangef::point(response.rect.center().y).expand(RAIL_HEIGHT / 2.0);
    let whole = Rect::from_x_y_ranges(response.rect.x_range(), rows);
    let filled = whole.with_max_x(egui::lerp(rail(&response), share.clamp(0.0, 1.0) as f32));
    let parts = [(whole, colours.edge), (filled, colours.accent)];
    let parts = parts.map(|(rect, colour)| Shape::rect_filled(rect, RAIL_HEIGHT / 2.0, colour));
    ui.painter().set(beneath, Shape::Vec(parts.into()));
    response
}

/// Notes that the `slider` changes a setting, for [`is_a_setting_dragged`].
pub fn note_as_a_setting(ui: &Ui, slider: &Response) {
    if slider.dragged() {
        ui.data_mut(|data| data.insert_temp(Id::unique("setting's slider"), slider.id));
    }
}

pub fn is_a_setting_dragged(ui: &Ui) -> bool {
    let slider = ui.data(|data| data.get_temp(Id::unique("setting's slider")));
    slider.is_some_and(|slider| ui.is_being_dragged(slider))
}
