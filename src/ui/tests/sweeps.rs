//! Sweeps, the atlas and the shift in the window.

use egui::accesskit::Role;
use egui::{Event, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::{Shell, Window};
use crate::analysis::playback::Invariant;
use crate::figures::model::{Ink, Shape};
use crate::figures::{Plot, Tab};
use crate::settings::Key;
use crate::testing::{assert_within, settings_from_flags};

/// The accessible name of LR23's panel of the atlas.
const PANEL: &str = "Plot of LR23: Largest energy error up to t = 60";

/// Opens a window that shows a finished 9 × 5 atlas over h and the amplitude, with further `flags`.
fn atlas(flags: &str) -> Window {
    let mut settings = settings_from_flags(&format!(
        "--n 32 --vary h=0.2:0.6:9,amplitude=0.25:1.25:5 {flags}"
    ));
    settings.scan_t_end = 60.0;
    let mut window = Window::open(settings, [1280.0, 720.0]);
    window.click("Resonances");
    window.show("Atlas");
    window
}

#[test]
fn a_click_on_the_atlas_lands_in_that_very_run_and_leaves_the_atlas_as_it_is() {
    let mut window = atlas("--f cubic --seed 4");
    let before = window.figure(Plot::Atlas);
    // In the third column of nine, and the fourth row of five from the bottom.
    let point = window
        .0
        .get_by_label(PANEL)
        .rect()
        .lerp_inside([2.4 / 9.0, 1.0 - 3.6 / 5.0]);
    window.click_at(point);
    let settings = window.app().settings().clone();
    assert_eq!(window.app().scene().view.tab, Tab::Lab);
    assert_eq!(
        [Key::Amplitude, Key::TEnd, Key::Seed].map(|key| settings.text(key)),
        ["1", "60", "4"]
    );
    assert_within(settings.h, 0.3 - 1e-15, 0.3 + 1e-15, "h");

    // Both methods' cells have the largest error of the Lab's runs.
    let frame = window.app().wave_frame().unwrap();
    for (mark, run) in before.marks.iter().zip(&frame.methods) {
        let Shape::Image(image) = &mark.shape else {
            panic!("{mark:?}")
        };
        let cell = 10_f64.powf(image.cell_at([0.3, 1.0]).unwrap().1);
        let largest = run.record.drift(Invariant::Energy).largest_size().unwrap();
        assert_within(
            cell / largest,
            1.0 - 1e-8,
            1.0 + 1e-8,
            "the cell over the run",
        );
    }
    assert!(!window.says("in the sweep"));
    window.0.get_by_label("Back to the sweep").click();
    window.0.run_steps(2);
    assert_eq!(window.figure(Plot::Atlas), before);
}

#[test]
fn a_click_on_a_chaotic_run_says_that_the_lab_differs_from_the_cell() {
    let mut settings =
        settings_from_flags("--f sine --n 32 --vary h=0.11:0.13:3,amplitude=0.25:1.25:3");
    settings.scan_t_end = 2000.0;
    let mut window = Window::open(settings, [1280.0, 720.0]);
    window.click("Resonances");
    window.show("Atlas");
    let panel = window
        .0
        .get_by_label("Plot of SLR: Largest energy error up to t = 2000");
    window.click_at(panel.rect().center());
    assert!(window.says("in the sweep, because this run magnifies rounding errors"));
}

#[test]
fn a_click_takes_the_worst_seed_and_coming_back_finds_the_same_atlas() {
    let mut window = atlas("--f cubic --seeds 4");
    let (before, mut seeds) = (window.figure(Plot::Atlas), Vec::new());
    for across in [0.05, 0.3, 0.6] {
        let panel = window.0.get_by_label(PANEL).rect();
        window.click_at(panel.lerp_inside([across, 0.7]));
        seeds.push(window.app().settings().seed);
        let mut reloaded = Window::new();
        reloaded.paste(&window.app().scene().to_toml());
        reloaded.press(egui::Key::Num2);
        assert_eq!(reloaded.figure(Plot::Atlas), before);
        window.click("Back to the sweep");
        assert_eq!(window.app().settings().seed, 1);
        assert_eq!(window.figure(Plot::Atlas), before);
        assert!(window.0.query_by_label("Back to the sweep").is_none());
    }
    assert!(seeds.iter().any(|&seed| seed > 1), "{seeds:?}");
}

#[test]
fn a_zoom_refines_the_atlas_and_the_tongues_lie_over_it() {
    let mut window = atlas("");
    window.0.hover_at(window.across(PANEL, 0.3));
    window.0.event(Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: vec2(0.0, 320.0),
        modifiers: Modifiers::NONE,
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Wheel,
    });
    window.0.run_steps(20);
    window.click("Tongues");
    let zoomed = &window
        .app()
        .picture()
        .unwrap()
        .zoomed
        .as_ref()
        .unwrap()
        .layer;
    assert_within(
        zoomed.values[0][1] - zoomed.values[0][0],
        0.0124,
        0.0126,
        "the gap",
    );
    let figure = window.figure(Plot::Atlas);
    let lines = |id: &str| {
        let mark = figure.marks.iter().find(|mark| {
            mark.ink == Ink::Tongue && mark.owner.as_ref().is_some_and(|owner| owner.id() == id)
        });
        let Shape::Lines(lines) = &mark.unwrap().shape else {
            panic!()
        };
        lines.len()
    };
    assert!(lines("slr") > 20);
    assert!(window.says("predicted tongues"));
}

#[test]
fn the_curves_and_the_atlas_each_keep_their_own_sweep_and_a_bad_entry_says_why() {
    let mut window = atlas("");
    window.show("Sweep");
    window.enter("values across", "0.025, 0.05, 0.1");
    window.enter("seeds", "3");
    let notes = window.figure(Plot::Sweep).notes;
    assert!(notes[0].text.starts_with("slope 2.0"), "{notes:?}");
    window.show("Atlas");
    let texts =
        |window: &Window| [Key::Vary, Key::Seeds].map(|key| window.app().settings().text(key));
    assert_eq!(texts(&window), ["h=0.2:0.6:9, amplitude=0.25:1.25:5", "1"]);
    window.enter("values upwards", "1:0.5:3");
    assert!(window.says("is reversed"));
    window.show("Sweep");
    assert_eq!(texts(&window), ["h=0.025,0.05,0.1", "3"]);

    window
        .0
        .get_by_role_and_label(Role::ComboBox, "setting across")
        .click();
    window.0.run_steps(4);
    window
        .0
        .get_by_role_and_label(Role::Button, "Amplitude")
        .click();
    window.settle();
    assert_eq!(window.figure(Plot::Sweep).x.label, "amplitude");

    // The copied command makes the same runs.
    let (shell, command) = (Shell::new(), window.app().scene().command_line().unwrap());
    shell.ok(&format!(
        "{} --out table.csv",
        command.trim_start_matches("kgscope ").replace('\'', "")
    ));
    let first = window
        .app()
        .picture()
        .unwrap()
        .whole
        .readings(0)
        .next()
        .unwrap()
        .unwrap()
        .unwrap();
    assert_eq!(
        crate::settings::number::parse(
            shell
                .read("table.csv")
                .lines()
                .nth(1)
                .unwrap()
                .split(',')
                .nth(3)
                .unwrap()
        ),
        Ok(first)
    );
}

#[test]
fn the_shift_shows_in_the_equation_and_the_theorem_asks_for_its_own() {
    let mut window = Window::new();
    window.click("Resonant steps");
    window.click("Auto");
    assert!(window.says("uₜₜ − uₓₓ + σu = −sin u + σu"));
    assert!(window.says("for this wave, σ = 0.98"));
    window.assert_wave_is_true();
    window.enter("σ  shift", "-1");
    assert!(window.says("σ must be at least −ρ"));
    window.click("Run");
    window.click("The long-time theorem…");
    assert!(window.says("the theorem's shift is σ = 1."));
    window.click("Use that shift");
    assert!(window.says("uₜₜ − uₓₓ + u = −sin u + u"));
    assert!(!window.says("Use that shift"));
}
