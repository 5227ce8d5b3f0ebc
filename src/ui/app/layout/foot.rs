//! What stands under the plots: the results in words and numbers, and the playback bar.

use egui::{Button, Id, Panel, RichText, Ui};

use crate::figures::model::Face;
use crate::figures::{Plot, PlotSource, Subject, Tab};
use crate::formats::scene::Scene;
use crate::ui::action::OnClick;
use crate::ui::app::App;
use crate::ui::lab::{readout, transport};
use crate::ui::presenting::{LessonPlace, lesson_bar};
use crate::ui::widgets::{buttons, rows};
use crate::ui::{accuracy, commands, theme};

const INVITATION: &str = "Click a spike to run that step size.";
const DETAILS_TOOLTIP: &str = "Shows further plots, options and numbers, and what theory says";

impl App {
    /// Whether a plot of the Lab's run is in sight.
    fn has_a_plot_of_the_run(&self) -> bool {
        let plots = self.scene.view.arrangement(self.settings());
        plots.plots().any(|plot| plot.source() == PlotSource::Run) && !self.shows_a_summary()
    }

    /// Whether the playback bar has anything to move.
    pub(super) fn has_a_playhead(&self) -> bool {
        let plots = self.scene.view.arrangement(self.settings());
        let is_in_the_lab = self.scene.view.tab == Tab::Lab && self.lesson.is_none();
        (is_in_the_lab || plots.plots().any(Plot::depends_on_playhead)) && !self.shows_a_summary()
    }

    pub(super) fn draw_transport(&self, ui: &mut Ui) {
        let has_steps = self.scene.view.shows_details && self.lesson.is_none();
        transport::show(ui, &self.lab, has_steps, self.awaits_a_prediction());
    }

    /// Draws the playback bar, and above it the results or a lesson's buttons.
    pub(super) fn draw_foot(&self, ui: &mut Ui) {
        if self.has_a_playhead() {
            let panel = Panel::bottom("transport").resizable(false);
            panel.frame(theme::paper(ui, 9)).show(ui, |ui| {
                theme::suit_fingers(ui);
                self.draw_transport(ui);
            });
        }
        let view = &self.scene.view;
        let id = Id::unique((
            "foot",
            view.tab,
            view.shows_the_run(),
            view.shows_details,
            self.lesson.is_some(),
        ));
        let panel = Panel::bottom(id)
            .resizable(false)
            .show_separator_line(false);
        panel.frame(theme::paper(ui, 4)).show(ui, |ui| {
            self.draw_results(ui);
            if let Some(place) = &self.lesson {
                lesson_bar::buttons_in_the_window(ui, place);
            }
        });
    }

    /// Draws why the run has failed, or else the sentences about a growing mode if a plot is about one.
    pub(super) fn draw_foot_of_a_slide(&self, ui: &mut Ui) {
        let (view, lab) = (&self.scene.view, &self.lab);
        let panel = Panel::bottom(Id::unique(("foot of a slide", view.tab)));
        let panel = panel
            .resizable(false)
            .show_separator_line(false)
            .frame(theme::paper(ui, 2));
        let is_about_a_mode = view.shows_the_scan() || view.subject == Subject::Growth;
        if view.shows_the_run() && lab.failure.is_some() {
            panel.show(ui, |ui| readout::show(ui, lab, view));
        } else if is_about_a_mode && self.lesson.is_none() && self.has_a_plot_of_the_run() {
            panel.show(ui, |ui| {
                readout::measurement(ui, lab, view);
                readout::theory(ui, lab, view);
            });
        }
    }

    /// Draws the current tab's results. While a lesson's question is open, there are none.
    pub(super) fn draw_results(&self, ui: &mut Ui) {
        let Scene {
            settings,
            view,
            pinned,
            ..
        } = &self.scene;
        let (lab, is_asked) = (&self.lab, self.awaits_an_answer());
        let has_details = view.shows_details && !is_asked;
        ui.spacing_mut().item_spacing.y = 1.0;
        // Side by side, the numbers are in the columns' headings instead.
        let has_numbers = has_details && view.tab == Tab::Lab && !view.has_columns(settings);
        if has_numbers || (view.shows_the_run() && lab.failure.is_some()) {
            readout::show(ui, lab, view);
        }
        if self.shows(PlotSource::Study) {
            if has_details && !view.is_covered {
                accuracy::orders(ui, &self.accuracy, settings);
            }
            accuracy::uneven_ends(ui, settings);
        }
        // A stage's own pinned runs are a part of its picture.
        let stage = self.lesson.as_ref().map(LessonPlace::stage);
        if view.shows_the_run()
            && !is_asked
            && stage.is_none_or(|stage| stage.scene.pinned != *pinned)
        {
            ui.scope(|ui| readout::pins(ui, lab, pinned, view));
        }
        if let Some(place) = &self.lesson {
            // The answer speaks for the stage's own runs. The empty line is kept, so that the plots hold still.
            if is_asked || !self.has_a_playhead() || !place.is_out_of_date(&self.scene) {
                readout::fitted_line(ui, "", ui.visuals().text_color());
            } else {
                readout::measurement(ui, lab, view);
            }
            return;
        }
        if let Some(plot) = view.sweep_plot(settings) {
            return self.sweeps.footer(ui, plot, settings);
        }
        ui.horizontal(|ui| {
            rows::from_the_right(ui, |ui| {
                let label = RichText::new(commands::DETAILS.label).size(14.0);
                buttons::quiet(ui, Button::new(label).selected(view.shows_details))
                    .on_hover_text(commands::DETAILS.with_key(ui, DETAILS_TOOLTIP) + ".")
                    .on_click(commands::DETAILS.action);
                rows::from_the_left(ui, |ui| self.draw_caption(ui));
            });
        });
        if has_details && self.has_a_plot_of_the_run() {
            readout::theory(ui, lab, view);
        }
    }

    /// Draws the one line that says what the plots show, or what to do with them.
    fn draw_caption(&self, ui: &mut Ui) {
        let Scene { settings, view, .. } = &self.scene;
        if view.tab == Tab::Accuracy && !self.shows(PlotSource::Study) {
            accuracy::grids_caption(ui, &self.grids, settings, view.shows_details);
        } else if self.shows_the_floor() && self.accuracy.is_complete() && !self.floor.is_complete()
        {
            self.floor.status(ui);
        } else if view.tab == Tab::Accuracy {
            accuracy::caption(ui, &self.accuracy, settings, view.shows_details);
        } else if view.tab == Tab::Lab || self.has_a_plot_of_the_run() {
            readout::measurement(ui, &self.lab, view);
        } else {
            ui.label(RichText::new(INVITATION).font(theme::font(Face::Bold, theme::HEADING_SIZE)));
        }
    }
}
