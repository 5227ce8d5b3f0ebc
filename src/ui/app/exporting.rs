//! Exports from the window. A picture shows the results that the window has; a film computes its own.

use std::path::PathBuf;

use egui::{Ui, ViewportCommand};
use itertools::Itertools;

use super::App;
use crate::ScanResult;
use crate::analysis::ensemble::Ensemble;
use crate::figures::PlotSource;
use crate::figures::export::{
    ExportError, ExportOptions, ExportWarning, Format, Pixels, Results, Sheet, svg,
};
use crate::figures::frame::Frame;
use crate::formats::ExportRequest;
use crate::formats::ending::Content;
use crate::platform::IN_A_BROWSER;
use crate::platform::output::Output;

use crate::ui::action::{Dialog, ExportAction, Transport};
use crate::ui::dialogs::export::preview::{self, ExportPreview, PreviewSubject};
use crate::ui::error::WindowError;
use crate::ui::widgets::{PathMessage, path_entry};
use crate::worker::export::{Film, film_times};

impl App {
    /// Pauses playback and resets the preview, before the export dialog opens.
    pub(crate) fn prepare_export(&mut self) {
        // A wave that plays is a blend of two steps, which must not go into a file.
        self.lab.transport(Transport::Pause);
        self.exporter.preview = ExportPreview::default();
        self.exporter.path.wants_focus = true;
    }

    /// Draws the export dialog.
    pub(crate) fn draw_export_dialog(&mut self, ui: &mut Ui) {
        self.exporter
            .follow(self.plots.visible(), &self.scene.settings);
        self.refresh_export_preview();
        let mut plain = self.export_request(self.exporter.plain_options(), Format::Gif);
        let first = self.exporter.form.first_time().ok().flatten();
        plain.scene.view.time = first.unwrap_or(film_times::default_start(&plain.scene));
        let depends_on_playhead = plain
            .composer()
            .plots()
            .iter()
            .any(|plot| plot.depends_on_playhead());
        let times = depends_on_playhead.then(|| {
            [
                plain.scene.view.time,
                film_times::default_end(&plain, self.lab.curves()),
            ]
        });
        (self.exporter).dialog(ui, self.plots.visible(), &self.scene.settings, times);
    }

    /// Has the runs of several seeds made, while the dialog asks for a picture or a table of them.
    pub(crate) fn send_ensemble_request(&mut self) {
        let format = self.exporter.format();
        let mut request = None;
        if matches!(self.dialog, Some(Dialog::Export))
            && let Ok(options) = self.still_options(format)
        {
            request = self
                .export_request(options, format)
                .composer()
                .ensemble_request();
        }
        self.ensemble.send(request, &self.scene.settings);
    }

    /// Redraws the export's preview if it is out of date, or replaces it by the reason why nothing can be exported.
    fn refresh_export_preview(&mut self) {
        let format = self.exporter.format();
        let is_a_film = self.exporter.is_a_film(format);
        let mut refresh = || {
            if is_a_film {
                self.film(format)?;
            }
            let wanted = PreviewSubject {
                request: self.still_request(Format::Png)?,
                is_a_film,
            };
            if self.exporter.preview.is_due(&wanted, &self.context) {
                let sheet = self.prepare_sheet(wanted.request.clone())?;
                self.exporter.preview.draw(wanted, sheet, &self.context);
            }
            Ok(())
        };
        if let Err(cause) = refresh() {
            self.exporter.preview.show_error(cause);
        }
    }

    /// Returns a request to export the current scene with these options.
    fn export_request(&self, options: ExportOptions, format: Format) -> ExportRequest {
        let mut scene = self.current_document().scene;
        scene.view.follow_the_tab();
        scene.view.shows_forecast &= format != Format::Csv;
        ExportRequest::new(scene, options, format)
    }

    /// Returns the dialog's options for a single picture or table.
    fn still_options(&self, format: Format) -> Result<ExportOptions, WindowError> {
        let (form, plot) = (&self.exporter.form, self.exporter.plot());
        match format {
            // The dialog hides the page's fields for a table, so they are not read.
            Format::Csv => form.table_options(plot),
            _ => form.options(plot, false),
        }
    }

    /// Returns the request for a single picture or table, with the dialog's options. It records how far the runs have
    /// got, so that the file can be reproduced.
    fn still_request(&self, format: Format) -> Result<ExportRequest, WindowError> {
        let mut request = self.export_request(self.still_options(format)?, format);
        let plots = request.composer().plots();
        if plots.iter().any(|plot| plot.source() == PlotSource::Run) {
            let (run, pins) = self
                .lab
                .for_export(request.composer())
                .ok_or(WindowError::NotReady)?;
            let frames = || {
                [Some(run)]
                    .into_iter()
                    .chain(pins.iter().map(Option::as_ref))
            };
            let are_whole = frames().flatten().all(Frame::is_complete);
            if request.composer().has_a_playhead() {
                request.scene.view.time = run.time;
            }
            if !(are_whole && plots.iter().any(|plot| plot.is_of_the_whole_run())) {
                let reached = frames().map(|frame| frame.map_or(0, Frame::reach));
                request.options.reached = reached.collect();
            }
        }
        Ok(request)
    }

    /// Returns the film that the dialog's options describe.
    fn film(&self, format: Format) -> Result<Film, WindowError> {
        let form = &self.exporter.form;
        let mut request = self.export_request(form.options(self.exporter.plot(), true)?, format);
        if request.options.film.over.is_none() {
            request.scene.view.time = form
                .first_time()?
                .unwrap_or(film_times::default_start(&request.scene));
        }
        Ok(Film::new(request)?)
    }

    /// Copies the results that `request` needs, and returns a closure that makes the sheet from them on any thread.
    /// Fails if they are still being computed.
    fn prepare_sheet(
        &self,
        request: ExportRequest,
    ) -> Result<impl FnOnce() -> Result<Sheet, WindowError> + Send + use<>, WindowError> {
        let mut results = Results::default();
        if let Some(wanted) = request.composer().ensemble_request().transpose()? {
            if let Some(cause) = &self.ensemble.failure {
                return Err(cause.clone().into());
            }
            let report = self
                .ensemble
                .report()
                .filter(|report| report.request == wanted);
            if !report.is_some_and(Ensemble::is_complete) {
                let share = report.map_or(0.0, |report| report.progress.share);
                return Err(WindowError::SeedsNotReady((100.0 * share) as u32));
            }
            results.ensemble = report.cloned();
        }
        for plot in request.composer().plots() {
            let is_ready = match plot.source() {
                PlotSource::Run => (self.lab.for_export(request.composer())).map(|(run, pins)| {
                    (results.run, results.pins) = (Some(run.clone()), pins.into());
                }),
                PlotSource::Grids => self
                    .grids
                    .final_report()
                    .map(|grids| results.grids = Some(grids.clone())),
                PlotSource::Study
                    if self.shows_the_floor() && self.floor.final_report().is_none() =>
                {
                    None
                }
                PlotSource::Study => {
                    results.floor = self.floor.final_report().cloned();
                    (self.accuracy.final_report()).map(|study| results.study = Some(study.clone()))
                }
                PlotSource::Scan => {
                    let scans = (self.scan.present.final_report()).zip(self.scan.final_pinned());
                    scans.map(|(scan, pinned)| {
                        (results.scan, results.pinned_scans) = (Some(scan.clone()), pinned);
                    })
                }
                // Until it is complete, some cells show their neighbours' runs.
                PlotSource::Sweep if !self.sweeps.computation.is_complete() => None,
                PlotSource::Sweep => (self.sweeps.computation.report())
                    .map(|report| results.sweep = Some(report.picture.clone())),
            };
            is_ready.ok_or(WindowError::NotReady)?;
        }
        Ok(move || {
            let scan = results.scan.take().map(ScanResult::without_earlier_zooms);
            results.scan = scan.transpose().map_err(ExportError::Setup)?;
            Ok(request.sheet(&results).ok_or(ExportError::NoPlot)?)
        })
    }

    /// Carries out an action of an export dialog, and reports a failure to start.
    pub(crate) fn apply_export_action(&mut self, exporting: ExportAction) {
        let started = match exporting {
            ExportAction::Save(path) => self.save_export(path),
            // A browser has no thread for this export, and the build is smaller without its code.
            ExportAction::SaveArrays(_) if IN_A_BROWSER => Ok(()),
            ExportAction::SaveArrays(path) => {
                self.exporter
                    .arrays
                    .save(path, &mut self.exporter.saving, &self.context)
            }
            ExportAction::Copy => self.copy_picture(),
            ExportAction::Cancel => return self.exporter.saving.cancel(),
        };
        if let Err(cause) = started {
            self.report_export(PathMessage::Failed(format!("Not exported: {cause}.")));
        }
    }

    /// Shows the result of an export in its dialog if that is open, or else as a notice.
    fn report_export(&mut self, outcome: PathMessage) {
        match (outcome, &self.dialog) {
            (outcome, Some(Dialog::Export)) => self.exporter.path.outcome = Some(outcome),
            (outcome, Some(Dialog::Arrays)) => self.exporter.arrays.path.outcome = Some(outcome),
            (PathMessage::Done(message), _) => self.notices.tell(message),
            (PathMessage::Failed(message), _) => self.notices.warn(message),
        }
    }

    /// Starts to write a picture, a table or a film in the background. The file's extension gives the format.
    fn save_export(&mut self, path: PathBuf) -> Result<(), WindowError> {
        Content::Figure.check(&path)?;
        let format = Format::from_path(&path).map_err(ExportError::Ending)?;
        if self.exporter.is_a_film(format) {
            let film = self.film(format)?;
            self.exporter
                .saving
                .start_long("film", &self.context, move |watch| {
                    let recorded = film.record(&path, watch)?;
                    let (saved, warnings) = (path_entry::saved(&path), warnings(&recorded.flaws));
                    Ok(format!("{saved}: {}.{warnings}", recorded.summary))
                });
            return Ok(());
        }
        let sheet = self.prepare_sheet(self.still_request(format)?)?;
        self.exporter.saving.task.start(&self.context, move |_| {
            let rendered = sheet()?.render(format)?;
            Output::create(&path)
                .and_then(|out| out.deliver(&rendered.bytes))
                .map_err(ExportError::Write)?;
            Ok(path_entry::saved(&path) + &warnings(&rendered.flaws))
        });
        Ok(())
    }

    fn copy_picture(&mut self) -> Result<(), WindowError> {
        let (sheet, clipboard) = (
            self.prepare_sheet(self.still_request(Format::Png)?)?,
            self.context.clone(),
        );
        self.exporter.saving.task.start(&self.context, move |_| {
            let drawing = svg::draw(&sheet()?);
            clipboard.copy_image(preview::image(&Pixels::render(&drawing, drawing.pixels())?));
            Ok("Copied the picture. Unlike a file, it does not hold its scene.".into())
        });
        Ok(())
    }

    /// Reports an export that has finished. A request to close the window waits for a running export, unless it is made
    /// twice.
    pub(crate) fn poll_export(&mut self) {
        if self
            .context
            .input(|input| input.viewport().close_requested())
            && self.exporter.saving.quit_afterwards()
        {
            self.context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.dialog = None;
        }
        if let Some(outcome) = self.exporter.saving.receive(&self.context) {
            self.report_export(outcome);
        }
    }
}

/// Formats each flaw as a warning on a new line.
fn warnings(flaws: &[ExportWarning]) -> String {
    flaws
        .iter()
        .map(|flaw| format!("\nWarning: {flaw}."))
        .join("")
}
