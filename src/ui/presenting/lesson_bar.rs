//! A lesson's stage, above the plots: its question and, on request, the answer.

use egui::{Align, Button, Label, Layout, Margin, Panel, RichText, ScrollArea, Ui};

use crate::formats::scene::Lesson;
use crate::ui::action::Action;
use crate::ui::commands;

const END: &str = "End the lesson";

pub fn show(
    ui: &mut Ui,
    lesson: &Lesson,
    index: usize,
    is_answered: bool,
    actions: &mut Vec<Action>,
) {
    let stage = &lesson.stages[index];
    let most_height = 0.3 * ui.content_rect().height();
    let frame = egui::Frame::new()
        .fill(crate::ui::theme::tint(ui.visuals()))
        .inner_margin(Margin::symmetric(12, 6));
    Panel::top("lesson").frame(frame).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                let mut offer =
                    |ui: &mut Ui, is_enabled, label: &str, name: &str, tooltip: &str, action| {
                        let button = ui
                            .add_enabled(is_enabled, Button::new(label))
                            .accessible_name(name);
                        actions.extend(button.on_hover_text(tooltip).clicked().then_some(action));
                    };
                offer(ui, true, "×", END, END, Action::EndLesson);
                let (next, previous) = (commands::NEXT_STAGE, commands::PREVIOUS_STAGE);
                let has_next = index + 1 < lesson.stages.len();
                offer(ui, has_next, "▸", next.label, &next.tooltip(), next.action);
                ui.label(format!("{} of {}", index + 1, lesson.stages.len()));
                offer(
                    ui,
                    index > 0,
                    "◂",
                    previous.label,
                    &previous.tooltip(),
                    previous.action,
                );
                ui.add_space(6.0);
                let label = commands::ANSWER.with_key(if is_answered {
                    "Question"
                } else {
                    commands::ANSWER.label
                });
                let has_an_answer = !stage.explanation.is_empty() || !stage.to_try.is_empty();
                offer(
                    ui,
                    has_an_answer,
                    &label,
                    &label,
                    &label,
                    Action::ShowAnswer,
                );
                let titles: Vec<&str> = [&lesson.title, &stage.title]
                    .into_iter()
                    .map(String::as_str)
                    .filter(|title| !title.is_empty())
                    .collect();
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(
                        Label::new(RichText::new(titles.join(": ")).heading().strong()).truncate(),
                    );
                });
            });
        });
        ScrollArea::vertical()
            .max_height(most_height)
            .min_scrolled_height(most_height)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                if !is_answered && !stage.question.is_empty() {
                    ui.label(RichText::new(unbroken(&stage.question)).size(17.0));
                    return;
                }
                ui.label(unbroken(&stage.explanation));
                if !stage.to_try.is_empty() {
                    ui.weak(format!("Try: {}", unbroken(&stage.to_try)));
                }
            });
    });
}

/// So that no line ends inside `46 %` or `h = 0.1`.
fn unbroken(text: &str) -> String {
    text.replace(" %", "\u{a0}%")
        .replace(" = ", "\u{a0}=\u{a0}")
}
