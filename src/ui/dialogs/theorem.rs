//! The dialog with the hypotheses of the long-time theorem, for the present settings.

use egui::{RichText, Ui};

use crate::analysis::resonance::Hypotheses;
use crate::figures::notation;
use crate::figures::text::sentences::{self, HypothesisCheck};
use crate::numerics::digits;
use crate::settings::Key;
use crate::ui::action::emit;
use crate::ui::controls::SettingsForm;
use crate::ui::widgets::{dialog, label, rows, scroll};

const SCOPE: &str = "The paper's Theorem 4.3 is about SLR with the shift σ = −f′(0). Its hypotheses are sufficient, not necessary.";
const SMALL_PRINT: &str = "ω is the frequency with that shift. Two more hypotheses have constants that the paper leaves open.";

/// Shows which hypotheses are met, and offers the theorem's shift if the settings have another.
pub fn show(ui: &mut Ui, form: &SettingsForm, found: Option<&Hypotheses>) {
    let shift = found.and_then(Hypotheses::missing_shift);
    let response = dialog::with_main_button(ui, "The long-time theorem", |ui| {
        dialog::set_width(ui, 480.0);
        scroll::with_max_height(ui.content_rect().height() - 160.0).show(ui, |ui| list(ui, found));
        let shift = notation::rounded(shift?, 3);
        ui.label(format!(
            "For this force, the theorem's shift is σ = {shift}."
        ));
        Some(dialog::MainButton {
            label: "Use that shift",
            is_enabled: true,
            takes_the_focus: false,
        })
    });
    if response.is_clicked
        && let Some(shift) = shift
    {
        form.set(Key::Shift, digits::exact(shift));
    }
    emit(ui, response.close);
}

/// Draws each hypothesis with its verdict and its numbers.
fn list(ui: &mut Ui, found: Option<&Hypotheses>) {
    ui.label(SCOPE);
    for HypothesisCheck {
        claim,
        is_met,
        numbers,
    } in found.into_iter().flat_map(sentences::about_hypotheses)
    {
        ui.horizontal(|ui| {
            ui.label(claim);
            let verdict = if is_met {
                RichText::new("✓ met")
            } else {
                RichText::new("✗ not met").color(ui.visuals().error_fg_color)
            };
            rows::from_the_right(ui, |ui| ui.label(verdict));
        });
        label::small_print(ui, numbers);
    }
    label::small_print(ui, SMALL_PRINT);
}
