//! A lesson's stage, above the plots: its question and, under that, room for the answer.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{
    Align, Button, Color32, FontId, Galley, Label, Layout, Margin, Panel, RichText, ScrollArea,
    TextFormat, Ui,
};
use itertools::Itertools;

use super::LessonPlace;
use crate::formats::scene::{Scene, Step};
use crate::platform::window;
use crate::ui::action::{Action, Direction, OnClick};
use crate::ui::widgets::{rows, scroll};
use crate::ui::{commands, theme};

const END: &str = "End the lesson";
const OUT_OF_DATE: &str = "Out of date: a setting has changed. ";

/// The layout in which a stage's text is shown.
#[derive(Clone, Copy, PartialEq)]
enum Placement {
    /// The ordinary window.
    Window,
    /// A presentation.
    Slide,
    /// The scrolling column of a small screen.
    Column,
}

/// Draws the lesson's bar at the top. `present` is the current scene, which may differ from the stage's.
pub fn show(ui: &mut Ui, place: &LessonPlace, present: &Scene, is_presenting: bool) {
    let max_height = 0.34 * ui.content_rect().height();
    let placement = if is_presenting {
        Placement::Slide
    } else {
        Placement::Window
    };
    Panel::top(egui::Id::unique(("lesson", is_presenting)))
        .frame(frame(ui))
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 6.0;
            if !is_presenting {
                ui.horizontal(|ui| {
                    theme::suit_fingers(ui);
                    rows::from_the_right(ui, |ui| heading(ui, place));
                });
            }
            scroll::with_max_height(max_height)
                .auto_shrink([false, true])
                .show(ui, |ui| texts(ui, place, present, placement));
        });
}

fn frame(ui: &Ui) -> egui::Frame {
    egui::Frame::new()
        .fill(theme::tint(ui.visuals()))
        .inner_margin(Margin::symmetric(12, 5))
}

/// Draws the lesson's buttons for a small screen, where they stay while the text scrolls. The main button says what
/// comes next.
pub fn show_buttons(ui: &mut Ui, place: &LessonPlace, can_end: bool) {
    Panel::top("lesson buttons")
        .frame(frame(ui))
        .show(ui, |ui| {
            theme::suit_fingers(ui);
            ui.horizontal(|ui| {
                let offer = |ui: &mut Ui, way, label: &str| {
                    let button = Button::new(label).min_size(egui::vec2(84.0, 0.0));
                    ui.add_enabled(place.neighbour(way).is_some(), button)
                        .on_click(Action::MoveInLesson(way));
                };
                offer(ui, Direction::Back, "◂ Back");
                let on = match place.neighbour(Direction::Forward) {
                    Some((index, Step::Play)) if index == place.index => "Play ▸",
                    Some((index, Step::Answer)) if index == place.index => "Answer ▸",
                    _ => "Next ▸",
                };
                offer(ui, Direction::Forward, on);
                ui.label(place.number());
                if can_end {
                    rows::from_the_right(ui, end_button);
                }
            });
        });
}

/// Draws the buttons and the text in a panel at the left, for a phone that is held sideways.
pub fn show_beside(ui: &mut Ui, place: &LessonPlace, present: &Scene, can_end: bool) {
    let panel = Panel::left("lesson beside")
        .resizable(false)
        .exact_size(330.0);
    panel.frame(frame(ui).inner_margin(0)).show(ui, |ui| {
        show_buttons(ui, place, can_end);
        ScrollArea::vertical()
            .id_salt((place.index, place.step as u8))
            .show(ui, |ui| show_texts(ui, place, present));
    });
}

/// Draws the stage's text for a small screen.
pub fn show_texts(ui: &mut Ui, place: &LessonPlace, present: &Scene) {
    frame(ui).show(ui, |ui| {
        ui.set_width(ui.available_width());
        texts(ui, place, present, Placement::Column);
    });
}

/// Draws the button that ends the lesson.
fn end_button(ui: &mut Ui) {
    ui.button("×")
        .accessible_name(END)
        .on_hover_text(END)
        .on_click(Action::EndLesson);
}

/// Draws the bar's buttons and titles, in a right-to-left layout.
fn heading(ui: &mut Ui, place: &LessonPlace) {
    ui.spacing_mut().item_spacing.x = 4.0;
    end_button(ui);
    navigation(ui, place);
    ui.add_space(6.0);
    let has_an_answer = place.has(Step::Answer);
    let button = Button::new(commands::ANSWER.tooltip(ui)).selected(place.step == Step::Answer);
    ui.add_enabled(has_an_answer, button)
        .on_click(Action::ShowAnswer);
    let titles = [&place.lesson.title, &place.stage().title];
    let title = titles.iter().filter(|title| !title.is_empty()).join(": ");
    rows::from_the_left(ui, |ui| {
        ui.add(Label::new(RichText::new(title).heading().strong()).truncate());
    });
}

/// Draws the stage's number between the back and forward buttons, in a right-to-left layout.
pub fn navigation(ui: &mut Ui, place: &LessonPlace) {
    let offer = |ui: &mut Ui, way, sign, command: commands::Command| {
        ui.add_enabled(
            place.neighbour(way).is_some(),
            Button::new(sign).min_size(egui::Vec2::splat(ui.spacing().interact_size.y)),
        )
        .accessible_name(command.label)
        .on_hover_text(command.tooltip(ui))
        .on_click(command.action);
    };
    offer(ui, Direction::Forward, "▸", commands::ON);
    ui.label(place.number());
    offer(ui, Direction::Back, "◂", commands::BACK);
}

/// Draws the stage's question, and under it the answer or a hint on how to go on.
fn texts(ui: &mut Ui, place: &LessonPlace, present: &Scene, placement: Placement) {
    let paragraph = |ui: &Ui, parts: &[(&str, Color32)]| {
        paragraph(
            ui,
            parts,
            if placement == Placement::Column {
                15.0
            } else {
                17.0
            },
        )
    };
    let (stage, visuals) = (place.stage(), ui.visuals().clone());
    let weak = visuals.weak_text_color();
    let asked = if place.shows_the_answer() {
        weak
    } else {
        visuals.strong_text_color()
    };
    // Where there is no line for the title, that leads the question.
    let title = if placement != Placement::Window && !stage.title.is_empty() {
        format!("{}   ", stage.title)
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
    let plays = matches!(place.neighbour(Direction::Forward), Some((_, Step::Play)));
    if stage.explanation.is_empty() && to_try.is_empty() && !plays && place.step == Step::Question {
        return;
    }
    let answer = paragraph(
        ui,
        &[
            (&stage.explanation, visuals.strong_text_color()),
            (&to_try, weak),
        ],
    );
    let outdated_answer = paragraph(
        ui,
        &[
            (OUT_OF_DATE, visuals.error_fg_color),
            (&stage.explanation, weak),
        ],
    );
    // The height is kept from the start, so that nothing moves when the answer appears. A small screen cannot spare it.
    let height = if placement == Placement::Column {
        0.0
    } else {
        answer.size().y.max(outdated_answer.size().y)
    };
    ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), height),
        Layout::top_down(Align::Min),
        |ui| {
            ui.set_min_height(height);
            if place.shows_the_answer() && !(plays && stage.explanation.is_empty()) {
                ui.label(if place.is_out_of_date(present) {
                    outdated_answer
                } else {
                    answer
                });
            } else if (placement == Placement::Window
                || (placement == Placement::Slide && place.index == 0))
                && (plays || !stage.explanation.is_empty())
            {
                let what = if plays {
                    "plays it"
                } else {
                    "shows the answer"
                };
                let how = if window::is_touch_device() {
                    "▸".into()
                } else {
                    commands::ON.shortcut(ui)
                };
                ui.weak(format!("{how} {what}."));
            }
        },
    );
}

/// Lays out coloured pieces of text as one paragraph of the available width.
fn paragraph(ui: &Ui, parts: &[(&str, Color32)], size: f32) -> Arc<Galley> {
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
            TextFormat::simple(FontId::proportional(size), colour),
        );
    }
    ui.painter().layout_job(job)
}
