//! One mode's amplitude at every step, and how fast it grew.
//!
//! Which mode is of interest is known only after a run has gone by, so the run is replayed for it.

use std::sync::Arc;

use super::mode_reader::ModeReader;
use crate::Simulation;
use crate::analysis::History;

/// The amplitude is timed as it first passes each of a series of levels, which lie this far apart in its logarithm.
const LEVEL_GAP: f64 = 0.5;
/// Growth is exponential while the times from one level to the next stay within this factor of each other. Under growth
/// like t², they spread by 2.1 in four gaps.
const MAX_GAP_RATIO: f64 = 1.5;
/// Exponential growth must span at least this many gaps between levels.
const MIN_GAPS: usize = 4;
/// Exponential growth must last at least this many steps.
const MIN_STEPS: f64 = 4.0;

/// A stretch of steps in which an amplitude grew exponentially.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exponential {
    /// The first and the last step of the growth. They need not be whole numbers.
    pub steps: [f64; 2],
    /// The e-folding time, in steps.
    pub steps_per_folding: f64,
}

/// A second simulation of a run, which records one mode's amplitude at every step.
pub struct ModeReplay {
    pub reader: ModeReader,
    pub amplitude: Arc<History>,
    /// The longest stretch of exponential growth so far.
    pub exponential: Option<Exponential>,
    run: Simulation,
    /// The amplitude at the current step.
    now: f64,
    /// The next level for the amplitude to pass.
    level: f64,
    /// When each level was first passed, in steps.
    passages: Vec<f64>,
}

impl ModeReplay {
    /// Starts to follow a mode in `run`, which must be at step 0.
    pub fn new(run: Simulation, reader: ModeReader) -> Self {
        let (now, mut amplitude) = (reader.read(run.state()), History::default());
        amplitude.record(0, now);
        Self {
            reader,
            amplitude: Arc::new(amplitude),
            exponential: None,
            run,
            now,
            level: now * LEVEL_GAP.exp(),
            passages: Vec::new(),
        }
    }

    pub fn steps(&self) -> u64 {
        self.run.steps()
    }

    /// Whether the replay has reached `step`, or has stopped before it.
    pub fn has_reached(&self, step: u64) -> bool {
        self.steps() >= step || self.run.stop().is_some()
    }

    /// Goes at most `budget` steps towards `step`.
    pub fn advance_to(&mut self, step: u64, budget: u64) {
        let last = step.min(self.steps().saturating_add(budget));
        let known = self.passages.len();
        while self.steps() < last && self.run.step().is_ok() {
            let before = std::mem::replace(&mut self.now, self.reader.read(self.run.state()));
            Arc::make_mut(&mut self.amplitude).record(self.run.steps(), self.now);
            if !self.level.is_normal() {
                // The mode has been empty so far.
                self.level = self.now * LEVEL_GAP.exp();
            }
            while self.now > self.level {
                let share = (self.now / self.level).ln() / (self.now / before).ln();
                self.passages.push(self.steps() as f64 - share);
                self.level *= LEVEL_GAP.exp();
            }
        }
        if self.passages.len() > known {
            self.exponential = longest_exponential(&self.passages);
        }
    }
}

/// Returns the longest stretch of time in which the levels were passed at an even pace.
fn longest_exponential(passages: &[f64]) -> Option<Exponential> {
    let from = |first: usize| {
        let (mut shortest, mut longest) = (f64::INFINITY, 0.0_f64);
        let is_even = |pair: &&[f64]| {
            let gap = pair[1] - pair[0];
            (shortest, longest) = (shortest.min(gap), longest.max(gap));
            longest < MAX_GAP_RATIO * shortest
        };
        let gaps = passages[first..].windows(2).take_while(is_even).count();
        let steps = [passages[first], passages[first + gaps]];
        (gaps >= MIN_GAPS && steps[1] - steps[0] >= MIN_STEPS).then(|| Exponential {
            steps,
            steps_per_folding: (steps[1] - steps[0]) / (gaps as f64 * LEVEL_GAP),
        })
    };
    let length = |stretch: &Exponential| stretch.steps[1] - stretch.steps[0];
    (0..passages.len())
        .filter_map(from)
        .max_by(|a, b| length(a).total_cmp(&length(b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_even_pace_counts_as_exponential() {
        let passages = |time_of: fn(f64) -> f64| {
            (1..30)
                .map(|level| time_of(LEVEL_GAP * f64::from(level)))
                .collect::<Vec<_>>()
        };
        let found = longest_exponential(&passages(|logarithm| 40.0 * logarithm)).unwrap();
        assert_eq!(
            (found.steps, found.steps_per_folding),
            ([20.0, 580.0], 40.0)
        );
        // Like t, like t², and all within one step.
        assert_eq!(longest_exponential(&passages(f64::exp)), None);
        assert_eq!(
            longest_exponential(&passages(|logarithm| (logarithm / 2.0).exp())),
            None
        );
        assert_eq!(
            longest_exponential(&passages(|logarithm| logarithm / 100.0)),
            None
        );
    }
}
