//! What comes into the window from files and the clipboard, and what goes out.

use std::path::PathBuf;

use egui::{Context, ViewportCommand};

use crate::figures::export::Format;
use crate::figures::export::print::Results;
use crate::figures::{Plot, Source};
use crate::formats::scene::Scene;
use crate::formats::scene::error::CopyError;
use crate::platform::window;
use crate::settings::Data;
use crate::ui::action::{Dialog, FileAction, Transport};
use crate::ui::app::App;
use crate::ui::dialogs::export;
use crate::ui::dialogs::open_and_save::FileOutcome;
use crate::ui::dialogs::preview::Preview;
use crate::ui::error::WindowError;
use crate::ui::lab::view::LabView;
use crate::ui::widgets::path_entry::Outcome;
use crate::worker::film::Film;

impl App {
    /// The scene with the playhead's time.
    pub(super) fn present_scene(&self) -> Scene {
        let mut scene = self.scene.clone();
        // Without its lesson, nothing would say how to uncover it.
        scene.view.is_covered = false;
        scene.view.time = self
            .lab
            .wave_frame()
            .map_or(0.0, |frame| frame.timeline.time_of(frame.step));
        scene
    }

    pub(super) fn open(&mut self, path: PathBuf, context: &Context) {
        let asked_for_a_scene = matches!(self.dialog, Some(Dialog::File(FileAction::OpenScene)));
        (self.open_and_save).open(path, asked_for_a_scene, self.scene.settings.length, context);
    }

    pub(super) fn copy(&mut self, text: Result<String, CopyError>, what: &str, context: &Context) {
        self.notices.clear();
        match text.map(|text| window::copy(context, &text)) {
            Ok(()) => self.notices.tell(format!("Copied {what}.")),
            Err(cause) => self.notices.warn(format!("Not copied: {cause}.")),
        }
    }

    /// Closing the window waits for an export, unless it is asked for twice.
    pub(super) fn follow_the_export(&mut self, context: &Context) {
        if context.input(|input| input.viewport().close_requested())
            && self.exporter.quit_afterwards()
        {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.dialog = None;
        }
        let dialog_is_open = matches!(self.dialog, Some(Dialog::Export));
        match self.exporter.receive(dialog_is_open, context) {
            Some(Outcome::Done(message)) => self.notices.tell(message),
            Some(Outcome::Failed(message)) => self.notices.warn(message),
            None => {}
        }
    }

    pub(super) fn receive_files(&mut self, context: &Context) {
        self.show_a_late_choice(context);
        let Some(outcome) = self.open_and_save.receive() else {
            return;
        };
        context.request_repaint();
        let taken = outcome.and_then(|(path, file_outcome)| {
            self.take(file_outcome)?;
            if let Some(path) = path {
                self.autosave.preferences.remember(&path);
            }
            Ok(())
        });
        match (taken, &self.dialog) {
            (Ok(()), Some(Dialog::File(_))) => self.dialog = None,
            (Ok(()), _) => {}
            (Err(cause), Some(Dialog::File(file_action))) => {
                self.open_and_save.refuse(*file_action, &cause);
            }
            (Err(cause), _) => self.notices.warn(cause),
        }
    }

    /// Opens a dialog again if the system's chooser has outlived it, so that the user can confirm.
    fn show_a_late_choice(&mut self, context: &Context) {
        let open = match self.dialog {
            Some(Dialog::File(file_action)) => Some(file_action),
            // It waits, or the choices in the preview would be lost.
            Some(Dialog::Preview) => return,
            _ => None,
        };
        let is_exporting = matches!(self.dialog, Some(Dialog::Export));
        let late = (self.open_and_save.chosen_late(open).map(Dialog::File)).or_else(|| {
            (!is_exporting && self.exporter.is_chosen_late()).then_some(Dialog::Export)
        });
        if let Some(dialog) = late {
            self.show_dialog(Some(dialog));
            context.request_repaint();
        }
    }

    fn take(&mut self, file_outcome: FileOutcome) -> Result<(), WindowError> {
        match file_outcome {
            FileOutcome::Saved(message) | FileOutcome::SavedLesson(message) => {
                self.notices.clear();
                self.notices.tell(message);
            }
            FileOutcome::Scene(document) => _ = self.open_document(*document)?,
            FileOutcome::Samples(samples) => {
                self.replace_data(Data::Sampled(samples));
                self.lab.transport(Transport::Restart);
            }
            FileOutcome::Data(reading) => {
                (self.preview, self.dialog) = (Some(Preview::new(*reading)), Some(Dialog::Preview));
            }
        }
        Ok(())
    }

    pub(super) fn import(&mut self) {
        let Some((imported, path)) = self.preview.as_ref().and_then(Preview::imported) else {
            return;
        };
        let (mut settings, path) = (self.settings().clone(), path.clone());
        settings.turn = None;
        match imported
            .give_to(&mut settings)
            .and_then(|()| self.adopt(settings))
        {
            Ok(()) => {
                self.lab.transport(Transport::Restart);
                self.autosave.preferences.remember(&path);
                self.show_dialog(None);
            }
            Err(error) => self
                .preview
                .iter_mut()
                .for_each(|preview| preview.refuse(error.cause.to_string())),
        }
    }

    pub(super) fn export(&mut self, plot: Plot, path: PathBuf, context: &Context) {
        let Scene { settings, view, .. } = &self.scene;
        if export::can_film(plot) && Format::of(&path) == Ok(Format::Gif) {
            let film = Film {
                settings: settings.of_the_lab(),
                print: LabView(view).print(plot, Format::Gif),
                focus: view.focus(&settings.methods, &[plot]),
                times: [self.lab.position(); 2],
            };
            return self.exporter.record(film, path, context);
        }
        let results = match plot.source() {
            Source::Run => self
                .lab
                .for_export(plot)
                .map(|frame| Results::Run(frame, self.lab.pinned())),
            Source::Study => self
                .accuracy
                .final_report()
                .map(|result| Results::Study(settings, result)),
            Source::Scan => self
                .scan
                .final_report()
                .map(|result| Results::Scan(settings, result)),
            // Until it is complete, some cells show their neighbours' runs.
            Source::Sweep => (self.sweeps.computation.report())
                .filter(|_| self.sweeps.computation.is_complete())
                .map(|report| Results::Sweep(settings, &report.picture)),
        };
        let sheet = |format| {
            let mut sheet = LabView(view).print(plot, format).sheet(results?)?;
            if let Some(view) = self.plots.zoomed_view(plot) {
                sheet.figures[0].1 = view;
            }
            Some(sheet)
        };
        self.exporter.save(sheet, path, context);
    }
}
