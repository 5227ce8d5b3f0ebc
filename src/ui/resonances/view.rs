//! The Resonances tab: a scan of step sizes, above the Lab's run at the present one.

use egui::Ui;

use crate::analysis::resonance::linearisation::Linearisation;
use crate::analysis::run::record::Invariant;
use crate::figures::Plot;
use crate::figures::model::axis::Scale;
use crate::figures::model::figure::{Mark, Shape};
use crate::figures::model::pens::Ink;
use crate::figures::text::scan_reading;
use crate::figures::viewpoint::Viewpoint;
use crate::settings::{Key, SettingError, Settings};
use crate::ui::action::{Action, Dialog, Transport};
use crate::ui::commands;
use crate::ui::computation::Computation;
use crate::ui::controls::field::Form;
use crate::ui::lab::Lab;
use crate::ui::plot::arrangement::Plots;
use crate::ui::plot::painter::{Panel, Pick};
use crate::ui::resonances::{sweep_toolbar, wrap_unless};
use crate::ui::widgets::switch::{Choice, switch};
use crate::worker::jobs::scan::{ScanJob, ScanJobRequest};

const FIRST_PLOT: Plot = Plot::Scan;

const PLOTS: [Choice<Plot>; 5] = [
    (
        FIRST_PLOT,
        "Energy",
        "The largest energy error of each run.",
    ),
    (
        Plot::ScanActions,
        "Actions",
        "The largest action drift, which also shows resonances of three and four waves.",
    ),
    (
        Plot::GrowthMap,
        "Growth map",
        "Which modes grew at which step size.",
    ),
    (
        Plot::Sweep,
        "Sweep",
        "How a drift, the error or the order depends on any one setting.",
    ),
    (
        Plot::Atlas,
        "Atlas",
        "The same as a colour map over any two settings.",
    ),
];
/// With the widths of their boxes.
const FIELDS: [(Key, f32); 4] = [
    (Key::HMin, 62.0),
    (Key::HMax, 62.0),
    (Key::Points, 52.0),
    (Key::ScanTEnd, 56.0),
];

pub struct ScanView<'a> {
    pub scan: &'a mut Computation<ScanJob>,
    pub view: &'a Viewpoint,
}

impl ScanView<'_> {
    pub fn request(
        &self,
        settings: &Settings,
        plots: &Plots,
        linearisation: Option<Linearisation>,
    ) -> Result<ScanJobRequest, SettingError> {
        let zoom = plots
            .zoomed_view(self.view.scan_plot)
            .map(|[steps, ..]| steps.low.max(settings.h_min)..=steps.high.min(settings.h_max));
        Ok(ScanJobRequest {
            scan: settings.scan_for_pictures()?,
            zoom: zoom.filter(|steps| steps.start() < steps.end()),
            linearisation,
        })
    }

    pub fn toolbar(&self, ui: &mut Ui, form: &mut Form) {
        let sweep = self.view.sweep_plot(form.settings);
        ui.horizontal_wrapped(|ui| {
            let chosen = switch(ui, sweep.unwrap_or(self.view.scan_plot), &PLOTS);
            form.actions.extend(chosen.map(Action::ShowInResonances));
            ui.add_space(8.0);
            ui.spacing_mut().item_spacing.x = 5.0;
            match sweep {
                Some(plot) => sweep_toolbar::options(ui, form, plot, self.view),
                None => self.options(ui, form),
            }
        });
        if let Some(plot) = sweep {
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 5.0;
                sweep_toolbar::axes(ui, form, plot);
            });
        }
    }

    fn options(&self, ui: &mut Ui, form: &mut Form) {
        for (key, width) in FIELDS {
            wrap_unless(ui, width + 76.0);
            form.inline_entry(ui, key, width);
        }
        ui.add_space(6.0);
        let tooltip = "The predicted tongues and resonances of three and four waves in this range.";
        if ui.button("Predictions…").on_hover_text(tooltip).clicked() {
            form.actions
                .push(Action::Show(Some(Dialog::Predictions(1))));
        }
        let forecast = ui.selectable_label(self.view.shows_forecast, "Forecast");
        let tooltip = commands::FORECAST
            .with_key("Draws the energy error that linear theory expects over the measured one")
            + ".";
        form.actions.extend(
            forecast
                .on_hover_text(tooltip)
                .clicked()
                .then_some(commands::FORECAST.action),
        );
    }

    /// The drift that is shown of the present run.
    fn invariant(&self) -> Invariant {
        if self.view.scan_plot == Plot::ScanActions {
            Invariant::Actions
        } else {
            Invariant::Energy
        }
    }

    pub fn show(&mut self, ui: &mut Ui, lab: &Lab, plots: &mut Plots, actions: &mut Vec<Action>) {
        let rows = [
            vec![(self.view.scan_plot, 3.0)],
            vec![
                (Plot::Spectrum, 1.0),
                (Plot::Growth, 1.0),
                (Plot::drift(self.invariant()), 1.0),
            ],
        ];
        plots.arrange(ui, &rows, 1.55, |ui, plots, plot, rect| {
            if plot == self.view.scan_plot {
                self.upper(ui, plots, rect, lab.settings().h, actions);
            } else if let Some((figure, revision)) = lab.figure(plot, Scale::Log) {
                let mut figure = figure.with_forecast(self.view.shows_forecast);
                // The foot says which methods stopped, and a line for each would leave no room for so small a plot.
                figure
                    .notes
                    .retain(|note| note.owner.is_none() || !plot.is_of_the_whole_run());
                let pick = Panel {
                    picks: plot.is_of_the_whole_run(),
                    ..plots.panel(plot, &figure, revision)
                }
                .show(ui, rect, |_| {});
                actions.extend(pick.map(|pick| match pick {
                    Pick::At([time, _]) => Action::Transport(Transport::GoTo(time)),
                    Pick::Withdrawn => Action::Transport(Transport::GoBack),
                }));
            }
        });
    }

    fn upper(
        &mut self,
        ui: &mut Ui,
        plots: &mut Plots,
        rect: egui::Rect,
        h: f64,
        actions: &mut Vec<Action>,
    ) {
        let Some((figure, revision)) = self.scan.figure(self.view.scan_plot) else {
            ui.horizontal(|ui| self.scan.status(ui, actions));
            return;
        };
        let mut figure = figure.with_forecast(self.view.shows_forecast);
        figure.marks.push(Mark::new(
            if self.view.scan_plot == Plot::GrowthMap {
                Ink::Overlay
            } else {
                Ink::Playhead
            },
            Shape::Rule(h),
        ));
        let pick = Panel {
            picks: true,
            zooms_upwards: false,
            ..plots.panel(self.view.scan_plot, &figure, revision)
        }
        .show(ui, rect, |ui| {
            self.scan.status(ui, actions);
        });
        let view = plots
            .zoomed_view(self.view.scan_plot)
            .map_or(figure.x.extent, |[steps, ..]| steps);
        actions.extend(matches!(pick, Some(Pick::Withdrawn)).then_some(Action::UndoClick));
        // The map has no spikes of its own to snap to.
        if let Some((Pick::At([h, _]), (result, _))) =
            pick.and_then(|pick| Some((pick, self.scan.figure(FIRST_PLOT)?)))
        {
            let (h, rate) = scan_reading::step_meant(&result, view, h);
            actions.push(Action::Inspect { h, rate });
        }
    }
}
