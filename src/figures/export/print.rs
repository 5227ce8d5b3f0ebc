//! A plot made ready for a file: no playhead, and a caption.

use crate::analysis::sweep::picture::Picture;
use crate::figures::export::caption::Caption;
use crate::figures::export::{Format, Sheet};
use crate::figures::frame::Frame;
use crate::figures::model::axis::Scale;
use crate::figures::model::figure::Figure;
use crate::figures::plots::convergence;
use crate::figures::{Options, Plot};
use crate::settings::Settings;
use crate::{ConvergenceResult, ScanResult};

/// What an experiment has computed.
#[derive(Clone, Copy)]
pub enum Results<'a> {
    /// With the pinned runs.
    Run(&'a Frame, &'a [Option<Frame>]),
    /// These come with the settings that their captions give.
    Study(&'a Settings, &'a ConvergenceResult),
    Scan(&'a Settings, &'a ScanResult),
    Sweep(&'a Settings, &'a Picture),
}

pub struct ExportOptions {
    pub plot: Plot,
    pub format: Format,
    pub drift_scale: Scale,
    pub side_by_side: bool,
    pub shows_forecast: bool,
    pub in_per_cent: bool,
}

impl ExportOptions {
    /// `None` if the plot is of another experiment.
    pub fn sheet(&self, results: Results) -> Option<Sheet> {
        let plot = self.plot;
        let options = Options {
            keeps_the_mean: self.format == Format::Csv,
            ..Options::plain(self.drift_scale)
        };
        let (figure, settings) = match results {
            Results::Run(frame, pins) => (
                plot.of_run(frame, Options { pins, ..options })?,
                &*frame.settings,
            ),
            Results::Study(settings, result) if plot == Plot::Convergence => {
                (convergence::convergence_with_orders(result), settings)
            }
            Results::Study(settings, result) => (plot.of_study(result)?, settings),
            Results::Scan(settings, result) => (plot.of_scan(result)?, settings),
            Results::Sweep(settings, picture) => (plot.of_sweep(picture)?, settings),
        };
        let finished = |plot: Plot, figure: Figure| {
            let figure = figure
                .with_forecast(self.shows_forecast)
                .with_per_cent(self.in_per_cent);
            let figure = if self.side_by_side {
                plot.split(figure, &settings.methods)
            } else {
                figure
            };
            let view = figure.whole_view();
            (figure, view)
        };
        let mut figures = vec![finished(plot, figure)];
        // A picture of the multipliers needs their magnified sizes, since most lie too near the circle to tell.
        if let (Results::Run(frame, _), Plot::Multipliers, false) =
            (results, plot, self.format == Format::Csv)
        {
            figures.push(finished(Plot::Moduli, Plot::Moduli.of_run(frame, options)?));
        }
        let figure = &figures[0].0;
        let caption = match results {
            Results::Run(frame, _) => Caption::of_run(plot, figure, frame),
            Results::Study(settings, result) => Caption::of_study(plot, figure, settings, result),
            Results::Scan(settings, result) => Caption::of_scan(plot, figure, settings, result),
            Results::Sweep(settings, picture) => Caption::of_sweep(plot, figure, settings, picture),
        };
        Some(Sheet {
            title: figure.title.clone(),
            columns: if figure.facets.is_empty() {
                figures.len()
            } else {
                1
            },
            figures,
            caption,
        })
    }
}
