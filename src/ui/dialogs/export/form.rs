//! The export dialog's fields for the page and for a film. They hold text, which is parsed as a scene file's keys are.

use std::collections::HashMap;

use egui::{TextEdit, Ui};

use crate::Variable;
use crate::figures::export::{ExportOptions, Page};
use crate::figures::{Plot, notation};
use crate::formats::scene::FIGURE_KEYS;
use crate::formats::scene::keys::at_least;
use crate::settings::{Settings, ValueError};
use crate::ui::error::WindowError;
use crate::ui::widgets::buttons;
use crate::ui::widgets::switch::switch;
use crate::ui::widgets::{SwitchOption, rows};
use crate::worker::export::DEFAULT_FRAME_RATE;

const SIZE_KEYS: [&str; 3] = ["width", "height", "font_size"];
const NO_SIZES: [&str; 3] = [""; 3];

#[derive(Clone, Copy, PartialEq)]
enum Preset<'a> {
    /// A figure with a text for each of the [`SIZE_KEYS`].
    Figure([&'a str; 3]),
    Slide,
}

const PRESETS: [SwitchOption<Preset>; 4] = [
    SwitchOption {
        value: Preset::Figure(NO_SIZES),
        label: "Usual",
        tooltip: "As large as the plots need.",
    },
    SwitchOption {
        value: Preset::Figure(["8.6cm", "", "8"]),
        label: "One column",
        tooltip: "For a journal with two columns.",
    },
    SwitchOption {
        value: Preset::Figure(["17.8cm", "", "8"]),
        label: "Full page",
        tooltip: "As wide as both columns.",
    },
    SwitchOption {
        value: Preset::Slide,
        label: "Slide",
        tooltip: "A slide of 16:9, with large type, labelled curves and no caption.",
    },
];

/// A text box of the form.
#[derive(Clone, Copy)]
struct Field {
    /// The key under which its text is stored, and by which [`FIGURE_KEYS`] parses it.
    key: &'static str,
    /// The field's name in error messages and for screen readers.
    label: &'static str,
}

const WIDTH: Field = Field {
    key: "width",
    label: "Width",
};
const HEIGHT: Field = Field {
    key: "height",
    label: "Height",
};
const FONT_SIZE: Field = Field {
    key: "font_size",
    label: "Type size",
};
const TITLE: Field = Field {
    key: "title",
    label: "Title",
};
const SEEDS: Field = Field {
    key: "seeds",
    label: "Seeds",
};
const DURATION: Field = Field {
    key: "duration",
    label: "Duration",
};
const FRAME_RATE: Field = Field {
    key: "fps",
    label: "Frames a second",
};
const FROM: Field = Field {
    key: "from",
    label: "First time",
};
const UNTIL: Field = Field {
    key: "until",
    label: "Last time",
};
const OVER: Field = Field {
    key: "over",
    label: "Values",
};
const PAGE_FIELDS: [Field; 4] = [WIDTH, HEIGHT, FONT_SIZE, TITLE];

#[derive(Default)]
pub struct ExportForm {
    texts: HashMap<&'static str, String>,
    /// The page's switches. Its sizes are among the `texts`.
    switches: Page,
    /// Whether the field for the seeds is shown, as it is for a drift of rough data.
    pub offers_seeds: bool,
    /// The setting that a film varies, or `None` for a film over time.
    over: Option<Variable>,
}

/// Draws a row of the form, with its `name` on the left.
pub fn row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    if crate::ui::theme::is_narrow(ui) {
        // A phone needs the whole width for the fields.
        if !name.is_empty() {
            crate::ui::widgets::label::small_print(ui, name);
        }
        ui.horizontal_wrapped(contents);
        return;
    }
    ui.horizontal_top(|ui| {
        let (_, place) = ui.allocate_space(egui::vec2(52.0, ui.spacing().interact_size.y));

        ui.new_child(rows::within(place)).weak(name);
        ui.vertical(|ui| ui.horizontal_wrapped(contents));
    });
}

impl ExportForm {
    /// Fills the fields from the `options` of an exported figure that has been opened.
    pub fn adopt(&mut self, options: &ExportOptions) {
        let is_a_field =
            |name| name == SEEDS.key || PAGE_FIELDS.iter().any(|field| field.key == name);
        for key in FIGURE_KEYS.iter().filter(|key| is_a_field(key.name)) {
            self.texts.insert(key.name, (key.text)(options));
        }
        self.switches = options.page.clone();
    }

    /// Clears the typed title, for when the plot or the scene that it was meant for changes.
    pub fn clear_title(&mut self) {
        self.texts.remove("title");
    }

    fn text(&self, key: &str) -> &str {
        self.texts.get(key).map_or("", |text| text.trim())
    }

    /// Parses the fields into export options. The film's fields are read only if `is_a_film`.
    pub fn options(
        &self,
        plot: Option<Plot>,
        is_a_film: bool,
    ) -> Result<ExportOptions, WindowError> {
        let mut options = self.table_options(plot)?;
        options.page = self.switches.clone();
        let mut fields = PAGE_FIELDS.to_vec();
        if is_a_film {
            let range = if self.over.is_some() { OVER } else { UNTIL };
            fields.extend([DURATION, FRAME_RATE, range]);
        }
        self.read(&fields, &mut options)?;
        Ok(options)
    }

    /// Like [`Self::options`], but reads no field of the page.
    pub fn table_options(&self, plot: Option<Plot>) -> Result<ExportOptions, WindowError> {
        let mut options = ExportOptions {
            plot,
            ..ExportOptions::default()
        };
        if self.offers_seeds {
            self.read(&[SEEDS], &mut options)?;
        }
        Ok(options)
    }

    fn read(&self, fields: &[Field], options: &mut ExportOptions) -> Result<(), WindowError> {
        for &Field { key: name, label } in fields {
            let text = match self.over {
                Some(variable) if name == OVER.key => {
                    format!("{}={}", variable.name(), self.text(name))
                }
                _ => self.text(name).into(),
            };
            let key = FIGURE_KEYS.iter().find(|key| key.name == name);
            (key.expect("each field is a key").read)(options, &text).map_err(in_field(label))?;
        }
        Ok(())
    }

    /// Parses the time at which a film begins. Returns `None` if the field is empty or the film is over a setting.
    pub fn first_time(&self) -> Result<Option<f64>, WindowError> {
        let text = self.text(FROM.key);
        if text.is_empty() || self.over.is_some() {
            return Ok(None);
        }
        at_least(text, 0.0).map(Some).map_err(in_field(FROM.label))
    }

    fn field(&mut self, ui: &mut Ui, Field { key, label }: Field, hint: &str, width: f32) {
        let edit = TextEdit::singleline(self.texts.entry(key).or_default());
        let id = egui::Id::unique(("export", key));
        ui.add(edit.id(id).hint_text(hint).desired_width(width))
            .accessible_name(label);
    }

    /// Draws the field for the number of seeds, if it is offered.
    pub fn seeds(&mut self, ui: &mut Ui) {
        if self.offers_seeds {
            row(ui, "Seeds", |ui| {
                self.field(ui, SEEDS, "1", 60.0);
                ui.weak("Several give the drift's median and range.");
            });
        }
    }

    /// Draws the fields for the page of one `plot`, or of the whole view.
    pub fn page(&mut self, ui: &mut Ui, plot: Option<Plot>, is_a_film: bool) {
        let page = self.options(plot, false).unwrap_or_default().page;
        let default_font_size = page.default_font_size(is_a_film, plot.is_none());
        row(ui, "Size", |ui| {
            let texts = SIZE_KEYS.map(|key| self.text(key).to_owned());
            let present = if self.switches.is_a_slide {
                Preset::Slide
            } else {
                Preset::Figure(texts.each_ref().map(String::as_str))
            };
            if let Some(preset) = switch(ui, present, &PRESETS) {
                let sizes = match preset {
                    Preset::Figure(sizes) => sizes,
                    Preset::Slide => NO_SIZES,
                };
                self.switches.is_a_slide = preset == Preset::Slide;
                self.texts
                    .extend(SIZE_KEYS.into_iter().zip(sizes.map(String::from)));
            }
        });
        row(ui, "", |ui| {
            self.field(ui, WIDTH, "width", 72.0);
            ui.label("×");
            self.field(ui, HEIGHT, "height", 72.0);
            rows::wrap_unless(ui, 120.0);
            ui.label("type");
            self.field(
                ui,
                FONT_SIZE,
                &notation::rounded(default_font_size, 2),
                46.0,
            );
            ui.label("pt");
        });
        row(ui, "Title", |ui| {
            self.field(ui, TITLE, "the plot's own", ui.available_width() - 12.0);
        });
        row(ui, "", |ui| {
            ui.checkbox(&mut self.switches.is_bare, "Bare")
                .on_hover_text(
                    "No title, caption or remark in the picture. They stay in its metadata.",
                );
            ui.checkbox(&mut self.switches.is_dark, "Dark");
        });
    }

    /// Draws the fields for a film. `times` is its default first and last time, or `None` if nothing changes with time.
    pub fn film(&mut self, ui: &mut Ui, settings: &Settings, times: Option<[f64; 2]>) {
        let (before, variables) = (self.over, settings.variables());
        self.over.take_if(|variable| !variables.contains(variable));
        if times.is_none() {
            self.over.get_or_insert(variables[1]);
        }
        let name = |over: Option<Variable>| over.map_or("time".into(), |over| over.key().symbol());
        row(ui, "Over", |ui| {
            let menu = buttons::combo("over").selected_text(name(self.over));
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
                        .insert(OVER.key, settings.default_values(variable, 40));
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
            self.field(ui, DURATION, "usual", 62.0);
            ui.label("seconds, at");
            self.field(ui, FRAME_RATE, &DEFAULT_FRAME_RATE.to_string(), 54.0);
            ui.label("frames a second");
        });
    }
}

/// Returns a function that attributes a parsing error to the field with this `label`.
fn in_field(label: &'static str) -> impl Fn(ValueError) -> WindowError {
    move |cause| WindowError::Field(label, cause)
}
