//! The dialog that exports a plot or the whole view, as a picture, a film or a table.

mod arrays;
mod form;
pub mod preview;
mod saving;

use std::path::Path;

use egui::Ui;

use self::form::{ExportForm, row};
use self::preview::ExportPreview;
use self::saving::Saving;
use crate::figures::Plot;
use crate::figures::export::{ExportOptions, Format};
use crate::formats::ending;
use crate::formats::scene::WHOLE_VIEW;
use crate::platform::IN_A_BROWSER;
use crate::settings::{Data, Settings};
use crate::ui::action::{Action, ExportAction, OnClick, emit};
use crate::ui::widgets::{PathEntry, PathPurpose, dialog, scroll};
use crate::worker::export::{numbered, unnumbered};

const FORM_WIDTH: f32 = 480.0;

struct FormatButton {
    format: Format,
    is_a_film: bool,
    label: &'static str,
}

const FORMATS: [FormatButton; 6] = [
    FormatButton {
        format: Format::Pdf,
        is_a_film: false,
        label: "PDF",
    },
    FormatButton {
        format: Format::Svg,
        is_a_film: false,
        label: "SVG",
    },
    FormatButton {
        format: Format::Png,
        is_a_film: false,
        label: "PNG",
    },
    FormatButton {
        format: Format::Gif,
        is_a_film: true,
        label: "GIF film",
    },
    FormatButton {
        format: Format::Png,
        is_a_film: true,
        label: "PNG frames",
    },
    FormatButton {
        format: Format::Csv,
        is_a_film: false,
        label: "CSV",
    },
];

/// The state of the export dialogs, and of any export that is running.
#[derive(Default)]
pub struct Exporter {
    /// What to export, or `None` until the first choice.
    subject: Option<ExportSubject>,
    pub form: ExportForm,
    pub path: PathEntry,
    /// The format that was last chosen, by its button or by the name's ending.
    format: Option<Format>,
    /// Whether a PNG is wanted as the numbered frames of a film.
    wants_frames: bool,
    pub preview: ExportPreview,
    pub arrays: arrays::Arrays,
    pub saving: Saving,
}

/// The plot to export, or `None` for the whole view.
#[derive(Clone, Copy, PartialEq)]
struct ExportSubject(Option<Plot>);

impl ExportSubject {
    fn id(self) -> &'static str {
        self.0.map_or(WHOLE_VIEW, Plot::id)
    }
}

impl Exporter {
    /// Takes the export `options` of a newly opened scene, which has some if it came from an exported figure.
    pub fn adopt(&mut self, options: Option<ExportOptions>) {
        self.form.clear_title();
        if let Some(options) = options {
            self.choose(ExportSubject(options.plot));
            self.form.adopt(&options);
        }
    }

    /// Returns the chosen plot, or `None` for the whole view.
    pub fn plot(&self) -> Option<Plot> {
        self.subject?.0
    }

    /// Returns the default options for the chosen plot, ignoring the form.
    pub fn plain_options(&self) -> ExportOptions {
        ExportOptions {
            plot: self.plot(),
            ..ExportOptions::default()
        }
    }

    /// Returns whether exporting in this `format` makes a film. A browser never does, since a film needs a thread for
    /// many seconds.
    pub fn is_a_film(&self, format: Format) -> bool {
        !IN_A_BROWSER && (format == Format::Gif || (format == Format::Png && self.wants_frames))
    }

    /// Returns the format that the file name's extension implies, or else the one that was last chosen.
    pub fn format(&self) -> Format {
        let of_the_name = Format::from_path(&self.path.typed()).ok();
        of_the_name.or(self.format).unwrap_or(Format::Pdf)
    }

    fn purpose(&self) -> PathPurpose {
        match self.format() {
            Format::Png if self.wants_frames => PathPurpose::SaveFrames,
            format => PathPurpose::Save(format.extension()),
        }
    }

    /// Chooses the first plot that is `in_sight`, unless one of them is chosen, and offers the fields that suit it.
    pub fn follow(&mut self, in_sight: &[(Plot, String)], settings: &Settings) {
        let is_offered =
            |subject: ExportSubject| subjects(in_sight).any(|(other, _)| other == subject);
        if !self.subject.is_some_and(is_offered)
            && let Some((plot, _)) = in_sight.first()
        {
            self.choose(ExportSubject(Some(*plot)));
        }
        let has_a_drift = match self.plot() {
            Some(plot) => plot.is_a_drift(),
            None => in_sight.iter().any(|(plot, _)| plot.is_a_drift()),
        };
        self.form.offers_seeds = has_a_drift && matches!(settings.data, Data::Rough(_));
    }

    /// Shows the export dialog. `times` is a film's default first and last time, or `None` if nothing in it changes
    /// with time.
    pub fn dialog(
        &mut self,
        ui: &mut Ui,
        in_sight: &[(Plot, String)],
        settings: &Settings,
        times: Option<[f64; 2]>,
    ) {
        let room = ui.content_rect().size() - egui::vec2(60.0, 130.0);
        let is_wide = room.x > FORM_WIDTH + 260.0;
        let for_the_preview = if is_wide {
            preview::MAX_SIZE.x + 30.0
        } else {
            0.0
        };
        let width = room.x.min(FORM_WIDTH + for_the_preview);
        let response = dialog::with_main_button(ui, "Export", |ui| {
            ui.set_width(width);
            let height = (room.y - 110.0).clamp(80.0, preview::MAX_SIZE.y + 50.0);
            scroll::with_max_height(height)
                .auto_shrink(false)
                .show(ui, |ui| {
                    dialog::row_or_column(ui, is_wide, |ui| {
                        ui.vertical(|ui| {
                            ui.set_width(width.min(FORM_WIDTH));
                            self.choices(ui, in_sight, settings, times);
                        });
                        ui.vertical(|ui| {
                            let size = egui::vec2(ui.available_width(), (height - 50.0).max(160.0));
                            self.preview.show(ui, size);
                        });
                    });
                    scroll::to_focus(ui);
                });
            let button = self.path.show(ui, self.purpose(), self.saving.is_running());
            self.format = Some(self.format());
            self.saving.progress(ui, None);
            Some(button)
        });
        let path = self.path.decision(response.is_clicked);
        emit(ui, path.map(ExportAction::Save).map(Action::Export));
        self.path.outcome.take_if(|_| response.close.is_some());
        emit(ui, response.close);
    }

    /// Draws the left side of the dialog: the plot, the format, and the fields for the page and the film.
    fn choices(
        &mut self,
        ui: &mut Ui,
        in_sight: &[(Plot, String)],
        settings: &Settings,
        times: Option<[f64; 2]>,
    ) {
        row(ui, "Plot", |ui| {
            for (subject, title) in subjects(in_sight) {
                if ui.radio(self.subject == Some(subject), title).clicked() {
                    self.choose(subject);
                }
            }
        });
        row(ui, "Format", |ui| self.formats(ui));
        self.form.seeds(ui);
        let (format, is_a_film) = (self.format(), self.is_a_film(self.format()));
        if format == Format::Csv {
            return row(ui, "", |ui| {
                _ = ui.weak("A table of the numbers behind the plot.");
            });
        }
        ui.add_space(6.0);
        self.form.page(ui, self.plot(), is_a_film);
        ui.add_space(6.0);
        if is_a_film {
            self.form.film(ui, settings, times);
        } else if !IN_A_BROWSER {
            row(ui, "", |ui| {
                let button = egui::Button::new("Copy the picture");
                ui.add_enabled(!self.saving.is_running(), button)
                    .on_click(Action::Export(ExportAction::Copy));
            });
        }
    }

    /// Selects the `subject`, and renames the file after it unless the user has named the file.
    fn choose(&mut self, subject: ExportSubject) {
        let old = self.subject.replace(subject);
        let path = unnumbered(Path::new(&self.path.text));
        if old != Some(subject) {
            self.form.clear_title();
        }
        if old.is_none_or(|old| path.file_stem().is_some_and(|stem| stem == old.id())) {
            self.rename(&path.with_file_name(subject.id()), self.format());
        }
    }

    /// Selects the `format`, and sets the file name to `path` with that format's extension.
    fn rename(&mut self, path: &Path, format: Format) {
        self.format = Some(format);
        let path = if ending::is_known(path) {
            path.with_extension(format.extension())
        } else {
            path.with_added_extension(format.extension())
        };
        let is_numbered = format == Format::Png && self.wants_frames;
        self.path.set(&if is_numbered {
            numbered(&path, 1)
        } else {
            path
        });
    }

    /// Draws the row of format buttons.
    fn formats(&mut self, ui: &mut Ui) {
        let chosen = (self.format(), self.is_a_film(self.format()));
        ui.spacing_mut().item_spacing.x = 2.0;
        for FormatButton {
            format,
            is_a_film,
            label,
        } in FORMATS
        {
            if !(is_a_film && IN_A_BROWSER)
                && ui
                    .selectable_label(chosen == (format, is_a_film), label)
                    .clicked()
            {
                self.wants_frames = is_a_film && format == Format::Png;
                self.rename(&unnumbered(Path::new(&self.path.text)), format);
            }
        }
    }
}

/// Lists what can be exported, with titles: each plot `in_sight`, and the whole view if there are several.
fn subjects(in_sight: &[(Plot, String)]) -> impl Iterator<Item = (ExportSubject, &str)> {
    let each = (in_sight.iter()).map(|(plot, title)| (ExportSubject(Some(*plot)), title.as_str()));
    each.chain((in_sight.len() > 1).then_some((ExportSubject(None), "The whole view")))
}
