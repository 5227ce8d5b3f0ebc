//! The result of one run of a sweep.

use std::sync::Arc;

use super::{Measure, Reading, RunFault};

/// All that one run of a sweep has measured.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct CellResult {
    /// The readings in the order of [`Measure`].
    readings: [Reading; 6],
    /// For each row of shells from |j| = 1 up, the largest factor by which an amplitude grew. `None` unless it is
    /// wanted and the run reached its end.
    pub growth: Option<Arc<[f32]>>,
    /// The largest size of the forecast energy error, if that is wanted and known.
    pub forecast: Option<f64>,
}

impl CellResult {
    /// Returns a result with this `reading` for every measure.
    pub fn all(reading: Reading) -> Self {
        Self {
            readings: [reading; 6],
            growth: None,
            forecast: None,
        }
    }

    pub fn reading(&self, measure: Measure) -> Reading {
        self.readings[measure as usize]
    }

    pub fn set(&mut self, measure: Measure, reading: Reading) {
        self.readings[measure as usize] = reading;
    }

    /// Returns the value of a `measure`, if it has one. The order of a poor fit counts as a value.
    pub fn get(&self, measure: Measure) -> Option<f64> {
        match self.reading(measure) {
            Err(RunFault::PoorFit(order)) => Some(order),
            reading => reading.ok().flatten(),
        }
    }

    /// Returns the first fault among the readings.
    pub fn fault(&self) -> Option<RunFault> {
        self.readings.iter().find_map(|reading| reading.err())
    }
}
