//! Typesets a method's formula: italic letters, simple fractions stacked, and no multiplication signs.

use std::sync::Arc;

use egui::{Color32, Galley, Sense, Ui, Vec2, vec2};

use super::typeset;
use crate::figures::model::{Face, spans};

/// The relative font size of a line that explains the others in words.
const EXPLANATION_SCALE: f32 = 0.75;
/// The relative font size of a numerator and a denominator.
const FRACTION_SCALE: f32 = 0.8;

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
    /// Lays out `text`, a method's formula, at this font `size`.
    pub fn new(ui: &Ui, text: &'a str, size: f32) -> Self {
        let mut formula = Self {
            text,
            pieces: Vec::new(),
            bars: Vec::new(),
            size: Vec2::ZERO,
        };
        for line in text.lines() {
            formula.add_line(ui, line, size);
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
        let explains = ["where ", "repeat "]
            .iter()
            .any(|word| line.trim_start().starts_with(word));
        let size = if explains {
            EXPLANATION_SCALE * size
        } else {
            size
        };
        let parts = parts(line);
        let height = size
            * if parts.iter().any(|(_, fraction)| fraction.is_some()) {
                1.95
            } else {
                1.4
            };
        let mut at = vec2(0.0, self.size.y + height / 2.0);
        for (before, fraction) in parts {
            let galley = lay_out(ui, &before, size, explains);
            self.pieces
                .push((at - vec2(0.0, galley.size().y / 2.0), Arc::clone(&galley)));
            at.x += galley.size().x;
            if let Some(fraction) = fraction {
                let [above, below] =
                    fraction.map(|text| lay_out(ui, text, (FRACTION_SCALE * size).round(), false));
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

/// Splits a `line` into pieces of text, each with the fraction that follows it, such as the h/2 of h/2·g. Any other
/// quotient keeps the dot after it, or it would seem to divide by the next factor too.
fn parts(line: &str) -> Vec<(String, Option<[&str; 2]>)> {
    let (mut parts, mut text) = (Vec::new(), String::new());
    for factor in line.split_inclusive('·') {
        let Some((rest, below)) = factor
            .strip_suffix('·')
            .and_then(|factor| factor.rsplit_once('/'))
        else {
            text += factor;
            continue;
        };
        let (before, above) = rest.split_at(rest.rfind([' ', '(']).map_or(0, |at| at + 1));
        if !above.is_empty() && !above.contains([')', '/', '^']) && below.parse::<u32>().is_ok() {
            parts.push((std::mem::take(&mut text) + before, Some([above, below])));
        } else {
            text += &factor.replace(
                '·',
                if below.contains([' ', ')']) {
                    "·"
                } else {
                    " ⋅ "
                },
            );
        }
    }
    parts.push((text, None));
    parts
}

/// Lays out a piece of a formula, or of a line that `explains` one in words.
fn lay_out(ui: &Ui, text: &str, size: f32, explains: bool) -> Arc<Galley> {
    // A slanted letter leans into a prime.
    let text = text.replace('·', "\u{2009}").replace('′', "\u{200a}′");
    let spans = if explains {
        spans::sentence(&text, Face::Regular)
    } else {
        spans::formula(&text)
    };
    (ui.painter()).layout_job(typeset::job(&spans, size, Color32::PLACEHOLDER))
}
