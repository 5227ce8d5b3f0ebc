//! The window under stress: a second window, an unwritable home folder, its limits, and closing at a bad moment.

use std::fs;
use std::path::Path;

use egui::{Event, Key as Press, Modifiers, ViewportCommand, ViewportEvent, ViewportId};
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::Method;
use crate::formats::Theme;
use crate::formats::scene::Document;
use crate::platform::home::{Home, NoHome};
use crate::settings::{Key, Settings};
use crate::testing::{assert_within, settings_with};
use crate::ui::{App, Start};

/// Opens a paused window that keeps its autosave and preferences in `folder`.
pub(super) fn open_with_home(folder: &Path, start: Start) -> Window {
    let home = Some(Ok(Home::at(folder.into())));
    Window::start(
        Start {
            home,
            is_paused: true,
            ..start
        },
        [1280.0, 720.0],
    )
}

/// Reads the settings of the scene in `file`.
fn saved_settings(file: &Path) -> Settings {
    Document::open(file, &|_| {}).unwrap().scene.settings
}

impl Window {
    /// Returns whether the last frame sent `command` to the windowing system.
    pub(super) fn has_sent(&self, command: &ViewportCommand) -> bool {
        self.0.output().viewport_output[&ViewportId::ROOT]
            .commands
            .contains(command)
    }

    /// Starts exporting a film to `path`, without waiting for it to finish.
    fn start_a_film(&mut self, path: &Path) {
        self.0.key_press_modifiers(Modifiers::COMMAND, Press::E);
        self.0.run_steps(6);
        self.0.event(Event::Text(path.to_str().unwrap().into()));
        self.0.key_press(Press::Enter);
        self.0.step();
    }

    /// Sends the event of a click on the window's close button.
    pub(super) fn ask_to_close(&mut self) {
        let viewport = self
            .0
            .input_mut()
            .viewports
            .entry(ViewportId::ROOT)
            .or_default();
        viewport.events.push(ViewportEvent::Close);
        self.0.step();
    }
}

#[test]
fn two_windows_at_once_keep_both_states_and_the_chosen_theme() {
    let folder = tempfile::tempdir().unwrap();
    let [mut first, mut second] = [(); 2].map(|()| open_with_home(folder.path(), Start::default()));
    assert!(second.says("Another window is open"));
    assert!(!first.says("Another window"));
    first.enter("h  step size", "1/4");
    first.click("View");
    first.click("Dark theme");
    drop(first);
    second.enter("h  step size", "1/2");
    drop(second);

    let steps = ["last.toml", "last-2.toml"]
        .map(|name| saved_settings(&folder.path().join(name)).text(Key::H));
    assert_eq!(steps, ["0.25", "0.5"]);
    let preferences = Home::at(folder.path().into())
        .preferences()
        .unwrap()
        .unwrap();
    assert_eq!(preferences.theme, Theme::Dark);
    assert_eq!(preferences.recent, vec![folder.path().join("last-2.toml")]);
}

#[test]
fn each_last_state_with_data_of_its_own_is_spared() {
    let folder = tempfile::tempdir().unwrap();
    for height in [1, 2] {
        open_with_home(folder.path(), Start::with(Settings::default()))
            .paste(&format!("t_end = 1\n[values]\nu = [0, {height}, 0, 0]"));
    }
    // Data that are given again need no copy.
    open_with_home(
        folder.path(),
        Start::with(saved_settings(&folder.path().join("last.toml"))),
    );
    assert!(!folder.path().join("last.earlier-2.toml").exists());
    open_with_home(folder.path(), Start::with(Settings::default()));
    for height in [1, 2] {
        let spared = saved_settings(&folder.path().join(format!("last.earlier-{height}.toml")));
        assert!((spared.initial_state().unwrap().u()[1] - f64::from(height)).abs() < 1e-15);
    }
}

#[test]
fn a_state_that_cannot_be_kept_is_told_and_tried_again_on_quitting() {
    let folder = tempfile::tempdir().unwrap();
    let blocked = folder.path().join("home");
    fs::write(&blocked, "a file where the folder should be").unwrap();
    let mut window = open_with_home(&blocked, Start::with(settings_with(&[(Key::H, "1/4")])));
    window.step_until(|window| window.says("cannot be kept for the next start: cannot make"));
    window.enter("θ  regularity", "2");
    assert!(window.says("cannot be kept"));
    fs::remove_file(&blocked).unwrap();
    drop(window);
    assert_eq!(
        saved_settings(&blocked.join("last.toml")).text(Key::H),
        "0.25"
    );

    let home = Some(Err(NoHome));
    assert!(
        Window::start(
            Start {
                home,
                is_paused: true,
                ..Start::default()
            },
            [1280.0, 720.0]
        )
        .says("no home folder")
    );
}

#[test]
fn closing_waits_for_a_film_unless_that_is_given_up() {
    let folder = tempfile::tempdir().unwrap();
    for (h, is_given_up) in [("0.5", false), ("0.001", true)] {
        let path = folder.path().join(format!("{h}.gif"));
        let mut window = Window::open(
            settings_with(&[(Key::TEnd, "20"), (Key::H, h)]),
            [1280.0, 720.0],
        );
        window.start_a_film(&path);
        window.ask_to_close();
        assert!(window.has_sent(&ViewportCommand::CancelClose));
        window.0.run_steps(2);
        assert!(window.says("will close when the film is saved"));
        if is_given_up {
            window.0.get_by_label("Quit without it").click();
        }
        window.step_until(|window| window.has_sent(&ViewportCommand::Close));
        drop(window);
        assert_eq!(path.exists(), !is_given_up);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn each_limit_is_refused_and_leaves_the_run_as_it_was() {
    let mut window = Window::new();
    let before = window.app().settings().clone();
    let pins = "[[pinned]]\nh = 0.2\n[[pinned]]\nh = 0.3\n[[pinned]]\nh = 0.4";
    for (text, refusal) in [
        ("n = 4097\ndim = 2".into(), "2^24 grid points"),
        ("h = 1e-9".into(), "10^12 steps"),
        ("points = 1000001".into(), "from 2 to 1000000"),
        (format!("f = '{}u'", "u+".repeat(2000)), "4000 characters"),
        (
            format!("f = '{}u{}'", "(".repeat(65), ")".repeat(65)),
            "64 levels",
        ),
        (
            format!("n = 16777213\nmethod = 'slr,lr23,ti00,ti19,lie,erkn'\n{pins}"),
            "GB of memory",
        ),
    ] {
        window.paste(&text);
        assert!(window.says(refusal), "{refusal}");
        assert_eq!(*window.app().settings(), before);
    }
}

#[test]
fn a_scene_with_more_methods_opens_over_a_finished_study() {
    let mut window = Window::new();
    window.press(Press::Num3);
    window.paste("method = 'slr,lr23,lie'\n[view]\ntab = 'accuracy'");
    window.wait_until(App::is_settled);
    assert_eq!(window.app().convergence_result().unwrap().series.len(), 3);
}

/// Without threads, as in a browser, the jobs work between the frames.
#[test]
fn every_tab_works_with_no_thread_of_its_own() {
    crate::platform::threads::REFUSED.set(true);
    let mut window = Window::open(
        settings_with(&[
            (Key::N, "16"),
            (Key::TEnd, "20"),
            (Key::Points, "9"),
            (Key::ScanTEnd, "20"),
        ]),
        [1280.0, 720.0],
    );
    window.click("Jump to the end");
    assert_eq!(window.step(), 200);
    window.assert_wave_is_true();
    window.click("Resonances");
    assert!(
        window
            .app()
            .scan_result()
            .unwrap()
            .points(&Method::SLR)
            .len()
            >= 9
    );
    window.click("Accuracy");
    assert_within(
        window
            .app()
            .convergence_result()
            .unwrap()
            .order(&Method::SLR)
            .unwrap(),
        1.8,
        2.2,
        "the order",
    );
}

#[test]
fn every_preset_fits_the_window() {
    for preset in crate::settings::PRESETS {
        assert_eq!(
            crate::ui::limits::check(&preset.settings()),
            Ok(()),
            "{}",
            preset.name
        );
    }
}

#[test]
fn a_start_that_failed_is_not_repeated() {
    let folder = tempfile::tempdir().unwrap();
    let marker = folder.path().join("last.opening");
    drop(open_with_home(
        folder.path(),
        Start::with(settings_with(&[(Key::H, "1/4")])),
    ));
    let window = open_with_home(folder.path(), Start::default());
    assert!(window.says("where you left off"));
    assert!(!marker.exists());
    drop(window);
    // A crash runs no destructor.
    std::mem::forget(Home::at(folder.path().into()).begin_opening().unwrap());
    let window = open_with_home(folder.path(), Start::default());
    assert!(window.says("last.earlier-1.toml"));
    assert_eq!(*window.app().settings(), Settings::default());
    assert_eq!(
        saved_settings(&folder.path().join("last.earlier-1.toml")).text(Key::H),
        "0.25"
    );
    drop(window);
    assert!(!open_with_home(folder.path(), Start::default()).says("last.earlier"));
}

#[test]
fn a_path_may_be_pasted_with_its_quotes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scène 1.toml");
    let mut window = Window::new();
    window.0.key_press_modifiers(Modifiers::COMMAND, Press::S);
    window.0.run_steps(6);
    window
        .0
        .event(Event::Text(format!("\"{}\"", path.display())));
    window.0.key_press(Press::Enter);
    window.step_until(|_| path.exists());
    assert_eq!(saved_settings(&path), *window.app().settings());
}
