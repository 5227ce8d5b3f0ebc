//! The window's state, its layout, and the one place where actions take effect.

use std::io;
use std::path::PathBuf;

use egui::{CentralPanel, Context, Margin, Panel, Ui};

use super::accuracy_view::Accuracy;
use super::action::{Action, Dialog, Look, Tab, Transport};
use super::computation::Computation;
use super::export::Exporter;
use super::field::{Entries, Form};
use super::lab::Lab;
use super::lab_view::{LabView, Subject};
use super::plots::Plots;
use super::scan_view::{self, ScanView};
use super::step_guide::StepGuide;
use super::taps::Taps;
use super::{
    accuracy_view, controls, help, keys, menu, methods, predictions, readout, theme, transport,
};
use crate::experiments::comb::Comb;
use crate::experiments::findings::Findings;
use crate::experiments::settings::{Key, SettingError, Settings};
use crate::experiments::{memory, number};
use crate::figures::axis::Scale;
use crate::figures::figure::Figure;
use crate::figures::frame::Frame;
use crate::figures::print::{Print, Results};
use crate::figures::{Plot, Source};

/// The N at which each dimension still follows a slider. In 2D and 3D frequencies lie so close that
/// one is resonant as soon as any has hω > π; on these grids none has at the default h.
const INTERACTIVE_N: [usize; 3] = [128, 40, 20];
/// After growing by this power of e a mode stands out, and has not yet saturated.
const GROWN: f64 = 7.0;
/// Enlarging stops when the window would hold fewer points than this.
const SMALLEST_SCREEN: egui::Vec2 = egui::vec2(880.0, 495.0);

/// The application.
pub struct App {
    settings: Settings,
    entries: Entries,
    tab: Tab,
    lab: Lab,
    lab_view: LabView,
    guide: StepGuide,
    scan_view: ScanView,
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
            guide: StepGuide::new(wake())?,
            scan_view: ScanView {
                scan: Computation::new(wake())?,
                plot: scan_view::FIRST_PLOT,
            },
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
        self.guide.receive();
        self.scan_view.scan.receive();
        self.accuracy.receive();
        let mut actions = keys::actions(ui, self.dialog.is_some());
        self.draw(ui, &mut actions);
        for action in actions {
            self.apply(action, ui);
            ui.request_repaint();
        }
        self.direct_workers(now);
    }

    /// Only what is in sight computes: the Lab would spoil the study's timings.
    fn direct_workers(&mut self, now: f64) {
        let (settings, tab) = (&self.settings, self.tab);
        let mut focus = self.lab_view.focus(settings);
        focus.spacetime &= tab == Tab::Lab;
        self.lab.send(now, focus, tab != Tab::Accuracy);
        self.guide.send(settings);
        self.scan_view
            .scan
            .send((tab == Tab::Resonances).then(|| self.scan_view.request(settings, &self.plots)));
        self.accuracy
            .send((tab == Tab::Accuracy).then(|| settings.of_the_study()));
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
        let toolbar = Panel::top(["lab", "scan", "study"][self.tab as usize])
            .frame(frame.inner_margin(Margin::symmetric(12, 4)));
        let footer = Panel::bottom(["readout", "sentence", "orders"][self.tab as usize])
            .resizable(false)
            .frame(frame);

        Panel::top("menu").show(ui, |ui| menu::bar(ui, self.tab, form.actions));
        let side = Panel::left("controls")
            .resizable(false)
            .exact_size(controls::WIDTH)
            .frame(frame);
        side.show(ui, |ui| {
            controls::show(ui, form, self.tab, &self.guide, self.lab.outlook());
        });
        toolbar.show(ui, |ui| match self.tab {
            Tab::Lab => self.lab_view.toolbar(ui, form.actions),
            Tab::Resonances => self.scan_view.toolbar(ui, form),
            Tab::Accuracy => accuracy_view::toolbar(ui, form),
        });
        footer.show(ui, |ui| {
            if self.tab == Tab::Accuracy {
                return accuracy_view::orders(ui, &self.accuracy, &self.settings, form.actions);
            }
            transport::show(ui, &self.lab, form.actions);
            if self.tab == Tab::Lab || self.lab.failure().is_some() {
                readout::show(ui, &self.lab, self.lab_view.drift);
            }
            readout::sentence(ui, &self.lab);
        });
        CentralPanel::default_margins()
            .frame(paper)
            .show(ui, |ui| match self.tab {
                Tab::Lab => self
                    .lab_view
                    .show(ui, &self.lab, &mut self.plots, form.actions),
                Tab::Resonances => {
                    self.scan_view
                        .show(ui, &self.lab, &mut self.plots, form.actions);
                }
                Tab::Accuracy => accuracy_view::show(ui, &mut self.accuracy, &mut self.plots),
            });

        match &self.dialog {
            Some(Dialog::Help) => help::show(ui, form.actions),
            Some(Dialog::Methods(method)) => methods::dialog(ui, form, method),
            Some(Dialog::Export) => self
                .exporter
                .dialog(ui, self.plots.in_sight(), form.actions),
            Some(Dialog::Predictions(waves)) => {
                predictions::show(ui, self.scan_view.scan.report(), *waves, form.actions);
            }
            None => {}
        }
    }

    fn apply(&mut self, action: Action, context: &Context) {
        match action {
            Action::Set(key, text) => self.set(key, text),
            Action::Jump(_) | Action::Transport(_) if self.tab == Tab::Accuracy => {}
            Action::Jump(jump) => {
                if let Some(h) = self.guide.target(jump, self.settings.h) {
                    self.set(Key::H, number::exact(h));
                }
            }
            Action::Inspect { h, rate } => {
                self.set(Key::H, number::exact(h));
                self.lab
                    .transport(Transport::GoTo(self.settings.scan_t_end.min(GROWN / rate)));
            }
            Action::StopOrResume if self.tab == Tab::Accuracy => self.accuracy.stop_or_resume(),
            Action::StopOrResume => self.scan_view.scan.stop_or_resume(),
            Action::ScanPlot(plot) => {
                self.plots.carry_zoom_across(self.scan_view.plot, plot);
                self.scan_view.plot = plot;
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
                    self.lab_view.apply(Look::DriftScale(Scale::Log));
                    self.lab_view.apply(Look::At(Subject::beside(invariant)));
                }
            }
            Action::ResetSettings => self.start_afresh(Settings::default()),
            Action::Transport(command) => self.lab.transport(command),
            Action::Open(tab) => self.tab = tab,
            Action::Look(look) => self.lab_view.apply(look),
            Action::Theme(theme) => context.set_theme(theme),
            Action::Zoom(factor) => {
                let most = (context.content_rect().size() / SMALLEST_SCREEN)
                    .min_elem()
                    .max(1.0);
                context.set_zoom_factor((context.zoom_factor() * factor.min(most)).max(0.4));
            }
            Action::Show(dialog) => {
                // A wave that plays is a blend of two steps, which must not go into a file.
                if matches!(dialog, Some(Dialog::Export)) {
                    self.lab.transport(Transport::Pause);
                }
                self.dialog = dialog;
            }
            Action::Export(plot, path) => self.export(plot, path, context),
            Action::Quit => context.send_viewport_cmd(egui::ViewportCommand::Close),
        }
    }

    fn set(&mut self, key: Key, text: String) {
        let mut settings = self.settings.clone();
        match settings.set(key, &text).and_then(|()| self.adopt(settings)) {
            Ok(()) => self.entries.accept(key, text),
            Err(error) => self.entries.refuse(key, text, error.cause),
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
        if settings.scan_range() != self.settings.scan_range() {
            self.plots.reset_zooms();
        }
        self.lab.change_settings(&settings);
        self.settings = settings;
        Ok(())
    }

    fn start_afresh(&mut self, settings: Settings) {
        self.lab.change_settings(&settings);
        self.lab.transport(Transport::Restart);
        self.plots.reset_zooms();
        self.settings = settings;
        self.entries = Entries::default();
    }

    fn export(&mut self, plot: Plot, path: PathBuf, context: &Context) {
        let results = match plot.source() {
            Source::Run => self.lab.for_export(plot).map(Results::Run),
            Source::Study => self.accuracy.final_report().map(Results::Study),
            Source::Scan => self.scan_view.scan.final_report().map(Results::Scan),
        };
        let sheet = |format| {
            let print = if self.tab == Tab::Lab {
                self.lab_view.print(plot, format)
            } else {
                Print {
                    plot,
                    format,
                    drift_scale: Scale::Log,
                    side_by_side: false,
                }
            };
            let mut sheet = print.sheet(results?)?;
            if let Some(view) = self.plots.zoomed_view(plot) {
                sheet.figures[0].1 = view;
            }
            Some(sheet)
        };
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
            Tab::Resonances => self.lab.is_settled() && self.scan_view.scan.is_complete(),
            Tab::Accuracy => self.accuracy.is_complete(),
        };
        is_computed && self.guide.is_settled() && !self.exporter.is_saving()
    }

    /// The frame behind the wave, if it belongs to the present settings.
    pub fn scene(&self) -> Option<&Frame> {
        self.lab.scene()
    }

    /// What the accuracy study has found for the present settings.
    pub fn findings(&self) -> Option<&Findings> {
        self.accuracy.report()
    }

    /// What the scan has found for the present settings.
    pub fn comb(&self) -> Option<&Comb> {
        self.scan_view.scan.report()
    }

    /// A plot as it would be drawn now.
    pub fn figure(&mut self, plot: Plot) -> Option<Figure> {
        let stamped = match plot.source() {
            Source::Run => self.lab_view.figure(&self.lab, plot),
            Source::Study => self.accuracy.figure(plot),
            Source::Scan => self.scan_view.scan.figure(plot),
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
