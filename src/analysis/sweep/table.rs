//! Computes a sweep row by row, in bounded memory. This is the library's call, which `kgscope sweep` also makes.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

#[cfg(feature = "cli")]
#[cfg(not(target_family = "wasm"))]
use super::starts::Starts;
use super::{Additions, Engine, SweepCell};
#[cfg(feature = "cli")]
#[cfg(not(target_family = "wasm"))]
use crate::SetupError;
use crate::analysis::experiment;
use crate::{ExperimentError, Progress, SweepRequest, SweepResult, SweepRow};

/// The number of runs that are handed to the engine at a time.
const CHUNK_SIZE: usize = 256;
/// The maximum number of rows that are computed beyond the first that is missing.
const MAX_AHEAD: usize = 1 << 15;

impl SweepRequest {
    /// Runs the sweep on all threads. A run that fails is a row with a [status](SweepRow::status).
    ///
    /// # Errors
    /// If the memory does not suffice.
    pub fn compute(&self) -> Result<SweepResult, ExperimentError> {
        self.compute_with(|_| ControlFlow::Continue(()))
    }

    /// Like [`Self::compute`], but reports progress to `watch` about ten times a second.
    ///
    /// # Errors
    /// As for [`Self::compute`], and if `watch` returns [`ControlFlow::Break`].
    pub fn compute_with(
        &self,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<SweepResult, ExperimentError> {
        self.check_memory((self.row_count() * size_of::<SweepRow>()) as u64)?;
        let mut rows = Vec::with_capacity(self.row_count());
        self.stream(|new, progress| {
            rows.extend_from_slice(new);
            watch(progress)
        })?;
        Ok(SweepResult {
            request: self.clone(),
            rows,
        })
    }

    /// Like [`Self::compute_with`], but passes the new [rows](SweepResult::rows) to `watch`, in order, and does not
    /// keep them.
    ///
    /// # Errors
    /// As for [`Self::compute_with`].
    pub fn stream(
        &self,
        mut watch: impl FnMut(&[SweepRow], Progress) -> ControlFlow<()>,
    ) -> Result<(), ExperimentError> {
        let size = [0, 1].map(|axis| self.axes.get(axis).map_or(1, |(_, values)| values.count()));
        // The later rows of a run wait for their turn, each with its cell, its measurement and its result.
        let later = MAX_AHEAD * (self.cells_per_run(size) - 1);
        self.check_memory((later.min(self.row_count()) * 4 * size_of::<SweepRow>()) as u64)?;
        let (mut engine, count) = (Engine::new(self, Additions::default()), self.row_count());
        let first_seeds = (0..count)
            .step_by(self.seeds as usize)
            .map(|row| self.cell(row));
        engine.plan(
            self.seeds as f64
                * first_seeds
                    .map(|cell| self.cost(cell.method, cell.values))
                    .sum::<f64>(),
        );
        let (mut begun, mut reported, mut out_of_order) = (0, 0, BTreeMap::new());
        while reported < count {
            let more = || {
                let (mut cells, end) = (Vec::new(), count.min(reported + MAX_AHEAD));
                while begun < end && cells.len() < CHUNK_SIZE * self.cells_per_run(size) {
                    cells.extend(self.cells_led_by(begun, size).map(|row| self.cell(row)));
                    begun += 1;
                }
                cells
            };
            for (cell, outcome) in engine.work(experiment::SLICE, more) {
                out_of_order.insert(cell.tag, SweepRow::new(self, cell, outcome));
            }
            let rows: Vec<SweepRow> = (reported..)
                .map_while(|row| out_of_order.remove(&row))
                .collect();
            reported += rows.len();
            experiment::report(&mut |progress| watch(&rows, progress), engine.progress())?;
        }
        Ok(())
    }

    /// Returns the error that kept the run of this row from starting, if there is one.
    #[cfg(feature = "cli")]
    #[cfg(not(target_family = "wasm"))]
    pub(crate) fn start_error(&self, row: &SweepRow) -> Option<SetupError> {
        Starts::new(self).start(&row.cell).err()
    }

    /// Returns the number of combinations of the varied settings' values.
    pub(crate) fn point_count(&self) -> usize {
        self.axes.iter().map(|(_, values)| values.count()).product()
    }

    pub(crate) fn row_count(&self) -> usize {
        self.methods.len() * self.point_count() * self.seeds as usize
    }

    /// Returns the cell of the table's row with this index, which is also the cell's tag.
    fn cell(&self, row: usize) -> SweepCell {
        let (mut rest, mut values) = (row / self.seeds as usize, [0.0; 2]);
        for (axis, (_, all)) in self.axes.iter().enumerate().rev() {
            values[axis] = all.at(rest % all.count());
            rest /= all.count();
        }
        SweepCell {
            method: rest,
            values,
            seed_offset: row as u64 % self.seeds,
            tag: row,
        }
    }
}
