//! The result of one run of a sweep.

use std::sync::Arc;

use super::Measure;
use crate::{RunStatus, Stop};

/// Why a run lacks a value that can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum RunFault {
    #[error(transparent)]
    Stopped(Stop),
    /// The initial data, or their energy, are not finite.
    #[error("could not start")]
    BadStart,
    /// The reference solution stopped before the study's end time.
    #[error("has no reference")]
    NoReference,
    /// The error is so small that the reference's own would falsify it.
    #[error("is too accurate for the reference")]
    TooAccurate,
    /// Fewer than two of the study's errors are usable.
    #[error("has too few errors to fit")]
    NoOrder,
    /// The errors follow no one order, though a line through them has this slope.
    #[error("has a poor fit")]
    PoorFit(f64),
}

impl RunFault {
    /// Returns the public status of a run with this `fault`, or with none.
    pub fn status(fault: Option<Self>) -> RunStatus {
        match fault {
            None => RunStatus::Ok,
            Some(Self::Stopped(stop)) => stop.into(),
            Some(Self::BadStart) => RunStatus::BadStart,
            Some(Self::NoReference) => RunStatus::NoReference,
            Some(Self::TooAccurate) => RunStatus::TooAccurate,
            Some(Self::NoOrder) => RunStatus::NoOrder,
            Some(Self::PoorFit(_)) => RunStatus::PoorFit,
        }
    }

    pub fn stop(self) -> Option<Stop> {
        match self {
            Self::Stopped(stop) => Some(stop),
            _ => None,
        }
    }
}

/// The value of one measure in one run, or why it has none. `Ok(None)` means that the data have no such quantity. A
/// drift is infinite if it had no finite value at some step, though the run went on.
pub type Reading = Result<Option<f64>, RunFault>;

/// All that one run of a sweep has measured.
#[derive(Clone, Debug, PartialEq)]
pub struct CellResult {
    /// The readings in the order of [`Measure`].
    readings: [Reading; 5],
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
            readings: [reading; 5],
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
