//! The dialog that saves a plot. Rendering and writing happen off the GUI thread.

use std::path::{Path, PathBuf};

use egui::{Context, Ui};

use super::action::Action;
use super::dialog;
use super::path_entry::{self, PathEntry, Purpose};
use super::task::Task;
use crate::figures::Plot;
use crate::figures::export::{Format, Sheet};
use crate::files::output::Output;

#[derive(Default)]
pub struct Exporter {
    plot: Option<Plot>,
    path: PathEntry,
    saving: Task<String>,
}

impl Exporter {
    pub fn dialog(&mut self, ui: &mut Ui, in_sight: &[(Plot, String)], actions: &mut Vec<Action>) {
        if let Some((plot, _)) = in_sight
            .first()
            .filter(|_| !in_sight.iter().any(|(plot, _)| Some(*plot) == self.plot))
        {
            self.choose(*plot);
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
            let path = self.path.show(ui, Purpose::Save, self.is_saving());
            actions.extend(
                self.plot
                    .zip(path)
                    .map(|(plot, path)| Action::Export(plot, path)),
            );
        });
        self.path.outcome.take_if(|_| closed.is_some());
        actions.extend(closed);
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
        ui.horizontal(|ui| {
            ui.label("Format");
            for format in Format::ALL {
                let label = if format == Format::Csv {
                    "CSV of its numbers".into()
                } else {
                    format.extension().to_uppercase()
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
    pub fn receive(&mut self, dialog_is_open: bool) -> Option<Result<String, String>> {
        let outcome = self
            .saving
            .take_outcome()?
            .map_err(|cause| format!("Not saved: {cause}."));
        if dialog_is_open {
            self.path.outcome = Some(outcome);
            return None;
        }
        Some(outcome)
    }

    pub fn is_saving(&self) -> bool {
        self.saving.is_running()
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
            let (format, sheet) = made?;
            let bytes = sheet
                .ok_or("the plot is still being computed")?
                .render(format)?;
            Output::create(&path)
                .and_then(|out| out.deliver(&bytes))
                .map_err(|error| error.to_string())?;
            Ok(path_entry::saved(&path))
        });
    }
}

/// Quitting waits for a file that is being saved.
impl Drop for Exporter {
    fn drop(&mut self) {
        super::tell_failure(self.saving.wait());
    }
}
