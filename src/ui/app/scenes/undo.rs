//! Undo and redo of changes to the settings and to the draft of a lesson.
//!
//! It watches the state, not the actions, so that no way to change a setting can be left out.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use crate::figures::Viewpoint;
use crate::formats::draft::Draft;
use crate::formats::scene::{Lesson, Scene};
use crate::settings::Data;
use crate::ui::action::{Direction, Transport};
use crate::ui::app::App;
use crate::ui::presenting::LessonPlace;

const MAX_STEPS: usize = 200;
/// The maximum size of the sampled data that only the undo history holds. The latest step is kept whatever its size.
const MAX_BYTES: usize = 256 << 20;

/// The state that an undo restores.
#[derive(Clone, Default)]
pub struct UndoState {
    pub scene: Scene,
    pub lesson: Option<LessonPlace>,
    pub draft: Draft,
}

/// The undo and redo history.
#[derive(Default)]
pub struct Undo {
    /// The state at the end of the last gesture.
    present: UndoState,
    past: VecDeque<UndoStep>,
    future: VecDeque<UndoStep>,
    /// When the last change was noted, in seconds.
    changed_at: f64,
}

/// The maximum time between the two halves of a double click, in seconds.
const DOUBLE_CLICK: f64 = 0.6;

struct UndoStep {
    state: UndoState,
    /// Whether the view changed along with the settings, as when a scene is opened. Only then is it restored too.
    restores_view: bool,
}

/// Returns a key that identifies a stage: the address of its lesson, and its index.
fn stage_of(place: Option<&LessonPlace>) -> Option<(*const Lesson, usize)> {
    place.map(|place| (Arc::as_ptr(&place.lesson), place.index))
}

impl Undo {
    pub fn starting_at(present: UndoState) -> Self {
        Self {
            present,
            ..Self::default()
        }
    }

    /// Records the current state, and adds an undo step if the runs, the stage or an edit have changed. Call it only
    /// between gestures, so that one drag is one step.
    pub fn record(&mut self, state: UndoState, now: f64) {
        let old = std::mem::replace(&mut self.present, state);
        let new = &self.present.scene;
        let stage_key = |state: &UndoState| stage_of(state.lesson.as_ref());
        if !old.scene.has_the_runs_of(new)
            || stage_key(&old) != stage_key(&self.present)
            || old.scene.view.faulty_text != new.view.faulty_text
            || old.draft.lesson != self.present.draft.lesson
        {
            self.past.truncate(MAX_STEPS - 1);
            self.past.push_front(UndoStep {
                restores_view: old.scene.view != new.view,
                state: old,
            });
            self.future.clear();
            self.changed_at = now;
            self.trim_to(MAX_BYTES);
        }
    }

    /// Drops the oldest steps until the sampled data of the rest take no more than `max_bytes` bytes.
    fn trim_to(&mut self, max_bytes: usize) {
        let mut seen = HashSet::new();
        let mut bytes_beyond_those_seen = |state: &UndoState| {
            let lessons = state.lesson.iter().map(|place| &place.lesson);
            let scenes: Vec<&Scene> = lessons
                .chain([&state.draft.lesson])
                .filter(|lesson| seen.insert(Arc::as_ptr(lesson).addr()))
                .flat_map(|lesson| &lesson.stages)
                .map(|stage| &stage.scene)
                .collect();
            let bytes = scenes
                .into_iter()
                .chain([&state.scene])
                .flat_map(Scene::runs)
                .map(|run| match &run.data {
                    Data::Sampled(samples) if seen.insert(Arc::as_ptr(samples).addr()) => {
                        samples.bytes()
                    }
                    _ => 0,
                });
            bytes.sum::<usize>()
        };
        bytes_beyond_those_seen(&self.present);
        let mut total = 0;
        let kept = self.past.iter().take_while(|step| {
            total += bytes_beyond_those_seen(&step.state);
            total <= max_bytes
        });
        let count = kept.count().max(1);
        self.past.truncate(count);
    }

    pub fn can_go(&self, way: Direction) -> bool {
        match way {
            Direction::Back => !self.past.is_empty(),
            Direction::Forward => !self.future.is_empty(),
        }
    }

    /// Moves one step through the history, and returns the state to restore.
    pub fn go(&mut self, way: Direction) -> Option<UndoState> {
        let (from, to) = match way {
            Direction::Back => (&mut self.past, &mut self.future),
            Direction::Forward => (&mut self.future, &mut self.past),
        };
        let UndoStep {
            mut state,
            restores_view,
        } = from.pop_front()?;
        if !restores_view {
            state.scene.view = self.present.scene.view.clone();
            // Within one stage, the step (question or answer) is kept, like the view.
            if let Some((then, now)) = state.lesson.as_mut().zip(self.present.lesson.as_ref())
                && stage_of(Some(then)) == stage_of(Some(now))
            {
                then.step = now.step;
            }
        }
        to.push_front(UndoStep {
            state: std::mem::replace(&mut self.present, state),
            restores_view,
        });
        Some(self.present.clone())
    }
}

impl App {
    pub(crate) fn undo_state(&self) -> UndoState {
        UndoState {
            scene: self.scene.clone(),
            lesson: self.lesson.clone(),
            draft: self.draft.clone(),
        }
    }

    /// Makes what has been typed into the draft an undo step of its own, so that undoing the next change keeps it.
    pub(crate) fn record_draft_edits(&mut self) {
        if self.draft.lesson != self.undo.present.draft.lesson {
            self.undo.record(self.undo_state(), self.context.time());
        }
    }

    pub(crate) fn undo_or_redo(&mut self, way: Direction) {
        self.undo.record(self.undo_state(), self.context.time());
        let Some(UndoState {
            scene,
            lesson,
            draft,
        }) = self.undo.go(way)
        else {
            return;
        };
        if draft.lesson != self.draft.lesson {
            self.draft = draft;
            // The change must not happen out of sight.
            self.show_writer();
        }
        self.set_settings(scene.settings);
        self.lab.transport(Transport::Speed(scene.view.speed));
        self.restore_view(scene.view);
        let is_another_stage = stage_of(lesson.as_ref()) != stage_of(self.lesson.as_ref());
        (self.scene.pinned, self.lesson) = (scene.pinned, lesson);
        if is_another_stage {
            self.restore_lesson_step();
        }
    }

    /// Restores a viewpoint with exactly its arrangements of plots, which `set_view` would adapt to the changed
    /// switches.
    fn restore_view(&mut self, view: Viewpoint) {
        let arrangements = view.arrangements.clone();
        self.set_view(view);
        self.scene.view.arrangements = arrangements;
    }

    /// Changes the view, in a way that the second half of a double click can take back.
    pub(crate) fn click_view(&mut self, view: Viewpoint) {
        self.previous_view = self.scene.view.clone();
        self.view_changed_at = self.context.time();
        self.set_view(view);
    }

    /// Takes back the last [`Self::click_view`], if it was recent enough to be the first half of a double click.
    pub(crate) fn undo_view(&mut self) {
        if self.context.time() - self.view_changed_at < DOUBLE_CLICK {
            self.restore_view(self.previous_view.clone());
        }
    }

    /// Undoes the last change, if it was recent enough to be the first half of a double click.
    pub(crate) fn undo_click(&mut self) {
        if self.context.time() - self.undo.changed_at < DOUBLE_CLICK {
            self.undo_or_redo(Direction::Back);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Samples;

    #[test]
    fn the_steps_hold_only_so_many_bytes_and_data_that_they_share_count_once() {
        // Zeros take no memory until they are written. Each of these counts as 64 MiB.
        let large = |name: usize| {
            let samples = Samples::new(name.to_string(), 2, [(); 2].map(|()| vec![0.0; 1 << 22]));
            Data::Sampled(Arc::new(samples.unwrap()))
        };
        let (mut undo, mut state) = (Undo::default(), UndoState::default());
        for name in 0..8 {
            state.scene.settings.data = large(name);
            undo.record(state.clone(), 0.0);
        }
        assert_eq!(undo.past.len(), 4);
        for seed in 2..52 {
            state.scene.settings.seed = seed;
            undo.record(state.clone(), 0.0);
        }
        assert_eq!(undo.past.len(), 54);
        undo.trim_to(0);
        assert_eq!(undo.past.len(), 50);
    }
}
