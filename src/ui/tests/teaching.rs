//! Lessons, presenting, pinning, undo, reversal, films and the keyboard.

use egui::accesskit::Role;
use egui::{Key as Press, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};

use super::{Shell, Window};
use crate::figures::Plot;
use crate::figures::model::{Figure, Shape};
use crate::formats::scene::Document;
use crate::settings::Key;
use crate::testing::simulation;
use crate::ui::App;

const ENERGY: Plot = Plot::Energy;

impl Window {
    /// Presses `key` with Ctrl (⌘ on a Mac), and waits for the window to settle.
    pub(super) fn press_with_ctrl(&mut self, key: Press) {
        self.0.key_press_modifiers(Modifiers::COMMAND, key);
        self.settle();
    }

    /// Returns the current value of a setting as text.
    pub(super) fn setting_text(&self, key: Key) -> String {
        self.app().settings().text(key)
    }
}

/// Returns the points `[time, mean]` of the band called `name`.
pub(super) fn band(figure: &Figure, name: &str) -> Vec<[f64; 2]> {
    let mark = figure
        .marks
        .iter()
        .find(|mark| mark.name.as_deref() == Some(name));
    let Some(Shape::Band(band)) = mark.map(|mark| &mark.shape) else {
        panic!("no band {name}")
    };
    band.iter().map(|spread| [spread.x, spread.mean]).collect()
}

#[test]
fn page_keys_move_between_stages_whose_curves_are_hidden_until_played_or_answered() {
    let mut window = Window::new();
    window.click("Lessons");
    window.click("9. Verlet's method");
    assert!(window.says("Does it keep the energy as well?"));
    assert!(!window.says("over 40 times"));
    assert_eq!(window.setting_text(Key::H), "0.03");
    assert_eq!(band(&window.figure(ENERGY), "Verlet"), [[0.0; 2]; 0]);
    window
        .0
        .key_press_modifiers(Modifiers::SHIFT, Press::ArrowRight);
    window.settle();
    assert!((band(&window.figure(ENERGY), "Verlet").last().unwrap()[0] - 5.0).abs() < 0.05);

    window
        .0
        .key_press_modifiers(Modifiers::SHIFT, Press::PageDown);
    window.settle();
    assert!(window.says("2 of 3"));
    assert_eq!(window.setting_text(Key::H), "0.032");
    assert_eq!(window.step(), 0);
    assert!(!window.says("mode 63 grew"));
    window.press(Press::A);
    assert!(window.says("Mode 63 explodes"));
    assert!(!window.says("mode 63 grew"));
    window.enter("h  step size", "0.033");
    assert!(window.says("grew"));
    window.enter("h  step size", "0.01");
    assert!(window.says("2 of 3"));
    assert!(!window.says("mode 63 grew"));
    assert!(window.says("Out of date"));
    for _ in 0..2 {
        window
            .0
            .key_press_modifiers(Modifiers::SHIFT, Press::PageUp);
        window.settle();
        assert!(window.says("1 of 3"));
        assert_eq!(window.setting_text(Key::H), "0.03");
    }
}

#[test]
fn a_presentation_has_large_type_the_main_controls_and_a_way_out() {
    let mut window = Window::new();
    window.press(Press::F5);
    window.0.run_steps(4);
    assert!(window.0.ctx.zoom_factor() > 1.15);
    assert!(!window.says("Initial data"));
    assert!(!window.says("File"));
    window.drag("h  step size slider", 0.9);
    assert!(window.app().settings().h > 0.3);
    let small = window.0.get_by_label("Plot: Spectrum").rect().area();
    window.click("Maximise: Spectrum");
    assert!(window.0.get_by_label("Plot: Spectrum").rect().area() > 4.0 * small);
    assert!(!window.says("Plot: Solution"));
    window.press(Press::Escape);
    window.press(Press::Escape);
    assert!(window.says("Initial data"));
    assert!(window.says("Plot: Solution"));
    assert!((window.0.ctx.zoom_factor() - 1.0).abs() < 1e-6);
}

#[test]
fn a_pinned_run_stays_under_its_difference_and_goes_into_a_scene() {
    let mut window = Window::new();
    let before = band(&window.figure(ENERGY), "LR23");
    window.press(Press::P);
    window.enter("h  step size", "0.05");
    let figure = window.figure(ENERGY);
    assert_eq!(band(&figure, "LR23, h = 0.1"), before);
    assert_ne!(band(&figure, "LR23"), before);
    let labels: Vec<&str> = figure.tags.iter().map(|tag| tag.name.as_str()).collect();
    assert_eq!(
        labels,
        [
            "SLR (h = 0.05)",
            "LR23 (h = 0.05)",
            "SLR (h = 0.1)",
            "LR23 (h = 0.1)"
        ]
    );
    let scene = window.app().scene();
    assert_eq!(
        Document::parse(&scene.to_toml(), None).unwrap().scene,
        *scene
    );
    window.click("Unpin h = 0.1");
    assert!(
        window
            .figure(ENERGY)
            .legend()
            .map(|(name, _)| name)
            .eq(["SLR", "LR23", "forecast"])
    );
}

#[test]
fn one_drag_is_one_change_and_every_change_can_be_undone_and_redone() {
    let mut window = Window::new();
    let mut scenes = vec![window.app().scene().clone()];
    let changes: [fn(&mut Window); 5] = [
        |window| {
            let places =
                [0.5, 0.6, 0.7, 0.8].map(|share| window.across("θ  regularity slider", share));
            window.0.hover_at(places[0]);
            window.0.drag_at(places[0]);
            for place in places {
                window.0.hover_at(place);
                window.0.run_steps(2);
            }
            window.0.drop_at(places[3]);
            window.settle();
        },
        |window| window.enter("N  grid points", "50"),
        |window| window.press(Press::P),
        |window| window.choose_force("cubic"),
        |window| {
            window.click("Lessons");
            window.click("8. Three modes");
        },
    ];
    for change in changes {
        change(&mut window);
        assert!(!scenes.contains(window.app().scene()));
        scenes.push(window.app().scene().clone());
    }
    for scene in scenes.iter().rev().skip(1) {
        window.press_with_ctrl(Press::Z);
        assert_eq!(window.app().scene(), scene);
    }
    window.assert_wave_is_true();
    for scene in &scenes[1..] {
        window.press_with_ctrl(Press::Y);
        assert_eq!(window.app().scene(), scene);
    }
}

#[test]
fn time_turns_round_at_the_playhead_and_each_method_lands_where_a_reversed_run_does() {
    let mut window = Window::new();
    window.press(Press::End);
    let settings = window.app().settings().clone();
    window.press(Press::T);
    assert_eq!(window.setting_text(Key::ReverseAt), "20");
    window.press(Press::End);
    assert!(window.says("t = 0.0, back from 20"));
    assert!(window.says("lands"));
    for (method, run) in settings
        .methods
        .iter()
        .zip(&window.app().wave_frame().unwrap().methods)
    {
        let mut there = simulation(&settings, method);
        there.advance(200).unwrap();
        let mut back = there.reversed().unwrap();
        back.advance(200).unwrap();
        assert_eq!(
            run.landing,
            back.state().error(&settings.initial_state().unwrap()).ok()
        );
        assert_eq!(run.landing.unwrap() < 1e-13, method.id() == "slr");
    }
    window.press(Press::T);
    assert_eq!(*window.app().settings(), settings);
}

#[test]
fn a_click_or_the_keyboard_plots_a_point_or_a_mode_against_time() {
    let mut window = Window::new();
    window.click_at(window.across("Plot: Solution u(x, t)", 0.75));
    let (settings, point) = (window.app().settings().clone(), window.figure(Plot::Point));
    assert_eq!(point.title, "u at x = 1.57");
    let mut run = simulation(&settings, &settings.methods[1]);
    let noted = band(&point, "LR23");
    assert_eq!(noted.len(), 201);
    for [_, u] in noted {
        assert!((u - run.state().u()[96]).abs() < 1e-14);
        run.step().unwrap();
    }

    window.show("Wave");
    window.0.get_by_label("Plot: Spectrum").focus();
    window.0.run_steps(3);
    // From the middle, k = 8, to 0.6 of the way along the logarithmic axis.
    (0..5).for_each(|_| window.press(Press::ArrowRight));
    window.press(Press::Enter);
    assert_eq!(window.figure(Plot::Growth).title.as_str(), "Mode 12");
    assert_eq!(window.step(), 0);
}

#[test]
fn each_plot_has_a_computed_summary_and_the_help_opens_from_the_keyboard() {
    let mut window = Window::new();
    window.press(Press::L);
    let summary = window
        .0
        .get_by_label("Plot: Spectrum")
        .accesskit_node()
        .description()
        .unwrap();
    assert!(
        summary.starts_with("|û(k)| against k from 1 to 64. SLR starts at 0.1"),
        "{summary}"
    );
    assert!(summary.contains("at k = 1"), "{summary}");
    window.press(Press::Questionmark);
    assert!(window.says("previous or next stage"));
    window.press(Press::Escape);
    window.click("Help");
    window.click("The equation and the plots");
    assert!(window.says("θ, the regularity"));
    assert!(window.says("each mode's action against time"));
}

#[test]
fn a_film_is_that_of_the_command_and_a_cancelled_one_leaves_the_old_file() {
    let (mut window, shell) = (Window::new(), Shell::new());
    window.enter("h  step size", "2");
    window.press_with_ctrl(Press::E);
    window.0.run_steps(4);
    window.0.event(egui::Event::Text(
        shell.path("window.gif").to_str().unwrap().into(),
    ));
    window.press(Press::Enter);
    window.settle();
    shell.ok("figure --plot wave --h 2 --t-end 20 --out command.gif");
    assert!(shell.bytes("window.gif") == shell.bytes("command.gif"));
    let mut decoder =
        gif::Decoder::new(std::fs::File::open(shell.path("window.gif")).unwrap()).unwrap();
    let frames: Vec<Vec<u8>> = std::iter::from_fn(|| {
        decoder
            .read_next_frame()
            .unwrap()
            .map(|frame| frame.buffer.to_vec())
    })
    .collect();
    // The 10 steps are too far apart for the wave, so frames lie between them.
    assert!(frames.len() > 30);
    assert!(frames.windows(2).all(|pair| pair[0] != pair[1]));

    window.press(Press::Escape);
    window.enter("h  step size", "0.001");
    window.press_with_ctrl(Press::E);
    window
        .0
        .get_by_role_and_label(Role::Button, "Replace")
        .click();
    window.0.run_steps(3);
    window.0.get_by_label("Cancel").click();
    window.wait_until(App::is_settled);
    assert!(window.says("was cancelled"));
    assert!(shell.bytes("window.gif") == shell.bytes("command.gif"));
}
