//! Schedules the runs of a convergence study: the reference, and each method at each step size.

use std::ops::ControlFlow;
use std::time::Duration;

use super::reference::Reference;
use super::trial::Trial;
use super::{Series, request};
use crate::analysis::progress::{Stopwatch, Work};
use crate::analysis::timeline::steps_of;
use crate::analysis::{experiment, memory};
use crate::platform::clock::Instant;
use crate::platform::threads;
use crate::platform::threads::prelude::*;
use crate::{
    ConvergencePoint, ConvergenceRequest, ConvergenceResult, ExperimentError, Method, Progress,
    SetupError, State,
};

/// The least number of steps that a timed run should have, so that the extra work of the first hardly counts.
const MIN_TIMED_STEPS: u64 = 128;

impl ConvergenceRequest {
    /// Runs the study on all threads.
    ///
    /// # Errors
    /// If the data are not finite, or the memory does not suffice.
    pub fn compute(&self) -> Result<ConvergenceResult, ExperimentError> {
        self.compute_with(|_| ControlFlow::Continue(()))
    }

    /// Like [`Self::compute`], but reports progress to `watch` about ten times a second.
    ///
    /// # Errors
    /// As for [`Self::compute`], and if `watch` returns [`ControlFlow::Break`].
    pub fn compute_with(
        &self,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<ConvergenceResult, ExperimentError> {
        let mut study = Study::new(self)?;
        while !study.is_complete() {
            study.work(experiment::SLICE);
            experiment::report(&mut watch, study.progress())?;
        }
        Ok(study.result())
    }
}

/// A convergence study in progress. It works in time slices, so it can report progress and be cancelled.
///
/// The reference and the errors are computed in parallel. Trials are then timed one at a time, since threads that
/// share a core or a cache slow each other. If every step of a method does the same work, only one of its trials is
/// timed, and the others' times follow from their numbers of steps. Separate timings would only add noise.
pub struct Study {
    request: ConvergenceRequest,
    initial: State,
    reference: Reference,
    /// One trial for each method and step size. Finished trials of deselected methods are kept, in case those are
    /// selected again.
    trials: Vec<Trial>,
    stopwatch: Stopwatch,
}

impl Study {
    pub fn new(request: &ConvergenceRequest) -> Result<Self, SetupError> {
        let grid = request.problem.grid();
        let mut ends = request::ends(&request.h_list, request.t_end);
        ends.sort_by(f64::total_cmp);
        ends.dedup();
        // Each thread holds a trial. The reference has two runs, and keeps u and v at each end.
        let kept = (17 * ends.len() * grid.points()) as u64;
        memory::check_on_threads(
            grid,
            &request.methods,
            memory::bytes_for_runs(grid, 2) + kept,
        )?;
        let initial = request.problem.initial_state()?;
        let mut study = Self {
            reference: Reference::new(request.problem.equation(), &initial, ends, request.norm),
            request: ConvergenceRequest {
                problem: request.problem.clone().with_shift_found()?,
                ..request.clone()
            },
            initial,
            trials: Vec::new(),
            stopwatch: Stopwatch::default(),
        };
        study.set_methods(&request.methods);
        Ok(study)
    }

    /// Switches to `request` if it differs only in its methods, and keeps the reference. Returns whether it switched.
    #[cfg(feature = "gui")]
    pub fn adopt(&mut self, request: &ConvergenceRequest) -> bool {
        let is_same_problem = self.request
            == ConvergenceRequest {
                methods: self.request.methods.clone(),
                ..request.clone()
            };
        if is_same_problem {
            self.set_methods(&request.methods);
        }
        is_same_problem
    }

    /// Sets the methods to study: adds their missing trials, and drops the unfinished trials of other methods.
    fn set_methods(&mut self, methods: &[Method]) {
        self.request.methods = methods.to_vec();
        self.trials
            .retain(|trial| trial.is_done() || methods.contains(&trial.method));
        for &h in &self.request.h_list {
            for method in methods {
                if self.trial(method, h).is_none() {
                    let steps = steps_of(self.request.t_end, h);
                    self.trials.push(Trial::new(method.clone(), h, steps));
                }
            }
        }
        // Quick points come first.
        self.trials.sort_by_key(|trial| trial.steps);
        self.choose_timed_trials();
        self.stopwatch = Stopwatch::starting_at(self.work_done().done);
    }

    /// Marks one trial as timed for each method whose steps do fixed work. It is chosen again if it fails.
    fn choose_timed_trials(&mut self) {
        for method in self
            .request
            .methods
            .iter()
            .filter(|method| method.has_fixed_work())
        {
            let mut own: Vec<&mut Trial> = (self.trials.iter_mut())
                .filter(|trial| trial.method == *method && !trial.has_failed())
                .collect();
            // The trials are sorted by their steps.
            let long_enough = own.iter().position(|trial| trial.steps >= MIN_TIMED_STEPS);
            let chosen = long_enough.unwrap_or(own.len().saturating_sub(1));
            for (index, trial) in own.iter_mut().enumerate() {
                trial.is_timed = index == chosen;
            }
        }
    }

    /// Returns the result of a `trial`, with its time.
    fn point(&self, trial: &Trial) -> Option<ConvergencePoint> {
        let mut point = trial.point?;
        if !trial.is_timed && !trial.has_failed() {
            let timed = (self.trials.iter()).find(|other| {
                other.method == trial.method && other.is_timed && !other.has_failed()
            });
            let per_step = timed.and_then(|timed| Some(timed.point?.seconds? / timed.steps as f64));
            point.seconds = per_step.map(|seconds| seconds * trial.steps as f64);
        }
        Some(point)
    }

    fn trial(&self, method: &Method, h: f64) -> Option<&Trial> {
        self.trials
            .iter()
            .find(|trial| trial.method == *method && trial.h.to_bits() == h.to_bits())
    }

    pub fn is_complete(&self) -> bool {
        self.reference.status().is_some() && self.trials.iter().all(Trial::is_done)
    }

    /// Whether only the timings are left to do.
    pub fn has_all_errors(&self) -> bool {
        self.trials.iter().all(|trial| trial.point.is_some())
    }

    /// Works for about `budget`.
    pub fn work(&mut self, budget: Duration) {
        let start = Instant::now();
        let deadline = start + budget;
        let work_on = |trial: &mut Trial| {
            trial.work(
                self.request.problem.equation(),
                &self.initial,
                &self.reference,
                deadline,
            );
        };
        if self.reference.status().is_none() {
            self.reference.work(deadline);
        } else if !self.has_all_errors() {
            // `par_bridge` hands trials out in order, so only one for each thread holds memory.
            self.trials
                .iter_mut()
                .filter(|trial| trial.point.is_none())
                .par_bridge()
                .for_each(work_on);
            self.choose_timed_trials();
        } else {
            // Time outside the thread pool, which would spread a large grid's passes over its threads.
            threads::outside_the_pool(&mut || {
                // Time the trials in rounds, so that a passing disturbance cannot spoil all of one trial's timings.
                while Instant::now() < deadline
                    && let Some(trial) = self
                        .trials
                        .iter_mut()
                        .filter(|trial| !trial.is_done())
                        .min_by_key(|trial| trial.repeats())
                {
                    work_on(trial);
                }
            });
        }
        self.stopwatch.add(start.elapsed());
    }

    /// Estimates the progress, counted in evaluations of f on one thread.
    fn work_done(&self) -> Work {
        let threads = threads::count() as f64;
        // With one thread, the coarser run adds half as much again to the finer.
        let reference_step = Method::LAWSON4.cost() * if threads > 1.0 { 1.0 } else { 1.5 };
        let reference = Work::default().plus(reference_step, self.reference.work_done());
        let chosen = self
            .trials
            .iter()
            .filter(|trial| self.request.methods.contains(&trial.method));
        chosen.fold(reference, |sum, trial| {
            sum.plus(1.0, trial.work_done(self.initial.grid().points(), threads))
        })
    }

    pub fn progress(&self) -> Progress {
        self.stopwatch.progress(self.work_done())
    }

    /// Returns the points that have been measured so far.
    pub fn result(&self) -> ConvergenceResult {
        let series = |method: &Method| {
            let points = self
                .request
                .h_list
                .iter()
                .filter_map(|&h| self.point(self.trial(method, h)?));
            Series {
                method: method.clone(),
                points: points.collect(),
            }
        };
        ConvergenceResult {
            request: self.request.clone(),
            reference: self.reference.status(),
            series: self.request.methods.iter().map(series).collect(),
            is_complete: self.is_complete(),
            progress: self.progress(),
        }
    }
}
