//! The total error: that of a run against the solution of the equation itself, which includes the error of the grid.

mod ladder;

use std::time::Duration;

use self::ladder::Ladder;
pub use self::ladder::Rung;
use super::convergence::reference::{MARGIN, Reference};
use super::progress::steps_per_clock_check;
use super::status::{Reading, RunFault};
use super::timeline::steps_of;
use super::{memory, timeline};
use crate::platform::clock::Instant;
use crate::{Method, Problem, Progress, SetupError, Simulation, State};

/// Where the reference cannot be refined further, an error counts if it is this many times the reference's own. The
/// reference lacks only higher modes, and errors in different modes add in squares, so the value is still good to 6 %.
const MIN_MARGIN: f64 = 3.0;

/// Asks for the total error of each method on each of several grids, at the first step at or past `t_end`.
#[derive(Clone, Debug, PartialEq)]
pub struct TotalErrorRequest {
    pub problem: Problem,
    pub methods: Vec<Method>,
    /// The N of each grid, in rising order.
    pub grids: Vec<usize>,
    pub h: f64,
    pub t_end: f64,
    /// The r of the space Hʳ × Hʳ⁻¹ in which errors are measured.
    pub norm: f64,
    /// Whether the one run is a checked [`Reference`] in place of a method, so that its error is the grid's alone.
    pub is_of_the_grid: bool,
}

/// The total errors so far.
#[derive(Clone, Debug)]
pub struct TotalErrors {
    pub request: TotalErrorRequest,
    /// The readings by grid, and then by method. One that is still to come is `Ok(None)`.
    pub readings: Vec<Reading>,
    /// The finest reference so far.
    pub reference: Option<Rung>,
    pub is_complete: bool,
    pub progress: Progress,
}

/// The computation of [`TotalErrors`], in slices of time. It makes the runs, and then refines a reference for them.
pub struct TotalErrorStudy {
    pub result: TotalErrors,
    /// How each finished run ended, in the order of the readings.
    ends: Vec<Result<State, RunFault>>,
    run: Option<Simulation>,
    /// The run that takes its place if the error of the grid is wanted.
    grid_run: Option<Reference>,
    ladder: Ladder,
}

impl TotalErrorStudy {
    pub fn new(request: &TotalErrorRequest) -> Result<Self, SetupError> {
        let TotalErrorRequest {
            problem, h, t_end, ..
        } = request;
        timeline::check(*h, *t_end)?;
        let (finest, can_be_refined) = (
            request.grids[request.grids.len() - 1],
            problem.can_be_refined(),
        );
        memory::check(memory::bytes_for_runs(
            problem.grid().with_n(finest)?,
            request.methods.iter().map(Method::bulk).sum(),
        ))?;
        let reading = if can_be_refined {
            Ok(None)
        } else {
            Err(RunFault::GridOnly)
        };
        let time = steps_of(*t_end, *h) as f64 * h;
        let initial = (request.is_of_the_grid && can_be_refined)
            .then(|| problem.initial_state())
            .transpose()?;
        Ok(Self {
            result: TotalErrors {
                request: request.clone(),
                readings: vec![reading; request.grids.len() * request.methods.len()],
                reference: None,
                is_complete: !can_be_refined,
                progress: Progress::default(),
            },
            ends: Vec::new(),
            run: None,
            grid_run: initial.map(|initial| {
                Reference::new(problem.equation(), &initial, vec![time], request.norm)
            }),
            ladder: Ladder::new(problem, finest, time, request.norm),
        })
    }

    /// Works for about `budget`.
    pub fn work(&mut self, budget: Duration) {
        let deadline = Instant::now() + budget;
        while !self.result.is_complete {
            if self.ends.len() < self.result.readings.len() {
                let end = match &mut self.grid_run {
                    Some(run) => {
                        run.work(deadline);
                        run.status()
                            .map(|_| run.last_state().cloned().ok_or(RunFault::NoReference))
                    }
                    None => self.advance_the_run().transpose(),
                };
                self.ends.extend(end);
            } else if self.ladder.advance() {
                self.measure();
            }
            if Instant::now() >= deadline {
                break;
            }
        }
        let runs = self.ends.len() as f64 / self.result.readings.len() as f64;
        let share = if self.result.is_complete {
            1.0
        } else {
            0.1 * runs + 0.9 * self.ladder.share_of_its_limit()
        };
        self.result.progress = Progress::at(share);
    }

    /// Advances the next run a little, and returns its state once it has ended.
    fn advance_the_run(&mut self) -> Result<Option<State>, RunFault> {
        let TotalErrorRequest {
            problem,
            methods,
            grids,
            h,
            t_end,
            ..
        } = &self.result.request;
        let start = || {
            let (n, method) = (
                grids[self.ends.len() / methods.len()],
                &methods[self.ends.len() % methods.len()],
            );
            let problem = problem.with_n(n)?.with_shift_found()?;
            Simulation::new(
                problem.equation(),
                method.clone(),
                *h,
                problem.initial_state()?,
            )
        };
        let mut run = self
            .run
            .take()
            .map_or_else(start, Ok)
            .map_err(|_| RunFault::BadStart)?;
        let left = steps_of(*t_end, *h) - run.steps();
        let steps = steps_per_clock_check(run.state().grid()).min(left);
        run.advance(steps).map_err(RunFault::Stopped)?;
        if steps < left {
            self.run = Some(run);
            return Ok(None);
        }
        Ok(Some(run.state().clone()))
    }

    /// Measures the runs against the ladder's newest rung. A reading stands once the rung is good enough for it.
    fn measure(&mut self) {
        let is_last = self.ladder.is_at_the_top();
        let margin = if is_last { MIN_MARGIN } else { MARGIN };
        self.result.reference = self.ladder.rung();
        let of_the_steps = self
            .grid_run
            .as_ref()
            .and_then(Reference::status)
            .map_or(0.0, |status| status.error);
        let open = self
            .result
            .readings
            .iter_mut()
            .zip(&self.ends)
            .filter(|(reading, _)| **reading == Ok(None));
        for (reading, end) in open {
            *reading = match (
                end.as_ref().map(|state| self.ladder.error_of(state)),
                self.result.reference,
            ) {
                (Err(fault), _) => Err(*fault),
                (Ok(Some(error)), Some(rung)) if error + rung.error < MARGIN * of_the_steps => {
                    Err(RunFault::TooAccurate)
                }
                (Ok(Some(error)), Some(rung)) if error >= margin * rung.error => Ok(Some(error)),
                (_, Some(rung)) if is_last && rung.is_round_off() => Err(RunFault::TooAccurate),
                _ if self.ladder.has_stopped() => Err(RunFault::NoReference),
                _ if is_last => Err(RunFault::Unresolved),
                _ => Ok(None),
            };
        }
        self.result.is_complete = !self.result.readings.contains(&Ok(None));
    }
}

#[cfg(feature = "cli")]
impl TotalErrorRequest {
    pub fn compute_with(&self, watch: super::Watch) -> Result<TotalErrors, crate::ExperimentError> {
        let mut study = TotalErrorStudy::new(self)?;
        while !study.result.is_complete {
            study.work(super::SLICE);
            super::experiment::report(watch, study.result.progress)?;
        }
        Ok(study.result)
    }
}

#[cfg(feature = "cli")]
impl TotalErrors {
    /// Iterates over each grid's N and the reading of the method with this `index` there.
    pub fn readings_of(&self, index: usize) -> impl Iterator<Item = (usize, Reading)> {
        let readings = self.readings[index..]
            .iter()
            .step_by(self.request.methods.len());
        self.request.grids.iter().copied().zip(readings.copied())
    }

    /// Returns the slope of log error against log N, if the method's errors under 1 follow a line.
    pub fn slope(&self, index: usize) -> Option<f64> {
        let point = |(n, reading): (usize, Reading)| {
            Some([n as f64, reading.ok()?.filter(|&error| error < 1.0)?].map(f64::log10))
        };
        let line: super::fit::LineFit = self.readings_of(index).filter_map(point).collect();
        line.slope().filter(|_| line.is_close())
    }
}
