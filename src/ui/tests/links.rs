//! Copying, showing and pasting links.

use egui::{Key as Press, OutputCommand};
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::formats::link;
use crate::formats::scene::{Document, LESSONS, Step};
use crate::platform::home::Home;
use crate::settings::{Key, Settings};
use crate::testing::settings_from_flags;
use crate::ui::Start;

pub(super) const SITE: &str = "https://example.org/kgscope/";

impl Window {
    /// Clicks the button `label`, and returns the text that it puts on the clipboard.
    pub(super) fn copied_by(&mut self, label: &str) -> String {
        self.0.get_by_label(label).click_accesskit();
        self.0.step();
        match &self.0.output().platform_output.commands[..] {
            [OutputCommand::CopyText(text)] => text.clone(),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn the_dialog_explains_publishing_until_a_site_is_set_and_its_link_brings_back_the_moment() {
    let folder = tempfile::tempdir().unwrap();
    let start = Start {
        document: Document::at_stage(&LESSONS[0].lesson, 2),
        home: Some(Ok(Home::at(folder.path().into()))),
        ..Start::default()
    };
    let mut teacher = Window::start(start, [1280.0, 720.0]);
    teacher.press(Press::A);
    teacher.press(Press::ArrowLeft);
    teacher.click("File");
    teacher.click("Copy link");
    assert!(teacher.says("target/web"));
    assert!(!teacher.says("QR code of the link"));
    teacher.enter("Address of the site", "example.org");
    assert!(teacher.says("not a whole address"));
    teacher.start_typing("Address of the site", "");
    teacher.retype(SITE);
    teacher.press(Press::Enter);
    let code = teacher.0.get_by_label("QR code of the link").rect();
    assert!(code.height() > 500.0, "{code:?}");
    assert!(code.bottom() < 720.0, "{code:?}");

    let (copied, html) = (
        teacher.copied_by("Copy link"),
        teacher.copied_by("Copy the HTML"),
    );
    assert!(html.contains(&copied.replace('#', "?embed#")));
    assert_eq!(link::open(&copied).unwrap().step, Step::Answer);
    let mut student = Window::new();
    student.paste(&copied);
    assert_eq!(student.app().scene(), teacher.app().scene());
    assert_eq!(student.step(), teacher.step());
    assert!(student.step() > 0);
    assert!(student.says("3 of 21"));
    assert!(student.figures() == teacher.figures());
    drop(teacher);
    let preferences = Home::at(folder.path().into())
        .preferences()
        .unwrap()
        .unwrap();
    assert_eq!(preferences.site.unwrap().to_string(), SITE);
}

#[test]
fn a_bad_link_changes_nothing_and_a_huge_one_waits_for_a_click() {
    let mut window = Window::new();
    let before = window.app().scene().clone();
    for (text, words) in [
        (format!("{SITE}#kg1.eNrLULBVMNA"), "cut short or damaged"),
        (format!("{SITE}#kg9.AAAA"), "has version 9"),
        (
            link::pack(
                b"method = [\"slr\",\"lr23\",\"lie\",\"verlet\",\"ti00\",\"ti19\",\"lawson4\"]",
            ),
            "cannot be run here",
        ),
        (link::pack(b"t_end = 1e9"), "has not been opened"),
    ] {
        window.paste(&text);
        assert!(window.says(words), "{words}");
        assert_eq!(*window.app().scene(), before, "{words}");
    }
    window.0.get_by_label("Open it").click();
    window.0.run_steps(4);
    assert_eq!(
        window.app().settings().text(Key::TEnd),
        settings_from_flags("--t-end 1e9").text(Key::TEnd)
    );
}

#[test]
fn a_window_that_starts_with_a_huge_link_shows_the_last_state_meanwhile() {
    let folder = tempfile::tempdir().unwrap();
    let open = |start: Start| {
        let home = Some(Ok(Home::at(folder.path().into())));
        Window::start(
            Start {
                home,
                is_paused: true,
                ..start
            },
            [1280.0, 720.0],
        )
    };
    let last: Settings = settings_from_flags("--h 0.25 --t-end 5");
    drop(open(Start::with(last.clone())));
    let window = open(Start {
        document: link::open(&link::pack(b"t_end = 1e9")).ok(),
        ..Start::default()
    });
    assert_eq!(*window.app().settings(), last);
    assert!(window.says("Open it"));
}

#[test]
fn the_first_click_after_typing_an_address_copies_and_no_key_reaches_the_scene_behind() {
    let mut window = Window::new();
    window.enter("h  step size", "0.25");
    window.press(Press::Q);
    window.start_typing("Address of the site", SITE);
    window.settle();
    window.click("Copy link");
    assert!(window.says("Copied."));
    window
        .0
        .key_press_modifiers(egui::Modifiers::COMMAND, Press::Z);
    window.settle();
    assert_eq!(window.app().settings().text(Key::H), "0.25");
    window.start_typing("Address of the site", "other/");
    assert!(!window.says("Copied."));
}

#[test]
fn a_link_leaves_the_last_state_until_a_setting_is_changed_and_offers_the_way_back() {
    let folder = tempfile::tempdir().unwrap();
    let open = |document: Option<Document>| {
        let start = Start {
            document,
            home: Some(Ok(Home::at(folder.path().into()))),
            is_paused: true,
            ..Start::default()
        };
        Window::start(start, [1280.0, 720.0])
    };
    let h_of = |window: &Window| window.app().settings().text(Key::H);
    drop(open(
        Start::with(settings_from_flags("--h 0.25 --t-end 5")).document,
    ));
    let theirs = link::pack(b"h = 0.5\nt_end = 5\nview.paused = true");

    let mut window = open(link::open(&theirs).ok());
    assert_eq!(h_of(&window), "0.5");
    window.press(Press::L);
    drop(window);
    let mut window = open(None);
    assert_eq!(h_of(&window), "0.25");
    window.paste(&link::fragment(&Document::at_stage(&LESSONS[1].lesson, 0).unwrap()).unwrap());
    window
        .0
        .key_press_modifiers(egui::Modifiers::SHIFT, Press::PageDown);
    window.settle();
    drop(window);

    let mut window = open(link::open(&theirs).ok());
    window.click("Back to my last state");
    assert_eq!(h_of(&window), "0.25");
    window.paste(&theirs);
    window.enter("θ  regularity", "2");
    drop(window);
    assert_eq!(h_of(&open(None)), "0.5");
}
