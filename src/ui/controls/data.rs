//! The controls for the initial data.

use egui::{Button, Ui};

use super::SettingsForm;
use crate::Recipe;
use crate::numerics::formula::Name;
use crate::problem::{WAVES, Wave};
use crate::settings::text::suited_to;
use crate::settings::{Data, Key, Settings};
use crate::ui::action::{Action, Dialog, FileAction, OnClick, emit};
use crate::ui::lab::{Lab, pencil};
use crate::ui::widgets::buttons;
use crate::ui::widgets::{label, rows};

/// Draws the menu of initial data, the fields of the chosen kind, and the sliders of the parameters with these `names`.
pub fn show(ui: &mut Ui, form: &SettingsForm, lab: &Lab, names: &[Name]) {
    let settings = form.settings;
    rows::labelled(ui, &Key::Data.label(), &form.tooltip(Key::Data), |ui| {
        let name = match &settings.data {
            Data::Rough(recipe) => recipe.id(),
            Data::Named(wave) => wave.name,
            Data::Typed(_) => "Formulas",
            Data::Sampled(samples) => &samples.name,
        };
        ui.set_max_width(180.0);
        let menu = buttons::combo("data")
            .width(180.0)
            .height(560.0)
            .truncate()
            .selected_text(name)
            .show_ui(ui, |ui| menu(ui, form));
        form.message(ui, Key::Data, menu.response.accessible_name("Data").rect);
    });
    match &settings.data {
        Data::Rough(_) => {
            form.entry_and_slider(ui, Key::Amplitude);
            form.entry_with(ui, Key::Seed, |ui, form| {
                if ui
                    .button("New draw")
                    .on_hover_text("Draws other data, with the next seed.")
                    .clicked()
                {
                    form.set(Key::Seed, settings.seed.wrapping_add(1).to_string());
                }
            });
        }
        Data::Named(wave) => {
            label::small_print(ui, wave.summary);
            if !is_set_up_for(wave, settings)
                && ui.button("Use the settings that suit it").clicked()
            {
                form.set(Key::Data, wave.id);
            }
        }
        Data::Typed(_) => {
            form.formula(ui, Key::U0, "0");
            form.formula(ui, Key::V0, "0");
        }
        Data::Sampled(samples) => {
            let resampled = if samples.n == settings.n {
                ""
            } else {
                ", Fourier resampled"
            };
            label::small_print(ui, format!("Values at N = {}{resampled}.", samples.n));
        }
    }
    form.parameters(ui, names);
    ui.horizontal(|ui| buttons(ui, form, lab));
}

/// Returns whether the `settings` have the values that suit the `wave`, ignoring its parameter.
fn is_set_up_for(wave: &Wave, settings: &Settings) -> bool {
    suited_to(wave)
        .into_iter()
        .all(|(key, text)| matches!(key, Key::Parameter(_)) || settings.text(key) == text)
}

fn menu(ui: &mut Ui, form: &SettingsForm) {
    let data = &form.settings.data;
    ui.spacing_mut().item_spacing.y = 1.0;
    let recipes = Recipe::all().map(|recipe| {
        let id = recipe.id();
        (Data::Rough(recipe), id, id, recipe.summary())
    });
    let waves = WAVES
        .iter()
        .map(|wave| (Data::Named(wave), wave.id, wave.name, wave.summary));
    for (choice, id, name, summary) in recipes.chain(waves) {
        if id == WAVES[0].id {
            own_data(ui, form);
            ui.separator();
        }
        if ui
            .selectable_label(*data == choice, name)
            .on_hover_text(summary)
            .clicked()
        {
            form.set(Key::Data, id);
        }
    }
}

/// Adds the items for data that the user types or imports.
fn own_data(ui: &mut Ui, form: &SettingsForm) {
    let is_typed = matches!(form.settings.data, Data::Typed(_));
    if ui
        .selectable_label(is_typed, "Formulas")
        .on_hover_text("Type u₀ and v₀.")
        .clicked()
    {
        if !is_typed {
            form.set(Key::U0, "exp(-4x^2)");
        }
        emit(ui, Action::Focus(Key::U0));
    }
    ui.selectable_label(false, "From a file…")
        .on_click(Action::Show(Dialog::File(FileAction::ImportData)));
}

/// Draws the buttons "Draw…" and "Start from here".
fn buttons(ui: &mut Ui, form: &SettingsForm, lab: &Lab) {
    let settings = form.settings;
    ui.add_enabled(pencil::can_draw(settings), Button::new("Draw…"))
        .on_hover_text("Draw u₀ or v₀ with the pointer.")
        .on_disabled_hover_text(format!(
            "Drawing needs 1D, and N up to {}.",
            pencil::MAX_POINTS
        ))
        .on_click(Action::SetDrawing(true));
    let menu = ui.menu_button("Start from here", |ui| {
        for (index, method) in settings.methods.iter().enumerate() {
            let has_state = lab
                .wave_frame()
                .is_some_and(|frame| frame.methods[index].snapshot.is_some());
            let item = Button::new(format!("The state of {}", method.name()))
                .wrap_mode(egui::TextWrapMode::Extend);
            ui.add_enabled(has_state, item)
                .on_click(Action::StartFromHere(index));
        }
    });
    menu.response
        .on_hover_text("Makes the state at the playhead the initial data.");
}
