//! The controls with which the user says what a file holds.

use egui::{DragValue, TextEdit, Ui};

use super::ImportPreview;
use crate::formats::import::{ArrayChoice, LastPoint, Layout, Role};
use crate::numerics::digits;
use crate::problem::Samples;
use crate::settings::{Key, Settings};
use crate::ui::controls::BOUNDARIES;
use crate::ui::widgets::buttons;

impl ImportPreview {
    pub fn controls(&mut self, ui: &mut Ui) {
        ui.set_width(280.0);
        egui::Grid::new("choices")
            .min_col_width(64.0)
            .show(ui, |ui| {
                for role in Role::ALL {
                    // y is on offer once there is an x, and z once there is a y.
                    if role
                        .previous_axis()
                        .is_none_or(|axis| self.roles[axis].is_some())
                        || self.roles[role].is_some()
                    {
                        self.role(ui, role);
                    }
                }
                self.length(ui);
                self.boundary(ui);
                self.dimension(ui);
                if self.shown.contents.is_text {
                    self.skipped_lines(ui);
                }
            });
        if !self.choices.hints.boundary.has_walls() {
            self.last_point(ui);
        }
    }

    /// Draws the choice of the boundary and, between walls, of where the points lie.
    fn boundary(&mut self, ui: &mut Ui) {
        let hints = &mut self.choices.hints;
        ui.label("ends");
        ui.horizontal(|ui| {
            for option in BOUNDARIES.iter().rev() {
                if ui
                    .selectable_value(&mut hints.boundary, option.value, option.label)
                    .on_hover_text(option.tooltip)
                    .changed()
                {
                    (hints.last_point, hints.layout) = (None, None);
                }
            }
        });
        ui.end_row();
        if !hints.boundary.has_walls() {
            return;
        }
        let shown = hints
            .layout
            .or(self.shown.imported().map(|imported| imported.layout));
        ui.label("points");
        ui.horizontal(|ui| {
            for &layout in Layout::all_for(hints.boundary) {
                let tooltip = match layout {
                    Layout::Middles => "The points are the middles of the cells.",
                    Layout::Ends => "The first and the last point lie on the walls.",
                    Layout::Interior => "The points stop one cell short of each wall.",
                };
                if ui
                    .selectable_label(shown == Some(layout), layout.to_string())
                    .on_hover_text(tooltip)
                    .clicked()
                {
                    hints.layout = Some(layout);
                }
            }
        });
        ui.end_row();
    }

    fn last_point(&mut self, ui: &mut Ui) {
        let found = self.shown.imported().map(|imported| imported.last_point);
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

    /// Draws the menu that picks the column or array for a [`Role`], and the number of its slice if it has
    /// any.
    fn role(&mut self, ui: &mut Ui, role: Role) {
        let (contents, name, mut chosen) = (&self.shown.contents, role.name(), self.roles[role]);
        let is_there = |choice: &ArrayChoice| choice.array < contents.arrays.len();
        let title = |choice: Option<ArrayChoice>| match choice.filter(is_there) {
            // The field below has the number of the slice.
            Some(ArrayChoice {
                array,
                slice: Some(slice),
            }) => format!("{}, one {}", contents.title(array), slice.cut),
            Some(choice) => contents.title(choice),
            None if name == "v" => "none, so v = 0".into(),
            None => "none".into(),
        };
        ui.label(format!("{name} is"));
        let menu = buttons::combo(name)
            .width(190.0)
            .truncate()
            .selected_text(title(chosen));
        let menu = menu.show_ui(ui, |ui| {
            let none = (name != "u").then_some(None);
            for choice in none
                .into_iter()
                .chain(contents.choices().take(200).map(Some))
            {
                ui.selectable_value(&mut chosen, choice, title(choice));
            }
        });
        menu.response.accessible_name(format!("Column of {name}"));
        ui.end_row();
        if let Some(ArrayChoice {
            array,
            slice: Some(slice),
        }) = chosen.as_mut().filter(|choice| is_there(choice))
        {
            let (mut number, count) = (
                slice.index + 1,
                contents.arrays[*array].slice_count(slice.cut),
            );
            ui.label("");
            ui.horizontal(|ui| {
                ui.label(slice.cut.to_string());
                ui.add(DragValue::new(&mut number).range(1..=count.max(1)))
                    .accessible_name(format!("Slice of {name}"));
                ui.label(format!("of {count}"));
            });
            ui.end_row();
            slice.index = number - 1;
        }
        if chosen != self.roles[role] {
            // If u moves to another slice (such as another time), a v that was at the same slice moves with it.
            if let ("u", Some(old), Some(new), Some(v)) =
                (name, self.roles[role], chosen, &mut self.roles.v)
                && old.array == new.array
                && v.array != new.array
                && v.slice.is_some_and(|slice| Some(slice) == old.slice)
            {
                v.slice = new.slice;
            }
            self.roles = self
                .roles
                .map(|other| if other == chosen { None } else { other });
            self.roles[role] = chosen;
            self.choices.hints.columns = Some(contents.text_of(&self.roles));
        }
    }

    /// Draws the text box for the length L.
    fn length(&mut self, ui: &mut Ui) {
        let found = self.shown.imported().and_then(|imported| imported.length);
        let settings = Settings {
            length: found.unwrap_or(self.choices.default_length),
            ..Settings::default()
        };
        let mut text = self.choices.typed_length.clone().unwrap_or_default();
        ui.label("length L");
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
        if entry.accessible_name("Length of the data").changed() {
            self.choices.typed_length = Some(text).filter(|text| !text.is_empty());
        }
        ui.end_row();
    }

    /// Draws the choice of 1D, 2D or 3D, which only a plain list of values leaves open.
    fn dimension(&mut self, ui: &mut Ui) {
        let fills = |samples: &Samples| {
            samples.dim == 1
                && [2, 3]
                    .iter()
                    .any(|&dim| Samples::side(samples.n, dim).is_some())
        };
        let could_fill = self
            .shown
            .imported()
            .is_some_and(|data| fills(&data.samples));
        if self.roles.x.is_none() && (could_fill || self.choices.hints.dim.is_some()) {
            ui.label("values fill");
            ui.horizontal(|ui| {
                for dim in 1..=3 {
                    let is_chosen = self.choices.hints.dim.unwrap_or(1) == dim;
                    if ui.selectable_label(is_chosen, format!("{dim}D")).clicked() {
                        self.choices.hints.dim = Some(dim);
                    }
                }
            });
            ui.end_row();
        }
    }

    /// Draws the choice of how many lines to skip at the top of a text file.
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
        // The header may go, so the chosen columns are kept by their numbers.
        if *skip != before && self.choices.hints.columns.is_some() {
            self.choices.hints.columns = Some(self.shown.contents.text_of(&self.roles));
        }
    }
}
