//! A sweep in the Resonances tab: its curves or its atlas, and the run that a click on them means.

use egui::Ui;

use crate::analysis::sweep::{Picture, PictureRequest, Reading};
use crate::figures::model::{Ink, Mark, Point, Shape};
use crate::figures::plots::{atlas, sweep};
use crate::figures::text::sweep as sentences;
use crate::figures::{Plot, Viewpoint};
use crate::formats::scene::Scene;
use crate::numerics::digits;
use crate::settings::{Key, SettingError, Settings, number};
use crate::ui::action::{Action, ClickedRun, emit};
use crate::ui::computation::Computation;
use crate::ui::lab::readout;
use crate::ui::plot::{Pick, PlotPanel, Plots};
use crate::worker::jobs::SweepJob;
use crate::worker::remote::Farmed;
use crate::{Measure, Method, SweepRequest};

/// The state of the sweep, whose plot is either curves (one axis) or an atlas (two).
pub struct Sweeps {
    pub computation: Computation<Farmed<SweepJob>>,
    /// The cache of the last request. Checking one in every frame could compile formulas.
    cached: Option<CachedRequest>,
    /// The settings of the curves while the atlas is shown, and those of the atlas while the curves are.
    pub set_aside: [Option<[(Key, String); 3]>; 2],
    /// The run that a click has opened, until the Lab has a result to compare.
    pub opened: Option<OpenedRun>,
}

/// A sweep's request, with the settings and the plot that it was made from.
struct CachedRequest {
    settings: Settings,
    plot: Plot,
    request: Result<SweepRequest, SettingError>,
}

/// A run of the sweep that has been opened in the Lab.
pub struct OpenedRun {
    pub settings: Settings,
    /// The sweep's value for this run, for each method whose plot shows one.
    pub readings: Vec<(Method, Reading)>,
}

impl Sweeps {
    /// Creates an idle sweep. The worker calls `on_report` whenever it has a new report.
    pub fn new(on_report: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            computation: Computation::new(on_report),
            cached: None,
            set_aside: [None, None],
            opened: None,
        }
    }

    /// Sends the worker the request for the visible sweep and its zoom, if that has changed.
    pub fn send(&mut self, settings: &Settings, view: &Viewpoint, plots: &Plots) {
        let request = view.sweep_plot(settings).map(|plot| {
            self.cached
                .take_if(|cached| cached.settings != *settings || cached.plot != plot);
            let cached = self.cached.get_or_insert_with(|| CachedRequest {
                settings: settings.clone(),
                plot,
                request: settings.for_a_plot_of(plot.axes()).sweep_request(),
            });
            let request = cached.request.clone()?;
            let zoom = match plots.zoomed_view(plot) {
                Some(view) if plot == Plot::Atlas => Some([0, 1].map(|axis| {
                    let scale = sweep::scale(&request, axis);
                    let shown = view.xy()[axis];
                    scale.value(shown.low)..=scale.value(shown.high)
                })),
                _ => None,
            };
            Ok(PictureRequest {
                sweep: request,
                zoom,
                tongues: view.shows_tongues.then_some(settings.about),
            })
        });
        self.computation.send(request, settings);
    }

    /// Draws the sweep's `plot` in `rect`, and emits the action that opens a clicked run.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        plots: &mut Plots,
        plot: Plot,
        rect: egui::Rect,
        scene: &Scene,
    ) {
        let Some((figure, revision)) = self.computation.figure(plot) else {
            if plots.shows_progress {
                self.computation.status_over(ui, rect);
            }
            return;
        };
        let mut figure = scene.view.finished(figure);
        let (settings, shows_progress) = (&scene.settings, plots.shows_progress);
        // A dimmed plot belongs to other settings, so it has nothing to read or to open.
        let picture = self
            .computation
            .shown_if_current()
            .map(|report| &report.picture);
        figure
            .marks
            .extend(picture.and_then(|picture| current_settings_mark(picture, settings)));
        let reading = |method: usize, point: Point| match plot {
            Plot::Atlas => atlas::reading(picture?, &figure.colour.as_ref()?.axis, method, point),
            _ => Some(sweep::reading(picture?, &figure.y, point[0])),
        };
        let panel = PlotPanel {
            cells: Some(&reading),
            zooms_upwards: plot == Plot::Atlas,
            ..plots.panel(plot, None, &figure, revision)
        };
        let pick = panel.show(ui, rect, |_| {});
        if shows_progress {
            self.computation.status_over(ui, rect);
        }
        if let (Some(Pick::At(method, point)), Some(picture)) = (pick, picture) {
            emit(ui, run_at(picture, method, point).map(Action::OpenRun));
        }
    }

    /// Draws the sweep's status, or else what its plot shows. It takes one line, so that the plot keeps its size.
    pub fn footer(&self, ui: &mut Ui, plot: Plot, settings: &Settings) {
        ui.horizontal(|ui| {
            if self.computation.status(ui) {
                return;
            }
            let what = sentences::meaning(plot.axes(), settings.seeds, settings.measures[0]);
            let zoom = if plot == Plot::Atlas {
                " Scroll to zoom in and refine."
            } else {
                ""
            };
            let click = if settings.measures[0] == Measure::Order {
                "its study"
            } else {
                "that run in the Lab"
            };
            let text = format!("{what}{zoom} Click to open {click}.");
            readout::fitted_line(ui, &text, ui.visuals().weak_text_color());
        });
    }
}

/// Returns the mark that shows where the current settings lie in the sweep's plot.
fn current_settings_mark(picture: &Picture, settings: &Settings) -> Option<Mark> {
    let request = &picture.request.sweep;
    let position = |axis: usize| {
        let value = number::parse(&settings.text(request.axes.get(axis)?.0.key())).ok()?;
        Some(sweep::scale(request, axis).position(value))
    };
    Some(if request.axes.len() == 1 {
        Mark::new(Ink::Playhead, Shape::VerticalLine(position(0)?))
    } else {
        Mark::new(
            Ink::Here,
            Shape::Dots {
                points: vec![[position(0)?, position(1)?]],
                joined: false,
            },
        )
    })
}

/// Returns the run that a click at `point` in the panel of this `method` chooses.
fn run_at(picture: &Picture, method: usize, point: Point) -> Option<ClickedRun> {
    let request = &picture.request.sweep;
    let each = 0..request.methods.len();
    let (values, seed_offset, shown): (_, _, Vec<_>) = if request.axes.len() == 1 {
        let place = [sweep::nearest(picture, point[0]), 0];
        // With several seeds a point is their mean, and no single run.
        let single = |method| {
            picture
                .whole
                .seeds_at(method, place)
                .filter(|seeds| seeds.count == 1)
        };
        (
            picture.whole.values_at(place),
            0,
            each.map(single).collect(),
        )
    } else {
        let clicked = atlas::shown_at(picture, method, point)?;
        let key = |shown: &atlas::Shown| {
            (
                shown.values.map(f64::to_bits),
                shown.seeds.worst.seed_offset,
            )
        };
        let same = |method| {
            Some(
                atlas::shown_at(picture, method, point)
                    .filter(|shown| key(shown) == key(&clicked))?
                    .seeds,
            )
        };
        (
            clicked.values,
            clicked.seeds.worst.seed_offset,
            each.map(same).collect(),
        )
    };
    let readings = request.methods.iter().zip(shown);
    let varied = request
        .changes(values)
        .map(|(variable, value)| (variable.key(), digits::exact(value)));
    let seed = request
        .problem
        .seed()
        .map(|seed| (Key::Seed, (seed + seed_offset).to_string()));
    Some(ClickedRun {
        changes: varied.chain(seed).collect(),
        readings: readings
            .filter_map(|(method, seeds)| Some((method.clone(), seeds?.worst.reading)))
            .collect(),
    })
}
