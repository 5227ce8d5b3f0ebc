//! The menu bar, and the help that it opens.

use egui::{Align, Button, Grid, Layout, MenuBar, Modal, ThemePreference, Ui};

use super::action::{Action, Arrangement};
use super::keys::SHORTCUTS;

const POINTER: [(&str, &str); 6] = [
    ("Hover", "read the values"),
    (
        "Scroll",
        "zoom; with Shift only across, with Alt only upwards",
    ),
    ("Drag", "pan; on the drift plot, with the right button"),
    ("Double click", "reset the zoom"),
    ("Click the drift plot", "move the playhead there"),
    ("Ctrl+Plus, Ctrl+Minus", "make everything larger or smaller"),
];

pub fn bar(ui: &mut Ui, arrangement: Arrangement, actions: &mut Vec<Action>) {
    let mut offer = |ui: &mut Ui, button: Button, action: Action| {
        if ui.add(button).clicked() {
            actions.push(action);
        }
    };
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.menu_button("File", |ui| {
            offer(ui, Button::new("Reset all settings"), Action::ResetSettings);
            offer(
                ui,
                Button::new("Quit").shortcut_text("Ctrl+Q"),
                Action::Quit,
            );
        });
        ui.menu_button("View", |ui| {
            let chosen = ui.options(|options| options.theme_preference);
            for (theme, label) in [
                (ThemePreference::Light, "Light theme"),
                (ThemePreference::Dark, "Dark theme"),
                (ThemePreference::System, "System's theme"),
            ] {
                offer(
                    ui,
                    Button::selectable(theme == chosen, label),
                    Action::Theme(theme),
                );
            }
            ui.separator();
            offer(
                ui,
                Button::new("Larger").shortcut_text("Ctrl+Plus"),
                Action::Zoom(1.1),
            );
            offer(
                ui,
                Button::new("Smaller").shortcut_text("Ctrl+Minus"),
                Action::Zoom(1.0 / 1.1),
            );
        });
        ui.menu_button("Help", |ui| {
            offer(
                ui,
                Button::new("Keys and mouse").shortcut_text("F1"),
                Action::ShowHelp(true),
            );
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (choice, label) in [
                (Arrangement::SideBySide, "Side by side"),
                (Arrangement::Overlaid, "Overlaid"),
            ] {
                offer(
                    ui,
                    Button::selectable(choice == arrangement, label),
                    Action::Arrange(choice),
                );
            }
        });
    });
}

pub fn help(ui: &mut Ui, actions: &mut Vec<Action>) {
    let modal = Modal::new(egui::Id::unique("help")).show(ui, |ui| {
        ui.heading(concat!("kgscope ", env!("CARGO_PKG_VERSION")));
        ui.label("SLR is the integrator of Wang, Miao and Jiang, arXiv 2312.14062.");
        ui.separator();
        egui::ScrollArea::vertical()
            .max_height(ui.content_rect().height() - 150.0)
            .show(ui, |ui| {
                Grid::new("keys").spacing([24.0, 2.0]).show(ui, |ui| {
                    for (input, meaning) in SHORTCUTS
                        .iter()
                        .map(|key| (key.label, key.meaning))
                        .chain(POINTER)
                    {
                        ui.strong(input);
                        ui.label(meaning);
                        ui.end_row();
                    }
                });
            });
        ui.separator();
        ui.button("Close").clicked()
    });
    if modal.inner || modal.should_close() {
        actions.push(Action::ShowHelp(false));
    }
}
