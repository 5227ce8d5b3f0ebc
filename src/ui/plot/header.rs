//! The line above a plot: its title, the name of its y axis, its tools and its legend.

use egui::{Id, Label, Rect, Ui};

use super::legend::{self, LegendEntry};
use crate::figures::model::layout::Medium;
use crate::figures::model::{Face, Figure, Ink, font};
use crate::ui::theme;
use crate::ui::widgets::rows::{from_the_right, within};
use crate::ui::widgets::typeset;

pub const HEIGHT: f32 = 32.0;
const LEGEND_HEIGHT: f32 = 20.0;

/// Returns the height of a plot's header. On a phone, the title and its switches fill a line, so the legend gets a
/// second one.
pub fn height(figure: &Figure, width: f32, scrolls: bool) -> f32 {
    let has_two_lines =
        scrolls && width < theme::NARROW && figure.legend().any(|(_, mark)| mark.owner.is_none());
    HEIGHT + if has_two_lines { LEGEND_HEIGHT } else { 0.0 }
}

/// Draws the header of a `figure` in `rect`. `tools` adds widgets between the title and the legend.
pub fn show(
    ui: &mut Ui,
    id: Id,
    rect: Rect,
    figure: &Figure,
    entries: Vec<LegendEntry>,
    tools: impl FnOnce(&mut Ui),
) {
    let colours = theme::palette(ui.visuals());
    let (first, second) = rect.split_top_bottom_at_y(rect.top() + HEIGHT);
    let mut line = ui.new_child(within(first).id_salt(id));
    // Without its name, a forecast could pass for a measurement, so the title gives way to that.
    let forecast = entries
        .iter()
        .find(|(_, mark)| matches!(mark.ink, Ink::Forecast(_)));
    let kept = if second.height() > 1.0 {
        0.0
    } else {
        forecast.map_or(0.0, legend::width)
    };
    let room = egui::vec2((first.width() - kept - 2.0).max(20.0), first.height());
    let fitting = room.x / (1.06 * font::width(&figure.title, 1.0) as f32);
    let size = fitting
        .clamp(theme::SMALL_SIZE, theme::HEADING_SIZE)
        .floor();
    let title = typeset::sentence(&figure.title, Face::Bold, size, colours.text);
    line.allocate_ui(room, |ui| {
        typeset::add(ui, Label::new(title).truncate(), &figure.title)
    });

    let place = if second.height() > 1.0 {
        second
    } else {
        line.available_rect_before_wrap()
    };
    let mut row = ui.new_child(within(place).id_salt(id.with("legend")));
    let legend_begins = from_the_right(&mut row, |ui| {
        legend::show(ui, entries);
        ui.min_rect().left()
    });
    if second.height() <= 1.0 {
        let between = place.with_max_x((legend_begins - 8.0).max(place.left()));
        line = ui.new_child(within(between).id_salt(id.with("tools")));
    }

    if let Some(name) = Medium::Screen.y_name_for_header(figure)
        && theme::width(name) < line.available_width().into()
    {
        let text = typeset::sentence(
            name,
            Face::Regular,
            theme::BODY_SIZE as f32,
            colours.weak_text,
        );
        typeset::add(&mut line, Label::new(text).extend(), name);
    }
    line.add_space(4.0);
    tools(&mut line);
}
