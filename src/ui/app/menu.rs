//! The menu bar.

use egui::{Button, MenuBar, Ui};

use super::undo::Undo;
use crate::figures::viewpoint::{Tab, Viewpoint};
use crate::formats::preferences::{Preferences, Theme};
use crate::formats::scene::lessons::LESSONS;
use crate::settings::presets::PRESETS;
use crate::ui::action::{Action, Dialog, FileAction};
use crate::ui::commands::{FORECAST, LARGER, REVEAL, SMALLER};
use crate::ui::controls;

const THEMES: [(Theme, &str); 3] = [
    (Theme::System, "System's theme"),
    (Theme::Light, "Light theme"),
    (Theme::Dark, "Dark theme"),
];
const TABS: [(Tab, &str); 3] = [
    (Tab::Lab, "Lab"),
    (Tab::Resonances, "Resonances"),
    (Tab::Accuracy, "Accuracy"),
];

pub struct Menus<'a> {
    pub view: &'a Viewpoint,
    pub preferences: &'a Preferences,
    pub undo: &'a Undo,
    pub is_reversed: bool,
    pub actions: &'a mut Vec<Action>,
}

impl Menus<'_> {
    pub fn show(&mut self, ui: &mut Ui) {
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 6.0;
            ui.spacing_mut().item_spacing.x = 5.0;
            ui.menu_button("File", |ui| self.file(ui));
            ui.menu_button("Run", |ui| self.run(ui));
            ui.menu_button("Lessons", |ui| self.lessons(ui));
            ui.menu_button("View", |ui| self.appearance(ui));
            ui.menu_button("Help", |ui| {
                self.item(
                    ui,
                    "The equation and the plots",
                    "",
                    Action::Show(Some(Dialog::About)),
                );
                self.item(ui, "Keys and mouse", "?", Action::Show(Some(Dialog::Help)));
                self.item(ui, "Licences", "", Action::Show(Some(Dialog::Licences)));
            });
            // The tabs stand over what they switch.
            ui.add_space((controls::WIDTH + 12.0 - ui.cursor().left()).max(0.0));
            ui.spacing_mut().button_padding.x = 16.0;
            for (tab, label) in TABS {
                let button =
                    Button::selectable(tab == self.view.tab, egui::RichText::new(label).heading());
                self.offer(
                    ui,
                    button,
                    Action::SetView(Viewpoint {
                        tab,
                        ..self.view.clone()
                    }),
                );
            }
        });
    }

    fn file(&mut self, ui: &mut Ui) {
        let file_action = |file_action| Action::Show(Some(Dialog::File(file_action)));
        self.item(
            ui,
            "Open a scene…",
            "Ctrl+O",
            file_action(FileAction::OpenScene),
        );
        ui.add_enabled_ui(!self.preferences.recent.is_empty(), |ui| {
            ui.menu_button("Recent files", |ui| {
                for path in &self.preferences.recent {
                    let name = path.file_name().unwrap_or_default().to_string_lossy();
                    let item = ui
                        .add(Button::new(name).wrap_mode(egui::TextWrapMode::Extend))
                        .on_hover_text(path.display().to_string());
                    self.actions
                        .extend(item.clicked().then(|| Action::OpenFile(path.clone())));
                }
            })
        });
        self.item(
            ui,
            "Save the scene…",
            "Ctrl+S",
            file_action(FileAction::SaveScene),
        );
        ui.separator();
        self.item(
            ui,
            "Import initial data…",
            "Ctrl+I",
            file_action(FileAction::ImportData),
        );
        self.item(
            ui,
            "Export a plot or a film…",
            "Ctrl+E",
            Action::Show(Some(Dialog::Export)),
        );
        ui.separator();
        self.item(ui, "Copy the scene", "Ctrl+C", Action::CopyScene);
        self.item(ui, "Paste a scene", "Ctrl+V", Action::Paste(None));
        self.item(ui, "Copy as command line", "", Action::CopyCommand);
        ui.separator();
        self.item(ui, "Reset all settings", "", Action::ResetSettings);
        self.item(ui, "Quit", "Ctrl+Q", Action::Quit);
    }

    fn run(&mut self, ui: &mut Ui) {
        for (forwards, label, keys) in [(false, "Undo", "Ctrl+Z"), (true, "Redo", "Ctrl+Y")] {
            ui.add_enabled_ui(self.undo.can_go(forwards), |ui| {
                self.item(ui, label, keys, Action::Retrace(forwards));
            });
        }
        ui.separator();
        self.item(ui, "Pin this run", "P", Action::Pin);
        self.item(
            ui,
            if self.is_reversed {
                "Stop reversing time"
            } else {
                "Reverse time from here"
            },
            "T",
            Action::Reverse,
        );
        self.offer(
            ui,
            Button::selectable(self.view.reveals, "Reveal as it plays").shortcut_text("H"),
            REVEAL,
        );
    }

    fn lessons(&mut self, ui: &mut Ui) {
        for (index, (_, lesson)) in LESSONS.iter().enumerate() {
            self.item(
                ui,
                &format!("{}. {}", index + 1, lesson.title),
                "",
                Action::OpenLesson(index),
            );
        }
        ui.separator();
        ui.menu_button("The paper's experiments", |ui| {
            for preset in PRESETS {
                self.item(ui, preset.name, "", Action::Load(preset));
            }
        });
        self.item(
            ui,
            "Open your own…",
            "",
            Action::Show(Some(Dialog::File(FileAction::OpenScene))),
        );
    }

    fn appearance(&mut self, ui: &mut Ui) {
        self.item(ui, "Present", "F5", Action::Present);
        self.offer(
            ui,
            Button::selectable(self.view.shows_forecast, "Show the forecast").shortcut_text("F"),
            FORECAST,
        );
        ui.separator();
        for (theme, label) in THEMES {
            self.offer(
                ui,
                Button::selectable(theme == self.preferences.theme, label),
                Action::Theme(theme),
            );
        }
        ui.separator();
        self.item(ui, "Larger", "Ctrl+Plus", LARGER);
        self.item(ui, "Smaller", "Ctrl+Minus", SMALLER);
    }

    fn item(&mut self, ui: &mut Ui, label: &str, keys: &str, action: Action) {
        let button = Button::new(label);
        self.offer(
            ui,
            if keys.is_empty() {
                button
            } else {
                button.shortcut_text(keys)
            },
            action,
        );
    }

    fn offer(&mut self, ui: &mut Ui, button: Button, action: Action) {
        let button = ui.add(button.wrap_mode(egui::TextWrapMode::Extend));
        self.actions.extend(button.clicked().then_some(action));
    }
}
