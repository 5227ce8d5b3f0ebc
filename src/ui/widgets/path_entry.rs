//! A file's path, typed or picked in the system's chooser, which not every desktop has.
//!
//! A browser has no paths: it only chooses what to open, and only names what to download.

use std::path::{Path, PathBuf};

use egui::{Button, TextEdit, Ui};

use super::dialog::MainButton;
use super::{label, text_box};
use crate::platform::{IN_A_BROWSER, files, window};
use crate::ui::task::Task;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Open,
    Save,
}

/// What a dialog says under the path.
pub enum Outcome {
    Done(String),
    Failed(String),
}

#[derive(Default)]
pub struct PathEntry {
    pub text: String,
    /// How the last use of it went.
    pub outcome: Option<Outcome>,
    pub wants_focus: bool,
    /// The path that was last set. Its text may not spell it, as with a space at its end or bytes that are no letters.
    exact: PathBuf,
    /// The text that was last looked for, and whether that file exists.
    looked_for: Option<(String, bool)>,
    choosing: Task<Option<PathBuf>>,
    /// Whether Enter or the chooser has stood for the main button in this frame.
    is_confirmed: bool,
    /// Whether the main button opens the chooser.
    only_chooses: bool,
}

impl PathEntry {
    pub fn set(&mut self, path: &Path) {
        self.text = path.display().to_string();
        (self.exact, self.outcome, self.looked_for) = (path.into(), None, None);
    }

    /// For a dialog that opens. An empty entry gets the `usual` name.
    pub fn prepare(&mut self, usual: Option<&str>) {
        if let Some(name) = usual.filter(|_| self.text.is_empty()) {
            self.set(Path::new(name));
        }
        (self.outcome, self.wants_focus) = (None, true);
    }

    /// What is typed may have stray spaces, `~` for the home folder, and the quotes of Windows's "Copy as path".
    fn path(&self) -> PathBuf {
        if self.exact.is_absolute() && self.exact.display().to_string() == self.text {
            return self.exact.clone();
        }
        let text = self.text.trim();
        let unquoted = text
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        files::expanded(Path::new(unquoted.unwrap_or(text)))
    }

    /// Draws the entry, and returns the button that acts on it.
    pub fn show(&mut self, ui: &mut Ui, purpose: Purpose, is_busy: bool) -> MainButton {
        let chosen = self.chosen();
        self.only_chooses = IN_A_BROWSER && purpose == Purpose::Open;
        let entered = !self.only_chooses && ui.horizontal(|ui| self.entry(ui, purpose)).inner;
        let would_replace = purpose == Purpose::Save && self.exists(entered);
        // The file may appear at any moment until the work is done.
        self.looked_for.take_if(|_| is_busy);
        let label = match purpose {
            Purpose::Open if IN_A_BROWSER => "Choose a file…",
            Purpose::Save if IN_A_BROWSER => "Download",
            Purpose::Open => "Open",
            Purpose::Save if would_replace => "Replace",
            Purpose::Save => "Save",
        };
        let can_act = !is_busy && (self.only_chooses || !self.text.trim().is_empty());
        match &self.outcome {
            Some(Outcome::Done(message)) => ui.label(message),
            Some(Outcome::Failed(message)) => label::error(ui, message),
            None if is_busy => ui.weak("Working…"),
            None if purpose == Purpose::Save && can_act && !IN_A_BROWSER => {
                let path = files::absolute(&self.path());
                let exists = if would_replace {
                    " A file of that name exists."
                } else {
                    ""
                };
                ui.weak(format!(
                    "It goes into the folder {}.{exists}",
                    path.parent().unwrap_or(&path).display()
                ))
            }
            None => ui.weak(""),
        };
        // Enter acts, but replacing a file takes the button, or the chooser, which has asked.
        self.is_confirmed = can_act && (chosen || (entered && !would_replace));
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
            (self.outcome, self.looked_for) = (None, None);
            self.path()
        })
    }

    /// Returns whether Enter was pressed in it.
    fn entry(&mut self, ui: &mut Ui, purpose: Purpose) -> bool {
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
                    Purpose::Open => window::choose_to_open(),
                    Purpose::Save => window::choose_to_save(&name),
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

    fn chosen(&mut self) -> bool {
        match self.choosing.take_outcome() {
            None => false,
            Some(Ok(Some(path))) => {
                self.set(&path);
                true
            }
            Some(_) => {
                self.outcome = Some(Outcome::Done(
                    "No file was chosen. If no chooser opened, type the path.".into(),
                ));
                false
            }
        }
    }

    /// The disk is asked when the path changes, and again if the answer has to be `fresh`.
    fn exists(&mut self, fresh: bool) -> bool {
        let known = self
            .looked_for
            .take()
            .filter(|(text, _)| !fresh && *text == self.text);
        let answer = known.unwrap_or_else(|| (self.text.clone(), files::exists(&self.path())));
        self.looked_for.insert(answer).1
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
