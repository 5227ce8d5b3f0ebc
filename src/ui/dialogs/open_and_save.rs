//! Opening and saving scenes and data, off the GUI thread.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Context, Ui};

use crate::figures::frame::snapshot::Snapshot;
use crate::formats::import::{self, Hints, Imported};
use crate::formats::scene::{Document, Scene};
use crate::platform::files;
use crate::platform::output::Output;
use crate::problem::samples::Samples;
use crate::ui::action::{Action, FileAction};
use crate::ui::error::{self, WindowError};
use crate::ui::task::Task;
use crate::ui::widgets::path_entry::{self, PathEntry, Purpose};
use crate::ui::widgets::{dialog, notices};

pub enum FileOutcome {
    Scene(Box<Document>),
    Data(Imported),
    /// Of a state of the present run.
    Samples(Arc<Samples>),
    /// With the words that say so.
    Saved(String),
}

#[derive(Default)]
pub struct OpenAndSave {
    /// One for each [`FileAction`].
    paths: [PathEntry; 3],
    reading: Task<(Option<PathBuf>, FileOutcome)>,
    writing: Task<(Option<PathBuf>, FileOutcome)>,
}

impl OpenAndSave {
    pub fn prepare(&mut self, file_action: FileAction) {
        let path = &mut self.paths[file_action as usize];
        if file_action == FileAction::SaveScene && path.text.is_empty() {
            path.set(Path::new("scene.toml"));
        }
        (path.outcome, path.wants_focus) = (None, true);
    }

    pub fn dialog(&mut self, ui: &mut Ui, file_action: FileAction, actions: &mut Vec<Action>) {
        let (title, purpose, hint) = match file_action {
            FileAction::OpenScene => (
                "Open a scene",
                Purpose::Open,
                "You can also drop the file on the window.",
            ),
            FileAction::ImportData => (
                "Import initial data",
                Purpose::Open,
                "A table with a column u and, if it likes, v, x, y and z; plain columns or a square matrix; or a .npy array. You can also drop the file on the window.",
            ),
            FileAction::SaveScene => (
                "Save the scene",
                Purpose::Save,
                "One file with the settings, the view, and any drawn or imported data.",
            ),
        };
        let is_busy = self.is_busy();
        let closed = dialog::show(ui, title, |ui| {
            ui.set_width(520.0_f32.min(ui.content_rect().width() - 60.0));
            ui.weak(hint);
            let path = self.paths[file_action as usize].show(ui, purpose, is_busy);
            actions.extend(path.map(if purpose == Purpose::Save {
                Action::Save
            } else {
                Action::OpenFile
            }));
        });
        actions.extend(closed);
    }

    /// Shows a failure in the dialog that asked for the file.
    pub fn refuse(&mut self, file_action: FileAction, cause: &WindowError) {
        self.paths[file_action as usize].outcome =
            Some(path_entry::Outcome::Failed(cause.to_string()));
    }

    /// A file is a scene if its name says so, or if the user has `asked_for_a_scene`; else it holds data.
    pub fn open(&mut self, path: PathBuf, asked_for_a_scene: bool, context: &Context) {
        let is_a_scene = asked_for_a_scene
            || path
                .extension()
                .is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        self.reading.start(context, move || {
            let whole = files::absolute(&path);
            let file_outcome = if is_a_scene {
                FileOutcome::Scene(Box::new(Document::open(&whole)?))
            } else {
                FileOutcome::Data(import::read(&whole, Hints::default())?)
            };
            Ok((Some(whole), file_outcome))
        });
    }

    pub fn paste(&mut self, text: String, context: &Context) {
        self.reading.start(context, move || {
            let document = Document::parse(&text, None).map_err(WindowError::Pasted)?;
            Ok((None, FileOutcome::Scene(Box::new(document))))
        });
    }

    /// On a large grid, the transforms take a while.
    pub fn sample(&mut self, name: String, at: Arc<Snapshot>, context: &Context) {
        self.reading.start(context, move || {
            Ok((None, FileOutcome::Samples(Samples::of(name, &at.state)?)))
        });
    }

    pub fn save(&mut self, scene: Scene, mut path: PathBuf, context: &Context) {
        // Only a name that is free gets the ending, so that no file is replaced unasked.
        if path.extension().is_none()
            && !files::exists(&path)
            && !files::exists(&path.with_extension("toml"))
        {
            path.set_extension("toml");
        }
        self.writing.start(context, move || {
            let written =
                Output::create(&path).and_then(|out| out.deliver(scene.to_toml().as_bytes()));
            written.map_err(WindowError::NotSaved)?;
            let message = path_entry::saved(&path);
            Ok((Some(path), FileOutcome::Saved(message)))
        });
    }

    /// Says what is going on, once that has lasted a while.
    pub fn show_work(&self, ui: &mut Ui) {
        let tasks = [
            (&self.writing, "Saving…"),
            (&self.reading, "Reading the data…"),
        ];
        if let Some((_, text)) = tasks.iter().find(|(task, _)| task.is_slow(ui)) {
            notices::bar(ui, "files", |ui| {
                ui.horizontal(|ui| {
                    ui.spinner();
                    ui.label(*text);
                });
            });
        }
    }

    pub fn is_busy(&self) -> bool {
        self.reading.is_running() || self.writing.is_running()
    }

    /// What has been read or written, and its file.
    pub fn receive(&mut self) -> Option<Result<(Option<PathBuf>, FileOutcome), WindowError>> {
        let outcome = self
            .writing
            .take_outcome()
            .or_else(|| self.reading.take_outcome())?;
        match &outcome {
            // A scene is one stage, and must not take the place of its lesson.
            Ok((_, FileOutcome::Scene(document))) if document.lesson.is_some() => {}
            Ok((Some(path), FileOutcome::Scene(_) | FileOutcome::Saved(_))) => {
                self.paths[FileAction::SaveScene as usize].set(path);
            }
            _ => {}
        }
        Some(outcome)
    }
}

/// Quitting waits for a file that is being saved.
impl Drop for OpenAndSave {
    fn drop(&mut self) {
        error::tell_failure(self.writing.wait());
    }
}
