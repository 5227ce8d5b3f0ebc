//! The actions of the lesson editor.
//!
//! While the draft is being tried, it is also the open lesson, so the lesson's bar shows each edit at once.

use std::sync::Arc;

use egui::ViewportCommand;

use super::App;
use super::scenes::Undo;
use crate::figures::Viewpoint;
use crate::formats::scene::{Lesson, Scene, Stage, Step};
use crate::numerics::digits;
use crate::ui::action::{Action, WriterAction};
use crate::ui::lab::WHOLE_RUN_SECONDS;
use crate::ui::presenting::writer;
use crate::ui::theme;

const BACK_TO_WRITING: &str = "Back to writing";
const PUT_IT_BACK: &str = "Put it back";

impl App {
    /// Whether the open lesson is the draft.
    fn is_trying_draft(&self) -> bool {
        (self.lesson.as_ref()).is_some_and(|place| place.lesson == self.draft.lesson)
    }

    /// Whether a lesson other than the draft is open.
    pub(crate) fn shows_another_lesson(&self) -> bool {
        self.lesson.is_some() && !self.is_trying_draft()
    }

    /// Opens the lesson editor, and ends a presentation, which would hide it.
    pub(crate) fn show_writer(&mut self) {
        self.draft.is_open = true;
        self.notices.withdraw(BACK_TO_WRITING);
        if self.is_presenting {
            self.toggle_presenting();
        }
    }

    /// Carries out an action of the lesson editor.
    pub(crate) fn apply_editor_action(&mut self, writing: WriterAction) {
        self.notices.withdraw(PUT_IT_BACK);
        let (chosen, count) = (self.draft.chosen, self.draft.lesson.stages.len());
        let next = (chosen + 1).min(count);
        match writing {
            WriterAction::Begin => self.show_writer(),
            WriterAction::Close => self.draft.is_open = false,
            WriterAction::SwitchDraft(number) => self.switch_draft(number),
            WriterAction::Delete => {
                self.edit_draft(0, |lesson| *lesson = Lesson::default());
                self.notices
                    .offer("The draft is deleted.", PUT_IT_BACK, Action::Undo);
            }
            WriterAction::QuitUnsaved => {
                self.discardable_draft = Arc::clone(&self.draft.lesson);
                self.context.send_viewport_cmd(ViewportCommand::Close);
            }
            WriterAction::Retitle(title) => self.edit_draft(chosen, |lesson| lesson.title = title),
            WriterAction::AddScene => {
                let stage = self.with_current_scene(Stage::default(), true);
                self.edit_draft(next, |lesson| lesson.stages.insert(next, stage));
            }
            WriterAction::AddLesson => self.add_open_lesson(next),
            // The remaining actions need a chosen stage.
            _ if chosen >= count => {}
            WriterAction::Edit(stage) => {
                self.edit_draft(chosen, |lesson| lesson.stages[chosen] = *stage);
            }
            WriterAction::ReplaceScene => {
                let old = self.draft.lesson.stages[chosen].clone();
                let waits = writer::waits(&old.scene);
                let stage = self.with_current_scene(old, waits);
                self.edit_draft(chosen, |lesson| lesson.stages[chosen] = stage);
            }
            WriterAction::Choose(index) => {
                self.draft.chosen = index;
                self.reopen_tried_stage();
            }
            WriterAction::MoveTo(index) => {
                self.edit_draft(index, |lesson| lesson.stages.swap(chosen, index));
            }
            WriterAction::Remove => {
                let remaining = chosen.min(count.saturating_sub(2));
                self.edit_draft(remaining, |lesson| _ = lesson.stages.remove(chosen));
                self.reopen_tried_stage();
                let text = format!("Stage {} is removed.", chosen + 1);
                self.notices.offer(text, PUT_IT_BACK, Action::Undo);
            }
            WriterAction::Try => self.try_draft(),
            WriterAction::Share => self.share_draft(),
        }
    }

    /// Applies `change` to the draft and chooses the stage `chosen`. A change is refused if the lesson's file would be
    /// too large to read.
    fn edit_draft(&mut self, chosen: usize, change: impl FnOnce(&mut Lesson)) {
        let mut lesson = Lesson::clone(&self.draft.lesson);
        change(&mut lesson);
        if let Err(cause) = lesson.check_size() {
            return self
                .notices
                .warn(format!("The lesson is not changed: {cause}."));
        }
        let is_tried = self.is_trying_draft();
        (self.draft.lesson, self.draft.chosen) = (Arc::new(lesson), chosen);
        match &mut self.lesson {
            Some(_) if is_tried && self.draft.lesson.stages.is_empty() => self.end_lesson(),
            Some(place) if is_tried => {
                (place.lesson, place.index) = (Arc::clone(&self.draft.lesson), chosen);
                if !place.has(place.step) {
                    place.step = Step::Question;
                }
            }
            _ => {}
        }
    }

    /// Opens the draft as a lesson, at the chosen stage.
    fn try_draft(&mut self) {
        self.go_to_stage(&Arc::clone(&self.draft.lesson), self.draft.chosen);
        // On a phone the writer's panel would hide the stage.
        if self.window_size().x < theme::NARROW {
            self.draft.is_open = false;
            let back = Action::Write(WriterAction::Begin);
            self.notices
                .offer("This is your draft.", BACK_TO_WRITING, back);
        }
    }

    /// Opens the chosen stage, if the draft is being tried.
    fn reopen_tried_stage(&mut self) {
        if self.is_trying_draft() {
            self.go_to_stage(&Arc::clone(&self.draft.lesson), self.draft.chosen);
        }
    }

    /// Returns `stage` with the current scene. If playback is paused after t = 0, the answer will show that time.
    /// Unless the user has chosen a speed, it plays in about ten seconds. `waits` is whether the stage hides its result
    /// until it is played.
    fn with_current_scene(&self, stage: Stage, waits: bool) -> Stage {
        let mut scene: Scene = self.current_scene();
        let time = std::mem::take(&mut scene.view.time);
        let is_chosen = time > 0.0 && !self.lab.is_running();
        let answer_at = is_chosen.then_some(time).or(stage.answer_at);
        // At the default speed, the default run would take three hours.
        let length = answer_at.unwrap_or(scene.settings.timeline().end_time());
        if scene.view.speed.to_bits() == Viewpoint::default().speed.to_bits() {
            scene.view.speed = digits::to_digits(length / WHOLE_RUN_SECONDS, 2).max(0.01);
        }
        writer::set_waiting(&mut scene, waits);
        Stage {
            answer_at,
            scene,
            ..stage
        }
    }

    /// Inserts the open lesson's stages into the draft at the index `at`.
    fn add_open_lesson(&mut self, at: usize) {
        let Some(open) = self.lesson.as_ref().map(|place| Arc::clone(&place.lesson)) else {
            return;
        };
        self.edit_draft(at, |lesson| {
            if lesson.title.is_empty() {
                lesson.title.clone_from(&open.title);
            }
            lesson.stages.splice(at..at, open.stages.iter().cloned());
        });
        // An empty draft has now become the lesson that is open.
        if self.is_trying_draft() {
            self.draft.chosen = self.lesson.as_ref().map_or(0, |place| place.index);
        }
    }

    /// Saves the draft, and switches to the one with this `number`, or to a new one for `None`. Refuses if that would
    /// lose unsaved work.
    fn switch_draft(&mut self, number: Option<usize>) {
        self.save_now();
        if self.would_lose_draft() {
            return self.notices.warn(
                "This lesson has not been saved. Use Save the lesson… before you take up another.",
            );
        }
        if let Err(cause) = self.autosave.switch_draft(number) {
            return self.notices.warn_until_closed(cause);
        }
        if self.is_trying_draft() {
            self.end_lesson();
        }
        self.draft = self.autosave.draft().clone();
        self.show_writer();
        // An undo would put one lesson's text into the other's file.
        self.undo = Undo::starting_at(self.undo_state());
    }
}
