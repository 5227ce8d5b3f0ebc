//! What is recorded during a run: the drift of its invariants, and its modes' actions.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::{ActionRows, ActionSums, Pace};
use crate::analysis::History;
use crate::numerics::bundle::Drifts;
use crate::{Monitor, State};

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

    /// Returns the next invariant, and the first after the last.
    pub fn next(self) -> Self {
        Self::ALL[(self as usize + 1) % Self::ALL.len()]
    }

    /// Returns this invariant's relative drift in `state`, or `None` if the problem has no such quantity.
    pub fn drift(self, monitor: &mut Monitor, state: &State) -> Option<f64> {
        match self {
            Self::Energy => {
                let energy = monitor.energy(state);
                Some(monitor.energy_error(energy))
            }
            Self::Momentum => {
                (!state.grid().has_walls()).then(|| monitor.momentum_error(monitor.momentum(state)))
            }
            Self::Actions => monitor.action_drift(state),
        }
    }
}

impl<T> Drifts<T> {
    /// Calls `value` for each invariant, in the order of [`Invariant::ALL`].
    pub fn from_fn(value: impl FnMut(Invariant) -> T) -> Self {
        let [energy, momentum, actions] = Invariant::ALL.map(value);
        Self {
            energy,
            momentum,
            actions,
        }
    }
}

impl<T> Index<Invariant> for Drifts<T> {
    type Output = T;

    fn index(&self, invariant: Invariant) -> &T {
        match invariant {
            Invariant::Energy => &self.energy,
            Invariant::Momentum => &self.momentum,
            Invariant::Actions => &self.actions,
        }
    }
}

impl<T> IndexMut<Invariant> for Drifts<T> {
    fn index_mut(&mut self, invariant: Invariant) -> &mut T {
        match invariant {
            Invariant::Energy => &mut self.energy,
            Invariant::Momentum => &mut self.momentum,
            Invariant::Actions => &mut self.actions,
        }
    }
}

/// The measurements of one run. Cloning shares them.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    drifts: Arc<Drifts<History>>,
    /// The first step at which the energy had no finite value, though the state had.
    pub energy_lost_at: Option<u64>,
    pub actions: Arc<ActionRows>,
    pub pace: Pace,
}

impl Record {
    pub fn new(monitor: &mut Monitor, initial: &State) -> Self {
        let mut record = Self {
            drifts: Arc::default(),
            energy_lost_at: None,
            actions: Arc::new(ActionRows::new(monitor, initial)),
            pace: Pace::default(),
        };
        record.record_drifts(monitor, 0, initial);
        record
    }

    /// Records the `state` at `step`, and returns its energy error. Call it once for each step, in order.
    pub fn offer(
        &mut self,
        monitor: &mut Monitor,
        sums: &mut ActionSums,
        step: u64,
        state: &State,
    ) -> f64 {
        ActionRows::offer(&mut self.actions, sums, monitor, step, state);
        self.record_drifts(monitor, step, state)
    }

    /// Adds each invariant's drift to its history, and returns the energy error.
    fn record_drifts(&mut self, monitor: &mut Monitor, step: u64, state: &State) -> f64 {
        let drifts =
            Drifts::from_fn(|invariant| invariant.drift(monitor, state).unwrap_or(f64::NAN));
        let histories = Arc::make_mut(&mut self.drifts);
        for invariant in Invariant::ALL {
            histories[invariant].record(step, drifts[invariant]);
        }
        let energy_error = drifts.energy;
        if !energy_error.is_finite() {
            self.energy_lost_at.get_or_insert(step);
        }
        energy_error
    }

    /// Returns a copy without the drifts and actions after `step`.
    pub fn up_to(&self, step: u64) -> Self {
        Self {
            drifts: Arc::new(Drifts::from_fn(|invariant| {
                self.drifts[invariant].up_to(step)
            })),
            energy_lost_at: self.energy_lost_at.filter(|&lost| lost <= step),
            actions: Arc::new(self.actions.up_to(step)),
            pace: self.pace.clone(),
        }
    }

    pub fn drift(&self, invariant: Invariant) -> &History {
        &self.drifts[invariant]
    }
}
