//! Samples of lines, and the legend made of them.

use egui::{Sense, Shape, Stroke, Ui, vec2};

use super::theme;
use crate::figures::figure::{self, Figure, Mark};
use crate::figures::font;
use crate::figures::pens::{Dash, Ink};

pub const SAMPLE_WIDTH: f32 = 26.0;
const GAP: f32 = 14.0;

/// A short piece of the line that `ink` draws: through measured points `with_dots`, else a curve.
pub fn sample(ui: &mut Ui, ink: &Ink, with_dots: bool) {
    let (rect, _) = ui.allocate_exact_size(vec2(SAMPLE_WIDTH, 12.0), Sense::hover());
    let (pen, ends, colour) = (
        ink.pen(),
        [rect.left_center(), rect.right_center()],
        theme::colour(ui.visuals(), ink),
    );
    let stroke = Stroke::new(pen.width as f32, colour);
    ui.painter().extend(match pen.dash {
        Dash::Solid => vec![Shape::line_segment(ends, stroke)],
        Dash::Dashed(length) => {
            Shape::dashed_line(&ends, stroke, length as f32, (Dash::GAP * length) as f32)
        }
    });
    if let Some(marker) = if with_dots {
        pen.marker
    } else {
        ink.curve_marker()
    } {
        let corners = marker
            .corners()
            .map(|[x, y]| rect.center() + vec2(x as f32, y as f32))
            .collect();
        let fill = if marker.filled {
            colour
        } else {
            ui.visuals().extreme_bg_color
        };
        ui.painter().add(Shape::convex_polygon(
            corners,
            fill,
            Stroke::new(1.2, colour),
        ));
    }
}

/// The named marks, in a layout that runs from the right. Where room is short the methods go
/// first, since the foot of the window names them too.
pub fn show(ui: &mut Ui, figure: &Figure) {
    let mut entries: Vec<(&str, &Mark)> = figure.legend().collect();
    let width =
        |(name, _): &(&str, &Mark)| font::width(name, 15.0) as f32 + SAMPLE_WIDTH + GAP + 5.0;
    let fits = |entries: &[(&str, &Mark)]| {
        entries.iter().map(width).sum::<f32>() <= ui.available_width() + GAP / 2.0
    };
    if !fits(&entries) {
        entries.retain(|(_, mark)| mark.owner.is_none());
    }
    while !entries.is_empty() && !fits(&entries) {
        entries.remove(0);
    }
    ui.spacing_mut().item_spacing.x = 0.0;
    for (index, (name, mark)) in entries.into_iter().rev().enumerate() {
        ui.add_space(if index == 0 { 0.0 } else { GAP });
        ui.label(name);
        ui.add_space(5.0);
        sample(
            ui,
            &mark.ink,
            matches!(mark.shape, figure::Shape::Dots { .. }),
        );
    }
}
