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
    /// A name with no ending gets this one.
    Save(&'static str),
    /// The name stands for the numbered PNG frames of a film.
    SaveFrames,
}

/// What a dialog says under the path.
pub enum PathMessage {
    Done(String),
    Failed(String),
}

#[derive(Default)]
pub struct PathEntry {
    pub text: String,
    /// How the last use of it went.
    pub outcome: Option<PathMessage>,
    pub wants_focus: bool,
    /// The path that was last set. Its text may not spell it, as with a space at its end or bytes that are no letters.
    exact: PathBuf,
    purpose: PathPurpose,
    /// The path that was last looked for, and how many files it would replace.
    overwrite_check: Option<OverwriteCheck>,
    choosing: Task<Option<PathBuf>>,
    /// Whether Enter or the chooser has stood for the main button in this frame.
    is_confirmed: bool,
    /// Whether the main button opens the chooser.
    only_chooses: bool,
}

struct OverwriteCheck {
    path: PathBuf,
    existing_files: usize,
}

impl PathEntry {
    pub fn set(&mut self, path: &Path) {
        self.text = path.display().to_string();
        (self.exact, self.outcome, self.overwrite_check) = (path.into(), None, None);
    }

    /// For a dialog that opens. An empty entry gets the `default` name.
    pub fn prepare(&mut self, default: Option<&str>) {
        if self.text.is_empty()
            && let Some(name) = default
        {
            self.set(Path::new(name));
        }
        (self.outcome, self.wants_focus) = (None, true);
    }

    /// What is typed may have stray spaces, `~` for the home folder, and the quotes of Windows's "Copy as path".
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

    /// The typed path, with the ending that a file to be saved lacks.
    fn path(&self) -> PathBuf {
        let (typed, default) = match self.purpose {
            PathPurpose::Open => return self.typed(),
            PathPurpose::Save(default) => (self.typed(), default),
            PathPurpose::SaveFrames => (self.typed(), "png"),
        };
        let was_chosen = || typed == self.exact && files::exists(&typed);
        if ending::has_one(&typed)
            || was_chosen()
            || self.text.trim().ends_with(std::path::is_separator)
        {
            typed
        } else {
            typed.with_added_extension(default)
        }
    }

    /// Draws the entry, and returns the button that acts on it.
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
        // Enter acts, but replacing a file takes the button, or the chooser, which has asked.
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

    /// The path, once the user has decided. That is by the keyboard or the chooser, or the button `is_clicked`.
    pub fn decision(&mut self, is_clicked: bool) -> Option<PathBuf> {
        if self.only_chooses {
            return is_clicked.then(window::choose_to_open)?;
        }
        (std::mem::take(&mut self.is_confirmed) || is_clicked).then(|| {
            (self.outcome, self.overwrite_check) = (None, None);
            self.path()
        })
    }

    /// Returns whether Enter was pressed in it.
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
        // The path may be refused, and is then mended without the mouse.
        if entered {
            entry.request_focus();
        }
        entered
    }

    /// To be called while its dialog is closed. The system's chooser may have outlived that, and its file must then
    /// be shown, and never be acted on at some later time.
    pub fn takes_a_late_choice(&mut self) -> bool {
        let chosen = self.choosing.take_outcome().and_then(Result::ok).flatten();
        chosen.inspect(|path| self.set(path)).is_some()
    }

    /// Stands in for the system's chooser.
    #[cfg(test)]
    pub fn choose(&mut self, context: &egui::Context, path: PathBuf) {
        self.choosing.start(context, |_| Ok(Some(path)));
    }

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

    /// How many files a saving would replace. The disk is asked when the path changes, and again if the answer has to
    /// be `fresh`.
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

/// Such as `Saved /home/me/wave.pdf`.
pub fn saved(path: &Path) -> String {
    let done = if IN_A_BROWSER { "Downloaded" } else { "Saved" };
    format!("{done} {}", files::absolute(path).display())
}
