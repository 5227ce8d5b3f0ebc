//! A lesson's stage, above the plots: its question and, under that, room for the answer.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{
    Align, Button, Color32, FontId, Galley, Label, Layout, Margin, Panel, RichText, ScrollArea,
    TextFormat, Ui,
};

use crate::formats::scene::Scene;
use crate::ui::action::{Action, Way};
use crate::ui::presenting::place::{Place, Step};
use crate::ui::{commands, theme};

const END: &str = "End the lesson";
const OUT_OF_DATE: &str = "Out of date: a setting has changed. ";
/// Of the question and of the answer alike.
const SIZE: f32 = 17.0;

pub fn show(
    ui: &mut Ui,
    place: &Place,
    present: &Scene,
    is_presenting: bool,
    actions: &mut Vec<Action>,
) {
    let most_height = 0.34 * ui.content_rect().height();
    let frame = egui::Frame::new()
        .fill(theme::tint(ui.visuals()))
        .inner_margin(Margin::symmetric(12, 5));
    Panel::top(egui::Id::unique(("lesson", is_presenting)))
        .frame(frame)
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 6.0;
            if !is_presenting {
                ui.horizontal(|ui| {
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        heading(ui, place, actions);
                    })
                });
            }
            let area = ScrollArea::vertical()
                .max_height(most_height)
                .min_scrolled_height(most_height);
            area.auto_shrink([false, true])
                .show(ui, |ui| texts(ui, place, present, is_presenting));
        });
}

/// From the right.
fn heading(ui: &mut Ui, place: &Place, actions: &mut Vec<Action>) {
    ui.spacing_mut().item_spacing.x = 4.0;
    let end = ui.button("×").accessible_name(END).on_hover_text(END);
    actions.extend(end.clicked().then_some(Action::EndLesson));
    navigation(ui, place, actions);
    ui.add_space(6.0);
    let has_an_answer = place.has(Step::Answer);
    let button = Button::new(commands::ANSWER.tooltip(ui)).selected(place.step == Step::Answer);
    actions.extend(
        ui.add_enabled(has_an_answer, button)
            .clicked()
            .then_some(Action::ShowAnswer),
    );
    let titles = [&place.lesson.title, &place.stage().title].map(String::as_str);
    let titles: Vec<&str> = titles
        .into_iter()
        .filter(|title| !title.is_empty())
        .collect();
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(Label::new(RichText::new(titles.join(": ")).heading().strong()).truncate());
    });
}

/// The stage's number between the buttons that go back and on, in a layout from the right.
pub fn navigation(ui: &mut Ui, place: &Place, actions: &mut Vec<Action>) {
    let mut offer = |ui: &mut Ui, way, sign, command: commands::Command| {
        let button = ui.add_enabled(place.beside(way).is_some(), Button::new(sign));
        let button = button
            .accessible_name(command.label)
            .on_hover_text(command.tooltip(ui));
        actions.extend(button.clicked().then_some(command.action));
    };
    offer(ui, Way::On, "▸", commands::ON);
    ui.label(format!(
        "{} of {}",
        place.index + 1,
        place.lesson.stages.len()
    ));
    offer(ui, Way::Back, "◂", commands::BACK);
}

fn texts(ui: &mut Ui, place: &Place, present: &Scene, is_presenting: bool) {
    let (stage, visuals) = (place.stage(), ui.visuals().clone());
    let weak = visuals.weak_text_color();
    let asked = if place.shows_the_answer() {
        weak
    } else {
        visuals.strong_text_color()
    };
    // A presentation has no line for the title, so that leads the question.
    let title = if is_presenting && !stage.title.is_empty() {
        lead(&stage.title)
    } else {
        String::new()
    };
    if !(title.is_empty() && stage.question.is_empty()) {
        ui.label(paragraph(
            ui,
            &[(&title, theme::accent(&visuals)), (&stage.question, asked)],
        ));
    }
    let to_try = if stage.to_try.is_empty() {
        String::new()
    } else {
        format!(" Try: {}", stage.to_try)
    };
    let plays = matches!(place.beside(Way::On), Some((_, Step::Play)));
    if stage.explanation.is_empty() && to_try.is_empty() && !plays && place.step == Step::Question {
        return;
    }
    let answers = [
        paragraph(
            ui,
            &[
                (&stage.explanation, visuals.strong_text_color()),
                (&to_try, weak),
            ],
        ),
        paragraph(
            ui,
            &[
                (OUT_OF_DATE, visuals.error_fg_color),
                (&stage.explanation, weak),
            ],
        ),
    ];
    // The room is kept from the start, so that nothing moves when the answer appears.
    let room = answers[0].size().max(answers[1].size());
    ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), room.y),
        Layout::top_down(Align::Min),
        |ui| {
            ui.set_min_height(room.y);
            if place.shows_the_answer() && !(plays && stage.explanation.is_empty()) {
                ui.label(Arc::clone(
                    &answers[usize::from(place.is_out_of_date(present))],
                ));
            } else if (!is_presenting || place.index == 0)
                && (plays || !stage.explanation.is_empty())
            {
                let what = if plays {
                    "plays it"
                } else {
                    "shows the answer"
                };
                ui.weak(format!("{} {what}.", commands::ON.shortcut(ui)));
            }
        },
    );
}

/// A title as a sentence of its own.
fn lead(title: &str) -> String {
    let mut letters = title.chars();
    let first = letters.next().map(|c| c.to_ascii_uppercase());
    let stop = if title.ends_with(['?', '!', '.', ':']) {
        ""
    } else {
        "."
    };
    format!("{}{}{stop} ", String::from_iter(first), letters.as_str())
}

fn paragraph(ui: &Ui, parts: &[(&str, Color32)]) -> Arc<Galley> {
    let mut job = LayoutJob::default();
    job.wrap.max_width = ui.available_width();
    for &(text, colour) in parts {
        // So that no line ends inside `46 %` or `h = 0.1`.
        let text = text
            .replace(" %", "\u{a0}%")
            .replace(" = ", "\u{a0}=\u{a0}");
        job.append(
            &text,
            0.0,
            TextFormat::simple(FontId::proportional(SIZE), colour),
        );
    }
    ui.painter().layout_job(job)
}
