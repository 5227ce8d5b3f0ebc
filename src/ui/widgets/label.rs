//! Labels for settings, for small print and for errors.

use egui::{Label, Response, RichText, Ui};

use super::typeset;
use crate::figures::model::{Face, font, spans};
use crate::ui::theme;

const SYMBOL_SIZE: f32 = 19.0;
/// The room for a setting's symbol, so that the names beside the symbols line up.
const SYMBOL_WIDTH: f32 = 24.0;

/// Draws the label of a setting. Of one such as `h  step size`, the symbol before the two spaces is set large.
pub fn setting(ui: &mut Ui, text: &str) -> Response {
    let colours = theme::palette(ui.visuals());
    let (symbol, name) = text.split_once("  ").unwrap_or(("", text));
    let symbol = spans::formula(symbol);
    let mut job = typeset::job(&symbol, SYMBOL_SIZE, colours.text);
    let first = job.sections.len();
    let name = spans::sentence(name, Face::Regular);
    typeset::append(&mut job, &name, theme::BODY_SIZE as f32, colours.weak_text);
    if first > 0 {
        job.sections[first].format.valign = egui::Align::Center;
        let taken = font::width_of_spans(&symbol, SYMBOL_SIZE.into()) as f32;
        job.sections[first].leading_space = SYMBOL_WIDTH - taken;
    }
    typeset::add(ui, Label::new(job).extend(), text)
}

pub fn small_print(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).small().weak());
}

pub fn error(ui: &mut Ui, text: impl Into<RichText>) -> Response {
    ui.colored_label(ui.visuals().error_fg_color, text)
}
