//! How far a long computation has got, and how long the rest will take.

use std::time::Duration;

use crate::Grid;

/// The working time before which no estimate of the remaining time is made, since it would be unreliable.
const MIN_TIME_TO_ESTIMATE: Duration = Duration::from_millis(300);

/// How far an experiment has got.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct Progress {
    /// The share of the work that is done, from 0 to 1. Where a prediction comes first, it starts again after that.
    pub share: f64,
    /// A guess at the time that the rest will take, once there is one.
    pub seconds_left: Option<f64>,
}

impl Progress {
    /// Returns the progress at this `share`, with no estimate of the remaining time.
    pub(crate) fn at(share: f64) -> Self {
        Self {
            share,
            seconds_left: None,
        }
    }
}

/// The finished and the total amount of some work, in any one unit.
#[derive(Clone, Copy, Default)]
pub struct Work {
    pub done: f64,
    pub all: f64,
}

impl Work {
    /// Returns `self + weight × other`.
    pub fn plus(self, weight: f64, other: Self) -> Self {
        Self {
            done: self.done + weight * other.done,
            all: self.all + weight * other.all,
        }
    }
}

/// Adds up the time spent working, without pauses, to estimate the remaining time.
#[derive(Default)]
pub struct Stopwatch {
    worked: Duration,
    done_before: f64,
}

impl Stopwatch {
    /// Starts timing work of which the amount `done` is finished already.
    pub fn starting_at(done: f64) -> Self {
        Self {
            worked: Duration::ZERO,
            done_before: done,
        }
    }

    pub fn add(&mut self, worked: Duration) {
        self.worked += worked;
    }

    /// Returns the share that is done, and the remaining time at the rate so far.
    pub fn progress(&self, Work { done, all }: Work) -> Progress {
        let left = self.worked.as_secs_f64() * (all - done) / (done - self.done_before);
        Progress {
            share: if done < all { done / all } else { 1.0 },
            seconds_left: (left.is_finite() && self.worked > MIN_TIME_TO_ESTIMATE).then_some(left),
        }
    }
}

/// Returns how many steps to take between two checks of the clock.
pub fn steps_per_clock_check(grid: Grid) -> u64 {
    ((1 << 14) / grid.points()).max(1) as u64
}
