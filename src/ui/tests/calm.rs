//! The first screen, what one click adds to it, and what a lesson's question keeps back.

use egui::accesskit::Role;
use egui::{Key as Press, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};

use super::Window;
use crate::figures::Plot;
use crate::figures::model::layout::{self, Medium};
use crate::figures::model::{Ink, Interval, Mark};
use crate::formats::scene::{Document, LESSONS, Scene};
use crate::testing::{assert_within, settings_from_flags};
use crate::ui::Start;
use crate::ui::action::{Action, LinkAction};

pub(super) const LAPTOP: [f32; 2] = [1280.0, 720.0];

/// Opens a paused window on the fresh scene with these `flags`.
fn fresh(flags: &str) -> Window {
    let scene = Scene {
        settings: settings_from_flags(flags),
        ..Scene::fresh()
    };
    let document = Some(Document {
        scene,
        ..Document::default()
    });
    Window::start(
        Start {
            document,
            is_paused: true,
            ..Start::default()
        },
        LAPTOP,
    )
}

/// Opens the stage of the lecture with this `title`, outside presenting.
fn stage(title: &str, size: [f32; 2]) -> Window {
    let lecture = &LESSONS[0].lesson;
    let index = lecture.stages.iter().position(|stage| stage.title == title);
    let document = Document::at_stage(lecture, index.unwrap());
    Window::start(
        Start {
            document,
            ..Start::default()
        },
        size,
    )
}

#[test]
fn a_fresh_start_labels_the_two_drifts_in_per_cent_and_shows_no_theory() {
    let mut window = Window::start(
        Start {
            is_paused: true,
            ..Start::default()
        },
        LAPTOP,
    );
    assert_eq!(*window.app().scene(), Scene::fresh());
    let drift = window.figure(Plot::Energy);
    assert!(!drift.has_forecast());
    assert!(!window.says("Theory"));
    let area = [960.0, 330.0].map(|length| Interval::new(0.0, length));
    let mut texts = layout::lay_out(&drift, drift.whole_view(), area, Medium::Screen).texts;
    texts.sort_by(|a, b| b.size.total_cmp(&a.size));
    assert_eq!([&texts[0].text, &texts[1].text], ["+120 %", "0.12 %"]);
    assert!(texts[1].size > 1.5 * texts[2].size);

    window.click("Details");
    assert!(window.says("Theory"));
    assert!(window.says("largest 120 %"));
}

#[test]
fn the_resonances_open_on_one_picture_and_a_click_adds_the_run() {
    let mut window = fresh("--n 32 --t-end 500");
    window.click("Resonances");
    assert_eq!(window.plot_areas("").len(), 1);
    assert!(window.says("Click a spike"));
    assert!(
        window
            .0
            .query_all_by_role(Role::TextInput)
            .all(|field| field.rect().right() < 300.0)
    );
    window.click_at(window.plot_areas("")[0].center());
    assert!(window.says("Plot: Solution"));
    assert!(!window.says("Click a spike"));
}

#[test]
fn the_axes_hold_still_during_a_drag_and_refit_after_it() {
    let mut window = fresh("--t-end 1000");
    let top = |window: &Window| window.app().axes_of(Plot::Energy, 0).unwrap().y.high;
    for (share, least, most) in [(0.72, 2.0, 9.0), (0.68, 0.3, 0.7)] {
        let (before, to) = (top(&window), window.across("h  step size slider", share));
        window.0.hover_at(to);
        window.0.drag_at(to);
        window.settle();
        assert_eq!(top(&window).to_bits(), before.to_bits());
        window.0.drop_at(to);
        window.settle();
        assert_within(
            top(&window) / before,
            least,
            most,
            "the axis over the one before",
        );
    }
}

#[test]
fn one_button_plays_the_whole_run_in_ten_seconds_and_leaves_the_speed() {
    let mut window = fresh("--t-end 2000");
    window.0.get_by_label("Whole run in 10 s").click();
    let (mut ticks, mut reached) = (0, 0.0);
    // A frame lasts 0.05 s on the test's clock. The worker gets time to keep up with each.
    while reached < 2000.0 {
        window.0.step();
        std::thread::sleep(std::time::Duration::from_millis(5));
        let time = window.app().wave_frame().map_or(0.0, |frame| frame.time);
        ticks += i32::from(time > reached);
        reached = time.max(reached);
    }
    assert_within(
        0.05 * f64::from(ticks),
        2.0,
        10.2,
        "the seconds of playback",
    );
    window.0.run_steps(3);
    assert_eq!(window.app().scene().view.speed.to_bits(), 1_f64.to_bits());
}

#[test]
fn nothing_gives_away_the_answer_to_an_open_question() {
    for size in [LAPTOP, [390.0, 664.0]] {
        let mut window = stage("The two steps", size);
        assert!(!window.says("energy error"));
        assert!(!window.says("symmetric"));

        window = stage("The race", size);
        window.click_at(window.plot_areas("")[0].lerp_inside([0.9, 0.5]));
        assert_eq!(window.step(), 0);
        assert!(
            window
                .0
                .get_by_label("Time slider")
                .accesskit_node()
                .is_disabled()
        );
        window.press(Press::A);
        assert!(window.says("120 %"));
    }
}

#[test]
fn a_pinned_runs_comb_stays_in_grey_on_a_common_axis() {
    let mut window = fresh("--method slr --n 32 --t-end 10");
    window.press(Press::P);
    window.enter("h  step size", "0.2");
    window.click("Resonances");
    let is_grey = |mark: &Mark| matches!(mark.ink, Ink::Greyed(_));
    let before = window.figure(Plot::Scan);
    assert!(
        !before.marks.iter().any(is_grey),
        "another h has the same comb"
    );
    window.click("Resonant steps");
    window.enter("σ  shift", "1");
    let (grey, own): (Vec<_>, Vec<_>) = window
        .figure(Plot::Scan)
        .marks
        .into_iter()
        .partition(is_grey);
    assert_eq!(Mark::extent(&grey), Mark::extent(&before.marks));
    assert!(Mark::extent(&own).high < Mark::extent(&grey).high - 3.0);
    assert!(
        window
            .app()
            .axes_of(Plot::Scan, 0)
            .unwrap()
            .y
            .covers(before.y.extent)
    );
}

#[test]
fn a_new_stage_plays_in_ten_seconds() {
    let mut window = fresh("");
    window.click("Lessons");
    window.click("Write a lesson…");
    window.click("Add the present scene as a stage");
    assert!(window.says("it plays for 10 s"));
}

#[test]
fn the_summary_has_a_qr_code_once_a_site_is_known() {
    let mut window = stage("Another way", LAPTOP);
    window
        .0
        .key_press_modifiers(Modifiers::SHIFT, Press::PageDown);
    window.settle();
    assert!(!window.says("QR code of the link"));
    let site = "https://example.org/kgscope/".parse().ok();
    window
        .0
        .state_mut()
        .apply(Action::Link(LinkAction::SetSite(site)));
    window.settle();
    assert!(window.says("QR code of the link"));
}
