//! One thread's share of a sweep: a few cells.
//!
//! First come the pilots of their automatic shifts, then their runs side by side in a bundle, and then their studies.

use std::sync::Arc;

use super::measurement::Measurement;
use super::starts::{Cache, Starts};
use super::studied::readings;
use super::{Cell, Fault, Measure, Outcome, Reading};
use crate::SweepRequest;
use crate::analysis::convergence::Study;
use crate::analysis::progress;
use crate::analysis::resonance::Pilot;
use crate::analysis::timeline::steps_of;
use crate::numerics::bundle::{self, Bundle, Run};
use crate::platform::clock::Instant;
use crate::problem::Shift;

/// The most studies whose results are kept.
const MOST_STUDIES: usize = 1 << 16;

/// What all the batches of a sweep share.
pub struct Shared {
    pub starts: Starts,
    /// Whether each mode's growth is measured too.
    with_growth: bool,
    /// One study serves every method, since most of its cost is the reference.
    studies: Cache<StudyKey, Arc<[Reading]>>,
}

/// The bits of a cell's values, the offset of its seed, and the measure.
type StudyKey = ([u64; 2], u64, usize);

fn study_key(cell: &Cell, measure: Measure) -> StudyKey {
    (
        cell.values.map(f64::to_bits),
        cell.seed_offset,
        measure as usize,
    )
}

impl Shared {
    pub fn new(request: &SweepRequest, with_growth: bool) -> Self {
        Self {
            starts: Starts::new(request),
            with_growth,
            studies: Cache::new(MOST_STUDIES),
        }
    }

    pub fn request(&self) -> &SweepRequest {
        &self.starts.request
    }

    fn wanted(&self) -> [bool; 3] {
        Measure::DRIFTS.map(|measure| self.request().measures.contains(&measure))
    }
}

pub struct Batch {
    pub cells: Vec<(Cell, Outcome)>,
    /// So many of the cells may still need a pilot. That of the last of them is under way.
    unpiloted: usize,
    pilot: Option<Pilot>,
    runs: Option<Runs>,
    /// The error or the order of a cell, by its index. The last one is under way.
    waiting: Vec<(usize, Measure)>,
    study: Option<Study>,
}

impl Batch {
    /// The `cells` must fit in one bundle.
    pub fn new(shared: &Shared, cells: &[Cell]) -> Self {
        let cells: Vec<_> = cells
            .iter()
            .map(|&cell| (cell, Outcome::all(Ok(None))))
            .collect();
        let measures = shared.request().measures.iter();
        let studied = measures.filter(|measure| !measure.is_a_drift());
        let is_automatic = shared.request().problem.shift != Shift::Given;
        let mut batch = Self {
            waiting: (0..cells.len())
                .flat_map(|index| studied.clone().map(move |&measure| (index, measure)))
                .collect(),
            unpiloted: if is_automatic { cells.len() } else { 0 },
            pilot: None,
            runs: None,
            study: None,
            cells,
        };
        batch.begin_runs(shared);
        batch
    }

    fn begin_runs(&mut self, shared: &Shared) {
        if self.unpiloted == 0 && shared.wanted().contains(&true) {
            self.runs = Runs::new(shared, &mut self.cells);
        }
    }

    /// A guess, from 0 to 1.
    pub fn share_done(&self) -> f64 {
        match (&self.runs, &self.study) {
            (Some(runs), _) => runs.steps as f64 / runs.last_step as f64,
            (None, Some(study)) => {
                let problem =
                    |&(index, measure): &(usize, Measure)| study_key(&self.cells[index].0, measure);
                let present = self.waiting.last().map(problem);
                let served = self
                    .waiting
                    .iter()
                    .filter(|one| Some(problem(one)) == present);
                study.progress().share * served.count() as f64 / self.waiting.len() as f64
            }
            (None, None) => 0.0,
        }
    }

    /// Does a little, or for a study works until the `deadline`. Returns whether all is done.
    pub fn work(&mut self, shared: &Shared, deadline: Instant) -> bool {
        if self.unpiloted > 0 {
            let (cell, _) = &self.cells[self.unpiloted - 1];
            if shared
                .starts
                .advance_pilot(&mut self.pilot, cell)
                .is_break()
            {
                self.unpiloted -= 1;
                self.begin_runs(shared);
            }
        } else if self.runs.is_some() {
            if let Some(runs) = self.runs.take_if(|runs| runs.advance(shared.wanted())) {
                for (index, measurement) in runs.measurements {
                    measurement.finish(shared.wanted(), &mut self.cells[index].1);
                }
            }
        } else if let Some(&(index, measure)) = self.waiting.last()
            && let Some(reading) =
                self.work_on_a_study(shared, self.cells[index].0, measure, deadline)
        {
            self.cells[index].1.set(measure, reading);
            self.waiting.pop();
            self.study = None;
        }
        self.unpiloted == 0 && self.runs.is_none() && self.waiting.is_empty()
    }

    fn work_on_a_study(
        &mut self,
        shared: &Shared,
        cell: Cell,
        measure: Measure,
        deadline: Instant,
    ) -> Option<Reading> {
        let key = study_key(&cell, measure);
        if let Some(known) = shared.studies.get(&key) {
            return Some(known[cell.method]);
        }
        let begin = || {
            let (problem, methods) = shared.starts.problem(&cell)?;
            let request = shared.request();
            Study::new(&request.study(&problem, &methods, cell.values, measure)?)
        };
        let Ok(study) = self.study.take().map_or_else(begin, Ok) else {
            return Some(Err(Fault::BadStart));
        };
        let study = self.study.insert(study);
        study.work(deadline.saturating_duration_since(Instant::now()));
        let readings = readings(&study.has_all_errors().then(|| study.result())?, measure);
        shared.studies.insert(key, Arc::clone(&readings));
        Some(readings[cell.method])
    }
}

/// The runs whose drifts are measured. They keep step, so the shorter ones idle at the end.
struct Runs {
    bundle: Box<dyn Bundle>,
    /// For each run, with its cell's index.
    measurements: Vec<(usize, Measurement)>,
    steps: u64,
    last_step: u64,
    steps_at_a_time: u64,
}

impl Runs {
    /// `None` if no cell can start, as their outcomes then say.
    fn new(shared: &Shared, cells: &mut [(Cell, Outcome)]) -> Option<Self> {
        let (request, mut starts) = (shared.request(), Vec::new());
        for (index, (cell, outcome)) in cells.iter_mut().enumerate() {
            match shared.starts.start(cell) {
                Ok((start, method)) => {
                    starts.push((index, start, method, request.h_at(cell.values)));
                }
                Err(_) => *outcome = Outcome::all(Err(Fault::BadStart)),
            }
        }
        let steps_at_a_time = progress::steps_at_a_time(&starts.first()?.1.equation);
        let runs: Vec<Run> = starts
            .iter()
            .map(|(_, start, method, h)| Run {
                start,
                method,
                h: *h,
            })
            .collect();
        let bundle = bundle::of(&runs);
        let (mut measurements, mut last_step) = (Vec::new(), 0);
        for (index, start, _, h) in starts {
            let steps = steps_of(request.t_end, h);
            last_step = last_step.max(steps);
            measurements.push((index, Measurement::new(start, steps, shared.with_growth)));
        }
        Some(Self {
            last_step,
            bundle,
            measurements,
            steps: 0,
            steps_at_a_time,
        })
    }

    /// Takes the steps between two looks at the clock. Returns whether every run has ended.
    fn advance(&mut self, wanted: [bool; 3]) -> bool {
        let until = self.steps + self.steps_at_a_time;
        while let Some(due) = self
            .measurements
            .iter()
            .filter_map(|(_, measurement)| measurement.due)
            .min()
        {
            self.steps = due.min(until);
            self.bundle.advance_to(self.steps);
            if due > until {
                return false;
            }
            for (run, (_, measurement)) in self.measurements.iter_mut().enumerate() {
                if measurement.follows_the_growth() && measurement.due == Some(due) {
                    measurement.note_the_growth(self.bundle.state(run));
                }
            }
            for ((_, measurement), drifts) in self
                .measurements
                .iter_mut()
                .zip(self.bundle.measure(wanted))
            {
                if measurement.due == Some(due) {
                    measurement.note(due, drifts);
                }
            }
        }
        true
    }
}
