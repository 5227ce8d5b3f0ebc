//! The font of the window and of exported figures, and the size of text set in it.
//!
//! The system's fonts supply the characters that it lacks, which count here as squares.

use std::sync::LazyLock;

use ttf_parser::Face;

pub const FAMILY: &str = "DejaVu Sans";
/// The bundled font file. Unlike egui's default font, it has the mathematical signs.
/// Its table `post` has been stripped of the glyphs' names, which nothing reads, to make the web page lighter.
pub const DATA: &[u8] = include_bytes!("../../../assets/DejaVuSans.ttf");

static FACE: LazyLock<Face> =
    LazyLock::new(|| Face::parse(DATA, 0).expect("the bundled font is valid"));

/// Returns the width of `text` at this font `size`, ignoring kerning.
pub fn width(text: &str, size: f64) -> f64 {
    let advance = |c| {
        FACE.glyph_index(c)
            .and_then(|glyph| FACE.glyph_hor_advance(glyph))
    };
    let units: f64 = text
        .chars()
        .map(|c| f64::from(advance(c).unwrap_or(FACE.units_per_em())))
        .sum();
    size * units / f64::from(FACE.units_per_em())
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
        let mut room = f64::NEG_INFINITY;
        for c in line.chars() {
            let advance = width(c.encode_utf8(&mut [0; 4]), size);
            if advance > room + 1e-6 {
                lines.push(String::new());
                room = max_width;
            }
            room -= advance;
            lines.last_mut().expect("a line was begun").push(c);
        }
    }
    lines
}

/// Whether the bundled font has a glyph for `c`.
pub fn has_glyph(c: char) -> bool {
    FACE.glyph_index(c).is_some()
}

/// Replaces control characters, which XML cannot hold, by spaces.
pub fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}
