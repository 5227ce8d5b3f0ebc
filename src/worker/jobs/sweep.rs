//! The picture of a sweep as a job for a worker thread.

use std::time::Duration;

use crate::analysis::sweep::{Engine, Picture, PictureRequest, PictureSweep};
use crate::figures::Plot;
use crate::figures::model::Figure;
use crate::platform::clock::Instant;
use crate::worker::job::{EngineJob, JobAnswer, budget_between_reports};
use crate::worker::{Job, JobError};

/// A sweep's results so far, and their figure. The worker makes the figure, since an atlas would take the GUI thread a
/// whole frame.
pub struct SweepReport {
    pub picture: Picture,
    pub plot: Plot,
    pub figure: Figure,
}

#[derive(Default)]
pub struct SweepJob {
    sweep: Option<PictureSweep>,
    last_report_took: Duration,
}

impl Job for SweepJob {
    type Request = PictureRequest;
    type Report = SweepReport;

    const SLICE: Duration = Duration::from_millis(25);

    fn size(request: &PictureRequest) -> usize {
        request.sweep.largest_grid().points()
    }

    fn accept(&mut self, request: PictureRequest) -> Result<(), JobError> {
        // A sweep that cannot be reused is dropped first, to free its memory.
        self.sweep.take_if(|sweep| !sweep.adopt(&request));
        if self.sweep.is_none() {
            self.sweep = Some(PictureSweep::new(&request)?);
        }
        self.last_report_took = Duration::ZERO;
        Ok(())
    }

    fn advance(&mut self, budget: Duration) -> JobAnswer<Self> {
        self.compute(budget_between_reports(budget, self.last_report_took))?;
        self.report().map(Ok)
    }
}

impl EngineJob for SweepJob {
    fn engine(&mut self) -> Option<&mut Engine> {
        Some(&mut self.sweep.as_mut()?.engine)
    }

    fn compute(&mut self, budget: Duration) -> Option<()> {
        self.sweep
            .as_mut()
            .filter(|sweep| !sweep.picture.is_complete)
            .map(|sweep| sweep.work(budget))
    }

    fn report(&mut self) -> Option<SweepReport> {
        let (start, picture) = (Instant::now(), self.sweep.as_ref()?.picture.clone());
        let plot = Plot::for_axis_count(picture.request.sweep.axes.len());
        let figure = plot
            .figure_for_sweep(&picture)
            .expect("it is the plot of so many axes");
        self.last_report_took = start.elapsed();
        Some(SweepReport {
            picture,
            plot,
            figure,
        })
    }
}
