//! Drafts of lessons: editing, autosave, undo and sharing.

use std::fs;
use std::path::Path;

use egui::{Event, Key as Press, ViewportCommand};
use egui_kittest::kittest::Queryable;

use super::Window;
use super::links::SITE;
use super::survival::open_with_home;
use crate::formats::link;
use crate::formats::scene::{Lesson, LessonAtStage, MAX_STAGES, Step};
use crate::platform::home::Home;
use crate::testing::settings_from_flags;
use crate::ui::Start;
use crate::ui::action::{Action, LinkAction, WriterAction};

/// Opens a window that saves into `home`, with a site set and the lesson editor open.
fn open_lesson_editor(home: &Path) -> Window {
    let mut window = open_with_home(home, Start::with(settings_from_flags("--t-end 5")));
    window.act(Action::Link(LinkAction::SetSite(SITE.parse().ok())));
    window.act(Action::Write(WriterAction::Begin));
    window
}

/// Reads the draft with this `number` from `home`. A missing file gives an empty lesson.
fn saved_draft(home: &Path, number: usize) -> Lesson {
    let text = fs::read_to_string(home.join(format!("lesson-draft-{number}.toml")));
    Lesson::clone(&Lesson::parse(&text.unwrap_or_default(), None).unwrap())
}

impl Window {
    /// Focuses the text field labelled `field`, and types `text` into it.
    fn type_into(&mut self, field: &str, text: &str) {
        self.0.get_by_label(field).focus();
        self.0.run_steps(2);
        self.0.event(Event::Text(text.into()));
        self.0.run_steps(2);
    }

    fn add_a_stage(&mut self, question: &str) {
        self.click("Add the present scene as a stage");
        self.type_into("Question", question);
    }

    /// Returns the question of each stage of the draft.
    fn questions(&self) -> Vec<String> {
        let stages = self.app().draft().lesson.stages.iter();
        stages.map(|stage| stage.question.clone()).collect()
    }
}

#[test]
fn every_link_holds_the_present_text_and_opens_at_the_first_question() {
    let home = tempfile::tempdir().unwrap();
    let mut window = open_lesson_editor(home.path());
    window.add_a_stage("One?");
    window.add_a_stage("Two?");
    let assert_is_the_draft = |window: &mut Window| {
        let document = link::open(&window.copied_by("Copy link")).unwrap();
        assert_eq!(
            document.lesson,
            Some(LessonAtStage {
                lesson: window.app().draft().lesson.clone(),
                index: 0
            })
        );
        assert_eq!(document.step, Step::Question);
        window.settle();
    };
    window.click("File");
    assert_is_the_draft(&mut window);

    window.click("Try it");
    window.type_into("Question", " Really?");
    assert!(window.says("2 of 2"));
    assert!(window.has_text("Two? Really?"));
    window.click("Move the stage up");
    assert!(window.says("1 of 2"));
    window.click("Share…");
    assert_is_the_draft(&mut window);
    window.press(Press::Escape);

    window.type_into("Stage's title", "h = 0.1");
    window.press(Press::F5);
    assert!(window.has_text("h = 0.1"));
    assert!(window.has_text("Two?"));
}

#[test]
fn a_draft_returns_as_it_was_left_even_with_only_a_title() {
    let home = tempfile::tempdir().unwrap();
    let mut window = open_lesson_editor(home.path());
    window.type_into("Lesson's title", "Mine");
    drop(window);
    let mut window = open_with_home(home.path(), Start::default());
    assert_eq!(window.app().draft().lesson.title, "Mine");
    for question in ["One?", "Two?", "Three?"] {
        window.add_a_stage(question);
    }
    window.click("2. Two?");
    let left = window.app().draft().clone();
    drop(window);
    let mut window = open_with_home(home.path(), Start::default());
    assert_eq!(*window.app().draft(), left);

    window.click("Drafts");
    window.click("Start a new lesson");
    window.add_a_stage("Other?");
    window.click("Drafts");
    window.0.get_by_label_contains("Mine").click();
    window.settle();
    assert_eq!(window.app().draft().lesson, left.lesson);
    assert_eq!(saved_draft(home.path(), 2).stages[0].question, "Other?");
}

#[test]
fn two_windows_never_write_to_one_draft() {
    let home = tempfile::tempdir().unwrap();
    let [mut first, mut second] = [(); 2].map(|()| open_lesson_editor(home.path()));
    first.type_into("Lesson's title", "First");
    second.type_into("Lesson's title", "Second");
    first.step_until(|_| saved_draft(home.path(), 1).title == "First");
    second.act(Action::Write(WriterAction::SwitchDraft(Some(1))));
    second.add_a_stage("Added?");
    drop((first, second));
    let kept = [1, 2, 3].map(|number| saved_draft(home.path(), number));
    let kept = kept
        .each_ref()
        .map(|lesson| (&*lesson.title, lesson.stages.len()));
    assert_eq!(kept, [("First", 0), ("Second", 0), ("First", 1)]);
}

#[test]
fn steady_typing_is_saved_while_it_goes_on() {
    let home = tempfile::tempdir().unwrap();
    let mut window = open_lesson_editor(home.path());
    window.type_into("Lesson's title", "a");
    let is_saved = (0..400).any(|_| {
        window.0.event(Event::Text("a".into()));
        window.0.step();
        std::thread::sleep(std::time::Duration::from_millis(5));
        !saved_draft(home.path(), 1).title.is_empty()
    });
    assert!(is_saved);
}

#[test]
fn undo_takes_back_a_removal_and_the_typing_one_at_a_time() {
    let home = tempfile::tempdir().unwrap();
    let mut window = open_lesson_editor(home.path());
    window.add_a_stage("One?");
    window.add_a_stage("Two?");
    window.click("Remove");
    window.click("Close the lesson's panel");
    for expected in [&["One?", "Two?"][..], &["One?", ""], &["One?"]] {
        window.press_with_ctrl(Press::Z);
        assert_eq!(window.questions(), expected);
    }
    assert!(window.app().draft().is_open);
    window.press_with_ctrl(Press::Y);
    window.press_with_ctrl(Press::Y);
    assert_eq!(window.questions(), ["One?", "Two?"]);
}

#[test]
fn the_writer_takes_no_more_than_the_reader_does() {
    let home = tempfile::tempdir().unwrap();
    let mut window = open_lesson_editor(home.path());
    window.paste(&format!("t_end = 1\n{}", "[[stage]]\n".repeat(MAX_STAGES)));
    window.act(Action::Write(WriterAction::AddLesson));
    window.act(Action::Write(WriterAction::AddScene));
    assert!(window.says("at most 1000 stages"));
    window.act(Action::Write(WriterAction::Retitle("long".repeat(1 << 20))));
    assert!(window.says("at most 4 MiB"));
    drop(window);
    assert_eq!(saved_draft(home.path(), 1).stages.len(), MAX_STAGES);
}

#[test]
fn quitting_with_nowhere_to_write_says_that_the_draft_was_not_saved() {
    let folder = tempfile::tempdir().unwrap();
    let blocked = folder.path().join("home");
    fs::write(&blocked, "a file where the folder should be").unwrap();
    let mut window = open_lesson_editor(&blocked);
    window.add_a_stage("One?");
    window.ask_to_close();
    assert!(window.has_sent(&ViewportCommand::CancelClose));
    window.settle();
    assert!(window.says("The draft of your lesson was not saved"));
    window.act(Action::Write(WriterAction::SwitchDraft(None)));
    assert_eq!(window.questions(), ["One?"]);
    window.ask_to_close();
    assert!(window.has_sent(&ViewportCommand::CancelClose));
    window.settle();
    window.click("Quit without it");
    window.ask_to_close();
    assert!(!window.has_sent(&ViewportCommand::CancelClose));
}

#[test]
fn a_deleted_draft_leaves_the_list_and_can_be_put_back() {
    let home = tempfile::tempdir().unwrap();
    let mut window = open_lesson_editor(home.path());
    window.add_a_stage("One?");
    window.click("Drafts");
    window.click("Delete this draft");
    assert!(window.questions().is_empty());
    window.click("Put it back");
    assert_eq!(window.questions(), ["One?"]);
    window.act(Action::Write(WriterAction::Delete));
    drop(window);
    assert!(Home::at(home.path().into()).drafts().is_empty());
}

#[test]
fn on_a_phone_the_writer_makes_way_for_the_stage_that_is_tried() {
    let mut window = Window::open(settings_from_flags("--t-end 5"), [390.0, 760.0]);
    window.act(Action::Write(WriterAction::Begin));
    window.add_a_stage("One?");
    window.click("Try it");
    assert!(window.says("1 of 1"));
    window.click("Back to writing");
    assert!(window.app().draft().is_open);
}
