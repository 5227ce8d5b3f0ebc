//! The window's side of a study, a scan or a sweep: it sends requests to the worker, and keeps its reports and plots.

use std::rc::Rc;

use egui::{Frame, Rect, RichText, Ui, UiBuilder, vec2};

use super::action::{Action, OnClick};
use super::plot::{HEADER_HEIGHT, Revision};
use super::theme;
use super::widgets::cell::remark;
use crate::analysis::ensemble::{Ensemble, EnsembleRequest};
use crate::analysis::sweep::{Picture, PictureRequest};
use crate::analysis::total_error::{TotalErrorRequest, TotalErrors};
use crate::figures::model::Figure;
use crate::figures::{Plot, notation};
use crate::settings::{SettingError, Settings};
use crate::worker::jobs::{ScanJobRequest, SweepReport};
use crate::worker::{Job, JobError, Worker};
use crate::{ConvergenceRequest, ConvergenceResult, Progress, ScanResult};

/// The results that a job has published so far.
pub trait JobReport<Request> {
    /// Whether the report was computed with the request's settings, whatever its zoom.
    fn answers(&self, request: &Request) -> bool;
    /// Whether the report holds all that the request asks for.
    fn completes(&self, request: &Request) -> bool;
    /// Whether the report has enough results to draw.
    fn has_points(&self) -> bool;
    fn progress(&self) -> Progress;
    fn figure(&self, plot: Plot) -> Option<Figure>;
}

impl JobReport<ConvergenceRequest> for ConvergenceResult {
    fn answers(&self, request: &ConvergenceRequest) -> bool {
        self.request == *request
    }

    fn completes(&self, request: &ConvergenceRequest) -> bool {
        self.is_complete && self.answers(request)
    }

    fn has_points(&self) -> bool {
        self.series.iter().any(|series| !series.points.is_empty())
    }

    fn progress(&self) -> Progress {
        self.progress
    }

    fn figure(&self, plot: Plot) -> Option<Figure> {
        plot.figure_for_study(self)
    }
}

impl JobReport<TotalErrorRequest> for TotalErrors {
    fn answers(&self, request: &TotalErrorRequest) -> bool {
        self.request == *request
    }

    fn completes(&self, request: &TotalErrorRequest) -> bool {
        self.is_complete && self.answers(request)
    }

    fn has_points(&self) -> bool {
        self.readings.iter().any(|reading| *reading != Ok(None))
    }

    fn progress(&self) -> Progress {
        self.progress
    }

    fn figure(&self, plot: Plot) -> Option<Figure> {
        plot.figure_for_grids(self)
    }
}

impl JobReport<EnsembleRequest> for Ensemble {
    fn answers(&self, request: &EnsembleRequest) -> bool {
        self.request == *request
    }

    fn completes(&self, request: &EnsembleRequest) -> bool {
        self.is_complete() && self.answers(request)
    }

    fn has_points(&self) -> bool {
        self.is_complete()
    }

    fn progress(&self) -> Progress {
        self.progress
    }

    /// Only an export draws it.
    fn figure(&self, _: Plot) -> Option<Figure> {
        None
    }
}

impl JobReport<ScanJobRequest> for ScanResult {
    fn answers(&self, request: &ScanJobRequest) -> bool {
        self.request == request.scan
    }

    fn completes(&self, request: &ScanJobRequest) -> bool {
        self.is_complete && self.zoom == request.zoom && self.answers(request)
    }

    fn has_points(&self) -> bool {
        self.samples.iter().any(|samples| samples.len() > 1)
    }

    fn progress(&self) -> Progress {
        self.progress
    }

    fn figure(&self, plot: Plot) -> Option<Figure> {
        plot.figure_for_scan(self)
    }
}

impl JobReport<PictureRequest> for SweepReport {
    fn answers(&self, request: &PictureRequest) -> bool {
        self.picture.request.sweep == request.sweep
    }

    fn completes(&self, request: &PictureRequest) -> bool {
        self.picture.is_complete && self.picture.request == *request
    }

    fn has_points(&self) -> bool {
        let Picture { whole, request, .. } = &self.picture;
        (0..request.sweep.methods.len()).all(|method| whole.seeds_at(method, [0; 2]).is_some())
    }

    fn progress(&self) -> Progress {
        self.picture.progress
    }

    fn figure(&self, plot: Plot) -> Option<Figure> {
        (plot == self.plot).then(|| self.figure.clone())
    }
}

/// A background job with its current request, its reports and a cache of their figures.
pub struct Computation<J: Job> {
    worker: Worker<J>,
    /// The last request that was sent to the worker.
    last_request: Option<J::Request>,
    /// Whether the worker may still hold the memory of `last_request`.
    holds_memory: bool,
    /// How often the request has changed.
    generation: u64,
    /// Whether the user has stopped the job. A new request starts it again.
    is_stopped: bool,
    latest: Option<Rc<J::Report>>,
    /// The report that is drawn. It stays until a newer one has points.
    pub shown: Option<Rc<J::Report>>,
    /// The cache of the figures that have been made from `shown`.
    figures: Vec<(Plot, Figure)>,
    pub failure: Option<JobError>,
}

impl<J: Job<Request: Clone + PartialEq, Report: JobReport<J::Request>>> Computation<J> {
    /// Creates an idle computation. The worker calls `on_report` whenever it has a new report.
    pub fn new(on_report: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            worker: Worker::new(on_report),
            last_request: None,
            holds_memory: false,
            generation: 0,
            is_stopped: false,
            latest: None,
            shown: None,
            figures: Vec::new(),
            failure: None,
        }
    }

    /// Takes the worker's newest report or error, if there is one.
    pub fn receive(&mut self) {
        match self.worker.take_report() {
            None => {}
            Some(Err(message)) => self.failure = Some(message),
            Some(Ok(report)) => {
                let report = Rc::new(report);
                if self.shown.is_none() || report.has_points() {
                    self.shown = Some(Rc::clone(&report));
                    self.figures.clear();
                }
                self.latest = Some(report);
            }
        }
    }

    /// Sends `request` to the worker if it has changed. `None` means that the plots are not visible: the worker then
    /// pauses, and frees its memory if `settings` now has a smaller grid.
    pub fn send(&mut self, request: Option<Result<J::Request, SettingError>>, settings: &Settings) {
        let request = request.and_then(|request| request.map_err(|error| self.refuse(error)).ok());
        let is_in_sight = request.is_some();
        let is_larger = |request: &J::Request| J::size(request) > settings.grid_points();
        if !is_in_sight && self.holds_memory && self.last_request.as_ref().is_some_and(is_larger) {
            self.worker.cancel();
            self.holds_memory = false;
            // Complete results need no worker, and stay valid.
            if !self.is_complete() {
                self.last_request = None;
            }
        }
        if let Some(request) = request.filter(|request| self.last_request.as_ref() != Some(request))
        {
            self.worker.submit_from(request.clone(), settings);
            self.last_request = Some(request);
            self.holds_memory = true;
            self.generation += 1;
            (self.failure, self.is_stopped) = (None, false);
        }
        self.worker.set_paused(!is_in_sight || self.is_stopped);
    }

    /// Drops the current request, so that no report counts as current until another is sent.
    pub fn withdraw(&mut self) {
        if self.last_request.take().is_some() {
            self.worker.cancel();
        }
    }

    /// Drops the current request, and records why no new one could be made.
    fn refuse(&mut self, error: SettingError) {
        self.withdraw();
        self.failure = Some(error.into());
    }

    /// Draws the plots of the `other` computation, dimmed, until this one has something to show.
    pub fn show_until_it_reports(&mut self, other: &Self) {
        self.shown.clone_from(&other.shown);
        self.figures.clone_from(&other.figures);
    }

    pub fn stop_or_resume(&mut self) {
        self.is_stopped = !self.is_stopped;
    }

    /// Returns the last request that was sent to the worker.
    pub fn request(&self) -> Option<&J::Request> {
        self.last_request.as_ref()
    }

    fn is_current(&self, report: &J::Report) -> bool {
        self.last_request
            .as_ref()
            .is_some_and(|request| report.answers(request))
    }

    /// Returns the newest report, if it belongs to the current settings.
    pub fn report(&self) -> Option<&J::Report> {
        self.latest
            .as_deref()
            .filter(|report| self.is_current(report))
    }

    /// Returns the report that is drawn, if it belongs to the current settings.
    pub fn shown_if_current(&self) -> Option<&J::Report> {
        self.shown
            .as_deref()
            .filter(|report| self.is_current(report))
    }

    /// Whether the worker has sent a first report or an error.
    pub fn has_answered(&self) -> bool {
        self.shown.is_some() || self.failure.is_some()
    }

    pub fn is_complete(&self) -> bool {
        self.latest
            .as_ref()
            .zip(self.last_request.as_ref())
            .is_some_and(|(report, request)| report.completes(request))
    }

    pub fn is_at_work(&self) -> bool {
        !(self.is_complete() || self.is_stopped || self.failure.is_some())
    }

    /// Returns the current report, once the job is complete or stopped.
    pub fn final_report(&self) -> Option<&J::Report> {
        if self.is_complete() || self.is_stopped {
            self.report()
        } else {
            None
        }
    }

    /// Returns the figure of a plot and its revision. The figure is dimmed if it belongs to earlier settings.
    pub fn figure(&mut self, plot: Plot) -> Option<(Figure, Option<Revision>)> {
        let report = self.shown.as_ref()?;
        let known = self.figures.iter().find(|(known, _)| *known == plot);
        let mut figure = if let Some((_, figure)) = known {
            figure.clone()
        } else {
            let figure = report.figure(plot)?;
            self.figures.push((plot, figure.clone()));
            figure
        };
        if !self.is_current(report) {
            figure = figure.into_stale();
        }
        // The axes shrink only at the end, or they would keep changing as points stream in.
        Some((
            figure,
            self.is_complete().then_some(Revision::new(self.generation)),
        ))
    }

    /// Shows the job's error or its progress on one line. Returns whether there was either to show.
    pub fn status(&self, ui: &mut Ui) -> bool {
        if let Some(failure) = &self.failure {
            let text = RichText::new(format!("Not computed: {failure}."))
                .color(ui.visuals().error_fg_color);
            remark(ui, text);
        } else if !self.is_complete() {
            ui.small_button(if self.is_stopped { "Resume" } else { "Stop" })
                .on_click(Action::StopOrResume);
            let mut progress = self.report().map(JobReport::progress).unwrap_or_default();
            if self.is_stopped {
                progress.seconds_left = None;
            }
            ui.add(
                theme::progress_bar(ui, progress.share as f32)
                    .desired_width((0.25 * ui.available_width()).min(90.0)),
            )
            .accessible_name("Progress");
            ui.add(
                egui::Label::new(RichText::new(notation::progress(progress)).small()).truncate(),
            );
        }
        self.failure.is_some() || !self.is_complete()
    }

    /// Shows the [status](Self::status) over the top of the plot in `rect`.
    pub fn status_over(&self, ui: &mut Ui, rect: Rect) {
        if self.failure.is_none() && self.is_complete() {
            return;
        }
        let corner = rect.left_top() + vec2((0.1 * rect.width()).min(64.0), HEADER_HEIGHT + 4.0);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(Rect::from_min_max(corner, rect.max)));
        let frame = Frame::new().fill(ui.visuals().panel_fill.gamma_multiply(0.9));
        (frame.inner_margin(4).corner_radius(theme::RADIUS))
            .show(ui, |ui| ui.horizontal(|ui| self.status(ui)));
    }
}
