//! Places the text of a layout: its notes, its tags, and the labels of its axes and colour bar.

use std::iter::once;

use super::{Area, Medium, PanelLayout, X_NAME_OFFSET};
use crate::Method;
use crate::figures::model::text::{LINE_HEIGHT, flow};
use crate::figures::model::{
    Figure, Ink, Interval, LABEL_SIZE, Mark, Note, Point, Shape, TICK_SIZE, Tag, Text, Tick, Tone,
    font, tags, trace,
};

/// The distance from a panel's bottom edge to the middle of its tick labels.
const TICK_OFFSET: f64 = 13.5;

/// Places the notes at the top of an area, and under them the names of the panels, which begin at `indent` and lie
/// `pitch` apart. Returns the y of the bottom of this text.
pub fn place_header(
    figure: &Figure,
    methods: &[Method],
    [across, down]: Area,
    indent: f64,
    pitch: f64,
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
        let mut room =
            Interval::new(0.0, pitch - 6.0).shifted(across.low + indent + index as f64 * pitch);
        if let Some(first) = figure.placement.first_letter {
            let at = [room.low, top + LINE_HEIGHT / 2.0];
            let letter = Text::panel_letter(first + index, at, TICK_SIZE);
            room.low = letter.next_word();
            texts.push(letter);
        }
        bottom = bottom.max(flow(once(name).chain(own.cloned()), room, top, texts));
    }
    bottom
}

/// Places the tags of a `panel`, leaving out those that are out of view or have no room.
pub fn tags_in(figure: &Figure, panel: &PanelLayout) -> Vec<Text> {
    let [across, up] = panel.canvas.view;
    let is_shown = |tag: &&Tag| {
        across.widened(1e-9 * across.span()).contains(tag.at[0])
            // The end of a curve that has left the view still has its value; a point out of view has nothing to say.
            && (tag.value.is_some() || up.contains(tag.at[1]))
    };
    let mut shown: Vec<(&Tag, String)> = (figure.tags_in(panel.facet).filter(is_shown))
        .map(|tag| (tag, tag.text(&figure.y, figure.is_in_a_column)))
        .collect();
    // Methods that share a panel name the chosen mode once.
    shown.dedup_by(|a, b| a.1 == b.1);
    let labels: Vec<tags::Label> = (shown.iter())
        .map(|(tag, text)| {
            // Words go to the right of a point if they can, and there only the end of a curve leaves room for them.
            let is_at_the_right = across.share(tag.at[0]) > 0.9;
            let is_lifted = tag.value.is_none() && !is_at_the_right;
            let [x, y] = panel.place(tag.at);
            let y = if is_lifted { y - LINE_HEIGHT } else { y };
            tags::Label {
                at: [x, y],
                width: font::width(text, LABEL_SIZE),
            }
        })
        .collect();
    let crosses: Vec<f64> = (figure.marks_in(panel.facet))
        .flat_map(|mark| match &mark.shape {
            Shape::Failures(xs) => &xs[..],
            _ => &[],
        })
        .map(|&x| panel.place([x, 0.0])[0])
        .collect();
    let curves = |stretch| curves_within(figure, panel, stretch);
    let centres = tags::placed(&labels, &crosses, curves, panel.frame);
    let text = |((tag, text), centre): ((&Tag, String), Option<Point>)| {
        let tone = Tone::Ink(tag.ink.clone());
        Some(Text {
            has_background: true,
            ..Text::new(text, centre?, 0.5, LABEL_SIZE, tone)
        })
    };
    shown.into_iter().zip(centres).filter_map(text).collect()
}

/// Returns the interval of y that each measured curve of a `panel` covers within the interval `across`, all in layout
/// coordinates.
fn curves_within(figure: &Figure, panel: &PanelLayout, across: Interval) -> Vec<Interval> {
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

/// Places the `name` and the tick labels of a colour bar that spans these `values`.
pub fn label_colour_bar(
    name: &str,
    ticks: &[Tick],
    values: Interval,
    [across, rows]: Area,
    texts: &mut Vec<Text>,
) {
    let left = across.high + 5.0;
    texts.push(Text::turned(
        name,
        [left + max_label_width(ticks).max(30.0) + 10.0, rows.at(0.5)],
        rows.span(),
    ));
    for tick in ticks {
        let y = rows.at(1.0 - values.share(tick.position));
        texts.push(tick_label(tick, [left, y], 0.0));
    }
}

/// Places a tick's label at `at`, with `align` as in [`Text::new`].
fn tick_label(tick: &Tick, at: Point, align: f64) -> Text {
    Text::new(&tick.label, at, align, TICK_SIZE, Tone::Weak)
}

/// Returns the width of the widest label among the `ticks`.
pub fn max_label_width(ticks: &[Tick]) -> f64 {
    let widths = ticks.iter().map(|tick| font::width(&tick.label, TICK_SIZE));
    widths.fold(0.0, f64::max)
}

/// Places the tick labels of both axes. A label on the x axis that would touch the previous one is skipped.
pub fn label_ticks(
    figure: &Figure,
    panels: &[PanelLayout],
    ticks: &[Vec<Tick>; 2],
    texts: &mut Vec<Text>,
) {
    let mut taken = f64::NEG_INFINITY;
    for panel in panels.iter().filter(|_| !figure.placement.shares_x) {
        for tick in &ticks[0] {
            let x = panel.place([tick.position, 0.0])[0];
            let half = font::width(&tick.label, TICK_SIZE) / 2.0;
            if x - half > taken + 5.0 {
                taken = x + half;
                texts.push(tick_label(
                    tick,
                    [x, panel.frame[1].high + TICK_OFFSET],
                    0.5,
                ));
            }
        }
    }
    let is_hidden = figure.is_covered && figure.y.follows_data;
    if !is_hidden && !figure.placement.shares_y {
        for tick in &ticks[1] {
            let y = panels[0].place([0.0, tick.position])[1];
            texts.push(tick_label(tick, [panels[0].frame[0].low - 5.0, y], 1.0));
        }
    }
}

/// Places the names of the axes, that of y at the `left` edge.
pub fn name_axes(
    figure: &Figure,
    panels: &[PanelLayout],
    x_ticks: &[Tick],
    left: f64,
    medium: Medium,
    texts: &mut Vec<Text>,
) {
    let down = panels[0].frame[1];
    let name = |at, align| Text::new(&figure.x.label, at, align, LABEL_SIZE, Tone::Weak);
    if medium.has_x_name_in_line(figure) {
        let last = &panels[panels.len() - 1];
        let end_of = |tick: &Tick| {
            last.place([tick.position, 0.0])[0] + font::width(&tick.label, TICK_SIZE) / 2.0
        };
        let end = x_ticks
            .iter()
            .map(end_of)
            .fold(last.frame[0].high, f64::max);
        texts.push(name([end + 7.0, down.high + TICK_OFFSET], 0.0));
    } else if !figure.placement.shares_x {
        let centres = panels.iter().map(|panel| panel.frame[0].at(0.5));
        texts.extend(centres.map(|x| name([x, down.high + X_NAME_OFFSET], 0.5)));
    }
    if !medium.has_y_name_in_header(figure) && !figure.placement.shares_y {
        let centre = [left + 9.0, down.at(0.5)];
        texts.push(Text::turned(&figure.y.label, centre, down.span() + 16.0));
    }
}
