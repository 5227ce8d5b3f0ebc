//! The hypotheses of the long-time theorem, for the present settings.

use egui::{Align, Layout, RichText, Ui};

use crate::analysis::resonance::hypotheses::Hypotheses;
use crate::figures::notation;
use crate::figures::text::sentences;
use crate::numerics::digits;
use crate::settings::Key;
use crate::ui::controls::field::Form;

const SCOPE: &str = "The paper's Theorem 4.3 is about SLR with the shift σ = −f′(0). Its hypotheses are sufficient, not necessary.";
const SMALL_PRINT: &str = "ω is the frequency with that shift. Two more hypotheses have constants that the paper leaves open.";

pub fn show(ui: &mut Ui, form: &mut Form, found: Option<&Hypotheses>) {
    ui.spacing_mut().interact_size.y = 18.0;
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.label(RichText::new(SCOPE).small());
    for (claim, is_met, numbers) in found.into_iter().flat_map(sentences::of_hypotheses) {
        ui.horizontal(|ui| {
            ui.label(claim);
            let verdict = if is_met {
                RichText::new("✓ met")
            } else {
                RichText::new("✗ not met").color(ui.visuals().error_fg_color)
            };
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(verdict));
        });
        ui.label(RichText::new(numbers).small().weak());
    }
    if let Some(shift) = found.and_then(Hypotheses::missing_shift)
        && ui
            .button(format!(
                "Use the theorem's shift, {}",
                notation::rounded(shift, 3)
            ))
            .clicked()
    {
        form.set(Key::Shift, digits::exact(shift));
    }
    ui.label(RichText::new(SMALL_PRINT).small().weak());
}
