//! The further views and the dialogs.

use egui::accesskit::Role;
use egui::{Key as Press, Modifiers};
use egui_kittest::kittest::Queryable;

use super::{Shell, Window};
use crate::Method;
use crate::figures::Plot;
use crate::figures::model::Shape;
use crate::settings::{FINE_GRID, Key, PRESETS};
use crate::testing::{assert_within, settings_with, simulation};

impl Window {
    /// Returns the fitted order of the method with this name, and asserts that the window shows it.
    fn order_of(&self, method: &str) -> f64 {
        let result = self.app().convergence_result().unwrap();
        let series = result
            .series
            .iter()
            .find(|series| series.method.name() == method);
        let order = result.order(&series.unwrap().method).unwrap();
        assert!(self.says(&format!("{order:.2}")));
        order
    }

    /// Types `path` into the open file dialog, and presses Enter.
    pub(super) fn save_as(&mut self, path: &std::path::Path) {
        self.start_typing("File name", "");
        self.0.key_press_modifiers(Modifiers::COMMAND, Press::A);
        self.0.event(egui::Event::Text(path.display().to_string()));
        self.press(Press::Enter);
        self.0.run_steps(2);
    }

    /// Returns the y values of the curve that is mark number `index` of `plot`.
    fn curve(&mut self, plot: Plot, index: usize) -> Vec<f64> {
        let Shape::Curve(trace) = &self.figure(plot).marks[index].shape else {
            panic!("{plot:?} shows curves")
        };
        trace.points().iter().map(|point| point[1]).collect()
    }
}

#[test]
fn with_one_click_and_a_drag_of_theta_the_classical_methods_lose_their_order() {
    let mut window = Window::new();
    window.click("Accuracy");
    window.click(FINE_GRID.name);
    for method in ["SLR", "LR23", "TI00", "TI19"] {
        assert_within(window.order_of(method), 1.95, 2.05, method);
    }
    window.drag("θ  regularity slider", 0.11);
    assert_within(window.app().settings().theta, 1.15, 1.25, "θ");
    for (method, order) in [("SLR", 1.82), ("LR23", 2.0), ("TI00", 0.75), ("TI19", 0.74)] {
        assert_within(window.order_of(method), order - 0.1, order + 0.1, method);
    }
    window.click("Plot: Error against CPU time");
}

#[test]
fn a_long_study_shows_its_progress_and_no_old_orders() {
    let mut window = Window::new();
    window.click("Accuracy");
    assert!(window.says("2.0"));
    window.start_typing("Errors at t =", "1e7");
    window.0.key_press(Press::Enter);
    window.wait_until(|app| {
        app.convergence_result()
            .is_some_and(|result| result.progress.seconds_left.is_some())
    });
    assert!(window.says("0 %, about "));
    assert!(!window.says("2.0"));
    assert!(
        window
            .figure(Plot::Convergence)
            .marks
            .iter()
            .all(|mark| mark.stale)
    );
    window.0.get_by_label("Stop").click();
    window.0.run_steps(3);
    // This panics if the worker keeps publishing.
    window.0.run();
    assert!(window.says("Resume"));
    window.click("Lab");
    window.assert_wave_is_true();
}

#[test]
fn each_entry_of_the_papers_menu_loads_its_experiment() {
    let mut window = Window::new();
    for preset in PRESETS {
        window.click("Lessons");
        window
            .0
            .get_by_label_contains("The paper's experiments")
            .click();
        window.0.run_steps(6);
        window
            .0
            .get_all_by_label(preset.name)
            .last()
            .unwrap()
            .click();
        window.0.run_steps(6);
        assert_eq!(*window.app().settings(), preset.settings());
        assert_eq!(
            window.says("fitted order"),
            preset.shows == crate::settings::Shows::Study
        );
    }
}

#[test]
fn every_method_has_a_card_and_six_run_together() {
    let mut window = Window::new();
    window.click("All methods…");
    for method in Method::all() {
        window
            .0
            .get_by_role_and_label(Role::Button, method.name())
            .click();
        window.0.run_steps(3);
        let card = method.card();
        assert!(
            [
                crate::ui::lab::scheme::formula(&method),
                card.source,
                card.watch
            ]
            .iter()
            .all(|text| window.says(text)),
            "{}",
            method.id()
        );
    }
    for name in ["Lie", "TI19", "Gautschi", "SLR-C", "ERKN"] {
        window.click(&format!("Run {name}"));
    }
    window.click("Close");
    window.press(Press::End);
    assert_eq!(
        window.app().settings().text(Key::Method),
        "slr,lr23,ti19,slr-c,gautschi,lie"
    );
    window.assert_wave_is_true();
}

#[test]
fn each_switch_brings_its_plot() {
    let mut window = Window::new();
    window.press(Press::End);
    window.press(Press::F);
    for (switch, plot) in [
        ("momentum", "Plot: Relative momentum drift"),
        ("actions", "Plot: Action drift"),
    ] {
        assert!(!window.says(plot));
        window.click(switch);
        assert!(window.says(plot), "{plot}");
    }
    for (view, plot) in [
        ("Actions", "Plot of LR23: Action of each mode"),
        ("Space–time", "Plot of LR23: Space and time"),
        ("u and v", "Plot: Velocity v(x, t)"),
        ("Difference", "Plot: Difference"),
    ] {
        assert!(!window.says(plot));
        window.show(view);
        assert!(window.says(plot), "{plot}");
    }
    let [slr, lr23] = [0, 1].map(|index| window.curve(Plot::Wave, index));
    assert_eq!(
        window.curve(Plot::Difference, 0),
        lr23.iter().zip(slr).map(|(a, b)| a - b).collect::<Vec<_>>()
    );
}

#[test]
fn another_dimension_picks_an_n_says_so_and_has_a_movable_slice_and_cut() {
    let mut window = Window::open(
        settings_with(&[(Key::TEnd, "1"), (Key::N, "4096")]),
        [1280.0, 720.0],
    );
    window.click("Domain and time");
    window.click("2D");
    assert!(window.says("N is now 40"));
    assert!(window.says("Spectrum by shells"));
    window.click("3D");
    assert!(window.says("N is now 20"));
    window.click("x");
    window.drag("Slice position", 0.0);
    let map = window
        .0
        .get_by_label("Plot of SLR: Solution u at x = −3.14")
        .rect();
    window.click_at(map.lerp_inside([0.5, 0.25]));
    // The line runs along y, at the first x and at z = π/2.
    let u = simulation(window.app().settings(), &Method::SLR)
        .state()
        .u();
    assert_eq!(
        window.curve(Plot::Cut, 0)[..20],
        u[15..]
            .iter()
            .step_by(20)
            .take(20)
            .copied()
            .collect::<Vec<_>>()
    );
}

#[test]
fn a_plot_exported_from_the_window_is_the_one_that_the_command_draws() {
    let (shell, mut window) = (Shell::new(), Window::new());
    shell.ok("figure --plot energy --t-end 20 --out command.svg");
    window.0.key_press_modifiers(Modifiers::COMMAND, Press::E);
    window.0.run_steps(6);
    window
        .0
        .get_by_role_and_label(Role::RadioButton, "Relative energy drift")
        .click();
    for (name, answer) in [
        ("nowhere/e.svg", "its folder does not exist"),
        ("e.doc", "must end in"),
        ("window.svg", "Saved "),
    ] {
        window.save_as(&shell.path(name));
        assert!(window.says(answer), "{answer}");
    }
    assert_eq!(shell.read("window.svg"), shell.read("command.svg"));
}

#[test]
fn a_playing_wave_is_exported_at_a_true_step() {
    let (shell, mut window) = (Shell::new(), Window::new());
    window.0.key_press(Press::Space);
    window.wait_until(|app| app.wave_frame().is_some_and(|scene| scene.time > 0.33));
    window.0.key_press_modifiers(Modifiers::COMMAND, Press::E);
    window.0.run_steps(6);
    window.settle();
    window.save_as(&shell.path("window.svg"));
    shell.ok(&format!(
        "figure --plot wave --t-end 20 --at {} --out command.svg",
        window.app().wave_frame().unwrap().time
    ));
    assert_eq!(shell.picture("window.svg"), shell.picture("command.svg"));
}
