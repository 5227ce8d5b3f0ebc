//! The panel in which a teacher writes a lesson. It stands beside the plots, so that the next scene can be set up.

use std::sync::Arc;

use egui::{Button, ScrollArea, TextEdit, Ui};

use crate::figures::{Plot, notation};
use crate::formats::scene::{Lesson, Scene, Stage};
use crate::ui::action::{Action, Dialog, FileAction, OnClick, Writing};
use crate::ui::widgets::rows;

pub const WIDTH: f32 = 304.0;

#[derive(Default)]
pub struct Writer {
    pub is_open: bool,
    pub lesson: Arc<Lesson>,
    /// As it was when it was last tried.
    pub tried: Arc<Lesson>,
    /// The index of the stage that is being written.
    pub chosen: usize,
    /// The stages that were removed, each with its index.
    removed: Vec<(usize, Stage)>,
}

/// Makes a scene wait for Page Down with its result hidden, or show all at once.
fn set_waiting(Scene { view, settings, .. }: &mut Scene, waits: bool) {
    // A run is revealed as it plays. Other plots have no time, and can only be covered.
    let is_all_a_run = view.arrangement(settings).plots().all(Plot::has_a_time);
    (view.is_paused, view.reveals, view.is_covered) =
        (waits, waits && view.shows_the_run(), waits && !is_all_a_run);
}

fn waits(Scene { view, .. }: &Scene) -> bool {
    view.is_paused || view.is_covered
}

impl Writer {
    /// After the chosen stage.
    pub fn add(&mut self, stages: &[Stage]) {
        let all = &mut Arc::make_mut(&mut self.lesson).stages;
        self.chosen = (self.chosen + 1).min(all.len());
        all.splice(self.chosen..self.chosen, stages.iter().cloned());
    }

    /// Gives a stage the `scene`, and a new time for its answer if there is one.
    pub fn take(&mut self, mut scene: Scene, answer_at: Option<f64>, is_new: bool) {
        if is_new {
            self.add(&[Stage::default()]);
        }
        let Some(stage) = Arc::make_mut(&mut self.lesson).stages.get_mut(self.chosen) else {
            return;
        };
        set_waiting(&mut scene, is_new || waits(&stage.scene));
        stage.answer_at = answer_at.or(stage.answer_at);
        stage.scene = scene;
    }

    /// `has_a_lesson` is whether another lesson is open, whose stages can be taken over.
    pub fn show(&mut self, ui: &mut Ui, has_a_lesson: bool) {
        ui.horizontal(|ui| {
            ui.heading("Write a lesson");
            rows::from_the_right(ui, |ui| {
                let close = ui.button("×").accessible_name("Close the lesson's panel");
                self.is_open &= !close
                    .on_hover_text("Close this panel. What you have written stays.")
                    .clicked();
            });
        });
        let mut lesson = Arc::unwrap_or_clone(std::mem::take(&mut self.lesson));
        egui::Panel::bottom("lesson's buttons")
            .frame(egui::Frame::new().outer_margin(4.0))
            .show_separator_line(false)
            .show(ui, |ui| {
                ui.add_enabled_ui(!lesson.stages.is_empty(), |ui| {
                    rows::from_the_right(ui, |ui| {
                        let save = Action::Show(Dialog::File(FileAction::SaveLesson));
                        ui.button("Save the lesson…").on_click(save);
                        ui.button("Try it")
                            .on_hover_text("Opens the lesson at the chosen stage.")
                            .on_click(Action::Write(Writing::Try));
                    });
                });
            });
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            text(ui, "Lesson's title", &mut lesson.title, 1);
            let offer = |ui: &mut Ui, label: &str, writing| {
                ui.button(label).on_click(Action::Write(writing));
            };
            offer(ui, "Add the present scene as a stage", Writing::AddScene);
            if has_a_lesson {
                offer(ui, "Add the open lesson's stages", Writing::AddLesson);
            }
            self.list(ui, &mut lesson.stages);
            if let Some(stage) = lesson.stages.get_mut(self.chosen) {
                ui.separator();
                fields(ui, stage);
                offer(ui, "Give it the present scene", Writing::ReplaceScene);
            } else {
                ui.weak("Set up what the class should see, and add it. If the answer is about one moment, pause there first. A draft of the lesson is kept among the recent files.");
            }
        });
        self.lesson = Arc::new(lesson);
    }

    fn list(&mut self, ui: &mut Ui, stages: &mut Vec<Stage>) {
        for (index, stage) in stages.iter().enumerate() {
            let name = [&stage.title, &stage.question]
                .into_iter()
                .find(|text| !text.is_empty());
            let label = format!(
                "{}. {}",
                index + 1,
                name.map_or("(no title)", String::as_str)
            );
            if ui
                .add(Button::selectable(index == self.chosen, label).truncate())
                .clicked()
            {
                self.chosen = index;
            }
        }
        ui.horizontal(|ui| {
            let (at, count) = (self.chosen, stages.len());
            for (sign, name, to) in [
                ("▴", "Move the stage up", at.checked_sub(1)),
                (
                    "▾",
                    "Move the stage down",
                    Some(at + 1).filter(|&to| to < count),
                ),
            ] {
                let button = ui
                    .add_enabled(to.is_some(), Button::new(sign))
                    .accessible_name(name);
                if let Some(to) = to.filter(|_| button.on_hover_text(name).clicked()) {
                    stages.swap(at, to);
                    self.chosen = to;
                }
            }
            if ui.add_enabled(at < count, Button::new("Remove")).clicked() {
                self.removed.push((at, stages.remove(at)));
                self.chosen = at.min(count.saturating_sub(2));
            }
            if let Some((index, stage)) =
                self.removed.pop_if(|_| ui.button("Put it back").clicked())
            {
                self.chosen = index.min(stages.len());
                stages.insert(self.chosen, stage);
            }
        });
    }
}

fn fields(ui: &mut Ui, stage: &mut Stage) {
    text(ui, "Stage's title", &mut stage.title, 1);
    text(ui, "Question", &mut stage.question, 2);
    text(ui, "Answer", &mut stage.explanation, 3);
    text(ui, "Something to try", &mut stage.to_try, 1);
    let Scene { settings, view, .. } = &stage.scene;
    if view.arrangement(settings).plots().any(Plot::has_a_time) && view.speed.is_finite() {
        let seconds = settings.timeline().end_time() / view.speed;
        ui.weak(format!(
            "At its speed it plays for {}.",
            notation::duration(seconds)
        ));
    }
    if let Some(time) = stage.answer_at {
        let mut is_kept = true;
        ui.checkbox(
            &mut is_kept,
            format!("The answer shows t = {}", notation::rounded(time, 6)),
        );
        stage.answer_at.take_if(|_| !is_kept);
    }
    let mut waits = waits(&stage.scene);
    if ui
        .checkbox(&mut waits, "Hide the result until it is played")
        .changed()
    {
        set_waiting(&mut stage.scene, waits);
    }
}

/// A box that names itself while it is empty.
fn text(ui: &mut Ui, name: &str, text: &mut String, rows: usize) {
    let edit = if rows == 1 {
        TextEdit::singleline(text)
    } else {
        TextEdit::multiline(text).desired_rows(rows)
    };
    let edit = edit
        .id(egui::Id::unique(("lesson", name)))
        .hint_text(name)
        .desired_width(f32::INFINITY);
    if ui
        .add(edit)
        .accessible_name(name)
        .on_hover_text(name)
        .changed()
    {
        // A lesson's texts are single paragraphs, and would be joined when its file is read.
        *text = text.replace('\n', " ");
    }
}
