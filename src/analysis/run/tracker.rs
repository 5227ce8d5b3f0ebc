//! Follows each method's error in time, against the exact solution or a reference that runs beside the methods.
//!
//! The reference is Lawson's method on the same grid. A second run with twice its step checks it.

use crate::analysis::convergence::reference::{self, MARGIN, MAX_DOUBT};
use crate::analysis::status::{Reading, RunFault};
use crate::analysis::{Timeline, memory};
use crate::numerics::state::ErrorNorm;
use crate::platform::threads;
use crate::problem::Exact;
use crate::{Method, RunRequest, SetupError, Simulation, State, Stop};

/// The reference is checked at least this often, however far apart the measurements are.
const TICKS_PER_CHECK: u64 = 256;
/// Less work than this, in grid points times steps, is not worth a second thread.
const MIN_WORK_TO_SHARE: u64 = 2048;

/// When and why the reference solution could no longer be trusted. No error is measured from then on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReferenceLoss {
    /// The first step of the methods at which the reference was found wanting.
    pub step: u64,
    /// Why the reference stopped, or `None` if halving its step changed it by more than 1 %.
    pub stop: Option<Stop>,
}

/// The runs of some methods, and the solution that they are measured against.
pub struct Tracker {
    timeline: Timeline,
    runs: Vec<Simulation>,
    truth: Truth,
    norm: ErrorNorm,
    /// The number of ticks in a step. A tick is a step of the reference's coarser run.
    parts: u64,
    ticks: u64,
    loss: Option<ReferenceLoss>,
}

enum Truth {
    Exact(Exact),
    Reference {
        coarse: Box<Simulation>,
        fine: Box<Simulation>,
    },
}

impl Tracker {
    /// Starts the runs of a `request`, whose shift must be known. Errors are measured in Hʳ × Hʳ⁻¹.
    pub fn new(request: &RunRequest, exact: Option<Exact>, r: f64) -> Result<Self, SetupError> {
        let (timeline, grid) = (request.timeline, request.problem.grid());
        let bulk: usize = request.methods.iter().map(Method::bulk).sum();
        memory::check(memory::bytes_for_runs(grid, bulk + 3))?;
        let initial = request.problem.initial_state()?;
        let exact = exact.map(Exact::resolved);
        let norm = ErrorNorm::new(exact.as_ref().map_or(grid, Exact::grid), r);
        let (truth, parts) = if let Some(exact) = exact {
            (Truth::Exact(exact), 1)
        } else {
            // Every shift is judged against the same solution.
            let equation = request.problem.equation().unshifted();
            // With two parts or more, Lawson's method itself can be measured.
            let parts =
                ((timeline.h / reference::step_for_data(&equation, &initial)).ceil() as u64).max(2);
            crate::analysis::timeline::check(
                timeline.h / (2.0 * parts as f64),
                timeline.end_time(),
            )?;
            let start = |parts: u64| {
                let run = Simulation::new(
                    &equation,
                    Method::LAWSON4,
                    timeline.h / parts as f64,
                    initial.clone(),
                )?;
                let turn = timeline.turning_step().map(|turn| turn * parts);
                Ok::<_, SetupError>(Box::new(
                    run.turning_after(turn).on_threads(threads::count() / 2),
                ))
            };
            (
                Truth::Reference {
                    coarse: start(parts)?,
                    fine: start(2 * parts)?,
                },
                parts,
            )
        };
        let runs = request
            .methods
            .iter()
            .map(|method| request.simulation(method, initial.clone()));
        Ok(Self {
            timeline,
            runs: runs.collect::<Result<_, _>>()?,
            truth,
            norm,
            parts,
            ticks: 0,
            loss: None,
        })
    }

    /// Returns the last step that is complete.
    pub fn step(&self) -> u64 {
        self.ticks / self.parts
    }

    pub fn loss(&self) -> Option<ReferenceLoss> {
        self.loss
    }

    /// Whether no later error can be measured, since the reference is lost or every method has stopped.
    pub fn has_ended(&self) -> bool {
        self.loss.is_some() || self.runs.iter().all(|run| run.stop().is_some())
    }

    /// Advances towards a `step` that is not yet behind, and takes the ticks that it spends from the `budget`. Returns
    /// each method's error there, or `None` if the budget ran out first.
    pub fn errors_at(&mut self, step: u64, budget: &mut u64) -> Option<Vec<Reading>> {
        while !self.has_ended() && self.ticks < step * self.parts {
            let to_the_check = TICKS_PER_CHECK - self.ticks % TICKS_PER_CHECK;
            let ticks = (step * self.parts - self.ticks)
                .min(to_the_check)
                .min(*budget);
            if ticks == 0 {
                return None;
            }
            *budget -= ticks;
            self.advance(ticks);
            if ticks == to_the_check {
                self.check();
            }
        }
        Some(self.measure())
    }

    fn advance(&mut self, ticks: u64) {
        self.ticks += ticks;
        let step = self.step();
        // A run that stops keeps its reason, which `measure` reads.
        let advance = |run: &mut Simulation, steps: u64| _ = run.advance(steps);
        let mut methods = || {
            self.runs
                .iter_mut()
                .for_each(|run| advance(run, step - run.steps()));
        };
        let Truth::Reference { coarse, fine } = &mut self.truth else {
            return methods();
        };
        let is_shared = ticks * fine.state().grid().points() as u64 >= MIN_WORK_TO_SHARE;
        let mut one = || advance(fine, 2 * ticks);
        let mut other = || {
            advance(coarse, ticks);
            methods();
        };
        if is_shared {
            threads::join(one, other);
        } else {
            one();
            other();
        }
    }

    /// Returns the reference's own error, and gives the reference up if that is too large.
    fn check(&mut self) -> f64 {
        let Truth::Reference { coarse, fine } = &self.truth else {
            return 0.0;
        };
        // Two runs can agree more closely than round-off lets either be trusted.
        let doubt =
            self.norm.error(coarse.state(), fine.state()) + f64::EPSILON * fine.steps() as f64;
        let stop = fine.stop().or(coarse.stop());
        if stop.is_some() || doubt.is_nan() || doubt > MAX_DOUBT {
            self.loss.get_or_insert(ReferenceLoss {
                step: self.ticks.div_ceil(self.parts),
                stop,
            });
        }
        doubt
    }

    /// Returns each method's error at the present step.
    fn measure(&mut self) -> Vec<Reading> {
        let (doubt, exact) = (self.check(), self.exact_state());
        let truth = match &self.truth {
            Truth::Exact(_) => exact.as_ref(),
            Truth::Reference { fine, .. } => self.loss.is_none().then(|| fine.state()),
        };
        let reading = |run: &Simulation| {
            run.stop()
                .map_or(Ok(()), |stop| Err(RunFault::Stopped(stop)))?;
            let truth = truth.ok_or(RunFault::NoReference)?;
            let error = self.norm.error(&run.state().resampled(truth.grid()), truth);
            if error < MARGIN * doubt {
                Err(RunFault::TooAccurate)
            } else {
                Ok(Some(error))
            }
        };
        self.runs.iter().map(reading).collect()
    }

    fn exact_state(&self) -> Option<State> {
        self.exact()?
            .at(self.timeline.true_time(self.timeline.time_of(self.step())))
    }

    /// Returns the exact solution, unless errors are measured against a reference.
    pub fn exact(&self) -> Option<&Exact> {
        match &self.truth {
            Truth::Exact(exact) => Some(exact),
            Truth::Reference { .. } => None,
        }
    }

    /// Returns the present state of the reference, and the length of a tick.
    #[cfg(feature = "cli")]
    pub fn reference(&self) -> Option<(&State, f64)> {
        match &self.truth {
            Truth::Exact(_) => None,
            Truth::Reference { fine, .. } => {
                Some((fine.state(), self.timeline.h / self.parts as f64))
            }
        }
    }
}
