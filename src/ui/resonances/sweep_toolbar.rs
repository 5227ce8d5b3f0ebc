//! The controls of a sweep: what varies, what is measured, and the examples.

use egui::Ui;
use itertools::Itertools;
use strum::VariantArray;

use super::wrap_unless;
use crate::figures::text::sweep as sentences;
use crate::figures::{Plot, Viewpoint};
use crate::settings::{Key, SWEEPS, Settings, vary};
use crate::ui::action::{Action, OnClick, emit_view};
use crate::ui::controls::{FieldPart, SettingsForm};
use crate::ui::widgets::buttons;
use crate::{Measure, Variable};

const VALUES: &str = "A range FROM:TO:POINTS, such as 0.1:0.5:200. Add :log for equal ratios. Or a list, such as 1, 1.5, 2.";
const TONGUES: &str = "Outlines the step sizes at which linear theory predicts that a mode grows.";

/// Draws the sweep's measure, end time and seeds, and an atlas's switch for the tongues.
pub fn options(ui: &mut Ui, form: &SettingsForm, plot: Plot, view: &Viewpoint) {
    let (settings, measure) = (form.settings, form.settings.measures[0]);
    wrap_unless(ui, 210.0);
    let menu = buttons::combo("measure")
        .width(200.0)
        .selected_text(sentences::name(measure))
        .show_ui(ui, |ui| {
            for &other in Measure::VARIANTS {
                if ui
                    .selectable_label(other == measure, sentences::name(other))
                    .clicked()
                {
                    form.set(Key::Measure, other.id());
                }
            }
        });
    menu.response
        .accessible_name(Key::Measure.label())
        .on_hover_text(form.tooltip(Key::Measure));
    wrap_unless(ui, 140.0);
    let end = if measure.is_a_drift() {
        Key::ScanTEnd
    } else {
        Key::ConvergeTEnd
    };
    if settings.sweep_reads(end) {
        form.inline_entry(ui, end, 68.0);
    }
    wrap_unless(ui, 90.0);
    form.inline_entry(ui, Key::Seeds, 44.0);
    if plot == Plot::Atlas {
        wrap_unless(ui, 80.0);
        let has_h = settings.for_a_plot_of(2).varied_keys().contains(&Key::H);
        let button = ui.add_enabled(
            has_h,
            egui::Button::new("Tongues").selected(view.shows_tongues && has_h),
        );
        if button
            .on_hover_text(TONGUES)
            .on_disabled_hover_text("Tongues are ranges of h, so h must be one of the axes.")
            .clicked()
        {
            emit_view(ui, view, |view| view.shows_tongues = !view.shows_tongues);
        }
    }
}

/// Draws each axis's setting and its values, and the menu of examples.
pub fn axes(ui: &mut Ui, form: &SettingsForm, plot: Plot) {
    let settings = form.settings.for_a_plot_of(plot.axes());
    // An entry that was refused stays in its box, to be mended.
    let typed = vary::parts(&form.spelling(Key::Vary));
    let parts = if typed.len() == plot.axes() {
        typed
    } else {
        vary::parts(&settings.text(Key::Vary))
    };
    let width = ((ui.available_width() - 130.0) / plot.axes() as f32 - 200.0).clamp(120.0, 260.0);
    for (axis, label) in ["across", "upwards"]
        .into_iter()
        .enumerate()
        .take(plot.axes())
    {
        let replacing = |part: String| {
            let mut parts = parts.clone();
            parts[axis] = part;
            parts.join(", ")
        };
        wrap_unless(ui, width + 190.0);
        ui.weak(label);
        let chosen = variable_menu(ui, &settings, axis, label);
        if let Some(other) = chosen.and_then(|chosen| {
            settings
                .vary
                .iter()
                .position(|vary| vary.variable == chosen)
        }) {
            if other != axis {
                form.set(Key::Vary, parts.iter().rev().join(", "));
            }
        } else if let Some(chosen) = chosen {
            let values =
                settings.default_values(chosen, settings.default_points(plot.axes())[axis]);
            form.set(Key::Vary, replacing(format!("{}={values}", chosen.name())));
        }
        let (name, text) = parts[axis].split_once('=').unwrap_or_default();
        let part = FieldPart {
            index: axis,
            name: &format!("values {label}"),
            tooltip: VALUES,
            text,
            readout: None,
            whole: &|text| replacing(format!("{name}={text}")),
        };
        form.part_box(ui, Key::Vary, &part, width, None);
        ui.add_space(8.0);
    }
    wrap_unless(ui, 100.0);
    ui.menu_button("Examples", |ui| {
        for preset in SWEEPS {
            ui.add(egui::Button::new(preset.name).wrap_mode(egui::TextWrapMode::Extend))
                .on_click(Action::Load(preset));
        }
    });
}

/// Draws the menu of the settings that an axis can vary. Returns the one that was clicked.
fn variable_menu(ui: &mut Ui, settings: &Settings, axis: usize, label: &str) -> Option<Variable> {
    let present = settings.vary[axis].variable;
    let menu = buttons::combo(("variable", axis))
        .width(104.0)
        .selected_text(present.key().symbol())
        .show_ui(ui, |ui| {
            let items = settings.variables().into_iter();
            items
                .filter(|&variable| {
                    ui.selectable_label(variable == present, variable.key().label())
                        .clicked()
                })
                .last()
        });
    menu.response
        .accessible_name(format!("setting {label}"))
        .on_hover_text(Key::Vary.tooltip());
    menu.inner.flatten()
}
