//! Computes the runs of a request: the library's call, which `kgscope run` also makes.

use std::ops::ControlFlow;

use super::Runner;
use super::row_errors::{RowErrors, Waiting};
use crate::analysis::progress::{Stopwatch, Work};
use crate::analysis::{experiment, memory};
use crate::platform::clock::Instant;
use crate::platform::threads::prelude::*;
use crate::{
    ExperimentError, Method, Monitor, Progress, ReferenceLoss, RunHistory, RunRequest, RunResult,
    RunRow, SetupError, Simulation, State, Stop,
};

/// The work between two checks of the clock, in grid points times steps.
const WORK_PER_CLOCK_CHECK: usize = 1 << 20;

/// One method's run in progress.
pub struct Running {
    pub method: Method,
    pub rows: Vec<RunRow>,
    pub runner: Runner,
    /// The largest energy error over every step, or `None` unless the request asks for it.
    pub peak: Option<Peak>,
    errors: Waiting,
    /// The last row that has an error.
    pub last_measured: Option<RunRow>,
    pub reference_loss: Option<ReferenceLoss>,
}

/// The extremes of the energy error over every step so far.
#[derive(Clone, Copy, Default)]
pub struct Peak {
    /// The largest finite absolute energy error.
    pub largest_error: f64,
    /// The first time at which the energy had no finite value.
    pub lost_at: Option<f64>,
}

impl Peak {
    fn offer(&mut self, time: f64, error: f64) {
        if error.is_finite() {
            self.largest_error = self.largest_error.max(error.abs());
        } else {
            self.lost_at.get_or_insert(time);
        }
    }
}

impl RunRequest {
    /// Runs the methods in parallel.
    ///
    /// # Errors
    /// If the data or their energy are not finite, or the memory does not suffice.
    pub fn compute(&self) -> Result<RunResult, ExperimentError> {
        self.compute_with(|_| ControlFlow::Continue(()))
    }

    /// Like [`Self::compute`], but reports progress to `watch` about ten times a second.
    ///
    /// # Errors
    /// As for [`Self::compute`], and if `watch` returns [`ControlFlow::Break`].
    pub fn compute_with(
        &self,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<RunResult, ExperimentError> {
        let rows = (self.timeline.last_step() / self.stride()) * self.methods.len() as u64;
        memory::check(rows.saturating_mul(size_of::<RunRow>() as u64))?;
        let runs = self.stream(&|_, _| {}, &mut |_, progress| watch(progress))?;
        let history = |run: Running| RunHistory {
            end: run.final_state().cloned(),
            method: run.method,
            rows: run.rows,
        };
        Ok(RunResult {
            reference_loss: runs[0].reference_loss,
            histories: runs.into_iter().map(history).collect(),
        })
    }

    /// Returns the number of steps from one row to the next.
    pub(crate) fn stride(&self) -> u64 {
        self.every
            .unwrap_or(((self.timeline.last_step() + 500) / 1000).max(1))
    }

    /// Like [`Self::compute_with`], but `watch` is shown the runs so far, and may take their rows away.
    /// `on_state` gets a method's index and its state at step 0, at each multiple of the stride, and at the last step.
    pub(crate) fn stream(
        &self,
        on_state: &(dyn Fn(usize, &State) + Sync),
        watch: &mut dyn FnMut(&mut [Running], Progress) -> ControlFlow<()>,
    ) -> Result<Vec<Running>, ExperimentError> {
        memory::check(memory::bytes_for_runs(
            self.problem.grid(),
            self.methods.iter().map(Method::bulk).sum(),
        ))?;
        let (initial, last) = (self.problem.initial_state()?, self.timeline.last_step());
        let request = self.clone().with_shift_found()?;
        let start = |method: &Method| Running::new(&request, method, &initial);
        let mut runs = self
            .methods
            .iter()
            .map(start)
            .collect::<Result<Vec<_>, _>>()?;
        for (index, run) in runs.iter().enumerate() {
            on_state(index, run.runner.simulation.state());
        }
        let every = self.stride();
        let mut errors = self
            .measures_error
            .then(|| RowErrors::new(&request))
            .transpose()?;
        if let Some(errors) = &mut errors {
            for (run, error) in runs.iter_mut().zip(errors.at_the_start()) {
                run.rows[0].error = error;
            }
        }
        let (mut stopwatch, all) = (Stopwatch::default(), last as f64 * runs.len() as f64);
        loop {
            let left: f64 = runs.iter().map(|run| run.steps_left(last) as f64).sum();
            let progress = stopwatch.progress(Work {
                done: all - left,
                all,
            });
            experiment::report(&mut |progress| watch(&mut runs, progress), progress)?;
            if left == 0.0 {
                return Ok(runs);
            }
            let start = Instant::now();
            let until = errors.as_mut().map_or(last, |errors| {
                let until = errors.work(
                    &mut runs
                        .iter_mut()
                        .map(|run| &mut run.errors)
                        .collect::<Vec<_>>(),
                );
                for run in &mut runs {
                    run.reference_loss = errors.loss();
                }
                until
            });
            let deadline = Instant::now() + experiment::SLICE;
            runs.par_iter_mut().enumerate().for_each(|(index, run)| {
                while run.steps_left(until) > 0 && Instant::now() < deadline {
                    let first = run.rows.len();
                    run.advance(until, last, every, &|state| on_state(index, state));
                    run.add_errors(first);
                }
            });
            stopwatch.add(start.elapsed());
        }
    }
}

impl Running {
    pub fn final_state(&self) -> Result<&State, Stop> {
        self.runner
            .simulation
            .stop()
            .map_or(Ok(self.runner.simulation.state()), Err)
    }

    fn new(request: &RunRequest, method: &Method, initial: &State) -> Result<Self, SetupError> {
        let mut runner = Runner::new(request, method, initial)?;
        Ok(Self {
            method: method.clone(),
            rows: vec![row(&runner.simulation, &mut runner.monitor)],
            errors: Waiting::new(),
            last_measured: None,
            reference_loss: None,
            runner,
            peak: request.tracks_max_error.then(Peak::default),
        })
    }

    fn steps_left(&self, last: u64) -> u64 {
        self.final_state()
            .map_or(0, |_| last - self.runner.simulation.steps())
    }

    /// Gives the rows from the `first` on their errors.
    fn add_errors(&mut self, first: usize) {
        for row in &mut self.rows[first..] {
            if let Some((_, error)) = self.errors.pop_front_if(|(step, _)| *step == row.step) {
                row.error = Some(error);
                self.last_measured = Some(*row);
            }
        }
    }

    /// Advances by about [`WORK_PER_CLOCK_CHECK`] of work towards the step `until`. It adds a row at each multiple of
    /// `every`, at the `last` step, and before a step that fails.
    fn advance(&mut self, until: u64, last: u64, every: u64, on_state: &dyn Fn(&State)) {
        // A step that fails destroys the state before it, which is the one worth seeing.
        let saved = self.runner.simulation.checkpoint().clone();
        let stretch =
            (WORK_PER_CLOCK_CHECK / self.runner.simulation.state().grid().points()).max(16) as u64;
        self.runner.run_to(
            until.min(saved.steps() + stretch),
            if self.peak.is_some() { 1 } else { every },
            |simulation, monitor| {
                let error = if simulation.steps().is_multiple_of(every) {
                    let row = row(simulation, monitor);
                    self.rows.push(row);
                    on_state(simulation.state());
                    row.energy_error
                } else {
                    let energy = monitor.energy(simulation.state());
                    monitor.energy_error(energy)
                };
                if let Some(peak) = &mut self.peak {
                    peak.offer(simulation.time(), error);
                }
                None::<()>
            },
        );
        let Runner {
            simulation,
            monitor,
        } = &mut self.runner;
        let step = simulation.steps();
        if simulation.stop().is_some() && !(step - 1).is_multiple_of(every) {
            let stopped = simulation.checkpoint().clone();
            simulation.restore(&saved);
            let before = simulation.advance(step - 1 - saved.steps());
            self.rows.extend(before.map(|()| row(simulation, monitor)));
            simulation.restore(&stopped);
        } else if simulation.stop().is_none() && step == last && !last.is_multiple_of(every) {
            self.rows.push(row(simulation, monitor));
            on_state(simulation.state());
        }
    }
}

/// Measures the simulation's current state.
fn row(simulation: &Simulation, monitor: &mut Monitor) -> RunRow {
    let state = simulation.state();
    let (energy, momentum) = (monitor.energy(state), monitor.momentum(state));
    RunRow {
        step: simulation.steps(),
        t: simulation.time(),
        energy,
        energy_error: monitor.energy_error(energy),
        momentum,
        momentum_error: monitor.momentum_error(momentum),
        action_drift: monitor.action_drift(state),
        error: None,
    }
}
