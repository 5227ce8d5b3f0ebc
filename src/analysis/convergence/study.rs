//! The accuracy study: each method at each step size, against the reference and the clock.

use std::f64::consts::PI;
use std::time::Duration;

use super::reference::{self, Reference};
use super::result::{ConvergenceResult, Series};
use super::trial::Trial;
use crate::analysis::memory;
use crate::analysis::progress::{Stopwatch, Work};
use crate::numerics::digits;
use crate::platform::clock::Instant;
use crate::platform::threads;
use crate::platform::threads::prelude::*;
use crate::settings::{self, Key, MAX_STEPS, SettingError, Settings};
use crate::{Equation, Method, SetupError, State};

/// A study under way. It works in slices, so it can be watched and abandoned.
///
/// The reference and the errors are computed in parallel. The trials are then timed again one at
/// a time, since threads that share a core or a cache slow each other.
pub struct Study {
    settings: Settings,
    equation: Equation,
    initial: State,
    reference: Reference,
    /// Those of methods no longer chosen are kept, in case they return.
    trials: Vec<Trial>,
    stopwatch: Stopwatch,
}

/// Checks that a study of these settings is within the limits on steps and memory.
pub fn check(settings: &Settings) -> Result<(), SettingError> {
    let reference = settings
        .equation()
        .map_or(1.0, |equation| reference::step_for(&equation) / 2.0);
    let shortest = settings.h_list.iter().copied().fold(reference, f64::min);
    let mut ends = ends(settings);
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    let latest = ends[ends.len() - 1];
    if latest / shortest > MAX_STEPS {
        let cause = format!(
            "the study would take more than 10^12 steps of {shortest:.1e} to reach t = {latest:e}"
        );
        let key = if shortest < reference {
            Key::HList
        } else {
            Key::ConvergeTEnd
        };
        return Err(key.refusal(cause));
    }
    // Each thread holds a trial. The reference has two runs, and keeps u and v at each end.
    let ends = (17 * ends.len() * settings.grid_points()) as u64;
    memory::check_on_threads(settings, memory::to_run(settings, 2) + ends)
}

/// The true end of the run at each step size.
pub fn ends(settings: &Settings) -> Vec<f64> {
    settings
        .h_list
        .iter()
        .map(|&h| steps_of(settings, h) as f64 * h)
        .collect()
}

/// The runs of a study do not end at one time, so their errors cannot be compared.
pub struct UnevenEnds {
    /// The earliest end and the latest.
    pub times: [f64; 2],
    /// For each step size, the nearest one that divides the end time, as the text of the setting.
    pub h_list: String,
}

impl UnevenEnds {
    pub fn of(settings: &Settings) -> Option<Self> {
        let ends = ends(settings).into_iter();
        let times = ends.fold([f64::MAX, 0.0], |[first, last], end| {
            [first.min(end), end.max(last)]
        });
        (times[1] - times[0] > 1e-9 * times[1]).then(|| {
            let turns = digits::to_digits(settings.converge_t_end / PI, 4);
            let t_end = match turns {
                _ if (turns * PI).to_bits() != settings.converge_t_end.to_bits() => {
                    settings.text(Key::ConvergeTEnd)
                }
                1.0 => "pi".into(),
                _ => format!("{turns}pi"),
            };
            let mut counts = Vec::new();
            for h in &settings.h_list {
                let nearest = ((settings.converge_t_end / h).round() as u64).max(1);
                // No step size may be listed twice.
                counts.extend((nearest..u64::MAX).find(|count| !counts.contains(count)));
            }
            let steps: Vec<String> = counts
                .iter()
                .map(|count| format!("{t_end}/{count}"))
                .collect();
            Self {
                times,
                h_list: steps.join(","),
            }
        })
    }
}

fn steps_of(settings: &Settings, h: f64) -> u64 {
    settings::steps_to(settings.converge_t_end, h).max(1)
}

impl Study {
    pub fn new(settings: &Settings) -> Result<Self, SetupError> {
        let (equation, initial) = (settings.equation()?, settings.initial_state()?);
        let reference = Reference::new(&equation, &initial, ends(settings), settings.norm);
        let mut study = Self {
            settings: settings.of_the_study(),
            equation,
            initial,
            reference,
            trials: Vec::new(),
            stopwatch: Stopwatch::default(),
        };
        study.choose(&settings.methods);
        Ok(study)
    }

    /// Takes up `settings` if they differ in their methods alone, which keeps the reference.
    pub fn adopt(&mut self, settings: &Settings) -> bool {
        let is_same_problem = Settings {
            methods: self.settings.methods.clone(),
            ..settings.of_the_study()
        } == self.settings;
        if is_same_problem {
            self.choose(&settings.methods);
        }
        is_same_problem
    }

    fn choose(&mut self, methods: &[Method]) {
        self.settings.methods = methods.to_vec();
        self.trials
            .retain(|trial| trial.is_done() || methods.contains(&trial.method));
        for &h in &self.settings.h_list {
            for method in methods {
                if self.trial(method, h).is_none() {
                    let steps = steps_of(&self.settings, h);
                    self.trials.push(Trial::new(method.clone(), h, steps));
                }
            }
        }
        // Quick points come first.
        self.trials.sort_by_key(|trial| trial.steps);
        self.stopwatch = Stopwatch::starting_at(self.work_done().done);
    }

    fn trial(&self, method: &Method, h: f64) -> Option<&Trial> {
        self.trials
            .iter()
            .find(|trial| trial.method == *method && trial.h.to_bits() == h.to_bits())
    }

    pub fn is_complete(&self) -> bool {
        self.reference.status().is_some() && self.trials.iter().all(Trial::is_done)
    }

    /// Works for about `budget`.
    pub fn work(&mut self, budget: Duration) {
        let start = Instant::now();
        let deadline = start + budget;
        let take = |trial: &mut Trial| {
            trial.work(&self.equation, &self.initial, &self.reference, deadline);
        };
        if self.reference.status().is_none() {
            self.reference.work(deadline);
        } else if self.trials.iter().any(|trial| trial.point.is_none()) {
            // The bridge hands trials out in order, so only one for each thread holds memory.
            self.trials
                .iter_mut()
                .filter(|trial| trial.point.is_none())
                .par_bridge()
                .for_each(take);
        } else {
            // Away from the pool, among whose threads a large grid's passes would be shared.
            threads::outside_the_pool(&mut || {
                // In rounds, so that a passing disturbance cannot spoil all of one trial's timings.
                while Instant::now() < deadline
                    && let Some(trial) = self
                        .trials
                        .iter_mut()
                        .filter(|trial| !trial.is_done())
                        .min_by_key(|trial| trial.repeats())
                {
                    take(trial);
                }
            });
        }
        self.stopwatch.add(start.elapsed());
    }

    /// In evaluations of f on one thread.
    fn work_done(&self) -> Work {
        let threads = threads::count() as f64;
        // With one thread, the coarser run adds half as much again to the finer.
        let reference_step = Method::LAWSON4.card().cost() * if threads > 1.0 { 1.0 } else { 1.5 };
        let reference = Work {
            done: 0.0,
            all: 0.0,
        }
        .plus(reference_step, self.reference.work_done());
        let chosen = self
            .trials
            .iter()
            .filter(|trial| self.settings.methods.contains(&trial.method));
        chosen.fold(reference, |sum, trial| {
            sum.plus(1.0, trial.work_done(self.equation.grid().points(), threads))
        })
    }

    pub fn result(&self) -> ConvergenceResult {
        let series = |method: &Method| {
            let points = self
                .settings
                .h_list
                .iter()
                .filter_map(|&h| self.trial(method, h)?.point);
            Series {
                method: method.clone(),
                points: points.collect(),
            }
        };
        ConvergenceResult {
            settings: self.settings.clone(),
            highest_frequency: self.equation.highest_frequency(),
            reference: self.reference.status(),
            series: self.settings.methods.iter().map(series).collect(),
            is_complete: self.is_complete(),
            progress: self.stopwatch.progress(self.work_done()),
        }
    }
}
