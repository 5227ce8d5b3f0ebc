//! Where the window is in a lesson: at which stage, and whether that asks, plays or answers.

use std::sync::Arc;

use crate::formats::scene::{Lesson, Scene, Stage, Step};
use crate::ui::action::Direction;

/// A position in a lesson: the stage with this `index`, and a step within it.
#[derive(Clone)]
pub struct LessonPlace {
    pub lesson: Arc<Lesson>,
    pub index: usize,
    pub step: Step,
}

/// Returns the steps of a stage in order. A stage that does not wait has no `Play` step. It has an `Answer` step only
/// if it has both a question and something to say; with no question, the explanation is shown at once.
pub fn steps_of(stage: &Stage) -> impl DoubleEndedIterator<Item = Step> + use<> {
    let view = &stage.scene.view;
    let waits = view.is_covered || (view.is_paused && view.shows_the_run());
    let asks =
        !(stage.question.is_empty() || (stage.explanation.is_empty() && stage.to_try.is_empty()));
    [
        Some(Step::Question),
        waits.then_some(Step::Play),
        asks.then_some(Step::Answer),
    ]
    .into_iter()
    .flatten()
}

impl LessonPlace {
    pub fn stage(&self) -> &Stage {
        &self.lesson.stages[self.index]
    }

    /// Returns the stage's index and the step that come before or after this place, or `None` at an end of the lesson.
    pub fn neighbour(&self, way: Direction) -> Option<(usize, Step)> {
        let (mut steps, stages) = (steps_of(self.stage()), &self.lesson.stages);
        let (within, other) = match way {
            Direction::Forward => (
                steps.find(|&step| step > self.step),
                Some((self.index + 1, Step::Question)).filter(|&(next, _)| next < stages.len()),
            ),
            Direction::Back => {
                let before = self.index.checked_sub(1);
                (
                    steps.rfind(|&step| step < self.step),
                    before.and_then(|index| Some((index, steps_of(&stages[index]).last()?))),
                )
            }
        };
        within.map(|step| (self.index, step)).or(other)
    }

    /// Returns the stage's number as text, such as `3 of 20`.
    pub fn number(&self) -> String {
        format!("{} of {}", self.index + 1, self.lesson.stages.len())
    }

    /// Whether the stage has such a `step`.
    pub fn has(&self, step: Step) -> bool {
        steps_of(self.stage()).any(|own| own == step)
    }

    /// Whether the stage lists points in place of plots.
    pub fn is_a_summary(&self) -> bool {
        self.stage().summary.iter().any(|point| !point.is_empty())
    }

    pub fn shows_the_answer(&self) -> bool {
        self.step == Step::Answer || self.stage().question.is_empty()
    }

    /// Whether the runs of the `present` scene are no longer those that the stage speaks of.
    pub fn is_out_of_date(&self, present: &Scene) -> bool {
        let stage = &self.stage().scene;
        let lacks = |pin| !present.pinned.contains(pin);
        let mut settings = present.settings.clone();
        // A scan covers every h, so a click on a spike leaves it as it is.
        if stage.view.shows_the_scan() {
            settings.h = stage.settings.h;
        }
        settings != stage.settings || stage.pinned.iter().any(lacks)
    }
}
