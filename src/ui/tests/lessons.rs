//! Giving a lesson by Page Down, and writing one.

use egui::{Key as Press, Modifiers};
use egui_kittest::kittest::Queryable;

use super::{Shell, Window};
use crate::figures::model::markup;
use crate::figures::{Plot, Viewpoint, notation};
use crate::formats::scene::{Document, LESSONS, Stage, Step};
use crate::platform::home::Home;
use crate::settings::{Key, Settings};
use crate::ui::presenting::place;
use crate::ui::{App, Start};

const SIZES: [[f32; 2]; 3] = [[1024.0, 768.0], [1280.0, 720.0], [1920.0, 1080.0]];

/// Opens a window that presents the first stage of the built-in lesson with index `lesson`.
fn present(lesson: usize, size: [f32; 2]) -> Window {
    let document = Document::at_stage(&LESSONS[lesson].lesson, 0);
    Window::start(
        Start {
            document,
            is_presenting: true,
            ..Start::default()
        },
        size,
    )
}

/// What the window shows at one step of a stage.
#[derive(Debug, PartialEq)]
struct StageState {
    settings: Settings,
    view: Viewpoint,
    is_answered: bool,
}

impl Window {
    /// Presses a key and waits until the first results are drawn. Does not wait for a playing run or a sweep to finish.
    fn press_until_drawn(&mut self, modifiers: Modifiers, key: Press) {
        self.0.key_press_modifiers(modifiers, key);
        self.0.run_steps(3);
        while !self.0.state_mut().is_drawn() {
            std::thread::sleep(std::time::Duration::from_millis(2));
            self.0.step();
        }
        self.0.run_steps(2);
    }

    /// Returns whether any widget's value contains `text`, treating no-break spaces as spaces.
    pub(super) fn has_text(&self, text: &str) -> bool {
        let same = |label: String| label.replace('\u{a0}', " ").contains(text);
        self.0
            .query_all_by(|node| node.value().is_some_and(same))
            .next()
            .is_some()
    }

    /// Returns what the window shows of `stage`.
    fn stage_state(&self, stage: &Stage) -> StageState {
        let scene = self.app().scene();
        StageState {
            settings: scene.settings.clone(),
            view: scene.view.clone(),
            is_answered: !stage.explanation.is_empty()
                && self.has_text(&markup::plain(&stage.explanation)),
        }
    }

    /// Asserts that the stage shows its equation, its question and one large tile, with no menu. A summary shows its
    /// points instead.
    #[track_caller]
    fn assert_is_a_slide(&self, stage: &Stage, [width, height]: [f32; 2]) {
        assert!(self.has_text(&markup::plain(&stage.title)));
        if !stage.summary.is_empty() {
            assert!(stage.summary.iter().all(|point| self.has_text(point)));
            return assert!(self.plot_areas("").is_empty());
        }
        let (settings, view) = (&stage.scene.settings, &stage.scene.view);
        assert_eq!(view.arrangement(settings).tiles().count(), 1);
        assert!(self.says(&notation::equation(settings, &[])));
        assert!(self.has_text(&markup::plain(&stage.question)));
        assert!(!self.says("File"));
        let mut areas = self.plot_areas("");
        let formula = self
            .0
            .query_by_label(crate::ui::lab::scheme::formula(&settings.methods[0]));
        areas.extend(formula.map(|formula| formula.rect() * self.0.ctx.zoom_factor()));
        let case = format!("{} at {width}: {areas:?}", stage.title);
        assert!(!areas.is_empty(), "{case}");
        for area in areas {
            assert!(area.top() < 0.5 * height, "{case}");
            assert!(area.bottom() < height, "{case}");
            assert!(area.right() < width, "{case}");
            assert!(formula.is_some() || area.height() > 0.38 * height, "{case}");
        }
    }
}

#[test]
fn page_down_alone_gives_the_lecture_at_any_size_and_page_up_goes_back_through_the_same_states() {
    let stages = &LESSONS[0].lesson.stages;
    for size in SIZES {
        let (mut window, mut seen) = (present(0, size), Vec::new());
        for stage in stages {
            let steps: Vec<Step> = place::steps_of(stage).collect();
            let expected = match &*stage.title {
                "The two steps" => 2,
                _ if stage.explanation.is_empty() => 1,
                _ => 3,
            };
            assert_eq!(steps.len(), expected, "{}", stage.title);
            let top =
                |window: &Window| window.plot_areas("").first().map(|area| area.top().round());
            let asked = top(&window);
            for step in steps {
                window.assert_is_a_slide(stage, size);
                let StageState {
                    settings,
                    view,
                    is_answered,
                } = window.stage_state(stage);
                assert_eq!(settings, stage.scene.settings);
                assert_eq!(is_answered, step == Step::Answer);
                assert_eq!(
                    view.is_covered,
                    stage.scene.view.is_covered && step == Step::Question
                );
                assert_eq!(
                    view.reveals,
                    stage.scene.view.reveals && step != Step::Answer
                );
                assert_eq!(
                    top(&window),
                    asked,
                    "the plot of “{}” has moved",
                    stage.title
                );
                if step == Step::Play && view.reveals {
                    window.wait_until(|app| app.wave_frame().is_some_and(|frame| frame.time > 0.0));
                }
                seen.push((stage, window.stage_state(stage)));
                window.press_until_drawn(Modifiers::NONE, Press::PageDown);
            }
        }
        for (stage, before) in seen.iter().rev() {
            assert_eq!(window.stage_state(stage), *before, "{}", stage.title);
            window.press_until_drawn(Modifiers::NONE, Press::PageUp);
        }
    }
}

#[test]
fn each_stage_of_the_further_lessons_is_a_slide_too() {
    for (index, built_in) in LESSONS.iter().enumerate().skip(1) {
        let lesson = &built_in.lesson;
        let mut window = present(index, SIZES[1]);
        for stage in &lesson.stages {
            window.assert_is_a_slide(stage, SIZES[1]);
            window.press_until_drawn(Modifiers::SHIFT, Press::PageDown);
        }
    }
}

#[test]
fn a_teacher_adds_stages_types_reorders_tries_and_saves_them_and_a_draft_is_kept() {
    let shell = Shell::new();
    let start = Start {
        home: Some(Ok(Home::at(shell.path("home")))),
        ..Start::with(crate::testing::settings_from_flags("--t-end 20"))
    };
    let mut window = Window::start(start, SIZES[1]);
    window.click("Lessons");
    window.click("Write a lesson…");
    window.enter("Lesson's title", "Mine");
    for (h, question) in [("0.2", "First?"), ("0.05", "Second \"one\"?")] {
        window.enter("h  step size", h);
        window.click("Add the present scene as a stage");
        for (field, text) in [("Question", question), ("Answer", "Yes.")] {
            window.0.get_by_label(field).focus();
            window.0.run_steps(2);
            window.0.event(egui::Event::Text(text.into()));
            window.0.run_steps(2);
        }
    }
    for label in ["Move the stage up", "Remove", "Put it back", "Try it"] {
        window.click(label);
    }
    assert!(window.says("1 of 2"));
    assert!(window.has_text("Second"));
    assert_eq!(window.app().settings().text(Key::H), "0.05");
    window.click("Save the lesson…");
    assert!(window.says("It goes into the folder"));
    window.save_as(&shell.path("mine"));
    window.wait_until(App::is_settled);
    let read = |name| {
        Document::parse(&shell.read(name), None)
            .unwrap()
            .lesson
            .unwrap()
            .lesson
    };
    let lesson = read("mine.toml");
    let stages = lesson.stages.iter().map(|stage| {
        (
            stage.question.as_str(),
            stage.explanation.as_str(),
            stage.scene.settings.h,
        )
    });
    assert_eq!(lesson.title, "Mine");
    assert!(stages.eq([("Second \"one\"?", "Yes.", 0.05), ("First?", "Yes.", 0.2)]));

    window.click("Add the present scene as a stage");
    let has_three = |text: String| text.matches("[[stage]]").count() == 3;
    window.step_until(|_| {
        std::fs::read_to_string(shell.path("home/lesson-draft-1.toml")).is_ok_and(has_three)
    });
    drop(window);
    assert_eq!(read("home/lesson-draft-1.toml").stages.len(), 3);
    assert!(
        shell
            .read("home/preferences.toml")
            .contains("lesson-draft-1.toml")
    );
}

#[test]
fn a_run_that_is_revealed_gets_axes_that_fit_and_an_undo_brings_an_answer_back_with_its_picture() {
    let mut window = present(0, SIZES[1]);
    for _ in 0..2 {
        window.press_until_drawn(Modifiers::SHIFT, Press::PageDown);
    }
    window.press_until_drawn(Modifiers::NONE, Press::PageDown);
    window.wait_until(|app| app.wave_frame().is_some_and(|frame| frame.time > 1.0));
    assert!(window.app().axes_of(Plot::Energy, 0).unwrap().y.high < 0.01);
    for _ in 0..2 {
        window.press_until_drawn(Modifiers::NONE, Press::PageDown);
    }
    window.press_until_drawn(Modifiers::COMMAND, Press::Z);
    window.settle();
    assert!(window.has_text("Nearly, and equally well"));
    assert_eq!(window.step(), 100);
}
