//! The export dialog's fields for the page and for a film. They stay text until a scene's keys read them.

use std::collections::HashMap;

use egui::{ComboBox, TextEdit, Ui};

use crate::Variable;
use crate::figures::export::ExportOptions;
use crate::figures::{Plot, notation};
use crate::formats::scene::FIGURE_KEYS;
use crate::formats::scene::keys::at_least;
use crate::settings::{Settings, ValueError};
use crate::ui::error::WindowError;
use crate::ui::widgets::switch::switch;
use crate::ui::widgets::{SwitchOption, rows};
use crate::worker::export::USUAL_RATE;

const SIZE_KEYS: [&str; 3] = ["width", "height", "font_size"];
const PRESETS: [SwitchOption<[&str; 3]>; 4] = [
    (["", "", ""], "Usual", "As large as the plots need."),
    (
        ["8.6cm", "", "8"],
        "One column",
        "For a journal with two columns.",
    ),
    (["17.8cm", "", "8"], "Full page", "As wide as both columns."),
    (
        ["1920px", "1080px", "7"],
        "Slide",
        "It fills a slide of 16:9.",
    ),
];

/// Each key, with what its field is called.
const OF_THE_PAGE: [(&str, &str); 4] = [
    ("width", "Width"),
    ("height", "Height"),
    ("font_size", "Type size"),
    ("title", "Title"),
];
const OF_A_FILM: [(&str, &str); 2] = [("duration", "Duration"), ("fps", "Frames a second")];
const FROM: (&str, &str) = ("from", "First time");
const UNTIL: (&str, &str) = ("until", "Last time");
const OVER: (&str, &str) = ("over", "Values");

#[derive(Default)]
pub struct ExportForm {
    texts: HashMap<&'static str, String>,
    is_bare: bool,
    is_dark: bool,
    /// What a film runs over, if not time.
    over: Option<Variable>,
}

/// A row with its name at the left.
pub fn row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal_top(|ui| {
        let (_, place) = ui.allocate_space(egui::vec2(52.0, ui.spacing().interact_size.y));

        ui.new_child(rows::within(place)).label(name);
        ui.vertical(|ui| ui.horizontal_wrapped(contents));
    });
}

impl ExportForm {
    /// Takes the page of a figure that has been opened.
    pub fn adopt(&mut self, options: &ExportOptions) {
        let is_of_the_page = |name| OF_THE_PAGE.iter().any(|(key, _)| *key == name);
        for key in FIGURE_KEYS.iter().filter(|key| is_of_the_page(key.name)) {
            self.texts.insert(key.name, (key.text)(options));
        }
        (self.is_bare, self.is_dark) = (options.page.is_bare, options.page.is_dark);
    }

    /// It was meant for another plot or scene.
    pub fn forget_the_title(&mut self) {
        self.texts.remove("title");
    }

    fn text(&self, key: &str) -> &str {
        self.texts.get(key).map_or("", |text| text.trim())
    }

    pub fn options(
        &self,
        plot: Option<Plot>,
        is_a_film: bool,
    ) -> Result<ExportOptions, WindowError> {
        let mut options = ExportOptions {
            plot,
            ..ExportOptions::default()
        };
        (options.page.is_bare, options.page.is_dark) = (self.is_bare, self.is_dark);
        let stretch = if self.over.is_some() { OVER } else { UNTIL };
        let of_a_film = OF_A_FILM.into_iter().chain([stretch]).filter(|_| is_a_film);
        for (name, label) in OF_THE_PAGE.into_iter().chain(of_a_film) {
            let text = match self.over.filter(|_| name == OVER.0) {
                Some(variable) => format!("{}={}", variable.name(), self.text(name)),
                None => self.text(name).into(),
            };
            let key = FIGURE_KEYS.iter().find(|key| key.name == name);
            (key.expect("each field is a key").read)(&mut options, &text)
                .map_err(in_field(label))?;
        }
        Ok(options)
    }

    /// Of a film, if it does not begin at the playhead.
    pub fn first_time(&self) -> Result<Option<f64>, WindowError> {
        let text = Some(self.text(FROM.0)).filter(|text| !text.is_empty() && self.over.is_none());
        (text.map(|text| at_least(text, 0.0)).transpose()).map_err(in_field(FROM.1))
    }

    fn field(&mut self, ui: &mut Ui, (key, label): (&'static str, &str), hint: &str, width: f32) {
        let edit = TextEdit::singleline(self.texts.entry(key).or_default());
        let id = egui::Id::unique(("export", key));
        ui.add(edit.id(id).hint_text(hint).desired_width(width))
            .accessible_name(label);
    }

    pub fn page(&mut self, ui: &mut Ui, usual_type: f64) {
        let [width, height, type_size, title] = OF_THE_PAGE;
        row(ui, "Size", |ui| {
            let texts = SIZE_KEYS.map(|key| self.text(key).to_owned());
            if let Some(sizes) = switch(ui, texts.each_ref().map(String::as_str), &PRESETS) {
                self.texts
                    .extend(SIZE_KEYS.into_iter().zip(sizes.map(String::from)));
            }
        });
        row(ui, "", |ui| {
            self.field(ui, width, "width", 80.0);
            ui.label("×");
            self.field(ui, height, "height", 80.0);
            ui.label("type");
            self.field(ui, type_size, &notation::rounded(usual_type, 2), 46.0);
            ui.label("pt");
        });
        row(ui, "Title", |ui| {
            self.field(ui, title, "the plot's own", ui.available_width() - 12.0);
        });
        row(ui, "", |ui| {
            ui.checkbox(&mut self.is_bare, "Bare").on_hover_text(
                "No title, caption or remark in the picture. They stay in its metadata.",
            );
            ui.checkbox(&mut self.is_dark, "Dark");
        });
    }

    /// The usual `times` are its first and last, if anything changes with time.
    pub fn film(&mut self, ui: &mut Ui, settings: &Settings, times: Option<[f64; 2]>) {
        let (before, variables) = (self.over, settings.variables());
        self.over.take_if(|variable| !variables.contains(variable));
        if times.is_none() {
            self.over.get_or_insert(variables[1]);
        }
        let name = |over: Option<Variable>| over.map_or("time".into(), |over| over.key().symbol());
        row(ui, "Over", |ui| {
            let menu = ComboBox::from_id_salt("over").selected_text(name(self.over));
            let menu = menu.width(70.0).show_ui(ui, |ui| {
                let time = times.map(|_| None);
                for over in time.into_iter().chain(variables.iter().copied().map(Some)) {
                    ui.selectable_value(&mut self.over, over, name(over));
                }
            });
            menu.response.accessible_name("What the film runs over");
            if let Some(variable) = self.over {
                if self.over != before {
                    self.texts
                        .insert(OVER.0, settings.usual_values(variable, 40));
                }
                self.field(ui, OVER, "from:to:count", 150.0);
                ui.weak("from:to:count");
            } else if let Some(times) = times {
                let [first, last] = times.map(|time| notation::rounded(time, 5));
                ui.label("from");
                self.field(ui, FROM, &first, 80.0);
                ui.label("to");
                self.field(ui, UNTIL, &last, 80.0);
            }
        });
        row(ui, "Lasts", |ui| {
            self.field(ui, OF_A_FILM[0], "usual", 62.0);
            ui.label("seconds, at");
            self.field(ui, OF_A_FILM[1], &USUAL_RATE.to_string(), 54.0);
            ui.label("frames a second");
        });
    }
}

fn in_field(label: &'static str) -> impl Fn(ValueError) -> WindowError {
    move |cause| WindowError::Field(label, cause)
}
