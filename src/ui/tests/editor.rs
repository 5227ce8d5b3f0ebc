//! The editor of schemes runs each valid edit, and loses no other.

use egui::accesskit::Role;
use egui::{Event, Key as Press, Modifiers};
use egui_kittest::kittest::Queryable;

use super::Window;
use super::calm::LAPTOP;
use super::teaching::band;
use crate::figures::Plot;
use crate::formats::scene::Document;
use crate::settings::{Key, Settings};
use crate::ui::Start;

const TEXT: &str = "Scheme's text";

/// Returns a window that runs a copy of Deuflhard's method beside SLR and LR23, with the copy in the editor.
fn editing() -> Window {
    let mut window = Window::open(
        Settings {
            t_end: 20.0,
            ..Settings::default()
        },
        LAPTOP,
    );
    window.click("All methods…");
    window
        .0
        .get_by_role_and_label(Role::Button, "Deuflhard")
        .click();
    window.0.run_steps(3);
    window.click("Edit a copy");
    window.settle();
    window
}

/// Types a `line` at the end of the editor's text.
fn append(window: &mut Window, line: &str) {
    window.0.get_by_label(TEXT).focus();
    window.0.run_steps(2);
    window.0.key_press_modifiers(Modifiers::COMMAND, Press::End);
    window.0.event(Event::Text(line.into()));
    window.0.run_steps(2);
    window.settle();
}

fn has_badges(window: &Window, badges: [&str; 3]) -> bool {
    badges
        .iter()
        .all(|badge| window.0.query_by_label(badge).is_some())
}

fn drift(window: &mut Window, name: &str) -> f64 {
    band(&window.figure(Plot::Energy), name).last().unwrap()[1]
}

#[test]
fn an_edit_changes_the_run_and_the_badges_and_can_be_undone() {
    let mut window = editing();
    assert_eq!(window.setting_text(Key::Method), "slr,lr23,my-deuflhard");
    assert!(has_badges(&window, ["order 2", "symmetric", "symplectic"]));
    let before = drift(&mut window, "my-deuflhard");

    append(&mut window, "p_new = P + h/2*g(q)");
    assert!(has_badges(
        &window,
        ["order 1", "not symmetric", "not symplectic"]
    ));
    assert!(drift(&mut window, "my-deuflhard") > 1.0);

    window.choose("Run", "Undo");
    window.settle();
    assert_eq!(
        drift(&mut window, "my-deuflhard").to_bits(),
        before.to_bits()
    );
}

#[test]
fn a_text_with_a_fault_is_kept_while_the_last_good_one_runs() {
    let mut window = editing();
    let settings = window.app().settings().clone();
    append(&mut window, "p_new = P + omgea*q");
    assert!(window.says("Line 6: “omgea” has not been set; the nearest name is omega."));
    assert_eq!(*window.app().settings(), settings);

    let saved = Document::parse(&window.app().scene().to_toml(), None).unwrap();
    assert_eq!(saved.scene.settings, settings);
    let mut reopened = Window::start(
        Start {
            document: Some(saved),
            ..Start::default()
        },
        LAPTOP,
    );
    assert!(reopened.says("“omgea” has not been set"));
    reopened.click("Close the editor");
    assert!(!reopened.says("omgea"));
    reopened.click("All methods…");
    reopened
        .0
        .get_by_role_and_label(Role::Button, "my-deuflhard")
        .scroll_to_me();
    reopened.0.run_steps(10);
    reopened
        .0
        .get_by_role_and_label(Role::Button, "my-deuflhard")
        .click();
    reopened.0.run_steps(3);
    reopened.click("Edit");
    assert!(reopened.says("“omgea” has not been set"));

    window.choose("Run", "Undo");
    assert!(!window.says("omgea"));
    assert_eq!(*window.app().settings(), settings);
}

#[test]
fn examples_run_together_and_a_scheme_can_be_renamed_pinned_and_removed() {
    let mut window = editing();
    window.click("Examples");
    window.click("my-lr23");
    window.settle();
    assert!((drift(&mut window, "my-lr23") - drift(&mut window, "LR23")).abs() < 1e-12);
    window.enter("a", "0.5");
    assert!(window.says("order 1"));

    window.0.get_by_label("Scheme's name").focus();
    window.0.run_steps(2);
    window.0.key_press_modifiers(Modifiers::COMMAND, Press::A);
    window.0.event(Event::Text("half".into()));
    window.press(Press::Enter);
    assert_eq!(
        window.setting_text(Key::Method),
        "slr,lr23,my-deuflhard,half"
    );
    assert!(window.says("order 1"));

    window.press(Press::P);
    window.click("Remove");
    assert_eq!(window.setting_text(Key::Method), "slr,lr23,my-deuflhard");
    let scene = window.app().scene().clone();
    let read = Document::parse(&scene.to_toml(), None).unwrap().scene;
    assert_eq!(scene.pinned[0].schemes.len(), 2);
    assert!(read.has_the_runs_of(&scene));
}
