//! The import preview, which shows how a data file will be read and lets the user change that before importing.

mod controls;
mod reading;

pub use reading::FileReading;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Label, RichText, ScrollArea, Ui, UiBuilder, vec2};

use self::reading::{Choices, PreviewError};
use crate::formats::import;
use crate::formats::import::{Hints, Imported, PreviewRow, Roles};
use crate::formats::text::shortened;
use crate::ui::action::{Action, emit};
use crate::ui::plot::{Moment, PlotPanel, Textures, Viewport};
use crate::ui::task::Task;
use crate::ui::theme;
use crate::ui::widgets::path_entry::file_name;
use crate::ui::widgets::{dialog, label};

pub struct ImportPreview {
    shown: FileReading,
    /// The user's current choices. They differ from `shown.choices` until the next reading is done.
    choices: Choices,
    roles: Roles,
    /// The reading that is being computed for newer choices.
    next: Task<FileReading>,
    /// The reason that the window refused the data, if it did.
    pub refusal: Option<String>,
    wants_focus: bool,
    viewport: Viewport,
    textures: Textures,
}

impl ImportPreview {
    pub fn new(shown: FileReading) -> Self {
        Self {
            choices: shown.choices.clone(),
            roles: shown.roles,
            shown,
            next: Task::default(),
            refusal: None,
            wants_focus: true,
            viewport: Viewport::default(),
            textures: Textures::default(),
        }
    }

    /// Returns the data and their file, unless reading failed or is behind the current choices.
    pub fn imported(&self) -> Option<(&Imported, &PathBuf)> {
        if !self.is_current() {
            return None;
        }
        Some((self.shown.imported()?, &self.choices.path))
    }

    /// Returns whether the reading on screen was made with the current choices.
    pub fn is_current(&self) -> bool {
        self.shown.choices == self.choices
    }

    /// Takes a finished reading, and starts another if the choices have changed. Only one runs at a time, since each
    /// may take much memory.
    fn update_reading(&mut self, context: &egui::Context) {
        match self.next.take_outcome() {
            Some(Ok(reading)) => {
                (self.shown, self.refusal, self.viewport) = (reading, None, Viewport::default());
                if self.choices.hints.columns.is_none() {
                    self.roles = self.shown.roles;
                }
            }
            Some(Err(cause)) => {
                (self.shown.choices, self.shown.result) =
                    (self.choices.clone(), Err(PreviewError::Task(cause)));
            }
            None => {}
        }
        if self.is_current() || self.next.is_running() {
            return;
        }
        let (choices, contents) = (self.choices.clone(), Arc::clone(&self.shown.contents));
        let is_read = choices.hints.skip_lines == self.shown.choices.hints.skip_lines;
        self.next.start(context, move |on_progress| {
            let contents = if is_read {
                contents
            } else {
                Arc::new(import::open(
                    &choices.path,
                    choices.hints.skip_lines,
                    on_progress,
                )?)
            };
            Ok(FileReading::new(choices, contents))
        });
    }

    pub fn dialog(&mut self, ui: &mut Ui) {
        let title = format!("Import {}", shortened(&file_name(&self.choices.path), 50));
        let response = dialog::with_main_button(ui, &title, |ui| {
            dialog::set_width(ui, 760.0);
            // The dialog keeps its size, so that no control moves when the warnings change.
            let height = (ui.content_rect().height() - 150.0).clamp(160.0, 520.0);
            let (_, rect) = ui.allocate_space(vec2(ui.available_width(), height));
            let ui = &mut ui.new_child(UiBuilder::new().max_rect(rect));
            // Warnings stand outside the part that scrolls, so that none is out of sight.
            let foot = egui::Panel::bottom("import's warnings")
                .frame(egui::Frame::NONE)
                .show_separator_line(false)
                .show(ui, |ui| {
                    self.warnings(ui);
                    ui.horizontal(|ui| self.outcome(ui)).inner
                });
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                self.first_rows(ui);
                ui.add_space(4.0);
                dialog::row_or_column(ui, !theme::is_narrow(ui), |ui| {
                    ui.vertical(|ui| self.controls(ui));
                    self.plot(ui);
                });
                for note in self.shown.notices().filter(|note| !note.is_warning) {
                    ui.label(sentence(&note.text));
                }
            });
            Some(foot.inner)
        });
        if response.is_clicked {
            emit(ui, Action::Import);
        }
        self.update_reading(ui);
        emit(ui, response.close);
    }

    /// Draws the first few rows of the file.
    fn first_rows(&self, ui: &mut Ui) {
        let contents = &self.shown.contents;
        egui::Frame::new()
            .fill(ui.visuals().panel_fill)
            .inner_margin(6.0)
            .show(ui, |ui| {
                ui.set_width(ui.available_width());
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.spacing_mut().interact_size.y = 14.0;
                for PreviewRow { number, text: row } in &contents.first_rows {
                    ui.horizontal(|ui| {
                        if contents.is_text {
                            label::small_print(ui, format!("line {number}"));
                        }
                        ui.add(Label::new(RichText::new(row).small()).truncate());
                    });
                }
            });
    }

    fn plot(&mut self, ui: &mut Ui) {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 250.0));
        let Ok((_, figure)) = &self.shown.result else {
            return;
        };
        self.viewport.follow(figure, None, Moment::default());
        let panel = PlotPanel {
            cells: None,
            id: egui::Id::unique("preview"),
            figure,
            viewport: &mut self.viewport,
            textures: &mut self.textures,
            picks: false,
            plucks: false,
            zooms_upwards: true,
            is_covered: false,
            header: rect.x_range(),
            are_methods_named_elsewhere: false,
            is_asked_about: false,
            scrolls: false,
        };
        panel.show(ui, rect, |_| {});
    }

    /// Draws the errors and warnings, with a button beside each warning that suggests other columns.
    fn warnings(&mut self, ui: &mut Ui) {
        let failure = self.shown.result.as_ref().err().map(ToString::to_string);
        for cause in failure.iter().chain(&self.refusal) {
            label::error(ui, sentence(cause));
        }
        for notice in self.shown.warnings() {
            ui.horizontal_wrapped(|ui| {
                label::error(ui, sentence(&notice.text));
                let Some(columns) = &notice.columns else {
                    return;
                };
                let hints = Hints {
                    columns: Some(columns.clone()),
                    ..self.choices.hints.clone()
                };
                let roles = self.shown.contents.roles(&hints).unwrap_or_default();
                let chosen = roles.names();
                if ui
                    .button(format!("Read it as {}", chosen.join(", ")))
                    .clicked()
                {
                    (self.choices.hints, self.roles) = (hints, roles);
                }
            });
        }
    }

    /// Says what would be imported, and returns the Import button. The button gets the focus, so Enter imports a clean
    /// file.
    fn outcome(&mut self, ui: &mut Ui) -> dialog::MainButton {
        let imported = self
            .imported()
            .map(|(imported, _)| (imported.samples.dim, imported.samples.n));
        match imported {
            Some((dim, n)) => drop(ui.weak(format!("{dim}D data with N = {n}"))),
            None => self.next.show_progress(ui),
        }
        dialog::MainButton {
            label: "Import",
            is_enabled: imported.is_some(),
            takes_the_focus: !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus),
        }
    }
}

/// Adds a full stop to `text`, and capitalises it unless it begins with a symbol.
fn sentence(text: &str) -> String {
    let is_a_word = text.bytes().take(2).all(|byte| byte.is_ascii_lowercase());
    let (first, rest) = text.split_at(usize::from(is_a_word).min(text.len()));
    format!("{}{rest}.", first.to_uppercase())
}
