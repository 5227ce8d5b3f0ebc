//! Drives the real application at 1280×720, without rendering on the graphics card.

use std::hint::black_box;
use std::thread::sleep;
use std::time::{Duration, Instant};

use kgscope::internals::{App, Settings, Start};

/// The pause between frames, which is about one refresh of a 60 Hz screen.
pub const BETWEEN_FRAMES: Duration = Duration::from_millis(16);

/// The application with no display, and the times of its frames.
pub struct Window {
    context: egui::Context,
    pub app: App,
    /// The milliseconds of each frame so far.
    pub times: Vec<f64>,
}

impl Window {
    pub fn open(settings: Settings) -> Self {
        Self::start(Start::with(settings))
    }

    pub fn start(start: Start) -> Self {
        let context = egui::Context::default();
        Self {
            app: App::new(&context, start),
            times: Vec::new(),
            context,
        }
    }

    /// Lays out and tessellates one frame.
    pub fn frame(&mut self, events: Vec<egui::Event>) {
        let start = Instant::now();
        let screen_rect = Some(egui::Rect::from_min_size(
            egui::Pos2::ZERO,
            egui::vec2(1280.0, 720.0),
        ));
        let input = egui::RawInput {
            screen_rect,
            events,
            ..Default::default()
        };
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        black_box(
            self.context
                .tessellate(std::mem::take(&mut output.shapes), 1.0),
        );
        output.drop_without_applying_deltas();
        self.times.push(1e3 * start.elapsed().as_secs_f64());
    }

    pub fn press(&mut self, key: egui::Key) {
        self.press_with(egui::Modifiers::NONE, key);
    }

    pub fn press_with(&mut self, modifiers: egui::Modifiers, key: egui::Key) {
        self.frame(vec![egui::Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers,
        }]);
    }

    pub fn click_side_by_side(&mut self) {
        self.click(egui::pos2(1215.0, 339.0));
    }

    /// Moves the θ slider to about 2.4. The two fields of a typed force push the slider down.
    pub fn click_on_theta(&mut self, force_is_typed: bool) {
        self.click(egui::pos2(
            110.0,
            if force_is_typed { 276.0 } else { 212.0 },
        ));
    }

    pub fn click(&mut self, pos: egui::Pos2) {
        self.frame(vec![egui::Event::PointerMoved(pos)]);
        for pressed in [true, false] {
            let (button, modifiers) = (egui::PointerButton::Primary, egui::Modifiers::NONE);
            self.frame(vec![egui::Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers,
            }]);
        }
    }

    /// Builds frames at the screen's rate until `done` returns true.
    pub fn run_until(&mut self, done: impl Fn(&App) -> bool) {
        while !done(&self.app) {
            sleep(BETWEEN_FRAMES);
            self.frame(Vec::new());
        }
    }

    /// Builds frames until the application has finished its background work.
    pub fn settle(&mut self) {
        self.run_until(App::is_settled);
    }
}
