//! Typing, drawing, importing, saving and reopening.

use std::path::Path;

use egui::accesskit::Role;
use egui::{Event, Key as Press, Modifiers};
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::figures::Plot;
use crate::platform::home::Home;
use crate::settings::{Data, Key, Settings};
use crate::ui::Start;

impl Window {
    /// Chooses `name` in the list of initial data, opening its section first if needed.
    fn choose_data(&mut self, name: &str) {
        if self
            .0
            .query_by_role_and_label(Role::ComboBox, "Data")
            .is_none()
        {
            self.click("Initial data");
        }
        self.0.get_by_role_and_label(Role::ComboBox, "Data").click();
        self.0.run_steps(4);
        self.click(name);
    }

    /// Replaces the text of the focused field, and waits for it to take effect.
    pub(super) fn retype(&mut self, text: &str) {
        self.0.key_press_modifiers(Modifiers::COMMAND, Press::A);
        self.0.event(Event::Text(text.into()));
        self.0.run_steps(12);
        self.settle();
    }

    /// Opens a file dialog with Ctrl and `key`, types `path` and presses Enter.
    pub(super) fn use_file_dialog(&mut self, key: Press, path: &Path) {
        self.0.key_press_modifiers(Modifiers::COMMAND, key);
        self.0.run_steps(4);
        self.retype(path.to_str().unwrap());
        self.press(Press::Enter);
        self.settle();
    }

    pub(super) fn initial_u(&self) -> Vec<f64> {
        self.app().settings().initial_state().unwrap().u()
    }
}

#[test]
fn a_force_applies_as_it_is_typed_and_the_last_good_one_outlives_a_slip() {
    let mut window = Window::new();
    window.press(Press::End);
    window.choose_force("Type your own");
    window.retype("-sin(u) - a*sin(2u)");
    assert_eq!(window.app().settings().f.id(), "-sin(u) - a*sin(2u)");
    window.assert_wave_is_true();
    let good = window.figures();

    window.retype("-sin(u) - a*sinn(2u)");
    assert!(window.says("at character 13, “sinn” is not a known name; did you mean sin?"));
    assert!(window.figures() == good);
    window.press(Press::Escape);
    window.drag("a slider", 0.25);
    assert!((-1.2..-0.9).contains(&window.app().settings().parameter('a')));
    assert!(window.figures() != good);
    window.assert_wave_is_true();
    window.enter("f(u) =", "log(u)");
    assert!(window.says("outside the domain of f"));
    assert!(window.app().wave_frame().is_some());
    window.enter("U(u) =", "cos u");
    assert!(window.says("U disagrees with f: at u = 0.5"));
}

#[test]
fn typed_data_warn_of_a_jump_and_a_named_wave_brings_its_settings_and_its_exact_solution() {
    let mut window = Window::new();
    window.choose_data("Formulas");
    // The formula's field has taken the focus, so what is typed next triggers no shortcut.
    window.0.event(egui::Event::Text("x".into()));
    window.press(Press::Enter);
    assert!(window.says("u₀ is not periodic in x"));
    assert!((window.initial_u()[96] - std::f64::consts::FRAC_PI_2).abs() < 1e-14);
    window.choose_data("Breather");
    window.press(Press::End);
    assert_eq!(
        [Key::Length, Key::N].map(|key| window.app().settings().text(key)),
        ["80", "512"]
    );
    let wave = window.figure(Plot::Wave);
    assert!(wave.legend().any(|(name, _)| name == "exact"));
    assert!(
        wave.notes
            .iter()
            .all(|note| note.text.starts_with("error 0."))
    );
    assert_eq!(wave.notes.len(), 2);
}

#[test]
fn a_drawing_survives_another_n_and_a_saved_scene_reopens_it() {
    let (mut window, folder) = (Window::new(), tempfile::tempdir().unwrap());
    window.click("Initial data");
    window.click("Draw…");
    window.click("Clear");
    let canvas = window.0.get_by_label("Plot: Draw u₀").rect();
    let [from, middle, to] = [0.25, 0.3, 0.5].map(|x| canvas.lerp_inside([x, 0.25]));
    window.0.hover_at(from);
    window.0.drag_at(from);
    window.0.hover_at(middle);
    window.0.hover_at(to);
    window.0.drop_at(to);
    window.click("Done");
    let drawn = window.initial_u();
    assert!(
        drawn[40..64].iter().all(|u| (u - 0.5).abs() < 0.02),
        "{drawn:?}"
    );
    assert!(drawn[66..].iter().all(|u| u.abs() < 1e-15), "{drawn:?}");

    window.enter("N  grid points", "256");
    assert!(
        window
            .initial_u()
            .iter()
            .step_by(2)
            .zip(&drawn)
            .all(|(fine, coarse)| (fine - coarse).abs() < 1e-14)
    );
    window.press(Press::End);
    let (saved, figures) = (window.app().settings().clone(), window.figures());
    window.use_file_dialog(Press::S, &folder.path().join("mine"));
    assert!(window.says("Saved"));

    let mut other = Window::new();
    other.use_file_dialog(Press::O, &folder.path().join("missing.toml"));
    assert!(other.says("missing.toml: cannot read it"));
    assert!(other.0.get_by_label("File name").is_focused());
    other.press(Press::Escape);
    other.use_file_dialog(Press::O, &folder.path().join("mine.toml"));
    assert_eq!(*other.app().settings(), saved);
    assert!(other.figures() == figures);
}

#[test]
fn the_shown_state_an_imported_file_and_pasted_text_each_become_the_experiment() {
    let (mut window, folder) = (Window::new(), tempfile::tempdir().unwrap());
    window.press(Press::End);
    let shown = window.app().wave_frame().unwrap().methods[1]
        .snapshot
        .clone()
        .unwrap();
    for label in ["Initial data", "Start from here", "The state of LR23"] {
        window.click(label);
    }
    assert_eq!(window.step(), 0);
    assert!(
        window
            .app()
            .settings()
            .initial_state()
            .unwrap()
            .error(&shown.state)
            .unwrap()
            < 1e-14
    );

    let path = folder.path().join("data.txt");
    std::fs::write(&path, "0,5;1\n1,5;1\n-2;1\n4;1\n").unwrap();
    window.use_file_dialog(Press::I, &path);
    assert!(window.says("read as u, v"));
    assert_eq!(window.app().settings().n, 128);
    window.press(Press::Enter);
    assert_eq!(window.initial_u(), [0.5, 1.5, -2.0, 4.0]);

    window.0.event(Event::Paste("h = 'oops'".into()));
    window.settle();
    assert!(window.says("not a scene: line 1"));
    assert!(matches!(window.app().settings().data, Data::Sampled(_)));
    window
        .0
        .event(Event::Paste("data = 'cn'\nt_end = 3".into()));
    window.settle();
    assert_eq!(window.app().settings().f.id(), "cubic");
}

#[test]
fn the_last_state_returns_unless_settings_are_given() {
    let folder = tempfile::tempdir().unwrap();
    let open = |start| {
        Window::start(
            Start {
                home: Some(Ok(Home::at(folder.path().into()))),
                is_paused: true,
                ..start
            },
            [1280.0, 720.0],
        )
    };
    open(Start::default()).enter("h  step size", "1/4");
    let mut again = open(Start::default());
    assert_eq!(again.app().settings().text(Key::H), "0.25");
    assert!(again.says("where you left off"));
    assert_eq!(
        *open(Start::with(Settings::default())).app().settings(),
        Settings::default()
    );
    again.click("Back to the defaults");
    assert_eq!(*again.app().settings(), Settings::default());
}

#[test]
fn the_preview_lets_the_user_say_what_a_file_does_not() {
    let mut window = Window::new();
    window.use_file_dialog(Press::I, Path::new("tests/inputs/x-phi-pi.csv"));
    assert!(window.says("x,phi,pi"));
    assert!(window.says("only a suggestion"));
    assert!(window.says("N = 16"));
    let choose = |window: &mut Window, role: &str, column: &str| {
        window.0.get_by_role_and_label(Role::ComboBox, role).click();
        window.0.run_steps(4);
        window.click(column);
    };
    choose(&mut window, "Column of v", "column “phi”");
    assert!(window.says("Nothing is chosen as u"));
    choose(&mut window, "Column of u", "column “pi”");
    window.click("The last point repeats the first");
    window.enter("Length of the data", "-1");
    assert!(window.says("L must be"));
    window
        .0
        .get_by_role_and_label(Role::TextInput, "Length of the data")
        .click();
    window.0.run_steps(2);
    window.retype("4pi");
    assert!(matches!(window.app().settings().data, Data::Rough(_)));
    window.click("Import");
    let settings = window.app().settings();
    assert_eq!(settings.n, 15);
    assert_eq!(
        settings.length.to_bits(),
        (2.0 * std::f64::consts::TAU).to_bits()
    );
    assert!((window.initial_u()[0] + 0.038_941_834_230_865).abs() < 1e-14);
}

#[test]
fn a_letter_that_was_meant_as_a_variable_is_refused_until_it_is_made_a_constant() {
    let mut window = Window::new();
    window.choose_force("Type your own");
    window.retype("-sin(u) - 0.1v + 0.1x");
    window.press(Press::Enter);
    assert!(window.says("f may depend only on u, not on v"));
    assert_eq!(window.app().settings().f, Settings::default().f);
    window.click("Make v a constant");
    assert!(window.says("not on x"));
    assert!(window.app().settings().f.is_listed());
    window.click("Make x a constant");
    let settings = window.app().settings();
    assert_eq!(settings.f.id(), "-sin(u) - 0.1v + 0.1x");
    assert_eq!(
        settings.parameters,
        [('v'.into(), 1.0), ('x'.into(), 1.0)].into()
    );
    assert!(!window.says("f may depend only on u"));
}

#[test]
fn a_last_state_that_relies_on_such_a_letter_returns_with_it_set_to_one() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(
        "tests/release-a41dd53/last.toml",
        folder.path().join("last.toml"),
    )
    .unwrap();
    let start = Start {
        home: Some(Ok(Home::at(folder.path().into()))),
        ..Start::default()
    };
    let window = Window::start(start, [1280.0, 720.0]);
    assert!(window.says("where you left off"));
    assert_eq!(
        window.app().settings().parameters,
        [('t'.into(), 1.0), ('v'.into(), 1.0)].into()
    );
}

#[test]
fn data_that_the_grid_cannot_hold_are_warned_of_with_the_n_that_can() {
    let mut window = Window::new();
    window.choose_data("Formulas");
    window.retype("sin(21x)");
    window.press(Press::Enter);
    assert!(!window.says("cannot hold"));
    window.enter("N  grid points", "24");
    assert!(window.says("N = 24 cannot hold u₀"));
    window.click("Use N = 43");
    assert_eq!(window.app().settings().n, 43);
    assert!(!window.says("cannot hold"));

    window.enter("u₀ =", "exp(-(x-50)^2)");
    assert!(window.says("peak at x = 50, outside the domain"));
    window.click("Close the warnings");
    window.enter("h  step size", "1/4");
    assert!(!window.says("outside the domain"));
}

#[test]
fn a_file_that_is_chosen_after_its_dialog_has_closed_is_shown_and_never_replaced_unasked() {
    let (mut window, folder) = (Window::new(), tempfile::tempdir().unwrap());
    // Windows allows no space at the end of a name.
    let name = if cfg!(windows) {
        " mine.toml"
    } else {
        "mine.toml "
    };
    let [plain, spaced] = ["mine.toml", name].map(|name| folder.path().join(name));
    for path in [&plain, &spaced] {
        std::fs::write(path, "precious").unwrap();
    }
    let context = window.0.ctx.clone();
    window.0.state_mut().open_and_save.paths[2].choose(&context, spaced.clone());
    window.step_until(|window| window.says("A file of that name exists"));
    window.press(Press::Escape);
    window.0.key_press_modifiers(Modifiers::COMMAND, Press::S);
    window.0.run_steps(6);
    window.settle();
    assert_eq!(std::fs::read(&spaced).unwrap(), b"precious");
    window.click("Replace");
    assert!(std::fs::read(&spaced).unwrap().starts_with(b"format"));
    assert_eq!(std::fs::read(&plain).unwrap(), b"precious");
}

#[test]
fn a_force_with_a_pole_waits_for_its_potential() {
    let settings = crate::testing::settings_from_flags("--u0 2+cos(x)/10 --t-end 5");
    let mut window = Window::open(settings, [1280.0, 720.0]);
    window.choose_force("Type your own");
    window.retype("1/u-u");
    assert!(window.says("type its potential U"));
    window.enter("U(u) =", "u^2");
    assert!(window.says("U disagrees with f"));
    window.enter("U(u) =", "u^2/2-log(u)");
    assert_eq!(window.app().settings().f.id(), "1/u-u");
    window.enter("f(u) =", "-u+1/u");
    assert_eq!(window.app().settings().text(Key::Potential), "u^2/2-log(u)");
    window.press(Press::End);
    window.assert_wave_is_true();
}

#[test]
fn a_long_name_gets_a_slider_once_it_is_made_a_constant() {
    let mut window = Window::new();
    window.choose_force("Type your own");
    window.retype("-gamma*u^3");
    window.click("Make gamma a constant");
    window.enter("gamma", "0.5");
    assert!((window.app().settings().f.at(2.0) + 4.0).abs() < 1e-15);
}

#[test]
fn a_scene_is_saved_neither_under_another_ending_nor_over_a_lesson() {
    let (mut window, folder) = (Window::new(), tempfile::tempdir().unwrap());
    let lesson = "[[stage]]\ntitle = 'mine'";
    for (name, words) in [("a.pdf", "must end in .toml"), ("a.toml", "is a lesson")] {
        let path = folder.path().join(name);
        std::fs::write(&path, lesson).unwrap();
        window.use_file_dialog(Press::S, &path);
        window.click("Replace");
        assert!(window.says(words), "{name}");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), lesson);
        window.click("Close");
    }
}

#[test]
fn the_preview_holds_still_keeps_its_choices_and_offers_each_time_of_a_history() {
    let mut window = Window::new();
    window.use_file_dialog(Press::I, Path::new("tests/inputs/x-phi-pi.csv"));
    let places = |window: &Window| {
        ["Length of the data", "Import"].map(|label| window.0.get_by_label(label).rect())
    };
    let before = places(&window);
    assert!(window.says("only a suggestion"));
    window.click("first");
    assert!(!window.says("only a suggestion"));
    assert_eq!(places(&window), before);
    window.0.get_by_label("Column of v").click();
    window.0.run_steps(4);
    window.click("none, so v = 0");
    window.click("as found");
    window.click("Import");
    assert!(
        window
            .app()
            .settings()
            .initial_state()
            .unwrap()
            .v()
            .iter()
            .all(|&v| v == 0.0)
    );

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shifted.csv");
    std::fs::write(&path, "x,u\n0,1\n1,2\n2,4\n3,3\n").unwrap();
    window.use_file_dialog(Press::I, &path);
    assert!(window.says("the length L = 4"));
    window.start_typing("Length of the data", "7");
    window.settle();
    assert!(window.says("the length L = 7"));
    window.click("Close");

    window.use_file_dialog(Press::I, Path::new("tests/inputs/history.mat"));
    assert!(window.says("of 101"));
    window.click("Import");
    assert_eq!(window.app().settings().n, 16);
}
