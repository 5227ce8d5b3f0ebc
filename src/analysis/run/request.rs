//! What a run of several methods is asked for.

use crate::analysis::{Timeline, experiment, timeline};
use crate::platform::threads;
use crate::{Method, Problem, SetupError, Simulation, State};

/// Asks for the history of a run: each method's energy, momentum and action drift over time.
#[derive(Clone, Debug, PartialEq)]
pub struct RunRequest {
    pub(crate) problem: Problem,
    pub(crate) methods: Vec<Method>,
    pub(crate) timeline: Timeline,
    pub(crate) every: Option<u64>,
    /// Whether the energy is measured between the rows too, for its largest error.
    pub(crate) tracks_max_error: bool,
    pub(crate) measures_error: bool,
}

impl RunRequest {
    /// Makes a request for runs with the step size `h`, to the first step at or past `t_end`, with about 1000 rows
    /// each.
    ///
    /// # Errors
    /// If there is no method, if `h` is not positive or `t_end` is negative, or if the run would take more
    /// than 10¹² steps.
    pub fn new(
        problem: &Problem,
        methods: impl IntoIterator<Item = Method>,
        h: f64,
        t_end: f64,
    ) -> Result<Self, SetupError> {
        timeline::check(h, t_end)?;
        Ok(Self {
            problem: problem.clone(),
            methods: experiment::collect_methods(methods)?,
            timeline: Timeline {
                h,
                t_end,
                turn: None,
            },
            every: None,
            tracks_max_error: false,
            measures_error: false,
        })
    }

    /// Records a row at each multiple of `steps`, and at the last step. 0 counts as 1.
    #[must_use]
    pub fn every(self, steps: u64) -> Self {
        Self {
            every: Some(steps.max(1)),
            ..self
        }
    }

    /// Also measures each row's [error](crate::RunRow::error). Unless the exact solution is known, that takes a reference
    /// run, which can cost a hundred times as much as the methods.
    #[must_use]
    pub fn with_error(self) -> Self {
        Self {
            measures_error: true,
            ..self
        }
    }

    /// Returns this request with a value for its automatic shift σ, which the methods need before they can start.
    /// Finding it takes a short pilot run that averages f′(u). If σ is already known, nothing changes.
    pub(crate) fn with_shift_found(self) -> Result<Self, SetupError> {
        Ok(Self {
            problem: self.problem.with_shift_found()?,
            ..self
        })
    }

    /// Starts one method's simulation, with its share of the threads.
    pub(crate) fn simulation(
        &self,
        method: &Method,
        initial: State,
    ) -> Result<Simulation, SetupError> {
        let simulation = Simulation::new(
            self.problem.equation(),
            method.clone(),
            self.timeline.h,
            initial,
        )?;
        // The methods run side by side, and share the threads.
        Ok(simulation
            .turning_after(self.timeline.turning_step())
            .on_threads(threads::count() / self.methods.len()))
    }
}
