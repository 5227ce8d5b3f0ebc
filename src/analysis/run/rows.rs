//! A run's history as rows of numbers: the library's call, which `kgscope run` also makes.

use std::fmt;
use std::ops::ControlFlow;

use crate::analysis::experiment::ExperimentError;
use crate::analysis::progress::{Progress, Stopwatch, Work};
use crate::analysis::run::request::RunRequest;
use crate::analysis::run::runner::Runner;
use crate::analysis::{experiment, memory};
use crate::platform::clock::Instant;
use crate::platform::threads::prelude::*;
use crate::{Method, Monitor, SetupError, Simulation, State, Stop};

/// Grid points times steps between two looks at the clock.
const STRETCH: usize = 1 << 20;

/// What is measured at one step of a run. [`Monitor`] defines each quantity.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RunRow {
    /// The number of steps taken.
    pub step: u64,
    /// The time.
    pub t: f64,
    /// The energy.
    pub energy: f64,
    /// Its signed relative error.
    pub energy_error: f64,
    /// The momentum along `x`, `y` and `z`.
    pub momentum: [f64; 3],
    /// The drift of the actions, or `None` if the data have none.
    pub action_drift: Option<f64>,
}

/// The history of one method's run.
pub struct RunHistory {
    method: Method,
    pub(crate) rows: Vec<RunRow>,
    pub(crate) runner: Runner,
}

impl RunRequest {
    /// Runs the methods side by side, and returns their histories in the same order.
    ///
    /// # Errors
    /// If the data or their energy are not finite, or the memory does not suffice.
    pub fn compute(&self) -> Result<Vec<RunHistory>, ExperimentError> {
        self.compute_with(|_| ControlFlow::Continue(()))
    }

    /// The same, and calls `watch` about ten times a second.
    ///
    /// # Errors
    /// Also if `watch` returns [`ControlFlow::Break`].
    pub fn compute_with(
        &self,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Vec<RunHistory>, ExperimentError> {
        self.stream(&mut |_, progress| watch(progress))
    }

    /// The same, but `watch` is shown the histories so far, and may take their rows away.
    pub(crate) fn stream(
        &self,
        watch: &mut dyn FnMut(&mut [RunHistory], Progress) -> ControlFlow<()>,
    ) -> Result<Vec<RunHistory>, ExperimentError> {
        memory::check(memory::to_run(self.problem.grid(), self.methods.len()))?;
        let (initial, last) = (self.problem.initial_state()?, self.timeline.last_step());
        let start = |method: &Method| RunHistory::new(self, method, &initial);
        let mut runs = self
            .methods
            .iter()
            .map(start)
            .collect::<Result<Vec<_>, _>>()?;
        let every = self.every.unwrap_or(((last + 500) / 1000).max(1));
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
            runs.par_iter_mut().for_each(|run| {
                while run.steps_left(last) > 0 && start.elapsed() < experiment::SLICE {
                    run.advance(last, every);
                }
            });
            stopwatch.add(start.elapsed());
        }
    }
}

impl RunHistory {
    /// The method.
    #[must_use]
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// The rows, from step 0 to the last. In a run that stopped, the last is the step before the one that failed.
    #[must_use]
    pub fn rows(&self) -> &[RunRow] {
        &self.rows
    }

    /// The state at the end time.
    ///
    /// # Errors
    /// If the run stopped before it.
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
            runner,
        })
    }

    fn steps_left(&self, last: u64) -> u64 {
        self.final_state()
            .map_or(0, |_| last - self.runner.simulation.steps())
    }

    /// Goes one stretch further towards the step `last`.
    fn advance(&mut self, last: u64, every: u64) {
        // A step that fails destroys the state before it, which is the one worth seeing.
        let saved = self.runner.simulation.checkpoint().clone();
        let stretch = (STRETCH / self.runner.simulation.state().grid().points()).max(16) as u64;
        self.runner.run_to(
            last.min(saved.steps() + stretch),
            every,
            |simulation, monitor| {
                self.rows.push(row(simulation, monitor));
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
        }
    }
}

impl fmt::Debug for RunHistory {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("RunHistory");
        fields
            .field("method", &self.method)
            .field("rows", &self.rows)
            .finish_non_exhaustive()
    }
}

fn row(simulation: &Simulation, monitor: &mut Monitor) -> RunRow {
    let state = simulation.state();
    let energy = monitor.energy(state);
    RunRow {
        step: simulation.steps(),
        t: simulation.time(),
        energy,
        energy_error: monitor.energy_error(energy),
        momentum: monitor.momentum(state),
        action_drift: monitor.action_drift(state),
    }
}
