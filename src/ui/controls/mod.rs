//! The panel of settings.

mod data;
mod entries;
mod field;
mod fold;
pub mod grid_warnings;
pub mod methods;
pub mod ranges;
mod safe_step;
mod tongues;

pub use entries::Entries;
pub use field::{FieldPart, SettingsForm};
pub use safe_step::SafeStep;
pub use tongues::TongueMarks;

use egui::{Response, ScrollArea, Ui};

use super::action::{Action, emit};
use super::lab::Lab;
use super::theme;
use super::widgets::{label, rows, scroll, slider, switch, typeset};
use crate::figures::model::Face;
use crate::figures::{Tab, Viewpoint, notation};
use crate::numerics::formula::Name;
use crate::settings::{Data, Key, Settings, values};
use crate::ui::widgets::buttons;
use crate::{Boundary, Nonlinearity};

/// The width of the settings panel, in points.
pub const WIDTH: f32 = 280.0;
const DATA: &str = "Initial data";

/// The settings that are plain text boxes in the section "Domain and time".
const DOMAIN: &[Key] = &[Key::Rho, Key::Length];
const F_TOOLTIP: &str = "The nonlinear force on the right of the equation.";

/// Draws the settings panel. It scrolls as a whole, so that an open section can use all of its height.
pub fn show(ui: &mut Ui, form: &SettingsForm, view: &Viewpoint, tongues: &TongueMarks, lab: &Lab) {
    let shows_the_run = view.shows_the_run();
    let settings = form.settings;
    // On a small screen every line counts.
    let gap = if ui.available_height() > 600.0 {
        15.0
    } else {
        2.0
    };
    ui.add_space(gap);
    ui.vertical_centered(|ui| {
        let equation = notation::equation(settings, &[]);
        typeset::formula(ui, &equation, 25.0, ui.visuals().text_color());
    });
    ui.add_space(gap + 4.0);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        // A parameter's slider stands right under the formula that it was typed into, while that is in sight.
        let is_open = fold::is_open(ui, DATA);
        let of_the_force = |name: &Name| settings.f.parameters().any(|(own, _)| own == *name);
        let of_a_scheme = |name: &Name| {
            !of_the_force(name)
                && settings
                    .methods
                    .iter()
                    .any(|method| method.has_parameter(*name))
        };
        let (of_the_methods, others): (Vec<Name>, Vec<Name>) = settings
            .parameter_names()
            .into_iter()
            .partition(of_a_scheme);
        let (above, below): (Vec<Name>, Vec<Name>) =
            (others.into_iter()).partition(|name| of_the_force(name) || !is_open);
        force(ui, form);
        form.parameters(ui, &above);
        ui.add_space(gap);
        main_sliders(ui, form, view, gap);
        methods::panel(ui, form);
        form.parameters(ui, &of_the_methods);
        ui.add_space(gap + 8.0);

        let data = changes_from_defaults(settings, &[Key::Data, Key::Seed, Key::Amplitude]);
        fold::show(ui, DATA, &data, |ui| data::show(ui, form, lab, &below));
        let domain = changes_from_defaults(
            settings,
            &[&[Key::Dim, Key::Boundary, Key::TEnd], DOMAIN].concat(),
        );
        fold::show(ui, "Domain and time", &domain, |ui| {
            dimension(ui, form);
            boundary(ui, form);
            for &key in DOMAIN {
                form.entry(ui, key);
            }
            ui.add_enabled_ui(shows_the_run, |ui| form.entry(ui, Key::TEnd));
        });
        let shifted = changes_from_defaults(settings, &[Key::Shift]);
        fold::show(ui, "Resonant steps", &shifted, |ui| {
            ui.add_enabled_ui(view.tab != Tab::Accuracy, |ui| tongues.show(ui, form));
            shift(ui, form, shows_the_run.then_some(lab));
        });
        scroll::to_focus(ui);
    });
}

/// Describes how the settings with these `keys` differ from their defaults.
fn changes_from_defaults(settings: &Settings, keys: &[Key]) -> String {
    settings.differences_from(&settings.with_defaults(|key| keys.contains(&key)))
}

/// Draws the field of the shift. An automatic shift also shows its value, once the `lab` has found it.
fn shift(ui: &mut Ui, form: &SettingsForm, lab: Option<&Lab>) {
    let is_auto = form.settings.shift.is_none();
    form.entry_with(ui, Key::Shift, |ui, form| {
        let button = ui.add(egui::Button::new("Auto").selected(is_auto));
        if button.on_hover_text(form.tooltip(Key::Shift)).clicked() {
            form.set(Key::Shift, if is_auto { "0" } else { values::AUTO });
        }
    });
    if is_auto && let Some(lab) = lab {
        let found = lab
            .curves()
            .map(|frame| frame.request.problem.equation().shift());
        let found = found.map_or("…".into(), |shift| notation::rounded(shift, 4));
        label::small_print(ui, format!("for this wave, σ = {found}"));
    }
}

/// Draws the sliders of θ, h and N, with a `gap` after each.
fn main_sliders(ui: &mut Ui, form: &SettingsForm, view: &Viewpoint, gap: f32) {
    let settings = form.settings;
    ui.add_enabled_ui(matches!(settings.data, Data::Rough(_)), |ui| {
        let slider = form.entry_and_slider(ui, Key::Theta);
        if view.shows_details {
            second_order_marker(ui, &slider, 1.0 + settings.dim as f64 / 4.0);
        }
    });
    ui.add_space(gap);
    ui.add_enabled_ui(view.depends_on_h(settings), |ui| {
        form.entry_and_slider(ui, Key::H)
    });
    ui.add_space(gap);
    form.entry_and_slider(ui, Key::N);
    if let Some(notice) = &form.entries.notice {
        label::small_print(ui, notice);
    }
    ui.add_space(gap + 2.0);
}

/// Returns whether the force is shown as a formula in a text box. A typed formula stays in its box even if the
/// catalogue has the same force.
fn is_force_typed(form: &SettingsForm) -> bool {
    Nonlinearity::from_id(form.spelling(Key::F).trim()).is_none() || !form.settings.f.is_listed()
}

/// Draws the menu of forces, with `shown` as its text. Set `offers_typing` only if the settings panel, which has the
/// box for a typed force, can be shown.
pub fn force_menu(ui: &mut Ui, form: &SettingsForm, shown: &str, width: f32, offers_typing: bool) {
    let chosen = &form.settings.f;
    let menu = buttons::combo("f")
        .width(width)
        .truncate()
        .selected_text(shown)
        .show_ui(ui, |ui| {
            for f in Nonlinearity::all() {
                let item = egui::Button::selectable(f == *chosen, f.name()).right_text(f.formula());
                if ui.add(item).on_hover_text(f.note()).clicked() {
                    form.set(Key::F, f.id());
                }
            }
            if !offers_typing {
                return;
            }
            ui.separator();
            if ui
                .selectable_label(!chosen.is_listed(), "Type your own…")
                .clicked()
            {
                if !is_force_typed(form) {
                    form.set(Key::F, chosen.formula());
                }
                emit(ui, Action::Focus(Key::F));
            }
        });
    menu.response
        .accessible_name("f  force")
        .on_hover_text(F_TOOLTIP);
}

/// Draws the menu of forces and, for a typed force, the boxes for f and its potential.
fn force(ui: &mut Ui, form: &SettingsForm) {
    let chosen = &form.settings.f;
    rows::labelled(ui, "f  force", F_TOOLTIP, |ui| {
        force_menu(ui, form, chosen.name(), 156.0, true);
    });
    if is_force_typed(form) {
        form.formula(ui, Key::F, "");
        let usual = if chosen.is_listed() {
            "as in the catalogue"
        } else {
            "−∫f, zero in its well"
        };
        form.formula(ui, Key::Potential, usual);
    }
}

/// Marks under the θ `slider` the value from which the paper proves second order.
fn second_order_marker(ui: &mut Ui, slider: &Response, theta: f64) {
    let x = egui::lerp(slider::rail(slider), ranges::THETA.share(theta) as f32);
    let text = format!("▴ 2nd order from θ = {theta}");
    let mut job = typeset::sentence(
        &text,
        Face::Regular,
        theme::SMALL_SIZE,
        ui.visuals().weak_text_color(),
    );
    job.sections[0].leading_space = x - slider.rect.left() - 3.0;
    ui.add_space(-6.0);
    typeset::add(ui, egui::Label::new(job), &text).on_hover_text(
        "The paper proves that SLR has second order for θ ≥ 1 + d/4, in d dimensions.",
    );
    ui.add_space(-6.0);
}

fn dimension(ui: &mut Ui, form: &SettingsForm) {
    rows::labelled(ui, &Key::Dim.label(), &form.tooltip(Key::Dim), |ui| {
        let choices =
            [(3, "3D"), (2, "2D"), (1, "1D")].map(|(value, label)| switch::SwitchOption {
                value,
                label,
                tooltip: Key::Dim.tooltip(),
            });
        if let Some(dim) = switch::switch(ui, form.settings.dim, &choices)
            && dim != form.settings.dim
        {
            emit(ui, Action::SetDimension(dim));
        }
        form.message(ui, Key::Dim, ui.min_rect());
    });
}

/// The boundaries, from right to left.
pub const BOUNDARIES: [switch::SwitchOption<Boundary>; 3] = [
    switch::SwitchOption {
        value: Boundary::Free,
        label: "free",
        tooltip: "The wave has no slope at the ends, and slides along them.",
    },
    switch::SwitchOption {
        value: Boundary::Fixed,
        label: "fixed",
        tooltip: "The wave is held at u = 0, like a string.",
    },
    switch::SwitchOption {
        value: Boundary::Periodic,
        label: "periodic",
        tooltip: "The ends are joined, so the wave runs round a ring.",
    },
];

fn boundary(ui: &mut Ui, form: &SettingsForm) {
    rows::labelled(ui, &Key::Boundary.label(), Key::Boundary.tooltip(), |ui| {
        if let Some(boundary) = switch::switch(ui, form.settings.boundary, &BOUNDARIES) {
            form.set(Key::Boundary, boundary.to_string());
        }
        form.message(ui, Key::Boundary, ui.min_rect());
    });
}
