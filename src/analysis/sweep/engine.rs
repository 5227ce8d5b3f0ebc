//! Makes the runs of a sweep on all threads, in slices of time. No outcome depends on the threads or on the order.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::Duration;

use super::batch::{Additions, Batch, BatchContext};
use super::{CellResult, SweepCell};
use crate::analysis::progress::{Stopwatch, Work};
use crate::numerics::bundle;
use crate::platform::clock::Instant;
use crate::platform::threads;
use crate::platform::threads::prelude::*;
use crate::{Progress, SweepRequest};

/// Computes the cells that its caller supplies, in batches on the thread pool.
pub struct Engine {
    shared: BatchContext,
    /// Cells that have been handed over, in groups that each make a batch.
    queue: VecDeque<Vec<SweepCell>>,
    /// The batch in progress on each thread.
    batches: Vec<Option<Batch>>,
    /// The cost of all the cells that are planned, and of those that are finished.
    work: Work,
    stopwatch: Stopwatch,
}

impl Engine {
    pub fn new(request: &SweepRequest, additions: Additions) -> Self {
        Self {
            shared: BatchContext::new(request, additions),
            queue: VecDeque::new(),
            batches: (0..threads::count()).map(|_| None).collect(),
            work: Work::default(),
            stopwatch: Stopwatch::default(),
        }
    }

    pub fn request(&self) -> &SweepRequest {
        self.shared.request()
    }

    /// Drops the queued cells, and restarts the progress estimate for new cells of this total `cost`.
    pub fn plan(&mut self, cost: f64) {
        self.queue.clear();
        self.work = Work {
            done: 0.0,
            all: cost + self.cost_in_progress(|_| 1.0),
        };
        self.stopwatch = Stopwatch::starting_at(self.cost_in_progress(Batch::share_done));
    }

    /// Cancels the cells that are in progress.
    #[cfg(feature = "cli")]
    pub fn abandon(&mut self) {
        self.batches.fill_with(|| None);
    }

    /// Iterates over the cells that are in progress.
    pub fn cells_in_progress(&self) -> impl Iterator<Item = SweepCell> {
        self.batches
            .iter()
            .flatten()
            .flat_map(|batch| &batch.cells)
            .map(|(cell, _)| *cell)
    }

    pub fn is_idle(&self) -> bool {
        self.queue.is_empty() && self.batches.iter().all(Option::is_none)
    }

    fn cost<'a>(&self, cells: impl IntoIterator<Item = &'a (SweepCell, CellResult)>) -> f64 {
        cells
            .into_iter()
            .map(|(cell, _)| self.request().cost(cell.method, cell.values))
            .sum()
    }

    /// Returns the cost of the batches in progress, each weighted by its `share`.
    fn cost_in_progress(&self, share: impl Fn(&Batch) -> f64) -> f64 {
        self.batches
            .iter()
            .flatten()
            .map(|batch| share(batch) * self.cost(&batch.cells))
            .sum()
    }

    pub fn progress(&self) -> Progress {
        self.stopwatch.progress(Work {
            done: self.work.done + self.cost_in_progress(Batch::share_done),
            ..self.work
        })
    }

    /// Works for about `budget`, and returns the cells that have finished. It calls `more` for cells as it needs them,
    /// until that returns none. The cells of one call may run in any order, and more of them make fuller bundles.
    pub fn work(
        &mut self,
        budget: Duration,
        more: impl FnMut() -> Vec<SweepCell> + Send,
    ) -> Vec<(SweepCell, CellResult)> {
        let (start, shared) = (Instant::now(), &self.shared);
        let source = Mutex::new((&mut self.queue, more));
        let next = || {
            let (queue, more) = &mut *threads::lock(&source);
            if queue.is_empty() {
                queue.extend(groups(shared.request(), more()));
            }
            queue.pop_front()
        };
        let work = |slot: &mut Option<Batch>| {
            let mut finished = Vec::new();
            while let Some(mut batch) = slot.take().or_else(|| Some(Batch::new(shared, &next()?))) {
                if batch.work(shared, start + budget) {
                    finished.append(&mut batch.cells);
                } else {
                    *slot = Some(batch);
                }
                if start.elapsed() >= budget {
                    break;
                }
            }
            finished
        };
        let finished: Vec<_> = self
            .batches
            .par_iter_mut()
            .with_max_len(1)
            .flat_map_iter(work)
            .collect();
        self.work.done += self.cost(&finished);
        self.stopwatch.add(start.elapsed());
        finished
    }
}

/// Groups cells that can share a bundle and have similar numbers of steps or, if no drift is measured, that share a
/// study. The cells of one run follow each other in time. The groups are in the order of their first cells.
fn groups(request: &SweepRequest, cells: Vec<SweepCell>) -> Vec<Vec<SweepCell>> {
    let mut cells: Vec<(usize, SweepCell)> = cells.into_iter().enumerate().collect();
    let (mut groups, run) = (Vec::<&[(usize, SweepCell)]>::new(), |cell: &SweepCell| {
        request.run_key(cell)
    });
    // Positive numbers sort as their bits do.
    let end = |cell: &SweepCell| request.t_end_at(cell.values).to_bits();
    if request.measures.iter().any(|measure| measure.is_a_drift()) {
        let kind = |cell: &SweepCell| (cell.method, request.grid_at(cell.values).n());
        cells.sort_by_cached_key(|(_, cell)| {
            (
                kind(cell),
                request.h_at(cell.values).to_bits(),
                run(cell),
                end(cell),
            )
        });
        for mut alike in cells.chunk_by(|(_, one), (_, other)| kind(one) == kind(other)) {
            let (_, first) = alike[0];
            let width = bundle::width(
                &request.methods[first.method],
                request.grid_at(first.values),
            );
            while !alike.is_empty() {
                let runs = alike.chunk_by(|(_, one), (_, other)| run(one) == run(other));
                groups.extend(alike.split_off(..runs.take(width).map(<[_]>::len).sum()));
            }
        }
    } else {
        cells.sort_by_key(|(_, cell)| (run(cell), end(cell)));
        groups.extend(cells.chunk_by(|(_, one), (_, other)| run(one) == run(other)));
    }
    groups.sort_by_cached_key(|group| group.iter().map(|&(place, _)| place).min());
    groups
        .into_iter()
        .map(|group| group.iter().map(|&(_, cell)| cell).collect())
        .collect()
}
