//! Typesets a method's formula: italic letters, halves as fractions, and no multiplication signs.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{Align, Color32, FontId, Galley, Sense, TextFormat, Ui, Vec2, vec2};

/// The relative font size of a line that explains the others in words.
const EXPLANATION_SCALE: f32 = 0.75;
/// The relative font size of a numerator and a denominator.
const FRACTION_SCALE: f32 = 0.8;
const SUBSCRIPT_SCALE: f32 = 0.7;
/// The text that marks the word before it as the numerator of a fraction over 2.
const HALF: &str = "/2·";

/// A formula, ready to be painted.
pub struct TypesetFormula<'a> {
    text: &'a str,
    /// The laid-out pieces of text, each with the offset of its top left corner.
    pieces: Vec<(Vec2, Arc<Galley>)>,
    bars: Vec<FractionBar>,
    pub size: Vec2,
}

struct FractionBar {
    left: Vec2,
    length: f32,
}

impl<'a> TypesetFormula<'a> {
    /// Lays out `text`, the formula of a [card](crate::numerics::integrators::Card), at this font `size`.
    pub fn new(ui: &Ui, text: &'a str, size: f32) -> Self {
        let mut formula = Self {
            text,
            pieces: Vec::new(),
            bars: Vec::new(),
            size: Vec2::ZERO,
        };
        for line in text.lines() {
            let explains = line.bytes().take(2).all(|byte| byte.is_ascii_alphabetic());
            formula.add_line(
                ui,
                line,
                if explains {
                    EXPLANATION_SCALE * size
                } else {
                    size
                },
            );
        }
        formula
    }

    /// Lays out `text` as large as fits the `width`, up to the font size `largest`.
    pub fn fitted(ui: &Ui, text: &'a str, width: f32, largest: f32) -> Self {
        let natural = Self::new(ui, text, largest).size.x;
        Self::new(
            ui,
            text,
            (largest * width / natural).clamp(8.0, largest).floor(),
        )
    }

    fn add_line(&mut self, ui: &Ui, line: &str, size: f32) {
        let height = size * if line.contains(HALF) { 1.95 } else { 1.4 };
        let mut at = vec2(0.0, self.size.y + height / 2.0);
        for part in line.split_inclusive(HALF) {
            let (before, numerator) = match part.strip_suffix(HALF) {
                Some(rest) => rest.split_at(rest.rfind(' ').map_or(0, |space| space + 1)),
                None => (part, ""),
            };
            let galley = lay_out(ui, before, size);
            self.pieces
                .push((at - vec2(0.0, galley.size().y / 2.0), Arc::clone(&galley)));
            at.x += galley.size().x;
            if !numerator.is_empty() {
                let [above, below] =
                    [numerator, "2"].map(|text| lay_out(ui, text, (FRACTION_SCALE * size).round()));
                let length = above.size().x.max(below.size().x) + 0.2 * size;
                let centred = |galley: &Galley| at + vec2((length - galley.size().x) / 2.0, 0.0);
                self.pieces
                    .push((centred(&above) - vec2(0.0, above.size().y - 1.0), above));
                self.pieces.push((centred(&below) + vec2(0.0, 1.0), below));
                self.bars.push(FractionBar {
                    left: at + vec2(0.0, 1.0),
                    length,
                });
                at.x += length + 0.2 * size;
            }
        }
        self.size = vec2(self.size.x.max(at.x), self.size.y + height);
    }

    pub fn show(self, ui: &mut Ui) {
        let (rect, response) = ui.allocate_exact_size(self.size, Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, self.text));
        let colour = ui.visuals().text_color();
        for (corner, galley) in self.pieces {
            ui.painter().galley(rect.min + corner, galley, colour);
        }
        for FractionBar { left, length } in self.bars {
            let start = rect.min + left;
            ui.painter()
                .hline(start.x..=start.x + length, start.y, (1.2, colour));
        }
    }
}

/// Returns the ordinary character for a Unicode subscript. The font's own subscripts are too small for a projector.
fn from_subscript(sign: char) -> Option<char> {
    let place = "ₙ₊₋₀₁".chars().position(|subscript| subscript == sign)?;
    "n+−01".chars().nth(place)
}

/// Lays out a piece of a formula. A single Latin letter is a variable, and is italic; two or more are a word, and are
/// upright.
fn lay_out(ui: &Ui, text: &str, size: f32) -> Arc<Galley> {
    // A slanted letter leans into a prime.
    let letters: Vec<char> = text
        .replace('·', "\u{2009}")
        .replace('′', "\u{200a}′")
        .chars()
        .collect();
    let mut job = LayoutJob::default();
    for run in letters.chunk_by(|a, b| {
        [a, b]
            .iter()
            .all(|c| c.is_ascii_alphabetic() || **c == '\'')
    }) {
        let (text, size, valign) = match from_subscript(run[0]) {
            Some(sign) => (sign.into(), (SUBSCRIPT_SCALE * size).round(), Align::Max),
            None => (String::from_iter(run), size, Align::Min),
        };
        let format = TextFormat {
            italics: text.len() == 1 && text.as_bytes()[0].is_ascii_alphabetic(),
            valign,
            line_height: (valign == Align::Max).then_some(0.85 * size),
            ..TextFormat::simple(FontId::proportional(size), Color32::PLACEHOLDER)
        };
        job.append(&text, 0.0, format);
    }
    ui.painter().layout_job(job)
}
