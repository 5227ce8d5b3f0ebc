//! The dialog that saves a plot. Rendering, writing and the system's file chooser all happen off
//! the GUI thread.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};

use egui::{Context, TextEdit, Ui};

use super::action::Action;
use super::dialog;
use crate::figures::Plot;
use crate::figures::export::{Format, Sheet};
use crate::files::output::Output;

type Outcome = Result<String, String>;

#[derive(Default)]
pub struct Exporter {
    plot: Option<Plot>,
    path: String,
    /// The path that was last looked for, and whether it exists.
    looked_for: (String, bool),
    choosing: Option<Receiver<Option<PathBuf>>>,
    saving: Option<(JoinHandle<()>, Receiver<Outcome>)>,
    outcome: Option<Outcome>,
}

impl Exporter {
    pub fn dialog(&mut self, ui: &mut Ui, in_sight: &[(Plot, String)], actions: &mut Vec<Action>) {
        self.receive();
        if !in_sight.iter().any(|(plot, _)| Some(*plot) == self.plot) {
            in_sight
                .first()
                .into_iter()
                .for_each(|(plot, _)| self.choose(*plot));
        }
        let closed = dialog::show(ui, "Export a plot", |ui| {
            ui.set_width(520.0_f32.min(ui.content_rect().width() - 60.0));
            for (plot, title) in in_sight {
                if ui.radio(self.plot == Some(*plot), title).clicked() {
                    self.choose(*plot);
                }
            }
            ui.add_space(6.0);
            self.formats(ui);
            let entered = self.path_entry(ui);
            ui.horizontal_wrapped(|ui| {
                let exists = self.exists(entered);
                let save = ui.add_enabled(
                    !self.is_saving(),
                    egui::Button::new(if exists { "Replace" } else { "Save" }),
                );
                // Enter saves, but replacing a file takes the button.
                if let Some(plot) = self
                    .plot
                    .filter(|_| save.clicked() || (entered && !exists && !self.is_saving()))
                {
                    actions.push(Action::Export(plot, expanded(&self.path)));
                }
                match &self.outcome {
                    Some(Ok(message)) => ui.label(message),
                    Some(Err(message)) => ui.colored_label(ui.visuals().error_fg_color, message),
                    None if self.is_saving() => ui.weak("Saving…"),
                    None => ui.weak(if exists {
                        "A file of that name exists."
                    } else {
                        ""
                    }),
                };
            });
        });
        self.outcome.take_if(|_| closed.is_some());
        actions.extend(closed);
    }

    /// Also renames the file, unless the user has named it.
    fn choose(&mut self, plot: Plot) {
        let (path, old) = (Path::new(&self.path), self.plot.replace(plot));
        if old.is_none_or(|old| path.file_stem().is_some_and(|stem| stem == old.id())) {
            let format = Format::of(path).unwrap_or(Format::Pdf);
            self.set_path(
                &path
                    .with_file_name(plot.id())
                    .with_extension(format.extension()),
            );
        }
    }

    fn set_path(&mut self, path: &Path) {
        self.path = path.display().to_string();
        self.outcome = None;
    }

    fn formats(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.label("Format");
            for format in Format::ALL {
                let label = if format == Format::Csv {
                    "CSV of its numbers".into()
                } else {
                    format.extension().to_uppercase()
                };
                if ui
                    .selectable_label(Format::of(Path::new(&self.path)) == Ok(format), label)
                    .clicked()
                {
                    self.set_path(&Path::new(&self.path).with_extension(format.extension()));
                }
            }
        });
    }

    /// Returns whether Enter was pressed in it.
    fn path_entry(&mut self, ui: &mut Ui) -> bool {
        let row = ui.horizontal(|ui| {
            ui.label("File");
            let entry = ui
                .add(
                    TextEdit::singleline(&mut self.path)
                        .desired_width(ui.available_width() - 112.0),
                )
                .accessible_name("File name");
            if entry.changed() {
                self.outcome = None;
            }
            if ui
                .add_enabled(self.choosing.is_none(), egui::Button::new("Browse…"))
                .clicked()
            {
                let name = Path::new(&self.path)
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into_owned();
                self.choosing = Some(
                    in_background(ui, move || {
                        rfd::FileDialog::new().set_file_name(name).save_file()
                    })
                    .1,
                );
            }
            entry.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
        });
        row.inner
    }

    /// The disk is asked when the path changes, and again if the answer has to be `fresh`.
    fn exists(&mut self, fresh: bool) -> bool {
        if fresh || self.looked_for.0 != self.path {
            self.looked_for = (self.path.clone(), expanded(&self.path).exists());
        }
        self.looked_for.1
    }

    fn receive(&mut self) {
        if let Some(answer) = self.choosing.as_ref().and_then(answer) {
            self.choosing = None;
            match answer.flatten() {
                Some(path) => self.set_path(&path),
                None => {
                    self.outcome = Some(Ok(
                        "No file was chosen. If no chooser opened, type the path.".into(),
                    ));
                }
            }
        }
        if let Some(answer) = self
            .saving
            .as_ref()
            .and_then(|(_, receiver)| answer(receiver))
        {
            self.saving = None;
            self.looked_for = (String::new(), false);
            self.outcome = Some(answer.unwrap_or_else(|| Err("Not saved: internal error.".into())));
        }
    }

    pub fn is_saving(&self) -> bool {
        self.saving
            .as_ref()
            .is_some_and(|(thread, _)| !thread.is_finished())
    }

    /// If there is no `sheet` for the file's format, says that the plot is not ready.
    pub fn save(
        &mut self,
        sheet: impl FnOnce(Format) -> Option<Sheet>,
        path: PathBuf,
        context: &Context,
    ) {
        let made = Format::of(&path).map(|format| (format, sheet(format)));
        let write = move || {
            let (format, sheet) = made?;
            let bytes = sheet
                .ok_or("the plot is still being computed")?
                .render(format)?;
            Output::create(&path)
                .and_then(|out| out.deliver(&bytes))
                .map_err(|error| error.to_string())?;
            Ok(format!(
                "Saved {}",
                std::path::absolute(&path).unwrap_or(path).display()
            ))
        };
        self.outcome = None;
        self.saving = Some(in_background(context, || {
            write().map_err(|cause: String| format!("Not saved: {cause}."))
        }));
    }
}

/// Quitting waits for a file that is being saved.
impl Drop for Exporter {
    fn drop(&mut self) {
        if let Some((thread, _)) = self.saving.take() {
            let _ = thread.join();
        }
    }
}

/// A typed path, with `~` for the home folder.
fn expanded(text: &str) -> PathBuf {
    let path = Path::new(text.trim());
    path.strip_prefix("~")
        .ok()
        .zip(std::env::home_dir())
        .map_or_else(|| path.into(), |(rest, home)| home.join(rest))
}

fn in_background<T: Send + 'static>(
    context: &Context,
    work: impl FnOnce() -> T + Send + 'static,
) -> (JoinHandle<()>, Receiver<T>) {
    let ((sender, receiver), context) = (mpsc::channel(), context.clone());
    let thread = thread::spawn(move || {
        // Nobody is listening if the window has closed.
        let _ = sender.send(work());
        context.request_repaint();
    });
    (thread, receiver)
}

/// `None` while the work goes on, and `Some(None)` if its thread died.
#[expect(clippy::option_option, reason = "the three cases are used at once")]
fn answer<T>(receiver: &Receiver<T>) -> Option<Option<T>> {
    match receiver.try_recv() {
        Err(mpsc::TryRecvError::Empty) => None,
        result => Some(result.ok()),
    }
}
