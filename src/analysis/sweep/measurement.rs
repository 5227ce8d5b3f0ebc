//! Tracks one run in a bundle, and turns its largest drifts into its cell's result.

use std::sync::Arc;

use super::{CellResult, Measure, RunFault};
use crate::analysis::resonance::Forecast;
use crate::numerics::bundle::{Bundle, Peaks, RunStart, Wanted};

/// A finer grid's shells are pooled into this many rows.
const MAX_ROWS: usize = 128;

/// The unfinished measurement of one cell, by a run in its batch's bundle.
pub struct Measurement {
    /// The index of the run's cell in the batch.
    pub cell: usize,
    /// The index of the run in the bundle.
    pub run: usize,
    pub start: Arc<RunStart>,
    pub last_step: u64,
    /// The forecast of the energy error. It advances with the run, and goes on to the end if the run stops.
    pub forecast: Option<Forecast>,
}

impl Measurement {
    /// Puts all that was `wanted` into the `outcome`. The run must have stopped or have just taken its last step.
    pub fn finish(&self, bundle: &dyn Bundle, wanted: Wanted, outcome: &mut CellResult) {
        let (
            stop,
            Peaks {
                drifts,
                shell_actions,
            },
        ) = (bundle.stop(self.run), bundle.peaks(self.run));
        let actions = self.start.monitor.has_actions().then_some(drifts.actions);
        for (measure, is_wanted, value) in [
            (
                Measure::MaxEnergyError,
                wanted.drifts.energy,
                Some(drifts.energy),
            ),
            (
                Measure::MaxMomentumError,
                wanted.drifts.momentum,
                Some(drifts.momentum),
            ),
            (Measure::MaxActionDrift, wanted.drifts.actions, actions),
        ] {
            if is_wanted {
                outcome.set(measure, stop.map(RunFault::Stopped).map_or(Ok(value), Err));
            }
        }
        outcome.forecast = self.forecast.as_ref().map(Forecast::largest_error);
        if wanted.shell_actions && stop.is_none() {
            outcome.growth = Some(self.growth(&shell_actions));
        }
    }

    /// Returns, for each row of shells, the largest factor by which an amplitude grew, from the shells' `largest`
    /// actions.
    fn growth(&self, largest: &[f64]) -> Arc<[f32]> {
        let first = self.start.monitor.shell_actions(&self.start.initial);
        // A mode that starts empty, or nearly, would seem to grow without bound.
        let empty = 1e-24 * first.iter().copied().fold(0.0, f64::max);
        let filled = first.iter().copied().filter(|&action| action > empty);
        let least = filled.fold(f64::INFINITY, f64::min);
        let factor = |(first, largest): (&f64, &f64)| (largest / first.max(least)).sqrt();
        let factors: Vec<f64> = first.iter().zip(largest).skip(1).map(factor).collect();
        let rows = factors.chunks(shells_in_a_row(factors.len()));
        rows.map(|row| (row.iter().copied().fold(1.0, f64::max) as f32).min(f32::MAX))
            .collect()
    }
}

/// Returns how many shells are pooled into each row of the growth map.
pub fn shells_in_a_row(shells: usize) -> usize {
    shells.div_ceil(MAX_ROWS).max(1)
}
