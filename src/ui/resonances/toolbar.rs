//! The toolbar of the Resonances tab holds the settings of the scan or the sweep.

use egui::Ui;

use super::{sweep_toolbar, wrap_unless};
use crate::figures::Viewpoint;
use crate::settings::Key;
use crate::ui::action::{Action, Dialog, OnClick};
use crate::ui::controls::SettingsForm;

/// The scan's settings in the toolbar, with the widths of their boxes.
const FIELDS: [(Key, f32); 4] = [
    (Key::HMin, 68.0),
    (Key::HMax, 68.0),
    (Key::Points, 58.0),
    (Key::ScanTEnd, 62.0),
];

pub fn show(ui: &mut Ui, form: &SettingsForm, view: &Viewpoint) {
    let sweep = view.sweep_plot(form.settings);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 5.0;
        match sweep {
            Some(plot) => sweep_toolbar::options(ui, form, plot, view),
            None => options(ui, form),
        }
    });
    if let Some(plot) = sweep {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 5.0;
            sweep_toolbar::axes(ui, form, plot);
        });
    }
}

/// Draws the scan's fields, and the button for the predictions.
fn options(ui: &mut Ui, form: &SettingsForm) {
    for (key, width) in FIELDS {
        wrap_unless(ui, width + 76.0);
        form.inline_entry(ui, key, width);
    }
    ui.add_space(6.0);
    let tooltip = "The predicted tongues and resonances of three and four waves in this range.";
    ui.button("Predictions…")
        .on_hover_text(tooltip)
        .on_click(Action::Show(Dialog::Predictions(1)));
}
