//! The way back through changes of the settings, and forward again.
//!
//! It watches the state, not the actions, so that no way to change a setting can be left out.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::formats::scene::{Lesson, Scene};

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
    pub changed_at: f64,
}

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

    pub fn can_go(&self, forwards: bool) -> bool {
        !(if forwards { &self.future } else { &self.past }).is_empty()
    }

    /// Returns the state to go to.
    pub fn go(&mut self, forwards: bool) -> Option<Moment> {
        let (from, to) = if forwards {
            (&mut self.future, &mut self.past)
        } else {
            (&mut self.past, &mut self.future)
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
