//! Text with its place in a figure, and notes set on as many lines as they need.

use super::{Ink, Interval, Note, Point, font};

pub const LABEL_SIZE: f64 = 15.0;
pub const TICK_SIZE: f64 = 14.0;
pub const LINE_HEIGHT: f64 = 19.0;

#[expect(clippy::struct_field_names, reason = "no other word is as plain")]
pub struct Text {
    pub text: String,
    /// The middle of the text.
    pub centre: Point,
    pub size: f64,
    /// Whether it is turned to read upwards.
    pub is_turned: bool,
    /// Whether it lies over curves, and needs a patch of the ground under it.
    pub has_a_ground: bool,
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
            has_a_ground: false,
            tone,
        }
    }

    /// An axis' name, shrunk if need be to the `room` that it has.
    pub fn turned(text: &str, centre: Point, room: f64) -> Self {
        let size = (LABEL_SIZE * room / font::width(text, LABEL_SIZE))
            .clamp(10.0, LABEL_SIZE)
            .floor();
        Self {
            // On its side, a lone letter is hard to know.
            is_turned: text.chars().count() > 1,
            ..Self::new(text, centre, 0.5, size, Tone::Plain)
        }
    }
}

/// Sets notes after one another from `top`, on as many lines as they need. Returns their bottom.
pub fn flow(
    notes: impl Iterator<Item = Note>,
    room: Interval,
    top: f64,
    texts: &mut Vec<Text>,
) -> f64 {
    let (mut x, mut bottom) = (f64::INFINITY, top);
    for Note { text, owner } in notes {
        let ink = owner.map(Ink::Method);
        if x + font::width(&text, TICK_SIZE) > room.high {
            x = f64::INFINITY;
        }
        for line in font::wrapped(&text, TICK_SIZE, room.span()) {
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
