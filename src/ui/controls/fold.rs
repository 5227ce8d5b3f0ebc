//! A section of the settings panel that opens on a click.

use egui::collapsing_header::CollapsingState;
use egui::{Align2, Id, Label, RichText, Role, Sense, TextStyle, Ui, WidgetInfo, vec2};

use crate::ui::theme;

const HEIGHT: f32 = 32.0;

pub fn is_open(ui: &Ui, title: &str) -> bool {
    CollapsingState::load(ui, Id::unique(title)).is_some_and(|state| state.is_open())
}

/// Draws a section under a line. While closed it shows its `summary`, so that no changed setting is hidden. As it
/// opens, it scrolls its contents into view.
pub fn show(ui: &mut Ui, title: &str, summary: &str, contents: impl FnOnce(&mut Ui)) {
    let colours = theme::palette(ui.visuals());
    let mut state = CollapsingState::load_with_default_open(ui, Id::unique(title), false);
    let (rect, header) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::click());
    header.widget_info(|| WidgetInfo::labeled(Role::Button, true, title));
    if header.clicked() {
        state.toggle(ui);
    }
    ui.accesskit_node_builder(header.id, |node| node.set_expanded(state.is_open()));
    let (painter, openness) = (ui.painter(), state.openness(ui));
    painter.hline(rect.x_range(), rect.top() - 3.0, (1.0, colours.line));
    let font = TextStyle::Body.resolve(ui.style());
    painter.text(
        rect.left_center(),
        Align2::LEFT_CENTER,
        title,
        font,
        colours.text,
    );
    let turn = egui::emath::Rot2::from_angle(openness * std::f32::consts::FRAC_PI_2);
    let chevron = [vec2(-2.0, -4.5), vec2(2.5, 0.0), vec2(-2.0, 4.5)];
    let chevron = chevron.map(|by| rect.right_center() - vec2(8.0, 0.0) + turn * by);
    let colour = if header.hovered() {
        colours.text
    } else {
        colours.weak_text
    };
    painter.line(chevron.into(), (1.4, colour));

    let body = state.show_body_unindented(ui, |ui| {
        contents(ui);
        ui.add_space(6.0);
    });
    match body {
        Some(body) if state.is_open() && openness < 1.0 => {
            let whole = rect.union(body.response.rect);
            let bottom = whole
                .bottom()
                .min(whole.top() + ui.clip_rect().height() - 12.0);
            ui.scroll_to_rect_animation(
                whole.with_max_y(bottom),
                None,
                egui::style::ScrollAnimation::none(),
            );
        }
        None if !summary.is_empty() => {
            ui.add_space(-11.0);
            ui.add(Label::new(RichText::new(summary).small().weak()).truncate());
            ui.add_space(4.0);
        }
        _ => {}
    }
}
