//! One method at one step size in the accuracy study: its error, and its time.

use std::time::Duration;

use super::reference::Reference;
use crate::analysis::progress::{Work, steps_per_clock_check};
use crate::platform::clock::{Instant, MIN_TIMING};
use crate::{ConvergencePoint, Equation, Method, Simulation, State};

/// A timing is stable when, of three or more, the second best is within this factor of the best.
const STABLE_RATIO: f64 = 1.03;
const MAX_REPEATS: usize = 25;
/// A trial is not repeated once its timings add up to this many seconds.
const MAX_TIMED_SECONDS: f64 = 0.5;
/// The rough time for each grid point of one evaluation of f, with its FFTs. It only weights the progress bar.
const SECONDS_PER_POINT: f64 = 1e-8;

/// The runs of one method at one step size. The first run gives the error, and may share the processor. Any later
/// ones are timed.
pub struct Trial {
    pub method: Method,
    pub h: f64,
    pub steps: u64,
    /// Whether the trial is run again to time it.
    pub is_timed: bool,
    /// The result, once the first run has ended.
    pub point: Option<ConvergencePoint>,
    /// The run in progress, and the time that its steps have taken.
    run: Option<(Simulation, Duration)>,
    timing: Timing,
    /// The measured seconds for one run, the fastest first.
    timings: Vec<f64>,
    /// The seconds of all the runs that were timed.
    spent: f64,
}

/// The timing in progress. It adds up runs until their total time is long enough for the clock to resolve.
#[derive(Default)]
struct Timing {
    runs: u32,
    time: Duration,
}

impl Trial {
    pub fn new(method: Method, h: f64, steps: u64) -> Self {
        Self {
            method,
            h,
            steps,
            is_timed: true,
            point: None,
            run: None,
            timing: Timing::default(),
            timings: Vec::new(),
            spent: 0.0,
        }
    }

    /// Returns the number of timings so far.
    pub fn repeats(&self) -> usize {
        self.timings.len()
    }

    pub fn has_failed(&self) -> bool {
        self.point.is_some_and(|point| point.stop.is_some())
    }

    /// Whether the trial needs no more runs.
    pub fn is_done(&self) -> bool {
        if !self.is_timed || self.has_failed() {
            return self.point.is_some();
        }
        let is_stable =
            matches!(self.timings[..], [best, second, _, ..] if second <= STABLE_RATIO * best);
        is_stable || self.repeats() == MAX_REPEATS || self.spent > MAX_TIMED_SECONDS
    }

    /// Estimates the progress in evaluations of f. It assumes a first run on one of the `threads`, and up to three
    /// timed runs alone.
    pub fn work_done(&self, points: usize, threads: f64) -> Work {
        let cost = self.method.cost() * self.steps as f64;
        let repeats = (MAX_TIMED_SECONDS / (SECONDS_PER_POINT * cost * points as f64))
            .ceil()
            .min(if self.is_timed { 3.0 } else { 0.0 });
        let under_way = self
            .run
            .as_ref()
            .map_or(0.0, |(run, _)| run.steps() as f64 / self.steps as f64);
        let done = match self.point {
            None => under_way / threads,
            Some(_) if self.is_done() => 1.0 / threads + repeats,
            Some(_) => 1.0 / threads + repeats.min(self.repeats() as f64 + under_way),
        };
        Work {
            done: cost * done,
            all: cost * (1.0 / threads + repeats),
        }
    }

    /// Starts or continues one run, until it ends or the `deadline` passes. A run that ends gives the error or a
    /// timing.
    pub fn work(
        &mut self,
        equation: &Equation,
        initial: &State,
        reference: &Reference,
        deadline: Instant,
    ) {
        if Instant::now() >= deadline {
            return;
        }
        let (mut run, mut stepping) = self.run.take().unwrap_or_else(|| {
            let run = Simulation::new(equation, self.method.clone(), self.h, initial.clone());
            let run = run.expect("the step is positive and the state is on the grid");
            (run.on_threads(1), Duration::ZERO)
        });
        let (start, stride) = (Instant::now(), steps_per_clock_check(equation.grid()));
        while run.advance(stride.min(self.steps - run.steps())).is_ok()
            && run.steps() < self.steps
            && Instant::now() < deadline
        {}
        stepping += start.elapsed();

        let (stop, seconds) = (run.stop(), stepping.as_secs_f64());
        if stop.is_none() && run.steps() < self.steps {
            self.run = Some((run, stepping));
        } else if let Some(point) = &mut self.point {
            self.timing.runs += 1;
            self.timing.time += stepping;
            if self.timing.time < *MIN_TIMING {
                return;
            }
            let Timing { runs, time } = std::mem::take(&mut self.timing);
            self.spent += time.as_secs_f64();
            self.timings.push(time.as_secs_f64() / f64::from(runs));
            self.timings.sort_by(f64::total_cmp);
            // Noise only ever adds time, so the fastest timing is the most accurate.
            point.seconds = Some(self.timings[0]);
        } else {
            let error = if stop.is_none() {
                reference.error_of(&run)
            } else {
                None
            };
            self.point = Some(ConvergencePoint {
                h: self.h,
                steps: self.steps,
                error,
                seconds: (stop.is_none() && stepping >= *MIN_TIMING).then_some(seconds),
                stop,
            });
        }
    }
}
