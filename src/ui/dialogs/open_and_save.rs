//! Opening and saving scenes and data, off the GUI thread.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Context, Ui};

use super::import::FileReading;
use crate::figures::export::Format;
use crate::figures::frame::Snapshot;
use crate::formats::ending::Content;
use crate::formats::scene::Document;
use crate::formats::{OnProgress, embedded, link};
use crate::platform::output::Output;
use crate::platform::{files, window};
use crate::problem::Samples;
use crate::settings::Settings;
use crate::ui::action::{Action, FileAction, emit};
use crate::ui::error::{self, WindowError};
use crate::ui::task::Task;
use crate::ui::widgets::{PathEntry, PathPurpose, dialog, notices, path_entry};

/// The result of reading or writing in the background.
pub enum FileOutcome {
    Scene(Box<Document>),
    Data(Box<FileReading>),
    /// Initial data sampled from a state of the current run.
    Samples(Arc<Samples>),
    /// A file was saved by this action. Holds the message for the user.
    Saved(FileAction, String),
}

/// The result of reading or writing in the background.
pub struct FinishedWork {
    /// The file to list among the recent ones, if any.
    pub path: Option<PathBuf>,
    pub outcome: FileOutcome,
}

#[derive(Default)]
pub struct OpenAndSave {
    /// The path entry of each [`FileAction`], indexed by its discriminant.
    pub paths: [PathEntry; 4],
    reading: Task<FinishedWork>,
    writing: Task<FinishedWork>,
}

impl OpenAndSave {
    /// Resets the path entry of a dialog when it opens.
    pub fn prepare(&mut self, file_action: FileAction) {
        self.paths[file_action as usize].prepare(match file_action {
            FileAction::SaveScene => Some("scene.toml"),
            FileAction::SaveLesson => Some("lesson.toml"),
            _ => None,
        });
    }

    pub fn dialog(&mut self, ui: &mut Ui, file_action: FileAction) {
        let (title, purpose, hint) = match file_action {
            FileAction::OpenScene => (
                "Open a scene",
                PathPurpose::Open,
                "An exported picture opens as a scene too.",
            ),
            FileAction::ImportData => (
                "Import initial data",
                PathPurpose::Open,
                "A table as text, or arrays in a .npy, .npz or .mat file. A preview comes first.",
            ),
            FileAction::SaveScene => (
                "Save the scene",
                PathPurpose::Save("toml"),
                "One file with the settings, the view, and any drawn or imported data.",
            ),
            FileAction::SaveLesson => (
                "Save the lesson",
                PathPurpose::Save("toml"),
                "One file with all its stages. It opens as a scene does.",
            ),
        };
        let is_busy = self.is_busy();
        let response = dialog::with_main_button(ui, title, |ui| {
            dialog::set_width(ui, 520.0);
            if purpose == PathPurpose::Open && window::takes_dropped_files() {
                ui.weak(format!("{hint} You can also drop the file on the window."));
            } else {
                ui.weak(hint);
            }
            let button = self.paths[file_action as usize].show(ui, purpose, is_busy);
            for task in [&self.reading, &self.writing] {
                if task.is_slow(ui) {
                    ui.horizontal(|ui| task.show_progress(ui));
                }
            }
            Some(button)
        });
        let path = self.paths[file_action as usize].decision(response.is_clicked);
        let link = path.as_ref().and_then(|path| path.to_str());
        if let Some(link) =
            link.filter(|&text| file_action == FileAction::OpenScene && link::is_link(text))
        {
            return emit(ui, Action::Paste(Some(link.into())));
        }
        emit(
            ui,
            path.map(match file_action {
                FileAction::SaveScene => Action::Save,
                FileAction::SaveLesson => Action::SaveLesson,
                FileAction::OpenScene | FileAction::ImportData => Action::OpenFile,
            }),
        );
        emit(ui, response.close);
    }

    /// Shows a failure in the dialog that asked for the file.
    pub fn refuse(&mut self, file_action: FileAction, cause: &WindowError) {
        self.paths[file_action as usize].outcome =
            Some(path_entry::PathMessage::Failed(cause.to_string()));
    }

    /// Starts reading a file. It is read as a scene if its extension says so or the user `asked_for_a_scene`. Otherwise
    /// it is read as data, for the domain of the `current` settings unless the file gives its length.
    pub fn open(
        &mut self,
        path: PathBuf,
        asked_for_a_scene: bool,
        current: Settings,
        context: &Context,
    ) {
        let is_a_scene = asked_for_a_scene
            || is_a_picture(&path)
            || path
                .extension()
                .is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        self.reading.start(context, move |on_progress| {
            let whole = files::absolute(&path);
            Ok(if is_a_scene {
                let document = embedded::open(&whole, on_progress)?;
                FinishedWork {
                    path: Some(whole),
                    outcome: FileOutcome::Scene(Box::new(document)),
                }
            } else {
                let reading = FileReading::open(whole, &current, on_progress)?;
                FinishedWork {
                    path: None,
                    outcome: FileOutcome::Data(Box::new(reading)),
                }
            })
        });
    }

    /// Starts reading a pasted link or the pasted text of a scene.
    pub fn paste(&mut self, text: String, context: &Context) {
        self.reading.start(context, move |_| {
            let document = if link::is_link(&text) {
                link::open(&text)?
            } else {
                Document::parse(&text, None).map_err(WindowError::Pasted)?
            };
            Ok(FinishedWork {
                path: None,
                outcome: FileOutcome::Scene(Box::new(document)),
            })
        });
    }

    /// Starts turning a snapshot into initial data. This runs in the background because FFTs on a large grid are slow.
    pub fn sample(&mut self, name: String, at: Arc<Snapshot>, context: &Context) {
        self.reading.start(context, move |_| {
            Ok(FinishedWork {
                path: None,
                outcome: FileOutcome::Samples(Samples::from_state(name, &at.state)?),
            })
        });
    }

    /// Starts writing the `contents` to `path`. It refuses to overwrite a lesson with a single scene.
    pub fn save(
        &mut self,
        file_action: FileAction,
        path: PathBuf,
        context: &Context,
        contents: impl FnOnce(&mut Output, OnProgress) -> std::io::Result<()> + Send + 'static,
    ) {
        self.writing.start(context, move |on_progress| {
            Content::Scene.check(&path)?;
            if file_action == FileAction::SaveScene
                && files::exists(&path)
                && Document::is_a_lesson(&path)
            {
                return Err(WindowError::WouldReplaceALesson(path));
            }
            let written = Output::create(&path).and_then(|mut out| {
                contents(&mut out, on_progress)?;
                out.commit()
            });
            written.map_err(WindowError::NotSaved)?;
            let message = path_entry::saved(&path);
            Ok(FinishedWork {
                path: Some(path),
                outcome: FileOutcome::Saved(file_action, message),
            })
        });
    }

    /// Draws a progress strip for reading or writing that has lasted a while.
    pub fn show_work(&self, ui: &mut Ui) {
        notices::show_work(ui, "Saving…", &self.writing);
        notices::show_work(ui, "Reading the data…", &self.reading);
    }

    pub fn is_busy(&self) -> bool {
        self.reading.is_running() || self.writing.is_running()
    }

    /// Returns the result of finished work, and remembers its path as the default for the next save.
    pub fn receive(&mut self) -> Option<Result<FinishedWork, WindowError>> {
        let outcome = self
            .writing
            .take_outcome()
            .or_else(|| self.reading.take_outcome())?;
        match &outcome {
            // The next "Save the scene" must not default to overwriting a lesson or a picture.
            Ok(FinishedWork {
                path: Some(path),
                outcome: FileOutcome::Scene(document),
            }) if document.lesson.is_some() || is_a_picture(path) => {}
            Ok(FinishedWork {
                path: Some(path),
                outcome: FileOutcome::Saved(file_action, _),
            }) => {
                self.paths[*file_action as usize].set(path);
            }
            Ok(FinishedWork {
                path: Some(path),
                outcome: FileOutcome::Scene(_),
            }) => {
                self.paths[FileAction::SaveScene as usize].set(path);
            }
            _ => {}
        }
        Some(outcome)
    }
}

fn is_a_picture(path: &Path) -> bool {
    Format::from_path(path).is_ok_and(|format| format != Format::Csv)
}

/// Quitting waits for a file that is being saved.
impl Drop for OpenAndSave {
    fn drop(&mut self) {
        error::tell_failure(self.writing.wait());
    }
}
