//! The dialog that saves a plot. Rendering and writing happen off the GUI thread.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use egui::{Context, Ui};
use strum::VariantArray;

use crate::analysis::memory;
use crate::figures::export::error::ExportError;
use crate::figures::export::{Format, Sheet};
use crate::figures::{Plot, notation};
use crate::platform::IN_A_BROWSER;
use crate::platform::output::{Output, tell};
use crate::settings::{SettingError, Settings, number};
use crate::ui::action::Action;
use crate::ui::error::{self, WindowError};
use crate::ui::task::Task;
use crate::ui::widgets::path_entry::{self, Outcome, PathEntry, Purpose};
use crate::ui::widgets::{dialog, notices};
use crate::worker::film::{Film, usual_span};

/// A film needs a thread of its own for many seconds, which a page does not have.
pub fn can_film(plot: Plot) -> bool {
    plot.is_of_a_moment() && !IN_A_BROWSER
}

#[derive(Default)]
struct FilmProgress {
    thousandths: AtomicU32,
    is_cancelled: AtomicBool,
}

#[derive(Default)]
pub struct Exporter {
    plot: Option<Plot>,
    path: PathEntry,
    saving: Task<String>,
    /// The time units that a film lasts, as typed; empty for the usual.
    span: String,
    /// While a film is made.
    film_progress: Option<Arc<FilmProgress>>,
    quits_afterwards: bool,
}

impl Exporter {
    pub fn dialog(
        &mut self,
        ui: &mut Ui,
        in_sight: &[(Plot, String)],
        settings: &Settings,
        actions: &mut Vec<Action>,
    ) {
        if let Some((plot, _)) = in_sight
            .first()
            .filter(|_| !in_sight.iter().any(|(plot, _)| Some(*plot) == self.plot))
        {
            self.choose(*plot);
        }
        let (is_clicked, closed) = dialog::with_a_button(ui, "Export a plot", |ui| {
            ui.set_width(520.0_f32.min(ui.content_rect().width() - 60.0));
            for (plot, title) in in_sight {
                if ui.radio(self.plot == Some(*plot), title).clicked() {
                    self.choose(*plot);
                }
            }
            ui.add_space(6.0);
            self.formats(ui);
            if Format::of(Path::new(&self.path.text)) == Ok(Format::Gif) && !IN_A_BROWSER {
                ui.horizontal(|ui| {
                    ui.label("A film from the playhead on, of");
                    let usual = notation::rounded(usual_span(settings), 3);
                    ui.add(
                        egui::TextEdit::singleline(&mut self.span)
                            .hint_text(usual)
                            .desired_width(64.0),
                    )
                    .accessible_name("Length of the film");
                    ui.label("time units");
                });
            }
            let button = self.path.show(ui, Purpose::Save, self.is_saving());
            self.progress(ui, None, actions);
            Some(button)
        });
        let path = self.path.decision(is_clicked);
        actions.extend(
            self.plot
                .zip(path)
                .map(|(plot, path)| Action::Export(plot, path)),
        );
        self.path.outcome.take_if(|_| closed.is_some());
        actions.extend(closed);
    }

    /// Keeps a film in sight while the dialog is closed.
    pub fn show_work(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let text = if self.quits_afterwards {
            "The window will close when the film is saved."
        } else {
            "Making the film…"
        };
        if self.film_progress.is_some() {
            notices::bar(ui, "film", |ui| self.progress(ui, Some(text), actions));
        }
    }

    fn progress(&self, ui: &mut Ui, text: Option<&str>, actions: &mut Vec<Action>) {
        let Some(film_progress) = &self.film_progress else {
            return;
        };
        ui.horizontal(|ui| {
            if let Some(text) = text {
                ui.label(text);
            }
            let (label, action) = if self.quits_afterwards {
                ("Quit without it", Action::Quit)
            } else {
                ("Cancel", Action::CancelExport)
            };
            actions.extend(ui.button(label).clicked().then_some(action));
            let share = film_progress.thousandths.load(Relaxed) as f32 / 1e3;
            ui.add(egui::ProgressBar::new(share).desired_height(10.0))
                .accessible_name("Progress of the film");
        });
    }

    /// Returns whether quitting is put off until the file is saved.
    pub fn quit_afterwards(&mut self) -> bool {
        self.is_saving() && !std::mem::replace(&mut self.quits_afterwards, true)
    }

    /// Also renames the file, unless the user has named it.
    fn choose(&mut self, plot: Plot) {
        let (path, old) = (Path::new(&self.path.text), self.plot.replace(plot));
        if old.is_none_or(|old| path.file_stem().is_some_and(|stem| stem == old.id())) {
            let format = Format::of(path).unwrap_or(Format::Pdf);
            self.path.set(
                &path
                    .with_file_name(plot.id())
                    .with_extension(format.extension()),
            );
        }
    }

    fn formats(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            ui.label("Format");
            for &format in Format::VARIANTS {
                let label = match format {
                    Format::Gif if !self.plot.is_some_and(can_film) => continue,
                    Format::Gif => "GIF film".into(),
                    Format::Csv => "CSV of its numbers".into(),
                    _ => format.extension().to_uppercase(),
                };
                let path = Path::new(&self.path.text);
                if ui
                    .selectable_label(Format::of(path) == Ok(format), label)
                    .clicked()
                {
                    self.path.set(&path.with_extension(format.extension()));
                }
            }
        });
    }

    /// Returns how a save went, unless the dialog is open to say so.
    pub fn receive(&mut self, dialog_is_open: bool, context: &Context) -> Option<Outcome> {
        let outcome = match self.saving.take_outcome()? {
            Ok(message) => Outcome::Done(message),
            Err(cause) => Outcome::Failed(format!("Not saved: {cause}.")),
        };
        self.film_progress = None;
        // A failure keeps the window open, to be read.
        if std::mem::take(&mut self.quits_afterwards) && matches!(outcome, Outcome::Done(_)) {
            context.send_viewport_cmd(egui::ViewportCommand::Close);
        }
        context.request_repaint();
        if dialog_is_open {
            self.path.outcome = Some(outcome);
            return None;
        }
        Some(outcome)
    }

    pub fn is_saving(&self) -> bool {
        self.saving.is_running()
    }

    pub fn prepare(&mut self) {
        self.path.wants_focus = true;
    }

    /// Whether its file was chosen only after its dialog had closed.
    pub fn is_chosen_late(&mut self) -> bool {
        self.path.takes_a_late_choice()
    }

    pub fn cancel(&self) {
        if let Some(film_progress) = &self.film_progress {
            film_progress.is_cancelled.store(true, Relaxed);
        }
    }

    /// Makes the `film`, from its first time on.
    pub fn record(&mut self, mut film: Film, path: PathBuf, context: &Context) {
        let span = match self.span.trim() {
            "" => Ok(usual_span(&film.settings)),
            text => number::parse(text),
        };
        let (film_progress, repaint) = (
            Arc::clone(self.film_progress.insert(Arc::default())),
            context.clone(),
        );
        self.saving.start(context, move || {
            film.times[1] = film.times[0]
                + Some(span?)
                    .filter(|&span| span > 0.0)
                    .ok_or(WindowError::EmptyFilm)?;
            if film.settings.timeline().step_at(film.times[0])
                >= film.settings.timeline().last_step()
            {
                return Err(WindowError::FilmPastTheEnd);
            }
            memory::check(film.settings.memory_to_watch()).map_err(SettingError::from)?;
            let frames = film.record(
                Output::create(&path).map_err(ExportError::Write)?,
                |share| {
                    film_progress
                        .thousandths
                        .store((1e3 * share) as u32, Relaxed);
                    repaint.request_repaint();
                    !film_progress.is_cancelled.load(Relaxed)
                },
            );
            frames?
                .map(|_| path_entry::saved(&path))
                .ok_or(WindowError::FilmCancelled(path))
        });
    }

    /// If there is no `sheet` for the file's format, says that the plot is not ready.
    pub fn save(
        &mut self,
        sheet: impl FnOnce(Format) -> Option<Sheet>,
        path: PathBuf,
        context: &Context,
    ) {
        let made = Format::of(&path).map(|format| (format, sheet(format)));
        self.saving.start(context, move || {
            let (format, sheet) = made.map_err(ExportError::Ending)?;
            let bytes = sheet.ok_or(WindowError::NotReady)?.render(format)?;
            Output::create(&path)
                .and_then(|out| out.deliver(&bytes))
                .map_err(ExportError::Write)?;
            Ok(path_entry::saved(&path))
        });
    }
}

/// The end waits for a picture that is being saved, and gives up a film.
impl Drop for Exporter {
    fn drop(&mut self) {
        if self.film_progress.is_some() {
            // Its temporary file has no name yet, so there is nothing to wait for or to delete.
            self.cancel();
            tell("note: the film was given up, and its file left as it was");
        } else {
            error::tell_failure(self.saving.wait());
        }
    }
}
