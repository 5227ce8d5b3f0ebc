//! Places a figure's panels, ticks, labels, notes and colour bar in a rectangle, for every painter.
//! Lengths are in points, with y downwards.

mod words;

use super::text::LINE_HEIGHT;
use super::{
    Canvas, ColourBar, Figure, Interval, LABEL_SIZE, Point, Shape, TICK_SIZE, Text, Tick, View,
    font, ticks,
};
use crate::Method;

/// The minimum distance between two ticks, on the x axis and on the y axis.
const TICK_GAP: [f64; 2] = [68.0, 30.0];
/// The minimum width reserved for tick labels. It holds most labels, so that a plot does not shift as they change.
const MIN_TICK_WIDTH: f64 = 44.0;
/// The width reserved for the name of a vertical axis.
const NAME_WIDTH: f64 = 26.0;
/// The height reserved under a panel for the tick labels and the name of the x axis.
const BOTTOM_MARGIN: f64 = 39.0;
/// The distance from a panel's bottom edge to the middle of the name of its x axis.
const X_NAME_OFFSET: f64 = 28.0;
/// Room for the last label of the x axis, which is centred on the panel's edge.
const RIGHT_MARGIN: f64 = 24.0;
const BETWEEN_PANELS: f64 = 34.0;
const BAR_WIDTH: f64 = 14.0;
/// The minimum width of a panel beside others, including its share of the margins.
#[cfg(feature = "gui")]
const MIN_PANEL_WIDTH: f64 = 250.0;

/// A rectangle, as its intervals of x and y.
pub type Area = [Interval; 2];

/// The positions of a figure's parts.
pub struct FigureLayout<'a> {
    pub panels: Vec<PanelLayout<'a>>,
    pub ticks: [Vec<Tick>; 2],
    /// The area of the colour bar, if there is one.
    pub bar: Option<Area>,
    pub texts: Vec<Text>,
    /// The empty space to the left of the name of the x axis.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub free_corner: Area,
}

pub struct PanelLayout<'a> {
    pub facet: Option<&'a Method>,
    pub frame: Area,
    pub canvas: Canvas,
}

impl PanelLayout<'_> {
    /// Converts a position on the axes to a point of the layout.
    pub fn place(&self, [x, y]: Point) -> Point {
        let [across, up] = self.canvas.view;
        [
            self.frame[0].at(across.share(x)),
            self.frame[1].at(1.0 - up.share(y)),
        ]
    }
}

/// Lays a `figure` out in an `area`, with its panels side by side.
pub fn lay_out(figure: &Figure, view: View, area: Area) -> FigureLayout<'_> {
    lay_out_a_row(figure, &figure.facets, view, area)
}

/// Like [`lay_out`], but stacks the panels if they would be too narrow side by side. Returns a layout for each row.
#[cfg(feature = "gui")]
pub fn lay_out_in_rows(figure: &Figure, view: View, [across, down]: Area) -> Vec<FigureLayout<'_>> {
    let count = figure.facets.len() as f64;
    if across.span() >= count * MIN_PANEL_WIDTH {
        return vec![lay_out(figure, view, [across, down])];
    }
    let row = |(index, facet)| {
        let top = index as f64 / count;
        let rows = Interval::new(down.at(top), down.at(top + 1.0 / count));
        lay_out_a_row(figure, facet, view, [across, rows])
    };
    figure.facets.chunks(1).enumerate().map(row).collect()
}

/// Returns the height that [`lay_out_in_rows`] needs at this `width` to be legible, with all the notes.
#[cfg(feature = "gui")]
pub fn height_in_rows(figure: &Figure, view: View, width: f64) -> f64 {
    const AMPLE: f64 = 1e4;
    let area = [width, AMPLE].map(|length| Interval::new(0.0, length));
    let rows = lay_out_in_rows(figure, view, area);
    let [across, down] = rows[0].panels[0].frame;
    let panel = across
        .span()
        .min(if figure.is_square { 170.0 } else { 130.0 });
    rows.len() as f64 * (down.low + panel + BOTTOM_MARGIN)
}

/// Returns the range of useful heights for a figure of this `width`: from the smallest that is legible, with the names
/// of its vertical axes at the font size `min_font_size`, to the largest that it can fill.
pub fn useful_heights(figure: &Figure, view: View, width: f64, min_font_size: f64) -> Interval {
    // This is high enough for any square.
    let area = [width, width + 200.0].map(|length| Interval::new(0.0, length));
    let [across, down] = lay_out(figure, view, area).panels[0].frame;
    let names = figure.colour.iter().map(|bar| &bar.axis).chain([&figure.y]);
    let least = names.fold(120.0, |least, axis| {
        font::width(&axis.label, min_font_size).max(least)
    });
    let panel = if figure.is_square {
        Interval::new(across.span().min(least), across.span())
    } else {
        Interval::new(least, f64::INFINITY)
    };
    panel.shifted(down.low + BOTTOM_MARGIN + 4.0)
}

/// Returns the minimum width at which a figure with panels for these `facets` is legible.
pub fn min_width(figure: &Figure, facets: &[Method]) -> f64 {
    let least = if figure.is_detailed { 200.0 } else { 115.0 };
    let names = facets
        .iter()
        .map(|method| font::width(method.name(), TICK_SIZE));
    let count = facets.len().max(1) as f64;
    count * names.fold(least, f64::max) + horizontal_margins(figure, count)
}

/// Returns the typical width of everything in a figure except its `count` panels.
fn horizontal_margins(figure: &Figure, count: f64) -> f64 {
    let bar = if figure.colour.is_some() {
        BAR_WIDTH + 30.0 + MIN_TICK_WIDTH
    } else {
        0.0
    };
    NAME_WIDTH + MIN_TICK_WIDTH + RIGHT_MARGIN + bar + (count - 1.0) * BETWEEN_PANELS
}

/// Lays out one row with a panel for each of the `methods`, or a single shared panel if there are none.
fn lay_out_a_row<'a>(
    figure: &Figure,
    methods: &'a [Method],
    view: View,
    [across, down]: Area,
) -> FigureLayout<'a> {
    let facets: Vec<Option<&Method>> = if methods.is_empty() {
        vec![None]
    } else {
        methods.iter().map(Some).collect()
    };
    let count = facets.len() as f64;
    // The height of the notes depends on the margins, and those on the ticks, so the ticks are chosen ignoring the notes.
    let guess = down.span() - vertical_margins(figure);
    let bar_ticks = figure.colour.as_ref().map(|ColourBar { axis, .. }| {
        let images = figure.marks.iter().filter_map(|mark| match &mark.shape {
            Shape::Image(image) => Some(image.extent()),
            _ => None,
        });
        let extent = images.fold(Interval::EMPTY, Interval::join);
        ticks::for_a_colour_bar(axis, view.colour, guess / (1.3 * TICK_GAP[1]), extent)
    });
    let left = NAME_WIDTH + tick_width(&ticks::for_axis(&figure.y, view.y, guess / TICK_GAP[1]));
    let right = RIGHT_MARGIN
        + bar_ticks
            .as_ref()
            .map_or(0.0, |ticks| BAR_WIDTH + 30.0 + tick_width(ticks));
    let room = Interval::new(across.low + left, across.high - right);
    let mut width = ((room.span() - (count - 1.0) * BETWEEN_PANELS) / count).max(16.0);
    let mut pitch = width + BETWEEN_PANELS;
    if figure.is_square {
        width = width.min(guess).max(16.0);
        let names = methods
            .iter()
            .map(|method| font::width(method.name(), TICK_SIZE) + 8.0);
        pitch = pitch.min(names.fold(width + BETWEEN_PANELS, f64::max));
    }

    // Squares that cannot fill the width stand in its middle.
    let indent = (room.span() - (count - 1.0) * pitch - width).max(0.0) / 2.0;
    let mut texts = Vec::new();
    let left_of = |index: usize| room.low + indent + index as f64 * pitch;
    // A column is narrow, so its notes begin above the name of the axis.
    let margin = if figure.is_in_a_column {
        across.low
    } else {
        room.low
    };
    let top = words::place_header(
        figure,
        methods,
        [Interval::new(margin, across.high), down],
        indent,
        pitch,
        &mut texts,
    );
    let height = (down.high - BOTTOM_MARGIN - top - 4.0).max(16.0);
    let [width, height] = if figure.is_square {
        [width.min(height); 2]
    } else {
        [width, height]
    };
    let rows = Interval::new(top + 4.0, top + 4.0 + height);

    let ticks =
        [(0, &figure.x, width), (1, &figure.y, rows.span())].map(|(index, axis, length)| {
            ticks::for_axis(axis, view.xy()[index], length / TICK_GAP[index])
        });
    let panel = |(index, facet)| PanelLayout {
        facet,
        frame: [Interval::new(left_of(index), left_of(index) + width), rows],
        canvas: Canvas {
            view: view.xy(),
            size: [width, rows.span()],
            pen_scale: figure.pen_scale,
            marks_every_curve: figure.marks_every_curve,
            is_of_one_method: Option::is_some(&facet),
        },
    };
    let panels: Vec<PanelLayout> = facets.into_iter().enumerate().map(panel).collect();
    words::label_axes(figure, &panels, &ticks, across.low + indent, &mut texts);
    texts.extend(
        panels
            .iter()
            .flat_map(|panel| words::tags_in(figure, panel)),
    );

    let bar = figure
        .colour
        .as_ref()
        .zip(bar_ticks)
        .map(|(ColourBar { axis, .. }, ticks)| {
            let left = left_of(panels.len() - 1) + width + 24.0;
            let bar = [Interval::new(left, left + BAR_WIDTH), rows];
            words::label_colour_bar(&axis.label, &ticks, view.colour, bar, &mut texts);
            bar
        });
    let name_begins = left_of(0) + (width - font::width(&figure.x.label, LABEL_SIZE)) / 2.0;
    let free_corner = [
        Interval::new(across.low, (name_begins - 18.0).max(across.low)),
        Interval::new(-9.0, 9.0).shifted(rows.high + X_NAME_OFFSET),
    ];
    FigureLayout {
        panels,
        ticks,
        bar,
        texts,
        free_corner,
    }
}

/// Returns the height that a figure with no notes needs besides its panels.
fn vertical_margins(figure: &Figure) -> f64 {
    let has_names = !figure.facets.is_empty() && !figure.is_in_a_column;
    BOTTOM_MARGIN + if has_names { LINE_HEIGHT } else { 0.0 }
}

/// Returns the width at which a figure's square panels fill this `height`, or `None` if they are not square.
#[cfg(feature = "gui")]
pub fn width_to_fill(figure: &Figure, height: f64) -> Option<f64> {
    let count = figure.facets.len().max(1) as f64;
    figure
        .is_square
        .then_some(count * (height - vertical_margins(figure)) + horizontal_margins(figure, count))
}

fn tick_width(ticks: &[Tick]) -> f64 {
    words::max_label_width(ticks).max(MIN_TICK_WIDTH)
}
