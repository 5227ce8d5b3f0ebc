//! Samples of lines, and the legend made of them.

use egui::{Color32, Sense, Shape, Stroke, TextStyle, Ui, vec2};

use super::theme;
use crate::figures::figure::Figure;
use crate::figures::pens::{Dash, Ink};

pub const SAMPLE_WIDTH: f32 = 24.0;
const GAP: f32 = 14.0;

/// A short piece of the line that `ink` draws.
pub fn sample(ui: &mut Ui, ink: &Ink) {
    let (rect, _) = ui.allocate_exact_size(vec2(SAMPLE_WIDTH, 12.0), Sense::hover());
    let (pen, ends) = (ink.pen(), [rect.left_center(), rect.right_center()]);
    let stroke = Stroke::new(pen.width, theme::colour(ui, ink));
    ui.painter().extend(match pen.dash {
        Dash::Solid => vec![Shape::line_segment(ends, stroke)],
        Dash::Dashed(length) => Shape::dashed_line(&ends, stroke, length, 0.618 * length),
    });
}

/// The named marks, in a layout that runs from the right. Where room is short the methods go
/// first, since the readout names them too.
pub fn show(ui: &mut Ui, figure: &Figure) {
    let named = figure
        .marks
        .iter()
        .filter_map(|mark| Some((mark.name.as_ref()?, &mark.ink)));
    let mut entries: Vec<(&String, &Ink)> = named.collect();
    let font = TextStyle::Body.resolve(ui.style());
    let text_width = |name: &String| {
        ui.painter()
            .layout_no_wrap(name.clone(), font.clone(), Color32::PLACEHOLDER)
            .size()
            .x
    };
    let fits = |entries: &[(&String, &Ink)]| {
        entries
            .iter()
            .map(|(name, _)| text_width(name) + SAMPLE_WIDTH + GAP + 5.0)
            .sum::<f32>()
            <= ui.available_width() + GAP / 2.0
    };
    if !fits(&entries) {
        entries.retain(|(_, ink)| !matches!(ink, Ink::Method(_)));
    }
    while !entries.is_empty() && !fits(&entries) {
        entries.remove(0);
    }
    ui.add_space(4.0);
    ui.spacing_mut().item_spacing.x = 0.0;
    for (index, (name, ink)) in entries.into_iter().rev().enumerate() {
        ui.add_space(if index == 0 { 0.0 } else { GAP });
        ui.label(name);
        ui.add_space(5.0);
        sample(ui, ink);
    }
}
