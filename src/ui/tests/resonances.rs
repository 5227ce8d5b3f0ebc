//! The Resonances tab, and the guides to h in the Lab.

use egui::{Event, Key as Press, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::figures::Plot;
use crate::figures::model::{Ink, Shape};
use crate::settings::{Key, Settings};
use crate::testing::{assert_within, settings_from_flags, settings_with};

/// The accessible name of the scan's plot.
const SCAN_PLOT: &str = "Plot: Largest energy error up to t = 500";

/// Opens a window with `settings`, reduced to 32 grid points, an end time of 500 and a scan of 40 points.
fn open(settings: Settings) -> Window {
    Window::open(
        Settings {
            n: 32,
            t_end: 500.0,
            points: 40,
            ..settings
        },
        [1280.0, 720.0],
    )
}

#[test]
fn a_click_on_a_spike_shows_its_mode_growing() {
    let mut window = open(settings_with(&[]));
    window.click("Resonances");
    // Just beside the spike of mode 14, whose tongue is (0.22326, 0.22440).
    window.click_at(window.across(SCAN_PLOT, (0.2248 - 0.03) / 0.22));
    assert_within(window.app().settings().h, 0.2237, 0.2240, "h");
    assert!(window.says(SCAN_PLOT));
    assert!(window.says("In SLR, mode 14 grew"));
    assert!(window.says("mode 14 should grow by a factor e every 28 time units"));

    let spectrum = window.figure(Plot::Spectrum);
    let peak = |id: &str| {
        let curves = spectrum
            .marks
            .iter()
            .filter(|mark| mark.owner.as_ref().is_some_and(|owner| owner.id() == id));
        let points = curves
            .filter_map(|mark| {
                if let Shape::Curve(trace) = &mark.shape {
                    Some(trace.points())
                } else {
                    None
                }
            })
            .flatten();
        10_f64
            .powf(points.max_by(|a, b| a[1].total_cmp(&b[1])).unwrap()[0])
            .round() as u32
    };
    assert_eq!(peak("slr"), 14);
    assert!(peak("lr23") < 4);
    assert!(
        spectrum
            .marks
            .iter()
            .any(|mark| mark.shape == Shape::Beam(14_f64.log10()))
    );

    // The predicted line lies on the measured one while that rises a hundredfold.
    let growth = window.figure(Plot::Growth);
    let curve = |ink: Ink| -> Vec<[f64; 2]> {
        match &growth
            .marks
            .iter()
            .find(|mark| mark.ink == ink)
            .unwrap()
            .shape
        {
            Shape::Band(band) => band.iter().map(|spread| [spread.x, spread.mean]).collect(),
            Shape::Curve(trace) => trace.points().to_vec(),
            other => panic!("{other:?}"),
        }
    };
    let (measured, predicted) = (
        &curve(Ink::Method(crate::Method::SLR)),
        &curve(Ink::Predicted(crate::Method::SLR)),
    );
    for t in [40.0, 100.0, 160.0] {
        let [a, b] = [measured, predicted]
            .map(|points| crate::figures::model::trace::interpolated(points, t).unwrap()[1]);
        assert_within(a - b, -0.1, 0.1, "the gap in decades");
    }
}

#[test]
fn the_lab_plays_on_during_a_scan() {
    let mut window = open(settings_with(&[(Key::ScanTEnd, "1e8")]));
    window.0.get_by_label("Resonances").click();
    window.0.key_press(Press::Space);
    window.wait_until(|app| {
        app.scan_result().is_some() && app.wave_frame().is_some_and(|scene| scene.time > 2.0)
    });
    assert!(!window.app().scan_result().unwrap().is_complete);
    assert!(window.says("Stop"));
}

#[test]
fn scrolling_refines_the_scan_and_a_reversed_range_is_refused() {
    let mut window = open(settings_with(&[(Key::Method, "lr23")]));
    window.click("Resonances");
    window.0.hover_at(window.across(SCAN_PLOT, 0.9));
    window.0.event(Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: vec2(0.0, 500.0),
        modifiers: Modifiers::NONE,
        source: egui::MouseWheelSource::Wheel,
        phase: egui::TouchPhase::Move,
    });
    window.0.run_steps(20);
    window.settle();
    assert!(window.app().scan_result().unwrap().samples[0].len() > 55);
    window.show("Growth map");
    assert!(window.says("Reset zoom"));
    window.enter("h from", "0.3");
    assert!(window.says("is reversed"));
}

#[test]
fn a_predicted_resonance_is_run_from_its_list() {
    let mut window = open(settings_with(&[
        (Key::F, "quadratic"),
        (Key::Rho, "1/2"),
        (Key::Amplitude, "0.05"),
        (Key::HMax, "0.44"),
        (Key::HMin, "0.439"),
    ]));
    window.click("Resonances");
    window.click("Predictions…");
    assert!(window.says("Predictions use λ̄ ="));
    window.click("rest");
    assert!(window.says("no linear tongues"));
    assert!(window.says("None in this range"));
    window.click("Three waves");
    window.0.get_by_label_contains("modes 1 6 7,").click();
    window.settle();
    assert_within(window.app().settings().h, 0.439_324_5, 0.439_325_5, "h");
}

#[test]
fn buttons_lead_into_tongues_and_out_and_shift_drags_finely() {
    let mut window = open(settings_with(&[(Key::H, "0.3")]));
    window.click("Resonant steps");
    for (button, h, words) in [
        ("Next resonance", "0.3126", "mode 10 grew"),
        ("Previous resonance", "0.28444", "mode 11 grew"),
        (
            "Nearest safe h",
            "",
            "is the nearest step found that does about as well",
        ),
    ] {
        window.click(button);
        assert!(
            window.says(words),
            "{button}: {}",
            window.app().settings().h
        );
        assert!(
            window.app().settings().text(Key::H).starts_with(h),
            "{button}: {}",
            window.app().settings().h
        );
    }
    window.click("Run");
    window.click("The long-time theorem…");
    assert!(window.says("sufficient, not necessary"));
    assert!(window.says("✓ met"));
    window.click("Close");

    let (before, start) = (
        window.app().settings().h,
        window.across("h  step size slider", 0.2),
    );
    window.0.event(Event::ModifiersChanged(Modifiers::SHIFT));
    window.0.hover_at(start);
    window.0.drag_at(start);
    window.0.hover_at(start + vec2(50.0, 0.0));
    window.0.run_steps(3);
    assert_within(
        window.app().settings().h / before,
        1.002,
        1.01,
        "the change of h",
    );
}

#[test]
fn safe_h_stays_at_a_safe_step_leaves_a_resonance_and_says_when_none_is_safe() {
    let mut window = open(settings_from_flags("--method slr --h 0.2"));
    window.click("Resonant steps");
    window.click("Nearest safe h");
    assert!(window.says("h = 0.2 already does about as well"));
    window.click("Next resonance");
    assert!(window.says("In SLR, mode 15 grew"));
    assert!(window.says("lies in a tongue"));
    window.press(Press::S);
    assert!(window.says("is the nearest step found"));
    assert!(!window.says("mode 15 grew"));

    window.choose_force("focusing");
    let h = window.app().settings().h;
    window.press(Press::S);
    assert!(window.says("No step near"));
    assert_eq!(window.app().settings().h.to_bits(), h.to_bits());
}

#[test]
fn a_chosen_mode_stays_until_the_foot_names_another() {
    let mut window = open(settings_with(&[(Key::H, "0.3126")]));
    window
        .0
        .state_mut()
        .change_view(|view| view.mode = Some(10));
    window.click("Resonances");
    window.enter("h  step size", "0.3127");
    assert_eq!(window.app().scene().view.mode, Some(10));
    window.choose("Run", "Previous resonance");
    window.choose("Run", "Previous resonance");
    let title = window.figure(Plot::Growth).title;
    assert_ne!(title, "Mode 10");
    assert!(
        window.says(&format!("{} grew", title.to_lowercase())),
        "{title}"
    );
}

#[test]
fn a_search_for_a_safe_step_shows_its_progress_and_ends_on_cancel_or_on_any_change() {
    let mut window = Window::new();
    window.click("Resonant steps");
    window.start_typing("h  step size", "1e-9");
    window.0.key_press(Press::Enter);
    for is_cancelled in [true, false] {
        window.0.run_steps(3);
        window.0.get_by_label("Nearest safe h").click();
        window.step_until(|window| window.says("with real runs"));
        window
            .0
            .get_by_label(if is_cancelled { "Cancel" } else { "Auto" })
            .click();
        window.0.run_steps(4);
        assert!(!window.app().is_searching());
        assert!(!window.says("with real runs"));
        assert_eq!(window.app().settings().text(Key::H), "1e-9");
    }
}

#[test]
fn the_forecast_is_labelled_and_can_be_switched_off() {
    let mut window = open(settings_with(&[]));
    window.click("Resonances");
    for is_shown in [true, false] {
        for plot in [Plot::Scan, Plot::Energy] {
            assert_eq!(
                window
                    .figure(plot)
                    .legend()
                    .any(|(name, _)| name == "forecast"),
                is_shown
            );
        }
        assert_eq!(
            window.0.query_all_by_label("forecast").next().is_some(),
            is_shown
        );
        window.press(Press::F);
    }
}

#[test]
fn the_forecast_is_labelled_where_the_header_has_no_room() {
    let mut window = open(settings_from_flags("--dim 2 --n 8 --t-end 100"));
    for view in ["Wave", "Why"] {
        window.show(view);
        let labels =
            ["forecast", "rough forecast"].map(|name| window.0.query_all_by_label(name).count());
        assert_eq!(labels.iter().sum::<usize>(), 1, "{view}");
    }
}

#[test]
fn a_study_whose_runs_end_apart_offers_steps_that_divide_the_end_time() {
    let mut window = open(settings_from_flags("--h-list 0.3,0.15,0.075"));
    window.click("Accuracy");
    assert!(window.says("from t = 1.05 to 1.2"));
    window.click("Use steps that divide t");
    assert!(!window.says("different times"));
    assert!(window.says("0.143"));
}

#[test]
fn a_hidden_forecast_is_not_computed_and_hiding_it_keeps_the_scan() {
    let mut window = open(settings_with(&[]));
    let has_forecasts = |window: &Window| {
        let scan = window.app().scan_result().unwrap();
        scan.samples[0].iter().any(|point| point.forecast.is_some())
    };
    window.press(Press::F);
    window.click("Resonances");
    assert!(!has_forecasts(&window));
    window.press(Press::F);
    assert!(window.figure(Plot::Scan).has_forecast());
    window.press(Press::F);
    assert!(has_forecasts(&window));
    assert!(!window.figure(Plot::Scan).has_forecast());
}

#[test]
fn a_pinned_run_takes_over_its_finished_scan() {
    let mut window = open(settings_with(&[]));
    window.click("Resonances");
    window.press(Press::F);
    window.click("Lab");
    window.press(Press::P);
    window.enter("N  grid points", "16");
    window.click("Resonances");
    // Only the first scan was made with forecasts.
    let pinned = window.app().pinned_scans().unwrap();
    assert!(pinned[0].1.request.with_forecast);
    assert!(!window.app().scan_result().unwrap().request.with_forecast);
}
