//! The tongues along the h slider, sorted so that the next and the previous one can be found.

use std::sync::Arc;

use super::{EFFORT, Steps, prediction};
use crate::numerics::digits;
use crate::{Equation, Method, Tongue};

/// The tongues of several methods, in one sorted list.
#[derive(Clone, Debug)]
pub struct SortedTongues {
    /// The tongues in the order of their middles.
    tongues: Arc<[Tongue]>,
}

/// Returns a step size in the middle of a tongue, with no more digits than it needs.
pub fn step_in(tongue: &Tongue) -> f64 {
    digits::simplest(tongue.middle(), tongue.width() / 100.0)
}

impl SortedTongues {
    pub fn new(
        equation: &Equation,
        methods: &[Method],
        lambda: Option<f64>,
        steps: &Steps,
    ) -> Self {
        let found = prediction::tongues(equation, methods, lambda, steps, EFFORT);
        let mut tongues: Vec<Tongue> = found.into_iter().flat_map(|tongues| tongues.list).collect();
        tongues.sort_by_cached_key(|tongue| tongue.middle().to_bits());
        Self {
            tongues: tongues.into(),
        }
    }

    /// Returns the middle of the first tongue above `h`, skipping one whose middle is at `h`.
    pub fn next(&self, h: f64) -> Option<f64> {
        self.split_at(h)
            .1
            .iter()
            .find(|tongue| tongue.middle() - tongue.width() / 50.0 > h)
            .map(step_in)
    }

    /// Returns the middle of the last tongue below `h`, skipping one whose middle is at `h`.
    pub fn previous(&self, h: f64) -> Option<f64> {
        self.split_at(h)
            .0
            .iter()
            .rfind(|tongue| tongue.middle() + tongue.width() / 50.0 < h)
            .map(step_in)
    }

    /// Splits the tongues into those below `h` and those above. It bisects, since a fine grid has many and each frame
    /// asks.
    fn split_at(&self, h: f64) -> (&[Tongue], &[Tongue]) {
        self.tongues
            .split_at(self.tongues.partition_point(|tongue| tongue.middle() < h))
    }
}
