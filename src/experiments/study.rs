//! The accuracy study: each method at each step size, against the reference and the clock.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::findings::{Findings, Point, Series};
use super::reference::{self, Reference, Status};
use super::settings::{self, Key, MAX_STEPS, SettingError, Settings};
use crate::{Equation, Method, Property, SetupError, Simulation, State};

/// A timing is stable when, of three or more, the second best is within this factor of the best.
const STABLE: f64 = 1.03;
const MOST_REPEATS: usize = 25;
/// A trial is not repeated once it has taken this many seconds in all.
const LONG_ENOUGH: f64 = 0.5;
/// About what an evaluation of f takes, with its transforms. It only weights the progress bar.
const SECONDS_PER_POINT: f64 = 1e-8;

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
    /// The time spent on the present methods, and the work that had been done before.
    worked: Duration,
    work_before: f64,
}

/// One method at one step size.
struct Trial {
    method: Method,
    h: f64,
    steps: u64,
    /// The run in progress, and the time that its steps have taken.
    run: Option<(Simulation, Duration)>,
    point: Option<Point>,
    /// In seconds, the best first.
    timings: Vec<f64>,
}

/// Checks that a study of these settings is within the limit on steps.
pub fn check(settings: &Settings) -> Result<(), SettingError> {
    let steps = settings.h_list.iter().copied().chain(
        settings
            .equation()
            .iter()
            .map(reference::step_for)
            .collect::<Vec<_>>(),
    );
    let shortest = steps.fold(f64::INFINITY, f64::min);
    let latest = settings
        .h_list
        .iter()
        .copied()
        .fold(settings.converge_t_end, f64::max);
    if latest / shortest <= MAX_STEPS {
        return Ok(());
    }
    let cause = format!(
        "the study would take more than 10^12 steps of {shortest:.1e} to reach t = {latest:e}"
    );
    Err(SettingError {
        key: if settings.h_list.contains(&shortest) {
            Key::HList
        } else {
            Key::ConvergeTEnd
        },
        cause,
    })
}

fn steps_of(settings: &Settings, h: f64) -> u64 {
    settings::steps_to(settings.converge_t_end, h).max(1)
}

impl Study {
    pub fn new(settings: &Settings) -> Result<Self, SetupError> {
        let (equation, initial) = (settings.equation()?, settings.initial_state()?);
        let ends = settings
            .h_list
            .iter()
            .map(|&h| steps_of(settings, h) as f64 * h)
            .collect();
        let reference = Reference::new(&equation, &initial, ends);
        let mut study = Self {
            settings: settings.of_the_study(),
            equation,
            initial,
            reference,
            trials: Vec::new(),
            worked: Duration::ZERO,
            work_before: 0.0,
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
        self.trials.retain(Trial::is_done);
        for &h in &self.settings.h_list {
            for method in methods {
                if self.trial(method, h).is_none() {
                    let steps = steps_of(&self.settings, h);
                    self.trials.push(Trial {
                        method: method.clone(),
                        h,
                        steps,
                        run: None,
                        point: None,
                        timings: Vec::new(),
                    });
                }
            }
        }
        // Quick points come first.
        self.trials.sort_by_key(|trial| trial.steps);
        (self.worked, self.work_before) = (Duration::ZERO, self.progress()[0]);
    }

    fn trial(&self, method: &Method, h: f64) -> Option<&Trial> {
        self.trials
            .iter()
            .find(|trial| trial.method == *method && trial.h.to_bits() == h.to_bits())
    }

    pub fn is_complete(&self) -> bool {
        self.reference.status() != Status::Computing && self.trials.iter().all(Trial::is_done)
    }

    /// Works for about `slice`.
    pub fn work(&mut self, slice: Duration) {
        let start = Instant::now();
        let deadline = start + slice;
        let take = |trial: &mut Trial| {
            trial.work(&self.equation, &self.initial, &self.reference, deadline);
        };
        if self.reference.status() == Status::Computing {
            self.reference.work(deadline);
        } else if self.trials.iter().any(|trial| trial.point.is_none()) {
            // The bridge hands trials out in order, so only one for each thread holds memory.
            self.trials
                .iter_mut()
                .filter(|trial| trial.point.is_none())
                .par_bridge()
                .for_each(take);
        } else {
            // In rounds, so that a passing disturbance cannot spoil all of one trial's timings.
            while Instant::now() < deadline
                && let Some(trial) = self
                    .trials
                    .iter_mut()
                    .filter(|trial| !trial.is_done())
                    .min_by_key(|trial| trial.timings.len())
            {
                take(trial);
            }
        }
        self.worked += start.elapsed();
    }

    /// The work done and the work in all, in evaluations of f on one thread.
    fn progress(&self) -> [f64; 2] {
        let threads = rayon::current_num_threads() as f64;
        let reference = self
            .reference
            .progress()
            .map(|steps| steps * if threads > 1.0 { 4.0 } else { 6.0 });
        let chosen = self
            .trials
            .iter()
            .filter(|trial| self.settings.methods.contains(&trial.method));
        chosen
            .map(|trial| trial.progress(self.equation.grid().points(), threads))
            .fold(reference, |[done, all], trial| {
                [done + trial[0], all + trial[1]]
            })
    }

    pub fn findings(&self) -> Findings {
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
        let [done, all] = self.progress();
        let seconds_left = self.worked.as_secs_f64() * (all - done) / (done - self.work_before);
        Findings {
            settings: self.settings.clone(),
            highest_frequency: self.equation.highest_frequency(),
            reference: self.reference.status(),
            series: self.settings.methods.iter().map(series).collect(),
            is_complete: self.is_complete(),
            progress: done / all,
            seconds_left: Some(seconds_left)
                .filter(|left| left.is_finite() && self.worked > Duration::from_millis(300)),
        }
    }
}

impl Trial {
    fn is_done(&self) -> bool {
        let is_stable =
            matches!(self.timings[..], [best, second, _, ..] if second <= STABLE * best);
        let has_failed = self.point.is_some_and(|point| point.stop.is_some());
        has_failed
            || is_stable
            || self.timings.len() == MOST_REPEATS
            || self.timings.iter().sum::<f64>() > LONG_ENOUGH
    }

    /// A guess: one run beside others and then as many alone as time allows, up to three.
    fn progress(&self, points: usize, threads: f64) -> [f64; 2] {
        let card = self.method.card();
        let iterations = if card.is(Property::Implicit) {
            3.0
        } else {
            1.0
        };
        let cost = f64::from(card.evaluations) * iterations * self.steps as f64;
        let repeats = (LONG_ENOUGH / (SECONDS_PER_POINT * cost * points as f64))
            .floor()
            .min(3.0);
        let under_way = self
            .run
            .as_ref()
            .map_or(0.0, |(run, _)| run.steps() as f64 / self.steps as f64);
        let runs = if self.is_done() {
            f64::INFINITY
        } else {
            self.timings.len() as f64 + under_way
        };
        [runs, f64::INFINITY]
            .map(|runs| cost * (runs.min(1.0) / threads + (runs - 1.0).clamp(0.0, repeats)))
    }

    /// Carries one run on until it ends or the time is up.
    fn work(
        &mut self,
        equation: &Equation,
        initial: &State,
        reference: &Reference,
        deadline: Instant,
    ) {
        while Instant::now() < deadline {
            let (run, stepping) = self.run.get_or_insert_with(|| {
                let run = Simulation::new(equation, self.method.clone(), self.h, initial.clone());
                (
                    run.expect("the step is positive and the state is on the grid"),
                    Duration::ZERO,
                )
            });
            let start = Instant::now();
            let stop = run
                .advance(reference::steps_at_a_time(equation).min(self.steps - run.steps()))
                .err();
            *stepping += start.elapsed();
            if stop.is_none() && run.steps() < self.steps {
                continue;
            }
            let error = || {
                run.state()
                    .error(reference.at(run.time())?)
                    .ok()
                    .filter(|_| stop.is_none())
            };
            let point = self.point.get_or_insert_with(|| Point {
                h: self.h,
                steps: self.steps,
                error: error(),
                seconds: None,
                stop,
            });
            self.timings.push(stepping.as_secs_f64());
            self.timings.sort_by(f64::total_cmp);
            // Noise only ever adds time, so the best is the truest.
            point.seconds = stop.is_none().then_some(self.timings[0]);
            self.run = None;
            return;
        }
    }
}
