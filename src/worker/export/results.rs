//! Computes the results that the plots of an exported scene need, and caches them for the next frame of a film.

use std::sync::Arc;

use crate::analysis::playback::{Focus, Playhead, spacetime};
use crate::analysis::resonance::{About, Linearisation, pilot};
use crate::analysis::sweep::PictureRequest;
use crate::analysis::total_error::{TotalErrorRequest, TotalErrors};
use crate::analysis::{Watch, memory};
use crate::figures::export::{ExportError, Results};
use crate::figures::frame::Frame;
use crate::figures::model::Interval;
use crate::figures::{Plot, PlotSource};
use crate::formats::ExportRequest;
use crate::settings::Settings;
use crate::worker::scheduler::{self, Scheduler};
use crate::{ConvergenceRequest, Problem, Progress, ScanRequest};

#[derive(Default)]
pub struct ResultCache {
    /// The scheduler of the main run, followed by one for each pinned run.
    schedulers: Vec<Scheduler>,
    /// The last linearisation, after the problem and the choice that it was computed for.
    linearisation: Option<((Problem, About), Linearisation)>,
    /// The request that `results.study` answers.
    study: Option<ConvergenceRequest>,
    /// The requests that `results.scan` and then `results.pinned_scans` answer.
    scans: Vec<ScanRequest>,
    /// The request that `results.sweep` answers.
    sweep: Option<PictureRequest>,
    results: Results,
    /// Whether the run is interpolated to the exact time of the playhead, instead of shown at the next step.
    pub interpolates: bool,
}

impl ResultCache {
    /// Returns the results that the `wanted` export needs, computing those that are not cached.
    pub fn results(
        &mut self,
        wanted: &ExportRequest,
        watch: Watch,
    ) -> Result<&Results, ExportError> {
        let (settings, view) = (&wanted.scene.settings, &wanted.scene.view);
        let plots = wanted.composer().plots();
        let first_of = |source| plots.iter().copied().find(|plot| plot.source() == source);
        let zoom = |plot| view.zoom_of(plot, None).map(|zoom| zoom.values);
        if first_of(PlotSource::Study).is_some() {
            let request = settings.convergence_request()?;
            if self.study.as_ref() != Some(&request) {
                self.results.study = Some(request.compute_with(&mut *watch)?);
                self.study = Some(request);
            }
        }
        if view.shows_floor && plots.contains(&Plot::Convergence) {
            update_total_errors(&mut self.results.floor, &settings.floor_request()?, watch)?;
        }
        if first_of(PlotSource::Grids).is_some() {
            update_total_errors(&mut self.results.grids, &settings.grids_request()?, watch)?;
        }
        if let Some(plot) = first_of(PlotSource::Scan) {
            let pinned = wanted.scene.pinned_scans();
            let each = [settings]
                .into_iter()
                .chain(pinned.iter().map(|scan| &scan.settings));
            let requests: Vec<_> = each
                .map(|settings| settings.scan_for_pictures(view.shows_forecast))
                .collect::<Result<_, _>>()?;
            if self.scans != requests {
                let steps = zoom(plot).and_then(|[steps, _]| steps);
                let steps =
                    steps.and_then(|steps| requests[0].part_of_the_range(steps.low, steps.high));
                self.results.scan = Some(requests[0].compute_zoomed(steps.clone(), watch)?);
                self.results.pinned_scans.clear();
                for (scan, request) in pinned.into_iter().zip(&requests[1..]) {
                    let result = request.compute_zoomed(steps.clone(), watch)?;
                    self.results.pinned_scans.push((scan.label, result));
                }
                self.scans = requests;
            }
        }
        if let Some(plot) = first_of(PlotSource::Sweep) {
            let sweep = settings.for_a_plot_of(plot.axes()).sweep_request()?;
            let range = |axis: usize, values: Option<Interval>| {
                let [low, high] = sweep.axes[axis].1.ends();
                values.map_or(low..=high, |values| values.low..=values.high)
            };
            let request = PictureRequest {
                zoom: if plot == Plot::Atlas {
                    zoom(plot).map(|values| [0, 1].map(|axis| range(axis, values[axis])))
                } else {
                    None
                },
                tongues: view.shows_tongues.then_some(settings.about),
                sweep,
            };
            if self.sweep.as_ref() != Some(&request) {
                self.results.sweep = Some(request.compute_with(watch)?);
                self.sweep = Some(request);
            }
        }
        if let Some(request) = wanted.composer().ensemble_request().transpose()?
            && (self.results.ensemble.as_ref()).is_none_or(|known| known.request != request)
        {
            self.results.ensemble = Some(request.compute_with(watch)?);
        }
        if first_of(PlotSource::Run).is_some() {
            self.compute_the_runs(wanted, &plots, watch)?;
        }
        Ok(&self.results)
    }

    /// Returns the main run's frame from the last results.
    pub fn run(&self) -> Option<&Frame> {
        self.results.run.as_ref()
    }

    /// Computes the frames of the main run and of each pinned run.
    fn compute_the_runs(
        &mut self,
        wanted: &ExportRequest,
        plots: &[Plot],
        watch: Watch,
    ) -> Result<(), ExportError> {
        let (scene, export) = (&wanted.scene, wanted.composer());
        if self.schedulers.is_empty() {
            memory::check(scene.lab_memory())?;
        }
        let focus = Focus {
            linearisation: (export.predicts())
                .then(|| self.linearisation(&scene.settings, watch))
                .transpose()?,
            ..scene.view.focus(&scene.settings.methods, plots)
        };
        let time = if export.has_a_playhead() {
            scene.view.time
        } else {
            0.0
        };
        let count = scene.runs().count();
        self.schedulers.resize_with(count, Scheduler::default);
        let mut frames: Vec<Option<Frame>> = Vec::new();
        for (index, (settings, scheduler)) in scene.runs().zip(&mut self.schedulers).enumerate() {
            let (focus, playhead) = match frames.first() {
                Some(Some(run)) => (focus.for_a_pin(), Playhead::exactly_at(run.time)),
                _ if self.interpolates => (focus, Playhead::exactly_at(time)),
                _ => (focus, Playhead::at_step(time)),
            };
            let reach = match wanted.options.reached.get(index) {
                Some(&step) => step,
                None => default_reach(settings, plots, time)?,
            };
            let last = reach.min(settings.timeline().last_step()).max(1);
            let should_continue = |frame: &Frame| {
                // Beside the errors, the run itself takes no time.
                let step = if focus.error || focus.reference {
                    frame.errors.map_or(0, |errors| errors.step)
                } else {
                    frame.ahead
                };
                let share = (index as f64 + step.min(last) as f64 / last as f64) / count as f64;
                watch(Progress::at(share)).is_continue()
            };
            let settings = Arc::new(settings.for_the_lab());
            let frame = scheduler.complete(&settings, playhead, focus, reach, should_continue)?;
            frames.push(Some(frame.ok_or(ExportError::Cancelled)?));
        }
        self.results.run = frames.remove(0);
        self.results.pins = frames;
        Ok(())
    }

    fn linearisation(
        &mut self,
        settings: &Settings,
        watch: Watch,
    ) -> Result<Linearisation, ExportError> {
        let wanted = (settings.problem()?, settings.about);
        match &self.linearisation {
            Some((of, known)) if *of == wanted => Ok(*known),
            _ => {
                let found = pilot::linearise(&wanted.0, wanted.1, watch)?;
                Ok(self.linearisation.insert((wanted, found)).1)
            }
        }
    }
}

/// Computes the total errors of a `request`, unless they are the `known` ones.
fn update_total_errors(
    known: &mut Option<TotalErrors>,
    request: &TotalErrorRequest,
    watch: Watch,
) -> Result<(), ExportError> {
    if known.as_ref().is_none_or(|known| known.request != *request) {
        *known = Some(request.compute_with(watch)?);
    }
    Ok(())
}

/// Returns the step to which a run must be computed to show these `plots` at this `time`.
fn default_reach(settings: &Settings, plots: &[Plot], time: f64) -> Result<u64, ExportError> {
    let (timeline, grid) = (settings.timeline(), settings.grid()?);
    let (step, last) = (timeline.step_at(time), timeline.last_step());
    let reach = |plot: &Plot| match plot {
        _ if plot.is_of_the_whole_run() => last,
        Plot::Spacetime | Plot::Point => {
            spacetime::longest_segment(timeline, grid, step, last).end() + 1
        }
        // A look ahead that costs little tells which mode grows, and which method is about to blow up.
        _ => step + scheduler::steps_per_slice(grid),
    };
    Ok(plots.iter().map(reach).max().unwrap_or(0))
}
