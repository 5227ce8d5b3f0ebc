//! One method's run at one step size, in the search for a safe step.

use crate::analysis::progress;
use crate::analysis::run::Runner;
use crate::platform::clock::Instant;
use crate::{RunRequest, State, Stop};

/// How one method's run at one step size ended.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub enum TrialResult {
    /// The run reached the end time, with this largest energy error.
    Finished(f64),
    /// The run was aborted at `time`, when its energy error exceeded `bound`.
    ExceededBound {
        bound: f64,
        time: f64,
    },
    Stopped {
        reason: Stop,
        time: f64,
    },
    /// The energy had no finite value at `time`.
    NoEnergy {
        time: f64,
    },
}

impl TrialResult {
    /// The largest energy error, if the run reached the end time.
    pub fn error(self) -> Option<f64> {
        match self {
            Self::Finished(error) => Some(error),
            _ => None,
        }
    }
}

/// One method's trial at one step size: not started, in progress, or ended with an outcome.
#[derive(Default)]
pub(super) struct StepTrial {
    pub outcome: Option<TrialResult>,
    run: Option<TrialRun>,
}

/// A trial in progress. It is the same computation as the Lab's run, so even a chaotic one has the same error there.
struct TrialRun {
    runner: Runner,
    largest_error: f64,
}

impl StepTrial {
    /// Returns the steps that the run has taken, or 0 if it is not in progress.
    pub fn steps(&self) -> u64 {
        self.run
            .as_ref()
            .map_or(0, |run| run.runner.simulation.steps())
    }

    /// Frees the memory of a run that is no longer needed.
    pub fn abandon(&mut self) {
        self.run = None;
    }

    /// Continues the run of the request's one method until the `deadline`. It measures the energy at every step, and
    /// aborts if the error exceeds `bound`.
    pub fn work(&mut self, request: &RunRequest, initial: &State, bound: f64, deadline: Instant) {
        let (equation, last) = (request.problem.equation(), request.timeline.last_step());
        let run = self.run.get_or_insert_with(|| {
            let mut runner = Runner::new(request, &request.methods[0], initial)
                .expect("the search has checked the data");
            runner.simulation = runner.simulation.on_threads(1);
            TrialRun {
                runner,
                largest_error: 0.0,
            }
        });
        while self.outcome.is_none() {
            let step = run.runner.simulation.steps();
            self.outcome = if step == last {
                Some(TrialResult::Finished(run.largest_error))
            } else {
                run.advance_to(
                    last.min(step + progress::steps_per_clock_check(equation.grid())),
                    bound,
                    last,
                )
            };
            if Instant::now() >= deadline {
                break;
            }
        }
        self.run.take_if(|_| self.outcome.is_some());
    }
}

impl TrialRun {
    /// Goes on to `step`, and returns the outcome if the trial ends on the way.
    fn advance_to(&mut self, step: u64, bound: f64, last: u64) -> Option<TrialResult> {
        let outcome = self.runner.run_to(step, 1, |run, monitor| {
            let (energy, time) = (monitor.energy(run.state()), run.time());
            let error = monitor.energy_error(energy).abs();
            self.largest_error = self.largest_error.max(error);
            let passed = (error > bound).then_some(TrialResult::ExceededBound { bound, time });
            passed.or((!error.is_finite()).then_some(TrialResult::NoEnergy { time }))
        });
        let run = &mut self.runner.simulation;
        if let Some(TrialResult::NoEnergy { .. }) = outcome {
            // Just before a divergence the energy overflows, and the divergence is the better thing to report.
            let _ = run.advance(16.min(last - run.steps()));
        }
        run.stop()
            .map(|reason| TrialResult::Stopped {
                reason,
                time: run.time(),
            })
            .or(outcome)
    }
}
