//! The search for a safe step: the nearest h at which no method does much worse than at the steps around it.
//!
//! Theory only suggests the order in which steps are tried. The usual size of an energy error depends on the problem
//! and the method, so some *neighbours*, a few per cent away, are run first.

mod candidates;
mod request;
mod trial;

use std::time::Duration;

use candidates::candidates;
use itertools::Itertools;
pub use request::{SafeStepRequest, SafeStepResult};
use trial::StepTrial;
pub use trial::TrialResult;

use super::resonance::Linearisation;
use super::{Timeline, memory};
use crate::platform::clock::Instant;
use crate::platform::threads;
use crate::platform::threads::prelude::*;
use crate::{Monitor, RunRequest, SetupError, State};

/// The neighbours lie at least this share of h away.
const MIN_NEIGHBOUR_DISTANCE: f64 = 0.02;
const NEIGHBOURS_ON_A_SIDE: usize = 3;

/// At a safe step, a method's largest energy error is at most this many times the least of its neighbours'.
const MAX_ERROR_RATIO: f64 = 2.0;
/// At a safe step, the energy error is also under this value, unless the method drifts at every step size. Where
/// resonances crowd, all the neighbours may lie in one.
const MAX_ERROR: f64 = 0.5;
/// Energy errors under this value count as equal.
const ROUND_OFF: f64 = 1e-9;

/// A step size with each method's outcome, where that was needed.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct Tried {
    pub h: f64,
    pub outcomes: Vec<Option<TrialResult>>,
}

/// The step sizes that a search has tried, and the safe one if it found any.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct SearchAnswer {
    /// The step sizes that were tried, beginning with the one that the search started from.
    pub tried: Vec<Tried>,
    pub safe: Option<Tried>,
}

/// Where a search stands.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub enum SearchStatus {
    /// The step size that is being tried, how many have been, and how far its runs are, from 0 to 1.
    Trying {
        h: f64,
        count: usize,
        share: f64,
    },
    Answered(SearchAnswer),
}

/// One run of the search: the indices of its step size and of its method.
#[derive(Clone, Copy, PartialEq)]
struct RunIndex {
    step: usize,
    method: usize,
}

/// A search in progress. It works in time slices, so it can report progress and be cancelled. The answer does not
/// depend on the threads.
pub struct SafeSearch {
    request: RunRequest,
    initial: State,
    /// The candidate step sizes in order of preference, beginning with the current h.
    steps: Vec<f64>,
    /// For each method, the indices of the steps that it is compared with.
    neighbours: Vec<Vec<usize>>,
    /// The trials, by step size and then by method.
    trials: Vec<Vec<StepTrial>>,
}

impl SafeSearch {
    pub fn new(request: &RunRequest, linearisation: Linearisation) -> Result<Self, SetupError> {
        memory::check_on_threads(request.problem.grid(), &request.methods, 0)?;
        let request = &request.clone().with_shift_found()?;
        let initial = request.problem.initial_state()?;
        Monitor::new(request.problem.equation(), &initial)?;
        let (centre, steps) = candidates(request, &initial, linearisation);
        let on_the_side = |side: f64| {
            let is_far_enough = move |&h: &f64| side * (h / centre - 1.0) >= MIN_NEIGHBOUR_DISTANCE;
            let far = steps.iter().positions(is_far_enough);
            far.filter(|&step| step > 0).take(NEIGHBOURS_ON_A_SIDE)
        };
        // A drift grows with h, so it is no resonance unless longer steps do better.
        let neighbours = |method: &crate::Method| -> Vec<usize> {
            let has_longer = on_the_side(1.0).next().is_some();
            if has_longer && !method.is_geometric() {
                on_the_side(1.0).collect()
            } else {
                on_the_side(-1.0).chain(on_the_side(1.0)).collect()
            }
        };
        let for_each_method = |_| {
            request
                .methods
                .iter()
                .map(|_| StepTrial::default())
                .collect()
        };
        Ok(Self {
            request: request.clone(),
            neighbours: request.methods.iter().map(neighbours).collect(),
            trials: steps.iter().map(for_each_method).collect(),
            steps,
            initial,
        })
    }

    /// Works for about `budget`, in parallel.
    pub fn work(&mut self, budget: Duration) -> SearchStatus {
        let deadline = Instant::now() + budget;
        let (_, mut wanted) = self.review();
        wanted.truncate(threads::count());
        let bounds: Vec<f64> = wanted
            .iter()
            .map(|&run| self.abort_threshold(run))
            .collect();
        let mut running = Vec::new();
        for (step, trials) in self.trials.iter_mut().enumerate() {
            for (method, trial) in trials.iter_mut().enumerate() {
                if let Some(place) = wanted
                    .iter()
                    .position(|&run| run == RunIndex { step, method })
                {
                    running.push((self.steps[step], method, bounds[place], trial));
                } else {
                    trial.abandon();
                }
            }
        }
        running
            .into_par_iter()
            .for_each(|(h, method, bound, trial)| {
                let request = RunRequest {
                    timeline: Timeline {
                        h,
                        ..self.request.timeline
                    },
                    methods: vec![self.request.methods[method].clone()],
                    ..self.request.clone()
                };
                trial.work(&request, &self.initial, bound, deadline);
            });
        self.status()
    }

    fn status(&self) -> SearchStatus {
        let (answer, wanted) = self.review();
        let Some(&RunIndex { step, method }) = wanted.first() else {
            return SearchStatus::Answered(answer);
        };
        let h = self.steps[step];
        let steps_taken = self.trials[step][method].steps();
        let has_begun =
            |trials: &&Vec<StepTrial>| trials.iter().any(|trial| trial.outcome.is_some());
        SearchStatus::Trying {
            h,
            count: self.trials.iter().filter(has_begun).count(),
            share: steps_taken as f64 * h / self.request.timeline.end_time().max(h),
        }
    }

    /// Whether a method's energy drifts at every step size, because the method is not geometric.
    fn drifts(&self, method: usize) -> bool {
        !self.request.methods[method].is_geometric()
    }

    /// Whether a run is made before any step is judged, because it is at the current h or at a neighbour.
    fn is_baseline(&self, RunIndex { step, method }: RunIndex) -> bool {
        step == 0 || self.neighbours[method].contains(&step)
    }

    /// Returns the energy error above which no step is safe, whatever the neighbours do.
    fn ceiling(&self, method: usize) -> f64 {
        if self.drifts(method) {
            f64::INFINITY
        } else {
            MAX_ERROR
        }
    }

    /// Returns the largest energy error that is safe in a run. It is infinite for a method that drifts until it fails
    /// even at its neighbours, since no step nearby cures that.
    fn bound(&self, RunIndex { step, method }: RunIndex) -> f64 {
        // Away from resonances the error goes like h².
        let scaled = |&neighbour: &usize| {
            let error = self.trials[neighbour][method].outcome?.error()?;
            Some(error * (self.steps[step] / self.steps[neighbour]).powi(2))
        };
        let errors = self.neighbours[method].iter().filter_map(scaled);
        let usual = errors.fold(f64::INFINITY, f64::min);
        (MAX_ERROR_RATIO * usual).clamp(ROUND_OFF, self.ceiling(method))
    }

    /// Returns the energy error at which a run is aborted.
    fn abort_threshold(&self, run: RunIndex) -> f64 {
        if self.is_baseline(run) {
            self.ceiling(run.method)
        } else {
            self.bound(run)
        }
    }

    /// Returns the answer so far, and the runs that it still waits for, the most urgent first.
    fn review(&self) -> (SearchAnswer, Vec<RunIndex>) {
        let (mut answer, count) = (SearchAnswer::default(), self.request.methods.len());
        let outcome = |RunIndex { step, method }: RunIndex| self.trials[step][method].outcome;
        let runs = (0..self.steps.len())
            .cartesian_product(0..count)
            .map(|(step, method)| RunIndex { step, method });
        let mut wanted = runs
            .filter(|&run| self.is_baseline(run) && outcome(run).is_none())
            .collect_vec();
        if !wanted.is_empty() {
            return (answer, wanted);
        }
        // The methods that keep their energy are judged first, since a resonance shows soonest in them.
        let methods = (0..count)
            .sorted_by_key(|&method| self.drifts(method))
            .collect_vec();
        for (step, &h) in self.steps.iter().enumerate() {
            // Other runs may have ended too, but which ones depends on the threads.
            let known = |method| {
                let run = RunIndex { step, method };
                if self.is_baseline(run) {
                    outcome(run)
                } else {
                    None
                }
            };
            let mut tried = Tried {
                h,
                outcomes: (0..count).map(known).collect(),
            };
            let mut passes = |&method: &usize| {
                tried.outcomes[method] = outcome(RunIndex { step, method });
                let Some(outcome) = tried.outcomes[method] else {
                    wanted.push(RunIndex { step, method });
                    return false;
                };
                outcome.error().unwrap_or(f64::INFINITY) <= self.bound(RunIndex { step, method })
            };
            let is_judged = |method: usize| self.bound(RunIndex { step, method }).is_finite();
            if answer.safe.is_none() && (0..count).any(is_judged) && methods.iter().all(&mut passes)
            {
                answer.safe = Some(tried.clone());
            }
            if tried.outcomes.iter().any(Option::is_some) {
                answer.tried.push(tried);
            }
        }
        (answer, wanted)
    }
}
