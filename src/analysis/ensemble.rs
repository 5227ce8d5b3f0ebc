//! The drifts of one run for several seeds of its rough data, as a median and a range against time.
//!
//! A drift swings, and the seeds do not swing in step, so a median of its values would hide its size. The time is
//! therefore cut into short stretches, and each seed gives the largest size of its drift in each.

use std::ops::RangeInclusive;
use std::time::Duration;

use itertools::Itertools;

use super::playback::Invariant;
use super::progress::{Stopwatch, Work, steps_per_clock_check};
use super::run::Runner;
use super::{Watch, experiment, memory};
use crate::numerics::bundle::Drifts;
use crate::platform::clock::Instant;
use crate::platform::threads::prelude::*;
use crate::{ExperimentError, Method, Progress, RunRequest, SetupError, Stop};

pub const MAX_SEEDS: u64 = 1000;
/// The number of stretches of time. It is about as many as a printed plot can show.
const MAX_STRETCHES: u64 = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct EnsembleRequest {
    /// The run with the first seed.
    pub run: RunRequest,
    pub seeds: u64,
    pub invariants: Vec<Invariant>,
}

impl EnsembleRequest {
    pub fn compute_with(&self, watch: Watch) -> Result<Ensemble, ExperimentError> {
        let mut runs = EnsembleRuns::new(self)?;
        loop {
            let ensemble = runs.work(experiment::SLICE)?;
            experiment::report(watch, ensemble.progress)?;
            if ensemble.is_complete() {
                return Ok(ensemble);
            }
        }
    }

    /// Returns the steps of each stretch of time. Step 0 has no drift, and is in none.
    pub fn stretches(&self) -> Vec<RangeInclusive<u64>> {
        let last = self.run.timeline.last_step();
        let count = last.min(MAX_STRETCHES);
        (0..count)
            .map(|index| index * last / count + 1..=(index + 1) * last / count)
            .collect()
    }
}

#[derive(Clone, Debug)]
pub struct Ensemble {
    pub request: EnsembleRequest,
    /// The results of each method. The list is empty until all runs have ended.
    pub methods: Vec<MethodEnsemble>,
    /// For each invariant, whether its initial value was too small to divide by for some seed.
    pub cancels: Drifts<bool>,
    pub progress: Progress,
}

impl Ensemble {
    pub fn is_complete(&self) -> bool {
        !self.methods.is_empty()
    }
}

#[derive(Clone, Debug)]
pub struct MethodEnsemble {
    pub method: Method,
    /// For each stretch of time, the size of the drift over the seeds. The list is empty if the invariant was not
    /// asked for, or the problem has none.
    pub sizes: Drifts<Vec<OverSeeds>>,
    /// The runs that stopped early, each with its last step.
    pub stops: Vec<(u64, Stop)>,
}

/// The spread of a size over the seeds. That of a run that has stopped is infinite, since leaving the run out would
/// flatter its method.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OverSeeds {
    pub min: f64,
    pub median: f64,
    pub max: f64,
}

impl OverSeeds {
    /// Returns `None` if there are no `sizes`.
    fn new(sizes: impl Iterator<Item = f64>) -> Option<Self> {
        let sorted = sizes.sorted_by(f64::total_cmp).collect_vec();
        let last = sorted.len().checked_sub(1)?;
        Some(Self {
            min: sorted[0],
            median: sorted[last / 2].midpoint(sorted[last.div_ceil(2)]),
            max: sorted[last],
        })
    }
}

/// The runs of an ensemble, in progress. They work in time slices, so they can report progress and be cancelled.
pub struct EnsembleRuns {
    request: EnsembleRequest,
    stretches: Vec<RangeInclusive<u64>>,
    /// The runs of the first method for each seed, then those of the second, and so on.
    members: Vec<Member>,
    stopwatch: Stopwatch,
}

/// The run of one method from one seed.
struct Member {
    method: Method,
    seed_offset: u64,
    /// The run, from its start until its end.
    runner: Option<Box<Runner>>,
    steps: u64,
    is_done: bool,
    stop: Option<Stop>,
    /// The largest size of each drift, in each stretch that the run has reached.
    sizes: Drifts<Vec<f64>>,
    cancels: Drifts<bool>,
}

impl EnsembleRuns {
    pub fn new(request: &EnsembleRequest) -> Result<Self, SetupError> {
        let RunRequest {
            problem, methods, ..
        } = &request.run;
        memory::check_on_threads(problem.grid(), methods, 0)?;
        let member = |(method, seed_offset): (&Method, u64)| Member {
            method: method.clone(),
            seed_offset,
            runner: None,
            steps: 0,
            is_done: false,
            stop: None,
            sizes: Drifts::default(),
            cancels: Drifts::default(),
        };
        Ok(Self {
            request: request.clone(),
            stretches: request.stretches(),
            members: methods
                .iter()
                .cartesian_product(0..request.seeds)
                .map(member)
                .collect(),
            stopwatch: Stopwatch::default(),
        })
    }

    /// Works for about `budget`, and returns what is then known.
    pub fn work(&mut self, budget: Duration) -> Result<Ensemble, SetupError> {
        let start = Instant::now();
        // `par_bridge` hands the runs out in order, so only about one for each thread holds memory.
        (self.members.iter_mut())
            .filter(|member| !member.is_done)
            .take_while(|_| start.elapsed() < budget)
            .par_bridge()
            .try_for_each(|member| member.work(&self.request, &self.stretches, start + budget))?;
        self.stopwatch.add(start.elapsed());

        let last_step = self.request.run.timeline.last_step();
        let work = self.members.iter().fold(Work::default(), |sum, member| {
            let done = if member.is_done {
                last_step
            } else {
                member.steps
            };
            sum.plus(
                member.method.cost(),
                Work {
                    done: done as f64,
                    all: last_step as f64,
                },
            )
        });
        let mut methods = Vec::new();
        if self.members.iter().all(|member| member.is_done) {
            let of_each = self.members.chunks(self.request.seeds as usize);
            methods.extend(of_each.map(|members| self.summary(members)));
        }
        Ok(Ensemble {
            request: self.request.clone(),
            methods,
            cancels: Drifts::from_fn(|invariant| {
                self.members.iter().any(|member| member.cancels[invariant])
            }),
            progress: self.stopwatch.progress(work),
        })
    }

    /// Sums up the finished runs of one method.
    fn summary(&self, members: &[Member]) -> MethodEnsemble {
        let over_seeds = |invariant: Invariant, index: usize| {
            let size = |member: &Member| {
                if member.steps < *self.stretches[index].end() {
                    return Some(f64::INFINITY);
                }
                member.sizes[invariant].get(index).copied()
            };
            OverSeeds::new(members.iter().filter_map(size))
        };
        let sizes = |invariant| {
            let is_measured = members
                .iter()
                .any(|member| !member.sizes[invariant].is_empty());
            let count = if is_measured { self.stretches.len() } else { 0 };
            (0..count)
                .map_while(|index| over_seeds(invariant, index))
                .collect()
        };
        MethodEnsemble {
            method: members[0].method.clone(),
            sizes: Drifts::from_fn(sizes),
            stops: members
                .iter()
                .filter_map(|member| Some((member.steps, member.stop?)))
                .collect(),
        }
    }
}

impl Member {
    /// Starts or continues the run, until it ends or the `deadline` passes.
    fn work(
        &mut self,
        request: &EnsembleRequest,
        stretches: &[RangeInclusive<u64>],
        deadline: Instant,
    ) -> Result<(), SetupError> {
        let mut runner = match self.runner.take() {
            Some(runner) => runner,
            None => self.start(&request.run)?,
        };
        let stride = steps_per_clock_check(request.run.problem.grid());
        loop {
            let index = stretches.partition_point(|stretch| *stretch.end() <= self.steps);
            self.is_done = index == stretches.len() || self.stop.is_some();
            if self.is_done {
                return Ok(());
            }
            let last = (self.steps + stride).min(*stretches[index].end());
            runner.run_to(last, 1, |simulation, monitor| {
                for &invariant in &request.invariants {
                    if let Some(drift) = invariant.drift(monitor, simulation.state()) {
                        let sizes = &mut self.sizes[invariant];
                        sizes.resize(index + 1, 0.0);
                        sizes[index] = sizes[index].max(if drift.is_nan() {
                            f64::INFINITY
                        } else {
                            drift.abs()
                        });
                    }
                }
                self.steps = simulation.steps();
                None::<()>
            });
            self.stop = runner.simulation.stop();
            if Instant::now() >= deadline {
                self.runner = Some(runner);
                return Ok(());
            }
        }
    }

    fn start(&mut self, first: &RunRequest) -> Result<Box<Runner>, SetupError> {
        let problem = first.problem.varied([].into_iter(), self.seed_offset)?;
        let run = RunRequest {
            problem,
            ..first.clone()
        }
        .with_shift_found()?;
        let runner = Runner::new(&run, &self.method, &run.problem.initial_state()?)?;
        self.cancels.energy = runner.monitor.energy_cancels();
        self.cancels.momentum = runner.monitor.momentum_cancels();
        Ok(runner.into())
    }
}
