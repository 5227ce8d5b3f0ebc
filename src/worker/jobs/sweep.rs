//! The picture of a sweep as a job for a worker thread.

use std::time::Duration;

use crate::analysis::sweep::{Picture, PictureRequest, PictureSweep};
use crate::figures::Plot;
use crate::figures::model::Figure;
use crate::platform::clock::Instant;
use crate::worker::job::{JobAnswer, budget_between_reports};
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
        let sweep = self
            .sweep
            .as_mut()
            .filter(|sweep| !sweep.picture.is_complete)?;
        sweep.work(budget_between_reports(budget, self.last_report_took));
        let (start, picture) = (Instant::now(), sweep.picture.clone());
        let plot = Plot::for_axis_count(picture.request.sweep.axes.len());
        let figure = plot
            .figure_for_sweep(&picture)
            .expect("it is the plot of so many axes");
        self.last_report_took = start.elapsed();
        Some(Ok(SweepReport {
            picture,
            plot,
            figure,
        }))
    }
}
