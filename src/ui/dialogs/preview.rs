//! Shows what a file of data will be read as, and lets the user say otherwise, before anything is imported.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Button, ComboBox, DragValue, Label, RichText, ScrollArea, TextEdit, Ui, vec2};

use crate::formats::import;
use crate::formats::import::contents::Contents;
use crate::formats::import::hints::{Hints, LastPoint};
use crate::formats::import::names::ROLES;
use crate::formats::import::placement::Imported;
use crate::formats::import::roles::Roles;
use crate::formats::text::shortened;
use crate::numerics::digits;
use crate::problem::samples::Samples;
use crate::settings::{Key, Settings};
use crate::ui::action::Action;
use crate::ui::dialogs::reading::{Choices, Reading};
use crate::ui::plot::canvas::Textures;
use crate::ui::plot::painter::Panel;
use crate::ui::plot::viewport::Viewport;
use crate::ui::task::Task;
use crate::ui::widgets::dialog;

pub struct Preview {
    shown: Reading,
    /// They run ahead of those that are shown, until the next reading is done.
    choices: Choices,
    roles: Roles,
    next: Task<Reading>,
    /// Why the window would not take the data.
    refusal: Option<String>,
    wants_focus: bool,
    viewport: Viewport,
    textures: Textures,
}

impl Preview {
    pub fn new(shown: Reading) -> Self {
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

    /// The data as they are shown, and their file.
    pub fn imported(&self) -> Option<(&Imported, &PathBuf)> {
        let (imported, _) = self
            .shown
            .result
            .as_ref()
            .ok()
            .filter(|_| self.is_current())?;
        Some((imported, &self.choices.path))
    }

    pub fn refuse(&mut self, cause: String) {
        self.refusal = Some(cause);
    }

    /// Whether what is shown belongs to the present choices.
    pub fn is_current(&self) -> bool {
        let shown = &self.shown.choices;
        (&shown.hints, &shown.typed_length) == (&self.choices.hints, &self.choices.typed_length)
    }

    /// One reading runs at a time, since each may take much memory.
    fn follow_the_choices(&mut self, context: &egui::Context) {
        match self.next.take_outcome() {
            Some(Ok(reading)) => {
                (self.shown, self.refusal, self.viewport) = (reading, None, Viewport::default());
                if self.choices.hints.columns.is_none() {
                    self.roles = self.shown.roles;
                }
            }
            Some(Err(cause)) => {
                (self.shown.choices, self.shown.result) =
                    (self.choices.clone(), Err(cause.to_string()));
            }
            None => {}
        }
        if self.is_current() || self.next.is_running() {
            return;
        }
        let (choices, contents) = (self.choices.clone(), Arc::clone(&self.shown.contents));
        let is_read = choices.hints.skip_lines == self.shown.choices.hints.skip_lines;
        self.next.start_watched(context, move |on_progress| {
            let contents = if is_read {
                contents
            } else {
                Arc::new(import::open(
                    &choices.path,
                    choices.hints.skip_lines,
                    on_progress,
                )?)
            };
            Ok(Reading::with(choices, contents))
        });
    }

    pub fn dialog(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let name = self
            .choices
            .path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let closed = dialog::show(ui, &format!("Import {}", shortened(&name, 50)), |ui| {
            ui.set_width(760.0_f32.min(ui.content_rect().width() - 60.0));
            // Warnings stand outside the part that scrolls, so that none is out of sight.
            let warnings = self
                .shown
                .notices()
                .iter()
                .filter(|notice| notice.is_warning)
                .count()
                .max(self.shown.result.is_err().into());
            let room = (ui.content_rect().height() - 190.0 - 40.0 * warnings as f32).max(120.0);
            ScrollArea::vertical()
                .max_height(room)
                .min_scrolled_height(room)
                .show(ui, |ui| {
                    self.first_rows(ui);
                    ui.add_space(4.0);
                    ui.horizontal_top(|ui| {
                        ui.vertical(|ui| self.controls(ui));
                        self.plot(ui);
                    });
                    self.notes(ui);
                });
            self.warnings(ui);
            ui.horizontal(|ui| actions.extend(self.import_button(ui).then_some(Action::Import)));
        });
        self.follow_the_choices(ui);
        actions.extend(closed);
    }

    fn first_rows(&self, ui: &mut Ui) {
        let Contents {
            first_rows,
            is_text,
            ..
        } = &*self.shown.contents;
        egui::Frame::new()
            .fill(ui.visuals().extreme_bg_color)
            .inner_margin(6.0)
            .show(ui, |ui| {
                ui.set_width(ui.available_width());
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.spacing_mut().interact_size.y = 14.0;
                for (number, row) in first_rows {
                    ui.horizontal(|ui| {
                        if *is_text {
                            ui.label(RichText::new(format!("line {number}")).small().weak());
                        }
                        ui.add(Label::new(RichText::new(row).small()).truncate());
                    });
                }
            });
    }

    fn controls(&mut self, ui: &mut Ui) {
        ui.set_width(280.0);
        egui::Grid::new("choices")
            .min_col_width(64.0)
            .show(ui, |ui| {
                for role in 0..ROLES.len() {
                    // y is on offer once there is an x, and z once there is a y.
                    if !matches!(role, 1 | 2)
                        || self.roles[role - 1].is_some()
                        || self.roles[role].is_some()
                    {
                        self.role(ui, role);
                    }
                }
                self.period(ui);
                self.dimension(ui);
                if self.shown.contents.is_text {
                    self.skipped_lines(ui);
                }
            });
        let found = self
            .shown
            .result
            .as_ref()
            .ok()
            .map(|(imported, _)| imported.last_point);
        let mut repeats = self.choices.hints.last_point.or(found) == Some(LastPoint::Drop);
        let tooltip =
            "A periodic grid has each point once, so a repeat, as from linspace, is dropped.";
        if ui
            .checkbox(&mut repeats, "The last point repeats the first")
            .on_hover_text(tooltip)
            .changed()
        {
            self.choices.hints.last_point = Some(if repeats {
                LastPoint::Drop
            } else {
                LastPoint::Keep
            });
        }
    }

    fn role(&mut self, ui: &mut Ui, role: usize) {
        let (contents, name, mut chosen) = (&self.shown.contents, ROLES[role], self.roles[role]);
        let title =
            |index: Option<usize>| match index.filter(|&index| index < contents.arrays.len()) {
                Some(index) => contents.title(index),
                None if name == "v" => "none, so v = 0".into(),
                None => "none".into(),
            };
        ui.label(format!("{name} is"));
        let menu = ComboBox::from_id_salt(name)
            .width(190.0)
            .truncate()
            .selected_text(title(chosen));
        let menu = menu.show_ui(ui, |ui| {
            let none = (name != "u").then_some(None);
            for index in none
                .into_iter()
                .chain((0..contents.arrays.len().min(200)).map(Some))
            {
                ui.selectable_value(&mut chosen, index, title(index));
            }
        });
        menu.response.accessible_name(format!("Column of {name}"));
        ui.end_row();
        if chosen != self.roles[role] {
            self.roles = self.roles.map(|other| other.filter(|_| other != chosen));
            self.roles[role] = chosen;
            self.choices.hints.columns = Some(contents.text_of(&self.roles));
        }
    }

    fn period(&mut self, ui: &mut Ui) {
        let found = self
            .shown
            .result
            .as_ref()
            .ok()
            .and_then(|(imported, _)| imported.length);
        let settings = Settings {
            length: found.unwrap_or(self.choices.usual_length),
            ..Settings::default()
        };
        let mut text = self.choices.typed_length.clone().unwrap_or_default();
        ui.label("period L");
        let hint = if settings.text(Key::Length).len() > 12 {
            format!("≈{}", digits::to_digits(settings.length, 8))
        } else {
            settings.text(Key::Length)
        };
        let entry = ui.add(
            TextEdit::singleline(&mut text)
                .hint_text(hint)
                .desired_width(182.0),
        );
        let entry = entry.on_hover_text(
            "Unless you type one, it is that of the coordinates, or else the present one.",
        );
        if entry.accessible_name("Period of the data").changed() {
            self.choices.typed_length = Some(text).filter(|text| !text.is_empty());
        }
        ui.end_row();
    }

    /// Only a plain list of values can be read in more than one way.
    fn dimension(&mut self, ui: &mut Ui) {
        let fills = |samples: &Samples| {
            samples.dim == 1
                && [2, 3]
                    .iter()
                    .any(|&dim| Samples::side(samples.n, dim).is_some())
        };
        let could_fill = self
            .shown
            .result
            .as_ref()
            .is_ok_and(|(imported, _)| fills(&imported.samples));
        if self.roles[0].is_none() && (could_fill || self.choices.hints.dim.is_some()) {
            ui.label("values fill");
            ui.horizontal(|ui| {
                for dim in 1..=3 {
                    if ui
                        .selectable_label(
                            self.choices.hints.dim.unwrap_or(1) == dim,
                            format!("{dim}D"),
                        )
                        .clicked()
                    {
                        self.choices.hints.dim = Some(dim);
                    }
                }
            });
            ui.end_row();
        }
    }

    fn skipped_lines(&mut self, ui: &mut Ui) {
        let skip = &mut self.choices.hints.skip_lines;
        let before = *skip;
        ui.label("skip lines");
        ui.horizontal(|ui| {
            ui.selectable_value(skip, None, "as found")
                .on_hover_text("Titles, labels and counts are recognised.");
            ui.selectable_value(skip, Some(0), "none")
                .on_hover_text("No row of numbers is taken for labels.");
            let mut count = skip.unwrap_or(0).max(1);
            if skip.is_none_or(|count| count == 0) {
                ui.selectable_value(skip, Some(1), "first");
            } else if ui
                .add(DragValue::new(&mut count).range(1..=9999).speed(0.1))
                .accessible_name("Lines to skip")
                .changed()
            {
                *skip = Some(count);
            }
        });
        ui.end_row();
        // The columns may be others then.
        self.choices.hints.columns.take_if(|_| *skip != before);
    }

    fn plot(&mut self, ui: &mut Ui) {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 250.0));
        let Ok((_, figure)) = &self.shown.result else {
            return;
        };
        self.viewport.follow(figure, None, 0.0);
        let panel = Panel {
            id: egui::Id::unique("preview"),
            figure,
            viewport: &mut self.viewport,
            textures: &mut self.textures,
            picks: false,
            zooms_upwards: true,
            boldness: 1.2,
        };
        panel.show(ui, rect, |_| {});
    }

    fn notes(&self, ui: &mut Ui) {
        for note in self
            .shown
            .notices()
            .iter()
            .filter(|notice| !notice.is_warning)
        {
            ui.label(sentence(&note.text));
        }
    }

    fn warnings(&mut self, ui: &mut Ui) {
        let grave = ui.visuals().error_fg_color;
        for cause in self
            .shown
            .result
            .as_ref()
            .err()
            .into_iter()
            .chain(&self.refusal)
        {
            ui.colored_label(grave, sentence(cause));
        }
        for notice in self
            .shown
            .notices()
            .iter()
            .filter(|notice| notice.is_warning)
        {
            ui.horizontal_wrapped(|ui| {
                ui.colored_label(grave, sentence(&notice.text));
                let Some(columns) = &notice.columns else {
                    return;
                };
                let hints = Hints {
                    columns: Some(columns.clone()),
                    ..self.choices.hints.clone()
                };
                let roles = self.shown.contents.roles(&hints).unwrap_or_default();
                let chosen: Vec<&str> = (ROLES.into_iter().zip(roles))
                    .filter_map(|(name, index)| index.map(|_| name))
                    .collect();
                if ui
                    .button(format!("Read it as {}", chosen.join(", ")))
                    .clicked()
                {
                    (self.choices.hints, self.roles) = (hints, roles);
                }
            });
        }
    }

    /// Returns whether it was pressed. It has the focus, so Enter imports a clean file.
    fn import_button(&mut self, ui: &mut Ui) -> bool {
        let imported = self
            .imported()
            .map(|(imported, _)| (imported.samples.dim, imported.samples.n));
        let button = ui.add_enabled(imported.is_some(), Button::new("Import"));
        if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            button.request_focus();
        }
        match imported {
            Some((dim, n)) => drop(ui.weak(format!("{dim}D data with N = {n}"))),
            None => self.next.show_progress(ui),
        }
        button.clicked()
    }
}

/// With a capital letter, unless it begins with a symbol, and a full stop.
fn sentence(text: &str) -> String {
    let is_a_word = text.bytes().take(2).all(|byte| byte.is_ascii_lowercase());
    let (first, rest) = text.split_at(usize::from(is_a_word).min(text.len()));
    format!("{}{rest}.", first.to_uppercase())
}
