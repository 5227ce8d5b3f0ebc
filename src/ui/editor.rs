//! The editor shows a typed scheme's text, its first fault, and badges for what has been measured of it.

use std::ops::Range;

use egui::text::LayoutJob;
use egui::{Frame, Id, Label, RichText, TextBuffer, TextEdit, TextFormat, Ui};

use super::action::{Action, OnClick, SchemeAction, emit};
use super::theme;
use super::widgets::{buttons, label, rows};
use crate::Method;
use crate::figures::model::{Face, Ink};
use crate::figures::notation;
use crate::formats::scene::EXAMPLE_SCHEMES;
use crate::numerics::integrators::TypedError;
use crate::settings::{SettingError, Settings};

pub const WIDTH: f32 = 410.0;
const TEXT_SIZE: f32 = 14.0;

const MEASURED: &str = "This is measured by short runs of a small smooth problem.";
const LANGUAGE: [[&str; 2]; 9] = [
    ["q, p", "the modes of u and of its velocity"],
    ["q_new, p_new", "the results, which a step must set"],
    ["h, omega, xi", "the step, the frequency, and h·omega"],
    ["g(q)", "the modes of f(u)"],
    ["dg(q, p)", "the modes of f′(u)·v"],
    [
        "Q, P = flow(h, q, p)",
        "the free flow; or any one-step method",
    ],
    ["start lr23", "allows q_old and p_old"],
    ["parameter a = 1", "makes a slider"],
    ["repeat 3 … end", "or repeat until converged"],
];

/// Why an edit cannot run.
#[derive(Debug, thiserror::Error)]
pub enum EditError {
    #[error(transparent)]
    Typed(#[from] TypedError),
    #[error("{}", .0.cause)]
    Setting(#[from] SettingError),
    #[error("another scheme is called {0}")]
    Taken(String),
}

/// Returns an `error` as a sentence.
pub fn sentence(error: &EditError) -> String {
    match error {
        EditError::Typed(TypedError::Text(error)) => {
            format!("Line {}: {}.", error.place.line + 1, error.fault)
        }
        _ => format!("This cannot be used: {error}."),
    }
}

/// Returns the `settings` with this `text` as the scheme `id`.
pub fn with_scheme(settings: &Settings, id: &str, text: &str) -> Result<Settings, EditError> {
    let mut settings = settings.clone();
    settings.set_scheme(Method::typed(id, text)?);
    settings.check()?;
    Ok(settings)
}

#[derive(Default)]
pub struct Editor {
    /// The last faulty text and the schemes beside it. They save compiling the text in every frame.
    checked: (Option<String>, Vec<Method>),
    error: Option<EditError>,
    /// The scheme's name while it is being typed.
    name: Option<String>,
}

impl Editor {
    /// Draws the editor of a `scheme`, with the `faulty_text` in place of its own if there is one. While a class
    /// `is_asked` to predict the run, there are no badges.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        settings: &Settings,
        scheme: &Method,
        faulty_text: Option<&str>,
        is_asked: bool,
    ) {
        self.heading(ui, scheme);
        if (self.checked.0.as_deref(), &self.checked.1) != (faulty_text, &settings.schemes) {
            self.checked = (faulty_text.map(String::from), settings.schemes.clone());
            self.error =
                faulty_text.and_then(|text| with_scheme(settings, scheme.id(), text).err());
        }
        // On a phone a long text scrolls, so that the message and the plots stay in sight.
        let share = if theme::is_narrow(ui) { 0.22 } else { 0.6 };
        let area = egui::ScrollArea::vertical()
            .id_salt("text")
            .max_height(share * ui.content_rect().height());
        let text = faulty_text.map_or_else(|| scheme.text(), String::from);
        area.show(ui, |ui| text_box(ui, text, self.error.as_ref()));
        if faulty_text.is_some() {
            label::error(
                ui,
                self.error
                    .as_ref()
                    .map_or("This text has not been run.".into(), sentence),
            );
            label::small_print(ui, "The last text without a fault goes on running.");
        } else if !is_asked {
            badges(ui, scheme);
        }
        ui.add_space(6.0);
        ui.collapsing("What a step may say", language);
    }

    /// Draws the scheme's name, the menu of examples, and the buttons that remove the scheme and close the editor.
    fn heading(&mut self, ui: &mut Ui, scheme: &Method) {
        ui.horizontal(|ui| {
            rows::from_the_right(ui, |ui| {
                buttons::close(ui, "Close the editor")
                    .on_hover_text("Close this panel. The scheme goes on running.")
                    .on_click(Action::Scheme(SchemeAction::Close));
                ui.button("Remove")
                    .on_click(Action::Scheme(SchemeAction::Remove));
                ui.menu_button("Examples", |ui| {
                    for [id, text] in EXAMPLE_SCHEMES {
                        let add = SchemeAction::Add {
                            id: id.into(),
                            text: text.into(),
                        };
                        ui.button(id)
                            .on_hover_text(text.trim_end())
                            .on_click(Action::Scheme(add));
                    }
                });
                let mut name = self.name.take().unwrap_or_else(|| scheme.id().into());
                let field = TextEdit::singleline(&mut name)
                    .font(theme::font(Face::Bold, theme::HEADING_SIZE))
                    .text_color(theme::text_colour(
                        ui.visuals(),
                        &Ink::Method(scheme.clone()),
                    ))
                    .desired_width(f32::INFINITY);
                let field = ui.add(field).accessible_name("Scheme's name");
                if field.has_focus() {
                    self.name = Some(name);
                } else if name != scheme.id() {
                    emit(ui, Action::Scheme(SchemeAction::Rename(name)));
                }
            });
        });
    }
}

/// Returns the bytes of the `text` that an `error` points at. Where something is missing, that is the sign before.
fn faulty_bytes(text: &str, error: &EditError) -> Option<Range<usize>> {
    let EditError::Typed(TypedError::Text(error)) = error else {
        return None;
    };
    let (mut lines, at) = (text.split_inclusive('\n'), &error.place.at);
    let start: usize = lines.by_ref().take(error.place.line).map(str::len).sum();
    let line = lines.next()?;
    let byte = |index: usize| {
        start
            + line
                .char_indices()
                .nth(index)
                .map_or(line.len(), |(byte, _)| byte)
    };
    Some(byte(at.start.min(at.end.saturating_sub(1)))..byte(at.end))
}

/// Lays out a scheme's `text`, with its comments in grey and its `faulty` bytes in red.
fn coloured(ui: &Ui, text: &str, faulty: &Range<usize>) -> LayoutJob {
    let (visuals, mut job, mut is_a_comment) = (ui.visuals(), LayoutJob::default(), false);
    let mut kinds = Vec::<(usize, [bool; 2])>::new();
    for (byte, c) in text.char_indices() {
        is_a_comment = c == '#' || (is_a_comment && c != '\n');
        let kind = [faulty.contains(&byte), is_a_comment];
        if kinds.last().is_none_or(|&(_, last)| last != kind) {
            kinds.push((byte, kind));
        }
    }
    let plain = TextFormat {
        line_height: Some(1.5 * TEXT_SIZE),
        ..TextFormat::simple(theme::font(Face::Regular, TEXT_SIZE), visuals.text_color())
    };
    job.append("", 0.0, plain.clone());
    for (index, &(start, kind)) in kinds.iter().enumerate() {
        let format = match kind {
            [true, _] => TextFormat {
                color: visuals.error_fg_color,
                background: visuals.error_fg_color.gamma_multiply(0.15),
                underline: (2.0, visuals.error_fg_color).into(),
                ..plain.clone()
            },
            [_, true] => TextFormat {
                color: visuals.weak_text_color(),
                ..plain.clone()
            },
            _ => plain.clone(),
        };
        job.append(
            &text[start..kinds.get(index + 1).map_or(text.len(), |&(end, _)| end)],
            0.0,
            format,
        );
    }
    job
}

fn text_box(ui: &mut Ui, mut text: String, error: Option<&EditError>) {
    let faulty = error
        .and_then(|error| faulty_bytes(&text, error))
        .unwrap_or_default();
    let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
        let mut job = coloured(ui, text.as_str(), &faulty);
        job.wrap.max_width = width;
        ui.painter().layout_job(job)
    };
    let field = TextEdit::multiline(&mut text)
        .id(Id::unique("scheme's text"))
        .desired_width(f32::INFINITY)
        .desired_rows(4)
        .margin(8)
        .layouter(&mut layouter);
    if ui.add(field).accessible_name("Scheme's text").changed() {
        // The edit is queued first, since a click in the same frame may open another scheme.
        super::action::emitted(ui, |actions| {
            actions.insert(0, Action::Scheme(SchemeAction::Type(text)));
        });
    }
}

/// Returns what a step of the `method` costs, such as `2 evaluations of f`.
fn cost(method: &Method) -> Option<String> {
    let count = method.properties().evaluations?;
    let about = if method.is_implicit() { "about " } else { "" };
    Some(format!(
        "{about}{} of f",
        notation::counted(count as usize, "evaluation")
    ))
}

/// Draws a badge for each measured property of a `method`, which is lit if the method has it.
pub fn badges(ui: &mut Ui, method: &Method) {
    let colours = theme::palette(ui.visuals());
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 6.0;
        for (phrase, holds) in method.properties().phrases() {
            let (text, fill, edge) = if holds {
                (colours.paper, colours.accent, colours.accent)
            } else {
                (colours.weak_text, egui::Color32::TRANSPARENT, colours.edge)
            };
            let frame = Frame::new()
                .fill(fill)
                .stroke((1.0, edge))
                .corner_radius(5)
                .inner_margin(egui::Margin::symmetric(8, 3));
            let label = Label::new(
                RichText::new(phrase)
                    .font(theme::font(Face::Bold, 14.0))
                    .color(text),
            );
            frame.show(ui, |ui| ui.add(label.extend()).on_hover_text(MEASURED));
        }
    });
    if let Some(cost) = cost(method) {
        label::small_print(ui, format!("A step makes {cost}."));
    }
}

fn language(ui: &mut Ui) {
    egui::Grid::new("language")
        .min_row_height(18.0)
        .spacing([10.0, 2.0])
        .show(ui, |ui| {
            for [code, meaning] in LANGUAGE {
                ui.label(RichText::new(code).size(13.0));
                ui.add(Label::new(RichText::new(meaning).size(13.0).weak()).wrap());
                ui.end_row();
            }
        });
}
