//! Samples of lines, and the legend made of them.

use egui::{Sense, Shape, Ui, vec2};

use crate::figures::model::{Dash, Face, Ink, Mark, Point, Stroke, figure, font, sample};
use crate::ui::theme;
use crate::ui::widgets::typeset;

pub const SAMPLE_WIDTH: f32 = 26.0;
const GAP: f32 = 14.0;
const FONT_SIZE: f32 = 14.0;

/// Draws a short sample of the line that `ink` draws, with a marker if `with_dots`.
pub fn sample(ui: &mut Ui, ink: &Ink, with_dots: bool) {
    let shape = if with_dots {
        figure::Shape::Dots {
            points: Vec::new(),
            joined: true,
        }
    } else {
        figure::Shape::HorizontalLine(0.0)
    };
    mark_sample(ui, &Mark::new(ink.clone(), shape));
}

/// Draws the legend's sample of a `mark`.
fn mark_sample(ui: &mut Ui, mark: &Mark) {
    let (rect, _) = ui.allocate_exact_size(vec2(SAMPLE_WIDTH, 12.0), Sense::hover());
    let placed = |points: Vec<Point>| {
        points
            .iter()
            .map(|&[x, y]| rect.center() + vec2(x as f32, y as f32))
            .collect::<Vec<_>>()
    };
    for (stroke, opacity) in sample::strokes(mark) {
        let colour = theme::colour(ui.visuals(), &mark.ink).gamma_multiply(opacity as f32);
        ui.painter().extend(match stroke {
            Stroke::Line {
                points,
                width,
                dash: Dash::Dashed(length),
                ..
            } => Shape::dashed_line(
                &placed(points),
                (width as f32, colour),
                length as f32,
                (Dash::GAP * length) as f32,
            ),
            Stroke::Line { points, width, .. } => {
                vec![Shape::line(placed(points), (width as f32, colour))]
            }
            Stroke::Polygon { corners, filled } => {
                let fill = if filled {
                    colour
                } else {
                    ui.visuals().panel_fill
                };
                vec![Shape::convex_polygon(placed(corners), fill, (1.2, colour))]
            }
            _ => Vec::new(),
        });
    }
}

/// A mark with its name.
pub type LegendEntry<'a> = (&'a str, &'a Mark);

pub fn width((name, _): &LegendEntry) -> f32 {
    font::width(name, FONT_SIZE.into()) as f32 + SAMPLE_WIDTH + GAP + 5.0
}

/// Draws the `entries` in a right-to-left layout. If space is short the methods are dropped first, since their colours
/// are named elsewhere too, and then the earliest of the rest.
pub fn show(ui: &mut Ui, mut entries: Vec<LegendEntry>) {
    let fits = |entries: &[LegendEntry]| {
        entries.iter().map(width).sum::<f32>() <= ui.available_width() + GAP / 2.0
    };
    if !fits(&entries) {
        entries.retain(|(_, mark)| mark.owner.is_none());
    }
    let first = (0..entries.len()).find(|&first| fits(&entries[first..]));
    let shown = entries.split_off(first.unwrap_or(entries.len()));
    ui.spacing_mut().item_spacing.x = 0.0;
    for (index, (name, mark)) in shown.into_iter().rev().enumerate() {
        ui.add_space(if index == 0 { 0.0 } else { GAP });
        let text = typeset::sentence(
            name,
            Face::Regular,
            FONT_SIZE,
            ui.visuals().weak_text_color(),
        );
        typeset::add(ui, egui::Label::new(text).extend(), name);
        ui.add_space(5.0);
        mark_sample(ui, mark);
    }
}
