//! The layout on a phone, on an upright tablet and in a course page.
//!
//! The main sliders stay at the bottom, and all else is one column that scrolls.

use egui::{CentralPanel, Frame, Margin, Panel, ScrollArea, Ui, Vec2, vec2};

use crate::figures::Tab;
use crate::formats::scene::Step;
use crate::ui::action::{Action, LinkAction, OnClick};
use crate::ui::app::App;
use crate::ui::controls;
use crate::ui::lab::{self, readout, transport};
use crate::ui::presenting::{lesson_bar, stage_text, strip};
use crate::ui::theme::{self, NARROW};
use crate::ui::widgets::{rows, swipe};

/// The smallest window that has room for the panel of settings beside the plots.
const MIN_FULL_LAYOUT: Vec2 = vec2(860.0, 480.0);

/// The state of the layout for small screens.
pub struct Compact {
    is_embedded: bool,
    pub shows_settings: bool,
    /// What the scrolling column showed in the last frame. When that changes, the column scrolls to its top.
    contents: Option<ColumnContents>,
}

#[derive(Clone, Copy, PartialEq)]
struct ColumnContents {
    tab: Tab,
    is_drawing: bool,
    stage_and_step: Option<(usize, Step)>,
}

impl Compact {
    pub fn new(is_embedded: bool) -> Self {
        Self {
            is_embedded,
            shows_settings: false,
            contents: None,
        }
    }
}

impl App {
    /// Whether the window uses the layout for small screens.
    pub(crate) fn is_compact(&self) -> bool {
        let window = self.window_size();
        // A presentation shrinks to fit a small projector.
        let narrowest = if self.is_presenting {
            NARROW
        } else {
            MIN_FULL_LAYOUT.x
        };
        window.x < narrowest || window.y < MIN_FULL_LAYOUT.y || self.compact.is_embedded
    }

    pub(crate) fn draw_compact_layout(&mut self, ui: &mut Ui) {
        let is_narrow = ui.available_width() < NARROW;
        let is_bare = self.compact.is_embedded || self.is_presenting;
        let frame = theme::paper(ui, 0).inner_margin(Margin::symmetric(8, 3));
        let panel_frame = theme::panel(ui, 6);
        if !is_bare {
            Panel::top("compact menu").frame(frame).show(ui, |ui| {
                theme::suit_fingers(ui);
                self.draw_compact_menus(ui);
            });
        }
        self.draw_messages(ui);
        let has_a_panel = !is_bare && (self.compact.shows_settings || self.draft.is_open);
        if has_a_panel && is_narrow {
            CentralPanel::default_margins()
                .frame(panel_frame)
                .show(ui, |ui| self.draw_panel(ui, true));
            return;
        }
        if has_a_panel {
            let panel = Panel::left("compact controls")
                .resizable(false)
                .frame(panel_frame);
            panel
                .exact_size(controls::WIDTH + 16.0)
                .show(ui, |ui| self.draw_panel(ui, false));
        }
        let is_wanted = has_a_panel
            || (self.scene.view.shows_details && ui.available_height() > MIN_FULL_LAYOUT.y);
        if !is_bare && !is_narrow && is_wanted && self.scene.view.tab != Tab::Lab {
            let id = egui::Id::unique(("compact toolbar", self.scene.view.tab));
            Panel::top(id)
                .frame(frame)
                .show(ui, |ui| self.draw_toolbar(ui));
        }
        let foot = Panel::bottom("compact foot").resizable(false);
        let foot = foot.frame(
            frame
                .fill(panel_frame.fill)
                .inner_margin(Margin::symmetric(10, 6)),
        );
        foot.show(ui, |ui| self.draw_sliders(ui, !has_a_panel));
        // A phone that is held sideways has no room for the lesson's words above the plots.
        let has_lesson_beside = ui.available_width() > NARROW && ui.available_height() < 320.0;
        if let Some(place) = &self.lesson {
            let can_end = !self.compact.is_embedded;
            if has_lesson_beside {
                lesson_bar::show_beside(ui, place, &self.scene, can_end);
            } else {
                lesson_bar::show_buttons(ui, place, can_end);
            }
        }
        let paper = Frame::new().fill(ui.visuals().panel_fill);
        CentralPanel::default_margins()
            .frame(paper)
            .show(ui, |ui| self.draw_column(ui, !has_lesson_beside));
    }

    /// Draws all the settings if they are asked for, or else the lesson editor.
    fn draw_panel(&mut self, ui: &mut Ui, with_toolbar: bool) {
        if !self.compact.shows_settings {
            return self.draw_writer(ui);
        }
        theme::suit_fingers(ui);
        if with_toolbar {
            self.draw_toolbar(ui);
        }
        if self.scene.view.shows_the_run() {
            ui.horizontal(|ui| transport::speed_slider(ui, self.lab.present_speed()));
        }
        if self.scene.view.tab == Tab::Lab {
            ui.horizontal(|ui| {
                ui.weak("Show the methods");
                rows::from_the_right(ui, |ui| lab::view::arrangement_switch(ui, &self.scene.view));
            });
        }
        ui.separator();
        self.draw_controls(ui);
    }

    /// Draws the bottom panel: the playback controls and, if `wanted`, the equation and the main sliders.
    fn draw_sliders(&self, ui: &mut Ui, wanted: bool) {
        theme::suit_fingers(ui);
        ui.spacing_mut().item_spacing.y = 3.0;
        let (view, is_narrow) = (&self.scene.view, ui.available_width() < NARROW + 60.0);
        if wanted {
            ui.horizontal(|ui| {
                if !is_narrow && self.has_a_playhead() {
                    let room = vec2(0.55 * ui.available_width(), ui.available_height());
                    ui.allocate_ui(room, |ui| self.draw_transport(ui));
                }
                rows::from_the_right(ui, |ui| {
                    self.draw_exit_button(ui);
                    strip::equation_and_force(ui, &self.form(), view, !self.compact.is_embedded);
                });
            });
            strip::main_sliders(ui, &self.form(), view);
        }
        if (is_narrow || !wanted) && self.has_a_playhead() {
            self.draw_transport(ui);
            ui.add_space(2.0);
        }
    }

    /// Draws the button that leaves an embedded page or a presentation, if this is one.
    fn draw_exit_button(&self, ui: &mut Ui) {
        let (sign, name, action) = match (self.compact.is_embedded, self.is_presenting) {
            (true, _) => (
                "↗",
                "Open the whole laboratory in a new tab",
                Action::Link(LinkAction::OpenInFull),
            ),
            (false, true) => ("×", "End the presentation", Action::Present),
            (false, false) => return,
        };
        ui.button(sign)
            .accessible_name(name)
            .on_hover_text(name)
            .on_click(action);
    }

    /// Draws the scrolling column: the lesson's text if it is wanted here, the plots, and the results.
    fn draw_column(&mut self, ui: &mut Ui, with_lesson_text: bool) {
        let room = ui.available_size();
        let mut area = ScrollArea::vertical().id_salt("column").auto_shrink(false);
        let contents = ColumnContents {
            tab: self.scene.view.tab,
            is_drawing: self.pencil.is_some(),
            stage_and_step: self.lesson.as_ref().map(|place| (place.index, place.step)),
        };
        if self.compact.contents.replace(contents) != Some(contents) {
            area = area.vertical_scroll_offset(0.0);
        }
        let column = area.show(ui, |ui| {
            if with_lesson_text && let Some(place) = &self.lesson {
                lesson_bar::show_texts(ui, place, &self.scene);
            }
            let mut height = room.y - ui.min_rect().height() - ui.spacing().item_spacing.y;
            if self.edited_scheme().is_some() {
                theme::panel(ui, 8).show(ui, |ui| self.draw_editor(ui));
                height = (room.y - ui.min_rect().height()).max(0.6 * height);
            }
            Frame::new()
                .inner_margin(Margin {
                    left: 10,
                    right: 10,
                    top: 0,
                    bottom: 0,
                })
                .show(ui, |ui| {
                    if self.shows_a_summary() {
                        self.draw_summary(ui, stage_text::ON_A_PHONE);
                    } else if room.x < NARROW || room.y > room.x || height < 300.0 {
                        self.draw_plots(ui, Some(height));
                    } else {
                        ui.allocate_ui(vec2(ui.available_width(), height), |ui| {
                            self.draw_plots(ui, None);
                        });
                    }
                    if !self.compact.is_embedded {
                        self.draw_results(ui);
                        ui.add_space(6.0);
                    } else if self.lab.failure.is_some() {
                        readout::show(ui, &self.lab, &self.scene.view);
                    }
                });
        });
        let (above, hidden) = (
            column.state.clamped_offset().y,
            column.content_size.y - column.inner_rect.height(),
        );
        swipe::keep(ui, column.inner_rect, [hidden - above > 1.0, above > 1.0]);
    }
}
