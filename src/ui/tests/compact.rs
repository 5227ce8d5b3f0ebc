//! The layout of a phone, of an upright tablet and of a course page.

use egui::Rect;
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::Method;
use crate::figures::model::markup;
use crate::formats::scene::{Document, LESSONS, Scene, Step};
use crate::settings::Key;
use crate::testing::settings_from_flags;
use crate::ui::Start;
use crate::ui::action::{Action, Dialog, FileAction};
use crate::ui::presenting::place;

const PHONE: [f32; 2] = [390.0, 664.0];

impl Window {
    /// Asserts that there is a plot, and that each plot is at least 100 points high and fits within `width`.
    #[track_caller]
    fn assert_stacked(&self, width: f32) {
        let plots = self.0.query_all_by_label_contains("Plot");
        let plots: Vec<Rect> = plots
            .map(|plot| plot.rect())
            .filter(|rect| rect.height() > 40.0)
            .collect();
        assert!(!plots.is_empty());
        for plot in plots {
            assert!(plot.height() >= 100.0, "{plot:?}");
            assert!(plot.left() >= 0.0, "{plot:?}");
            assert!(plot.right() <= width, "{plot:?}");
        }
    }
}

#[test]
fn the_plots_stack_at_full_width_over_sliders_that_stay_in_sight() {
    for size in [PHONE, [820.0, 1100.0]] {
        let mut window = Window::open(settings_from_flags("--t-end 20"), size);
        window.assert_stacked(size[0]);
        let [drift, wave] = ["Plot: Relative energy", "Plot: Solution"]
            .map(|name| window.0.get_by_label_contains(name).rect());
        assert!(drift.bottom() < wave.top());
        assert!(wave.width() > 0.7 * size[0]);
        let slider = window.0.get_by_label("h  step size slider").rect();
        assert!(slider.bottom() < size[1]);
        assert!(slider.width() > 130.0);
        window.drag("h  step size slider", 0.9);
        assert_ne!(window.app().settings().text(Key::H), "0.1");
        window.choose("Run", "Step forward");
        window.assert_wave_is_true();
        window.click("Settings");
        window.enter("N  grid points", "32");
        assert_eq!(window.app().settings().n, 32);
    }
}

#[test]
fn on_a_phone_each_methods_map_gets_the_whole_width() {
    let window = Window::open(settings_from_flags("--dim 2 --n 16 --t-end 1"), PHONE);
    let [slr, lr23] =
        ["Plot of SLR", "Plot of LR23"].map(|name| window.0.get_by_label_contains(name).rect());
    assert!(slr.bottom() < lr23.top(), "{slr:?} {lr23:?}");
    assert!(slr.size().min_elem() > 160.0, "{slr:?} {lr23:?}");
}

#[test]
fn each_dialog_fits_a_phone_even_if_it_was_last_shown_on_a_wide_screen() {
    let mut window = Window::open(settings_from_flags("--t-end 1"), [1280.0, 720.0]);
    let dialogs = [
        Dialog::About,
        Dialog::Arrays,
        Dialog::Export,
        Dialog::File(FileAction::OpenScene),
        Dialog::Help,
        Dialog::Licences,
        Dialog::Methods(Method::SLR),
        Dialog::Share,
        Dialog::Theorem,
    ];
    for size in [[1280.0, 720.0], PHONE, [844.0, 360.0]] {
        window.0.set_size(size.into());
        for (index, dialog) in dialogs.iter().enumerate() {
            (window.0.state_mut()).apply(Action::Show(dialog.clone()));
            window.settle();
            let close = window.0.get_by_label("Close").rect();
            assert!(close.right() < size[0], "{index} at {size:?}: {close:?}");
            assert!(close.bottom() < size[1], "{index} at {size:?}: {close:?}");
        }
    }
}

#[test]
fn typing_a_force_opens_the_settings_of_a_phone_and_drawing_closes_them() {
    let mut window = Window::open(settings_from_flags("--t-end 1"), PHONE);
    window.choose_force("Type your own…");
    window.retype("-u^5");
    assert_eq!(window.app().settings().f.formula(), "−u⁵");
    window.0.state_mut().apply(Action::SetDrawing(true));
    window.settle();
    assert!(window.0.get_by_label("Plot: Draw u₀").rect().top() < 150.0);
}

#[test]
fn one_button_gives_the_lecture_on_a_phone() {
    let lecture = &LESSONS[0].lesson;
    let start = Start {
        document: Document::at_stage(lecture, 0),
        ..Start::default()
    };
    let mut window = Window::start(start, PHONE);
    for (index, stage) in lecture.stages.iter().enumerate() {
        assert!(window.says(&format!("{} of {}", index + 1, lecture.stages.len())));
        for label in ["Play ▸", "Answer ▸", "Next ▸"] {
            if label == "Next ▸" {
                let Scene { settings, view, .. } = &stage.scene;
                if stage.summary.is_empty() && view.arrangement(settings).plots().next().is_some() {
                    window.step_until(|window| window.says("Plot"));
                    window.assert_stacked(PHONE[0]);
                }
                assert!(window.says(&markup::plain(&stage.explanation)));
            }
            let has_it = |step| place::steps_of(stage).any(|own| own == step);
            let is_due = match label {
                "Play ▸" => has_it(Step::Play),
                "Answer ▸" => has_it(Step::Answer),
                _ => true,
            };
            if is_due {
                let button = window.0.get_by_label(label);
                button.click();
                window.0.run_steps(4);
            }
        }
    }
}

#[test]
fn a_switch_on_a_phones_overlaid_plot_leaves_the_scene_side_by_side() {
    let symmetry = LESSONS
        .iter()
        .find(|built_in| built_in.id == "symmetry")
        .unwrap();
    let start = Start {
        document: Document::at_stage(&symmetry.lesson, 1),
        ..Start::default()
    };
    let mut window = Window::start(start, PHONE);
    window.press(egui::Key::A);
    // The phone is wide enough for the switches, and narrow enough for the overlay.
    window.0.set_size([590.0, 664.0].into());
    window.step_until(|window| window.0.query_by_label("log").is_some());
    window.step_until_still();
    window.click("log");
    window.0.set_size([1280.0, 720.0].into());
    window.step_until(|window| window.says("Plot"));
    window.0.run_steps(4);
    assert!(window.says("Plot of SLR"));
    assert!(window.says("Plot of LR23"));
}

#[test]
fn a_course_page_shows_only_the_plots_and_sliders() {
    let start = Start {
        is_embedded: true,
        ..Start::with(settings_from_flags("--t-end 20"))
    };
    let window = Window::start(start, [900.0, 560.0]);
    window.assert_stacked(900.0);
    assert!(window.says("θ  regularity slider"));
    assert!(window.says("Open the whole laboratory"));
    for absent in ["File", "Resonances", "Settings", "Side by side", "largest"] {
        assert!(!window.says(absent), "{absent}");
    }
}
