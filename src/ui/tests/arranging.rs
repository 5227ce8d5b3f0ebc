//! The sizes of the plots, the user's own arrangement, and the choice of a mode.

use egui::accesskit::Role;
use egui::{Key as Press, Rect, vec2};
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::figures::model::Shape;
use crate::figures::{Plot, Subject};
use crate::formats::scene::Document;
use crate::testing::settings_from_flags;

impl Window {
    /// Returns the rectangles, in pixels, of the plots whose accessible names contain `text`.
    pub(super) fn plot_areas(&self, text: &str) -> Vec<Rect> {
        let is_a_plot = |label: &str| {
            (label.starts_with("Plot:") || label.starts_with("Plot of")) && label.contains(text)
        };
        let plots = self
            .0
            .query_all_by(|node| node.label().is_some_and(|label| is_a_plot(&label)));
        plots
            .map(|plot| plot.rect() * self.0.ctx.zoom_factor())
            .collect()
    }
}

#[test]
fn side_by_side_each_drift_is_large_and_no_plot_is_small() {
    for flags in ["", "--f sine", "--dim 2 --n 16", "--method slr,lr23,ti00"] {
        let mut window = Window::open(
            settings_from_flags(&format!("--t-end 200 {flags}")),
            [1280.0, 720.0],
        );
        window.press(Press::End);
        window.press(Press::B);
        for _ in 0..9 {
            window.press(Press::V);
            let is_of_the_error = window.app().scene().view.subject == Subject::Error;
            let main = if is_of_the_error {
                "Error of time stepping"
            } else {
                "nergy drift"
            };
            let (drifts, all) = (window.plot_areas(main), window.plot_areas(""));
            let case = format!("{flags}, {:?}: {all:?}", window.app().scene().view.subject);
            let has_drifts = window.app().scene().view.subject != Subject::Why;
            assert_eq!(
                drifts.len(),
                usize::from(has_drifts) * window.app().settings().methods.len()
            );
            assert!(drifts.iter().all(|area| area.height() >= 250.0), "{case}");
            assert!(all.iter().all(|area| area.height() >= 120.0), "{case}");
        }
    }
}

#[test]
fn one_click_gives_each_drift_its_own_scale() {
    let mut window = Window::open(settings_from_flags("--t-end 1000"), [1280.0, 720.0]);
    window.press(Press::B);
    let mut top_of_slr = |click: bool| {
        if click {
            window.click("Own scales");
        }
        window.0.state().axes_of(Plot::Energy, 0).unwrap().y.high
    };
    assert!(top_of_slr(false) > 0.08);
    assert!(top_of_slr(true) < 2e-3);
}

#[test]
fn a_divider_is_dragged_a_plot_hidden_or_added_and_a_scene_keeps_that() {
    let mut window = Window::new();
    let before = window.plot_areas("energy drift")[0];
    let from = before.center_top() - vec2(0.0, 36.0);
    window.0.hover_at(from);
    window.0.drag_at(from);
    for by in [40.0, 80.0] {
        window.0.hover_at(from - vec2(0.0, by));
        window.0.run_steps(2);
    }
    window.0.drop_at(from - vec2(0.0, 80.0));
    window.settle();
    assert!((window.plot_areas("energy drift")[0].height() - before.height() - 80.0).abs() < 3.0);
    window.click("Hide: Spectrum");
    assert!(window.plot_areas("Spectrum").is_empty());
    assert!(window.plot_areas("Solution")[0].width() > 800.0);
    window.click("View");
    window.0.get_by_label_contains("Plots").click();
    window.0.run_steps(6);
    window
        .0
        .get_by_role_and_label(Role::CheckBox, "Multipliers")
        .click();
    window.settle();
    window.press(Press::Escape);
    window.press(Press::Escape);
    window.press(Press::D);
    let scene = window.app().scene().clone();
    let plots: Vec<Plot> = scene.view.arrangement(&scene.settings).plots().collect();
    assert_eq!(plots, [Plot::Wave, Plot::Momentum, Plot::Multipliers]);
    assert_eq!(
        Document::parse(&scene.to_toml(), None).unwrap().scene,
        scene
    );
    window.click_at(window.plot_areas("Solution")[0].center());
    assert!(window.says("Plot: u at x"));
    assert!(window.says("Plot: Multipliers"));
    window.show("Wave");
    assert_eq!(
        window.plot_areas("momentum drift")[0].y_range(),
        before.y_range()
    );
}

#[test]
fn a_click_on_a_mode_in_one_plot_chooses_it_in_all() {
    let mut window = Window::open(
        settings_from_flags("--n 16 --h 0.3 --t-end 20"),
        [1280.0, 720.0],
    );
    window.show("Why");
    for (plot, title, mode) in [
        (Plot::Multipliers, "Multipliers", 3),
        (Plot::Moduli, "Growth in a step", 5),
        (Plot::Amplification, "Growth rate", 7),
    ] {
        let (figure, view) = (window.figure(plot), window.app().axes_of(plot, 0).unwrap());
        let dot = figure.marks.iter().find_map(|mark| match &mark.shape {
            Shape::Scatter { points, modes, .. } => {
                Some(points[modes.iter().position(|dot| dot.index[0] == mode)?])
            }
            _ => None,
        });
        let [x, y] = [0, 1].map(|axis| view.xy()[axis].share(dot.unwrap()[axis]) as f32);
        window.click_at(window.plot_areas(title)[0].lerp_inside([x, 1.0 - y]));
        window.0.run_steps(15);
        assert_eq!(
            window.figure(Plot::Phase).title,
            format!("Orbit of mode {mode}")
        );
        for other in [
            Plot::Multipliers,
            Plot::Moduli,
            Plot::Amplification,
            Plot::Actions,
        ] {
            assert_eq!(window.figure(other).tags[0].name, format!("mode {mode}"));
        }
    }
}

#[test]
fn type_grows_with_the_window_and_a_mac_is_shown_its_own_keys() {
    let mut window = Window::open(settings_from_flags("--t-end 1"), [1920.0, 1080.0]);
    window.0.run_steps(3);
    assert!((window.0.ctx.zoom_factor() - 1.2).abs() < 1e-6);
    let label = |window: &Window| crate::ui::commands::OPEN.shortcut(&window.0.ctx);
    window.0.ctx.set_os(egui::os::OperatingSystem::Nix);
    assert_eq!(label(&window), "Ctrl+O");
    window.0.ctx.set_os(egui::os::OperatingSystem::Mac);
    assert_eq!(label(&window), "⌘O");
}

#[test]
fn the_predicted_tongues_are_a_table_that_sorts_and_runs_a_row() {
    let mut window = Window::open(
        settings_from_flags("--n 32 --method slr --t-end 1"),
        [1280.0, 720.0],
    );
    window.click("Resonances");
    window.click("Predictions…");
    let first = |window: &Window| {
        window
            .0
            .query_all_by_label_contains("method SLR, mode")
            .next()
            .unwrap()
            .rect()
            .center()
    };
    window.click("Sort by h from");
    window.click_at(first(&window));
    assert!((window.app().settings().h * 16.0 - 3.136).abs() < 0.005);
}
