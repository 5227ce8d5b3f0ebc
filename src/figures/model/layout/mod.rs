//! Places a figure's panels, ticks, labels, notes and colour bar in a rectangle, for every painter.
//! Lengths are in points, with y downwards.

mod ends;
mod medium;
mod words;

pub use medium::Medium;
use medium::SHARED_LEFT_MARGIN;

use super::text::LINE_HEIGHT;
use super::{
    Canvas, ColourBar, EndLabels, Figure, Interval, Point, Shape, TICK_SIZE, Text, Tick, View,
    font, ticks,
};
use crate::Method;

/// The minimum width reserved for tick labels. It holds most labels, so that a plot does not shift as they change.
const MIN_TICK_WIDTH: f64 = 44.0;
/// The distance from a panel's bottom edge to the middle of the name of its x axis.
const X_NAME_OFFSET: f64 = 30.0;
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
    /// Whether the curves are labelled at their ends, and so need no legend.
    pub has_end_labels: bool,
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
pub fn lay_out(figure: &Figure, view: View, area: Area, medium: Medium) -> FigureLayout<'_> {
    lay_out_a_row(figure, &figure.facets, view, area, medium)
}

/// Like [`lay_out`], but stacks the panels if they would be too narrow side by side. Returns a layout for each row.
#[cfg(feature = "gui")]
pub fn lay_out_in_rows(figure: &Figure, view: View, [across, down]: Area) -> Vec<FigureLayout<'_>> {
    let count = figure.facets.len() as f64;
    if across.span() >= count * MIN_PANEL_WIDTH {
        return vec![lay_out(figure, view, [across, down], Medium::Screen)];
    }
    let row = |(index, facet)| {
        let top = index as f64 / count;
        let rows = Interval::new(down.at(top), down.at(top + 1.0 / count));
        lay_out_a_row(figure, facet, view, [across, rows], Medium::Screen)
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
    rows.len() as f64 * (down.low + panel + Medium::Screen.bottom_margin(figure))
}

/// Returns the range of useful heights for a figure of this `width`: from the smallest that is legible, with the names
/// of its vertical axes at the font size `min_font_size`, to the largest that it can fill.
pub fn useful_heights(figure: &Figure, view: View, width: f64, min_font_size: f64) -> Interval {
    // This is high enough for any square.
    let area = [width, width + 200.0].map(|length| Interval::new(0.0, length));
    let [across, down] = lay_out(figure, view, area, Medium::Page).panels[0].frame;
    let names = figure.colour.iter().map(|bar| &bar.axis).chain([&figure.y]);
    let least = names.fold(120.0, |least, axis| {
        font::width(&axis.label, min_font_size).max(least)
    });
    let panel = if figure.is_square {
        Interval::new(across.span().min(least), across.span())
    } else {
        Interval::new(least, f64::INFINITY)
    };
    panel.shifted(down.low + Medium::Page.bottom_margin(figure) + 4.0)
}

/// Returns the minimum width at which a figure with panels for these `facets` is legible.
pub fn min_width(figure: &Figure, facets: &[Method]) -> f64 {
    let least = if figure.is_detailed { 200.0 } else { 115.0 };
    let names = facets
        .iter()
        .map(|method| font::width(method.name(), TICK_SIZE));
    let count = facets.len().max(1) as f64;
    count * names.fold(least, f64::max) + horizontal_margins(figure, count, Medium::Page)
}

/// Returns the typical width of everything in a figure except its `count` panels.
fn horizontal_margins(figure: &Figure, count: f64, medium: Medium) -> f64 {
    let bar = if figure.colour.is_some() {
        BAR_WIDTH + 30.0 + MIN_TICK_WIDTH
    } else {
        0.0
    };
    left_margin(figure, MIN_TICK_WIDTH, medium)
        + medium.right_margin(figure)
        + bar
        + (count - 1.0) * medium.between_panels(count)
}

fn left_margin(figure: &Figure, tick_width: f64, medium: Medium) -> f64 {
    if figure.placement.shares_y {
        SHARED_LEFT_MARGIN
    } else {
        medium.left_margin(figure) + tick_width
    }
}

/// Returns the typical width that a `figure` on a page saves if it shares its y axis.
pub fn y_axis_width(figure: &Figure) -> f64 {
    Medium::Page.left_margin(figure) + MIN_TICK_WIDTH - SHARED_LEFT_MARGIN
}

/// How the panels of a row share its width.
struct Columns {
    width: f64,
    /// The distance from one panel's left edge to the next one's.
    pitch: f64,
    /// The space before the first panel.
    indent: f64,
}

impl Columns {
    /// Divides the `room` among a panel for each of the `methods`, or one panel if there are none.
    fn new(figure: &Figure, methods: &[Method], [room, height]: [f64; 2], medium: Medium) -> Self {
        let count = methods.len().max(1) as f64;
        let between = medium.between_panels(count);
        let mut width = ((room - (count - 1.0) * between) / count).max(16.0);
        let mut pitch = width + between;
        if figure.is_square {
            width = width.min(height).max(16.0);
            let names = methods
                .iter()
                .map(|method| font::width(method.name(), TICK_SIZE) + 8.0);
            pitch = pitch.min(names.fold(width + between, f64::max));
        }
        // Squares that cannot fill the width stand in its middle.
        let indent = (room - (count - 1.0) * pitch - width).max(0.0) / 2.0;
        Self {
            width,
            pitch,
            indent,
        }
    }
}

/// Lays out one row with a panel for each of the `methods`, or a single shared panel if there are none.
fn lay_out_a_row<'a>(
    figure: &Figure,
    methods: &'a [Method],
    view: View,
    [across, down]: Area,
    medium: Medium,
) -> FigureLayout<'a> {
    let gaps = medium.tick_gaps();
    let facets: Vec<Option<&Method>> = if methods.is_empty() {
        vec![None]
    } else {
        methods.iter().map(Some).collect()
    };
    // The height of the notes depends on the margins, and those on the ticks, so the ticks are chosen ignoring the notes.
    let guess = down.span() - vertical_margins(figure, medium);
    let bar_ticks = bar_ticks(figure, view, guess / (1.3 * gaps[1]));
    let y_ticks = ticks::for_axis(&figure.y, view.y, guess / gaps[1]);
    let left = left_margin(figure, tick_width(&y_ticks), medium);
    let gutter = (medium == Medium::Screen && facets.len() == 1)
        .then(|| ends::Gutter::new(figure, facets[0], [across.span(), guess]))
        .flatten();
    let right = medium
        .right_margin(figure)
        .max(gutter.map_or(0.0, |gutter| gutter.width))
        + bar_ticks
            .as_ref()
            .map_or(0.0, |ticks| BAR_WIDTH + 30.0 + tick_width(ticks));
    let room = Interval::new(across.low + left, across.high - right);
    let Columns {
        width,
        pitch,
        indent,
    } = Columns::new(figure, methods, [room.span(), guess], medium);
    let mut texts = Vec::new();
    let left_of = |index: usize| room.low + indent + index as f64 * pitch;
    // A column is narrow, so its notes begin above the name of the axis.
    let margin = if figure.is_in_a_column {
        across.low
    } else {
        room.low
    };
    let mut top = words::place_header(
        figure,
        methods,
        [Interval::new(margin, across.high), down],
        indent,
        pitch,
        &mut texts,
    );
    // Panels beside each other have no room for labels at their curves' ends, so the values go under their names.
    let has_values_above =
        medium == Medium::Screen && methods.len() > 1 && figure.end_labels == EndLabels::Values;
    if has_values_above {
        texts.extend(ends::above_panels(
            figure,
            methods,
            [left_of(0), top],
            pitch,
        ));
        top += LINE_HEIGHT + 4.0;
    }
    let height = (down.high - medium.bottom_margin(figure) - top - 4.0).max(16.0);
    let [width, height] = if figure.is_square {
        [width.min(height); 2]
    } else {
        [width, height]
    };
    let rows = Interval::new(top + 4.0, top + 4.0 + height);

    let ticks = [(0, &figure.x, width), (1, &figure.y, rows.span())]
        .map(|(index, axis, length)| ticks::for_axis(axis, view.xy()[index], length / gaps[index]));
    let panel = |(index, facet)| PanelLayout {
        facet,
        frame: [Interval::new(left_of(index), left_of(index) + width), rows],
        canvas: Canvas {
            view: view.xy(),
            size: [width, rows.span()],
            pen_scale: figure.pen_scale,
            is_of_one_method: Option::is_some(&facet)
                || (gutter.is_some() && ends::has_one_method(figure)),
        },
    };
    let panels: Vec<PanelLayout> = facets.into_iter().enumerate().map(panel).collect();
    words::label_ticks(figure, &panels, &ticks, &mut texts);
    words::name_axes(
        figure,
        &panels,
        &ticks[0],
        across.low + indent,
        medium,
        &mut texts,
    );
    for panel in &panels {
        texts.extend(match gutter {
            Some(gutter) => gutter.labels(figure, panel),
            None if has_values_above => Vec::new(),
            None => words::tags_in(figure, panel),
        });
    }
    let left = left_of(panels.len() - 1) + width + 24.0;
    let bar = [Interval::new(left, left + BAR_WIDTH), rows];
    if let (Some(ColourBar { axis, .. }), Some(ticks)) = (&figure.colour, bar_ticks) {
        words::label_colour_bar(&axis.label, &ticks, view.colour, bar, &mut texts);
    }
    FigureLayout {
        panels,
        ticks,
        bar: figure.colour.is_some().then_some(bar),
        texts,
        has_end_labels: gutter.is_some(),
    }
}

/// Returns the ticks of the figure's colour bar, if it has one, with at most about `max_gaps` gaps.
fn bar_ticks(figure: &Figure, view: View, max_gaps: f64) -> Option<Vec<Tick>> {
    let images = figure.marks.iter().filter_map(|mark| match &mark.shape {
        Shape::Image(image) => Some(image.extent()),
        _ => None,
    });
    let (axis, extent) = (
        &figure.colour.as_ref()?.axis,
        images.fold(Interval::EMPTY, Interval::join),
    );
    Some(ticks::for_a_colour_bar(axis, view.colour, max_gaps, extent))
}

/// Returns the height that a figure with no notes needs besides its panels.
fn vertical_margins(figure: &Figure, medium: Medium) -> f64 {
    let has_names = !figure.facets.is_empty() && !figure.is_in_a_column;
    medium.bottom_margin(figure) + if has_names { LINE_HEIGHT } else { 0.0 }
}

/// Returns the width at which a figure's square panels fill this `height`, or `None` if they are not square.
#[cfg(feature = "gui")]
pub fn width_to_fill(figure: &Figure, height: f64) -> Option<f64> {
    let count = figure.facets.len().max(1) as f64;
    figure.is_square.then_some(
        count * (height - vertical_margins(figure, Medium::Screen))
            + horizontal_margins(figure, count, Medium::Screen),
    )
}

fn tick_width(ticks: &[Tick]) -> f64 {
    words::max_label_width(ticks).max(MIN_TICK_WIDTH)
}
