//! Labels each curve at its right end, in a gutter beside the panel: its name, and under that its value in large type.

use itertools::Itertools;

use super::PanelLayout;
use crate::Method;
use crate::figures::model::{
    EndLabels, Figure, Ink, Interval, Mark, Point, Shape, Tag, Text, Tone, font,
};

/// The distance from the end of a curve to its label.
const GAP: f64 = 10.0;
/// The least distance between two labels.
const SPACING: f64 = 5.0;
/// The largest share of a figure's width that the gutter may take.
const MAX_SHARE: f64 = 0.34;
/// The height of a line, as a multiple of its font size.
const LEADING: f64 = 1.15;
/// The width reserved for a value, as a multiple of its font size. It is fixed, so that the panel keeps its width.
const VALUE_WIDTH: f64 = 4.2;
/// The font sizes of a name and of its value, from the largest pair to the smallest.
const SIZES: [Sizes; 3] = [
    Sizes {
        name: 15.0,
        value: 27.0,
    },
    Sizes {
        name: 14.0,
        value: 20.0,
    },
    Sizes {
        name: 12.0,
        value: 15.0,
    },
];

#[derive(Clone, Copy)]
struct Sizes {
    name: f64,
    value: f64,
}

/// The room for the labels, to the right of a panel.
#[derive(Clone, Copy)]
pub struct Gutter {
    pub width: f64,
    sizes: Sizes,
}

/// The label of one curve.
struct Label {
    at: Point,
    ink: Ink,
    name: String,
    value: Option<String>,
}

/// Returns the marks that draw the runs of the methods in the panel of `facet`.
fn curves<'a>(
    figure: &'a Figure,
    facet: Option<&'a Method>,
) -> impl Iterator<Item = (&'a Method, &'a Mark)> {
    figure.marks_in(facet).filter_map(|mark| match &mark.ink {
        Ink::Method(method) if mark.name.is_some() => Some((method, mark)),
        _ => None,
    })
}

/// Whether all the curves of a `figure` are those of one method.
pub fn has_one_method(figure: &Figure) -> bool {
    curves(figure, None).map(|(method, _)| method).all_equal()
}

/// Returns the last point of a `mark` that lies in the interval `across`.
fn last_point(mark: &Mark, across: Interval) -> Option<Point> {
    let is_in_view = |point: &Point| across.contains(point[0]);
    let last = |points: &[Point]| points.iter().copied().rfind(is_in_view);
    match &mark.shape {
        Shape::Band(band) => (band.iter().map(|spread| [spread.x, spread.mean])).rfind(is_in_view),
        Shape::Dots { points, .. } => last(points),
        Shape::Runs(pieces) => pieces.iter().rev().find_map(|piece| last(piece.points())),
        _ => None,
    }
}

impl Gutter {
    /// Returns the gutter with the largest type that suits a figure of this `size`, or `None` if there is no room.
    pub fn new(figure: &Figure, facet: Option<&Method>, [width, height]: [f64; 2]) -> Option<Self> {
        let has_values = figure.end_labels == EndLabels::Values;
        if figure.end_labels == EndLabels::None || (facet.is_some() && !has_values) {
            return None;
        }
        // The methods count even while they have no tags, as during a drag.
        let methods = curves(figure, facet)
            .map(|(method, _)| method.name())
            .unique();
        let suffix = if has_values { " up to" } else { "" };
        let mut names = (methods
            .map(|name| format!("{}{suffix}", if facet.is_some() { "" } else { name })))
        .collect_vec();
        let count = names.len().max(figure.tags_in(facet).count()) as f64;
        names.extend(
            figure
                .tags_in(facet)
                .map(|tag| tag.heading(facet.is_some())),
        );
        SIZES.into_iter().find_map(|sizes| {
            let value = if has_values { sizes.value } else { 0.0 };
            let widths = names.iter().map(|name| font::width(name, sizes.name));
            let gutter = GAP + widths.fold(VALUE_WIDTH * value, f64::max) + 2.0;
            // Large labels must leave the plot most of its room.
            let share = if value > SIZES[1].value { 0.6 } else { 1.0 };
            let fits = gutter <= share * MAX_SHARE * width
                && count * (LEADING * (sizes.name + value) + SPACING) <= share * height;
            fits.then_some(Self {
                width: gutter,
                sizes,
            })
        })
    }

    /// Places the labels of a `panel`, as near to the ends of their curves as they can be without overlapping.
    pub fn labels(self, figure: &Figure, panel: &PanelLayout) -> Vec<Text> {
        let mut labels = labels(figure, panel);
        labels.sort_by(|a, b| a.at[1].total_cmp(&b.at[1]));
        let Sizes { name, value } = self.sizes;
        let name_height = |label: &Label| {
            if label.name.is_empty() {
                0.0
            } else {
                LEADING * name
            }
        };
        let height = |label: &Label| {
            name_height(label) + label.value.as_ref().map_or(0.0, |_| LEADING * value)
        };
        let wanted = labels.iter().map(|label| {
            // The value, or else the name, is level with the curve.
            let last_line = LEADING * if label.value.is_some() { value } else { name };
            Interval::new(-height(label), 0.0).shifted(label.at[1] + last_line / 2.0)
        });
        let rows = spread(wanted.collect(), panel.frame[1].shifted(2.0).widened(2.0));
        let mut texts = Vec::new();
        for (label, row) in labels.iter().zip(rows) {
            // Values at nearly the same place share a margin. A bare name stays by its curve, or it would seem to
            // belong to the value under it.
            let across = panel.frame[0];
            let is_at_the_edge =
                label.value.is_some() && across.high - label.at[0] < 0.1 * across.span();
            let x = GAP
                + if is_at_the_edge {
                    across.high
                } else {
                    label.at[0]
                };
            let tone = || Tone::Ink(label.ink.clone());
            let has_background = x < panel.frame[0].high;
            let at = [x, row.low + name_height(label) / 2.0];
            let heading =
                (!label.name.is_empty()).then(|| Text::new(&label.name, at, 0.0, name, tone()));
            let number = label.value.clone().map(|text| {
                let fitting = 0.95 * (self.width - GAP) / font::width(&text, 1.0);
                let at = [x, row.high - LEADING * value / 2.0];
                Text::bold(text, at, value.min(fitting.floor()), tone())
            });
            texts.extend(heading.into_iter().chain(number).map(|text| Text {
                has_background,
                ..text
            }));
        }
        texts
    }
}

/// Places the value of each of the `methods` over its panel. The panels lie `pitch` apart, from the corner `[left, top]`.
pub fn above_panels(
    figure: &Figure,
    methods: &[Method],
    [left, top]: Point,
    pitch: f64,
) -> Vec<Text> {
    let text = |(index, method): (usize, &Method)| {
        let text = figure.tags_in(Some(method)).next()?.text(&figure.y, true);
        let size = (0.93 * (pitch - 6.0) / font::width(&text, 1.0))
            .min(SIZES[2].value)
            .floor();
        let at = [left + index as f64 * pitch, top + 9.0];
        Some(Text::bold(
            text,
            at,
            size,
            Tone::Ink(Ink::Method(method.clone())),
        ))
    };
    methods.iter().enumerate().filter_map(text).collect()
}

/// Returns a label for each tag in view, and one with only a name for each method that has no such tag.
fn labels(figure: &Figure, panel: &PanelLayout) -> Vec<Label> {
    let across = panel.canvas.view[0].widened(1e-9 * panel.canvas.view[0].span());
    let place = |[x, y]: Point| panel.place([x, panel.canvas.view[1].clamp(y)]);
    let tags: Vec<&Tag> = (figure.tags_in(panel.facet))
        .filter(|tag| across.contains(tag.at[0]))
        .collect();
    let tagged = tags.iter().map(|tag| Label {
        at: place(tag.at),
        ink: tag.ink.clone(),
        name: tag.heading(panel.facet.is_some()),
        value: tag.value.map(|value| value.number(&figure.y)),
    });
    // A curve in several pieces is named at its last.
    let others = curves(figure, panel.facet)
        .filter(|(method, _)| panel.facet.is_none() && tags.iter().all(|tag| tag.owner != **method))
        .filter_map(|(method, mark)| Some((method, last_point(mark, across)?)))
        .collect_vec();
    let named = (others
        .into_iter()
        .rev()
        .unique_by(|(method, _)| method.name()))
    .map(|(method, at)| Label {
        at: place(at),
        ink: Ink::Method(method.clone()),
        name: method.name().into(),
        value: None,
    });
    tagged.chain(named).collect()
}

/// Moves the `rows`, which are in order, into the `room` and apart.
fn spread(mut rows: Vec<Interval>, room: Interval) -> Vec<Interval> {
    let mut top = room.low;
    for row in &mut rows {
        *row = Interval::new(0.0, row.span()).shifted(room.clamp(row.low).max(top));
        top = row.high + SPACING;
    }
    let mut bottom = room.high;
    for row in rows.iter_mut().rev() {
        *row = row.shifted((bottom - row.high).min(0.0));
        bottom = row.low - SPACING;
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_move_only_to_stay_apart_and_inside() {
        let rows = |tops: [f64; 4]| tops.map(|top| Interval::new(top, top + 10.0)).to_vec();
        assert_eq!(
            spread(rows([-50.0, 40.0, 95.0, 96.0]), Interval::new(0.0, 100.0)),
            rows([0.0, 40.0, 75.0, 90.0])
        );
    }
}
