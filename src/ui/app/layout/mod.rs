//! The layout of the window's panels, plots and dialogs.

mod compact;
mod foot;
mod menu;
mod plots;
mod zoom;

pub use compact::Compact;

use egui::{CentralPanel, Id, Panel, Ui};

use super::App;
use crate::figures::{PlotSource, Tab};
use crate::ui::action::Dialog;
use crate::ui::controls::{self, SettingsForm, grid_warnings, methods};
use crate::ui::dialogs::{help, theorem};
use crate::ui::presenting::{lesson_bar, stage_text, strip, writer};
use crate::ui::resonances::{predictions, toolbar};
use crate::ui::{accuracy, editor, theme};

impl App {
    pub(crate) fn draw(&mut self, ui: &mut Ui) {
        self.plots.is_presenting = self.is_presenting;
        self.plots.is_covered = self.scene.view.is_covered;
        self.plots.is_asked_about = self.awaits_a_prediction();
        self.plots.shows_progress =
            self.is_presenting || self.is_compact() || self.lesson.is_some();
        self.plots.corner_width = 0.0;
        if self.is_compact() {
            self.draw_compact_layout(ui);
        } else if self.is_presenting {
            self.draw_slide(ui);
        } else {
            self.draw_full_layout(ui);
        }
        self.draw_dialog(ui);
        theme::show_focus(ui);
    }

    /// Draws the layout for a large window.
    fn draw_full_layout(&mut self, ui: &mut Ui) {
        Panel::top("menu")
            .frame(theme::paper(ui, 0))
            .show(ui, |ui| self.draw_menus(ui));
        let frame = theme::panel(ui, 10);
        let side = |panel: Panel, width| {
            panel
                .resizable(false)
                .show_separator_line(false)
                .exact_size(width)
                .frame(frame)
        };
        side(Panel::left("controls"), controls::WIDTH).show(ui, |ui| self.draw_controls(ui));
        if self.draft.is_open {
            side(Panel::right("writer"), writer::WIDTH).show(ui, |ui| self.draw_writer(ui));
        }
        self.draw_editor_beside(ui);
        let view = &self.scene.view;
        // A sweep is nothing without the choice of what varies, unless a lesson has made that.
        let is_a_sweep = view.sweep_plot(self.settings()).is_some() && self.lesson.is_none();
        if view.tab != Tab::Lab && (view.shows_details || is_a_sweep) {
            Panel::top(Id::unique(("toolbar", view.tab, view.shows_the_run())))
                .frame(theme::paper(ui, 6))
                .show(ui, |ui| self.draw_toolbar(ui));
        }
        self.draw_messages(ui);
        self.draw_foot(ui);
        if let Some(place) = &self.lesson {
            lesson_bar::show_question(ui, place, false, |_| {});
            lesson_bar::show_answer(ui, place, &self.scene, false);
        }
        self.draw_centre(ui, stage_text::IN_THE_WINDOW);
    }

    /// Draws the layout of a presentation.
    fn draw_slide(&mut self, ui: &mut Ui) {
        self.draw_messages(ui);
        self.draw_editor_beside(ui);
        let (settings, view) = (&self.scene.settings, &self.scene.view);
        let colours = theme::palette(ui.visuals());
        let bar = |panel: Panel, ui: &Ui| {
            panel
                .resizable(false)
                .show_separator_line(false)
                .frame(theme::paper(ui, 6))
        };
        bar(Panel::bottom("strip"), ui).show(ui, |ui| {
            strip::show(ui, &self.form(), view, &self.lab, self.lesson.as_ref());
        });
        self.draw_foot_of_a_slide(ui);
        if let Some(place) = &self.lesson {
            lesson_bar::show_question(ui, place, true, |ui| {
                if !place.is_a_summary() {
                    let room = egui::vec2(0.5 * ui.available_width(), ui.available_height());
                    ui.allocate_ui(room, |ui| {
                        strip::equation(ui, settings, view, 19.0, colours.weak_text);
                    });
                }
            });
            lesson_bar::show_answer(ui, place, &self.scene, true);
        } else {
            bar(Panel::top("equation"), ui).show(ui, |ui| {
                ui.vertical_centered(|ui| strip::equation(ui, settings, view, 24.0, colours.text));
            });
        }
        self.draw_centre(ui, stage_text::ON_A_SLIDE);
    }

    /// Draws the editor of schemes in a panel on the right, if it is open. The panel of a lesson's writer takes its
    /// place in a window that has no room for both.
    fn draw_editor_beside(&mut self, ui: &mut Ui) {
        let width = editor::WIDTH.min(0.45 * ui.available_width());
        if self.edited_scheme().is_none() || (self.draft.is_open && width < 280.0) {
            return;
        }
        let panel = Panel::right("editor")
            .resizable(false)
            .show_separator_line(false);
        panel
            .exact_size(width)
            .frame(theme::panel(ui, 10))
            .show(ui, |ui| {
                egui::ScrollArea::vertical().show(ui, |ui| self.draw_editor(ui));
            });
    }

    fn draw_editor(&mut self, ui: &mut Ui) {
        if let Some(scheme) = self.edited_scheme().cloned() {
            let (is_asked, faulty_text) = (
                self.awaits_an_answer(),
                self.faulty_text().map(String::from),
            );
            (self.editor).show(
                ui,
                &self.scene.settings,
                &scheme,
                faulty_text.as_deref(),
                is_asked,
            );
        }
    }

    /// Fills the rest of the window with the plots, or with a lesson's summary in these `sizes`.
    fn draw_centre(&mut self, ui: &mut Ui, sizes: stage_text::Sizes) {
        let mut frame = theme::paper(ui, 0);
        frame.inner_margin.top = 8;
        CentralPanel::default_margins().frame(frame).show(ui, |ui| {
            if self.shows_a_summary() {
                egui::ScrollArea::vertical().show(ui, |ui| self.draw_summary(ui, sizes));
            } else {
                self.draw_plots_with_their_switch(ui);
            }
        });
    }

    fn shows_a_summary(&self) -> bool {
        (self.lesson.as_ref()).is_some_and(crate::ui::presenting::LessonPlace::is_a_summary)
    }

    fn draw_summary(&mut self, ui: &mut Ui, sizes: stage_text::Sizes) {
        let site = self.site().cloned();
        if let Some(place) = &self.lesson {
            self.summary.show(ui, place, site.as_ref(), sizes);
        }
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

    /// Draws the settings of the current tab's own experiment.
    pub(crate) fn draw_toolbar(&self, ui: &mut Ui) {
        let view = &self.scene.view;
        let form = &self.form();
        match view.tab {
            Tab::Lab => {}
            Tab::Resonances => toolbar::show(ui, form, view),
            Tab::Accuracy => accuracy::toolbar(ui, form, self.shows(PlotSource::Study)),
        }
    }

    /// Draws the strips above the plots, for notices and for work that takes a while.
    pub(crate) fn draw_messages(&mut self, ui: &mut Ui) {
        self.notices.show(ui);
        // A stage that uses too coarse a grid does so on purpose.
        if self
            .lesson
            .as_ref()
            .is_none_or(|place| place.is_out_of_date(&self.scene))
        {
            grid_warnings::show(ui, &self.entries);
        }
        self.autosave.show_work(ui);
        self.safe_step.show(ui);
        self.open_and_save.show_work(ui);
        if !matches!(self.dialog, Some(Dialog::Export | Dialog::Arrays)) {
            self.exporter.saving.show_work(ui);
        }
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
                predictions::show(ui, self.scan.present.report(), settings.about, *waves);
            }
            None => {}
        }
    }
}
