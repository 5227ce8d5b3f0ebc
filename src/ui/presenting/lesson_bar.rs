//! The panels of a lesson, around the plots, and the buttons that move through it.

use egui::{Button, Id, Panel, RichText, ScrollArea, Ui, vec2};

use super::LessonPlace;
use super::stage_text::{self, IN_THE_WINDOW, ON_A_PHONE, ON_A_SLIDE};
use crate::figures::model::markup;
use crate::formats::scene::{Scene, Step};
use crate::ui::action::{Action, Direction, OnClick};
use crate::ui::widgets::{buttons, rows, scroll};
use crate::ui::{commands, theme};

const END: &str = "End the lesson";
/// The largest share of the window's height that the question or the answer may take before it scrolls.
const MAX_SHARE: f32 = 0.27;

/// Draws the stage's title and question at the top. `beside` adds widgets to the right of the title.
pub fn show_question(
    ui: &mut Ui,
    place: &LessonPlace,
    is_presenting: bool,
    beside: impl FnOnce(&mut Ui),
) {
    let sizes = if is_presenting {
        ON_A_SLIDE
    } else {
        IN_THE_WINDOW
    };
    let mut frame = theme::paper(ui, 2);
    frame.inner_margin.top = if place.stage().is_a_title_slide {
        44
    } else {
        14
    };
    let panel = Panel::top(Id::unique(("question", is_presenting))).show_separator_line(false);
    panel.frame(frame).show(ui, |ui| {
        ui.horizontal(|ui| {
            rows::from_the_right(ui, |ui| {
                beside(ui);
                rows::from_the_left(ui, |ui| stage_text::title(ui, place, sizes));
            });
        });
        scroll::with_max_height(MAX_SHARE * ui.content_rect().height())
            .auto_shrink([false, true])
            .show(ui, |ui| stage_text::question(ui, place, sizes));
    });
}

/// Draws the stage's answer at the bottom. `present` is the current scene, which may differ from the stage's.
pub fn show_answer(ui: &mut Ui, place: &LessonPlace, present: &Scene, is_presenting: bool) {
    let sizes = if is_presenting {
        ON_A_SLIDE
    } else {
        IN_THE_WINDOW
    };
    let panel = Panel::bottom(Id::unique(("answer", is_presenting))).show_separator_line(false);
    panel
        .resizable(false)
        .frame(theme::paper(ui, 3))
        .show(ui, |ui| {
            scroll::with_max_height(MAX_SHARE * ui.content_rect().height())
                .auto_shrink([false, true])
                .show(ui, |ui| stage_text::answer(ui, place, present, sizes, true));
        });
}

/// Draws the row under the answer in the ordinary window: the lesson's title, and its buttons. Their tooltips are far
/// from the question there.
pub fn buttons_in_the_window(ui: &mut Ui, place: &LessonPlace) {
    ui.horizontal(|ui| {
        theme::suit_fingers(ui);
        rows::from_the_right(ui, |ui| {
            end_button(ui);
            let on = buttons::primary(ui, next_label(place)).min_size(vec2(92.0, 0.0));
            move_button(ui, place, Direction::Forward, |ui| ui.add(on));
            ui.weak(place.number());
            move_button(ui, place, Direction::Back, |ui| {
                buttons::quiet(ui, Button::new("◂"))
            });
            let answer =
                Button::new(commands::ANSWER.tooltip(ui)).selected(place.step == Step::Answer);
            ui.add_enabled_ui(place.has(Step::Answer), |ui| {
                buttons::quiet(ui, answer).on_click(Action::ShowAnswer);
            });
            rows::from_the_left(ui, |ui| {
                let title = RichText::new(markup::plain(&place.lesson.title)).weak();
                ui.add(egui::Label::new(title).truncate());
            });
        });
    });
}

/// Returns a label that says what the next step of the lesson is.
fn next_label(place: &LessonPlace) -> &'static str {
    match place.neighbour(Direction::Forward) {
        Some((index, Step::Play)) if index == place.index => "Play ▸",
        Some((index, Step::Answer)) if index == place.index => "Answer ▸",
        _ => "Next ▸",
    }
}

/// Makes the button that `add` adds move one step this `way`.
fn move_button(
    ui: &mut Ui,
    place: &LessonPlace,
    way: Direction,
    add: impl FnOnce(&mut Ui) -> egui::Response,
) {
    let command = if way == Direction::Back {
        commands::BACK
    } else {
        commands::ON
    };
    (ui.add_enabled_ui(place.neighbour(way).is_some(), add).inner)
        .accessible_name(command.label)
        .on_hover_text(command.tooltip(ui))
        .on_click(command.action);
}

/// Draws the stage's number between the back and forward buttons, in a right-to-left layout.
pub fn navigation(ui: &mut Ui, place: &LessonPlace) {
    move_button(ui, place, Direction::Forward, |ui| {
        buttons::quiet(ui, Button::new("▸"))
    });
    ui.label(RichText::new(place.number()).small().weak());
    move_button(ui, place, Direction::Back, |ui| {
        buttons::quiet(ui, Button::new("◂"))
    });
}

fn end_button(ui: &mut Ui) {
    buttons::close(ui, END)
        .on_hover_text(END)
        .on_click(Action::EndLesson);
}

/// Draws the lesson's buttons for a small screen, where they stay while the text scrolls.
pub fn show_buttons(ui: &mut Ui, place: &LessonPlace, can_end: bool) {
    Panel::top("lesson buttons")
        .frame(theme::panel(ui, 5))
        .show(ui, |ui| {
            theme::suit_fingers(ui);
            ui.horizontal(|ui| {
                for (way, button) in [
                    (Direction::Back, Button::new("◂ Back")),
                    (Direction::Forward, buttons::primary(ui, next_label(place))),
                ] {
                    ui.add_enabled(
                        place.neighbour(way).is_some(),
                        button.min_size(vec2(84.0, 0.0)),
                    )
                    .on_click(Action::MoveInLesson(way));
                }
                ui.weak(place.number());
                if can_end {
                    rows::from_the_right(ui, |ui| {
                        buttons::close(ui, END).on_click(Action::EndLesson);
                    });
                }
            });
        });
}

/// Draws the buttons and the text in a panel at the left, for a phone that is held sideways.
pub fn show_beside(ui: &mut Ui, place: &LessonPlace, present: &Scene, can_end: bool) {
    let panel = Panel::left("lesson beside")
        .resizable(false)
        .exact_size(330.0);
    panel
        .frame(theme::paper(ui, 0).inner_margin(0))
        .show(ui, |ui| {
            show_buttons(ui, place, can_end);
            ScrollArea::vertical()
                .id_salt((place.index, place.step as u8))
                .show(ui, |ui| show_texts(ui, place, present));
        });
}

/// Draws the stage's title, question and answer for a small screen.
pub fn show_texts(ui: &mut Ui, place: &LessonPlace, present: &Scene) {
    theme::paper(ui, 0)
        .inner_margin(egui::Margin::symmetric(10, 4))
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.spacing_mut().item_spacing.y = 4.0;
            stage_text::title(ui, place, ON_A_PHONE);
            stage_text::question(ui, place, ON_A_PHONE);
            stage_text::answer(ui, place, present, ON_A_PHONE, false);
        });
}
