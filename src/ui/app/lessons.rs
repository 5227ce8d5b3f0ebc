//! Moving through a lesson.

use std::sync::Arc;

use super::App;
use crate::formats::scene::{Document, Lesson, LessonAtStage, Step};
use crate::ui::action::{Direction, Transport};
use crate::ui::presenting::{LessonPlace, place};

impl App {
    /// Replaces the scene and the place in the lesson by a document's. Its scene must have passed
    /// [`Self::check_scene`].
    pub(crate) fn enter_document(&mut self, document: Document) {
        let Document {
            scene,
            lesson,
            step,
            ..
        } = document;
        if (lesson.is_some() || document.is_from_a_link) && !scene.view.is_paused {
            self.lab.transport(Transport::Play);
        }
        self.replace_scene(scene);
        self.compact.shows_settings = false;
        if lesson.is_some() {
            // The dimmed curves of the stage before could pass for this one's, or reveal its answer.
            self.lab.drop_stale_frames();
            self.plots.reset_axes();
        }
        self.lesson = lesson.map(|LessonAtStage { mut lesson, index }| {
            // The draft may have come by way of a link or a file, as after a reload.
            if lesson == self.draft.lesson {
                (lesson, self.draft.chosen) = (Arc::clone(&self.draft.lesson), index);
            }
            LessonPlace {
                lesson,
                index,
                step,
            }
        });
    }

    /// Opens a stage of a lesson. Returns false if there is no such stage, or it cannot be run.
    pub(crate) fn go_to_stage(&mut self, lesson: &Arc<Lesson>, index: usize) -> bool {
        let Some(document) = Document::at_stage(lesson, index) else {
            return false;
        };
        let checked = self.check_scene(&document.scene);
        match &checked {
            Ok(()) => self.enter_document(document),
            Err(error) => self.notices.warn(format!(
                "Stage {} cannot be run: {}.",
                index + 1,
                error.cause
            )),
        }
        checked.is_ok()
    }

    /// Goes this many `stages` forward, or back if the number is negative.
    pub(crate) fn change_stage(&mut self, stages: isize) {
        if let Some(LessonPlace { lesson, index, .. }) = self.lesson.clone()
            && let Some(index) = index.checked_add_signed(stages)
        {
            self.go_to_stage(&lesson, index);
        }
    }

    /// Goes to the lesson's previous or next step. Going forward within a stage keeps what the user has changed. Any
    /// other move starts from the stage's own scene.
    pub(crate) fn move_in_lesson(&mut self, way: Direction) {
        let Some(place) = self.lesson.clone() else {
            return;
        };
        if let Some((index, step)) = place.neighbour(way)
            && ((way == Direction::Forward && index == place.index)
                || self.go_to_stage(&place.lesson, index))
        {
            self.go_to_lesson_step(step);
        }
    }

    /// Whether a lesson's question is open, so that no sentence or number may say what the run does.
    pub(crate) fn awaits_an_answer(&self) -> bool {
        (self.lesson.as_ref())
            .is_some_and(|place| place.has(Step::Answer) && place.step < Step::Answer)
    }

    /// Whether the class is still to predict a run that has not been played.
    pub(crate) fn awaits_a_prediction(&self) -> bool {
        (self.lesson.as_ref())
            .is_some_and(|place| place.has(Step::Play) && place.step == Step::Question)
    }

    pub(crate) fn toggle_answer(&mut self) {
        let Some(place) = &mut self.lesson else {
            return;
        };
        if place.step == Step::Answer {
            place.step = place::steps_of(place.stage())
                .rfind(|&step| step < Step::Answer)
                .unwrap_or(Step::Question);
        } else if place.has(Step::Answer) {
            self.go_to_lesson_step(Step::Answer);
        } else {
            self.scene.view.reveals = false;
            self.uncover();
        }
    }

    /// Uncovers the plots, and advances the stage to its `Play` step. Call it when the user plays the run, so that no
    /// Page Down is needed as well.
    pub(crate) fn uncover(&mut self) {
        self.scene.view.is_covered = false;
        if let Some(place) = &mut self.lesson
            && place.has(Step::Play)
        {
            place.step = place.step.max(Step::Play);
        }
    }

    /// Puts the playhead where the stage's current step has it. A stage that an undo brings back needs this, since the
    /// undo history holds no playhead.
    pub(crate) fn restore_lesson_step(&mut self) {
        let Some(place) = &mut self.lesson else {
            return;
        };
        let step = std::mem::replace(&mut place.step, Step::Question);
        let view = &place.stage().scene.view;
        self.lab.transport(if view.is_paused {
            Transport::Pause
        } else {
            Transport::Play
        });
        self.lab.transport(Transport::GoTo(view.time));
        self.go_to_lesson_step(step);
    }

    /// Goes to a `step` of the current stage, and plays, pauses or uncovers the plots as that step requires.
    fn go_to_lesson_step(&mut self, step: Step) {
        let Some(place) = &mut self.lesson else {
            return;
        };
        let was_waiting = std::mem::replace(&mut place.step, step) == Step::Question;
        let stage = place.stage();
        let view = &mut self.scene.view;
        view.is_covered &= step == Step::Question;
        match (step, stage.answer_at) {
            (Step::Play, _) => self.lab.transport(Transport::Play),
            // The plots must show what the answer speaks of.
            (Step::Answer, Some(time)) => {
                self.lab.transport(Transport::Pause);
                self.lab.transport(Transport::GoTo(time));
            }
            (Step::Answer, None) if stage.scene.view.reveals => {
                self.lab.transport(Transport::ToEnd);
            }
            (Step::Answer, None) if was_waiting => self.lab.transport(Transport::Play),
            _ => {}
        }
        view.reveals &= step != Step::Answer;
    }

    pub(crate) fn end_lesson(&mut self) {
        let view = &mut self.scene.view;
        (self.lesson, view.reveals, view.is_covered) = (None, false, false);
    }
}
