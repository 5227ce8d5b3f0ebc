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

/// Computes cells in place of the thread pool, where there is none. Nothing here waits for it.
pub trait Helpers: Send {
    /// Collects the cells that have finished, with the time that they took. Then takes as many groups from `next`, each
    /// with its cost, as keep the helpers busy. Returns `None` if they have failed.
    fn exchange(
        &mut self,
        next: &mut dyn FnMut() -> Option<(Vec<SweepCell>, f64)>,
    ) -> Option<(Vec<(SweepCell, CellResult)>, Duration)>;

    /// Returns the cells that have been taken, and have not come back.
    fn cells(&self) -> Vec<SweepCell>;

    /// Drops those cells.
    #[cfg(feature = "cli")]
    fn abandon(&mut self);
}

/// Computes the cells that its caller supplies, in batches on the thread pool.
pub struct Engine {
    shared: BatchContext,
    /// Cells that have been handed over, in groups that each make a batch.
    queue: VecDeque<Vec<SweepCell>>,
    /// The batch in progress on each thread.
    batches: Vec<Option<Batch>>,
    pub helpers: Option<Box<dyn Helpers>>,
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
            helpers: None,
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
            all: cost + cost_of(self.request(), self.cells_in_progress()),
        };
        self.stopwatch = Stopwatch::starting_at(self.cost_under_way());
    }

    /// Cancels the cells that are in progress.
    #[cfg(feature = "cli")]
    pub fn abandon(&mut self) {
        self.batches.fill_with(|| None);
        if let Some(helpers) = &mut self.helpers {
            helpers.abandon();
        }
    }

    /// Iterates over the cells that are in progress.
    pub fn cells_in_progress(&self) -> impl Iterator<Item = SweepCell> {
        self.batches
            .iter()
            .flatten()
            .flat_map(|batch| &batch.cells)
            .map(|(cell, _)| *cell)
            .chain(self.helpers.iter().flat_map(|helpers| helpers.cells()))
    }

    pub fn is_idle(&self) -> bool {
        self.queue.is_empty() && self.cells_in_progress().next().is_none()
    }

    fn cost(&self, cells: &[(SweepCell, CellResult)]) -> f64 {
        cost_of(self.request(), cells.iter().map(|(cell, _)| *cell))
    }

    /// Returns the cost of what the batches in progress have done so far.
    fn cost_under_way(&self) -> f64 {
        let batches = self.batches.iter().flatten();
        batches
            .map(|batch| batch.share_done() * self.cost(&batch.cells))
            .sum()
    }

    pub fn progress(&self) -> Progress {
        self.stopwatch.progress(Work {
            done: self.work.done + self.cost_under_way(),
            ..self.work
        })
    }

    /// Works for about `budget`, and returns the cells that have finished. It calls `more` for cells as it needs them,
    /// until that returns none. The cells of one call may run in any order, and more of them make fuller bundles.
    pub fn work(
        &mut self,
        budget: Duration,
        mut more: impl FnMut() -> Vec<SweepCell> + Send,
    ) -> Vec<(SweepCell, CellResult)> {
        let (start, shared) = (Instant::now(), &self.shared);
        let mut next_of = |queue: &mut VecDeque<_>| {
            if queue.is_empty() {
                queue.extend(groups(shared.request(), more()));
            }
            queue.pop_front()
        };
        if let Some(helpers) = &mut self.helpers {
            let with_its_cost = |group: Vec<SweepCell>| {
                let cost = cost_of(shared.request(), group.iter().copied());
                (group, cost)
            };
            if let Some((finished, worked)) =
                helpers.exchange(&mut || next_of(&mut self.queue).map(with_its_cost))
            {
                self.work.done += self.cost(&finished);
                self.stopwatch.add(worked);
                return finished;
            }
            self.queue.extend(groups(shared.request(), helpers.cells()));
            self.helpers = None;
        }
        let source = Mutex::new((&mut self.queue, next_of));
        let next = || {
            let (queue, next_of) = &mut *threads::lock(&source);
            next_of(queue)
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

fn cost_of(request: &SweepRequest, cells: impl Iterator<Item = SweepCell>) -> f64 {
    cells
        .map(|cell| request.cost(cell.method, cell.values))
        .sum()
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
