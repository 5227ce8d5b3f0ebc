//! Chooses the runs of a scan, from coarse to fine.

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::MAX_SCAN_POINTS;
use super::request::Extras;
use crate::analysis::resonance::{
    EFFORT, Linearisation, Oscillators, Prediction, Steps, pilot, prediction,
};
use crate::analysis::sweep::{Additions, Engine, RunFault, SweepCell};
use crate::analysis::{Watch, experiment, memory};
use crate::{
    ExperimentError, Measure, Monitor, Progress, ScanPoint, ScanRequest, ScanResult, SetupError,
    Tongue,
};

/// One run of a scan: a method, by its index, at a step size.
#[derive(Clone, Copy)]
struct ScanRun {
    method: usize,
    h: f64,
}

/// The first runs go to the engine this many at a time, so that they keep their order.
const MIN_CHUNK: usize = 16;
/// Later runs go to the engine in chunks of up to this many, which make fuller bundles.
const MAX_CHUNK: usize = 1024;
/// The number of even points in the first pass, which outlines the plot.
const OUTLINE_POINTS: usize = 9;
/// The number of the strongest tongues, for each method, that the first pass samples after its even points.
const OUTLINE_TONGUES: usize = 200;
/// Once a scan holds this many samples and tongues beyond its even points, it discards those of earlier zooms.
const MAX_KEPT: usize = 200_000;

impl ScanRequest {
    /// Runs the scan on all threads.
    ///
    /// # Errors
    /// If the data or their energy are not finite, or the memory does not suffice.
    pub fn compute(&self) -> Result<ScanResult, ExperimentError> {
        self.compute_with(|_| ControlFlow::Continue(()))
    }

    /// Like [`Self::compute`], but reports progress to `watch` about ten times a second.
    ///
    /// # Errors
    /// As for [`Self::compute`], and if `watch` returns [`ControlFlow::Break`].
    pub fn compute_with(
        &self,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<ScanResult, ExperimentError> {
        self.compute_zoomed(None, &mut watch)
    }

    /// Like [`Self::compute_with`], but with further runs in the range of the `zoom`.
    pub(crate) fn compute_zoomed(
        &self,
        zoom: Option<Steps>,
        watch: Watch,
    ) -> Result<ScanResult, ExperimentError> {
        self.check_memory()?;
        let linearisation = match (self.extras, self.with_forecast) {
            (Extras::None, false) => Linearisation::NONE,
            _ => pilot::linearise(&self.problem, self.about, watch)?,
        };
        let mut scan = Scan::new(self, linearisation)?;
        scan.zoom_to(zoom);
        while !scan.is_complete() {
            scan.work(experiment::SLICE);
            experiment::report(watch, scan.progress())?;
        }
        Ok(scan.result())
    }

    /// Returns the engine that makes the scan's runs. The shift must be known.
    pub(crate) fn engine(&self, linearisation: Linearisation) -> Result<Engine, SetupError> {
        let equation = self.problem.equation();
        let initial = self.problem.initial_state()?;
        Monitor::new(equation, &initial)?;
        let additions = Additions {
            growth: self.extras == Extras::Pictures,
            forecast: (self.with_forecast)
                .then(|| Oscillators::new(equation, &initial, linearisation))
                .flatten(),
        };
        Ok(Engine::new(&self.sweep()?, additions))
    }

    fn predict(&self, linearisation: Linearisation, effort: usize) -> Arc<Prediction> {
        let (equation, steps) = (self.problem.equation(), self.steps());
        Prediction::new(equation, &self.methods, &steps, linearisation, effort).into()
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
            &self.methods,
            (per_point * self.points * self.methods.len()) as u64,
        )
    }
}

#[cfg(feature = "gui")]
impl ScanResult {
    /// Removes the samples and tongues that earlier zooms added, so that the request and the zoom reproduce the result.
    pub(crate) fn without_earlier_zooms(mut self) -> Result<Self, SetupError> {
        let mut fresh = Scan::new(&self.request, self.prediction.linearisation)?;
        fresh.zoom_to(self.zoom.clone());
        let planned = fresh
            .waiting
            .iter()
            .map(|&ScanRun { method, h }| (method, h.to_bits()));
        let planned: HashSet<(usize, u64)> = planned.collect();
        for (method, samples) in self.samples.iter_mut().enumerate() {
            samples.retain(|point| planned.contains(&(method, point.h.to_bits())));
        }
        self.prediction = fresh.prediction;
        Ok(self)
    }
}

/// A scan in progress. It works in time slices, so it can report progress and be cancelled.
pub struct Scan {
    request: ScanRequest,
    prediction: Arc<Prediction>,
    zoom: Option<Steps>,
    /// Each method's results, keyed by `h.to_bits()`, which sorts as h does for h > 0.
    samples: Vec<BTreeMap<u64, ScanPoint>>,
    waiting: VecDeque<ScanRun>,
    /// How many runs of the present plan have gone to the engine.
    handed_over: usize,
    pub engine: Engine,
}

impl Scan {
    /// Plans a scan. The `linearisation` chooses where extra samples go, and no measurement depends on it.
    pub fn new(request: &ScanRequest, linearisation: Linearisation) -> Result<Self, SetupError> {
        let request = &ScanRequest {
            problem: request.problem.clone().with_shift_found()?,
            ..request.clone()
        };
        let engine = request.engine(linearisation)?;
        let effort = match request.extras {
            Extras::None => 0,
            Extras::Tongues => (MAX_SCAN_POINTS as usize - request.points) / request.methods.len(),
            Extras::Pictures => EFFORT,
        };
        let mut scan = Self {
            request: request.clone(),
            prediction: request.predict(linearisation, effort),
            engine,
            zoom: None,
            samples: vec![BTreeMap::new(); request.methods.len()],
            waiting: VecDeque::new(),
            handed_over: 0,
        };
        scan.plan();
        Ok(scan)
    }

    #[cfg(feature = "gui")]
    pub fn request(&self) -> &ScanRequest {
        &self.request
    }

    /// Adds finer samples in a part of the range, and runs those before the rest.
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
        if tongues + samples > MAX_KEPT + self.request.points * self.samples.len() {
            let even = even_points(&self.request, &self.request.steps());
            let even: HashSet<u64> = even.into_iter().map(f64::to_bits).collect();
            for samples in &mut self.samples {
                samples.retain(|h, _| even.contains(h));
            }
            self.prediction = self.request.predict(self.prediction.linearisation, EFFORT);
        }
        if let Some(steps) = &zoom
            && self
                .prediction
                .tongues
                .iter()
                .any(|tongues| tongues.cut_at.is_some())
        {
            let lambda = self.prediction.linearisation.lambda();
            let equation = self.request.problem.equation();
            let closer =
                prediction::tongues(equation, &self.request.methods, lambda, steps, EFFORT);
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

    /// Rebuilds the queue from the runs that are neither finished nor in progress, with those in the zoom first.
    fn plan(&mut self) {
        let running = self
            .engine
            .cells_in_progress()
            .map(|cell| (cell.method, cell.values[0].to_bits()));
        let mut known: HashSet<(usize, u64)> = running.collect();
        let ranges = self.zoom.clone().into_iter().chain([self.request.steps()]);
        let tasks = ranges.flat_map(|steps| self.tasks_in(&steps));
        self.waiting = tasks
            .filter(|&ScanRun { method, h }| {
                !self.samples[method].contains_key(&h.to_bits())
                    && known.insert((method, h.to_bits()))
            })
            .collect();
        let costs = self
            .waiting
            .iter()
            .map(|&ScanRun { method, h }| self.engine.request().cost(method, [h, 0.0]));
        self.engine.plan(costs.sum());
        self.handed_over = 0;
    }

    /// Lists the runs to make in `steps`. Those that change the plot most come first.
    fn tasks_in(&self, steps: &Steps) -> Vec<ScanRun> {
        let methods = 0..self.request.methods.len();
        let for_all = |h: f64| methods.clone().map(move |method| ScanRun { method, h });
        let mut middles: Vec<(&Tongue, ScanRun)> = Vec::new();
        for (method, tongues) in self.prediction.tongues.iter().enumerate() {
            for tongue in &tongues.list {
                middles.push((
                    tongue,
                    ScanRun {
                        method,
                        h: tongue.middle(),
                    },
                ));
            }
        }
        middles.retain(|(_, run)| steps.contains(&run.h));
        middles.sort_by(|(a, _), (b, _)| a.mode.omega.total_cmp(&b.mode.omega));
        // Without a run on each side, the line would climb to a spike all the way from the next even point.
        let sides = |&(tongue, ScanRun { method, .. }): &(&Tongue, ScanRun)| {
            [
                tongue.low - tongue.width() / 2.0,
                tongue.high + tongue.width() / 2.0,
            ]
            .map(|h| ScanRun { method, h })
        };
        let count = if self.request.extras == Extras::Pictures {
            OUTLINE_TONGUES * methods.len()
        } else {
            0
        };
        let mut sides: Vec<ScanRun> = middles.iter().take(count).flat_map(sides).collect();
        sides.retain(|run| steps.contains(&run.h));
        let middles: Vec<ScanRun> = middles.into_iter().map(|(_, task)| task).collect();

        let even = even_points(&self.request, steps);
        let (coarse, fine) = even.split_at(OUTLINE_POINTS.min(even.len()));
        let (strong, weak) = middles.split_at((OUTLINE_TONGUES * methods.len()).min(middles.len()));
        let mut tasks: Vec<ScanRun> = coarse.iter().copied().flat_map(for_all).collect();
        tasks.extend(strong);
        tasks.extend(sides);
        tasks.extend(fine.iter().copied().flat_map(for_all));
        // Each method also runs in the others' tongues, to show how it fares there.
        let compared = if self.request.extras == Extras::Pictures {
            strong
        } else {
            &middles
        };
        tasks.extend(compared.iter().flat_map(|run| for_all(run.h)));
        tasks.extend(weak);
        tasks
    }

    pub fn is_complete(&self) -> bool {
        self.waiting.is_empty() && self.engine.is_idle()
    }

    /// Works for about `budget`, in parallel.
    pub fn work(&mut self, budget: Duration) {
        let more = || {
            let count = self
                .handed_over
                .clamp(MIN_CHUNK, MAX_CHUNK)
                .min(self.waiting.len());
            self.handed_over += count;
            self.waiting
                .drain(..count)
                .map(|ScanRun { method, h }| SweepCell {
                    method,
                    values: [h, 0.0],
                    ..SweepCell::default()
                })
                .collect()
        };
        for (cell, outcome) in self.engine.work(budget, more) {
            let h = cell.values[0];
            let point = ScanPoint {
                h,
                energy_error: outcome.get(Measure::MaxEnergyError),
                action_drift: outcome.get(Measure::MaxActionDrift),
                stop: outcome.fault().and_then(RunFault::stop),
                forecast: outcome.forecast,
                growth: outcome.growth.unwrap_or_default(),
            };
            self.samples[cell.method].insert(h.to_bits(), point);
        }
    }

    pub fn progress(&self) -> Progress {
        self.engine.progress()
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

/// Returns evenly spaced step sizes that cover `steps`, from coarse to fine. The scan's spacing is halved until there
/// are enough of them.
fn even_points(request: &ScanRequest, steps: &Steps) -> Vec<f64> {
    let values = request.even_steps().in_view(steps);
    let mut indices: Vec<usize> = (0..values.len()).collect();
    indices.sort_by_key(|&index| {
        if index + 1 == values.len() {
            0
        } else {
            index.reverse_bits()
        }
    });
    indices.into_iter().map(|index| values[index]).collect()
}
