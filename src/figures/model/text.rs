//! Text with its place in a figure, and notes set on as many lines as they need.

use super::{Face, Ink, Interval, Note, Point, Span, font, spans};

pub const LABEL_SIZE: f64 = 15.0;
pub const TICK_SIZE: f64 = 14.0;
pub const LINE_HEIGHT: f64 = 19.0;

#[expect(clippy::struct_field_names, reason = "no other word is as plain")]
#[expect(clippy::struct_excessive_bools, reason = "each is a switch of its own")]
pub struct Text {
    pub text: String,
    /// The middle of the text.
    pub centre: Point,
    /// Whether its left end must stay in place if a viewer sets it in a font of another width.
    pub is_flush_left: bool,
    pub size: f64,
    /// The face of its words.
    pub face: Face,
    /// Whether the text is a user's own, in which no letter is taken for a variable.
    pub is_verbatim: bool,
    /// Whether the text is rotated to read upwards.
    pub is_turned: bool,
    /// Whether the text lies over curves, and needs a patch of background under it.
    pub has_background: bool,
    pub tone: Tone,
}

/// The colour of a text.
pub enum Tone {
    Plain,
    Weak,
    Ink(Ink),
}

impl Text {
    /// Creates a text anchored at `at`. `align` is its alignment: 0 puts its left end there, 0.5 its middle and 1 its
    /// right end.
    pub fn new(text: impl Into<String>, at: Point, align: f64, size: f64, tone: Tone) -> Self {
        let text = text.into();
        Self {
            centre: [at[0] + (0.5 - align) * font::width(&text, size), at[1]],
            is_flush_left: align == 0.0,
            text,
            size,
            face: Face::Regular,
            is_verbatim: false,
            is_turned: false,
            has_background: false,
            tone,
        }
    }

    /// Creates a bold text that begins at `at`.
    pub fn bold(text: String, at: Point, size: f64, tone: Tone) -> Self {
        let width = font::width_of_spans(&spans::sentence(&text, Face::Bold), size);
        Self {
            face: Face::Bold,
            ..Self::new(text, [at[0] + width / 2.0, at[1]], 0.5, size, tone)
        }
    }

    /// Creates a text in any `face`, which begins at `at`.
    pub fn flush_left(text: String, at: Point, size: f64, face: Face, is_verbatim: bool) -> Self {
        let mut text = Self {
            face,
            is_verbatim,
            is_flush_left: true,
            ..Self::new(text, at, 0.5, size, Tone::Plain)
        };
        text.centre[0] += text.width() / 2.0;
        text
    }

    /// Creates the letter of the panel with this `index`, such as (a) for 0, which begins at `at`.
    pub fn panel_letter(index: usize, at: Point, size: f64) -> Self {
        // After (z) come (aa) to (zz).
        let letter = char::from(b'a' + (index % 26) as u8).to_string();
        Self::flush_left(
            format!("({})", letter.repeat(1 + index / 26)),
            at,
            size,
            Face::Bold,
            true,
        )
    }

    pub fn width(&self) -> f64 {
        font::width_of_spans(&self.spans(), self.size)
    }

    /// Returns the x at which a word may follow this text.
    pub fn next_word(&self) -> f64 {
        self.centre[0] + self.width() / 2.0 + 0.35 * self.size
    }

    pub fn spans(&self) -> Vec<Span> {
        if self.is_verbatim {
            let (text, level) = (self.text.clone(), spans::Level::Base);
            return vec![Span {
                text,
                face: self.face,
                level,
            }];
        }
        spans::sentence(&self.text, self.face)
    }

    /// Creates the rotated name of a vertical axis, shrunk if necessary to fit the length `room`.
    pub fn turned(text: &str, centre: Point, room: f64) -> Self {
        let size = (LABEL_SIZE * room / font::width(text, LABEL_SIZE))
            .clamp(10.0, LABEL_SIZE)
            .floor();
        Self {
            // On its side, a lone letter is hard to know.
            is_turned: text.chars().count() > 1,
            ..Self::new(text, centre, 0.5, size, Tone::Weak)
        }
    }
}

/// Places notes one after another from `top`, on as many lines as they need. Returns the y of their bottom.
pub fn flow(
    notes: impl Iterator<Item = Note>,
    room: Interval,
    top: f64,
    texts: &mut Vec<Text>,
) -> f64 {
    let (mut x, mut bottom) = (f64::INFINITY, top);
    for Note { text, owner, .. } in notes {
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
