//! A rough estimate of a scene's time and memory, so that a link cannot start a huge computation unasked.

use super::{Document, Scene};
use crate::analysis::convergence::reference;
use crate::figures::{Plot, Tab};
use crate::settings::Settings;
use crate::{Measure, Method, SweepRequest};

/// The evaluations of f at one grid point that a browser manages in a second, including the rest of a step's work.
const EVALUATIONS_PER_SECOND: f64 = 1.5e8;
const MAX_SECONDS: f64 = 180.0;
const MAX_BYTES: u64 = 200_000_000;

/// An estimated cost that is more than a link may start without asking.
#[derive(Clone, Copy, Debug)]
pub enum ExcessiveCost {
    Seconds(f64),
    Bytes(u64),
}

/// The estimated cost of showing a scene.
struct Effort {
    bytes: u64,
    seconds: f64,
}

impl Document {
    /// Returns the cost of the first scene in the document that exceeds the limit on memory or on time.
    pub fn excessive_cost(&self) -> Option<ExcessiveCost> {
        self.scenes().find_map(|scene| {
            let Effort { bytes, seconds } = scene.effort();
            let memory = (bytes > MAX_BYTES).then_some(ExcessiveCost::Bytes(bytes));
            memory.or((seconds > MAX_SECONDS).then_some(ExcessiveCost::Seconds(seconds)))
        })
    }
}

impl Scene {
    /// Estimates the memory and the time that the visible plots need.
    fn effort(&self) -> Effort {
        let Self { settings, view, .. } = self;
        let of_runs = |run: &Settings, steps: f64| {
            let costs = run.methods.iter().map(Method::cost);
            run.grid_points() as f64 * steps * costs.sum::<f64>() * run.f.rough_cost()
        };
        let (mut bytes, mut evaluations) = (self.lab_memory(), 0.0);
        if view.shows_the_run() {
            let each = self
                .runs()
                .map(|run| of_runs(run, run.timeline().last_step() as f64));
            evaluations += each.sum::<f64>();
            let plots: Vec<_> = view.arrangement(settings).plots().collect();
            let focus = view.focus(&settings.methods, &plots);
            if focus.error || focus.reference {
                evaluations += self.runs().filter_map(reference_cost).sum::<f64>();
            }
        }
        if view.shows_the_scan() {
            let of_a_scan =
                |scan: &Settings| scan.points as f64 * of_runs(scan, scan.scan_t_end / scan.h_min);
            let pinned = self.pinned_scans();
            let each = pinned.iter().map(|pinned| of_a_scan(&pinned.settings));
            evaluations += of_a_scan(settings) + each.sum::<f64>();
        }
        if view.arrangement(settings).shows(Plot::Grids)
            && let Ok(grids) = settings.grids_request()
        {
            let on_a_grid = |&n: &usize| {
                of_runs(
                    &Settings {
                        n,
                        ..settings.clone()
                    },
                    settings.converge_t_end / settings.h,
                )
            };
            evaluations += grids.grids.iter().map(on_a_grid).sum::<f64>();
        }
        // A request that is refused costs nothing.
        let sweep = match view.sweep_plot(settings) {
            Some(plot) => settings.for_a_plot_of(plot.axes()).sweep_request().ok(),
            None if view.tab == Tab::Accuracy => study_as_a_sweep(settings),
            None => None,
        };
        if let Some(sweep) = sweep {
            evaluations += sweep.rough_cost() * settings.f.rough_cost();
            bytes = bytes.max(crate::analysis::memory::bytes_for_lab(
                sweep.largest_grid(),
                settings.methods.iter().map(Method::bulk).max().unwrap_or(1),
            ));
        }
        Effort {
            bytes,
            seconds: evaluations / EVALUATIONS_PER_SECOND,
        }
    }
}

/// Estimates the evaluations of f that the reference for a run's errors takes.
fn reference_cost(run: &Settings) -> Option<f64> {
    let step = reference::step_for(run.problem().ok()?.equation()).min(run.h / 2.0);
    let steps = 3.0 * run.timeline().end_time() / step;
    Some(run.grid_points() as f64 * steps * Method::LAWSON4.cost() * run.f.rough_cost())
}

/// Returns a sweep that makes the same runs as the accuracy study, in order to estimate their cost.
fn study_as_a_sweep(settings: &Settings) -> Option<SweepRequest> {
    let Settings {
        h,
        converge_t_end,
        norm,
        ..
    } = *settings;
    SweepRequest::new(&settings.problem().ok()?, settings.methods.clone(), h, h)
        .and_then(|sweep| sweep.with_study(&settings.h_list, converge_t_end, norm))
        .and_then(|sweep| sweep.measuring([Measure::Order]))
        .ok()
}
