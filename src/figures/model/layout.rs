//! Places a figure's panels, ticks, labels, notes and colour bar in a rectangle, for every painter.
//! Lengths are in points, with y downwards.

use crate::Method;
use crate::figures::model::axis::Interval;
use crate::figures::model::figure::{Figure, View};
use crate::figures::model::font;
use crate::figures::model::pens::Ink;
use crate::figures::model::strokes::Canvas;
use crate::figures::model::ticks::{self, Tick};
use crate::figures::model::trace::Point;

pub const LABEL_SIZE: f64 = 15.0;
const TICK_SIZE: f64 = 14.0;
const LINE_HEIGHT: f64 = 19.0;
/// The least distance between two ticks on each axis.
const TICK_GAP: [f64; 2] = [68.0, 30.0];
/// Enough for most labels, so that a plot does not shift as they change.
const LEAST_TICK_WIDTH: f64 = 44.0;
const BELOW: f64 = 39.0;
/// Room for the last label of the x axis, which is centred on the panel's edge.
const RIGHT: f64 = 24.0;
const BETWEEN_PANELS: f64 = 34.0;
const BAR_WIDTH: f64 = 14.0;

/// A rectangle, by its stretches of x and y.
pub type Area = [Interval; 2];

pub struct Layout<'a> {
    pub panels: Vec<Panel<'a>>,
    pub ticks: [Vec<Tick>; 2],
    pub bar: Option<Area>,
    pub texts: Vec<Text>,
}

pub struct Panel<'a> {
    pub facet: Option<&'a Method>,
    pub frame: Area,
    pub canvas: Canvas,
}

#[expect(clippy::struct_field_names, reason = "no other word is as plain")]
pub struct Text {
    pub text: String,
    /// The middle of the text.
    pub centre: Point,
    pub size: f64,
    /// Whether it is turned to read upwards.
    pub is_turned: bool,
    pub tone: Tone,
}

pub enum Tone {
    Plain,
    Weak,
    Ink(Ink),
}

impl Text {
    /// Text with the point a `share` of the way along it at `at`.
    pub fn new(text: impl Into<String>, at: Point, share: f64, size: f64, tone: Tone) -> Self {
        let text = text.into();
        Self {
            centre: [at[0] + (0.5 - share) * font::width(&text, size), at[1]],
            text,
            size,
            is_turned: false,
            tone,
        }
    }

    /// An axis' name, shrunk if need be to the `room` that it has.
    fn turned(text: &str, centre: Point, room: f64) -> Self {
        let size = (LABEL_SIZE * room / font::width(text, LABEL_SIZE))
            .clamp(10.0, LABEL_SIZE)
            .floor();
        Self {
            text: text.into(),
            centre,
            size,
            // On its side, a lone letter is hard to know.
            is_turned: text.chars().count() > 1,
            tone: Tone::Plain,
        }
    }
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

pub fn lay_out(figure: &Figure, view: View, [across, down]: Area) -> Layout<'_> {
    let facets: Vec<Option<&Method>> = if figure.facets.is_empty() {
        vec![None]
    } else {
        figure.facets.iter().map(Some).collect()
    };
    let count = facets.len() as f64;
    // The ticks set the margins, so they are chosen for a height that leaves the notes out.
    let guess = down.span()
        - BELOW
        - if figure.facets.is_empty() {
            0.0
        } else {
            LINE_HEIGHT
        };
    let bar_ticks = figure
        .colour
        .as_ref()
        .map(|(axis, _)| ticks::ticks(axis.scale, view[2], guess / (1.3 * TICK_GAP[1])));
    let left = 26.0 + tick_width(&ticks::ticks(figure.y.scale, view[1], guess / TICK_GAP[1]));
    let right = RIGHT
        + bar_ticks
            .as_ref()
            .map_or(0.0, |ticks| BAR_WIDTH + 30.0 + tick_width(ticks));
    let room = Interval::new(across.low + left, across.high - right);
    let mut width = ((room.span() - (count - 1.0) * BETWEEN_PANELS) / count).max(16.0);
    let mut pitch = width + BETWEEN_PANELS;
    if figure.is_square {
        width = width.min(guess).max(16.0);
        let names = figure
            .facets
            .iter()
            .map(|method| font::width(method.name(), TICK_SIZE) + 8.0);
        pitch = pitch.min(names.fold(width + BETWEEN_PANELS, f64::max));
    }

    let mut texts = Vec::new();
    let left_of = |index: usize| room.low + index as f64 * pitch;
    let top = head(
        figure,
        [Interval::new(room.low, across.high), down],
        pitch,
        &mut texts,
    );
    let height = (down.high - BELOW - top - 4.0).max(16.0);
    let width = if figure.is_square {
        width.min(height)
    } else {
        width
    };
    let rows = Interval::new(
        top + 4.0,
        top + 4.0
            + if figure.is_square {
                height.min(width)
            } else {
                height
            },
    );

    let ticks =
        [(0, &figure.x, width), (1, &figure.y, rows.span())].map(|(index, axis, length)| {
            ticks::ticks(axis.scale, view[index], length / TICK_GAP[index])
        });
    let panel = |(index, facet)| Panel {
        facet,
        frame: [Interval::new(left_of(index), left_of(index) + width), rows],
        canvas: Canvas {
            view: [view[0], view[1]],
            size: [width, rows.span()],
            pen_scale: figure.pen_scale,
        },
    };
    let panels: Vec<Panel> = facets.into_iter().enumerate().map(panel).collect();
    label_axes(figure, &panels, &ticks, across.low, &mut texts);

    let bar = figure
        .colour
        .as_ref()
        .zip(bar_ticks)
        .map(|((axis, _), ticks)| {
            let left = left_of(panels.len() - 1) + width + 24.0;
            let labels = left + BAR_WIDTH + 5.0;
            texts.push(Text::turned(
                &axis.label,
                [labels + tick_width(&ticks) + 10.0, rows.at(0.5)],
                rows.span(),
            ));
            texts.extend(ticks.into_iter().map(|tick| {
                Text::new(
                    tick.label,
                    [labels, rows.at(1.0 - view[2].share(tick.position))],
                    0.0,
                    TICK_SIZE,
                    Tone::Weak,
                )
            }));
            [Interval::new(left, left + BAR_WIDTH), rows]
        });
    Layout {
        panels,
        ticks,
        bar,
        texts,
    }
}

/// Sets the notes, and the names of panels that lie `pitch` apart, from the top of an area. Returns their bottom.
fn head(figure: &Figure, [across, down]: Area, pitch: f64, texts: &mut Vec<Text>) -> f64 {
    let common = figure
        .notes
        .iter()
        .filter(|note| figure.facets.is_empty() || note.owner.is_none());
    let phrases = common.map(|note| phrase(note.owner.as_ref(), Some(&note.text)));
    let top = flow(phrases, across, down.low, texts);
    let mut bottom = top;
    for (index, method) in figure.facets.iter().enumerate() {
        let own = figure
            .notes
            .iter()
            .filter(|note| note.owner.as_ref() == Some(method));
        let phrases = [phrase(Some(method), None)]
            .into_iter()
            .chain(own.map(|note| (note.text.clone(), Some(Ink::Method(method.clone())))));
        let room = Interval::new(0.0, pitch - 6.0).shifted(across.low + index as f64 * pitch);
        bottom = bottom.max(flow(phrases, room, top, texts));
    }
    bottom
}

fn tick_width(ticks: &[Tick]) -> f64 {
    ticks
        .iter()
        .map(|tick| font::width(&tick.label, TICK_SIZE))
        .fold(LEAST_TICK_WIDTH, f64::max)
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
            let (x, half) = (
                panel.place([tick.position, 0.0])[0],
                font::width(&tick.label, TICK_SIZE) / 2.0,
            );
            if x - half > taken + 5.0 {
                taken = x + half;
                texts.push(Text::new(
                    &tick.label,
                    [x, down.high + 11.0],
                    0.5,
                    TICK_SIZE,
                    Tone::Weak,
                ));
            }
        }
        texts.push(Text::new(
            &figure.x.label,
            [across.at(0.5), down.high + 28.0],
            0.5,
            LABEL_SIZE,
            Tone::Plain,
        ));
    }
    let [across, down] = panels[0].frame;
    let label = |tick: &Tick| {
        Text::new(
            &tick.label,
            [across.low - 5.0, panels[0].place([0.0, tick.position])[1]],
            1.0,
            TICK_SIZE,
            Tone::Weak,
        )
    };
    texts.extend(ticks[1].iter().map(label));
    texts.push(Text::turned(
        &figure.y.label,
        [left + 9.0, down.at(0.5)],
        down.span() + 16.0,
    ));
}

fn phrase(owner: Option<&Method>, text: Option<&str>) -> (String, Option<Ink>) {
    let words: Vec<&str> = owner.map(Method::name).into_iter().chain(text).collect();
    (words.join(" "), owner.cloned().map(Ink::Method))
}

/// Sets phrases after one another from `top`, on as many lines as they need. Returns their bottom.
fn flow(
    phrases: impl Iterator<Item = (String, Option<Ink>)>,
    room: Interval,
    top: f64,
    texts: &mut Vec<Text>,
) -> f64 {
    let (mut x, mut bottom) = (f64::INFINITY, top);
    for (phrase, ink) in phrases {
        if x + font::width(&phrase, TICK_SIZE) > room.high {
            x = f64::INFINITY;
        }
        for line in font::wrapped(&phrase, TICK_SIZE, room.span()) {
            let width = font::width(&line, TICK_SIZE);
            if x + width > room.high {
                (x, bottom) = (room.low, bottom + LINE_HEIGHT);
            }
            texts.push(Text::new(
                line,
                [x, bottom - LINE_HEIGHT / 2.0],
                0.0,
                (TICK_SIZE * room.span() / width)
                    .clamp(9.0, TICK_SIZE)
                    .floor(),
                ink.clone().map_or(Tone::Plain, Tone::Ink),
            ));
            x += width + 12.0;
        }
    }
    bottom
}
