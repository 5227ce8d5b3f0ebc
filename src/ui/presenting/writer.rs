//! The panel in which a teacher writes a lesson. It stands beside the plots, so that the next scene can be set up.

use egui::{Button, RichText, ScrollArea, TextEdit, Ui};

use crate::figures::model::markup;
use crate::figures::{Plot, notation};
use crate::formats::draft::{Draft, DraftSummary};
use crate::formats::scene::{Lesson, Scene, Stage};
use crate::formats::text::shortened;
use crate::ui::action::{Action, Dialog, FileAction, OnClick, WriterAction, emit};
use crate::ui::widgets::{buttons, label, rows, scroll};

pub const WIDTH: f32 = 328.0;
const NO_TITLE: &str = "(no title)";

/// Sets whether a scene waits for Page Down with its result hidden, or shows everything at once.
pub fn set_waiting(Scene { view, settings, .. }: &mut Scene, waits: bool) {
    // A run is revealed as it plays. Other plots have no time, and can only be covered.
    let is_all_a_run = view
        .arrangement(settings)
        .plots()
        .all(Plot::depends_on_playhead);
    (view.is_paused, view.reveals, view.is_covered) =
        (waits, waits && view.shows_the_run(), waits && !is_all_a_run);
}

/// Whether a scene waits for Page Down before it shows its result.
pub fn waits(Scene { view, .. }: &Scene) -> bool {
    view.is_paused || view.is_covered
}

/// Draws the lesson editor. `others` lists the other drafts, and `shows_another_lesson` is whether a lesson is open
/// whose stages can be added.
pub fn show(
    ui: &mut Ui,
    draft: &Draft,
    others: &dyn Fn() -> Vec<DraftSummary>,
    shows_another_lesson: bool,
) {
    let lesson = &draft.lesson;
    ui.horizontal(|ui| {
        ui.heading("Write a lesson");
        rows::from_the_right(ui, |ui| {
            buttons::close(ui, "Close the lesson's panel")
                .on_hover_text("Close this panel. What you have written stays.")
                .on_click(Action::Write(WriterAction::Close));
            drafts_menu(ui, draft, others);
        });
    });
    egui::Panel::bottom("lesson's buttons")
        .frame(egui::Frame::new().outer_margin(egui::Margin::symmetric(0, 4)))
        .show_separator_line(false)
        .show(ui, |ui| {
            ui.add_enabled_ui(!lesson.stages.is_empty(), |ui| {
                rows::from_the_right(ui, last_row);
            });
        });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let mut title = lesson.title.clone();
        if text(ui, "Lesson's title", &mut title, 1) {
            emit(ui, Action::Write(WriterAction::Retitle(title)));
        }
        action_button(ui, "Add the present scene as a stage", WriterAction::AddScene);
        if shows_another_lesson {
            action_button(ui, "Add the open lesson's stages", WriterAction::AddLesson);
        }
        list(ui, &lesson.stages, draft.chosen);
        let Some(stage) = lesson.stages.get(draft.chosen) else {
            ui.weak("Set up what the class should see, and add it. If the answer is about one moment, pause there first. What you write is saved as you go.");
            return;
        };
        ui.separator();
        let mut edited = stage.clone();
        fields(ui, &mut edited);
        if edited != *stage {
            // The edit is queued first, since a click in the same frame may choose another stage.
            let edit = Action::Write(WriterAction::Edit(edited.into()));
            crate::ui::action::emitted(ui, |actions| actions.insert(0, edit));
        }
        action_button(ui, "Give it the present scene", WriterAction::ReplaceScene);
    });
}

/// Adds a button that emits an action of the editor.
fn action_button(ui: &mut Ui, label: &str, writing: WriterAction) {
    ui.button(label).on_click(Action::Write(writing));
}

/// Draws the menu of drafts. `others` reads their files, so it is called only once each time that the menu opens.
fn drafts_menu(ui: &mut Ui, draft: &Draft, others: &dyn Fn() -> Vec<DraftSummary>) {
    let id = egui::Id::unique("other drafts");
    let listed = ui.data_mut(|data| data.remove_temp::<Option<Vec<DraftSummary>>>(id));
    ui.menu_button("Drafts", |ui| {
        let listed = listed.flatten().unwrap_or_else(others);
        drafts(ui, draft, &listed);
        ui.data_mut(|data| data.insert_temp(id, Some(listed)));
    });
}

fn drafts(ui: &mut Ui, draft: &Draft, others: &[DraftSummary]) {
    ui.button("Start a new lesson")
        .on_hover_text("This one stays among the drafts.")
        .on_click(Action::Write(WriterAction::SwitchDraft(None)));
    ui.add_enabled(
        *draft.lesson != Lesson::default(),
        Button::new("Delete this draft"),
    )
    .on_click(Action::Write(WriterAction::Delete));
    if !others.is_empty() {
        ui.separator();
    }
    scroll::with_max_height(300.0).show(ui, |ui| {
        for other in others {
            let title = if other.title.is_empty() {
                NO_TITLE
            } else {
                &other.title
            };
            let stages = notation::counted(other.stages, "stage");
            let button = Button::new(shortened(title, 30))
                .right_text(RichText::new(stages).weak())
                .wrap_mode(egui::TextWrapMode::Extend);
            let switch = WriterAction::SwitchDraft(Some(other.number));
            ui.add(button).on_click(Action::Write(switch));
        }
    });
}

/// Draws the buttons at the bottom, in a right-to-left layout.
fn last_row(ui: &mut Ui) {
    ui.spacing_mut().item_spacing.x = 4.0;
    ui.spacing_mut().button_padding.x = 5.0;
    let save = Action::Show(Dialog::File(FileAction::SaveLesson));
    ui.button("Save the lesson…").on_click(save);
    ui.button("Share…")
        .on_hover_text("Makes a link that opens the lesson at its first question.")
        .on_click(Action::Write(WriterAction::Share));
    ui.add(buttons::primary(ui, "Try it"))
        .on_hover_text("Opens the lesson at the chosen stage.")
        .on_click(Action::Write(WriterAction::Try));
}

/// Draws the list of stages, and the buttons that move and remove the chosen one.
fn list(ui: &mut Ui, stages: &[Stage], chosen: usize) {
    for (index, stage) in stages.iter().enumerate() {
        let name = [&stage.title, &stage.question]
            .into_iter()
            .find(|text| !text.is_empty());
        let label = format!(
            "{}. {}",
            index + 1,
            name.map_or(NO_TITLE.into(), |name| markup::plain(name))
        );
        ui.add(Button::selectable(index == chosen, label).truncate())
            .on_click(Action::Write(WriterAction::Choose(index)));
    }
    ui.horizontal(|ui| {
        let below = Some(chosen + 1).filter(|&below| below < stages.len());
        for (sign, name, to) in [
            ("▴", "Move the stage up", chosen.checked_sub(1)),
            ("▾", "Move the stage down", below),
        ] {
            ui.add_enabled(to.is_some(), Button::new(sign))
                .accessible_name(name)
                .on_hover_text(name)
                .on_click(Action::Write(WriterAction::MoveTo(to.unwrap_or(chosen))));
        }
        ui.add_enabled(chosen < stages.len(), Button::new("Remove"))
            .on_click(Action::Write(WriterAction::Remove));
    });
}

/// Draws the fields that edit a stage.
fn fields(ui: &mut Ui, stage: &mut Stage) {
    text(ui, "Stage's title", &mut stage.title, 1);
    text(ui, "Question", &mut stage.question, 2);
    text(ui, "Answer", &mut stage.explanation, 3);
    text(ui, "Something to try", &mut stage.to_try, 1);
    label::small_print(
        ui,
        r"Mathematics goes between dollar signs: $u_t$, $h^3$, $\theta$.",
    );
    let Scene { settings, view, .. } = &stage.scene;
    if view
        .arrangement(settings)
        .plots()
        .any(Plot::depends_on_playhead)
        && view.speed.is_finite()
    {
        let seconds = settings.timeline().end_time() / view.speed;
        ui.weak(format!(
            "At its speed it plays for {}.",
            notation::duration(seconds)
        ));
    }
    if let Some(time) = stage.answer_at {
        let mut is_kept = true;
        ui.checkbox(
            &mut is_kept,
            format!("The answer shows t = {}", notation::rounded(time, 6)),
        );
        if !is_kept {
            stage.answer_at = None;
        }
    }
    let mut waits = waits(&stage.scene);
    if ui
        .checkbox(&mut waits, "Hide the result until it is played")
        .changed()
    {
        set_waiting(&mut stage.scene, waits);
    }
    ui.checkbox(&mut stage.is_a_title_slide, "Make it a title slide");
    let mut points = stage.summary.join("\n");
    if lines(ui, "Points of a summary, one on each line", &mut points, 2) {
        stage.summary = points
            .split_inclusive('\n')
            .map(|point| point.trim_end_matches('\n').into())
            .collect();
        stage
            .summary
            .extend(points.ends_with('\n').then(String::new));
    }
}

/// Draws a [box](lines) for a single paragraph. Returns whether its text has changed.
fn text(ui: &mut Ui, name: &str, text: &mut String, rows: usize) -> bool {
    let has_changed = lines(ui, name, text, rows);
    if has_changed {
        // The lines would be joined when the lesson's file is read.
        *text = text.replace('\n', " ");
    }
    has_changed
}

/// Draws a text box that shows its `name` while it is empty. Returns whether its text has changed.
fn lines(ui: &mut Ui, name: &str, text: &mut String, rows: usize) -> bool {
    let edit = if rows == 1 {
        TextEdit::singleline(text)
    } else {
        TextEdit::multiline(text).desired_rows(rows)
    };
    let id = egui::Id::unique(("lesson", name));
    let edit = edit.id(id).hint_text(name).desired_width(f32::INFINITY);
    let response = ui.add(edit).accessible_name(name).on_hover_text(name);
    // The box's own undo would bring in the text of another stage.
    if response.gained_focus()
        && let Some(mut state) = TextEdit::load_state(ui, id)
    {
        state.clear_undoer();
        state.store(ui, id);
    }
    response.changed()
}
