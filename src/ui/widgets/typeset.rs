//! Text with mathematics in it, for egui.

use egui::text::LayoutJob;
use egui::{Align, Color32, Label, Response, Role, TextFormat, Ui, WidgetInfo};

use crate::figures::model::{Face, Span, font, spans};
use crate::ui::theme;

/// The height of a line in the bundled fonts, as a multiple of the font size.
const LINE: f32 = 1.21;
/// The distance from the top of such a line to its baseline.
const ASCENT: f32 = 0.969;

/// Appends the `spans` to a `job`, at this font `size`.
pub fn append(job: &mut LayoutJob, spans: &[Span], size: f32, colour: Color32) {
    for span in spans {
        let own_size = size * span.scale() as f32;
        let mut format = TextFormat::simple(theme::font(span.face, own_size), colour);
        if span.drop() != 0.0 {
            // egui cannot shift a baseline. But it centres a span in its own line, and aligns that with the row's top
            // or bottom, so the height of that line can.
            let small = (span.scale() / font::MATH_SCALE) as f32;
            let shift = span.drop() as f32 + (1.0 - small) * ASCENT + small * LINE / 2.0;
            let (valign, height) = if span.drop() > 0.0 {
                (Align::Max, 2.0 * (LINE - shift))
            } else {
                (Align::Min, 2.0 * shift)
            };
            (format.valign, format.line_height) = (valign, Some(size * height));
        }
        job.append(&span.text, 0.0, format);
    }
}

pub fn job(spans: &[Span], size: f32, colour: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    append(&mut job, spans, size, colour);
    job
}

/// Sets a label or a sentence of the program's own, whose variables are found by [`spans::sentence`].
pub fn sentence(text: &str, face: Face, size: f32, colour: Color32) -> LayoutJob {
    job(&spans::sentence(text, face), size, colour)
}

/// Adds a `label` of typeset text. A screen reader gets the `text` as it was written, with its scripts.
pub fn add(ui: &mut Ui, label: Label, text: &str) -> Response {
    let response = ui.add(label);
    response.widget_info(|| WidgetInfo::labeled(Role::Label, ui.is_enabled(), text));
    response
}

/// Draws a `formula` on one line, as large as fits, up to the font size `largest`.
pub fn formula(ui: &mut Ui, formula: &str, largest: f32, colour: Color32) -> Response {
    let spans = spans::formula(formula);
    let fitting = (ui.available_width() - 4.0) / font::width_of_spans(&spans, 1.0) as f32;
    let size = fitting.clamp(12.0, largest).floor();
    add(
        ui,
        Label::new(job(&spans, size, colour)).truncate(),
        formula,
    )
}
