//! One method stepping one problem.

use std::fmt;

use super::error::require;
use super::integrators::Stepper;
use crate::platform::threads;
use crate::{Equation, Force, Method, SetupError, State, Stop};

/// A method applied to an equation, from initial data, with a fixed step.
///
/// The states depend on nothing but the arguments of [`Simulation::new`]. A step allocates no memory
/// of its own. On a large grid in 2D or 3D it shares its work among the threads of the rayon pool that
/// it is stepped in. A clone goes on from the same step, and gives the same states.
#[derive(Clone)]
pub struct Simulation {
    equation: Equation,
    method: Method,
    h: f64,
    force: Force,
    now: Checkpoint,
    /// The step after which the simulation runs backwards, if any.
    turn: Option<u64>,
}

impl fmt::Debug for Simulation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Simulation"))
            .field("equation", &self.equation)
            .field("method", &self.method)
            .field("h", &self.h)
            .field("steps", &self.now.steps)
            .field("stop", &self.now.stop)
            .finish_non_exhaustive()
    }
}

/// The part of a [`Simulation`] that changes as it steps. A copy of it can be restored later.
#[derive(Clone)]
pub struct Checkpoint {
    steps: u64,
    state: State,
    stepper: Box<dyn Stepper>,
    stop: Option<Stop>,
}

impl Checkpoint {
    pub fn steps(&self) -> u64 {
        self.steps
    }
}

impl Simulation {
    /// A simulation at `t = 0`. A negative `h` runs backwards in time.
    ///
    /// # Errors
    /// If `h` is zero or not finite, or if `initial` is not on the equation's grid.
    pub fn new(
        equation: &Equation,
        method: Method,
        h: f64,
        initial: State,
    ) -> Result<Self, SetupError> {
        require(h != 0.0, "h", h, "finite and not zero")?;
        if initial.grid != equation.grid() {
            return Err(SetupError::GridMismatch);
        }
        let now = Checkpoint {
            steps: 0,
            state: initial,
            stepper: method.stepper(equation, h),
            stop: None,
        };
        Ok(Self {
            equation: equation.clone(),
            method,
            h,
            force: Force::new(equation),
            now,
            turn: None,
        }
        .on_threads(threads::count()))
    }

    /// Splits the transforms of a large grid among about this many `threads`.
    #[doc(hidden)]
    #[must_use]
    pub fn on_threads(mut self, threads: usize) -> Self {
        self.force.set_threads(threads);
        self
    }

    /// Makes the simulation reverse after `turn` steps. From there the time decreases, while the count of steps goes on
    /// rising.
    pub(crate) fn turning_after(self, turn: Option<u64>) -> Self {
        Self { turn, ..self }
    }

    /// Takes one step.
    ///
    /// # Errors
    /// If the run cannot go on. The step that failed is counted, so [`Simulation::time`] says
    /// when. The state is then meaningless, and every later call returns the same reason.
    pub fn step(&mut self) -> Result<(), Stop> {
        self.advance(1)
    }

    /// Takes one step without entering the thread pool, and records any reason to stop.
    fn step_on_this_thread(&mut self) -> Result<(), Stop> {
        if self.now.stop.is_none() && self.turn == Some(self.now.steps) {
            self.reverse_stepper();
        }
        let now = &mut self.now;
        if now.stop.is_none() {
            let failure = match now.stepper.step_and_check(&mut now.state, &mut self.force) {
                Ok(is_finite) => (!is_finite).then_some(Stop::Diverged),
                Err(stop) => Some(stop),
            };
            now.steps += 1;
            now.stop = (self
                .force
                .take_left_the_domain()
                .then_some(Stop::LeftDomain))
            .or(failure);
        }
        self.status()
    }

    /// Replaces the stepper by one that runs backwards from the present state.
    #[cold]
    fn reverse_stepper(&mut self) {
        let back = self.now.stepper.reversed(&self.now.state, &mut self.force);
        self.now.stepper = back.unwrap_or_else(|| self.method.stepper(&self.equation, -self.h));
    }

    /// Returns the reason as an error if the run has stopped.
    fn status(&self) -> Result<(), Stop> {
        self.now.stop.map_or(Ok(()), Err)
    }

    /// Takes `count` steps.
    ///
    /// # Errors
    /// At the first step that fails; see [`Simulation::step`].
    pub fn advance(&mut self, count: u64) -> Result<(), Stop> {
        self.status()?;
        let is_shared = self.force.threads() > 1;
        let mut steps = || (0..count).try_for_each(|_| self.step_on_this_thread());
        // Enter the pool once, and not for each pass of each step.
        if is_shared {
            threads::scope(|_| steps())
        } else {
            steps()
        }
    }

    /// The present state.
    #[must_use]
    pub fn state(&self) -> &State {
        &self.now.state
    }

    /// The number of steps taken.
    #[must_use]
    pub fn steps(&self) -> u64 {
        self.now.steps
    }

    /// The time since the start: the number of steps times `h`.
    #[must_use]
    pub fn time(&self) -> f64 {
        net_steps(self.now.steps, self.turn) as f64 * self.h
    }

    /// A new simulation that starts from the present state and runs with `−h`.
    ///
    /// A symmetric method retraces its steps, up to round-off.
    ///
    /// # Errors
    /// If this simulation has stopped.
    pub fn reversed(&self) -> Result<Self, Stop> {
        self.status()?;
        let mut back = self.fork();
        back.reverse_stepper();
        (back.h, back.now.steps) = (-self.h, 0);
        Ok(back)
    }

    /// Returns how often f or f′ has been evaluated on the whole grid.
    pub(crate) fn evaluations(&self) -> u64 {
        self.force.evaluations()
    }

    /// How many evaluations and transforms have been made.
    #[cfg(test)]
    pub(crate) fn counts(&self) -> super::force_transform::Counts {
        self.force.counts()
    }

    /// Returns an independent copy with fresh work buffers. It shares the tables of weights.
    pub(crate) fn fork(&self) -> Self {
        Self {
            equation: self.equation.clone(),
            method: self.method.clone(),
            h: self.h,
            force: Force::new(&self.equation),
            now: self.now.clone(),
            turn: self.turn,
        }
        .on_threads(self.force.threads())
    }

    /// Why the run has stopped, if it has.
    #[must_use]
    pub fn stop(&self) -> Option<Stop> {
        self.now.stop
    }

    #[cfg(feature = "cli")]
    pub(crate) fn method(&self) -> &Method {
        &self.method
    }

    pub(crate) fn checkpoint(&self) -> &Checkpoint {
        &self.now
    }

    /// Returns to a checkpoint of this simulation or of a fork of it.
    pub(crate) fn restore(&mut self, checkpoint: &Checkpoint) {
        self.now.clone_from(checkpoint);
    }
}

/// Returns the steps forwards minus the steps backwards, in a run that reverses after `turn` steps if that is given.
fn net_steps(steps: u64, turn: Option<u64>) -> u64 {
    turn.map_or(steps, |turn| turn.saturating_sub(turn.abs_diff(steps)))
}
