//! One method's run at one step size, in the search for a safe step.

use crate::analysis::progress;
use crate::analysis::resonance::modes::Mode;
use crate::analysis::run::history::History;
use crate::analysis::run::mode_growth::{GrownMode, GrowthDetector};
use crate::analysis::run::trend::Trend;
use crate::platform::clock::Instant;
use crate::settings::Settings;
use crate::{Equation, Monitor, Simulation, State, Stop};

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
    simulation: Simulation,
    monitor: Monitor,
    modes: GrowthDetector,
    errors: History,
}

impl Trial {
    /// Those of its run under way.
    pub fn steps(&self) -> u64 {
        self.run.as_ref().map_or(0, |run| run.simulation.steps())
    }

    /// Frees the memory of a run that is no longer needed.
    pub fn abandon(&mut self) {
        self.run = None;
    }

    /// Carries the run of the one method of the `settings` on, measuring its energy at every step.
    pub fn work(
        &mut self,
        settings: &Settings,
        equation: &Equation,
        initial: &State,
        bound: f64,
        deadline: Instant,
    ) {
        let run = self.run.get_or_insert_with(|| {
            let simulation = settings.simulation(settings.methods[0].clone(), initial.clone());
            let monitor = Monitor::new(equation, initial).expect("the search has checked the data");
            let mut errors = History::default();
            errors.record(0, 0.0);
            Run {
                simulation: simulation.expect("the step is positive").on_threads(1),
                modes: GrowthDetector::new(equation, initial, monitor.energy_scale()),
                monitor,
                errors,
            }
        });
        let (last_step, between_looks) =
            (settings.last_step(), progress::steps_at_a_time(equation));
        while self.outcome.is_none() {
            let steps = between_looks.min(last_step - run.simulation.steps());
            self.outcome = if steps == 0 {
                Some(run.at_the_end(settings))
            } else {
                (0..steps).find_map(|_| run.step(bound, last_step))
            };
            if Instant::now() >= deadline {
                break;
            }
        }
        self.run.take_if(|_| self.outcome.is_some());
    }
}

impl Run {
    /// Takes a step, and returns the outcome if that is the end of the trial.
    fn step(&mut self, bound: f64, last_step: u64) -> Option<Outcome> {
        let run = &mut self.simulation;
        let (stop, time) = (run.step().err(), run.time());
        if let Some(reason) = stop {
            return Some(Outcome::Stopped { reason, time });
        }
        let energy = self.monitor.energy(run.state());
        let error = self.monitor.energy_error(energy);
        if error.abs() > bound {
            return Some(Outcome::Passed { bound, time });
        }
        if !error.is_finite() {
            // Just before a divergence the energy overflows, and the divergence is the better thing to report.
            return Some(match run.advance(16.min(last_step - run.steps())) {
                Ok(()) => Outcome::NoEnergy { time },
                Err(reason) => Outcome::Stopped {
                    reason,
                    time: run.time(),
                },
            });
        }
        self.errors.record(run.steps(), error);
        self.modes.offer(run.steps(), run.state(), error);
        None
    }

    fn at_the_end(&self, settings: &Settings) -> Outcome {
        let error = self.errors.largest_size().unwrap_or_default();
        let is_calm = Trend::of(&self.errors, settings.h).is_calm(error);
        // In a method that drifts, the low modes grow at every step size.
        let is_resonant = |grown: &GrownMode| {
            settings.methods[0].card().is_geometric()
                || grown.reader.mode.half_turns(settings.h) > 0.5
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
