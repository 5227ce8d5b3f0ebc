//! A row of buttons, of which one is selected.

use egui::{Button, Rect, Shape, Stroke, Ui};

use super::rows;
use crate::ui::theme;

/// The space on each side of a button's label.
const PADDING: f32 = 9.0;
const FONT_SIZE: f32 = 14.0;

/// One button of a [`switch`].
pub struct SwitchOption<T> {
    pub value: T,
    pub label: &'static str,
    pub tooltip: &'static str,
}

/// Draws a button for each of the `choices`. Returns the value of the one that was clicked.
pub fn switch<T: Copy + PartialEq>(
    ui: &mut Ui,
    chosen: T,
    choices: &[SwitchOption<T>],
) -> Option<T> {
    let colours = theme::palette(ui.visuals());
    let widths = choices
        .iter()
        .map(|option| theme::width(option.label) as f32 + 2.0 * PADDING);
    if ui.layout().main_wrap {
        rows::wrap_unless(ui, widths.sum::<f32>().min(ui.max_rect().width() - 1.0));
    }
    let (track, style) = (ui.painter().add(Shape::Noop), ui.style().clone());
    theme::make_quiet(ui);
    ui.spacing_mut().button_padding.x = PADDING;
    let (mut lines, mut clicked) = (Vec::<Rect>::new(), None);
    for (index, option) in choices.iter().enumerate() {
        let is_last = index + 1 == choices.len();
        ui.spacing_mut().item_spacing.x = if is_last {
            style.spacing.item_spacing.x
        } else {
            0.0
        };
        let mut button = Button::new(egui::RichText::new(option.label).size(FONT_SIZE))
            .wrap_mode(egui::TextWrapMode::Extend)
            .selected(option.value == chosen);
        if option.value == chosen {
            let fill = if ui.visuals().dark_mode {
                colours.selection
            } else {
                colours.paper
            };
            button = button.fill(fill).stroke(Stroke::new(1.0, colours.edge));
        }
        let response = ui.add(button).on_hover_text(option.tooltip);
        match lines.last_mut() {
            Some(line) if line.y_range().contains(response.rect.center().y) => {
                *line |= response.rect;
            }
            _ => lines.push(response.rect),
        }
        clicked = clicked.or(response.clicked().then_some(option.value));
    }
    ui.set_style(style);
    let fill = if ui.visuals().dark_mode {
        colours.control
    } else {
        colours.hover
    };
    let shapes = lines
        .into_iter()
        .map(|line| Shape::rect_filled(line, theme::RADIUS, fill));
    ui.painter().set(track, Shape::Vec(shapes.collect()));
    clicked
}
