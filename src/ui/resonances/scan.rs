//! The scan in the Resonances tab: its workers and its plot.

use egui::{Context, Ui};

use crate::ScanResult;
use crate::analysis::resonance::Linearisation;
use crate::figures::model::{Figure, Ink, Mark, Shape};
use crate::figures::text::scan_reading;
use crate::figures::{Plot, Viewpoint, plots};
use crate::formats::scene::Scene;
use crate::settings::Settings;
use crate::ui::action::{Action, emit, emit_view, waker};
use crate::ui::computation::Computation;
use crate::ui::controls::TongueMarks;
use crate::ui::plot::{Pick, PlotPanel, Plots, Revision};
use crate::ui::widgets::SwitchOption;
use crate::worker::jobs::{ScanJob, ScanJobRequest};
use crate::worker::remote::Farmed;

pub const PLOTS: [SwitchOption<Plot>; 5] = [
    SwitchOption {
        value: Plot::Scan,
        label: "Energy",
        tooltip: "The largest energy error of each run.",
    },
    SwitchOption {
        value: Plot::ScanActions,
        label: "Actions",
        tooltip: "The largest action drift, which also shows resonances of three and four waves.",
    },
    SwitchOption {
        value: Plot::GrowthMap,
        label: "Growth map",
        tooltip: "Which modes grew at which step size.",
    },
    SwitchOption {
        value: Plot::Sweep,
        label: "Sweep",
        tooltip: "How a drift, the error or the order depends on any one setting.",
    },
    SwitchOption {
        value: Plot::Atlas,
        label: "Atlas",
        tooltip: "The same as a colour map over any two settings.",
    },
];

type ScanComputation = Computation<Farmed<ScanJob>>;

/// The scan of the present settings, and those of the pinned runs that differ from it.
pub struct Scans {
    pub present: ScanComputation,
    pinned: Vec<PinnedScan>,
    context: Context,
}

struct PinnedScan {
    label: String,
    /// The pilot run, whose predictions tell the scan where to add runs.
    pilot: TongueMarks,
    scan: ScanComputation,
}

impl Scans {
    pub fn new(context: &Context) -> Self {
        Self {
            present: Computation::new(waker(context)),
            pinned: Vec::new(),
            context: context.clone(),
        }
    }

    fn each(&mut self) -> impl Iterator<Item = &mut ScanComputation> {
        let pinned = self.pinned.iter_mut().map(|pinned| &mut pinned.scan);
        [&mut self.present].into_iter().chain(pinned)
    }

    pub fn receive(&mut self) {
        self.each().for_each(Computation::receive);
        for pinned in &mut self.pinned {
            pinned.pilot.receive();
        }
    }

    pub fn stop_or_resume(&mut self) {
        self.each().for_each(Computation::stop_or_resume);
    }

    #[cfg(any(feature = "internals", target_family = "wasm"))]
    pub fn is_complete(&self) -> bool {
        self.present.is_complete() && self.pinned.iter().all(|pinned| pinned.scan.is_complete())
    }

    /// Returns the results of the pinned runs' scans with their labels, once each is complete or stopped.
    pub fn final_pinned(&self) -> Option<Vec<(String, ScanResult)>> {
        (self.pinned.iter())
            .map(|PinnedScan { label, scan, .. }| {
                Some((label.clone(), scan.final_report()?.clone()))
            })
            .collect()
    }

    /// Sends each worker its request, with the range of h that the plot is zoomed to. `linearisation` is that of the
    /// present settings, if it is known.
    pub fn send(&mut self, scene: &Scene, plots: &Plots, linearisation: Option<Linearisation>) {
        let Scene { settings, view, .. } = scene;
        let zoomed = plots.zoomed_view(view.scan_plot);
        let request = |known: &ScanComputation, settings: &Settings, linearisation| {
            let (scan, linearisation) = match request_for(known, settings) {
                // Hiding the forecast is no reason to scan again.
                Some(known) if known.scan.with_forecast || !view.shows_forecast => {
                    (known.scan.clone(), known.linearisation.or(linearisation))
                }
                _ => (
                    settings.scan_for_pictures(view.shows_forecast)?,
                    linearisation,
                ),
            };
            Ok(ScanJobRequest {
                zoom: zoomed.and_then(|view| scan.part_of_the_range(view.x.low, view.x.high)),
                scan,
                linearisation,
            })
        };
        let is_in_sight = view.shows_the_scan();
        let wanted = if is_in_sight {
            scene.pinned_scans()
        } else {
            Vec::new()
        };
        self.pinned.resize_with(wanted.len(), || PinnedScan {
            label: String::new(),
            pilot: TongueMarks::new(waker(&self.context)),
            scan: Computation::new(waker(&self.context)),
        });
        for (pinned, wanted) in self.pinned.iter_mut().zip(wanted) {
            let settings = wanted.settings;
            // A run is usually pinned just after it was scanned.
            if self.present.is_complete() && request_for(&self.present, &settings).is_some() {
                std::mem::swap(&mut self.present, &mut pinned.scan);
                self.present.show_until_it_reports(&pinned.scan);
            }
            pinned.label = wanted.label;
            pinned.pilot.send(&settings, true);
            let request = request(&pinned.scan, &settings, pinned.pilot.linearisation());
            pinned.scan.send(Some(request), &settings);
        }
        let request = is_in_sight.then(|| request(&self.present, settings, linearisation));
        self.present.send(request, settings);
    }

    /// Shows the progress or the error of the first scan that is not complete, over the plot in `rect`.
    fn status_over(&mut self, ui: &mut Ui, rect: egui::Rect) {
        let is_unfinished =
            |scan: &&mut Computation<_>| scan.failure.is_some() || !scan.is_complete();
        if let Some(scan) = self.each().find(is_unfinished) {
            scan.status_over(ui, rect);
        }
    }

    /// Returns the figure of a `plot`, over the curves of the pinned runs, and its revision.
    pub fn figure(&mut self, plot: Plot) -> Option<(Figure, Option<Revision>)> {
        let (mut figure, mut revision) = self.present.figure(plot)?;
        for PinnedScan { label, scan, .. } in &mut self.pinned {
            if let Some((pinned, _)) = scan.figure(plot) {
                plots::scan::add_pinned(&mut figure, pinned, label);
            }
        }
        if let Some(revision) = &mut revision {
            revision.pins = self.pinned.len();
        }
        Some((figure, revision))
    }
}

/// Returns the request of the `computation`, if it scans these `settings`.
fn request_for<'a>(
    computation: &'a ScanComputation,
    settings: &Settings,
) -> Option<&'a ScanJobRequest> {
    let request = computation.request()?;
    let wanted = settings
        .scan_for_pictures(request.scan.with_forecast)
        .ok()?;
    (request.scan == wanted).then_some(request)
}

/// Draws a `plot` of the scan, with a line at the present `h`.
pub fn show(
    ui: &mut Ui,
    scan: &mut Scans,
    plots: &mut Plots,
    plot: Plot,
    rect: egui::Rect,
    view: &Viewpoint,
    h: f64,
) {
    let Some((figure, revision)) = scan.figure(plot) else {
        return scan.status_over(ui, rect);
    };
    let mut figure = view.finished(figure);
    let is_sure = scan
        .present
        .report()
        .is_none_or(|scan| !scan.prediction.linearisation.is_rough());
    if plots.is_presenting && is_sure {
        // A presentation leaves out the note on how the tongues were predicted.
        figure.notes.retain(|note| note.owner.is_some());
        figure.keep_a_line_for_notes();
    }
    let ink = if plot == Plot::GrowthMap {
        Ink::Overlay
    } else {
        Ink::Playhead
    };
    figure.marks.push(Mark::new(ink, Shape::VerticalLine(h)));
    let pick = PlotPanel {
        picks: true,
        zooms_upwards: false,
        ..plots.panel(plot, None, &figure, revision)
    }
    .show(ui, rect, |_| {});
    scan.status_over(ui, rect);
    let steps = plots
        .zoomed_view(plot)
        .map_or(figure.x.extent, |view| view.x);
    if let Some(Pick::Withdrawn) = pick {
        emit(ui, Action::UndoClick);
    }
    // The map has no spikes of its own to snap to.
    if let Some(Pick::At(_, [h, y])) = pick
        && let Some((result, _)) = scan.present.figure(Plot::Scan)
    {
        let scan_reading::ClickedStep { h, rate } = scan_reading::step_meant(&result, steps, h);
        emit(ui, Action::Inspect { h, rate });

        if plot == Plot::GrowthMap {
            emit_view(ui, view, |view| view.mode = Some(y.round().max(1.0) as u32));
        }
    }
}
