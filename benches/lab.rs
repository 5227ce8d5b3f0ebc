//! Measures the Lab against its targets: `cargo bench --bench lab`.
//! See docs/performance.md for the method.

use std::hint::black_box;
use std::process::Command;
use std::sync::{Arc, mpsc};
use std::thread::sleep;
use std::time::{Duration, Instant};

use kgscope::experiments::prediction::{EFFORT, Prediction};
use kgscope::experiments::presets::{ERROR_AGAINST_H, FINE_GRID};
use kgscope::experiments::settings::{Key, Settings};
use kgscope::experiments::study::Study;
use kgscope::figures::Plot;
use kgscope::figures::frame::{Focus, Frame};
use kgscope::files::import::{self, Hints};
use kgscope::ui::{App, Start};
use kgscope::worker::job::Job;
use kgscope::worker::pace::PacedScheduler;
use kgscope::worker::request::{Playhead, Request};
use kgscope::worker::scan::{ScanJob, ScanRequest};
use kgscope::worker::thread::Worker;
use kgscope::{Method, Nonlinearity, Simulation};
use sysinfo::{Pid, ProcessesToUpdate, System};

fn main() {
    println!("{:<58}{:>9}{:>9}{:>9}", "", "median", "worst", "target");
    typed_forces();
    large_table();
    first_frames();
    whole_curves();
    for (n, side_by_side) in [(128, false), (16384, false), (16384, true)] {
        let mut window = Window::open(Settings {
            n,
            t_end: 500.0,
            ..Settings::default()
        });
        window.settle();
        if side_by_side {
            window.click_side_by_side();
            assert!(!window.app.figure(Plot::Wave).unwrap().facets.is_empty());
        }
        report(
            &format!(
                "build a frame, N = {n}{}, ms",
                if side_by_side { ", side by side" } else { "" }
            ),
            window.frame_times(),
            Some(4.0),
        );
    }
    studies();
    scans();
    long_run();
    large_grids();
    paused_window();
}

/// A row of the table. The target is for the median.
fn report(what: &str, mut samples: Vec<f64>, target: Option<f64>) {
    samples.sort_by(f64::total_cmp);
    let (median, worst) = (samples[samples.len() / 2], samples[samples.len() - 1]);
    let verdict = target.map_or(String::new(), |target| {
        format!(
            "{target:>9}  {}",
            if median <= target { "met" } else { "MISSED" }
        )
    });
    println!("{what:<58}{median:>9.2}{worst:>9.2}{verdict}");
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    1e3 * start.elapsed().as_secs_f64()
}

fn typed_forces() {
    for (id, twin) in [("phi4", "u*(1 - u^2)"), ("sine-gordon", "-a*sin(u)")] {
        for method in [Method::SLR, Method::LR23] {
            let mut runs = [id, twin].map(|f| {
                let mut settings = Settings {
                    n: 1024,
                    h: 1e-3,
                    ..Settings::default()
                };
                settings.set(Key::F, f).unwrap();
                assert_eq!(settings.f.is_listed(), f == id);
                let (equation, initial) = (
                    settings.equation().unwrap(),
                    settings.initial_state().unwrap(),
                );
                Simulation::new(&equation, method.clone(), settings.h, initial).unwrap()
            });
            let ratio = |_| {
                let [listed, typed] = runs
                    .each_mut()
                    .map(|run| milliseconds(|| run.advance(2000).unwrap()));
                typed / listed
            };
            report(
                &format!("a step of {} with {twin} ÷ with {id}", method.name()),
                (0..15).map(ratio).collect(),
                Some(1.5),
            );
        }
    }
}

fn large_table() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.csv");
    let rows = (0..1_000_000)
        .map(|j| f64::from(j) / 1e5)
        .map(|x| format!("{x:.18e},{:.18e},{:.18e}\n", x.sin(), x.cos()));
    std::fs::write(
        &path,
        ["x,u,v\n".into()]
            .into_iter()
            .chain(rows)
            .collect::<String>(),
    )
    .unwrap();
    let sample = |_| {
        milliseconds(|| {
            assert_eq!(
                import::read(&path, Hints::default()).unwrap().samples.n,
                1_000_000
            );
        })
    };
    report(
        "load a table of 10⁶ rows, ms",
        (0..5).map(sample).collect(),
        Some(1000.0),
    );
}

/// The real worker thread, with no window.
struct Client {
    worker: Worker<PacedScheduler>,
    published: mpsc::Receiver<()>,
    generation: u64,
}

impl Client {
    fn new() -> Self {
        let (sender, published) = mpsc::channel();
        Self {
            worker: Worker::spawn(move || sender.send(()).unwrap()).unwrap(),
            published,
            generation: 0,
        }
    }

    /// Milliseconds from a change of settings to the first of its frames that is `wanted`.
    fn time_until(&mut self, settings: Settings, wanted: impl Fn(&Frame) -> bool) -> f64 {
        self.generation += 1;
        let playhead = Playhead {
            from: 12.3,
            to: 12.3,
            ..Playhead::default()
        };
        milliseconds(|| {
            self.worker.ask(Request {
                generation: self.generation,
                settings: Arc::new(settings),
                playhead,
                focus: Focus::default(),
            });
            let frames = self
                .published
                .iter()
                .filter_map(|()| self.worker.take_report());
            frames
                .map(Result::unwrap)
                .find(|frame| frame.generation == self.generation && wanted(frame));
        })
    }
}

/// Each change interrupts the run before it, and brings another N, so no plan is reused.
fn first_frames() {
    for (sizes, name) in [
        ([128, 96], "128"),
        ([16384, 12288], "16384"),
        ([16381, 16369], "16381 (prime)"),
    ] {
        let mut client = Client::new();
        let samples = (0..41).map(|i| {
            sleep(Duration::from_millis(15));
            client.time_until(
                Settings {
                    n: sizes[i % 2],
                    ..Settings::default()
                },
                |_| true,
            )
        });
        report(
            &format!("first frame after a change, N up to {name}, ms"),
            samples.collect(),
            Some(50.0),
        );
    }
}

fn whole_curves() {
    let mut client = Client::new();
    let samples = (0..15).map(|_| client.time_until(Settings::default(), Frame::is_complete));
    report(
        "the default scene's curves reach t = 10⁴, ms",
        samples.collect(),
        Some(500.0),
    );
}

fn studies() {
    for (preset, target) in [(&ERROR_AGAINST_H, Some(1000.0)), (&FINE_GRID, None)] {
        let settings = preset.settings();
        let sample = |_| {
            milliseconds(|| {
                let mut study = Study::new(&settings).unwrap();
                while !study.is_complete() {
                    study.work(Duration::from_millis(8));
                }
            })
        };
        report(
            &format!(
                "the accuracy study of the paper's four, N = {}, ms",
                settings.n
            ),
            (0..7).map(sample).collect(),
            target,
        );
    }
}

fn scans() {
    for (what, settings) in [
        (
            "1D",
            Settings {
                n: 1024,
                ..Settings::default()
            },
        ),
        (
            "φ⁴",
            Settings {
                n: 1024,
                f: Nonlinearity::from_id("phi4").unwrap(),
                ..Settings::default()
            },
        ),
        (
            "2D",
            Settings {
                n: 1024,
                dim: 2,
                ..Settings::default()
            },
        ),
    ] {
        let equation = settings.equation().unwrap();
        let sample =
            |_| milliseconds(|| drop(black_box(Prediction::new(&equation, &settings, EFFORT))));
        report(
            &format!("predict the resonances, N = 1024, {what}, ms"),
            (0..11).map(sample).collect(),
            Some(20.0),
        );
    }
    let (mut outlines, mut wholes) = (Vec::new(), Vec::new());
    for _ in 0..5 {
        let mut job = ScanJob::default();
        let mut request = Some(ScanRequest {
            settings: Settings::default(),
            zoom: None,
        });
        let mut combs = std::iter::from_fn(|| job.work(request.take())).map(Result::unwrap);
        // Nine even points of both methods, and the ten strongest tongues.
        let outline = milliseconds(|| {
            drop(combs.find(|comb| comb.samples[0].len() >= 19 && comb.samples[1].len() >= 9));
        });
        outlines.push(outline);
        wholes.push(outline + milliseconds(|| combs.for_each(drop)));
    }
    report("the default scan's outline, ms", outlines, Some(200.0));
    report("the whole default scan, ms", wholes, Some(5000.0));
}

/// The real application at 1280×720, with everything but the graphics card.
struct Window {
    context: egui::Context,
    app: App,
}

impl Window {
    fn open(settings: Settings) -> Self {
        let context = egui::Context::default();
        Self {
            app: App::new(&context, Start::with(settings)).unwrap(),
            context,
        }
    }

    /// Lays out and tessellates one frame.
    fn frame(&mut self, events: Vec<egui::Event>) {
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
    }

    fn press(&mut self, key: egui::Key) {
        self.frame(vec![egui::Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: egui::Modifiers::NONE,
        }]);
    }

    fn click_side_by_side(&mut self) {
        for pressed in [true, false] {
            let (pos, button, modifiers) = (
                egui::pos2(1215.0, 46.0),
                egui::PointerButton::Primary,
                egui::Modifiers::NONE,
            );
            self.frame(vec![egui::Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers,
            }]);
        }
    }

    fn run_until(&mut self, done: impl Fn(&App) -> bool) {
        while !done(&self.app) {
            sleep(Duration::from_millis(16));
            self.frame(Vec::new());
        }
    }

    fn settle(&mut self) {
        self.run_until(App::is_settled);
    }

    /// While the wave plays.
    fn frame_times(&mut self) -> Vec<f64> {
        self.press(egui::Key::Space);
        let sample = |_| {
            sleep(Duration::from_millis(16));
            milliseconds(|| self.frame(Vec::new()))
        };
        (0..121).map(sample).collect()
    }
}

/// Resident megabytes and milliseconds of processor time.
fn usage(process: u32) -> (f64, f64) {
    let (mut system, pid) = (System::new().unwrap(), Pid::from_u32(process));
    system.refresh_processes(ProcessesToUpdate::Some(&[pid]), true);
    let process = system.process(pid).expect("the process is running");
    (
        process.memory() as f64 / 1e6,
        process.accumulated_cpu_time() as f64,
    )
}

fn long_run() {
    let mut window = Window::open(Settings {
        n: 16,
        h: 1e-3,
        t_end: 1e5,
        ..Settings::default()
    });
    let [early, late] = [10_000_000, 100_000_000].map(|steps| {
        window.run_until(|app| app.wave_frame().is_some_and(|frame| frame.ahead >= steps));
        usage(std::process::id()).0
    });
    report(
        "build a frame after 10⁸ steps, ms",
        window.frame_times(),
        Some(4.0),
    );
    report(
        "memory after 10⁸ steps ÷ after 10⁷",
        vec![late / early],
        Some(1.05),
    );
}

/// The memory is that of this whole process, once the checkpoints have filled up and been thinned.
fn large_grids() {
    for (dim, n, steps) in [(2, 256, 2100), (3, 64, 600)] {
        let mut window = Window::open(Settings {
            dim,
            n,
            ..Settings::default()
        });
        let mut memory = Vec::new();
        for reached in (0..=steps).step_by(20) {
            window.run_until(|app| app.wave_frame().is_some_and(|frame| frame.ahead >= reached));
            memory.push(usage(std::process::id()).0);
        }
        report(
            &format!("build a frame, N = {n} in {dim}D, ms"),
            window.frame_times(),
            Some(4.0),
        );
        report(
            &format!("largest memory, N = {n} in {dim}D, MB"),
            vec![memory.into_iter().fold(0.0, f64::max)],
            Some(500.0),
        );
    }
}

/// The program itself, in a real window.
fn paused_window() {
    let home = tempfile::tempdir().unwrap();
    let mut program = Command::new(env!("CARGO_BIN_EXE_kgscope"))
        .arg("--paused")
        .env("KGSCOPE_HOME", home.path())
        .spawn()
        .unwrap();
    sleep(Duration::from_secs(4));
    if program.try_wait().unwrap().is_some() {
        return println!(
            "paused: not measured, since the window did not open; try `xvfb-run cargo bench`"
        );
    }
    let before = usage(program.id()).1;
    let elapsed = milliseconds(|| sleep(Duration::from_secs(5)));
    report(
        "paused, % of a core",
        vec![100.0 * (usage(program.id()).1 - before) / elapsed],
        Some(1.0),
    );
    program.kill().and_then(|()| program.wait()).unwrap();
}
