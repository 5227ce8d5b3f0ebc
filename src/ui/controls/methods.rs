//! The chips that choose the methods, and the dialog that shows each method's card.

use egui::{
    Align, Button, Checkbox, Color32, Layout, RichText, Role, ScrollArea, TextWrapMode, Ui,
    WidgetInfo, vec2,
};
use itertools::Itertools;

use super::SettingsForm;
use crate::Method;
use crate::figures::model::{Face, Ink};
use crate::settings::Key;
use crate::ui::action::{Action, Dialog, OnClick, SchemeAction, emit};
use crate::ui::lab::scheme;
use crate::ui::limits::MAX_METHODS;
use crate::ui::plot::legend;
use crate::ui::widgets::cell::cell;
use crate::ui::widgets::{TypesetFormula, dialog, label, scroll};
use crate::ui::{editor, theme};

/// The number of methods, at the start of the list, that appear in the paper.
const METHODS_IN_THE_PAPER: usize = 4;
const CHIP_RADIUS: u8 = 14;

/// Draws the side panel's chips: one for SLR, one for LR23, and one for each other method that is typed or running.
pub fn panel(ui: &mut Ui, form: &SettingsForm) {
    let settings = form.settings;
    ui.label(RichText::new("Methods").font(theme::font(Face::Bold, theme::BODY_SIZE as f32)));
    let list = ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 6.0;
        ui.spacing_mut().button_padding.x = 14.0;
        for method in settings.every_method() {
            if [Method::SLR, Method::LR23].contains(&method)
                || settings.methods.contains(&method)
                || method.typed_rank().is_some()
            {
                chip(ui, form, &method);
            }
        }
        let add = Button::new(RichText::new("+ Add").weak()).corner_radius(CHIP_RADIUS);
        ui.add(
            add.fill(Color32::TRANSPARENT)
                .wrap_mode(TextWrapMode::Extend),
        )
        .accessible_name(Key::Method.label())
        .on_hover_text(form.tooltip(Key::Method))
        .on_click(Action::Show(Dialog::Methods(settings.methods[0].clone())));
    });
    form.message(ui, Key::Method, list.response.rect);
}

/// Draws the chip that starts or stops a `method`. It has the method's colour while that runs.
fn chip(ui: &mut Ui, form: &SettingsForm, method: &Method) {
    let colours = theme::palette(ui.visuals());
    let runs = form.settings.methods.contains(method);
    let colour = theme::text_colour(ui.visuals(), &Ink::Method(method.clone()));
    let (text, fill, edge) = if runs {
        (colours.paper, colour, colour)
    } else {
        (colours.weak_text, Color32::TRANSPARENT, colours.edge)
    };
    let name = RichText::new(method.name()).font(theme::font(Face::Bold, 14.0));
    let button = Button::new(name.color(text)).fill(fill).stroke((1.0, edge));
    let response = ui.add(
        button
            .corner_radius(CHIP_RADIUS)
            .wrap_mode(TextWrapMode::Extend),
    );
    // A chip that cannot change keeps its colour, which is the key to the plots.
    let obstacle = obstacle(form, method);
    response.widget_info(|| {
        WidgetInfo::selected(Role::CheckBox, obstacle.is_none(), runs, method.name())
    });
    let (card, change) = (
        method.card(),
        if runs {
            "Click to stop it."
        } else {
            "Click to run it."
        },
    );
    // The summary is made only when it is shown, since it measures the method.
    let tooltip = |ui: &mut Ui| {
        let lines = [
            &format!("{}.", method.summary()),
            card.watch,
            obstacle.unwrap_or(change),
        ];
        ui.set_max_width(ui.spacing().tooltip_width);
        ui.label(lines.iter().filter(|line| !line.is_empty()).join("\n"));
    };
    if response.on_hover_ui(tooltip).clicked() && obstacle.is_none() {
        toggle(form, method);
    }
}

/// Says why a `method` cannot be started or stopped, if that would leave too many methods or none.
fn obstacle(form: &SettingsForm, method: &Method) -> Option<&'static str> {
    let chosen = &form.settings.methods;
    if chosen.contains(method) {
        (chosen.len() == 1).then_some("At least one method must run.")
    } else {
        (chosen.len() >= MAX_METHODS).then_some("No more fit in the window: stop another first.")
    }
}

/// Starts a `method`, or stops it if it is running.
fn toggle(form: &SettingsForm, method: &Method) {
    let kept = (form.settings.every_method())
        .filter(|other| form.settings.methods.contains(other) != (other == method));
    form.set(
        Key::Method,
        kept.map(|method| method.id().to_owned()).join(","),
    );
}

/// Draws the dialog's checkbox that starts or stops a `method`.
fn checkbox(ui: &mut Ui, form: &SettingsForm, method: &Method) -> egui::Response {
    let (mut runs, obstacle) = (
        form.settings.methods.contains(method),
        obstacle(form, method),
    );
    let response = ui
        .add_enabled(obstacle.is_none(), Checkbox::new(&mut runs, ""))
        .on_disabled_hover_text(obstacle.unwrap_or_default());
    if response.changed() {
        toggle(form, method);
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
            room.min(vec2(780.0, 520.0)),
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
        let heading = match index {
            0 => "In the paper",
            METHODS_IN_THE_PAPER => "Others",
            _ if method.is_custom() => "Your own",
            _ => "",
        };
        if !heading.is_empty() {
            ui.add_space(if index == 0 { 0.0 } else { 8.0 });
            label::small_print(ui, heading);
        }
        ui.horizontal(|ui| {
            let ticked = checkbox(ui, form, &method)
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
    // The user's own methods change while the dialog is open.
    let present = form
        .settings
        .every_method()
        .find(|other| other.id() == method.id());
    let method = present.as_ref().unwrap_or(method);
    let card = method.card();
    ui.label(RichText::new(format!("{}: {}", method.name(), card.title)).heading());
    ui.horizontal(|ui| {
        let (id, text) = (method.id().to_owned(), method.text());
        let copy = if method.typed_rank().is_some() {
            let open = SchemeAction::Open(id.clone());
            ui.button("Edit").on_click(Action::Scheme(open));
            id
        } else {
            format!("my-{id}")
        };
        ui.button("Edit a copy")
            .on_hover_text("Opens this step as a text beside the plots, and runs it as you type.")
            .on_click(Action::Scheme(SchemeAction::Add { id: copy, text }));
    });
    ui.add_space(4.0);
    theme::panel(ui, 10)
        .corner_radius(theme::RADIUS)
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            TypesetFormula::fitted(ui, scheme::formula(method), ui.available_width(), 19.0)
                .show(ui);
        });
    if method.is_custom() {
        for filter in [Key::Psi, Key::Phi] {
            form.formula(ui, filter, "1");
        }
    }
    label::small_print(ui, scheme::notation(std::slice::from_ref(method)));
    ui.add_space(4.0);
    editor::badges(ui, method);
    let facts = [("Source", card.source), ("Watch for", card.watch)];
    ui.spacing_mut().interact_size.y = 18.0;
    for (name, fact) in facts.into_iter().filter(|(_, fact)| !fact.is_empty()) {
        ui.horizontal_top(|ui| {
            cell(ui, 76.0, RichText::new(name).weak());
            ui.add(egui::Label::new(fact).wrap());
        });
    }
}
