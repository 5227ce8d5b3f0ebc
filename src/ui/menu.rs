//! The menu bar.

use egui::{Button, MenuBar, ThemePreference, Ui};

use super::action::{Action, Dialog, Tab};
use super::controls;
use super::keys::{LARGER, SMALLER};
use crate::experiments::presets::PRESETS;

const THEMES: [(ThemePreference, &str); 3] = [
    (ThemePreference::Light, "Light theme"),
    (ThemePreference::Dark, "Dark theme"),
    (ThemePreference::System, "System's theme"),
];

pub fn bar(ui: &mut Ui, tab: Tab, actions: &mut Vec<Action>) {
    let mut offer = |ui: &mut Ui, button: Button, action: Action| {
        if ui
            .add(button.wrap_mode(egui::TextWrapMode::Extend))
            .clicked()
        {
            actions.push(action);
        }
    };
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.menu_button("File", |ui| {
            offer(
                ui,
                Button::new("Export a plot…").shortcut_text("Ctrl+E"),
                Action::Show(Some(Dialog::Export)),
            );
            offer(ui, Button::new("Reset all settings"), Action::ResetSettings);
            offer(
                ui,
                Button::new("Quit").shortcut_text("Ctrl+Q"),
                Action::Quit,
            );
        });
        ui.menu_button("Paper", |ui| {
            for preset in PRESETS {
                offer(ui, Button::new(preset.name), Action::Load(preset));
            }
        });
        ui.menu_button("View", |ui| {
            let chosen = ui.options(|options| options.theme_preference);
            for (theme, label) in THEMES {
                offer(
                    ui,
                    Button::selectable(theme == chosen, label),
                    Action::Theme(theme),
                );
            }
            ui.separator();
            offer(ui, Button::new("Larger").shortcut_text("Ctrl+Plus"), LARGER);
            offer(
                ui,
                Button::new("Smaller").shortcut_text("Ctrl+Minus"),
                SMALLER,
            );
        });
        ui.menu_button("Help", |ui| {
            offer(
                ui,
                Button::new("Keys and mouse").shortcut_text("F1"),
                Action::Show(Some(Dialog::Help)),
            );
        });
        // The tabs stand over what they switch.
        ui.add_space((controls::WIDTH + 12.0 - ui.cursor().left()).max(0.0));
        ui.spacing_mut().button_padding.x = 16.0;
        for (choice, label) in [
            (Tab::Lab, "Lab"),
            (Tab::Resonances, "Resonances"),
            (Tab::Accuracy, "Accuracy"),
        ] {
            offer(
                ui,
                Button::selectable(choice == tab, egui::RichText::new(label).heading()),
                Action::Open(choice),
            );
        }
    });
}
