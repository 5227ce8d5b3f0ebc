//! A plot made ready for a file: no playhead, and a caption.

use super::caption::Caption;
use super::{Format, Sheet};
use crate::analysis::convergence::result::Findings;
use crate::analysis::scan::result::Comb;
use crate::figures::frame::Frame;
use crate::figures::model::axis::Scale;
use crate::figures::plots::convergence;
use crate::figures::{Options, Plot};

/// What an experiment has computed.
#[derive(Clone, Copy)]
pub enum Results<'a> {
    /// With the pinned runs.
    Run(&'a Frame, &'a [Option<Frame>]),
    Study(&'a Findings),
    Scan(&'a Comb),
}

pub struct Print {
    pub plot: Plot,
    pub format: Format,
    pub drift_scale: Scale,
    pub side_by_side: bool,
    pub shows_forecast: bool,
}

impl Print {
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
            Results::Study(findings) if plot == Plot::Convergence => (
                convergence::convergence_with_orders(findings),
                &findings.settings,
            ),
            Results::Study(findings) => (plot.of_study(findings)?, &findings.settings),
            Results::Scan(comb) => (plot.of_scan(comb)?, &comb.settings),
        };
        let figure = figure.with_forecast(self.shows_forecast);
        let figure = if self.side_by_side {
            plot.split(figure, &settings.methods)
        } else {
            figure
        };
        let caption = match results {
            Results::Run(frame, _) => Caption::of_run(plot, &figure, frame),
            Results::Study(findings) => Caption::of_study(plot, &figure, findings),
            Results::Scan(comb) => Caption::of_scan(plot, &figure, comb),
        };
        let view = figure.whole_view();
        Some(Sheet {
            title: figure.title.clone(),
            figures: vec![(figure, view)],
            columns: 1,
            caption,
        })
    }
}
