//! Places a figure's panels, ticks, labels, notes and colour bar in a rectangle, for every painter.
//! Lengths are in points, with y downwards.

use std::iter::once;

use crate::Method;
use crate::figures::model::axis::Interval;
use crate::figures::model::figure::{Figure, Mark, Note, Shape, Tag, View};
use crate::figures::model::font;
use crate::figures::model::pens::Ink;
use crate::figures::model::strokes::Canvas;
use crate::figures::model::tags;
use crate::figures::model::text::{LABEL_SIZE, LINE_HEIGHT, TICK_SIZE, Text, Tone, flow};
use crate::figures::model::ticks::{self, Tick};
use crate::figures::model::trace::{self, Point};

/// The least distance between two ticks on each axis.
const TICK_GAP: [f64; 2] = [68.0, 30.0];
/// Enough for most labels, so that a plot does not shift as they change.
const LEAST_TICK_WIDTH: f64 = 44.0;
/// Of the name of an upright axis.
const NAME_WIDTH: f64 = 26.0;
const BELOW: f64 = 39.0;
/// From a panel's bottom edge to the middle of the name of its x axis.
const DOWN_TO_THE_NAME: f64 = 28.0;
/// Room for the last label of the x axis, which is centred on the panel's edge.
const RIGHT: f64 = 24.0;
const BETWEEN_PANELS: f64 = 34.0;
const BAR_WIDTH: f64 = 14.0;
/// With its share of the margins.
const NARROWEST_PANEL: f64 = 250.0;

/// A rectangle, by its stretches of x and y.
pub type Area = [Interval; 2];

pub struct Layout<'a> {
    pub panels: Vec<Panel<'a>>,
    pub ticks: [Vec<Tick>; 2],
    pub bar: Option<Area>,
    pub texts: Vec<Text>,
    /// The empty space to the left of the name of the x axis.
    pub free_corner: Area,
}

pub struct Panel<'a> {
    pub facet: Option<&'a Method>,
    pub frame: Area,
    pub canvas: Canvas,
}

impl Panel<'_> {
    /// Where a position on the axes lies.
    pub fn place(&self, [x, y]: Point) -> Point {
        let [across, up] = self.canvas.view;
        [
            self.frame[0].at(across.share(x)),
            self.frame[1].at(1.0 - up.share(y)),
        ]
    }
}

pub fn lay_out(figure: &Figure, view: View, area: Area) -> Layout<'_> {
    lay_out_a_row(figure, &figure.facets, view, area)
}

/// The same with the panels one under another, if they would be too narrow side by side.
pub fn lay_out_in_rows(figure: &Figure, view: View, [across, down]: Area) -> Vec<Layout<'_>> {
    let count = figure.facets.len() as f64;
    if across.span() >= count * NARROWEST_PANEL {
        return vec![lay_out(figure, view, [across, down])];
    }
    let row = |(index, facet)| {
        let top = index as f64 / count;
        let rows = Interval::new(down.at(top), down.at(top + 1.0 / count));
        lay_out_a_row(figure, facet, view, [across, rows])
    };
    figure.facets.chunks(1).enumerate().map(row).collect()
}

/// The height at which such rows can be read, with all their notes.
pub fn height_in_rows(figure: &Figure, view: View, width: f64) -> f64 {
    const AMPLE: f64 = 1e4;
    let area = [width, AMPLE].map(|length| Interval::new(0.0, length));
    let rows = lay_out_in_rows(figure, view, area);
    let [across, down] = rows[0].panels[0].frame;
    let panel = across
        .span()
        .min(if figure.is_square { 170.0 } else { 130.0 });
    rows.len() as f64 * (down.low + panel + BELOW)
}

/// From the least height at which a figure of this `width` can be read, with the names of its upright axes in
/// the `least_type`, to the most that it can fill.
pub fn useful_heights(figure: &Figure, view: View, width: f64, least_type: f64) -> Interval {
    // This is high enough for any square.
    let area = [width, width + 200.0].map(|length| Interval::new(0.0, length));
    let [across, down] = lay_out(figure, view, area).panels[0].frame;
    let names = figure
        .colour
        .iter()
        .map(|(axis, _)| axis)
        .chain([&figure.y]);
    let least = names.fold(120.0, |least, axis| {
        font::width(&axis.label, least_type).max(least)
    });
    let panel = if figure.is_square {
        Interval::new(across.span().min(least), across.span())
    } else {
        Interval::new(least, f64::INFINITY)
    };
    panel.shifted(down.low + BELOW + 4.0)
}

/// The width at which a figure can still be read, with panels for these `facets`.
pub fn least_width(figure: &Figure, facets: &[Method]) -> f64 {
    let least = if figure.is_detailed { 200.0 } else { 115.0 };
    let names = facets
        .iter()
        .map(|method| font::width(method.name(), TICK_SIZE));
    let count = facets.len().max(1) as f64;
    count * names.fold(least, f64::max) + margins(figure, count)
}

/// The usual width of all but a figure's `count` panels.
fn margins(figure: &Figure, count: f64) -> f64 {
    let bar = if figure.colour.is_some() {
        BAR_WIDTH + 30.0 + LEAST_TICK_WIDTH
    } else {
        0.0
    };
    NAME_WIDTH + LEAST_TICK_WIDTH + RIGHT + bar + (count - 1.0) * BETWEEN_PANELS
}

fn lay_out_a_row<'a>(
    figure: &Figure,
    methods: &'a [Method],
    view: View,
    [across, down]: Area,
) -> Layout<'a> {
    let facets: Vec<Option<&Method>> = if methods.is_empty() {
        vec![None]
    } else {
        methods.iter().map(Some).collect()
    };
    let count = facets.len() as f64;
    // The ticks set the margins, so they are chosen for a height that leaves the notes out.
    let guess = down.span() - above_and_below(figure);
    let bar_ticks = figure
        .colour
        .as_ref()
        .map(|(axis, _)| ticks::of(axis, view[2], guess / (1.3 * TICK_GAP[1])));
    let left = NAME_WIDTH + tick_width(&ticks::of(&figure.y, view[1], guess / TICK_GAP[1]));
    let right = RIGHT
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
    let top = head(
        figure,
        methods,
        [Interval::new(margin, across.high), down],
        [indent, pitch],
        &mut texts,
    );
    let height = (down.high - BELOW - top - 4.0).max(16.0);
    let [width, height] = if figure.is_square {
        [width.min(height); 2]
    } else {
        [width, height]
    };
    let rows = Interval::new(top + 4.0, top + 4.0 + height);

    let ticks = [(0, &figure.x, width), (1, &figure.y, rows.span())]
        .map(|(index, axis, length)| ticks::of(axis, view[index], length / TICK_GAP[index]));
    let panel = |(index, facet)| Panel {
        facet,
        frame: [Interval::new(left_of(index), left_of(index) + width), rows],
        canvas: Canvas {
            view: [view[0], view[1]],
            size: [width, rows.span()],
            pen_scale: figure.pen_scale,
            marks_every_curve: figure.marks_every_curve,
            is_of_one_method: Option::is_some(&facet),
        },
    };
    let panels: Vec<Panel> = facets.into_iter().enumerate().map(panel).collect();
    label_axes(figure, &panels, &ticks, across.low + indent, &mut texts);
    texts.extend(panels.iter().flat_map(|panel| tags_in(figure, panel)));

    let bar = figure
        .colour
        .as_ref()
        .zip(bar_ticks)
        .map(|((axis, _), ticks)| {
            let left = left_of(panels.len() - 1) + width + 24.0;
            let bar = [Interval::new(left, left + BAR_WIDTH), rows];
            label_the_bar(&axis.label, &ticks, view[2], bar, &mut texts);
            bar
        });
    let name_begins = left_of(0) + (width - font::width(&figure.x.label, LABEL_SIZE)) / 2.0;
    let free_corner = [
        Interval::new(across.low, (name_begins - 18.0).max(across.low)),
        Interval::new(-9.0, 9.0).shifted(rows.high + DOWN_TO_THE_NAME),
    ];
    Layout {
        panels,
        ticks,
        bar,
        texts,
        free_corner,
    }
}

/// The height that a figure with no notes needs besides its panels.
fn above_and_below(figure: &Figure) -> f64 {
    let has_names = !figure.facets.is_empty() && !figure.is_in_a_column;
    BELOW + if has_names { LINE_HEIGHT } else { 0.0 }
}

/// For a figure of squares, the width at which they fill this `height`.
pub fn width_to_fill(figure: &Figure, height: f64) -> Option<f64> {
    let count = figure.facets.len().max(1) as f64;
    figure
        .is_square
        .then_some(count * (height - above_and_below(figure)) + margins(figure, count))
}

/// Sets the notes from the top of an area, and under them the names of panels that begin at an `indent` and lie
/// `pitch` apart. Returns their bottom.
fn head(
    figure: &Figure,
    methods: &[Method],
    [across, down]: Area,
    [indent, pitch]: [f64; 2],
    texts: &mut Vec<Text>,
) -> f64 {
    let notes = || figure.notes.iter();
    if figure.is_in_a_column {
        let is_own =
            |note: &&Note| (note.owner.as_ref()).is_none_or(|owner| figure.facets.contains(owner));
        return flow(notes().filter(is_own).cloned(), across, down.low, texts);
    }
    let common = notes().filter(|note| figure.facets.is_empty() || note.owner.is_none());
    let top = flow(common.map(Note::in_full), across, down.low, texts);
    let mut bottom = top;
    for (index, method) in methods.iter().enumerate() {
        let own = notes().filter(|note| note.owner.as_ref() == Some(method));
        let name = Note::on(method, method.name().into());
        let room =
            Interval::new(0.0, pitch - 6.0).shifted(across.low + indent + index as f64 * pitch);
        bottom = bottom.max(flow(once(name).chain(own.cloned()), room, top, texts));
    }
    bottom
}

fn tags_in(figure: &Figure, panel: &Panel) -> Vec<Text> {
    let is_shown = |tag: &&Tag| {
        panel.canvas.view[0].widened(1e-9 * panel.canvas.view[0].span()).contains(tag.at[0])
            // The end of a curve that has left the view still has its value; a point out of view has nothing to say.
            && (tag.value.is_some() || panel.canvas.view[1].contains(tag.at[1]))
    };
    let mut shown: Vec<(&Tag, String)> = (figure.tags_in(panel.facet).filter(is_shown))
        .map(|tag| (tag, tag.text(&figure.y, figure.is_in_a_column)))
        .collect();
    // Methods that share a panel name the chosen mode once.
    shown.dedup_by(|a, b| a.1 == b.1);
    let wishes: Vec<(Point, f64)> = (shown.iter())
        .map(|(tag, text)| {
            // Words go to the right of a point if they can, and there only the end of a curve leaves room for them.
            let is_at_the_right = panel.canvas.view[0].share(tag.at[0]) > 0.9;
            let is_lifted = tag.value.is_none() && !is_at_the_right;
            let [x, y] = panel.place(tag.at);
            let y = if is_lifted { y - LINE_HEIGHT } else { y };
            ([x, y], font::width(text, LABEL_SIZE))
        })
        .collect();
    let crosses: Vec<f64> = (figure.marks_in(panel.facet))
        .flat_map(|mark| match &mark.shape {
            Shape::Failures(xs) => &xs[..],
            _ => &[],
        })
        .map(|&x| panel.place([x, 0.0])[0])
        .collect();
    let curves = |across| curves_within(figure, panel, across);
    let centres = tags::placed(&wishes, &crosses, curves, panel.frame);
    let text = |((tag, text), centre): ((&Tag, String), Option<Point>)| {
        let tone = Tone::Ink(tag.ink.clone());
        Some(Text {
            has_a_ground: true,
            ..Text::new(text, centre?, 0.5, LABEL_SIZE, tone)
        })
    };
    shown.into_iter().zip(centres).filter_map(text).collect()
}

/// The heights that each measured curve of a `panel` takes up within a stretch `across` it.
fn curves_within(figure: &Figure, panel: &Panel, across: Interval) -> Vec<Interval> {
    let position = |x| panel.canvas.view[0].at(panel.frame[0].share(x));
    let xs = Interval::new(position(across.low), position(across.high));
    let heights = |mark: &Mark| {
        let points = match &mark.shape {
            Shape::Curve(curve) => curve.thinned(xs, 1),
            Shape::Band(band) => trace::columns(band, |spread| spread.x, xs, 1)
                .flatten()
                .map(|spread| [spread.x, spread.mean])
                .collect(),
            _ => Vec::new(),
        };
        let inside = points.into_iter().filter(|point| xs.contains(point[0]));
        Interval::around(inside.map(|point| panel.place(point)[1]))
    };
    let is_measured = |mark: &&Mark| matches!(mark.ink, Ink::Method(_));
    figure
        .present_marks(panel.facet)
        .filter(is_measured)
        .map(heights)
        .collect()
}

/// A colour `bar` that spans these `values`.
fn label_the_bar(
    name: &str,
    ticks: &[Tick],
    values: Interval,
    [across, rows]: Area,
    texts: &mut Vec<Text>,
) {
    let left = across.high + 5.0;
    texts.push(Text::turned(
        name,
        [left + widest(ticks).max(30.0) + 10.0, rows.at(0.5)],
        rows.span(),
    ));
    for tick in ticks {
        let y = rows.at(1.0 - values.share(tick.position));
        texts.push(tick_label(tick, [left, y], 0.0));
    }
}

/// With the point a `share` of the way along it at `at`.
fn tick_label(tick: &Tick, at: Point, share: f64) -> Text {
    Text::new(&tick.label, at, share, TICK_SIZE, Tone::Weak)
}

fn widest(ticks: &[Tick]) -> f64 {
    let widths = ticks.iter().map(|tick| font::width(&tick.label, TICK_SIZE));
    widths.fold(0.0, f64::max)
}

fn tick_width(ticks: &[Tick]) -> f64 {
    widest(ticks).max(LEAST_TICK_WIDTH)
}

fn label_axes(
    figure: &Figure,
    panels: &[Panel],
    ticks: &[Vec<Tick>; 2],
    left: f64,
    texts: &mut Vec<Text>,
) {
    let mut taken = f64::NEG_INFINITY;
    for panel in panels {
        let [across, down] = panel.frame;
        for tick in &ticks[0] {
            let x = panel.place([tick.position, 0.0])[0];
            let half = font::width(&tick.label, TICK_SIZE) / 2.0;
            if x - half > taken + 5.0 {
                taken = x + half;
                texts.push(tick_label(tick, [x, down.high + 11.0], 0.5));
            }
        }
        texts.push(Text::new(
            &figure.x.label,
            [across.at(0.5), down.high + DOWN_TO_THE_NAME],
            0.5,
            LABEL_SIZE,
            Tone::Plain,
        ));
    }
    let [across, down] = panels[0].frame;
    let is_hidden = figure.is_covered && figure.y.follows_data;
    for tick in ticks[1].iter().filter(|_| !is_hidden) {
        let y = panels[0].place([0.0, tick.position])[1];
        texts.push(tick_label(tick, [across.low - 5.0, y], 1.0));
    }
    texts.push(Text::turned(
        &figure.y.label,
        [left + 9.0, down.at(0.5)],
        down.span() + 16.0,
    ));
}
