//! What comes into the window from files and the clipboard, and what goes out.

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
    /// The scene with the playhead's time and the zooms.
    pub(crate) fn present_scene(&self) -> Scene {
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

    pub(crate) fn open(&mut self, path: PathBuf) {
        let asked_for_a_scene = self.dialog == Some(Dialog::File(FileAction::OpenScene));
        (self.open_and_save).open(
            path,
            asked_for_a_scene,
            self.scene.settings.length,
            &self.context,
        );
    }

    pub(crate) fn save_scene(&mut self, path: PathBuf) {
        let scene = self.present_scene();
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

    pub(crate) fn copy(&mut self, text: Result<String, CopyError>, what: &str) {
        self.notices.clear();
        match text.map(|text| window::copy(&self.context, &text)) {
            Ok(()) => self.notices.tell(format!("Copied {what}.")),
            Err(cause) => self.notices.warn(format!("Not copied: {cause}.")),
        }
    }

    pub(crate) fn receive_files(&mut self) {
        self.show_a_late_choice();
        let Some(outcome) = self.open_and_save.receive() else {
            return;
        };
        self.context.request_repaint();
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
    fn show_a_late_choice(&mut self) {
        // It waits, or the choices in the preview would be lost.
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
                (self.dialog.as_ref() != Some(&dialog) && path.takes_a_late_choice())
                    .then_some(dialog)
            });
        if let Some(dialog) = late {
            self.show_dialog(dialog);
            self.context.request_repaint();
        }
    }

    fn take(&mut self, file_outcome: FileOutcome) -> Result<(), WindowError> {
        match file_outcome {
            FileOutcome::Saved(file_action, message) => {
                if file_action == FileAction::SaveLesson {
                    self.dispensable_draft = Arc::clone(&self.draft.lesson);
                }
                self.notices.clear();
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

    pub(crate) fn import(&mut self) {
        let Some((imported, path)) = self.preview.as_ref().and_then(ImportPreview::imported) else {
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
