//! What is noted down as a run goes by: the drift of its invariants, and its modes' actions.

use std::sync::Arc;

use super::Pace;
use crate::analysis::History;
use crate::{Monitor, State};

const MOST_SHELLS: usize = 64;
const MOST_ROWS: usize = 256;

/// A quantity that the equation conserves, exactly or nearly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Invariant {
    Energy,
    Momentum,
    Actions,
}

impl Invariant {
    pub const ALL: [Self; 3] = [Self::Energy, Self::Momentum, Self::Actions];

    /// After the last comes the first.
    pub fn next(self) -> Self {
        Self::ALL[(self as usize + 1) % Self::ALL.len()]
    }

    /// The relative drift in `state`, if this problem has one.
    pub fn drift(self, monitor: &mut Monitor, state: &State) -> Option<f64> {
        match self {
            Self::Energy => {
                let energy = monitor.energy(state);
                Some(monitor.energy_error(energy))
            }
            Self::Momentum => Some(monitor.momentum_error(monitor.momentum(state))),
            Self::Actions => monitor.action_drift(state),
        }
    }
}

/// The measurements of one run. Cloning shares them.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    drifts: Arc<[History; 3]>,
    /// The first step at which the energy had no finite value, though the state had.
    pub energy_lost_at: Option<u64>,
    pub actions: Arc<ActionRows>,
    pub pace: Pace,
}

/// The actions of some shells of modes, at evenly spaced steps. The spacing doubles when they fill up.
#[derive(Clone, Debug, PartialEq)]
pub struct ActionRows {
    /// Each shell's |j|. On a fine grid, the higher ones are a selection.
    pub shells: Vec<usize>,
    pub stride: u64,
    pub rows: Vec<Arc<[f64]>>,
}

impl Record {
    pub fn new(monitor: &mut Monitor, initial: &State) -> Self {
        let actions = ActionRows {
            shells: shells_up_to(initial.grid().highest_shell()),
            stride: 1,
            rows: Vec::new(),
        };
        let mut record = Self {
            drifts: Arc::default(),
            energy_lost_at: None,
            actions: Arc::new(actions),
            pace: Pace::default(),
        };
        record.offer(monitor, 0, initial);
        record
    }

    /// To be offered each step once, in order. Returns its energy error.
    pub fn offer(&mut self, monitor: &mut Monitor, step: u64, state: &State) -> f64 {
        let drifts =
            Invariant::ALL.map(|invariant| invariant.drift(monitor, state).unwrap_or(f64::NAN));
        for (history, drift) in Arc::make_mut(&mut self.drifts).iter_mut().zip(drifts) {
            history.record(step, drift);
        }
        let energy_error = drifts[Invariant::Energy as usize];
        if !energy_error.is_finite() {
            self.energy_lost_at.get_or_insert(step);
        }
        if step == self.actions.rows.len() as u64 * self.actions.stride {
            let ActionRows {
                shells,
                stride,
                rows,
            } = Arc::make_mut(&mut self.actions);
            if rows.len() == MOST_ROWS {
                *rows = rows.drain(..).step_by(2).collect();
                *stride *= 2;
            }
            let actions = monitor.shell_actions(state);
            rows.push(shells.iter().map(|&shell| actions[shell]).collect());
        }
        energy_error
    }

    /// Without what comes after `step`.
    pub fn up_to(&self, step: u64) -> Self {
        let mut actions = ActionRows::clone(&self.actions);
        actions.rows.truncate((step / actions.stride) as usize + 1);
        Self {
            drifts: Arc::new(self.drifts.each_ref().map(|history| history.up_to(step))),
            energy_lost_at: self.energy_lost_at.filter(|&lost| lost <= step),
            actions: Arc::new(actions),
            pace: self.pace.clone(),
        }
    }

    pub fn drift(&self, invariant: Invariant) -> &History {
        &self.drifts[invariant as usize]
    }
}

/// Every shell if they are few; else the lowest, and the rest in equal ratios.
fn shells_up_to(highest: usize) -> Vec<usize> {
    let mut shells = vec![0];
    for remaining in (1..=MOST_SHELLS.min(highest)).rev() {
        let last = shells[shells.len() - 1];
        let ratio = (highest as f64 / last.max(1) as f64).powf(1.0 / remaining as f64);
        shells
            .push(((last as f64 * ratio + 1e-6) as usize).clamp(last + 1, highest + 1 - remaining));
    }
    shells
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_coarse_grid_shows_every_shell_and_a_fine_one_its_lowest_and_its_highest() {
        assert_eq!(shells_up_to(2), [0, 1, 2]);
        assert_eq!(shells_up_to(64), (0..=64).collect::<Vec<_>>());
        let shells = shells_up_to(8192);
        assert_eq!(
            (shells.len(), &shells[..9], shells[64]),
            (65, &[0, 1, 2, 3, 4, 5, 6, 7, 8][..], 8192)
        );
        assert!(shells.is_sorted_by(|a, b| a < b));
    }
}
