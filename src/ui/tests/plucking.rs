//! Plucking the wave, and the walls that hold it.

use egui::{Event, Key as Press, Modifiers, PointerButton, Pos2, Rect, vec2};
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::Boundary;
use crate::figures::model::{Ink, Shape};
use crate::figures::{Plot, Subject};
use crate::settings::Data;
use crate::testing::{assert_within, largest, settings_from_flags};

const DESKTOP: [f32; 2] = [1280.0, 720.0];

impl Window {
    fn wave_rect(&self) -> Rect {
        let plots = self.0.get_all_by_label_contains(": Solution");
        plots
            .map(|plot| plot.rect())
            .find(|rect| rect.height() > 40.0)
            .unwrap()
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.0.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.0.run_steps(2);
    }

    /// Presses at `from`, and moves to `to` without letting go.
    fn pull(&mut self, from: Pos2, to: Pos2) {
        self.0.hover_at(from);
        self.button(from, true);
        for pos in [from.lerp(to, 0.5), to] {
            self.0.hover_at(pos);
            self.0.run_steps(2);
        }
    }
}

#[test]
fn a_drag_holds_a_bump_under_the_pointer_and_letting_go_is_one_undo_step() {
    let settings = settings_from_flags("--u0 0 --boundary fixed --t-end 20");
    let mut window = Window::open(settings.clone(), DESKTOP);
    let (rect, view) = (
        window.wave_rect(),
        window.app().axes_of(Plot::Wave, 0).unwrap(),
    );
    let to = rect.lerp_inside([0.7, 0.2]);
    window.pull(rect.center(), to);
    assert_eq!(*window.app().settings(), settings);
    let held = window
        .figure(Plot::Wave)
        .marks
        .into_iter()
        .find_map(|mark| match mark.shape {
            Shape::Curve(curve) => Some(curve.extent().high),
            _ => None,
        });
    window.button(to, false);
    let (u, grid) = (window.initial_u(), settings.grid().unwrap());
    let top = (0..128).max_by(|&a, &b| u[a].total_cmp(&u[b])).unwrap();
    assert_within(
        grid.coordinate(top) - view.x.at(0.7),
        -0.03,
        0.03,
        "the bump's place",
    );
    assert_within(u[top] / view.y.at(0.8), 0.99, 1.01, "the bump's height");
    assert_within(held.unwrap() - u[top], -1e-14, 1e-14, "the held height");
    assert_eq!(window.app().scene().view.subject, Subject::Wave);
    window.step_until(|window| {
        window
            .app()
            .wave_frame()
            .is_some_and(|frame| frame.step > 0)
    });
    window.0.get_by_label("Undo").click();
    window.0.run_steps(4);
    assert_eq!(*window.app().settings(), settings);
}

#[test]
fn a_click_still_chooses_a_point_and_escape_drops_a_pluck() {
    let mut window = Window::new();
    let (settings, rect) = (window.app().settings().clone(), window.wave_rect());
    window.pull(rect.center(), rect.center_top());
    window.0.key_press(Press::Escape);
    window.0.run_steps(2);
    window.button(rect.center_top(), false);
    window.click_at(rect.lerp_inside([0.75, 0.5]));
    assert_eq!(window.app().scene().view.subject, Subject::Point);
    assert_eq!(*window.app().settings(), settings);
}

#[test]
fn a_drag_on_a_map_raises_the_membrane_where_it_began() {
    let mut window = Window::open(
        settings_from_flags("--u0 0 --dim 2 --n 40 --boundary fixed --t-end 1"),
        DESKTOP,
    );
    let from = window.wave_rect().lerp_inside([0.26, 0.26]);
    window.pull(from, from - vec2(0.0, 30.0));
    window.button(from - vec2(0.0, 30.0), false);
    let u = window.initial_u();
    assert_eq!(
        u.iter().position(|&value| value >= largest(&u)),
        Some(10 * 40 + 29)
    );
}

#[test]
fn on_a_phone_a_finger_plucks_on_the_curve_and_scrolls_away_from_it() {
    let scene = crate::formats::scene::Document::parse(
        "u0 = '0'\nt_end = 1\nview = { plots = ['wave'], paused = true }",
        None,
    );
    let start = crate::ui::Start {
        document: scene.ok(),
        ..Default::default()
    };
    let mut window = Window::start(start, [390.0, 664.0]);
    for (height, plucks) in [(0.9, false), (0.52, true)] {
        let from = window.wave_rect().lerp_inside([0.5, height]);
        window.pull(from, from - vec2(0.0, 40.0));
        window.button(from - vec2(0.0, 40.0), false);
        assert_eq!(
            matches!(window.app().settings().data, Data::Sampled(_)),
            plucks
        );
    }
}

#[test]
fn a_kink_on_a_ring_is_offered_free_ends_which_are_then_drawn() {
    let mut window = Window::open(settings_from_flags("--u0 tanh(8x) --t-end 1"), DESKTOP);
    let has_walls = |window: &mut Window| {
        window
            .figure(Plot::Wave)
            .marks
            .iter()
            .any(|mark| mark.ink == Ink::Wall(Boundary::Free))
    };
    assert!(!has_walls(&mut window));
    window.click("Use free ends");
    assert!(has_walls(&mut window));
    assert!(!window.says("Warning"));
}

#[test]
fn other_ends_for_an_imported_file_read_it_again() {
    let (mut window, folder) = (Window::new(), tempfile::tempdir().unwrap());
    let path = folder.path().join("arch.csv");
    let arch = |j: f64| (std::f64::consts::PI * j / 32.0).sin();
    let rows: Vec<String> = (0..=32).map(|j| arch(j.into()).to_string()).collect();
    std::fs::write(&path, format!("u\n{}\n", rows.join("\n"))).unwrap();
    window.use_file_dialog(Press::I, &path);
    window.press(Press::Enter);
    window.act(crate::ui::action::Action::Set(
        crate::settings::Key::Boundary,
        "fixed".into(),
    ));
    window.settle();
    window.press(Press::Enter);
    assert_within(
        window.initial_u()[0] - arch(0.5),
        -1e-14,
        1e-14,
        "the error in the first cell",
    );
}
