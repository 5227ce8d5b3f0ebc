//! The settings, the playhead and the first three plots.

use std::f64::consts::PI;

use egui::accesskit::Role;
use egui::{Key as Press, Pos2, Rect};
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::figures::model::{Figure, Ink, Note, Scale};
use crate::settings::{Key, Settings};
use crate::testing::{assert_within, settings_with, simulation};

#[test]
fn each_of_the_four_controls_changes_every_plot_and_keeps_the_time() {
    /// An operation of one control, and the value that it should give its setting.
    struct Move {
        key: Key,
        expected: &'static str,
        operate: fn(&mut Window),
    }
    let moves = [
        Move {
            key: Key::Theta,
            expected: "10",
            operate: |window| window.drag("θ  regularity slider", 1.0),
        },
        Move {
            key: Key::H,
            expected: "0.001",
            operate: |window| window.drag("h  step size slider", 0.0),
        },
        Move {
            key: Key::N,
            expected: "8",
            operate: |window| window.drag("N  grid points slider", 0.0),
        },
        Move {
            key: Key::F,
            expected: "phi4",
            operate: |window| window.choose_force("φ⁴"),
        },
    ];
    for Move {
        key,
        expected,
        operate,
    } in moves
    {
        let mut window = Window::new();
        (0..5).for_each(|_| window.press(Press::ArrowRight));
        let before = window.figures();
        operate(&mut window);
        assert_eq!(
            *window.app().settings(),
            settings_with(&[(Key::TEnd, "20"), (key, expected)])
        );
        for (before, after) in before.iter().zip(window.figures()) {
            let curves = |figure: &Figure| {
                figure
                    .marks
                    .iter()
                    .filter(|mark| matches!(mark.ink, Ink::Method(_)) && mark.name.is_some())
                    .cloned()
                    .collect::<Vec<_>>()
            };
            assert!(
                curves(before)
                    .iter()
                    .zip(curves(&after))
                    .all(|(old, new)| *old != new),
                "{key:?}: {}",
                after.title
            );
        }
        assert_within(
            window.app().wave_frame().unwrap().time,
            0.5,
            0.5,
            "the playhead",
        );
        window.assert_wave_is_true();
    }
}

#[test]
fn typed_values_apply_on_enter_exactly_and_may_lie_off_the_slider() {
    let mut window = Window::new();
    window.start_typing("h  step size", "pi/10");
    assert_eq!(window.app().settings().text(Key::H), "0.1");
    window.press(Press::Enter);
    window.enter("N  grid points", "5");
    window.enter("θ  regularity", "0,75");
    window.0.run_steps(5);
    let expected = Settings {
        h: PI / 10.0,
        n: 5,
        theta: 0.75,
        t_end: 20.0,
        ..Settings::default()
    };
    assert_eq!(*window.app().settings(), expected);
    window.assert_wave_is_true();
    window.enter("N  grid points", "6");
    window.0.get_by_label("N  grid points slider").hover();
    window.0.run_steps(30);
    assert!(window.says("Nₓ is N/2 = 3"));
}

#[test]
fn arrow_keys_move_a_focused_slider_and_not_the_playhead() {
    let mut window = Window::new();
    window.0.get_by_label("N  grid points slider").focus();
    window.0.run_steps(2);
    window.press(Press::ArrowRight);
    assert_eq!(window.app().settings().n, 192);
    assert_eq!(window.step(), 0);
}

#[test]
fn a_bad_entry_is_explained_at_its_field_and_the_last_good_run_stays() {
    let mut window = Window::new();
    let before = window.figures();
    for (label, text, message) in [
        ("h  step size", "-1", "h must be positive"),
        ("N  grid points", "1,024", "ambiguous"),
        ("h  step size", "1e-20", "10^12 steps"),
    ] {
        window.enter(label, text);
        assert!(window.says(message), "{message}");
        assert_eq!(window.figures(), before);
    }
    window.enter("h  step size", "0.2");
    assert!(!window.says("10^12 steps"));
}

#[test]
fn the_folded_settings_reach_the_run() {
    let mut window = Window::new();
    window
        .0
        .get_by_role_and_label(Role::CheckBox, "SLR")
        .click();
    window.click("Initial data");
    window.click("Domain and time");
    window.enter("Amplitude", "1/2");
    window.enter("Seed", "41");
    window.click("New draw");
    window
        .0
        .get_by_role_and_label(Role::ComboBox, "Data")
        .click();
    window.0.run_steps(4);
    window.click("rough-paper");
    window.enter("ρ  mass term", "2");
    window.enter("L  length", "4pi");
    window.enter("End time", "3");
    window.press(Press::End);
    let changes = [
        (Key::Amplitude, "0.5"),
        (Key::Seed, "42"),
        (Key::Data, "rough-paper"),
        (Key::Rho, "2"),
        (Key::Length, "4pi"),
        (Key::TEnd, "3"),
        (Key::Method, "lr23"),
    ];
    assert_eq!(window.app().settings(), &settings_with(&changes));
    assert_eq!(window.step(), 30);
    assert!(window.says("uₜₜ − uₓₓ + 2u = −sin u"));
    window.assert_wave_is_true();
}

#[test]
fn buttons_keys_and_the_drift_plot_move_the_playhead() {
    let mut window = Window::new();
    for (button, step) in [
        ("Step back", 0),
        ("Step forward", 1),
        ("Jump to the end", 200),
        ("Step forward", 200),
        ("Step back", 199),
        ("Restart", 0),
    ] {
        window.click(button);
        assert_eq!(window.step(), step, "{button}");
    }
    for (key, step) in [
        (Press::End, 200),
        (Press::ArrowLeft, 199),
        (Press::R, 0),
        (Press::ArrowRight, 1),
    ] {
        window.press(key);
        assert_eq!(window.step(), step, "{key:?}");
    }
    window.click_at(window.across("Plot: Relative energy drift", 0.748));
    assert_eq!(window.step(), 150);
    window.assert_wave_is_true();
}

#[test]
fn playing_moves_on_a_pause_shows_a_true_step_and_then_the_window_sleeps() {
    let mut window = Window::open(settings_with(&[]), [1280.0, 720.0]);
    window.press(Press::Space);
    window.wait_until(|app| app.wave_frame().is_some_and(|scene| scene.time > 0.33));
    window.press(Press::Space);
    window.wait_until(|app| {
        app.wave_frame().is_some_and(|scene| {
            scene.time.to_bits() == app.settings().timeline().time_of(scene.step).to_bits()
        })
    });
    window.assert_wave_is_true();
    // This panics if the window keeps asking to be repainted.
    window.0.run();

    window.click("Speed");
    window.drag("Speed slider", 1.0);
    window.press(Press::Escape);
    window.click("Play");
    window.wait_until(|app| app.wave_frame().is_some_and(|scene| scene.step == 100_000));
    window.0.run();
    assert!(window.says("Play"));
    assert!(window.says("largest 1.2"));
    assert!(window.says("t = 10000.0 of 10000"));

    // It looked paused at the end, so it is paused at the start.
    window.click("Restart");
    window.0.run();
    assert_eq!(window.step(), 0);
}

#[test]
fn a_closed_fold_names_what_differs_from_the_defaults() {
    let changes = [
        (Key::Amplitude, "2"),
        (Key::Rho, "1"),
        (Key::TEnd, "20"),
        (Key::H, "0.05"),
    ];
    let mut window = Window::open(settings_with(&changes), [1280.0, 720.0]);
    window.0.get_by_label("amplitude = 2");
    window.0.get_by_label("ρ = 1, T = 20");
    window.click("Initial data");
    assert!(!window.says("amplitude = 2"));
}

#[test]
fn a_drift_of_rounding_errors_is_called_that() {
    for (f, notes) in [("zero", 1), ("sine-gordon", 0)] {
        let settings = settings_with(&[(Key::F, f), (Key::TEnd, "1000")]);
        let [_, _, drift] = Window::open(settings, [1280.0, 720.0]).figures();
        let said = drift
            .notes
            .iter()
            .filter(|note| note.text.contains("rounding"));
        assert_eq!(said.count(), notes, "{f}");
    }
}

#[test]
fn no_stale_result_passes_for_a_current_one() {
    let mut window = Window::new();
    window.click("Domain and time");
    window.start_typing("End time", "1e9");
    window.0.key_down(Press::Enter);
    window.0.step();
    // The change has been applied, and no frame for it can have been received yet.
    assert_eq!(window.app().settings().text(Key::TEnd), "1000000000");
    assert!(window.app().wave_frame().is_none());
    assert!(
        window
            .figures()
            .iter()
            .flat_map(|figure| &figure.marks)
            .all(|mark| mark.stale)
    );

    window.wait_until(|app| app.wave_frame().is_some());
    assert!(window.says("largest ≥"));
}

#[test]
fn a_blow_up_is_shown_with_its_time() {
    let mut window = Window::open(
        settings_with(&[(Key::F, "focusing"), (Key::Amplitude, "50")]),
        [1280.0, 720.0],
    );
    assert!(window.figures()[0].notes.is_empty());
    window.press(Press::End);
    window.click("log");
    let [wave, _, drift] = window.figures();
    let blown_up = wave.notes.iter().filter(|note| note.text == "has blown up");
    assert_eq!(blown_up.count(), 2);
    assert_eq!(drift.y.scale, Scale::Log);
    for (method, note) in window.app().settings().methods.iter().zip(&drift.notes) {
        let mut plain = simulation(window.app().settings(), method);
        plain.advance(100).unwrap_err();
        let words = format!("diverged at t = 0.{}", plain.steps());
        assert!(window.says(&words));
        assert_eq!(*note, Note::on(method, words.clone()));
    }
    assert_eq!(drift.notes.len(), 2);
}

#[test]
fn side_by_side_panels_and_the_four_controls_fit_small_windows() {
    for size in [[1280.0, 720.0], [1024.0, 600.0], [960.0, 540.0]] {
        let mut window = Window::open(settings_with(&[(Key::TEnd, "1")]), size);
        window.click("Side by side");
        let screen = Rect::from_min_size(Pos2::ZERO, size.into());
        let controls = [
            "f  force",
            "θ  regularity slider",
            "h  step size slider",
            "N  grid points slider",
            "Play",
            "Overlaid",
        ];
        for label in controls.into_iter().chain([
            "Plot of SLR: Spectrum",
            "Plot of LR23: Spectrum",
            "Plot of LR23: Solution u(x, t)",
        ]) {
            assert!(
                window
                    .0
                    .get_all_by_label(label)
                    .all(|node| screen.contains_rect(node.rect())),
                "{label} at {size:?}"
            );
        }
    }
}
