//! A strip above the plots warns of initial data that the grid cannot hold, or that do not suit its ends.

use egui::{Align, Label, Layout, RichText, Ui};

use super::Entries;
use crate::settings::Key;
use crate::ui::action::{Action, OnClick};
use crate::ui::widgets::{buttons, notices};

pub fn show(ui: &mut Ui, entries: &Entries) {
    let (warnings, mismatches) = (entries.grid_warnings(), entries.end_mismatches());
    if warnings.is_empty() && mismatches.is_empty() {
        return;
    }
    let needs = warnings.iter().map(|warning| warning.loss.needed_n());
    notices::bar(ui, "grid warnings", |ui| {
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            buttons::close(ui, "Close the warnings").on_click(Action::CloseGridWarnings);
            if entries.can_set_n()
                && let Some(n) = needs.flatten().max()
            {
                ui.button(format!("Use N = {n}"))
                    .on_click(Action::Set(Key::N, n.to_string()));
            }
            if let Some(boundary) = mismatches.first().and_then(|mismatch| mismatch.suitable) {
                ui.button(format!("Use {}", boundary.phrase()))
                    .on_click(Action::Set(Key::Boundary, boundary.to_string()));
            }
            ui.vertical(|ui| {
                ui.add_space(3.0);
                let texts = warnings.iter().map(ToString::to_string);
                for warning in texts.chain(mismatches.iter().map(ToString::to_string)) {
                    let text = RichText::new(format!("Warning: {warning}."));
                    ui.add(Label::new(text.color(ui.visuals().error_fg_color)).wrap());
                }
            });
        });
    });
}
