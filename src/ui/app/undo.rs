//! Undo and redo of changes to the settings.
//!
//! It watches the state, not the actions, so that no way to change a setting can be left out.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::figures::viewpoint::Viewpoint;
use crate::formats::scene::{Lesson, Scene};
use crate::ui::action::Transport;
use crate::ui::app::App;

const MOST_STEPS: usize = 200;

#[derive(Clone, Default)]
pub struct Moment {
    pub scene: Scene,
    pub lesson: Option<(Arc<Lesson>, usize)>,
}

#[derive(Default)]
pub struct Undo {
    /// The state at the end of the last gesture.
    present: Moment,
    past: VecDeque<Step>,
    future: VecDeque<Step>,
    /// When the last change was noted, in seconds.
    changed_at: f64,
}

#[derive(Clone, Copy)]
pub enum Direction {
    Back,
    Forward,
}

/// The most seconds between the two halves of a double click.
const DOUBLE_CLICK: f64 = 0.6;

struct Step {
    moment: Moment,
    /// Whether the view changed along with the settings, as when a scene is opened.
    has_its_view: bool,
}

impl Undo {
    pub fn starting_at(present: Moment) -> Self {
        Self {
            present,
            ..Self::default()
        }
    }

    /// To be called between gestures, so that one drag is one change.
    pub fn note(&mut self, moment: Moment, now: f64) {
        let old = std::mem::replace(&mut self.present, moment);
        let new = &self.present.scene;
        let stage = |moment: &Moment| {
            moment
                .lesson
                .as_ref()
                .map(|(lesson, index)| (Arc::as_ptr(lesson), *index))
        };
        if (&old.scene.settings, &old.scene.pinned, stage(&old))
            != (&new.settings, &new.pinned, stage(&self.present))
        {
            self.past.truncate(MOST_STEPS - 1);
            self.past.push_front(Step {
                has_its_view: old.scene.view != new.view,
                moment: old,
            });
            self.future.clear();
            self.changed_at = now;
        }
    }

    pub fn can_go(&self, direction: Direction) -> bool {
        match direction {
            Direction::Back => !self.past.is_empty(),
            Direction::Forward => !self.future.is_empty(),
        }
    }

    /// Returns the state to go to.
    pub fn go(&mut self, direction: Direction) -> Option<Moment> {
        let (from, to) = match direction {
            Direction::Back => (&mut self.past, &mut self.future),
            Direction::Forward => (&mut self.future, &mut self.past),
        };
        let Step {
            mut moment,
            has_its_view,
        } = from.pop_front()?;
        if !has_its_view {
            moment.scene.view = self.present.scene.view.clone();
        }
        to.push_front(Step {
            moment: std::mem::replace(&mut self.present, moment),
            has_its_view,
        });
        Some(self.present.clone())
    }
}

impl App {
    pub(super) fn moment(&self) -> Moment {
        Moment {
            scene: self.scene.clone(),
            lesson: self.lesson.clone(),
        }
    }

    pub(super) fn undo_or_redo(&mut self, direction: Direction, now: f64) {
        self.undo.note(self.moment(), now);
        let Some(Moment { scene, lesson }) = self.undo.go(direction) else {
            return;
        };
        self.switch_to(scene.settings);
        self.lab.transport(Transport::Speed(scene.view.speed));
        self.set_view(scene.view);
        self.is_answered &= lesson == self.lesson;
        (self.scene.pinned, self.lesson) = (scene.pinned, lesson);
    }

    /// Changes the view, in a way that the second half of a double click can take back.
    pub(super) fn click_view(&mut self, view: Viewpoint, now: f64) {
        self.last_view = (self.scene.view.clone(), now);
        self.set_view(view);
    }

    pub(super) fn undo_view(&mut self, now: f64) {
        if now - self.last_view.1 < DOUBLE_CLICK {
            self.set_view(self.last_view.0.clone());
        }
    }

    pub(super) fn undo_click(&mut self, now: f64) {
        if now - self.undo.changed_at < DOUBLE_CLICK {
            self.undo_or_redo(Direction::Back, now);
        }
    }
}
