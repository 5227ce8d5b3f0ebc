//! Where everything stands in the window.

use egui::{CentralPanel, Margin, Panel, Ui};

use crate::figures::viewpoint::{Subject, Tab, Viewpoint};
use crate::formats::scene::Scene;
use crate::ui::action::{Action, Dialog};
use crate::ui::app::App;
use crate::ui::app::menu::Menus;
use crate::ui::controls::field::Form;
use crate::ui::controls::{self, doubts, methods};
use crate::ui::dialogs::help;
use crate::ui::lab::view::LabView;
use crate::ui::lab::{Lab, readout, transport};
use crate::ui::presenting::lesson_bar;
use crate::ui::resonances::predictions;
use crate::ui::resonances::view::ScanView;
use crate::ui::{accuracy, theme};

impl App {
    pub(super) fn draw(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let Scene { settings, view, .. } = &self.scene;
        let is_presenting = self.presenting.is_some();
        (self.plots.maximised, self.plots.is_bold) = (view.maximised, is_presenting);
        let (tab, form) = (
            view.tab,
            &mut Form {
                settings,
                entries: &self.entries,
                actions,
            },
        );
        let scan_view = ScanView {
            scan: &mut self.scan,
            view,
        };
        let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(12, 8));
        let slim = frame.inner_margin(Margin::symmetric(12, 4));
        let toolbar =
            Panel::top(egui::Id::unique(("toolbar", tab, view.shows_the_run()))).frame(slim);
        let side = Panel::left("controls")
            .resizable(false)
            .exact_size(controls::WIDTH)
            .frame(frame);

        if is_presenting {
            Panel::top("strip")
                .frame(slim)
                .show(ui, |ui| controls::strip(ui, form, tab));
        } else {
            let (preferences, undo, is_reversed) = (
                &self.autosave.preferences,
                &self.undo,
                settings.turn.is_some(),
            );
            Panel::top("menu").show(ui, |ui| {
                Menus {
                    view,
                    preferences,
                    undo,
                    is_reversed,
                    actions: form.actions,
                }
                .show(ui);
            });
            side.show(ui, |ui| {
                controls::show(ui, form, view, &self.ticks, &self.lab);
            });
            toolbar.show(ui, |ui| match tab {
                Tab::Lab => LabView(view).toolbar(ui, form.actions),
                Tab::Resonances => scan_view.toolbar(ui, form),
                Tab::Accuracy => accuracy::toolbar(ui, form),
            });
        }
        if let Some((lesson, index)) = &self.lesson {
            lesson_bar::show(ui, lesson, *index, self.is_answered, form.actions);
        }
        self.notices.show(ui, form.actions);
        doubts::show(ui, &self.entries, form.actions);
        self.autosave.show_work(ui);
        self.safe_step.show(ui, form.actions);
        self.open_and_save.show_work(ui);
        if !matches!(self.dialog, Some(Dialog::Export)) {
            self.exporter.show_work(ui, form.actions);
        }
        self.draw_plots(ui, frame, actions);
        self.draw_dialog(ui, actions);
        theme::show_focus(ui);
    }

    /// The plots of the tab, and the foot under them in a panel with this `frame`.
    fn draw_plots(&mut self, ui: &mut Ui, frame: egui::Frame, actions: &mut Vec<Action>) {
        let Scene { settings, view, .. } = &self.scene;
        let (tab, sweep) = (view.tab, view.sweep_plot(settings));
        let footer = Panel::bottom(egui::Id::unique(("footer", tab, view.shows_the_run())));
        footer
            .resizable(false)
            .frame(frame)
            .show(ui, |ui| match (tab, sweep) {
                (_, Some(plot)) => self.sweeps.foot(ui, plot, settings, actions),
                (Tab::Accuracy, _) => accuracy::orders(ui, &self.accuracy, settings, actions),
                _ => foot(
                    ui,
                    &self.lab,
                    &self.scene,
                    self.presenting.is_some(),
                    actions,
                ),
            });
        let paper = frame
            .fill(ui.visuals().extreme_bg_color)
            .inner_margin(Margin {
                left: 12,
                right: 8,
                top: 4,
                bottom: 2,
            });
        let plots = &mut self.plots;
        CentralPanel::default_margins()
            .frame(paper)
            .show(ui, |ui| match (tab, sweep) {
                (_, Some(plot)) => self.sweeps.show(ui, plot, settings, plots, actions),
                (Tab::Lab, _) => {
                    LabView(view).show(ui, &self.lab, self.pencil.as_ref(), plots, actions);
                }
                (Tab::Resonances, _) => ScanView {
                    scan: &mut self.scan,
                    view,
                }
                .show(ui, &self.lab, plots, actions),
                (Tab::Accuracy, _) => accuracy::show(ui, &mut self.accuracy, plots),
            });
        if let Some(plot) = plots.toggled.take() {
            let maximised = Some(plot).filter(|_| view.maximised != Some(plot));
            actions.push(Action::SetView(Viewpoint {
                maximised,
                ..view.clone()
            }));
        }
    }

    fn draw_dialog(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let settings = &self.scene.settings;
        match &self.dialog {
            Some(Dialog::Help) => help::keys(ui, actions),
            Some(Dialog::Licences) => help::licences(ui, actions),
            Some(Dialog::About) => help::about(ui, actions),
            Some(Dialog::Methods(method)) => methods::dialog(
                ui,
                &mut Form {
                    settings,
                    entries: &self.entries,
                    actions,
                },
                method,
            ),
            Some(Dialog::Export) => {
                self.exporter
                    .dialog(ui, self.plots.in_sight(), settings, actions);
            }
            Some(Dialog::File(file_action)) => self.open_and_save.dialog(ui, *file_action, actions),
            Some(Dialog::Preview) => self
                .preview
                .iter_mut()
                .for_each(|preview| preview.dialog(ui, actions)),
            Some(Dialog::Predictions(waves)) => {
                predictions::show(ui, self.scan.report(), settings.about, *waves, actions);
            }
            None => {}
        }
    }
}

/// The playhead's controls and the figures of the run.
fn foot(
    ui: &mut Ui,
    lab: &Lab,
    Scene { view, pinned, .. }: &Scene,
    is_presenting: bool,
    actions: &mut Vec<Action>,
) {
    transport::show(ui, lab, actions);
    if view.tab == Tab::Lab || lab.failure().is_some() {
        readout::show(ui, lab, view.drift);
    }
    readout::pins(ui, lab, pinned, view.drift, actions);
    if !is_presenting || view.tab == Tab::Resonances || view.subject == Subject::Growth {
        readout::sentences(ui, lab);
    }
}
