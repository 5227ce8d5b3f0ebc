//! Fills the tiles of the current tab with its plots.

use egui::Ui;

use crate::figures::{Arrangement, Plot, PlotSource, Tab, Tile, Viewpoint};
use crate::formats::scene::Scene;
use crate::ui::action::{self, Action, emit, emit_view};
use crate::ui::app::App;
use crate::ui::lab::{self, readout, scheme, tiles};
use crate::ui::plot::{TileCell, TileRequest};
use crate::ui::resonances::scan;
use crate::ui::widgets::rows;
use crate::ui::{accuracy, theme};

/// The least width of a method's column that has its own tick labels.
const MIN_COLUMN_WIDTH: f32 = 240.0;

impl App {
    /// Draws the plots and, in the Lab, the switch between overlaid and side by side in their corner.
    pub(super) fn draw_plots_with_their_switch(&mut self, ui: &mut Ui) {
        let is_a_choice = self.scene.view.tab == Tab::Lab && self.settings().methods.len() > 1;
        if is_a_choice && !self.is_presenting && self.lesson.is_none() && self.pencil.is_none() {
            self.plots.corner_width = lab::view::SWITCH_WIDTH;
        }
        self.draw_plots(ui, None);
        if let Some(corner) = self.plots.corner {
            // The plots may scroll sideways, and the switch stays in sight.
            let corner = corner.translate(egui::vec2(ui.max_rect().right() - corner.right(), 0.0));
            rows::from_the_right(&mut ui.new_child(rows::within(corner)), |ui| {
                lab::view::arrangement_switch(ui, &self.scene.view);
            });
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
        // Where columns would be narrow, each plot has a panel for each method instead, and so one set of ticks.
        let are_panels = visible_height.is_none()
            && ui.available_width() < MIN_COLUMN_WIDTH * settings.methods.len() as f32
            && !view.has_own_scales
            && arrangement
                .rows
                .iter()
                .all(|row| row.len() == 1 && row[0].tile != Tile::Scheme);
        let has_numbers = view.shows_details && !self.is_presenting && !self.awaits_an_answer();
        let (arrangement, columns) = match &self.pencil {
            Some(_) => (
                Arrangement::from_rows(&[&[(Plot::Cut, 1.35)], &[(Plot::drift(view.drift), 1.0)]]),
                0,
            ),
            None if view.has_columns(settings) && !are_panels => {
                (arrangement, settings.methods.len())
            }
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
                    readout::heading(ui, rect, lab, index, view, has_numbers);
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
                        accuracy::show(
                            ui,
                            &mut self.accuracy,
                            &self.floor,
                            view,
                            plots,
                            plot,
                            rect,
                        );
                    }
                    (PlotSource::Grids, _) => {
                        accuracy::show_grids(ui, &mut self.grids, plots, settings.n, rect);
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
}
