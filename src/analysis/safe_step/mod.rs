//! The search for a safe step: the nearest h whose real runs, to the end time, are quiet.
//!
//! Theory only suggests the order in which steps are tried. What counts as quiet depends on the problem, so
//! two steps a few per cent away are run first, to find the usual size of each method's energy error.

mod candidates;
mod trial;

use std::time::Duration;

use candidates::candidates;
pub use trial::Outcome;
use trial::Trial;

use super::resonance::Linearisation;
use super::{Timeline, memory};
use crate::platform::clock::Instant;
use crate::platform::threads;
use crate::platform::threads::prelude::*;
use crate::{Method, Monitor, RunRequest, SetupError, State};

/// The two steps for comparison lie at least this share of h away.
const COMPARED_FROM: f64 = 0.02;

/// A quiet run's largest energy error is at most this many times the lesser of those two steps'.
const ABOVE_THE_USUAL: f64 = 5.0;
/// A quiet run's largest energy error is also under this. Neither bound applies to a method that drifts at every
/// step size.
const LOUD: f64 = 1.0;
/// A method that drifts must stay under this if it fails at the present step, which leaves no size to compare with.
const LOUD_DRIFT: f64 = 10.0;
/// No method's error may exceed that at the present step by more than this factor. Without some slack, a step
/// that is a hair longer could never be the answer.
const SLACK: f64 = 1.1;
/// Smaller errors are all alike.
const ROUND_OFF: f64 = 1e-9;

/// A step size with each method's outcome, where that was needed.
#[derive(Clone, Debug, PartialEq)]
pub struct Tried {
    pub h: f64,
    pub outcomes: Vec<Option<Outcome>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    /// The first is the step that the search set out from.
    pub tried: Vec<Tried>,
    pub quiet: Option<Tried>,
    /// The nearest step, no longer than the first, that is quiet but for a method that drifts at every step size.
    pub quiet_but_for_drift: Option<f64>,
}

/// Where a search stands.
#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    /// The step size that is being tried, how many have been, and how far its runs are, from 0 to 1.
    Trying {
        h: f64,
        count: usize,
        share: f64,
    },
    Answered(Answer),
}

#[derive(Clone, Copy, PartialEq)]
enum Check {
    Quiet,
    Loud,
    /// For the run of the method with this index.
    Waits(usize),
}

/// A search under way. It works in slices, so it can be watched and abandoned. The answer does not
/// depend on the threads.
pub struct SafeSearch {
    request: RunRequest,
    initial: State,
    /// In the order in which they are preferred, from the present h.
    steps: Vec<f64>,
    /// The indices of the present h and of the two steps for comparison.
    first: [usize; 3],
    /// For each step, one for each method.
    trials: Vec<Vec<Trial>>,
}

impl SafeSearch {
    pub fn new(request: &RunRequest, linearisation: Linearisation) -> Result<Self, SetupError> {
        memory::check_on_threads(request.problem.grid(), 0)?;
        let request = &request.clone().with_shift_found()?;
        let initial = request.problem.initial_state()?;
        Monitor::new(request.problem.equation(), &initial)?;
        let (centre, steps) = candidates(request, &initial, linearisation);
        let compared = |side: f64| {
            let is_far_enough = |&h: &f64| side * (h / centre - 1.0) >= COMPARED_FROM;
            steps
                .iter()
                .skip(1)
                .position(is_far_enough)
                .map_or(0, |index| index + 1)
        };
        let for_each_method = |_| request.methods.iter().map(|_| Trial::default()).collect();
        Ok(Self {
            request: request.clone(),
            first: [0, compared(-1.0), compared(1.0)],
            trials: steps.iter().map(for_each_method).collect(),
            steps,
            initial,
        })
    }

    /// Works for about `budget`, in parallel.
    pub fn work(&mut self, budget: Duration) -> Status {
        let (deadline, bounds) = (Instant::now() + budget, self.bounds());
        let mut wanted = self.review().1;
        wanted.truncate(threads::count());
        let mut running = Vec::new();
        for (index, trials) in self.trials.iter_mut().enumerate() {
            for (method, trial) in trials.iter_mut().enumerate() {
                if wanted.contains(&[index, method]) {
                    running.push((self.steps[index], method, trial));
                } else {
                    trial.abandon();
                }
            }
        }
        running.into_par_iter().for_each(|(h, method, trial)| {
            let request = RunRequest {
                timeline: Timeline {
                    h,
                    ..self.request.timeline
                },
                methods: vec![self.request.methods[method].clone()],
                ..self.request.clone()
            };
            trial.work(&request, &self.initial, bounds[method], deadline);
        });
        self.status()
    }

    fn status(&self) -> Status {
        let (answer, wanted) = self.review();
        let Some(&[index, method]) = wanted.first() else {
            return Status::Answered(answer);
        };
        let h = self.steps[index];
        let steps = self.trials[index][method].steps();
        let has_begun = |trials: &&Vec<Trial>| trials.iter().any(|trial| trial.outcome.is_some());
        Status::Trying {
            h,
            count: self.trials.iter().filter(has_begun).count(),
            share: steps as f64 * h / self.request.timeline.end_time().max(h),
        }
    }

    fn methods(&self) -> impl Iterator<Item = (usize, &Method)> + Clone {
        self.request.methods.iter().enumerate()
    }

    /// Whether a run is made before any step is judged. A method that drifts is compared only with itself at
    /// the present step, since its error changes smoothly with h.
    fn comes_first(&self, index: usize, method: usize) -> bool {
        index == 0
            || (self.first.contains(&index) && self.request.methods[method].card().is_geometric())
    }

    /// Those of these runs that have yet to end.
    fn missing_from_the_first(&self) -> Vec<[usize; 2]> {
        let all = self
            .first
            .iter()
            .flat_map(|&index| self.methods().map(move |(method, _)| [index, method]));
        all.filter(|&[index, method]| {
            self.comes_first(index, method) && self.trials[index][method].outcome.is_none()
        })
        .collect()
    }

    /// For each method, the largest energy error that is quiet, as far as that is known yet.
    fn bounds(&self) -> Vec<f64> {
        let is_known = self.missing_from_the_first().is_empty();
        let bound = |(index, method): (usize, &Method)| {
            let [own, below, above] = self.first.map(|step| {
                let error = self.trials[step][index].outcome.and_then(Outcome::error);
                error.filter(|_| is_known).unwrap_or(f64::INFINITY)
            });
            let bound = match method.card().is_geometric() {
                true => (ABOVE_THE_USUAL * below.min(above))
                    .min(SLACK * own)
                    .min(LOUD),
                false if is_known && own.is_infinite() => LOUD_DRIFT,
                false => SLACK * own,
            };
            bound.max(ROUND_OFF)
        };
        self.methods().map(bound).collect()
    }

    /// Looks at the runs of the `methods` at one step in turn, up to the first that fails or has yet to end.
    /// Those that it has looked at go into `tried`.
    fn check(&self, index: usize, methods: &[usize], bounds: &[f64], tried: &mut Tried) -> Check {
        for &method in methods {
            let Some(outcome) = self.trials[index][method].outcome else {
                return Check::Waits(method);
            };
            tried.outcomes[method] = Some(outcome);
            if !matches!(outcome, Outcome::Finished(error) if error <= bounds[method]) {
                return Check::Loud;
            }
        }
        Check::Quiet
    }

    /// A step with what is known of it before any check, from the runs that come first. Other runs
    /// may have ended too, but which ones depends on the threads.
    fn unchecked(&self, index: usize) -> Tried {
        let known = |(method, trial): (usize, &Trial)| {
            trial.outcome.filter(|_| self.comes_first(index, method))
        };
        Tried {
            h: self.steps[index],
            outcomes: self.trials[index].iter().enumerate().map(known).collect(),
        }
    }

    /// The answer so far, and the runs that it still waits for, the most urgent first.
    fn review(&self) -> (Answer, Vec<[usize; 2]>) {
        let (mut answer, mut wanted) = (Answer::default(), self.missing_from_the_first());
        if !wanted.is_empty() {
            return (answer, wanted);
        }
        let (bounds, methods) = (self.bounds(), &self.request.methods);
        // The methods that can resonate are checked first, since they fail soonest.
        let (geometric, drifting): (Vec<usize>, Vec<usize>) =
            (0..methods.len()).partition(|&index| methods[index].card().is_geometric());
        // The shortest step at which a drifting method has stopped. Its drift grows with h.
        let mut stopped_at = f64::INFINITY;
        for (index, &h) in self.steps.iter().enumerate() {
            let mut tried = self.unchecked(index);
            let may_serve_all = answer.quiet.is_none() && h < (1.0 - COMPARED_FROM) * stopped_at;
            let may_serve_some = answer.quiet.is_none()
                && answer.quiet_but_for_drift.is_none()
                && !geometric.is_empty()
                && h <= self.steps[0];
            let mut check = Check::Loud;
            if may_serve_all || may_serve_some {
                check = self.check(index, &geometric, &bounds, &mut tried);
            }
            if check == Check::Quiet {
                answer.quiet_but_for_drift =
                    answer.quiet_but_for_drift.or(may_serve_some.then_some(h));
                check = if may_serve_all {
                    self.check(index, &drifting, &bounds, &mut tried)
                } else {
                    Check::Loud
                };
            }
            match check {
                Check::Quiet => answer.quiet = Some(tried.clone()),
                Check::Waits(method) => wanted.push([index, method]),
                Check::Loud => {}
            }
            if drifting
                .iter()
                .any(|&method| matches!(tried.outcomes[method], Some(Outcome::Stopped { .. })))
            {
                stopped_at = stopped_at.min(h);
            }
            if tried.outcomes.iter().any(Option::is_some) {
                answer.tried.push(tried);
            }
        }
        (answer, wanted)
    }
}
