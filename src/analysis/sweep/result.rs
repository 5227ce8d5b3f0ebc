//! What a sweep has measured, row by row.

use super::{CellResult, Laws, RunFault, SweepCell};
use crate::{Measure, Method, RunStatus, Stop, SweepRequest};

/// One run of a sweep.
#[derive(Clone, Debug, PartialEq)]
pub struct SweepRow {
    method: Method,
    axes: usize,
    seed: Option<u64>,
    pub(crate) cell: SweepCell,
    pub(crate) outcome: CellResult,
}

impl SweepRow {
    pub(super) fn new(request: &SweepRequest, cell: SweepCell, outcome: CellResult) -> Self {
        Self {
            method: request.methods[cell.method].clone(),
            axes: request.axes.len(),
            seed: request.problem.seed().map(|seed| seed + cell.seed_offset),
            cell,
            outcome,
        }
    }

    /// The method.
    #[must_use]
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// The value of each variable, in the order in which they were given.
    #[must_use]
    pub fn values(&self) -> &[f64] {
        &self.cell.values[..self.axes]
    }

    /// The seed, if the data have one.
    #[must_use]
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// The value of a `measure`. It is `None` if the measure was not asked for, if the run failed, if the data have no
    /// actions, or if no order can be fitted. A drift is infinite if it had no finite value at some step, though the
    /// run went on.
    #[must_use]
    pub fn get(&self, measure: Measure) -> Option<f64> {
        self.outcome.get(measure)
    }

    /// Why the run stopped early, if it did.
    #[must_use]
    pub fn stop(&self) -> Option<Stop> {
        self.outcome.fault()?.stop()
    }

    /// Whether the run's values can be trusted, and why not.
    #[must_use]
    pub fn run_status(&self) -> RunStatus {
        RunFault::status(self.outcome.fault())
    }

    /// The [status](Self::run_status) as a table has it, such as `ok` or `not-converged`.
    #[must_use]
    pub fn status(&self) -> &'static str {
        self.run_status().into()
    }
}

/// What a sweep has measured.
#[derive(Clone, Debug)]
pub struct SweepResult {
    pub(super) request: SweepRequest,
    pub(super) rows: Vec<SweepRow>,
}

impl SweepResult {
    /// The rows, ordered by method, then by the first variable's values, then by the second's, and then by seed.
    #[must_use]
    pub fn rows(&self) -> &[SweepRow] {
        &self.rows
    }

    /// If one setting varies, the least-squares slope of the logarithm of a `measure` against that of the setting,
    /// through the geometric means over the seeds. For the order it is the plain slope through the plain means.
    ///
    /// A value of the setting is left out if a run failed there, if a drift or an error reached 1 or fell under 10⁻¹³,
    /// or if it has no logarithm. `None` unless two remain, and for the shift, of which no measure is a power.
    #[must_use]
    pub fn slope(&self, method: &Method, measure: Measure) -> Option<f64> {
        let methods = &self.request.methods;
        let mut laws = Laws::new(&self.request, measure);
        self.rows
            .iter()
            .for_each(|row| laws.add(&row.cell, row.outcome.reading(measure)));
        let index = methods.iter().position(|other| other == method)?;
        laws.each.get(index)?.fit.slope()
    }
}
