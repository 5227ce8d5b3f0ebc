//! Access to the window's state for tests and benchmarks.

use super::{App, Start};
use crate::analysis::sweep::Picture;
use crate::figures::Plot;
use crate::figures::frame::Frame;
use crate::figures::model::View;
use crate::formats::draft::Draft;
use crate::formats::scene::{Document, Scene};
use crate::settings::Settings;
use crate::ui::action::Dialog;
use crate::{ConvergenceRequest, ConvergenceResult, ScanRequest, ScanResult};

impl Start {
    /// Returns a start with these settings, paused and without autosave.
    pub fn with(settings: Settings) -> Self {
        let scene = Scene {
            settings,
            ..Scene::default()
        };
        Self {
            document: Some(Document {
                scene,
                ..Document::default()
            }),
            is_paused: true,
            ..Self::default()
        }
    }
}

impl App {
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// Whether all computation and all work on files has finished.
    pub fn is_settled(&self) -> bool {
        self.is_computed() && !self.is_busy_with_files()
    }

    pub fn is_busy_with_files(&self) -> bool {
        self.autosave.is_reading()
            || self
                .preview
                .as_ref()
                .is_some_and(|preview| !preview.is_current())
            || self.exporter.saving.is_running()
            || (self.dialog == Some(Dialog::Export) && self.exporter.preview.drawing.is_running())
            || self.open_and_save.is_busy()
    }

    /// Whether each visible plot has results of the current settings to draw.
    pub fn is_drawn(&mut self) -> bool {
        let plots: Vec<Plot> = self
            .scene
            .view
            .arrangement(self.settings())
            .plots()
            .collect();
        plots.into_iter().all(|plot| {
            self.figure(plot).is_some_and(|figure| {
                figure
                    .marks
                    .iter()
                    .any(|mark| mark.owner.is_some() && !mark.stale)
            })
        })
    }

    /// Returns the ranges that a plot's axes showed in the last frame, in the `column` with this index.
    pub fn axes_of(&self, plot: Plot, column: usize) -> Option<View> {
        self.plots
            .view(plot, self.scene.view.has_own_scales.then_some(column))
    }

    /// Takes in the Lab's newest frame, as the next frame of the window would at the time `now`.
    pub fn take_reports(&mut self, now: f64) {
        self.lab.receive(now);
    }

    /// Whether the search for a safe step is running.
    pub fn is_searching(&self) -> bool {
        self.safe_step.is_searching()
    }

    /// Whether the present settings still wait for their first frame.
    pub fn is_preparing(&self) -> bool {
        self.lab.preparing_for().is_some()
    }

    /// Returns the frame whose wave is shown, if it belongs to the current settings.
    pub fn wave_frame(&self) -> Option<&Frame> {
        self.lab.wave_frame()
    }

    /// Returns the accuracy study's results so far, if they belong to the current settings.
    pub fn convergence_result(&self) -> Option<&ConvergenceResult> {
        self.accuracy.report()
    }

    /// Returns the scan's results so far, if they belong to the current settings.
    pub fn scan_result(&self) -> Option<&ScanResult> {
        self.scan.present.report()
    }

    /// Returns the scans of the pinned runs with their labels, once they are complete.
    pub fn pinned_scans(&self) -> Option<Vec<(String, ScanResult)>> {
        self.scan.final_pinned()
    }

    /// Returns the sweep's results so far, if they belong to the current settings.
    pub fn picture(&self) -> Option<&Picture> {
        self.sweeps
            .computation
            .report()
            .map(|report| &report.picture)
    }

    /// The requests of the study and of the scan whose plots are drawn, dimmed or not.
    pub fn drawn_requests(&self) -> (Option<&ConvergenceRequest>, Option<&ScanRequest>) {
        (
            self.accuracy.shown.as_ref().map(|result| &result.request),
            self.scan
                .present
                .shown
                .as_ref()
                .map(|result| &result.request),
        )
    }
}
