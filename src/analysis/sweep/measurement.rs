//! The largest drifts along one run of a sweep.

use std::sync::Arc;

use super::{Fault, Measure, Outcome};
use crate::analysis::resonance::Oscillators;
use crate::analysis::timeline::steps_of;
use crate::numerics::bundle::{Drifts, Start};
use crate::{Method, State, Stop};

/// A run is measured at least this many times, unless it has fewer steps.
const SAMPLES: u64 = 200;
/// A finer grid's shells are pooled into this many rows.
const MOST_ROWS: usize = 128;
/// Past this drift of the actions, a growing mode feeds all the others, which would hide it.
const SATURATED: f64 = 1.0;

pub struct Measurement {
    start: Arc<Start>,
    last_step: u64,
    strides: [u64; 2],
    /// The next multiple of each stride.
    next: [u64; 2],
    /// The step at which the next measurement is due, or `None` once the run has ended.
    pub due: Option<u64>,
    largest: Result<Drifts, Stop>,
    /// Each shell's action at the start, and its largest since, if the growth is wanted.
    actions: Option<Vec<[f64; 2]>>,
}

/// A run is measured at the multiples of these, and at its end. The first alone could keep time with a swing of the
/// energy and miss it altogether. The second has no common factor with it, and their ratio is far from any simple one.
fn strides(last_step: u64) -> [u64; 2] {
    const GOLDEN: f64 = 3.618_034;
    let first = (last_step / SAMPLES).max(1);
    let mut second = (GOLDEN * first as f64) as u64;
    while !are_coprime(first, second) {
        second += 1;
    }
    [first, second]
}

fn are_coprime(a: u64, b: u64) -> bool {
    if a == 0 {
        b == 1
    } else {
        are_coprime(b % a, a)
    }
}

/// The largest size of the forecast energy error, at the steps at which a run to `t_end` is measured.
pub fn forecast(oscillators: &Oscillators, method: &Method, [h, t_end]: [f64; 2]) -> Option<f64> {
    let last_step = steps_of(t_end, h);
    let mut errors = Vec::new();
    for stride in strides(last_step).into_iter().chain([last_step]) {
        let mut forecast = oscillators.forecast(method, h, stride)?;
        errors.extend(forecast.advance((last_step / stride) as usize));
    }
    Some(errors.into_iter().map(size).fold(0.0, f64::max))
}

/// Infinite for a drift that has no value.
fn size(drift: f64) -> f64 {
    if drift.is_nan() {
        f64::INFINITY
    } else {
        drift.abs()
    }
}

impl Measurement {
    pub fn new(start: Arc<Start>, last_step: u64, with_growth: bool) -> Self {
        let actions = with_growth.then(|| {
            let actions = start.monitor.shell_actions(&start.initial);
            // A mode that starts empty, or nearly, would seem to grow without bound.
            let largest = actions.iter().copied().fold(0.0, f64::max);
            let filled = actions
                .iter()
                .copied()
                .filter(|&action| action > 1e-24 * largest);
            let least = filled.fold(f64::INFINITY, f64::min);
            actions
                .into_iter()
                .map(|action| [action.max(least), 0.0])
                .collect()
        });
        let strides = strides(last_step);
        Self {
            start,
            last_step,
            strides,
            next: strides,
            due: Some(strides[0]),
            largest: Ok([0.0; 3]),
            actions,
        }
    }

    /// Whether it wants the state too, before the drifts that are due.
    pub fn follows_the_growth(&self) -> bool {
        self.actions.is_some() && self.largest.is_ok_and(|[.., actions]| actions < SATURATED)
    }

    pub fn note_the_growth(&mut self, state: &State) {
        if let Some(actions) = self.actions.as_mut().filter(|_| state.is_finite()) {
            for ([_, largest], action) in actions
                .iter_mut()
                .zip(self.start.monitor.shell_actions(state))
            {
                *largest = largest.max(action);
            }
        }
    }

    /// Takes the drifts that were due at this `step`.
    #[inline]
    pub fn note(&mut self, step: u64, drifts: &Result<Drifts, Stop>) {
        match (&mut self.largest, drifts) {
            (Ok(largest), Ok(drifts)) => {
                for (largest, &drift) in largest.iter_mut().zip(drifts) {
                    if drift.abs() > *largest || drift.is_nan() {
                        *largest = size(drift);
                    }
                }
            }
            _ => self.largest = *drifts,
        }
        for (next, stride) in self.next.iter_mut().zip(self.strides) {
            if *next == step {
                *next += stride;
            }
        }
        let goes_on = step < self.last_step && drifts.is_ok();
        self.due = goes_on.then(|| self.last_step.min(self.next[0].min(self.next[1])));
    }

    /// Puts the drifts that were `wanted` into the `outcome`.
    pub fn finish(self, wanted: [bool; 3], outcome: &mut Outcome) {
        for (index, measure) in Measure::DRIFTS
            .into_iter()
            .enumerate()
            .filter(|&(index, _)| wanted[index])
        {
            let exists = measure != Measure::MaxActionDrift || self.start.monitor.has_actions();
            outcome.set(
                measure,
                self.largest
                    .map(|largest| exists.then_some(largest[index]))
                    .map_err(Fault::Stopped),
            );
        }
        let row = |shells: &[[f64; 2]]| {
            shells
                .iter()
                .map(|[start, largest]| (largest / start).sqrt())
                .fold(1.0, f64::max) as f32
        };
        outcome.growth = self.actions.map(|actions| {
            actions[1..]
                .chunks(shells_in_a_row(actions.len() - 1))
                .map(row)
                .collect()
        });
    }
}

pub fn shells_in_a_row(shells: usize) -> usize {
    shells.div_ceil(MOST_ROWS).max(1)
}
