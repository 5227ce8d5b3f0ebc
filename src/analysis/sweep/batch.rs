//! One thread's share of a sweep: a few cells.
//!
//! A batch runs the pilots of the cells' automatic shifts, then their runs in one SIMD bundle, and then their studies.

use std::cmp::Reverse;
use std::sync::Arc;

use super::measurement::Measurement;
use super::starts::{Cache, Starts};
use super::studied::Studies;
use super::{CellResult, Measure, Reading, RunFault, SweepCell};
use crate::SweepRequest;
use crate::analysis::progress;
use crate::analysis::resonance::{Oscillators, Pilot};
use crate::analysis::timeline::steps_of;
use crate::numerics::bundle::{self, Bundle, BundledRun, Drifts, Wanted};
use crate::platform::clock::Instant;
use crate::problem::Shift;

/// The maximum number of studies whose results are cached.
const MAX_STUDIES: usize = 1 << 16;

/// What a scan wants of each run, besides the sweep's measures.
#[derive(Default)]
pub struct Additions {
    /// Whether each mode's growth is measured.
    pub growth: bool,
    /// The data from which each run's energy error is forecast.
    pub forecast: Option<Oscillators>,
}

/// What all the batches of a sweep share.
pub struct BatchContext {
    pub starts: Starts,
    wanted: Wanted,
    oscillators: Option<Oscillators>,
    /// The cached readings of convergence studies. One study serves every method, since most of its cost is the
    /// reference.
    studies: Cache<StudyKey, Arc<[Reading]>>,
}

/// Identifies the study behind a cell's error or order. Cells that differ only in the method share it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StudyKey {
    value_bits: [u64; 2],
    seed_offset: u64,
    /// The discriminant of the [`Measure`].
    measure: usize,
}

fn study_key(cell: &SweepCell, measure: Measure) -> StudyKey {
    StudyKey {
        value_bits: cell.values.map(f64::to_bits),
        seed_offset: cell.seed_offset,
        measure: measure as usize,
    }
}

impl BatchContext {
    pub fn new(request: &SweepRequest, additions: Additions) -> Self {
        let has = |measure| request.measures.contains(&measure);
        Self {
            starts: Starts::new(request),
            wanted: Wanted {
                drifts: Drifts {
                    energy: has(Measure::MaxEnergyError),
                    momentum: has(Measure::MaxMomentumError),
                    actions: has(Measure::MaxActionDrift),
                },
                shell_actions: additions.growth,
            },
            oscillators: additions.forecast,
            studies: Cache::new(MAX_STUDIES),
        }
    }

    pub fn request(&self) -> &SweepRequest {
        &self.starts.request
    }
}

/// A few cells that one thread computes together, with their results so far.
pub struct Batch {
    pub cells: Vec<(SweepCell, CellResult)>,
    /// The number of leading cells that may still need a pilot run. The pilot in progress is for the last of them.
    pending_pilots: usize,
    pilot: Option<Pilot>,
    runs: Option<BatchRuns>,
    /// The errors and orders that are still to be measured, each with its cell's index. The last is in progress.
    waiting: Vec<(usize, Measure)>,
    studies: Studies,
}

impl Batch {
    /// Starts a batch of `cells`, whose runs must fit in one bundle.
    pub fn new(shared: &BatchContext, cells: &[SweepCell]) -> Self {
        let cells: Vec<_> = cells
            .iter()
            .map(|&cell| (cell, CellResult::all(Ok(None))))
            .collect();
        let measures = shared.request().measures.iter();
        let studied = measures.filter(|measure| !measure.is_a_drift());
        let is_automatic = shared.request().problem.shift != Shift::Given;
        let mut batch = Self {
            waiting: (0..cells.len())
                .rev()
                .flat_map(|index| studied.clone().map(move |&measure| (index, measure)))
                .collect(),
            pending_pilots: if is_automatic { cells.len() } else { 0 },
            pilot: None,
            runs: None,
            studies: Studies::default(),
            cells,
        };
        batch.begin_runs(shared);
        batch
    }

    /// Starts the bundle of runs, if no pilot is pending and a drift is to be measured.
    fn begin_runs(&mut self, shared: &BatchContext) {
        if self.pending_pilots == 0 && shared.wanted.drifts != Drifts::default() {
            self.runs = BatchRuns::new(shared, &mut self.cells);
        }
    }

    /// Estimates the share of the batch that is done, from 0 to 1.
    pub fn share_done(&self) -> f64 {
        match (&self.runs, self.studies.share_done()) {
            (Some(runs), _) => runs.steps as f64 / runs.last_step as f64,
            (None, Some(share)) => {
                let problem =
                    |&(index, measure): &(usize, Measure)| study_key(&self.cells[index].0, measure);
                let present = self.waiting.last().map(problem);
                let served = self
                    .waiting
                    .iter()
                    .filter(|one| Some(problem(one)) == present);
                share * served.count() as f64 / self.waiting.len() as f64
            }
            (None, None) => 0.0,
        }
    }

    /// Does one short piece of work, or works on a study until the `deadline`. Returns whether the batch is complete.
    pub fn work(&mut self, shared: &BatchContext, deadline: Instant) -> bool {
        if self.pending_pilots > 0 {
            let (cell, _) = &self.cells[self.pending_pilots - 1];
            if shared
                .starts
                .advance_pilot(&mut self.pilot, cell)
                .is_break()
            {
                self.pending_pilots -= 1;
                self.begin_runs(shared);
            }
        } else if self.runs.is_some() {
            self.runs
                .take_if(|runs| runs.advance(shared.wanted, &mut self.cells));
        } else if let Some(&(index, measure)) = self.waiting.last()
            && let Some(reading) =
                self.work_on_a_study(shared, self.cells[index].0, measure, deadline)
        {
            self.cells[index].1.set(measure, reading);
            self.waiting.pop();
        }
        self.pending_pilots == 0 && self.runs.is_none() && self.waiting.is_empty()
    }

    /// Returns a cell's error or order from the cache, or works on its study until the `deadline`. Returns `None` while
    /// the study is unfinished.
    fn work_on_a_study(
        &mut self,
        shared: &BatchContext,
        cell: SweepCell,
        measure: Measure,
        deadline: Instant,
    ) -> Option<Reading> {
        let key = study_key(&cell, measure);
        if let Some(known) = shared.studies.get(&key) {
            self.studies.abandon();
            return Some(known[cell.method]);
        }
        let readings = self
            .studies
            .work(&shared.starts, &cell, measure, deadline)?;
        shared.studies.insert(key, Arc::clone(&readings));
        Some(readings[cell.method])
    }
}

/// The runs whose drifts are measured. They advance in lockstep, so the shorter ones idle at the end.
struct BatchRuns {
    bundle: Box<dyn Bundle>,
    runs: usize,
    /// The number of runs that are known to have stopped.
    stopped: usize,
    /// The measurements that have not ended, with the next to end last. Several may be of one run.
    measurements: Vec<Measurement>,
    has_forecasts: bool,
    steps: u64,
    last_step: u64,
    steps_per_clock_check: u64,
}

impl BatchRuns {
    /// Bundles the runs of the `cells`, and marks those that cannot start as [`RunFault::BadStart`]. Returns `None` if
    /// none can start.
    fn new(shared: &BatchContext, cells: &mut [(SweepCell, CellResult)]) -> Option<Self> {
        let (request, mut starts, mut measurements) = (shared.request(), Vec::new(), Vec::new());
        let (oscillators, mut last_run) = (shared.oscillators.as_ref(), None);
        for (index, (cell, outcome)) in cells.iter_mut().enumerate() {
            let Ok((start, method)) = shared.starts.start(cell) else {
                *outcome = CellResult::all(Err(RunFault::BadStart));
                continue;
            };
            let h = request.h_at(cell.values);
            let forecast = oscillators.and_then(|oscillators| oscillators.forecast(&method, h, 1));
            let run = request.run_key(cell);
            if last_run.replace(run) != Some(run) {
                starts.push((Arc::clone(&start), method, h));
            }
            let last_step = steps_of(request.t_end_at(cell.values), h);
            measurements.push(Measurement {
                cell: index,
                run: starts.len() - 1,
                start,
                last_step,
                forecast,
            });
        }
        measurements.sort_by_key(|measurement| Reverse(measurement.last_step));
        let runs: Vec<BundledRun> = starts
            .iter()
            .map(|(start, method, h)| BundledRun {
                start,
                method,
                h: *h,
            })
            .collect();
        Some(Self {
            steps_per_clock_check: progress::steps_per_clock_check(
                runs.first()?.start.equation.grid(),
            ),
            last_step: measurements.first()?.last_step,
            bundle: bundle::new(&runs, shared.wanted),
            runs: runs.len(),
            stopped: 0,
            measurements,
            has_forecasts: oscillators.is_some(),
            steps: 0,
        })
    }

    /// Takes the steps between two checks of the clock, and stores the measurements that end. Returns whether all have
    /// ended.
    fn advance(&mut self, wanted: Wanted, cells: &mut [(SweepCell, CellResult)]) -> bool {
        let next_end = self
            .measurements
            .last()
            .map_or(self.steps, |next| next.last_step);
        let until = next_end.min(self.steps + self.steps_per_clock_check);
        self.bundle.advance_to(until);
        if self.has_forecasts {
            for forecast in self
                .measurements
                .iter_mut()
                .flat_map(|measurement| &mut measurement.forecast)
            {
                forecast.advance((until - self.steps) as usize);
            }
        }
        self.steps = until;
        let bundle = &*self.bundle;
        let mut finish = |measurement: Measurement| {
            measurement.finish(bundle, wanted, &mut cells[measurement.cell].1);
        };
        while let Some(measurement) = self.measurements.pop_if(|next| next.last_step == until) {
            finish(measurement);
        }
        let stopped = (0..self.runs)
            .filter(|&run| bundle.stop(run).is_some())
            .count();
        if std::mem::replace(&mut self.stopped, stopped) < stopped {
            let is_over = |measurement: &mut Measurement| {
                measurement.forecast.is_none() && bundle.stop(measurement.run).is_some()
            };
            self.measurements.extract_if(.., is_over).for_each(finish);
        }
        self.measurements.is_empty()
    }
}
