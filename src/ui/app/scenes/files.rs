//! Opening, importing and saving files, and copying to the clipboard.

use std::path::PathBuf;
use std::sync::Arc;

use strum::VariantArray;

use crate::formats::scene::{CopyError, Scene};
use crate::platform::window;
use crate::settings::Data;
use crate::ui::action::{Dialog, FileAction, Transport};
use crate::ui::app::App;
use crate::ui::dialogs::FileOutcome;
use crate::ui::dialogs::import::ImportPreview;
use crate::ui::error::WindowError;

impl App {
    /// Returns the current scene, with the playhead's time and the plots' zooms filled in.
    pub(crate) fn current_scene(&self) -> Scene {
        let mut scene = self.scene.clone();
        // Without its lesson, nothing would say how to uncover it.
        scene.view.is_covered = false;
        scene.view.zooms = self.plots.zooms();
        scene.view.time = self
            .lab
            .wave_frame()
            .map_or(0.0, |frame| frame.timeline.time_of(frame.step));
        scene
    }

    /// Starts to read a file in the background. It may hold a scene, a lesson or data.
    pub(crate) fn open_file(&mut self, path: PathBuf) {
        let asked_for_a_scene = self.dialog == Some(Dialog::File(FileAction::OpenScene));
        (self.open_and_save).open(
            path,
            asked_for_a_scene,
            self.scene.settings.clone(),
            &self.context,
        );
    }

    pub(crate) fn save_scene(&mut self, path: PathBuf) {
        let scene = self.current_scene();
        self.open_and_save.save(
            FileAction::SaveScene,
            path,
            &self.context,
            move |out, on_progress| scene.write(out, &|_| Ok(None), on_progress),
        );
    }

    pub(crate) fn save_lesson(&mut self, path: PathBuf) {
        let lesson = Arc::clone(&self.draft.lesson);
        self.open_and_save.save(
            FileAction::SaveLesson,
            path,
            &self.context,
            move |out, _| lesson.write(out, &|_| Ok(None)),
        );
    }

    /// Copies `text` to the clipboard, and shows a notice that calls it `what`, or gives the error.
    pub(crate) fn copy(&mut self, text: Result<String, CopyError>, what: &str) {
        self.notices.remove_outdated();
        match text.map(|text| window::copy(&self.context, &text)) {
            Ok(()) => self.notices.tell(format!("Copied {what}.")),
            Err(cause) => self.notices.warn(format!("Not copied: {cause}.")),
        }
    }

    /// Applies the result of reading or writing a file, if one is ready, and shows any error.
    pub(crate) fn poll_file_tasks(&mut self) {
        self.reopen_dialog_for_late_path();
        let Some(outcome) = self.open_and_save.receive() else {
            return;
        };
        self.context.request_repaint();
        let taken = outcome.and_then(|finished| {
            self.apply_file_outcome(finished.outcome)?;
            if let Some(path) = finished.path {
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

    /// Reopens a dialog if the system's file chooser has returned a path after that dialog was closed, so that the user
    /// can confirm it.
    fn reopen_dialog_for_late_path(&mut self) {
        // Another dialog would replace the import preview, and lose the choices made there.
        if self.dialog == Some(Dialog::Preview) {
            return;
        }
        let files = FileAction::VARIANTS.iter().copied().map(Dialog::File);
        let exports = [
            (Dialog::Export, &mut self.exporter.path),
            (Dialog::Arrays, &mut self.exporter.arrays.path),
        ];
        let late = files
            .zip(&mut self.open_and_save.paths)
            .chain(exports)
            .find_map(|(dialog, path)| {
                (self.dialog.as_ref() != Some(&dialog) && path.poll_late_choice()).then_some(dialog)
            });
        if let Some(dialog) = late {
            self.show_dialog(dialog);
            self.context.request_repaint();
        }
    }

    /// Acts on finished file work: reports a save, opens a scene, takes samples as data, or previews an import.
    fn apply_file_outcome(&mut self, file_outcome: FileOutcome) -> Result<(), WindowError> {
        match file_outcome {
            FileOutcome::Saved(file_action, message) => {
                if file_action == FileAction::SaveLesson {
                    self.discardable_draft = Arc::clone(&self.draft.lesson);
                }
                self.notices.remove_outdated();
                self.notices.tell(message);
            }
            FileOutcome::Scene(document) => _ = self.open_document(*document)?,
            FileOutcome::Samples(samples) => {
                self.replace_data(Data::Sampled(samples));
                self.lab.transport(Transport::Restart);
            }
            FileOutcome::Data(reading) => {
                (self.preview, self.dialog) =
                    (Some(ImportPreview::new(*reading)), Some(Dialog::Preview));
            }
        }
        Ok(())
    }

    /// Makes the previewed data the initial data. If they are refused, the preview stays open and says why.
    pub(crate) fn import(&mut self) {
        let Some((imported, path)) = self.preview.as_ref().and_then(ImportPreview::imported) else {
            return;
        };
        let (mut settings, path) = (self.settings().clone(), path.clone());
        settings.turn = None;
        match imported
            .apply_to(&mut settings)
            .and_then(|()| self.try_set_settings(settings))
        {
            Ok(()) => {
                self.lab.transport(Transport::Restart);
                self.autosave.preferences.remember(&path);
                self.close_dialog();
            }
            Err(error) => {
                if let Some(preview) = &mut self.preview {
                    preview.refusal = Some(error.cause.to_string());
                }
            }
        }
    }
}
