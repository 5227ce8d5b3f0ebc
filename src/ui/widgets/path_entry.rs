//! A file's path, typed or picked in the system's chooser, which not every desktop has.
//!
//! A browser has no paths: it only chooses what to open, and only names what to download.

use std::path::{Path, PathBuf};

use egui::{Button, TextEdit, Ui};

use super::dialog::MainButton;
use super::{label, text_box};
use crate::figures::notation;
use crate::formats::ending;
use crate::platform::{IN_A_BROWSER, files, window};
use crate::ui::task::Task;
use crate::worker::export::{existing_frames, numbered};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum PathPurpose {
    #[default]
    Open,
    /// Saving a file. Holds the extension to add to a name that has none.
    Save(&'static str),
    /// Saving a film as numbered PNG files, whose names are made from the path.
    SaveFrames,
}

/// The message that a dialog shows under the path.
pub enum PathMessage {
    Done(String),
    Failed(String),
}

/// A text box for a path, with a Browse button and a line of status.
#[derive(Default)]
pub struct PathEntry {
    pub text: String,
    /// The result of the last attempt to open or save.
    pub outcome: Option<PathMessage>,
    pub wants_focus: bool,
    /// The path that was last set. `text` may not reproduce it, as when it ends in a space or is not valid Unicode.
    exact: PathBuf,
    purpose: PathPurpose,
    /// The cached result of the last look at the disk.
    overwrite_check: Option<OverwriteCheck>,
    /// The system's file chooser, while it is open.
    choosing: Task<Option<PathBuf>>,
    /// Whether Enter or the chooser confirmed the path in this frame, as a click on the main button would.
    is_confirmed: bool,
    /// Whether there is no text box and the main button opens the chooser, as when opening a file in a browser.
    only_chooses: bool,
}

struct OverwriteCheck {
    path: PathBuf,
    /// The number of files that saving to `path` would overwrite.
    existing_files: usize,
}

impl PathEntry {
    pub fn set(&mut self, path: &Path) {
        self.text = path.display().to_string();
        (self.exact, self.outcome, self.overwrite_check) = (path.into(), None, None);
    }

    /// Resets the entry when its dialog opens. An empty entry gets the `default` name.
    pub fn prepare(&mut self, default: Option<&str>) {
        if self.text.is_empty()
            && let Some(name) = default
        {
            self.set(Path::new(name));
        }
        (self.outcome, self.wants_focus) = (None, true);
    }

    /// Returns the typed path, with `~` expanded, and without surrounding spaces or the quotes of Windows's "Copy as
    /// path".
    pub fn typed(&self) -> PathBuf {
        if self.exact.is_absolute() && self.exact.display().to_string() == self.text {
            return self.exact.clone();
        }
        let text = self.text.trim();
        let unquoted = text
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        files::expanded(Path::new(unquoted.unwrap_or(text)))
    }

    /// Returns the typed path, with the default extension added if a file to be saved has none.
    fn path(&self) -> PathBuf {
        let (typed, default) = match self.purpose {
            PathPurpose::Open => return self.typed(),
            PathPurpose::Save(default) => (self.typed(), default),
            PathPurpose::SaveFrames => (self.typed(), "png"),
        };
        let was_chosen = || typed == self.exact && files::exists(&typed);
        if ending::has_extension(&typed)
            || was_chosen()
            || self.text.trim().ends_with(std::path::is_separator)
        {
            typed
        } else {
            typed.with_added_extension(default)
        }
    }

    /// Draws the entry and its status, and returns the main button for its dialog.
    pub fn show(&mut self, ui: &mut Ui, purpose: PathPurpose, is_busy: bool) -> MainButton {
        self.overwrite_check.take_if(|_| purpose != self.purpose);
        self.purpose = purpose;
        let chosen = self.poll_chooser();
        self.only_chooses = IN_A_BROWSER && purpose == PathPurpose::Open;
        let entered = !self.only_chooses && ui.horizontal(|ui| self.entry(ui, purpose)).inner;
        let replaced = self.count_overwritten(entered);
        let would_replace = replaced > 0;
        // The file may appear at any moment until the work is done.
        self.overwrite_check.take_if(|_| is_busy);
        let label = match purpose {
            PathPurpose::Open if IN_A_BROWSER => "Choose a file…",
            PathPurpose::Open => "Open",
            _ if IN_A_BROWSER => "Download",
            _ if would_replace => "Replace",
            _ => "Save",
        };
        let can_act = !is_busy && (self.only_chooses || !self.text.trim().is_empty());
        match &self.outcome {
            Some(PathMessage::Done(message)) => ui.label(message),
            Some(PathMessage::Failed(message)) => label::error(ui, message),
            None if is_busy => ui.weak("Working…"),
            None if purpose != PathPurpose::Open && can_act && !IN_A_BROWSER => {
                ui.weak(self.destination_text(replaced))
            }
            None => ui.weak(""),
        };
        // Enter confirms, but overwriting needs the button, or the chooser, which has already asked the user.
        let has_asked = chosen && purpose != PathPurpose::SaveFrames && self.path() == self.typed();
        self.is_confirmed = can_act && (has_asked || ((chosen || entered) && !would_replace));
        MainButton {
            label,
            is_enabled: can_act,
            takes_the_focus: self.only_chooses
                && !ui.is_sizing_pass()
                && std::mem::take(&mut self.wants_focus),
        }
    }

    /// Returns the path once the user has confirmed it: with Enter, in the chooser, or with the main button
    /// (`is_clicked`).
    pub fn decision(&mut self, is_clicked: bool) -> Option<PathBuf> {
        if self.only_chooses {
            return is_clicked.then(window::choose_to_open)?;
        }
        (std::mem::take(&mut self.is_confirmed) || is_clicked).then(|| {
            (self.outcome, self.overwrite_check) = (None, None);
            self.path()
        })
    }

    /// Draws the text box and the Browse button. Returns whether Enter was pressed in the box.
    fn entry(&mut self, ui: &mut Ui, purpose: PathPurpose) -> bool {
        ui.label("File");
        let width = ui.available_width() - if IN_A_BROWSER { 0.0 } else { 112.0 };
        let edit = TextEdit::singleline(&mut self.text).desired_width(width);
        let id = ui.make_persistent_id("path");
        let entry = ui.add(edit.id(id)).accessible_name("File name");
        if entry.changed() {
            self.outcome = None;
        }
        if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            entry.request_focus();
            text_box::select_all(ui, id, &self.text);
        }
        if !IN_A_BROWSER
            && ui
                .add_enabled(!self.choosing.is_running(), Button::new("Browse…"))
                .clicked()
        {
            let name = file_name(&self.path());
            self.choosing.start(ui, move |_| {
                Ok(match purpose {
                    PathPurpose::Open => window::choose_to_open(),
                    _ => window::choose_to_save(&name),
                })
            });
        }
        let entered = entry.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        // Keep the focus, so that a refused path can be corrected without the mouse.
        if entered {
            entry.request_focus();
        }
        entered
    }

    /// Copies a path from a chooser that outlived its dialog into the entry, and returns whether there was one. Call
    /// this while the dialog is closed: such a path must be shown to the user, and never be acted on at some later
    /// time.
    pub fn poll_late_choice(&mut self) -> bool {
        let chosen = self.choosing.take_outcome().and_then(Result::ok).flatten();
        chosen.inspect(|path| self.set(path)).is_some()
    }

    /// Simulates picking `path` in the system's chooser.
    #[cfg(test)]
    pub fn choose(&mut self, context: &egui::Context, path: PathBuf) {
        self.choosing.start(context, |_| Ok(Some(path)));
    }

    /// Takes the chooser's result, if it has closed. Returns whether a path was picked.
    fn poll_chooser(&mut self) -> bool {
        match self.choosing.take_outcome() {
            None => false,
            Some(Ok(Some(path))) => {
                self.set(&path);
                true
            }
            Some(_) => {
                self.outcome = Some(PathMessage::Done(
                    "No file was chosen. If no chooser opened, type the path.".into(),
                ));
                false
            }
        }
    }

    /// Returns a sentence that says where the file will be saved, and whether it replaces any files.
    fn destination_text(&self, replaced: usize) -> String {
        let path = files::absolute(&self.path());
        let folder = path.parent().unwrap_or(&path).display();
        let name = match self.purpose {
            PathPurpose::SaveFrames => format!(", as {} and so on", file_name(&numbered(&path, 1))),
            _ if self.path() != self.typed() => format!(", as {}", file_name(&path)),
            _ => String::new(),
        };
        let exists = match replaced {
            0 => String::new(),
            _ if self.purpose != PathPurpose::SaveFrames => " A file of that name exists.".into(),
            count => format!(
                " It has {} of that name.",
                notation::counted(count, "frame")
            ),
        };
        format!("It goes into the folder {folder}{name}.{exists}")
    }

    /// Returns the number of files that saving would overwrite. The count is cached until the path changes or `fresh`
    /// is set.
    fn count_overwritten(&mut self, fresh: bool) -> usize {
        let path = self.path();
        self.overwrite_check
            .take_if(|check| fresh || check.path != path);
        let count = || match self.purpose {
            PathPurpose::Open => 0,
            PathPurpose::Save(_) => files::exists(&path).into(),
            PathPurpose::SaveFrames => existing_frames(&path).len(),
        };
        (self.overwrite_check)
            .get_or_insert_with(|| OverwriteCheck {
                path: path.clone(),
                existing_files: count(),
            })
            .existing_files
    }
}

pub fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

/// Returns the message for a saved file, such as `Saved /home/me/wave.pdf`.
pub fn saved(path: &Path) -> String {
    let done = if IN_A_BROWSER { "Downloaded" } else { "Saved" };
    format!("{done} {}", files::absolute(path).display())
}
