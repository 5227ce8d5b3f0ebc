//! The dialog that saves the states of a run as arrays for `NumPy`.

use std::path::{Path, PathBuf};

use egui::{Context, TextEdit, Ui};

use super::saving::Saving;
use crate::RunRequest;
use crate::analysis::Watch;
use crate::figures::export::ExportError;
use crate::formats::ending::Content;
use crate::formats::{FrameFile, frame_file};
use crate::platform::output::Output;
use crate::settings::{SettingError, Settings, ValueError, number};
use crate::ui::action::{Action, ExportAction, emit};
use crate::ui::error::WindowError;
use crate::ui::widgets::{PathEntry, PathPurpose, dialog, label, path_entry};

#[derive(Default)]
pub struct Arrays {
    pub path: PathEntry,
    /// The number of steps between frames, as typed. Empty means the default.
    every: String,
    /// The request for the settings at the time the dialog opened. It is cached because making one may compile
    /// formulas.
    request: Option<Result<RunRequest, SettingError>>,
}

impl Arrays {
    /// Resets the dialog when it opens.
    pub fn prepare(&mut self, settings: &Settings) {
        self.path.prepare(Some("frames.npz"));
        self.request = Some(settings.run_request().map_err(Into::into));
    }

    /// Returns the run to export, with the typed number of steps between frames.
    fn request(&self) -> Result<RunRequest, WindowError> {
        let request = self.request.clone().ok_or(WindowError::Internal)??;
        Ok(match self.every.trim() {
            "" => request,
            text => request.every(
                number::whole(text, "the number of steps", 1..=u64::MAX)
                    .map_err(|cause| WindowError::Field("Steps", ValueError::from(cause)))?,
            ),
        })
    }

    pub fn dialog(&mut self, ui: &mut Ui, saving: &Saving) {
        let response = dialog::with_main_button(ui, "Export the run as arrays", |ui| {
            dialog::set_width(ui, 520.0);
            ui.weak("One file for NumPy, with the times t, the grid x, and each method's u and v from t = 0 to the end.");
            ui.horizontal(|ui| {
                let usual = self
                    .request
                    .iter()
                    .flatten()
                    .map(RunRequest::stride)
                    .sum::<u64>();
                let edit = TextEdit::singleline(&mut self.every).hint_text(usual.to_string());
                ui.label("A frame every");
                ui.add(edit.desired_width(72.0))
                    .accessible_name("Steps between frames");
                ui.label("steps");
            });
            match self.request() {
                Ok(request) => ui.label(format!("{}.", frame_file::size_text(&request))),
                Err(cause) => label::error(ui, format!("{cause}.")),
            };
            let button = self
                .path
                .show(ui, PathPurpose::Save("npz"), saving.is_running());
            saving.progress(ui, None);
            Some(button)
        });
        let path = self.path.decision(response.is_clicked);
        emit(ui, path.map(ExportAction::SaveArrays).map(Action::Export));
        emit(ui, response.close);
    }

    /// Checks the `path`, and starts writing the arrays in the background.
    pub fn save(
        &self,
        path: PathBuf,
        saving: &mut Saving,
        context: &Context,
    ) -> Result<(), WindowError> {
        let request = self.request()?;
        Content::Arrays.check(&path)?;
        saving.start_long("file of arrays", context, move |watch| {
            write(&request, &path, watch)?;
            Ok(path_entry::saved(&path))
        });
        Ok(())
    }
}

/// Computes the run and writes its states to `path`. The rows of diagnostics are discarded as they come.
fn write(request: &RunRequest, path: &Path, watch: Watch) -> Result<(), ExportError> {
    let file = FrameFile::new(request, Output::create(path)?)?;
    file.record(&mut |runs, progress| {
        for run in runs {
            run.rows.clear();
        }
        watch(progress)
    })
    .map(drop)
}
