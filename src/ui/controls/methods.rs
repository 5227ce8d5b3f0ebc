//! The checkboxes that choose the methods, and the dialog that shows each method's card.

use egui::{Align, Checkbox, Layout, RichText, ScrollArea, Ui, vec2};
use itertools::Itertools;

use super::SettingsForm;
use crate::Method;
use crate::figures::model::Ink;
use crate::numerics::integrators::{Card, Property};
use crate::settings::Key;
use crate::ui::action::{Action, Dialog, OnClick, emit};
use crate::ui::limits::MAX_METHODS;
use crate::ui::plot::legend;
use crate::ui::theme;
use crate::ui::widgets::cell::{cell, slot};
use crate::ui::widgets::{TypesetFormula, dialog, label, scroll};

/// The number of methods, at the start of the list, that appear in the paper.
const METHODS_IN_THE_PAPER: usize = 4;

/// Draws the side panel's checkboxes: the paper's four methods, and any others that are running.
pub fn panel(ui: &mut Ui, form: &SettingsForm) {
    let half = (ui.available_width() - ui.spacing().item_spacing.x) / 2.0 - 0.5;
    let listed = form
        .settings
        .every_method()
        .enumerate()
        .filter(|(index, method)| {
            *index < METHODS_IN_THE_PAPER || form.settings.methods.contains(method)
        });
    let list = ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (_, method) in listed {
            let width = if theme::width(method.name()) < 62.0 {
                half
            } else {
                2.0 * half
            };
            slot(ui, vec2(width, 24.0), |ui| {
                let tooltip = format!("{}.\n{}", method.card().summary(), method.card().watch);
                checkbox(ui, form, &method, method.name()).on_hover_text(tooltip);
                legend::sample(ui, &Ink::Method(method), false);
            });
        }
    });
    form.message(ui, Key::Method, list.response.rect);
    let first = form.settings.methods[0].clone();
    ui.button(Key::Method.label())
        .on_hover_text(form.tooltip(Key::Method))
        .on_click(Action::Show(Dialog::Methods(first)));
}

/// Draws the checkbox that starts or stops a `method`. It is disabled if that would leave no method, or too many.
fn checkbox(ui: &mut Ui, form: &SettingsForm, method: &Method, label: &str) -> egui::Response {
    let chosen = &form.settings.methods;
    let mut runs = chosen.contains(method);
    let (can_toggle, why_not) = if runs {
        (chosen.len() > 1, "At least one method must run.")
    } else {
        (
            chosen.len() < MAX_METHODS,
            "No more fit in the window: stop another first.",
        )
    };
    let response = ui
        .add_enabled(can_toggle, Checkbox::new(&mut runs, label))
        .on_disabled_hover_text(why_not);
    if response.changed() {
        let kept = form.settings.every_method().filter(|other| {
            if other == method {
                runs
            } else {
                chosen.contains(other)
            }
        });
        form.set(
            Key::Method,
            kept.map(|method| method.id().to_owned()).join(","),
        );
    }
    response
}

/// Draws the dialog that lists all methods, with the card of the one that is `shown`.
pub fn dialog(ui: &mut Ui, form: &SettingsForm, shown: &Method) {
    let room = ui.content_rect().size() - vec2(60.0, 130.0);
    let is_narrow = theme::is_narrow(ui);
    let (size, layout, list_height) = if is_narrow {
        (room, Layout::top_down(Align::Min), 0.45 * room.y)
    } else {
        (
            room.min(vec2(780.0, 440.0)),
            Layout::left_to_right(Align::Min),
            room.y,
        )
    };
    dialog::show(ui, &format!("Methods: tick up to {MAX_METHODS}"), |ui| {
        ui.allocate_ui_with_layout(size, layout, |ui| {
            ui.set_min_size(size);
            ui.vertical(|ui| {
                ScrollArea::vertical()
                    .id_salt("list")
                    .max_height(list_height)
                    .auto_shrink([!is_narrow, true])
                    .show(ui, |ui| list(ui, form, shown))
            });
            ui.separator();
            ui.vertical(|ui| {
                ScrollArea::vertical()
                    .id_salt("card")
                    .show(ui, |ui| card(ui, form, shown))
            });
        });
    });
}

fn list(ui: &mut Ui, form: &SettingsForm, shown: &Method) {
    ui.spacing_mut().item_spacing.y = 1.0;
    for (index, method) in form.settings.every_method().enumerate() {
        if index == 0 || index == METHODS_IN_THE_PAPER {
            ui.add_space(index as f32 * 2.0);
            label::small_print(ui, if index == 0 { "In the paper" } else { "Others" });
        }
        ui.horizontal(|ui| {
            let ticked = checkbox(ui, form, &method, "")
                .accessible_name(format!("Run {}", method.name()))
                .changed();
            legend::sample(ui, &Ink::Method(method.clone()), true);
            if ui
                .selectable_label(method.id() == shown.id(), method.name())
                .clicked()
                || ticked
            {
                emit(ui, Action::Show(Dialog::Methods(method)));
            }
        });
    }
    scroll::to_focus(ui);
}

/// Draws a method's formula and its facts, and the fields for the filters of a custom method.
fn card(ui: &mut Ui, form: &SettingsForm, method: &Method) {
    let card = method.card();
    ui.label(RichText::new(format!("{}: {}", method.name(), card.title)).heading());
    ui.add_space(4.0);
    egui::Frame::group(ui.style())
        .fill(ui.visuals().extreme_bg_color)
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            TypesetFormula::fitted(ui, card.formula, ui.available_width(), 19.0).show(ui);
        });
    if method.is_custom() {
        for filter in [Key::Psi, Key::Phi] {
            form.formula(ui, filter, "1");
        }
    }
    label::small_print(ui, Card::notation([card].into_iter()));
    ui.add_space(4.0);
    let each = if card.is(Property::Implicit) {
        "in each iteration of a step"
    } else {
        "a step"
    };
    let properties = Property::ALL.map(|property| {
        let not = if card.is(property) { "" } else { "not " };
        format!("{not}{property}")
    });
    let facts = [
        ("Source", card.source.to_owned()),
        ("Order", format!("{}, on smooth data", card.order)),
        ("Evaluations of f", format!("{} {each}", card.evaluations)),
        ("Properties", properties.join(", ")),
        ("Watch for", card.watch.to_owned()),
    ];
    ui.spacing_mut().interact_size.y = 18.0;
    for (name, fact) in facts {
        ui.horizontal_top(|ui| {
            cell(ui, 126.0, RichText::new(name).weak());
            ui.add(egui::Label::new(fact).wrap());
        });
    }
}
