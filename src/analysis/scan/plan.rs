//! Chooses and schedules the runs of a scan, from coarse to fine.

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use crate::analysis::progress::{Stopwatch, Work};
use crate::analysis::resonance::forecast::Oscillators;
use crate::analysis::resonance::linearisation::Linearisation;
use crate::analysis::resonance::prediction::{self, EFFORT, Prediction};
use crate::analysis::resonance::{Steps, forecast, pilot};
use crate::analysis::scan::batch::{Batch, Common, Task};
use crate::analysis::scan::measurement::{self};
use crate::analysis::scan::request::{Extras, MAX_SCAN_POINTS};
use crate::analysis::timeline::steps_of;
use crate::analysis::{experiment, memory};
use crate::platform::clock::Instant;
use crate::platform::threads;
use crate::platform::threads::prelude::*;
use crate::{
    Equation, ExperimentError, Monitor, Progress, ScanPoint, ScanRequest, ScanResult, SetupError,
    State, Tongue,
};

/// The first pass, which outlines the plot, has this many even points, and then this many of each method's
/// strongest tongues.
const OUTLINE: [usize; 2] = [9, 200];
/// Past this many samples and tongues beyond the even points, those of earlier zooms are forgotten.
const MOST_KEPT: usize = 200_000;

impl ScanRequest {
    /// Makes the scan, on all threads.
    ///
    /// # Errors
    /// If the data or their energy are not finite, or the memory does not suffice.
    pub fn compute(&self) -> Result<ScanResult, ExperimentError> {
        self.compute_with(|_| ControlFlow::Continue(()))
    }

    /// The same, and calls `watch` about ten times a second.
    ///
    /// # Errors
    /// Also if `watch` returns [`ControlFlow::Break`].
    pub fn compute_with(
        &self,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<ScanResult, ExperimentError> {
        self.check_memory()?;
        let linearisation = match (self.extras, self.with_forecast) {
            (Extras::None, false) => Linearisation::NONE,
            _ => pilot::linearise(&self.problem, self.about, &mut watch)?,
        };
        let mut scan = Scan::new(self, linearisation)?;
        while !scan.is_complete() {
            scan.work(experiment::SLICE);
            experiment::report(&mut watch, scan.progress())?;
        }
        Ok(scan.result())
    }

    pub(crate) fn check_memory(&self) -> Result<(), SetupError> {
        // The bytes for one point, which is held in the plan, the results and the reports. For a picture it also
        // holds its modes' growth.
        let per_point = if self.extras == Extras::Pictures {
            1000
        } else {
            400
        };
        memory::check_on_threads(
            self.problem.grid(),
            (per_point * self.points * self.methods.len()) as u64,
        )
    }
}

/// A scan under way. It works in slices, so it can be watched and abandoned.
pub struct Scan {
    request: ScanRequest,
    equation: Equation,
    initial: State,
    prediction: Arc<Prediction>,
    /// For the forecast, if one is wanted.
    oscillators: Option<Oscillators>,
    zoom: Option<Steps>,
    /// For each method, keyed by `h.to_bits()`, which sorts as h does for h > 0.
    samples: Vec<BTreeMap<u64, ScanPoint>>,
    waiting: VecDeque<Task>,
    /// One for each thread.
    batches: Vec<Batch>,
    /// The work of the present plan, and that of its tasks that have not begun.
    planned: f64,
    not_begun: f64,
    stopwatch: Stopwatch,
}

impl Scan {
    /// The `linearisation` chooses where extra samples go. No measurement depends on it.
    pub fn new(request: &ScanRequest, linearisation: Linearisation) -> Result<Self, SetupError> {
        let request = &ScanRequest {
            problem: request.problem.clone().settled()?,
            ..request.clone()
        };
        let (equation, initial) = (
            request.problem.equation().clone(),
            request.problem.initial_state()?,
        );
        Monitor::new(&equation, &initial)?;
        let effort = match request.extras {
            Extras::None => 0,
            Extras::Tongues => (MAX_SCAN_POINTS as usize - request.points) / request.methods.len(),
            Extras::Pictures => EFFORT,
        };
        let prediction = Arc::new(Prediction::new(
            &equation,
            &request.methods,
            &request.steps(),
            linearisation,
            effort,
        ));
        let mut scan = Self {
            request: request.clone(),
            batches: (0..threads::count())
                .map(|_| Batch::new(&equation))
                .collect(),
            oscillators: (request.with_forecast)
                .then(|| forecast::oscillators(&equation, &initial, linearisation))
                .flatten(),
            prediction,
            equation,
            initial,
            zoom: None,
            samples: vec![BTreeMap::new(); request.methods.len()],
            waiting: VecDeque::new(),
            planned: 0.0,
            not_begun: 0.0,
            stopwatch: Stopwatch::default(),
        };
        scan.plan();
        Ok(scan)
    }

    pub fn request(&self) -> &ScanRequest {
        &self.request
    }

    /// Looks closely at a part of the range before it goes on with the rest.
    pub fn zoom_to(&mut self, zoom: Option<Steps>) {
        if zoom == self.zoom {
            return;
        }
        let tongues: usize = self
            .prediction
            .tongues
            .iter()
            .map(|tongues| tongues.list.len())
            .sum();
        let samples: usize = self.samples.iter().map(BTreeMap::len).sum();
        if tongues + samples > MOST_KEPT + self.request.points * self.samples.len() {
            let even = even_points(&self.request, &self.request.steps());
            let even: HashSet<u64> = even.into_iter().map(f64::to_bits).collect();
            for samples in &mut self.samples {
                samples.retain(|h, _| even.contains(h));
            }
            let linearisation = self.prediction.linearisation;
            self.prediction = Arc::new(Prediction::new(
                &self.equation,
                &self.request.methods,
                &self.request.steps(),
                linearisation,
                EFFORT,
            ));
        }
        if let Some(steps) = &zoom
            && self
                .prediction
                .tongues
                .iter()
                .any(|tongues| tongues.cut_at.is_some())
        {
            let lambda = self.prediction.linearisation.lambda();
            let closer =
                prediction::tongues(&self.equation, &self.request.methods, lambda, steps, EFFORT);
            for (known, closer) in Arc::make_mut(&mut self.prediction)
                .tongues
                .iter_mut()
                .zip(closer)
            {
                let listed: HashSet<_> = known
                    .list
                    .iter()
                    .map(|tongue| (tongue.mode.index, tongue.m))
                    .collect();
                known.list.extend(
                    closer
                        .list
                        .iter()
                        .filter(|tongue| !listed.contains(&(tongue.mode.index, tongue.m))),
                );
            }
        }
        self.zoom = zoom;
        self.plan();
    }

    fn plan(&mut self) {
        let running = self.running().map(|((method, h), _)| (method, h.to_bits()));
        let mut known: HashSet<(usize, u64)> = running.collect();
        let ranges = self.zoom.clone().into_iter().chain([self.request.steps()]);
        let tasks = ranges.flat_map(|steps| self.tasks_in(&steps));
        self.waiting = tasks
            .filter(|&(method, h)| {
                !self.samples[method].contains_key(&h.to_bits())
                    && known.insert((method, h.to_bits()))
            })
            .collect();
        self.not_begun = self.waiting.iter().map(|&task| self.cost(task, None)).sum();
        self.planned = self.work_left();
        self.stopwatch = Stopwatch::default();
    }

    /// The runs that change the plot most come first.
    fn tasks_in(&self, steps: &Steps) -> Vec<Task> {
        let methods = 0..self.request.methods.len();
        let for_all = |h: f64| methods.clone().map(move |method| (method, h));
        let mut middles: Vec<(&Tongue, Task)> = Vec::new();
        for (method, tongues) in self.prediction.tongues.iter().enumerate() {
            middles.extend(
                tongues
                    .list
                    .iter()
                    .map(|tongue| (tongue, (method, tongue.middle()))),
            );
        }
        middles.retain(|(_, (_, h))| steps.contains(h));
        middles.sort_by(|(a, _), (b, _)| a.mode.omega.total_cmp(&b.mode.omega));
        // Without a run on each side, the line would climb to a spike all the way from the next even point.
        let sides = |&(tongue, (method, _)): &(&Tongue, Task)| {
            [
                tongue.low - tongue.width() / 2.0,
                tongue.high + tongue.width() / 2.0,
            ]
            .map(|h| (method, h))
        };
        let count = if self.request.extras == Extras::Pictures {
            OUTLINE[1] * methods.len()
        } else {
            0
        };
        let mut sides: Vec<Task> = middles.iter().take(count).flat_map(sides).collect();
        sides.retain(|(_, h)| steps.contains(h));
        let middles: Vec<Task> = middles.into_iter().map(|(_, task)| task).collect();

        let even = even_points(&self.request, steps);
        let (coarse, fine) = even.split_at(OUTLINE[0].min(even.len()));
        let (strong, weak) = middles.split_at((OUTLINE[1] * methods.len()).min(middles.len()));
        let mut tasks: Vec<Task> = coarse.iter().copied().flat_map(for_all).collect();
        tasks.extend(strong);
        tasks.extend(sides);
        tasks.extend(fine.iter().copied().flat_map(for_all));
        // Each method also runs in the others' tongues, to show how it fares there.
        let compared = if self.request.extras == Extras::Pictures {
            strong
        } else {
            &middles
        };
        tasks.extend(compared.iter().flat_map(|&(_, h)| for_all(h)));
        tasks.extend(weak);
        tasks
    }

    /// In evaluations of f, for a whole run or for its `steps_left`.
    fn cost(&self, (method, h): Task, steps_left: Option<u64>) -> f64 {
        let steps = steps_left.unwrap_or_else(|| steps_of(self.request.t_end, h));
        self.request.methods[method].card().cost() * steps as f64
    }

    fn running(&self) -> impl Iterator<Item = (Task, u64)> {
        self.batches.iter().flat_map(Batch::running)
    }

    fn work_left(&self) -> f64 {
        let costs = self
            .running()
            .map(|(task, steps_left)| self.cost(task, Some(steps_left)));
        self.not_begun + costs.sum::<f64>()
    }

    pub fn is_complete(&self) -> bool {
        self.waiting.is_empty() && self.running().next().is_none()
    }

    /// Works for about `budget`, in parallel.
    pub fn work(&mut self, budget: Duration) {
        let (start, taken) = (Instant::now(), AtomicUsize::new(0));
        let next = || {
            self.waiting
                .get(taken.fetch_add(1, Ordering::Relaxed))
                .copied()
        };
        let common = Common {
            equation: &self.equation,
            initial: &self.initial,
            methods: &self.request.methods,
            t_end: self.request.t_end,
            with_growth: self.request.extras == Extras::Pictures,
        };
        let with_forecast = |(method, sample): (usize, ScanPoint)| {
            let forecast = self.oscillators.as_ref().and_then(|oscillators| {
                measurement::forecast(
                    oscillators,
                    &common.methods[method],
                    [sample.h, common.t_end],
                )
            });
            (method, ScanPoint { forecast, ..sample })
        };
        let finished: Vec<(usize, ScanPoint)> = self
            .batches
            .par_iter_mut()
            .flat_map_iter(|batch| batch.work(&common, next, start + budget))
            .map(with_forecast)
            .collect();
        for _ in 0..taken.into_inner() {
            if let Some(task) = self.waiting.pop_front() {
                self.not_begun -= self.cost(task, None);
            }
        }
        for (method, sample) in finished {
            self.samples[method].insert(sample.h.to_bits(), sample);
        }
        self.stopwatch.add(start.elapsed());
    }

    pub fn progress(&self) -> Progress {
        self.stopwatch.progress(Work {
            done: self.planned - self.work_left(),
            all: self.planned,
        })
    }

    pub fn result(&self) -> ScanResult {
        ScanResult {
            request: self.request.clone(),
            prediction: Arc::clone(&self.prediction),
            zoom: self.zoom.clone(),
            samples: self
                .samples
                .iter()
                .map(|samples| samples.values().cloned().collect())
                .collect(),
            is_complete: self.is_complete(),
            progress: self.progress(),
        }
    }
}

/// The scan's even points in `steps`, with their gaps halved until there are enough of them.
/// They come from coarse to fine.
fn even_points(request: &ScanRequest, steps: &Steps) -> Vec<f64> {
    let (span, gaps) = (request.h_max - request.h_min, (request.points - 1) as f64);
    let gaps = gaps
        * (span / (steps.end() - steps.start()))
            .log2()
            .clamp(0.0, 30.0)
            .floor()
            .exp2();
    let place = |h: &f64| (h - request.h_min) / span * gaps;
    let (first, last) = (
        place(steps.start()).floor().max(0.0) as u64,
        place(steps.end()).ceil().min(gaps) as u64,
    );
    let mut indices: Vec<u64> = (first..=last).collect();
    indices.sort_by_key(|&index| {
        if index == last {
            0
        } else {
            (index - first).reverse_bits()
        }
    });
    let step = |index: u64| {
        if index as f64 >= gaps {
            request.h_max
        } else {
            request.h_min + span * (index as f64 / gaps)
        }
    };
    indices.into_iter().map(step).collect()
}
