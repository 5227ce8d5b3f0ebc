//! The real application, operated through its widgets with no display.

mod arranging;
mod calm;
mod compact;
mod drafts;
mod editor;
mod exports;
mod lab;
mod lessons;
mod links;
mod own_problem;
mod plucking;
mod random;
mod resonances;
mod survival;
mod sweeps;
mod teaching;
mod true_error;
mod views;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Event, Key as Press, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use crate::figures::Plot;
use crate::figures::frame::curves;
use crate::figures::model::{Figure, Shape};
use crate::settings::{Key, Scope, Settings, command_line};
use crate::testing::{settings_with, simulation};
use crate::ui::{App, Start};

struct Window(Harness<'static, App>);

impl Window {
    /// A short run, paused.
    fn new() -> Self {
        Self::open(settings_with(&[(Key::TEnd, "20")]), [1280.0, 720.0])
    }

    fn open(settings: Settings, size: [f32; 2]) -> Self {
        Self::start(Start::with(settings), size)
    }

    fn start(start: Start, size: [f32; 2]) -> Self {
        let harness = Harness::builder()
            .with_size(size)
            .with_step_dt(0.05)
            .with_max_steps(1000);
        let mut window = Self(harness.build_eframe(|creation| App::new(&creation.egui_ctx, start)));
        window.settle();
        window
    }

    fn app(&self) -> &App {
        self.0.state()
    }

    fn step_until(&mut self, done: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        while !done(self) {
            assert!(
                start.elapsed() < Duration::from_mins(1),
                "the window hangs with {}",
                command_line::flags(self.app().settings(), Scope::OF_A_RUN, "")
            );
            std::thread::sleep(Duration::from_millis(1));
            self.0.step();
        }
    }

    fn wait_until(&mut self, done: impl Fn(&App) -> bool) {
        self.0.run_steps(2);
        self.step_until(|window| done(window.app()));
        self.step_until_still();
    }

    /// A dialog or a panel finds its new place a frame after its contents change, and a click must not aim at the old
    /// one. While the wave plays, some labels never rest.
    fn step_until_still(&mut self) {
        let places = |window: &Self| -> Vec<_> {
            let nodes = window.0.root().children_recursive();
            nodes
                .map(|node| node.accesskit_node().raw_bounds())
                .collect()
        };
        for _ in 0..4 {
            let before = places(self);
            self.0.step();
            if places(self) == before {
                break;
            }
        }
    }

    fn settle(&mut self) {
        self.wait_until(App::is_settled);
    }

    fn click(&mut self, label: &str) {
        self.0.get_by_label(label).click();
        self.0.run_steps(6);
        self.settle();
    }

    /// Chooses what the current tab shows.
    fn show(&mut self, view: &str) {
        self.click("What the tab shows");
        self.click(view);
    }

    /// Clicks the item of a `menu` that has this `label`, whatever its shortcut.
    fn choose(&mut self, menu: &str, label: &str) {
        self.click(menu);
        self.0
            .get_all_by_label_contains(label)
            .last()
            .unwrap()
            .click();
        self.0.run_steps(6);
        self.settle();
    }

    fn press(&mut self, key: Press) {
        self.0.key_press(key);
        self.settle();
    }

    fn click_at(&mut self, pos: Pos2) {
        self.0.hover_at(pos);
        for pressed in [true, false] {
            self.0.event(Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.settle();
    }

    /// The point a `share` of the way across a widget.
    fn across(&self, label: &str, share: f32) -> Pos2 {
        self.0.get_by_label(label).rect().lerp_inside([share, 0.5])
    }

    fn drag(&mut self, label: &str, share: f32) {
        let (from, to) = (self.across(label, 0.5), self.across(label, share));
        self.0.hover_at(from);
        self.0.drag_at(from);
        self.0.hover_at(to);
        self.0.drop_at(to);
        self.settle();
    }

    fn start_typing(&mut self, label: &str, text: &str) {
        self.0
            .get_by_role_and_label(Role::TextInput, label)
            .scroll_to_me();
        self.0.run_steps(10);
        self.0.get_by_role_and_label(Role::TextInput, label).click();
        self.0.run_steps(2);
        self.0.event(Event::Text(text.into()));
        self.0.run_steps(2);
    }

    fn enter(&mut self, label: &str, text: &str) {
        self.start_typing(label, text);
        self.press(Press::Enter);
    }

    fn paste(&mut self, text: &str) {
        self.0.event(Event::Paste(text.into()));
        self.settle();
    }

    fn choose_force(&mut self, name: &str) {
        self.0
            .get_by_role_and_label(Role::ComboBox, "f  force")
            .click();
        self.0.run_steps(4);
        self.0.get_by_label_contains(name).click();
        self.settle();
    }

    fn figure(&mut self, plot: Plot) -> Figure {
        self.0.state_mut().figure(plot).unwrap()
    }

    fn figures(&mut self) -> [Figure; 3] {
        [Plot::Wave, Plot::Spectrum, Plot::Energy].map(|plot| self.figure(plot))
    }

    fn step(&self) -> u64 {
        self.app().wave_frame().unwrap().step
    }

    fn says(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    /// The wave on screen is that of a plain run of the present settings.
    #[track_caller]
    fn assert_wave_is_true(&mut self) {
        let mut marks = self.figure(Plot::Wave).marks;
        let settings = self.app().settings();
        // A coarse grid has its values in the dots, which follow the interpolants.
        let is_coarse = curves::is_coarse(settings.grid().unwrap());
        marks.drain(..if is_coarse { settings.methods.len() } else { 0 });
        assert_eq!(marks.len(), settings.methods.len());
        for (mark, method) in marks.iter().zip(&settings.methods) {
            let mut plain = simulation(settings, method);
            plain.advance(self.step()).unwrap();
            assert!(!mark.stale);
            let expected = curves::closed(plain.state().grid(), &plain.state().u());
            assert!(match &mark.shape {
                Shape::Scatter { points, .. } =>
                    is_coarse && points == &expected.points()[..settings.n],
                shape => *shape == Shape::Curve(expected),
            });
        }
    }
}

/// An empty folder, and the commands run in this process.
struct Shell(tempfile::TempDir);

impl Shell {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// The last of the `arguments` is a file in the folder.
    fn ok(&self, arguments: &str) {
        let (flags, name) = arguments.rsplit_once(' ').unwrap();
        let words = ["kgscope"]
            .into_iter()
            .chain(flags.split(' '))
            .map(Into::into);
        crate::cli::run_line(words.chain([self.path(name).into()]).collect()).unwrap();
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// An SVG without its metadata.
    fn picture(&self, name: &str) -> String {
        self.read(name).split_once("</metadata>").unwrap().1.into()
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }
}
