//! What a scan measures along one of its runs.

use std::sync::Arc;

use crate::analysis::resonance::forecast::Oscillators;
use crate::analysis::run::record::Invariant;
use crate::analysis::timeline::steps_of;
use crate::{Equation, Method, Monitor, State, Stop};

/// A run is measured at least this many times, unless it has fewer steps.
const SAMPLES: u64 = 200;
/// A finer grid's shells are pooled into this many rows.
const MOST_ROWS: usize = 128;
/// Past this drift of the actions, a growing mode feeds all the others, which would hide it.
const SATURATED: f64 = 1.0;

/// One method's run at one step size, in a scan.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScanPoint {
    /// The step size.
    pub h: f64,
    /// The largest size of the [energy error](Monitor::energy_error), or `None` if the run stopped. It is
    /// infinite if the energy had no finite value at some step, though the run went on.
    pub energy_error: Option<f64>,
    /// The same for the [drift of the actions](Monitor::action_drift). It is also `None` if the data have none.
    pub action_drift: Option<f64>,
    /// Why the run stopped early, if it did.
    pub stop: Option<Stop>,
    /// The largest size of the forecast energy error at the same steps, if that is wanted and known.
    pub(crate) forecast: Option<f64>,
    /// For each row of shells from |j| = 1 up, the largest factor by which an amplitude grew.
    pub(crate) growth: Arc<[f32]>,
}

pub struct Measurement {
    monitor: Monitor,
    steps: u64,
    last_step: u64,
    /// The step at which the next measurement is due.
    due: u64,
    sample: ScanPoint,
    /// Each shell's action at the start, and its largest since. Empty if growth is not wanted.
    actions: Vec<[f64; 2]>,
}

fn stride(last_step: u64) -> u64 {
    (last_step / SAMPLES).max(1)
}

/// The largest size of the forecast energy error, at the steps at which a run to `t_end` is measured.
pub fn forecast(oscillators: &Oscillators, method: &Method, [h, t_end]: [f64; 2]) -> Option<f64> {
    let last_step = steps_of(t_end, h);
    let mut errors = oscillators
        .forecast(method, h, stride(last_step))?
        .advance((last_step / stride(last_step)) as usize);
    errors.extend(oscillators.forecast(method, h, last_step)?.advance(1));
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
    /// The data must have passed [`Monitor::new`].
    pub fn new(
        equation: &Equation,
        initial: &State,
        [h, t_end]: [f64; 2],
        with_growth: bool,
    ) -> Self {
        let monitor = Monitor::new(equation, initial).expect("the scan has checked the data");
        let actions = if with_growth {
            monitor.shell_actions(initial)
        } else {
            Vec::new()
        };
        // A mode that starts empty, or nearly, would seem to grow without bound.
        let largest = actions.iter().copied().fold(0.0, f64::max);
        let least = actions
            .iter()
            .copied()
            .filter(|&action| action > 1e-24 * largest)
            .fold(f64::INFINITY, f64::min);
        let last_step = steps_of(t_end, h);
        Self {
            monitor,
            steps: 0,
            last_step,
            due: stride(last_step),
            sample: ScanPoint {
                h,
                energy_error: None,
                action_drift: None,
                stop: None,
                forecast: None,
                growth: Arc::default(),
            },
            actions: actions
                .into_iter()
                .map(|action| [action.max(least), 0.0])
                .collect(),
        }
    }

    pub fn steps_left(&self) -> u64 {
        self.last_step - self.steps
    }

    /// To the next measurement.
    pub fn steps_to_go(&self) -> u64 {
        self.due - self.steps
    }

    /// Counts so many steps of the run, and says whether it is now to be measured.
    pub fn is_due_after(&mut self, steps: u64) -> bool {
        self.steps += steps;
        self.steps == self.due
    }

    pub fn stop(&mut self, stop: Stop) {
        self.sample.stop = Some(stop);
    }

    pub fn measure(&mut self, state: &State) {
        // A run in a vector lane does not stop by itself.
        if !state.is_finite() {
            return self.stop(Stop::Diverged);
        }
        self.due = self.last_step.min(self.due + stride(self.last_step));
        let sample = &mut self.sample;
        if !self.actions.is_empty() && sample.action_drift.is_none_or(|drift| drift < SATURATED) {
            for ([_, largest], action) in self
                .actions
                .iter_mut()
                .zip(self.monitor.shell_actions(state))
            {
                *largest = largest.max(action);
            }
        }
        for (invariant, largest) in [
            (Invariant::Energy, &mut sample.energy_error),
            (Invariant::Actions, &mut sample.action_drift),
        ] {
            let Some(drift) = invariant.drift(&mut self.monitor, state) else {
                continue;
            };
            *largest = Some(size(drift).max(largest.unwrap_or(0.0)));
        }
    }

    /// `None` while the run goes on.
    pub fn result(&self) -> Option<ScanPoint> {
        if self.steps_left() > 0 && self.sample.stop.is_none() {
            return None;
        }
        let shells = self.actions.get(1..).unwrap_or_default();
        let row = |shells: &[[f64; 2]]| {
            shells
                .iter()
                .map(|[start, largest]| (largest / start).sqrt())
                .fold(1.0, f64::max) as f32
        };
        let if_finished = |value: Option<f64>| value.filter(|_| self.sample.stop.is_none());
        Some(ScanPoint {
            energy_error: if_finished(self.sample.energy_error),
            action_drift: if_finished(self.sample.action_drift),
            growth: shells
                .chunks(shells_in_a_row(shells.len()))
                .map(row)
                .collect(),
            ..self.sample
        })
    }
}

pub fn shells_in_a_row(shells: usize) -> usize {
    shells.div_ceil(MOST_ROWS).max(1)
}
