//! The window's state, its layout, and the one place where actions take effect.

use std::io;
use std::path::PathBuf;

use egui::{CentralPanel, Context, Margin, Panel, Ui};

use super::accuracy::Accuracy;
use super::action::{Action, Dialog, Look, Tab};
use super::export::Exporter;
use super::field::{Entries, Form};
use super::lab::Lab;
use super::lab_view::{LabView, Subject};
use super::plots::Plots;
use super::taps::Taps;
use super::{accuracy_view, controls, help, keys, menu, methods, readout, theme, transport};
use crate::experiments::findings::Findings;
use crate::experiments::memory;
use crate::experiments::settings::{Key, SettingError, Settings};
use crate::figures::Plot;

use crate::figures::export::Sheet;
use crate::figures::figure::Figure;
use crate::figures::frame::Frame;

/// The N at which each dimension still follows a slider. In 2D and 3D frequencies lie so close that
/// one is resonant as soon as any has hω > π; on these grids none has at the default h.
const INTERACTIVE_N: [usize; 3] = [128, 40, 20];
/// Enlarging stops when the window would hold fewer points than this.
const SMALLEST_SCREEN: egui::Vec2 = egui::vec2(880.0, 495.0);

/// The application.
pub struct App {
    settings: Settings,
    entries: Entries,
    tab: Tab,
    lab: Lab,
    lab_view: LabView,
    accuracy: Accuracy,
    plots: Plots,
    dialog: Option<Dialog>,
    exporter: Exporter,
    taps: Taps,
}

impl App {
    /// Starts the workers on `settings`, which must have passed their check.
    pub fn new(context: &Context, settings: Settings, paused: bool) -> io::Result<Self> {
        theme::install(context);
        let wake = || {
            let context = context.clone();
            move || context.request_repaint()
        };
        let mut app = Self {
            lab: Lab::new(&settings, !paused, wake())?,
            accuracy: Accuracy::new(wake())?,
            settings,
            entries: Entries::default(),
            tab: Tab::Lab,
            lab_view: LabView::default(),
            plots: Plots::default(),
            dialog: None,
            exporter: Exporter::default(),
            taps: Taps::default(),
        };
        app.direct_workers(0.0);
        Ok(app)
    }

    /// Builds one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let now = ui.input(|input| input.time);
        self.lab.receive(now);
        self.accuracy.receive();
        let mut actions = keys::actions(ui, self.dialog.is_some());
        self.draw(ui, &mut actions);
        for action in actions {
            self.apply(action, ui);
            ui.request_repaint();
        }
        self.direct_workers(now);
    }

    /// Only the tab in sight computes: the Lab would spoil the study's timings.
    fn direct_workers(&mut self, now: f64) {
        self.lab.send(
            now,
            self.lab_view.focus(&self.settings),
            self.tab == Tab::Lab,
        );
        self.accuracy
            .send(&self.settings, self.tab == Tab::Accuracy);
    }

    fn draw(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let form = &mut Form {
            settings: &self.settings,
            entries: &self.entries,
            actions,
        };
        let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(12, 8));
        let paper = frame
            .fill(ui.visuals().extreme_bg_color)
            .inner_margin(Margin {
                left: 12,
                right: 8,
                top: 4,
                bottom: 2,
            });
        let toolbar = Panel::top("toolbar").frame(frame.inner_margin(Margin::symmetric(12, 4)));
        let footer = |name| Panel::bottom(name).resizable(false).frame(frame);

        Panel::top("menu").show(ui, |ui| menu::bar(ui, self.tab, form.actions));
        let side = Panel::left("controls")
            .resizable(false)
            .exact_size(controls::WIDTH)
            .frame(frame);
        side.show(ui, |ui| controls::show(ui, form, self.tab));
        if self.tab == Tab::Lab {
            toolbar.show(ui, |ui| self.lab_view.toolbar(ui, form.actions));
            footer("transport").show(ui, |ui| {
                transport::show(ui, &self.lab, form.actions);
                readout::show(ui, &self.lab, self.lab_view.drift);
            });
        } else {
            toolbar.show(ui, |ui| accuracy_view::toolbar(ui, form));
            footer("orders").show(ui, |ui| {
                accuracy_view::orders(ui, &self.accuracy, &self.settings);
            });
        }
        CentralPanel::default_margins()
            .frame(paper)
            .show(ui, |ui| match self.tab {
                Tab::Lab => self
                    .lab_view
                    .show(ui, &self.lab, &mut self.plots, form.actions),
                Tab::Accuracy => accuracy_view::show(ui, &self.accuracy, &mut self.plots),
            });

        match &self.dialog {
            Some(Dialog::Help) => help::show(ui, form.actions),
            Some(Dialog::Methods(method)) => methods::dialog(ui, form, method),
            Some(Dialog::Export) => self
                .exporter
                .dialog(ui, self.plots.in_sight(), form.actions),
            None => {}
        }
    }

    fn apply(&mut self, action: Action, context: &Context) {
        match action {
            Action::Set(key, text) => {
                let mut settings = self.settings.clone();
                match settings.set(key, &text).and_then(|()| self.adopt(settings)) {
                    Ok(()) => self.entries.accept(key, text),
                    Err(error) => self.entries.refuse(key, text, error.cause),
                }
            }
            Action::SetDimension(dim) => {
                let n = INTERACTIVE_N[dim - 1];
                match self.adopt(Settings {
                    dim,
                    n,
                    ..self.settings.clone()
                }) {
                    Ok(()) => self.entries.accept_with_notice(
                        Key::N,
                        n.to_string(),
                        format!("N is now {n}, to stay quick in {dim}D"),
                    ),
                    Err(error) => self.entries.refuse(Key::Dim, dim.to_string(), error.cause),
                }
            }
            Action::DismissRefusal => self.entries.dismiss_refusal(),
            Action::Load(preset) => {
                self.start_afresh(preset.settings());
                self.tab = if preset.drift.is_some() {
                    Tab::Lab
                } else {
                    Tab::Accuracy
                };
                if let Some(invariant) = preset.drift {
                    self.lab_view.apply(Look::Drift(invariant));
                    self.lab_view.apply(Look::At(Subject::beside(invariant)));
                }
            }
            Action::ResetSettings => self.start_afresh(Settings::default()),
            Action::Transport(command) if self.tab == Tab::Lab => self.lab.transport(command),
            Action::Transport(_) => {}
            Action::Open(tab) => self.tab = tab,
            Action::Look(look) => self.lab_view.apply(look),
            Action::Theme(theme) => context.set_theme(theme),
            Action::Zoom(factor) => {
                let most = (context.content_rect().size() / SMALLEST_SCREEN)
                    .min_elem()
                    .max(1.0);
                context.set_zoom_factor((context.zoom_factor() * factor.min(most)).max(0.4));
            }
            Action::Show(dialog) => self.dialog = dialog,
            Action::Export(plot, path) => self.export(plot, path, context),
            Action::Quit => context.send_viewport_cmd(egui::ViewportCommand::Close),
        }
    }

    fn adopt(&mut self, settings: Settings) -> Result<(), SettingError> {
        settings.check_for_the_window()?;
        // Only growth is checked: the present run's own memory does not count as free.
        let size =
            |settings: &Settings| settings.n.pow(settings.dim as u32) * settings.methods.len();
        if size(&settings) > size(&self.settings) {
            memory::check(&settings, memory::TO_WATCH)?;
        }
        self.lab.change_settings(&settings);
        self.settings = settings;
        Ok(())
    }

    fn start_afresh(&mut self, settings: Settings) {
        self.lab.change_settings(&settings);
        self.lab.transport(super::action::Transport::Restart);
        self.settings = settings;
        self.entries = Entries::default();
    }

    fn export(&mut self, plot: Plot, path: PathBuf, context: &Context) {
        let described = if plot.is_of_the_study() {
            self.accuracy.for_export(plot)
        } else {
            self.lab_view.for_export(&self.lab, plot)
        };
        let sheet = described.map(|(figure, caption)| {
            let view = self
                .plots
                .zoomed_view(plot)
                .unwrap_or_else(|| figure.whole_view());
            Sheet::of(figure, view, caption)
        });
        self.exporter.save(sheet, path, context);
    }
}

/// What tests and benchmarks look at.
impl App {
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Whether the plots show all that the present settings and the playhead ask for.
    pub fn is_settled(&self) -> bool {
        let is_computed = match self.tab {
            Tab::Lab => self.lab.is_settled(),
            Tab::Accuracy => self
                .accuracy
                .findings()
                .is_some_and(|findings| findings.is_complete),
        };
        is_computed && !self.exporter.is_saving()
    }

    /// The frame behind the wave, if it belongs to the present settings.
    pub fn scene(&self) -> Option<&Frame> {
        self.lab.scene()
    }

    /// What the accuracy study has found for the present settings.
    pub fn findings(&self) -> Option<&Findings> {
        self.accuracy.findings()
    }

    /// A plot as it would be drawn now.
    pub fn figure(&self, plot: Plot) -> Option<Figure> {
        let stamped = if plot.is_of_the_study() {
            self.accuracy.figure(plot)
        } else {
            self.lab_view.figure(&self.lab, plot)
        };
        Some(stamped?.0)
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
