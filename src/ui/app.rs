//! The window's state, its layout, and the one place where actions take effect.

use std::io;

use egui::{CentralPanel, Context, Margin, Panel, Ui};

use super::action::Action;
use super::field::Entries;
use super::lab::Lab;
use super::lab_view::LabView;
use super::taps::Taps;
use super::{controls, keys, menu, readout, theme, transport};
use crate::experiments::memory;
use crate::experiments::settings::{Key, SettingError, Settings};
use crate::figures::Plot;
use crate::figures::figure::Figure;
use crate::figures::frame::Frame;

/// The application.
pub struct App {
    lab: Lab,
    view: LabView,
    entries: Entries,
    shows_help: bool,
    taps: Taps,
}

impl App {
    /// Starts the worker on `settings`, which must have passed their check.
    pub fn new(context: &Context, settings: Settings, paused: bool) -> io::Result<Self> {
        theme::install(context);
        let context = context.clone();
        let mut lab = Lab::new(settings, !paused, move || context.request_repaint())?;
        lab.send(0.0);
        Ok(Self {
            lab,
            view: LabView::default(),
            entries: Entries::default(),
            shows_help: false,
            taps: Taps::default(),
        })
    }

    /// Builds one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let now = ui.input(|input| input.time);
        self.lab.receive(now);
        let mut actions = keys::actions(ui, self.shows_help);
        self.draw(ui, &mut actions);
        for action in actions {
            self.apply(action, ui);
            ui.request_repaint();
        }
        self.lab.send(now);
    }

    fn draw(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let panel = egui::Frame::side_top_panel(ui.style());
        Panel::top("menu").show(ui, |ui| menu::bar(ui, self.view.arrangement, actions));
        Panel::left("controls")
            .resizable(false)
            .exact_size(controls::WIDTH)
            .frame(panel.inner_margin(Margin::symmetric(12, 8)))
            .show(ui, |ui| {
                controls::show(ui, self.lab.settings(), &self.entries, actions);
            });
        Panel::bottom("transport")
            .resizable(false)
            .frame(panel.inner_margin(Margin::symmetric(12, 8)))
            .show(ui, |ui| {
                transport::show(ui, &self.lab, actions);
                readout::show(ui, &self.lab);
            });
        let paper = panel
            .fill(ui.visuals().extreme_bg_color)
            .inner_margin(Margin {
                left: 12,
                right: 8,
                top: 6,
                bottom: 2,
            });
        CentralPanel::default_margins()
            .frame(paper)
            .show(ui, |ui| self.view.show(ui, &self.lab, actions));
        if self.shows_help {
            menu::help(ui, actions);
        }
    }

    fn apply(&mut self, action: Action, context: &Context) {
        match action {
            Action::Set(key, text) => match self.settings_with(key, &text) {
                Ok(settings) => {
                    self.lab.change_settings(settings);
                    self.entries.accept(key, text);
                }
                Err(error) => self.entries.refuse(key, text, error.cause),
            },
            Action::DismissRefusal => self.entries.dismiss_refusal(),
            Action::ResetSettings => {
                self.lab.change_settings(Settings::default());
                self.entries = Entries::default();
            }
            Action::Transport(command) => self.lab.transport(command),
            Action::Arrange(arrangement) => self.view.arrangement = arrangement,
            Action::DriftScale(scale) => self.view.drift_scale = scale,
            Action::Theme(theme) => context.set_theme(theme),
            Action::Zoom(factor) => {
                context.set_zoom_factor((context.zoom_factor() * factor).clamp(0.5, 3.0));
            }
            Action::ShowHelp(shown) => self.shows_help = shown,
            Action::Quit => context.send_viewport_cmd(egui::ViewportCommand::Close),
        }
    }

    fn settings_with(&self, key: Key, text: &str) -> Result<Settings, SettingError> {
        let mut settings = self.lab.settings().clone();
        settings.set(key, text)?;
        settings.check()?;
        // Only growth is checked: the present run's own memory does not count as free.
        let size = |settings: &Settings| (settings.n, settings.methods.len());
        if size(&settings) > size(self.lab.settings()) {
            memory::check(&settings, memory::TO_WATCH)?;
        }
        Ok(settings)
    }
}

/// What tests and benchmarks look at.
impl App {
    pub fn settings(&self) -> &Settings {
        self.lab.settings()
    }

    /// Whether the plots show all that the present settings and the playhead ask for.
    pub fn is_settled(&self) -> bool {
        self.lab.is_settled()
    }

    /// The frame behind the wave, if it belongs to the present settings.
    pub fn scene(&self) -> Option<&Frame> {
        self.lab.scene()
    }

    /// A plot as it would be drawn now.
    pub fn figure(&self, plot: Plot) -> Option<Figure> {
        Some(self.lab.figure(plot, self.view.drift_scale)?.0)
    }
}

impl eframe::App for App {
    fn raw_input_hook(&mut self, context: &Context, input: &mut egui::RawInput) {
        self.taps.stretch(context, input);
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.show(ui);
    }
}
