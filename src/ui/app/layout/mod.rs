//! The layout of the window's panels, plots and dialogs.

mod compact;
mod menu;
mod zoom;

pub use compact::Compact;

use egui::{CentralPanel, Margin, Panel, Ui};

use super::App;
use crate::figures::{Arrangement, Plot, PlotSource, Subject, Tab, Tile, Viewpoint};
use crate::formats::scene::Scene;
use crate::ui::action::{self, Action, Dialog, emit, emit_view};
use crate::ui::controls::{self, SettingsForm, grid_warnings, methods};
use crate::ui::dialogs::{help, theorem};
use crate::ui::lab::{self, readout, scheme, tiles, transport};
use crate::ui::plot::{TileCell, TileRequest};
use crate::ui::presenting::{lesson_bar, strip, writer};
use crate::ui::resonances::{predictions, scan};
use crate::ui::{accuracy, theme};

impl App {
    pub(crate) fn draw(&mut self, ui: &mut Ui) {
        (self.plots.is_presenting, self.plots.is_covered) =
            (self.is_presenting, self.scene.view.is_covered);
        if self.is_compact() {
            self.draw_compact_layout(ui);
        } else {
            self.draw_full_layout(ui);
        }
        self.draw_dialog(ui);
        theme::show_focus(ui);
    }

    /// Draws the layout for a large window, or for a presentation.
    fn draw_full_layout(&mut self, ui: &mut Ui) {
        let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(12, 8));
        let slim = frame.inner_margin(Margin::symmetric(12, 4));
        if self.is_presenting {
            Panel::top("strip").frame(slim).show(ui, |ui| {
                strip::show(
                    ui,
                    &self.form(),
                    &self.scene.view,
                    &self.lab,
                    self.lesson.as_ref(),
                );
            });
        } else {
            Panel::top("menu").show(ui, |ui| self.draw_menus(ui));
            let side = |panel: Panel, width| panel.resizable(false).exact_size(width).frame(frame);
            side(Panel::left("controls"), controls::WIDTH).show(ui, |ui| self.draw_controls(ui));
            if self.draft.is_open {
                side(Panel::right("writer"), writer::WIDTH).show(ui, |ui| self.draw_writer(ui));
            }
            let toolbar = Panel::top(egui::Id::unique((
                "toolbar",
                self.scene.view.tab,
                self.scene.view.shows_the_run(),
            )));
            toolbar.frame(slim).show(ui, |ui| self.draw_toolbar(ui));
        }
        if let Some(place) = &self.lesson {
            lesson_bar::show(ui, place, &self.scene, self.is_presenting);
        }
        self.draw_messages(ui);
        self.draw_footer(ui, frame);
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
            .show(ui, |ui| self.draw_plots(ui, None));
    }

    pub(crate) fn form(&self) -> SettingsForm<'_> {
        SettingsForm {
            settings: &self.scene.settings,
            entries: &self.entries,
            context: &self.context,
        }
    }

    pub(crate) fn draw_controls(&self, ui: &mut Ui) {
        theme::suit_fingers(ui);
        controls::show(ui, &self.form(), &self.scene.view, &self.tongues, &self.lab);
    }

    pub(crate) fn draw_writer(&self, ui: &mut Ui) {
        writer::show(
            ui,
            &self.draft,
            &|| self.autosave.other_drafts(),
            self.shows_another_lesson(),
        );
    }

    pub(crate) fn draw_toolbar(&self, ui: &mut Ui) {
        let view = &self.scene.view;
        let form = &self.form();
        match view.tab {
            Tab::Lab => lab::view::toolbar(ui, view),
            Tab::Resonances => scan::toolbar(ui, form, view),
            Tab::Accuracy => accuracy::toolbar(ui, form),
        }
    }

    /// Draws the strips above the plots, for notices and for work that takes a while.
    pub(crate) fn draw_messages(&mut self, ui: &mut Ui) {
        self.notices.show(ui);
        grid_warnings::show(ui, &self.entries);
        self.autosave.show_work(ui);
        self.safe_step.show(ui);
        self.open_and_save.show_work(ui);
        if !matches!(self.dialog, Some(Dialog::Export | Dialog::Arrays)) {
            self.exporter.saving.show_work(ui);
        }
    }

    /// Draws the footer, with the playback controls and the results, in a panel with this `frame`.
    fn draw_footer(&self, ui: &mut Ui, frame: egui::Frame) {
        let (view, lab) = (&self.scene.view, &self.lab);
        let id = egui::Id::unique(("foot", view.tab, view.shows_the_run(), self.is_presenting));
        let panel = Panel::bottom(id).resizable(false).frame(frame);
        if self.is_presenting {
            // A lesson has its own text, in place of the sentences about the mode.
            let is_about_a_mode = self.lesson.is_none()
                && (view.shows_the_scan()
                    || (view.tab == Tab::Lab && view.subject == Subject::Growth));
            if view.shows_the_run() && lab.failure.is_some() {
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
                    transport::show(ui, lab);
                });
            }
            self.draw_results(ui);
        });
    }

    /// Draws the current tab's results as numbers and sentences.
    pub(crate) fn draw_results(&self, ui: &mut Ui) {
        let Scene { settings, view, .. } = &self.scene;
        let lab = &self.lab;
        match (view.tab, view.sweep_plot(settings)) {
            (_, Some(plot)) => self.sweeps.footer(ui, plot, settings),
            (Tab::Accuracy, _) => {
                if view.is_covered {
                    ui.set_invisible();
                }
                accuracy::orders(ui, &self.accuracy, settings);
            }
            _ => {
                // Side by side, the numbers are in the columns' headings instead.
                if (view.tab == Tab::Lab && !view.has_columns(settings)) || lab.failure.is_some() {
                    readout::show(ui, lab, view);
                }
                readout::pins(ui, lab, &self.scene.pinned, view);
                readout::sentences(ui, lab, view, self.lesson.is_none());
            }
        }
    }

    /// Draws the current tab's plots. If `visible_height` is given, they are stacked in a scrolling column of which that
    /// height is visible.
    pub(crate) fn draw_plots(&mut self, ui: &mut Ui, visible_height: Option<f32>) {
        let (scene, lab) = (&self.scene, &self.lab);
        let Scene { settings, view, .. } = scene;
        let arrangement = view.arrangement(settings);
        // A stage's text is about all its methods, and under it a phone has room for only one plot: overlay them.
        let overlays = self.lesson.is_some()
            && visible_height.is_some()
            && ui.available_width() < theme::NARROW
            && !view.has_own_scales;
        let view = &Viewpoint {
            side_by_side: view.side_by_side && !overlays,
            ..view.clone()
        };
        let (arrangement, columns) = match &self.pencil {
            Some(_) => (
                Arrangement::from_rows(&[&[(Plot::Cut, 1.35)], &[(Plot::drift(view.drift), 1.0)]]),
                0,
            ),
            None if view.has_columns(settings) => (arrangement, settings.methods.len()),
            None => (arrangement, 0),
        };
        self.plots.visible_height = visible_height;
        let earlier = action::emitted(ui, |actions| actions.len());
        self.plots.arrange(
            ui,
            &arrangement,
            view.maximised,
            columns,
            |ui, plots, cell, rect| match cell {
                TileCell::Heading(index) => {
                    readout::heading(ui, rect, lab, index, view, !plots.is_presenting);
                }
                TileCell::Tile(Tile::Scheme, Some(index)) => {
                    scheme::show(ui, rect, &settings.methods[index..=index], false);
                }
                TileCell::Tile(Tile::Scheme, None) => {
                    scheme::show(ui, rect, &settings.methods, true);
                }
                TileCell::Tile(Tile::Plot(plot), column) => match (plot.source(), &self.pencil) {
                    (_, Some(pencil)) if plot == Plot::Cut => {
                        pencil.show(ui, settings, plots, rect);
                    }
                    (PlotSource::Run, _) => {
                        tiles::show(ui, view, lab, plots, plot, column, rect);
                    }
                    (PlotSource::Scan, _) => {
                        let (scan, h) = (&mut self.scan, settings.h);
                        scan::show(ui, scan, plots, plot, rect, view, h);
                    }
                    (PlotSource::Sweep, _) => self.sweeps.show(ui, plots, plot, rect, scene),
                    (PlotSource::Study, _) => {
                        accuracy::show(ui, &mut self.accuracy, plots, plot, rect);
                    }
                },
            },
        );
        match self.plots.request.take() {
            Some(TileRequest::MaximiseOrRestore(plot)) => emit_view(ui, view, |view| {
                view.maximised = (view.maximised != Some(plot)).then_some(plot);
            }),
            // While the user draws data, the arrangement is a temporary one, which must not get into the view.
            Some(TileRequest::Arrange(plots)) if self.pencil.is_none() => {
                emit(ui, Action::Arrange(Some(plots)));
            }
            _ => {}
        }
        // The overlay suits only this screen, so it must not get into the scene.
        action::emitted(ui, |actions| {
            for action in &mut actions[earlier..] {
                if let Action::SetView(changed) = action {
                    changed.side_by_side = scene.view.side_by_side;
                }
            }
        });
    }

    fn draw_dialog(&mut self, ui: &mut Ui) {
        let settings = &self.scene.settings;
        match &self.dialog {
            Some(Dialog::Help) => help::keys(ui),
            Some(Dialog::Licences) => help::licences(ui),
            Some(Dialog::About) => help::about(ui),
            Some(Dialog::Methods(method)) => methods::dialog(ui, &self.form(), method),
            Some(Dialog::Theorem) => {
                let form = &self.form();
                theorem::show(ui, form, self.lab.curves().map(|frame| &frame.hypotheses));
            }
            Some(Dialog::Export) => self.draw_export_dialog(ui),
            Some(Dialog::Arrays) => {
                (self.exporter.arrays).dialog(ui, &self.exporter.saving);
            }
            Some(Dialog::Share) => self.share.dialog(ui),
            Some(Dialog::File(file_action)) => self.open_and_save.dialog(ui, *file_action),
            Some(Dialog::Preview) => {
                if let Some(preview) = &mut self.preview {
                    preview.dialog(ui);
                }
            }
            Some(Dialog::Predictions(waves)) => {
                predictions::show(ui, self.scan.report(), settings.about, *waves);
            }
            None => {}
        }
    }
}
