//! One method's run at one step size, in the search for a safe step.

use crate::analysis::resonance::Mode;
use crate::analysis::run::{GrownMode, GrowthDetector, Runner, Trend};
use crate::analysis::{History, progress};
use crate::platform::clock::Instant;
use crate::{RunRequest, State, Stop};

/// How one method's run at one step size ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// At the end time, with this largest energy error.
    Finished(f64),
    /// The same, but this mode grew and took the energy with it, of which the window would warn.
    Grew {
        mode: Mode,
        error: f64,
    },
    /// It was given up at this time, when its energy error had passed this bound.
    Passed {
        bound: f64,
        time: f64,
    },
    Stopped {
        reason: Stop,
        time: f64,
    },
    /// Its energy had no finite value at this time.
    NoEnergy {
        time: f64,
    },
}

impl Outcome {
    pub(super) fn error(self) -> Option<f64> {
        match self {
            Self::Finished(error) | Self::Grew { error, .. } => Some(error),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Trial {
    pub outcome: Option<Outcome>,
    run: Option<Run>,
}

/// A trial under way, measured as in the Lab.
struct Run {
    runner: Runner,
    modes: GrowthDetector,
    errors: History,
}

impl Trial {
    /// Those of its run under way.
    pub fn steps(&self) -> u64 {
        self.run
            .as_ref()
            .map_or(0, |run| run.runner.simulation.steps())
    }

    /// Frees the memory of a run that is no longer needed.
    pub fn abandon(&mut self) {
        self.run = None;
    }

    /// Carries the run of the request's one method on, measuring its energy at every step.
    pub fn work(&mut self, request: &RunRequest, initial: &State, bound: f64, deadline: Instant) {
        let (equation, last) = (request.problem.equation(), request.timeline.last_step());
        let run = self.run.get_or_insert_with(|| {
            let mut runner = Runner::new(request, &request.methods[0], initial)
                .expect("the search has checked the data");
            runner.simulation = runner.simulation.on_threads(1);
            let mut errors = History::default();
            errors.record(0, 0.0);
            Run {
                modes: GrowthDetector::new(equation, initial, runner.monitor.energy_scale()),
                runner,
                errors,
            }
        });
        while self.outcome.is_none() {
            let step = run.runner.simulation.steps();
            self.outcome = if step == last {
                Some(run.at_the_end(request))
            } else {
                run.advance_to(
                    last.min(step + progress::steps_at_a_time(equation)),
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

impl Run {
    /// Goes on to `step`, and returns the outcome if the trial ends on the way.
    fn advance_to(&mut self, step: u64, bound: f64, last: u64) -> Option<Outcome> {
        let outcome = self.runner.run_to(step, 1, |run, monitor| {
            let (energy, time) = (monitor.energy(run.state()), run.time());
            let error = monitor.energy_error(energy);
            self.errors.record(run.steps(), error);
            self.modes.offer(run.steps(), run.state(), error);
            let passed = (error.abs() > bound).then_some(Outcome::Passed { bound, time });
            passed.or((!error.is_finite()).then_some(Outcome::NoEnergy { time }))
        });
        let run = &mut self.runner.simulation;
        if let Some(Outcome::NoEnergy { .. }) = outcome {
            // Just before a divergence the energy overflows, and the divergence is the better thing to report.
            let _ = run.advance(16.min(last - run.steps()));
        }
        run.stop()
            .map(|reason| Outcome::Stopped {
                reason,
                time: run.time(),
            })
            .or(outcome)
    }

    fn at_the_end(&self, request: &RunRequest) -> Outcome {
        let error = self.errors.largest_size().unwrap_or_default();
        let is_calm = Trend::of(&self.errors, request.timeline.h).is_calm(error);
        // In a method that drifts, the low modes grow at every step size.
        let is_resonant = |grown: &GrownMode| {
            request.methods[0].card().is_geometric()
                || grown.reader.mode.half_turns(request.timeline.h) > 0.5
        };
        match self
            .modes
            .blamed()
            .filter(|grown| !is_calm && grown.is_large() && is_resonant(grown))
        {
            Some(grown) => Outcome::Grew {
                mode: grown.reader.mode,
                error,
            },
            None => Outcome::Finished(error),
        }
    }
}
