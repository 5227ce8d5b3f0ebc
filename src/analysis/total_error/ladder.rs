//! Approaches the solution of the equation itself, by doubling N or halving the step, whichever has the larger error.
//!
//! Rough data need a hundred times the modes of the run that is measured. A step that resolved them all would take
//! hours, and the force hardly moves them, so the step is only as short as halving it shows to be needed.

use crate::analysis::memory;
use crate::analysis::progress::steps_per_clock_check;
use crate::numerics::state::ErrorNorm;
use crate::{Method, Problem, SetupError, Simulation, State};

/// The least N of the first rung in each dimension.
const FIRST_N: [usize; 3] = [256, 32, 16];
/// The N at which a formula is searched for features that the rungs so far have all missed.
const PROBE_N: [usize; 3] = [1 << 15, 256, 48];
const FIRST_STEP: f64 = 0.125;
/// The largest N in each dimension. It keeps the memory to a few hundred megabytes.
const MAX_N: [usize; 3] = [1 << 18, 1024, 100];
/// The limit on one run, in grid points times steps. It takes a few seconds.
const MAX_WORK: f64 = (1 << 27) as f64;
/// Where refining gains nothing, the error that is left counts as this many times the last change.
const MAX_TAIL: f64 = 30.0;
/// A change under this is round-off, which refining only adds to.
const ROUND_OFF: f64 = 1e-12;
/// A run that stops is tried with half the step. After this many stops, the solution itself is taken to end.
const MAX_STOPS: u32 = 6;

/// One approximation to the solution of the equation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct Rung {
    pub n: usize,
    /// The step of Lawson's method, or `None` if the solution on this grid is exact.
    pub h: Option<f64>,
    /// The estimate of its own total error.
    pub error: f64,
}

impl Rung {
    pub fn is_round_off(self) -> bool {
        self.error < 2.0 * ROUND_OFF
    }
}

pub struct Ladder {
    problem: Problem,
    time: f64,
    r: f64,
    /// The grid and the number of steps of the run that is being made.
    n: usize,
    steps: u64,
    run: Option<Simulation>,
    /// The state from half as many steps on the same grid, once that run has been made.
    coarse: Option<State>,
    best: Option<(Rung, State, ErrorNorm)>,
    /// How much the solution changed at the last doubling of N, and at the one before.
    changes: [f64; 2],
    /// The initial data on the grid of [`PROBE_N`], unless they are rough.
    probe: Option<(State, ErrorNorm)>,
    stops: u32,
    is_at_the_top: bool,
}

impl Ladder {
    /// Prepares to find the solution at `time`, for runs on grids of up to `n` points.
    pub fn new(problem: &Problem, n: usize, time: f64, r: f64) -> Self {
        let [least, probe_n] = [FIRST_N, PROBE_N].map(|each| each[problem.grid().dim() - 1]);
        let is_a_formula = problem.can_be_refined() && problem.seed().is_none();
        let probe = is_a_formula
            .then(|| problem.with_n(probe_n).ok()?.initial_state().ok())
            .flatten();
        Self {
            problem: problem.clone(),
            time,
            r,
            n: n * least.div_ceil(n).next_power_of_two(),
            steps: (time / FIRST_STEP).ceil() as u64,
            run: None,
            coarse: None,
            best: None,
            changes: [f64::INFINITY; 2],
            probe: probe.map(|state| {
                let norm = ErrorNorm::new(state.grid(), r);
                (state, norm)
            }),
            stops: 0,
            is_at_the_top: false,
        }
    }

    /// Whether no better rung will come.
    pub fn is_at_the_top(&self) -> bool {
        self.is_at_the_top
    }

    /// Whether its runs keep stopping, however short the step.
    pub fn has_stopped(&self) -> bool {
        self.stops >= MAX_STOPS
    }

    pub fn rung(&self) -> Option<Rung> {
        self.best.as_ref().map(|(rung, ..)| *rung)
    }

    /// Returns the error of a `state` against the newest rung. The modes that its grid lacks count as zero.
    pub fn error_of(&self, state: &State) -> Option<f64> {
        let (_, best, norm) = self.best.as_ref()?;
        Some(norm.error(&state.resampled(best.grid()), best))
    }

    fn points(&self) -> f64 {
        (self.n as f64).powf(self.problem.grid().dim() as f64)
    }

    /// Returns how far the ladder has come towards its limit on work, from 0 to 1. It often ends sooner.
    pub fn share_of_its_limit(&self) -> f64 {
        (self.points() * self.steps as f64 / MAX_WORK)
            .min(1.0)
            .powf(0.25)
    }

    /// Does a short piece of work. Returns whether that gave a new rung, or showed that there will be none.
    pub fn advance(&mut self) -> bool {
        // Data that have no value on a finer grid, and a lack of memory, end the ladder where it is.
        let has_a_new_rung = self.try_to_advance();
        self.is_at_the_top |= has_a_new_rung.is_err() || self.has_stopped();
        has_a_new_rung == Ok(true) || self.is_at_the_top
    }

    fn try_to_advance(&mut self) -> Result<bool, SetupError> {
        let mut run = if let Some(run) = self.run.take() {
            run
        } else {
            self.is_at_the_top = self.n > MAX_N[self.problem.grid().dim() - 1];
            if self.is_at_the_top {
                return Ok(false);
            }
            let problem = self.problem.with_n(self.n)?;
            memory::check(memory::bytes_for_runs(problem.grid(), 2))?;
            if let Some(state) = problem.exact().and_then(|exact| exact.at(self.time)) {
                self.climb(state, None);
                return Ok(true);
            }
            self.is_at_the_top = self.points() * self.steps as f64 > MAX_WORK;
            if self.is_at_the_top {
                return Ok(false);
            }
            let h = self.time / self.steps as f64;
            Simulation::new(
                &problem.equation().unshifted(),
                Method::LAWSON4,
                h,
                problem.initial_state()?,
            )?
        };
        if run
            .advance(steps_per_clock_check(run.state().grid()).min(self.steps - run.steps()))
            .is_err()
        {
            (self.coarse, self.steps, self.stops) = (None, 2 * self.steps, self.stops + 1);
        } else if run.steps() < self.steps {
            self.run = Some(run);
        } else if let Some(coarse) = self.coarse.take() {
            self.climb(run.state().clone(), Some(&coarse));
            return Ok(true);
        } else {
            (self.coarse, self.steps) = (Some(run.state().clone()), 2 * self.steps);
        }
        Ok(false)
    }

    /// Returns the error of the initial data on the present grid, if the probe shows one that is clear of its round-off.
    fn missed_data(&self) -> Option<f64> {
        let (probe, norm) = self
            .probe
            .as_ref()
            .filter(|(probe, _)| probe.grid().n() > self.n)?;
        let own = self.problem.with_n(self.n).ok()?.initial_state().ok()?;
        Some(norm.error(&own.resampled(probe.grid()), probe)).filter(|&error| error > 1e-8)
    }

    /// Makes a `state` the newest rung, and chooses the next run. `coarse` is its counterpart with twice the step.
    fn climb(&mut self, state: State, coarse: Option<&State>) {
        let norm = ErrorNorm::new(state.grid(), self.r);
        if let Some((_, before, _)) = self.best.as_ref().filter(|(rung, ..)| rung.n < self.n) {
            self.changes = [
                norm.error(&before.resampled(state.grid()), &state),
                self.changes[0],
            ];
        }
        let of_the_step = coarse.map_or(0.0, |coarse| norm.error(coarse, &state));
        let of_the_grid = tail(self.changes).max(self.missed_data().unwrap_or(0.0));
        let rung = Rung {
            n: self.n,
            h: coarse.map(|_| self.time / self.steps as f64),
            error: (of_the_step + of_the_grid).max(1e-14),
        };
        self.is_at_the_top = of_the_step.max(of_the_grid) < ROUND_OFF;
        if of_the_step > of_the_grid.min(0.1) {
            (self.coarse, self.steps) = (Some(state.clone()), 2 * self.steps);
        } else {
            (self.n, self.steps) = (2 * self.n, (self.steps / 2).max(1));
        }
        self.best = Some((rung, state, norm));
    }
}

/// Estimates the error of a grid from the `last` change by a doubling of N and the one `before`. The changes to come
/// are taken to fall by the same ratio, and to add in squares, since each lies in new modes.
fn tail([last, before]: [f64; 2]) -> f64 {
    if last < ROUND_OFF {
        return last;
    }
    let ratio = last / before;
    let factor = if before.is_finite() && ratio < 1.0 {
        ratio / (1.0 - ratio * ratio).sqrt()
    } else {
        MAX_TAIL
    };
    last * factor.clamp(1.0, MAX_TAIL)
}
