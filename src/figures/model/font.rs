//! The fonts of the window and of exported figures, and the size of text set in them.
//!
//! `packaging/fonts.py` makes the bundled subsets. The system's fonts supply the characters that they lack, which count
//! here as squares.

use std::sync::LazyLock;

use super::spans::{self, Face, Level, Span};

/// How much larger mathematics is set than text, so that their small letters are about as high.
pub const MATH_SCALE: f64 = 1.12;
/// The size of a subscript or a superscript, as a share of its text's.
const SCRIPT_SCALE: f64 = 0.72;

/// A bundled font.
pub struct Font {
    pub family: &'static str,
    pub data: &'static [u8],
}

macro_rules! font {
    ($family:literal, $file:literal) => {
        Font {
            family: $family,
            data: include_bytes!(concat!("../../../assets/fonts/", $file, ".ttf")),
        }
    };
}

/// The font of each [`Face`], in the order of its variants, and then one for other scripts and signs.
pub static FONTS: [Font; 5] = [
    font!("Inter", "Inter-Regular"),
    font!("Inter", "Inter-SemiBold"),
    font!("STIX Two Math", "STIXTwoMath-Regular"),
    font!("STIX Two Text", "STIXTwoText-Italic"),
    font!("DejaVu Sans", "DejaVuSans"),
];

static PARSED: LazyLock<[ttf_parser::Face; 5]> = LazyLock::new(|| {
    let parse = |font: &Font| ttf_parser::Face::parse(font.data, 0);
    (FONTS.each_ref()).map(|font| parse(font).expect("the bundled fonts are valid"))
});

impl Span {
    /// Returns the span's font size, as a share of its text's.
    pub fn scale(&self) -> f64 {
        let face = match self.face {
            Face::Regular | Face::Bold => 1.0,
            Face::Roman | Face::Italic => MATH_SCALE,
        };
        face * if self.level == Level::Base {
            1.0
        } else {
            SCRIPT_SCALE
        }
    }

    /// Returns how far the span lies under the baseline, as a share of its text's font size.
    pub fn drop(&self) -> f64 {
        match self.level {
            Level::Base => 0.0,
            Level::Subscript => 0.2,
            Level::Superscript => -0.38,
        }
    }
}

/// Returns the width of `c` at the font size 1, if any bundled font has it.
fn advance(c: char, face: Face) -> Option<f64> {
    let mut fonts = [&PARSED[face as usize]].into_iter().chain(&*PARSED);
    fonts.find_map(|font| {
        let units = font.glyph_hor_advance(font.glyph_index(c)?)?;
        Some(f64::from(units) / f64::from(font.units_per_em()))
    })
}

/// Returns the width of the `spans` at this font `size`, ignoring kerning.
pub fn width_of_spans(spans: &[Span], size: f64) -> f64 {
    let width = |span: &Span| {
        let advances = span.text.chars().map(|c| advance(c, span.face));
        span.scale() * advances.map(|width| width.unwrap_or(1.0)).sum::<f64>()
    };
    size * spans.iter().map(width).sum::<f64>()
}

/// Returns the width of a label or a sentence at this font `size`.
pub fn width(text: &str, size: f64) -> f64 {
    width_of_spans(&spans::sentence(text, Face::Regular), size)
}

/// Breaks `text` at spaces into lines no wider than `max_width`. A word that is too long overflows its line.
pub fn wrapped(text: &str, size: f64, max_width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    // An equation stays on one line.
    for word in text
        .replace(" = ", "\0")
        .split(' ')
        .map(|word| word.replace('\0', " = "))
    {
        match lines.last_mut() {
            Some(line) if width(&format!("{line} {word}"), size) <= max_width => {
                *line = format!("{line} {word}");
            }
            _ => lines.push(word),
        }
    }
    lines
}

/// Like [`wrapped`], but also breaks a word that is too long, such as a formula or a Chinese sentence.
pub fn hard_wrapped(text: &str, size: f64, max_width: f64) -> Vec<String> {
    let mut lines = Vec::new();
    for line in wrapped(text, size, max_width) {
        let mut piece = String::new();
        let fits = width(&line, size) <= max_width;
        for c in line.chars() {
            if !fits && !piece.is_empty() && width(&format!("{piece}{c}"), size) > max_width {
                lines.push(std::mem::take(&mut piece));
            }
            piece.push(c);
        }
        lines.extend((!piece.is_empty()).then_some(piece));
    }
    lines
}

/// Whether a bundled font has a glyph for `c`.
pub fn has_glyph(c: char) -> bool {
    advance(c, Face::Regular).is_some()
}

/// Replaces control characters, which XML cannot hold, by spaces.
pub fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}
