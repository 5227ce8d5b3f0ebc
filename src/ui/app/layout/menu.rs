//! The menu bar.

use egui::containers::menu::MenuConfig;
use egui::{Button, MenuBar, Popup, PopupCloseBehavior, Ui};

use crate::figures::{Tab, Viewpoint};
use crate::formats::Theme;
use crate::formats::scene::LESSONS;
use crate::platform::{IN_A_BROWSER, window};
use crate::settings::{PRESETS, SWEEPS};
use crate::ui::action::{Action, Dialog, Direction, FileAction, LinkAction, WriterAction, emit};
use crate::ui::app::App;
use crate::ui::app::scenes::visit;
use crate::ui::commands::{self, Command};
use crate::ui::controls;
use crate::ui::widgets::path_entry::file_name;
use crate::ui::widgets::{rows, scroll};

const THEMES: [(Theme, &str); 3] = [
    (Theme::System, "System's theme"),
    (Theme::Light, "Light theme"),
    (Theme::Dark, "Dark theme"),
];
const TABS: [(Tab, &str); 3] = [
    (Tab::Lab, commands::LAB.label),
    (Tab::Resonances, commands::RESONANCES.label),
    (Tab::Accuracy, commands::ACCURACY.label),
];

impl App {
    pub(crate) fn draw_menus(&self, ui: &mut Ui) {
        bar().ui(ui, |ui| {
            self.menus(ui);
            // The tabs stand over what they switch.
            ui.add_space((controls::WIDTH + 12.0 - ui.cursor().left()).max(0.0));
            self.tabs(ui, 16.0);
        });
    }

    /// Draws the menu bar for a small screen, with the button that shows the settings. On a phone the tabs get a row of
    /// their own.
    pub(crate) fn draw_compact_menus(&self, ui: &mut Ui) {
        let (is_one_row, shows_settings) =
            (ui.available_width() > 700.0, self.compact.shows_settings);
        bar().ui(ui, |ui| {
            self.menus(ui);
            if is_one_row {
                self.tabs(ui, 10.0);
            }
            rows::from_the_right(ui, |ui| {
                let button =
                    Button::selectable(shows_settings, "Settings").frame_when_inactive(true);
                menu_item(ui, button, Action::ToggleSettings);
            });
        });
        // A lesson chooses the tab, and needs the room.
        if !is_one_row && (self.lesson.is_none() || shows_settings) {
            ui.horizontal(|ui| self.tabs(ui, 14.0));
        }
    }

    fn menus(&self, ui: &mut Ui) {
        ui.spacing_mut().button_padding.x = 6.0;
        ui.spacing_mut().item_spacing.x = if ui.available_width() < 400.0 {
            0.0
        } else {
            5.0
        };
        scrolling_menu(ui, "File", |ui| self.file_menu(ui));
        scrolling_menu(ui, "Run", |ui| self.run_menu(ui));
        scrolling_menu(ui, "Lessons", lessons);
        scrolling_menu(ui, "View", |ui| self.view_menu(ui));
        ui.menu_button("Help", |ui| {
            item(
                ui,
                "The equation and the plots",
                Action::Show(Dialog::About),
            );
            command(ui, &commands::KEYS);
            item(ui, "Licences", Action::Show(Dialog::Licences));
        });
    }

    fn tabs(&self, ui: &mut Ui, padding: f32) {
        ui.spacing_mut().button_padding.x = padding;
        for (tab, label) in TABS {
            let button = Button::selectable(
                tab == self.scene.view.tab,
                egui::RichText::new(label).heading(),
            );
            menu_item(
                ui,
                button,
                Action::SetView(Viewpoint {
                    tab,
                    ..self.scene.view.clone()
                }),
            );
        }
    }

    fn file_menu(&self, ui: &mut Ui) {
        command(ui, &commands::OPEN);
        ui.add_enabled_ui(!self.autosave.preferences.recent.is_empty(), |ui| {
            ui.menu_button("Recent files", |ui| {
                for path in &self.autosave.preferences.recent {
                    let name = file_name(path);
                    menu_item(ui, Button::new(name), Action::OpenFile(path.clone()))
                        .on_hover_text(path.display().to_string());
                }
            })
        });
        command(ui, &commands::SAVE);
        ui.separator();
        command(ui, &commands::IMPORT);
        command(ui, &commands::EXPORT);
        if !IN_A_BROWSER {
            item(
                ui,
                "Export the run as arrays…",
                Action::Show(Dialog::Arrays),
            );
        }
        ui.separator();
        item(ui, "Copy link", Action::Link(LinkAction::Copy));
        command(ui, &commands::SHARE);
        command(ui, &commands::COPY);
        // A page is given the clipboard only by the keys.
        if !IN_A_BROWSER {
            command(ui, &commands::PASTE);
        }
        item(ui, "Copy as command line", Action::CopyCommand);
        ui.separator();
        if self.own_scene.is_some() {
            item(ui, visit::BACK, Action::BackToOwnScene);
        }
        item(ui, "Reset all settings", Action::ResetSettings);
        command(ui, &commands::QUIT);
    }

    fn run_menu(&self, ui: &mut Ui) {
        for (way, each) in [
            (Direction::Back, commands::UNDO),
            (Direction::Forward, commands::REDO),
        ] {
            ui.add_enabled_ui(self.undo.can_go(way), |ui| command(ui, &each));
        }
        ui.separator();
        command(ui, &commands::PIN);
        command(
            ui,
            &if self.settings().turn.is_some() {
                commands::REVERSE.with_label("Stop reversing time")
            } else {
                commands::REVERSE
            },
        );
        switch(ui, self.scene.view.reveals, &commands::REVEAL);
        ui.separator();
        ui.add_enabled_ui(self.scene.view.shows_the_run(), |ui| {
            item(ui, "The long-time theorem…", Action::Show(Dialog::Theorem));
        });
    }

    fn view_menu(&self, ui: &mut Ui) {
        command(ui, &commands::PRESENT);
        ui.add_enabled_ui(
            self.scene.view.sweep_plot(self.settings()).is_none(),
            |ui| {
                ui.menu_button("Plots", |ui| self.plots_menu(ui));
            },
        );
        switch(ui, self.scene.view.shows_forecast, &commands::FORECAST);
        switch(ui, self.scene.view.in_per_cent, &commands::PER_CENT);
        switch(ui, self.scene.view.has_own_scales, &commands::OWN_SCALES);
        ui.separator();
        for (theme, label) in THEMES {
            menu_item(
                ui,
                Button::selectable(theme == self.autosave.preferences.theme, label),
                Action::Theme(theme),
            );
        }
        if commands::LARGER.is_offered() {
            ui.separator();
            command(ui, &commands::LARGER);
            command(ui, &commands::SMALLER);
        }
    }

    /// Draws a checkbox for each plot that the tab can show.
    fn plots_menu(&self, ui: &mut Ui) {
        let arrangement = self.scene.view.arrangement(self.settings());
        egui::ScrollArea::vertical()
            .max_height(ui.content_rect().height() - 120.0)
            .show(ui, |ui| {
                for tile in self.scene.view.tab.tiles() {
                    let mut is_shown = arrangement.tiles().any(|shown| shown == tile);
                    let (name, summary) = tile.plot().map_or(
                        ("Formulas of the methods", "what each one does in a step"),
                        |plot| (plot.entry().name, plot.entry().summary),
                    );
                    let tooltip = format!("It shows {summary}. Its id is {}.", tile.id());
                    if ui
                        .checkbox(&mut is_shown, name)
                        .on_hover_text(tooltip)
                        .changed()
                    {
                        let mut changed = arrangement.clone();
                        changed.toggle(tile);
                        emit(ui, Action::Arrange(Some(changed)));
                    }
                }
            });
        ui.separator();
        item(ui, "The usual plots", Action::Arrange(None));
    }
}

fn lessons(ui: &mut Ui) {
    item(ui, &LESSONS[0].lesson.title, Action::OpenLesson(0));
    ui.separator();
    for (index, built_in) in LESSONS.iter().enumerate().skip(1) {
        let lesson = &built_in.lesson;
        item(
            ui,
            &format!("{index}. {}", lesson.title),
            Action::OpenLesson(index),
        );
    }
    ui.separator();
    for (name, presets) in [
        ("The paper's experiments", &PRESETS[..]),
        ("Sweeps and atlases", &SWEEPS),
    ] {
        ui.menu_button(name, |ui| {
            for preset in presets {
                item(ui, preset.name, Action::Load(preset));
            }
        });
    }
    let open = Action::Show(Dialog::File(FileAction::OpenScene));
    item(ui, "Open your own…", open);
    item(ui, "Write a lesson…", Action::Write(WriterAction::Begin));
}

/// Adds a menu whose items scroll, since it may be taller than a phone that is held sideways.
fn scrolling_menu(ui: &mut Ui, name: &str, items: impl FnOnce(&mut Ui)) {
    ui.menu_button(name, |ui| {
        scroll::with_max_height(ui.content_rect().height() - 56.0).show(ui, items)
    });
}

/// Adds a command's menu item, if the command exists on this platform.
fn command(ui: &mut Ui, command: &Command) {
    if command.is_offered() {
        with_key(ui, Button::new(command.label), command);
    }
}

/// Adds a menu item for a command that turns something on and off.
fn switch(ui: &mut Ui, is_on: bool, command: &Command) {
    with_key(ui, Button::selectable(is_on, command.label), command);
}

/// Adds a command's `button`, with its shortcut unless this is a touch screen.
fn with_key(ui: &mut Ui, button: Button, command: &Command) {
    let button = if window::is_touch_device() {
        button
    } else {
        button.shortcut_text(command.shortcut(ui))
    };
    menu_item(ui, button, command.action.clone());
}

/// Adds a menu item for an action that has no shortcut.
fn item(ui: &mut Ui, label: &str, action: Action) {
    menu_item(ui, Button::new(label), action);
}

/// Adds a `button` that emits `action` and closes the menus.
fn menu_item(ui: &mut Ui, button: Button, action: Action) -> egui::Response {
    let button = ui.add(button.wrap_mode(egui::TextWrapMode::Extend));
    if button.clicked() {
        emit(ui, action);
        Popup::close_all(ui);
    }
    button
}

/// Returns a menu bar whose items must close their menu themselves. egui's own rule goes by where the pointer hovers,
/// and a finger does not hover.
fn bar() -> MenuBar {
    MenuBar::new().config(MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside))
}
