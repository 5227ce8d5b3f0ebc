//! One run of a scan.

use std::sync::Arc;
use std::time::Instant;

use super::record::Invariant;
use super::{reference, settings};
use crate::{Equation, Method, Monitor, Simulation, State, Stop};

/// A run is measured at least this often, unless it has fewer steps.
const SAMPLES: u64 = 200;
/// A finer grid's shells are pooled into this many rows.
const MOST_ROWS: usize = 128;
/// Past this drift of the actions, a growing mode feeds all the others, which would hide it.
const SATURATED: f64 = 1.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub h: f64,
    /// The largest sizes of the drifts; `None` if the run stopped, or has no such drift.
    pub energy_error: Option<f64>,
    pub action_drift: Option<f64>,
    pub stop: Option<Stop>,
    /// For each row of shells from |j| = 1 up, the largest factor by which an amplitude grew.
    pub growth: Arc<[f32]>,
}

pub struct Probe {
    run: Simulation,
    monitor: Monitor,
    last_step: u64,
    sample: Sample,
    /// Each shell's action at the start, and its largest since. Empty if growth is not wanted.
    actions: Vec<[f64; 2]>,
}

/// At least one, so that every run has something to measure.
pub fn steps_of(t_end: f64, h: f64) -> u64 {
    settings::steps_to(t_end, h).max(1)
}

impl Probe {
    /// The data must have passed [`Monitor::new`].
    pub fn new(
        equation: &Equation,
        initial: &State,
        method: &Method,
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
        Self {
            run: Simulation::new(equation, method.clone(), h, initial.clone())
                .expect("the step is positive"),
            monitor,
            last_step: steps_of(t_end, h),
            sample: Sample {
                h,
                energy_error: None,
                action_drift: None,
                stop: None,
                growth: Arc::default(),
            },
            actions: actions
                .into_iter()
                .map(|action| [action.max(least), 0.0])
                .collect(),
        }
    }

    pub fn steps_left(&self) -> u64 {
        self.last_step - self.run.steps()
    }

    /// Steps until the `deadline`, or until there is a result.
    pub fn work(&mut self, equation: &Equation, deadline: Instant) -> Option<Sample> {
        let stride = (self.last_step / SAMPLES).max(1);
        while self.steps_left() > 0 && self.sample.stop.is_none() {
            if Instant::now() >= deadline {
                return None;
            }
            let steps = (stride - self.run.steps() % stride)
                .min(self.steps_left())
                .min(reference::steps_at_a_time(equation));
            self.sample.stop = self.run.advance(steps).err();
            if self.sample.stop.is_none()
                && (self.run.steps().is_multiple_of(stride) || self.steps_left() == 0)
            {
                self.measure(equation);
            }
        }
        Some(self.result())
    }

    fn measure(&mut self, equation: &Equation) {
        let (sample, state) = (&mut self.sample, self.run.state());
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
            *largest = Some(drift.abs().max(largest.unwrap_or(0.0)));
            // A state whose energy overflows is past saving, though it may stay finite a while.
            if !drift.is_finite() {
                let is_outside = equation.f().apply(&mut state.u()).is_err();
                sample.stop = Some(if is_outside {
                    Stop::LeftDomain
                } else {
                    Stop::Diverged
                });
            }
        }
    }

    fn result(&self) -> Sample {
        let shells = self.actions.get(1..).unwrap_or_default();
        let row = |shells: &[[f64; 2]]| {
            shells
                .iter()
                .map(|[start, largest]| (largest / start).sqrt())
                .fold(1.0, f64::max) as f32
        };
        let if_finished = |value: Option<f64>| value.filter(|_| self.sample.stop.is_none());
        Sample {
            energy_error: if_finished(self.sample.energy_error),
            action_drift: if_finished(self.sample.action_drift),
            growth: shells
                .chunks(shells_in_a_row(shells.len()))
                .map(row)
                .collect(),
            ..self.sample
        }
    }
}

pub fn shells_in_a_row(shells: usize) -> usize {
    shells.div_ceil(MOST_ROWS).max(1)
}
