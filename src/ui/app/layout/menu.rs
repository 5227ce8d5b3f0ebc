//! The bar at the top: the tabs and the menus.

use egui::containers::menu::MenuConfig;
use egui::{Align, Button, Layout, MenuBar, Popup, PopupCloseBehavior, RichText, Ui};

use crate::figures::model::Scale;
use crate::figures::{Tab, Viewpoint};
use crate::formats::Theme;
use crate::formats::scene::LESSONS;
use crate::platform::{IN_A_BROWSER, window};
use crate::settings::{PRESETS, SWEEPS};
use crate::ui::action::{
    Action, Dialog, Direction, FileAction, LinkAction, WriterAction, emit, emit_view,
};
use crate::ui::app::App;
use crate::ui::app::scenes::visit;
use crate::ui::commands::{self, Command};
use crate::ui::lab::{self, transport};
use crate::ui::resonances::scan;
use crate::ui::widgets::path_entry::file_name;
use crate::ui::widgets::{SwitchOption, buttons, rows, scroll};
use crate::ui::{accuracy, controls, theme};

const BAR_HEIGHT: f32 = 46.0;
/// The width of the five menus' buttons together.
const MENUS_WIDTH: f32 = 258.0;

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
    /// Draws the bar at the top of a large window: the program's name, the tabs with their views, and the menus.
    pub(crate) fn draw_menus(&self, ui: &mut Ui) {
        let size = egui::vec2(ui.available_width(), BAR_HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.heading("kgscope");
            // The tabs stand over what they switch, if the menus leave room.
            let start = (controls::WIDTH + 6.0).min(ui.max_rect().right() - 730.0);
            ui.add_space((start - ui.cursor().left()).max(0.0));
            self.tabs(ui, BAR_HEIGHT);
            ui.add_space(8.0);
            self.views(ui);
            let size = egui::vec2(MENUS_WIDTH, ui.spacing().interact_size.y);
            let menus = egui::Align2::RIGHT_CENTER.align_size_within_rect(size, ui.max_rect());
            bar().ui(&mut ui.new_child(rows::within(menus)), |ui| self.menus(ui));
        });
    }

    /// Draws the menu bar for a small screen, with the button that shows the settings. On a phone the tabs get a row of
    /// their own.
    pub(crate) fn draw_compact_menus(&self, ui: &mut Ui) {
        let (is_one_row, shows_settings) =
            (ui.available_width() > 780.0, self.compact.shows_settings);
        let tabs = |ui: &mut Ui| {
            self.tabs(ui, ui.spacing().interact_size.y + 2.0);
            self.views(ui);
        };
        bar().ui(ui, |ui| {
            self.menus(ui);
            if is_one_row {
                tabs(ui);
            }
            rows::from_the_right(ui, |ui| {
                let label = RichText::new("Settings").color(ui.visuals().text_color());
                menu_item(
                    ui,
                    Button::selectable(shows_settings, label),
                    Action::ToggleSettings,
                );
            });
        });
        // A lesson chooses the tab, and needs the room.
        if !is_one_row && (self.lesson.is_none() || shows_settings) {
            ui.horizontal(tabs);
        }
    }

    /// Draws the menu of what the current tab can show, under the name of what it shows now.
    fn views(&self, ui: &mut Ui) {
        let view = &self.scene.view;
        match view.tab {
            Tab::Lab => {
                let (subjects, chosen) = lab::view::subjects(view);
                if let Some(subject) = choice_menu(ui, subjects, chosen) {
                    lab::view::choose_subject(ui, view, subject);
                }
            }
            Tab::Resonances => {
                let chosen = view.sweep_plot(self.settings()).unwrap_or(view.scan_plot);
                let plot = choice_menu(ui, &scan::PLOTS, Some(chosen));
                emit(ui, plot.map(Action::ShowInResonances));
            }
            Tab::Accuracy => {
                let is_usual = view.arrangements[Tab::Accuracy as usize].is_none();
                if let Some(chosen) =
                    choice_menu(ui, &accuracy::VIEWS, is_usual.then_some(view.is_against_n))
                {
                    emit_view(ui, view, |view| view.is_against_n = chosen);
                    emit(ui, Action::Arrange(None));
                }
            }
        }
    }

    fn menus(&self, ui: &mut Ui) {
        theme::make_quiet(ui);
        ui.spacing_mut().button_padding.x = 7.0;
        ui.spacing_mut().item_spacing.x = if theme::is_narrow(ui) { 0.0 } else { 4.0 };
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

    fn tabs(&self, ui: &mut Ui, height: f32) {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (tab, label) in TABS {
            if buttons::tab(ui, label, tab == self.scene.view.tab, height).clicked() {
                emit_view(ui, &self.scene.view, |view| view.tab = tab);
            }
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
        for (_, each) in transport::STEPS {
            command(ui, &each);
        }
        ui.separator();
        ui.add_enabled_ui(self.scene.view.tab != Tab::Accuracy, |ui| {
            for each in [
                commands::PREVIOUS_RESONANCE,
                commands::NEXT_RESONANCE,
                commands::SAFE_STEP,
            ] {
                command(ui, &each);
            }
        });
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
        // On a phone, a lesson takes the place of the tabs and their views.
        if theme::is_narrow(ui) && self.lesson.is_some() && self.scene.view.tab == Tab::Lab {
            let (subjects, chosen) = lab::view::subjects(&self.scene.view);
            let menu = ui.menu_button("Views", |ui| choices(ui, subjects, chosen));
            if let Some(subject) = menu.inner.flatten() {
                lab::view::choose_subject(ui, &self.scene.view, subject);
            }
        }
        command(ui, &commands::PRESENT);
        ui.add_enabled_ui(
            self.scene.view.sweep_plot(self.settings()).is_none(),
            |ui| {
                ui.menu_button("Plots", |ui| self.plots_menu(ui));
            },
        );
        switch(ui, self.scene.view.shows_details, &commands::DETAILS);
        switch(ui, self.scene.view.shows_forecast, &commands::FORECAST);
        let view = &self.scene.view;
        let toggled = Viewpoint {
            shows_reference: !view.shows_reference,
            ..view.clone()
        };
        menu_item(
            ui,
            Button::selectable(view.shows_reference, "Reference solution"),
            Action::SetView(Box::new(toggled)),
        )
        .on_hover_text("Draws the exact solution with the wave, or else in grey a run with far shorter steps on the same grid.");
        ui.separator();
        command(ui, &commands::NEXT_DRIFT);
        switch(
            ui,
            self.scene.view.drift_scale == Scale::Log,
            &commands::LOGARITHM,
        );
        switch(ui, self.scene.view.in_per_cent, &commands::PER_CENT);
        switch(ui, self.scene.view.side_by_side, &commands::SIDE_BY_SIDE);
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

/// Draws a menu of `options` under the name of the `chosen` one. Returns the one that was clicked.
fn choice_menu<T: Copy + PartialEq>(
    ui: &mut Ui,
    options: &[SwitchOption<T>],
    chosen: Option<T>,
) -> Option<T> {
    let shown = options.iter().find(|option| Some(option.value) == chosen);
    let label = format!("{} ▾", shown.map_or("Your plots", |option| option.label));
    let button = ui.add(
        Button::new(RichText::new(label).size(14.0))
            .corner_radius(13)
            .truncate(),
    );
    let button = button
        .accessible_name("What the tab shows")
        .on_hover_text("Choose what this tab shows.");
    let menu = Popup::menu(&button)
        .style(menu_style)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    menu.show(|ui| choices(ui, options, chosen))?.inner
}

/// Adds a menu item for each of the `options`. Returns the one that was clicked, which closes the menus.
fn choices<T: Copy + PartialEq>(
    ui: &mut Ui,
    options: &[SwitchOption<T>],
    chosen: Option<T>,
) -> Option<T> {
    let is_clicked = |option: &&SwitchOption<T>| {
        let item = Button::selectable(Some(option.value) == chosen, option.label);
        ui.add(item.wrap_mode(egui::TextWrapMode::Extend))
            .on_hover_text(option.tooltip)
            .clicked()
    };
    let clicked = options.iter().filter(is_clicked).last()?;
    Popup::close_all(ui);
    Some(clicked.value)
}

fn menu_style(style: &mut egui::Style) {
    egui::containers::menu::menu_style(style);
    style.spacing.button_padding.x = 8.0;
    style.spacing.item_spacing.y = 2.0;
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
    MenuBar::new().config(
        MenuConfig::new()
            .style(menu_style)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside),
    )
}
