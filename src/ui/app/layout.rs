//! Where everything stands in the window.

use egui::{CentralPanel, Margin, Panel, Ui};

use crate::figures::arrangement::{Arrangement, Tile};
use crate::figures::viewpoint::{Subject, Tab, Viewpoint};
use crate::figures::{Plot, Source};
use crate::formats::scene::Scene;
use crate::ui::action::{Action, Dialog};
use crate::ui::app::App;
use crate::ui::app::menu::Menus;
use crate::ui::controls::field::Form;
use crate::ui::controls::{self, doubts, methods};
use crate::ui::dialogs::{help, theorem};
use crate::ui::lab::view::LabView;
use crate::ui::lab::{readout, scheme, transport};
use crate::ui::plot::arrangement::{Cell, Request};
use crate::ui::presenting::{lesson_bar, strip, writer};
use crate::ui::resonances::{predictions, scan};
use crate::ui::{accuracy, theme};

impl App {
    pub(super) fn draw(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        (self.plots.is_presenting, self.plots.is_covered) =
            (self.is_presenting, self.scene.view.is_covered);
        if self.is_compact(ui) {
            self.draw_compactly(ui, actions);
        } else {
            self.draw_in_full(ui, actions);
        }
        self.draw_dialog(ui, actions);
        theme::show_focus(ui);
    }

    fn draw_in_full(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(12, 8));
        let slim = frame.inner_margin(Margin::symmetric(12, 4));
        if self.is_presenting {
            Panel::top("strip").frame(slim).show(ui, |ui| {
                strip::show(
                    ui,
                    &mut self.form(actions),
                    &self.scene.view,
                    &self.lab,
                    self.lesson.as_ref(),
                );
            });
        } else {
            Panel::top("menu").show(ui, |ui| self.menus(actions).show(ui));
            let side = |panel: Panel, width| panel.resizable(false).exact_size(width).frame(frame);
            side(Panel::left("controls"), controls::WIDTH)
                .show(ui, |ui| self.draw_controls(ui, actions));
            if self.writer.is_open {
                side(Panel::right("writer"), writer::WIDTH)
                    .show(ui, |ui| self.draw_writer(ui, actions));
            }
            let toolbar = Panel::top(egui::Id::unique((
                "toolbar",
                self.scene.view.tab,
                self.scene.view.shows_the_run(),
            )));
            toolbar
                .frame(slim)
                .show(ui, |ui| self.draw_toolbar(ui, actions));
        }
        if let Some(place) = &self.lesson {
            lesson_bar::show(ui, place, &self.scene, self.is_presenting, actions);
        }
        self.draw_messages(ui, actions);
        self.draw_foot(ui, frame, actions);
        let paper = frame
            .fill(ui.visuals().extreme_bg_color)
            .inner_margin(Margin {
                left: 12,
                right: 8,
                top: 4,
                bottom: 2,
            });
        CentralPanel::default_margins()
            .frame(paper)
            .show(ui, |ui| self.draw_plots(ui, None, actions));
    }

    pub(super) fn form<'a>(&'a self, actions: &'a mut Vec<Action>) -> Form<'a> {
        Form {
            settings: &self.scene.settings,
            entries: &self.entries,
            actions,
        }
    }

    pub(super) fn menus<'a>(&'a self, actions: &'a mut Vec<Action>) -> Menus<'a> {
        Menus {
            view: &self.scene.view,
            preferences: &self.autosave.preferences,
            undo: &self.undo,
            settings: &self.scene.settings,
            actions,
        }
    }

    pub(super) fn draw_controls(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        theme::suit_fingers(ui);
        controls::show(
            ui,
            &mut self.form(actions),
            &self.scene.view,
            &self.tongues,
            &self.lab,
        );
    }

    pub(super) fn draw_writer(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let is_another = (self.lesson.as_ref())
            .is_some_and(|place| !std::sync::Arc::ptr_eq(&place.lesson, &self.writer.tried));
        self.writer.show(ui, is_another, actions);
    }

    pub(super) fn draw_toolbar(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let view = &self.scene.view;
        let form = &mut self.form(actions);
        match view.tab {
            Tab::Lab => LabView(view).toolbar(ui, form.actions),
            Tab::Resonances => scan::toolbar(ui, form, view),
            Tab::Accuracy => accuracy::toolbar(ui, form),
        }
    }

    /// The strips above the plots, for notices and for work that takes a while.
    pub(super) fn draw_messages(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        self.notices.show(ui, actions);
        doubts::show(ui, &self.entries, actions);
        self.autosave.show_work(ui);
        self.safe_step.show(ui, actions);
        self.open_and_save.show_work(ui);
        if !matches!(self.dialog, Some(Dialog::Export | Dialog::Arrays)) {
            self.exporter.saving.show_work(ui, actions);
        }
    }

    /// The playhead's controls and the figures of the run, in a panel with this `frame`.
    fn draw_foot(&self, ui: &mut Ui, frame: egui::Frame, actions: &mut Vec<Action>) {
        let (view, lab) = (&self.scene.view, &self.lab);
        let id = egui::Id::unique(("foot", view.tab, view.shows_the_run(), self.is_presenting));
        let panel = Panel::bottom(id).resizable(false).frame(frame);
        if self.is_presenting {
            // A lesson has words of its own.
            let is_about_a_mode = self.lesson.is_none()
                && (view.shows_the_scan()
                    || (view.tab == Tab::Lab && view.subject == Subject::Growth));
            if view.shows_the_run() && lab.failure().is_some() {
                panel.show(ui, |ui| readout::show(ui, lab, view));
            } else if is_about_a_mode {
                panel.show(ui, |ui| readout::sentences(ui, lab, view, true));
            }
            return;
        }
        panel.show(ui, |ui| {
            if view.shows_the_run() {
                ui.scope(|ui| {
                    theme::suit_fingers(ui);
                    transport::show(ui, lab, actions);
                });
            }
            self.draw_results(ui, actions);
        });
    }

    /// What the runs have shown, in figures and in words.
    pub(super) fn draw_results(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let Scene { settings, view, .. } = &self.scene;
        let lab = &self.lab;
        match (view.tab, view.sweep_plot(settings)) {
            (_, Some(plot)) => self.sweeps.foot(ui, plot, settings, actions),
            (Tab::Accuracy, _) => {
                if view.is_covered {
                    ui.set_invisible();
                }
                accuracy::orders(ui, &self.accuracy, settings, actions);
            }
            _ => {
                // Side by side, the figures stand over their columns.
                if (view.tab == Tab::Lab && !view.has_columns(settings)) || lab.failure().is_some()
                {
                    readout::show(ui, lab, view);
                }
                readout::pins(ui, lab, &self.scene.pinned, view, actions);
                readout::sentences(ui, lab, view, self.lesson.is_none());
            }
        }
    }

    /// With a height that is `in_sight`, they stand one under another, for a column that scrolls.
    pub(super) fn draw_plots(
        &mut self,
        ui: &mut Ui,
        in_sight: Option<f32>,
        actions: &mut Vec<Action>,
    ) {
        let (scene, lab) = (&self.scene, &self.lab);
        let Scene { settings, view, .. } = scene;
        let arrangement = view.arrangement(settings);
        // A stage's words are about all its methods, and under them a phone has room for only one plot.
        let overlays = self.lesson.is_some()
            && in_sight.is_some()
            && ui.available_width() < theme::NARROW
            && !view.has_own_scales;
        let view = &Viewpoint {
            side_by_side: view.side_by_side && !overlays,
            ..view.clone()
        };
        let (arrangement, columns) = match &self.pencil {
            Some(_) => (
                Arrangement::of(&[&[(Plot::Cut, 1.35)], &[(Plot::drift(view.drift), 1.0)]]),
                0,
            ),
            None if view.has_columns(settings) => (arrangement, settings.methods.len()),
            None => (arrangement, 0),
        };
        self.plots.stacked_in = in_sight;
        let earlier = actions.len();
        self.plots.arrange(
            ui,
            &arrangement,
            view.maximised,
            columns,
            |ui, plots, cell, rect| match cell {
                Cell::Heading(index) => {
                    readout::heading(ui, rect, lab, index, view, !plots.is_presenting);
                }
                Cell::Tile(Tile::Scheme, Some(index)) => {
                    scheme::show(ui, rect, &settings.methods[index..=index], false);
                }
                Cell::Tile(Tile::Scheme, None) => scheme::show(ui, rect, &settings.methods, true),
                Cell::Tile(Tile::Plot(plot), column) => match (plot.source(), &self.pencil) {
                    (_, Some(pencil)) if plot == Plot::Cut => {
                        pencil.show(ui, settings, plots, rect, actions);
                    }
                    (Source::Run, _) => {
                        actions.extend(LabView(view).show(ui, lab, plots, (plot, column), rect));
                    }
                    (Source::Scan, _) => {
                        let (scan, h) = (&mut self.scan, settings.h);
                        scan::show(ui, scan, plots, (plot, rect), view, h, actions);
                    }
                    (Source::Sweep, _) => self.sweeps.show(ui, plots, (plot, rect), scene, actions),
                    (Source::Study, _) => {
                        accuracy::show(ui, &mut self.accuracy, plots, plot, rect, actions);
                    }
                },
            },
        );
        match self.plots.request.take() {
            Some(Request::MaximiseOrRestore(plot)) => actions.push(Action::SetView(Viewpoint {
                maximised: Some(plot).filter(|_| view.maximised != Some(plot)),
                ..view.clone()
            })),
            // The plots for drawing are not those of the view.
            Some(Request::Arrange(plots)) if self.pencil.is_none() => {
                actions.push(Action::Arrange(Some(plots)));
            }
            _ => {}
        }
        // The overlay suits only this screen, so it must not get into the scene.
        for action in &mut actions[earlier..] {
            if let Action::SetView(changed) = action {
                changed.side_by_side = scene.view.side_by_side;
            }
        }
    }

    fn draw_dialog(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let settings = &self.scene.settings;
        match &self.dialog {
            Some(Dialog::Help) => help::keys(ui, actions),
            Some(Dialog::Licences) => help::licences(ui, actions),
            Some(Dialog::About) => help::about(ui, actions),
            Some(Dialog::Methods(method)) => methods::dialog(ui, &mut self.form(actions), method),
            Some(Dialog::Theorem) => {
                let form = &mut self.form(actions);
                theorem::show(ui, form, self.lab.curves().map(|frame| &frame.hypotheses));
            }
            Some(Dialog::Export) => self.draw_the_export(ui, actions),
            Some(Dialog::Arrays) => {
                (self.exporter.arrays).dialog(ui, &self.exporter.saving, actions);
            }
            Some(Dialog::Share) => {
                (self.share).dialog(ui, self.autosave.preferences.site.as_ref(), actions);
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
