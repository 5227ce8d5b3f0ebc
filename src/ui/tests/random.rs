//! Fuzzes the window with random clicks, keys and text. For a long run:
//!
//!     SEED=7 ACTIONS=20000 cargo test --lib random -- --nocapture

use egui::accesskit::Role;
use egui::{
    Event, Key as Press, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, TouchPhase, vec2,
};
use egui_kittest::kittest::{NodeT, Queryable, by};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use tempfile::TempDir;

use super::Window;
use crate::figures::model::Ink;
use crate::figures::{Plot, PlotSource, Tab};
use crate::settings::{Scope, command_line};
use crate::testing::simulation;
use crate::ui::limits;

/// The texts to type, separated by `¦`: the ends of every setting's range, values just past them, and non-numbers.
const TEXTS: &str = "0¦-1¦1¦2¦3¦4¦5¦37¦50¦64¦100¦101¦0.3¦pi/10¦1e-7¦1e-12¦1e-24¦1e-300¦1e6¦1e12¦1e24¦1e308¦16384¦2^17¦16777217¦\
    18446744073709551615¦nan¦inf¦¦ ¦((¦1/0¦10,000¦1/4,1/8¦1e-9,1e9¦u^3¦-a*sin(b*u)¦1/u¦sqrt(u)¦exp(exp(u))¦log(x)¦cos(x)*z¦sinc(xi)¦😀";
const KEYS: &str = "Space Enter Tab Tab Escape Escape Left Right Up Down Home End PageUp PageDown F5 Questionmark \
    1 1 1 2 3 0 Plus Minus OpenBracket CloseBracket A B D F H I L M P Q R S T U V V W";
const CTRL_KEYS: &str = "Z Z Y E S O I Plus Minus";
const FILES: &str = "a.toml a.toml a.csv a.svg a.png a.pdf a.gif a.npz a nowhere/a.pdf";
/// The starts of labels that are never clicked, because they would close the window or open a system dialog.
const AVOIDED: [&str; 2] = ["Quit", "Browse"];

/// A simulated user who operates the window at random.
struct User {
    window: Window,
    generator: ChaCha8Rng,
    folder: TempDir,
    /// The number of waves that have been compared with a plain run.
    verified: usize,
}

impl User {
    fn random_below(&mut self, count: usize) -> usize {
        self.generator.next_u32() as usize % count
    }

    /// Picks one of `items` at random, or returns `None` if there are none.
    fn one_of<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items: Vec<T> = items.into_iter().collect();
        (!items.is_empty()).then(|| items.swap_remove(self.random_below(items.len())))
    }

    /// Picks a random key from the space-separated `names`.
    fn random_key(&mut self, names: &str) -> Press {
        Press::from_name(self.one_of(names.split_whitespace()).unwrap()).unwrap()
    }

    /// Returns a random point on a random visible widget whose role and label satisfy `wanted`.
    fn random_point_on(&mut self, wanted: impl Fn(Role, &str) -> bool) -> Option<Pos2> {
        let screen = self.window.0.ctx.viewport_rect() * self.window.0.ctx.pixels_per_point();
        let widgets: Vec<Rect> = (self.window.0.query_all(by()))
            .filter_map(|node| {
                let inner = node.accesskit_node();
                let label = inner.label().unwrap_or_default();
                let is_avoided = AVOIDED.iter().any(|word| label.starts_with(word));
                (inner.has_bounds() && !is_avoided && wanted(inner.role(), &label))
                    .then(|| node.rect())
            })
            .filter(|rect| screen.contains(rect.center()))
            .collect();
        let share = [(); 2].map(|()| 0.02 + self.random_below(97) as f32 / 100.0);
        Some(self.one_of(widgets)?.lerp_inside(share))
    }

    /// Presses or releases a mouse button at `pos`.
    fn mouse_button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.window.0.hover_at(pos);
        self.window.0.event(Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }

    fn click(&mut self, pos: Pos2) {
        for pressed in [true, false] {
            self.mouse_button(pos, PointerButton::Primary, pressed);
        }
        self.window.0.step();
    }

    /// Replaces the text of the focused field, and presses Enter.
    fn enter(&mut self, text: &str) {
        self.window
            .0
            .key_press_modifiers(Modifiers::COMMAND, Press::A);
        self.window.0.event(Event::Text(text.into()));
        self.window.0.key_press(Press::Enter);
    }

    /// Enters a path inside the temporary folder into the open file dialog, and closes the dialog. Random keys and
    /// clicks must not reach it, since they could write outside that folder.
    fn use_a_file(&mut self) {
        self.window.0.get_by_label("File name").focus();
        self.window.0.run_steps(3);
        if self
            .window
            .0
            .query_by_label("File name")
            .is_some_and(|entry| entry.is_focused())
        {
            let name = self.one_of(FILES.split(' ')).unwrap();
            let path = self.folder.path().join(name);
            self.enter(path.to_str().unwrap());
        }
        self.window.0.key_press(Press::Escape);
    }

    /// Performs one random action. Returns `None` if no suitable widget was in reach.
    fn act(&mut self) -> Option<()> {
        if self.window.0.query_by_label("File name").is_some() {
            self.use_a_file();
            return Some(());
        }
        let is_a_plot = |label: &str| label.starts_with("Plot");
        match self.random_below(20) {
            0..7 => {
                let pos = self.random_point_on(|role, _| {
                    matches!(
                        role,
                        Role::Button | Role::CheckBox | Role::RadioButton | Role::ComboBox
                    )
                })?;
                self.click(pos);
            }
            7..10 => {
                let pos = self.random_point_on(|role, _| role == Role::TextInput)?;
                self.click(pos);
                // The click may have met a menu above the field, and opened a dialog of files.
                self.window.0.run_steps(4);
                let text = self.one_of(TEXTS.split('¦'))?;
                if self.window.0.query_by_label("File name").is_some() {
                    return None;
                }
                self.enter(text);
            }
            10..13 => {
                let from =
                    self.random_point_on(|role, label| role == Role::Slider || is_a_plot(label))?;
                let to = from
                    + vec2(
                        self.one_of([-2e3, -40.0, 0.0, 40.0, 2e3])?,
                        self.one_of([-900.0, 0.0, 30.0])?,
                    );
                let button = self.one_of([
                    PointerButton::Primary,
                    PointerButton::Primary,
                    PointerButton::Secondary,
                ])?;
                self.mouse_button(from, button, true);
                self.window.0.hover_at(from.lerp(to, 0.5));
                self.mouse_button(to, button, false);
            }
            13 => {
                let pos =
                    self.random_point_on(|role, label| role == Role::Slider || is_a_plot(label))?;
                let delta = vec2(0.0, self.one_of([-1e5, -300.0, 300.0, 1e5])?);
                self.window.0.hover_at(pos);
                self.window.0.event(Event::MouseWheel {
                    unit: MouseWheelUnit::Point,
                    delta,
                    phase: TouchPhase::Move,
                    source: egui::MouseWheelSource::Wheel,
                    modifiers: Modifiers::NONE,
                });
            }
            14..18 => {
                let key = self.random_key(KEYS);
                self.window.0.key_press(key);
            }
            18 => {
                let key = self.random_key(CTRL_KEYS);
                self.window.0.key_press_modifiers(Modifiers::COMMAND, key);
            }
            _ => {
                let size = self.one_of([
                    [390.0, 664.0],
                    [640.0, 360.0],
                    [1024.0, 768.0],
                    [1280.0, 720.0],
                    [1920.0, 1080.0],
                    [1920.0, 1080.0],
                ])?;
                self.window.0.set_size(size.into());
            }
        }
        Some(())
    }

    /// Asserts that there is no internal error, and that every result that is not dimmed belongs to the current
    /// settings.
    fn check(&mut self) {
        assert!(!self.window.says("internal error"));
        let [is_wave_dimmed, is_study_dimmed, is_scan_dimmed] = ["wave", "convergence", "scan"]
            .map(|id| {
                let figure = self.window.0.state_mut().figure(Plot::from_id(id).unwrap());
                figure.is_none_or(|figure| {
                    // A pinned run's scan has settings of its own.
                    let is_pinned = |ink: &Ink| matches!(ink, Ink::Greyed(_) | Ink::Initial);
                    figure
                        .marks
                        .iter()
                        .all(|mark| mark.stale || is_pinned(&mark.ink))
                })
            });
        let (app, settings) = (self.window.app(), self.window.app().settings());
        assert_eq!(limits::check(settings), Ok(()));
        let (studied, scanned) = app.drawn_requests();
        match app.scene().view.tab {
            // Against N, the study is neither drawn nor kept up to date.
            Tab::Accuracy if (app.scene().view).shows_a_plot_of(PlotSource::Study, settings) => {
                let wanted = settings.convergence_request();
                assert!(
                    is_study_dimmed || studied == wanted.as_ref().ok(),
                    "{studied:?} is drawn for {wanted:?} in {:?}",
                    app.scene().view
                );
            }
            Tab::Resonances if let Some(plot) = app.scene().view.sweep_plot(settings) => {
                let wanted = settings.for_a_plot_of(plot.axes()).sweep_request();
                assert!(
                    app.picture()
                        .is_none_or(|picture| Ok(&picture.request.sweep) == wanted.as_ref())
                );
            }
            Tab::Resonances => assert!(
                is_scan_dimmed
                    || scanned.is_some_and(|scan| settings
                        .scan_for_pictures(scan.with_forecast)
                        .as_ref()
                        == Ok(scan)
                        && (scan.with_forecast || !app.scene().view.shows_forecast))
            ),
            Tab::Lab | Tab::Accuracy => {}
        }
        let Some(frame) = app.wave_frame() else {
            return assert!(is_wave_dimmed);
        };
        assert_eq!(*frame.settings, settings.for_the_lab());
        let run = &frame.methods[0];
        if let Some(snapshot) = &run.snapshot
            && frame.time.to_bits() == settings.timeline().time_of(frame.step).to_bits()
            && (frame.step + 50) as f64 * (settings.grid_points() as f64) < 2e5
        {
            let mut plain = simulation(settings, &run.method);
            plain.advance(frame.step).unwrap();
            assert!(snapshot.state == *plain.state());
            self.verified += 1;
        }
    }

    /// Waits for the run's first frame or its failure, which must come however long the run is.
    fn wait_for_first_frame(&mut self) {
        self.window
            .wait_until(|app| !app.scene().view.shows_the_run() || !app.is_preparing());
    }
}

#[test]
fn random_actions_never_panic_hang_or_show_other_settings() {
    let env_or =
        |name, default: u64| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (seed, count) = (env_or("SEED", 1), env_or("ACTIONS", 400));
    let mut user = User {
        window: Window::new(),
        generator: ChaCha8Rng::seed_from_u64(seed),
        folder: tempfile::tempdir().unwrap(),
        verified: 0,
    };
    // The system's fonts, which have the typed emoji, are not loaded in a test.
    (user.window.0.ctx).set_missing_glyph_policy(egui::MissingGlyphPolicy::Tofu);
    let files_here = || std::fs::read_dir(".").unwrap().count();
    let files_before = files_here();
    let mut runs = std::collections::HashSet::new();
    for done in 1..=count {
        user.act();
        user.window.0.run_steps(2);
        user.check();
        assert_eq!(
            files_here(),
            files_before,
            "a file was saved among the sources"
        );
        if done % 25 == 0 {
            user.wait_for_first_frame();
            user.check();
        }
        let settings = user.window.app().settings();
        runs.insert(command_line::flags(settings, Scope::OF_A_RUN, ""));
    }
    println!(
        "{count} actions, {} different runs, {} waves verified",
        runs.len(),
        user.verified
    );
    assert!(
        runs.len() as u64 > count / 100,
        "the actions did too little"
    );
    assert!(
        user.verified as u64 > count / 100,
        "the actions did too little"
    );
}
