//! Times the background jobs: runs, predictions, accuracy studies and scans.

use std::hint::black_box;
use std::ops::ControlFlow;
use std::sync::{Arc, mpsc};
use std::thread::sleep;
use std::time::Duration;

use kgscope::internals::{
    ConvergenceJob, EFFORT, ERROR_AGAINST_H, FINE_GRID, Focus, FrameRequest, Job, Key, LabJob,
    Linearisation, Playhead, Prediction, ScanJob, ScanJobRequest, Settings, Start, Subject, Worker,
    linearise,
};
use kgscope::{Method, Nonlinearity, Simulation, SweepRequest, Variable};

use crate::measure::{compare, milliseconds, report};
use crate::window::Window;

/// Compares the cost of a step with a typed force to that with the equal built-in force.
pub fn typed_forces() {
    for (id, formula) in [("phi4", "u*(1 - u^2)"), ("sine-gordon", "-a*sin(u)")] {
        for method in [Method::SLR, Method::LR23] {
            let mut runs = [id, formula].map(|f| {
                let mut settings = Settings {
                    n: 1024,
                    h: 1e-3,
                    ..Settings::default()
                };
                settings.set(Key::F, f).unwrap();
                assert_eq!(
                    kgscope::Nonlinearity::all().any(|listed| listed == settings.f),
                    f == id
                );
                let problem = settings.problem().unwrap();
                Simulation::new(
                    problem.equation(),
                    method.clone(),
                    settings.h,
                    problem.initial_state().unwrap(),
                )
                .unwrap()
            });
            let ratio = |_| {
                let [listed, typed] = runs
                    .each_mut()
                    .map(|run| milliseconds(|| run.advance(2000).unwrap()));
                typed / listed
            };
            report(
                &format!("a step of {} with {formula} ÷ with {id}", method.name()),
                (0..15).map(ratio).collect(),
                Some(1.5),
            );
        }
    }
}

/// A client of the real worker thread, with no window.
struct Client {
    worker: Worker<LabJob>,
    /// Receives a message each time that the worker publishes a report.
    published: mpsc::Receiver<()>,
    generation: u64,
}

impl Client {
    fn new() -> Self {
        let (sender, published) = mpsc::channel();
        Self {
            worker: Worker::new(move || sender.send(()).unwrap()),
            published,
            generation: 0,
        }
    }

    /// Sends new `settings` to the worker, and returns the milliseconds until their first frame arrives.
    fn time_to_a_frame(&mut self, settings: Settings) -> f64 {
        self.generation += 1;
        let playhead = Playhead {
            from: 12.3,
            to: 12.3,
            ..Playhead::default()
        };
        milliseconds(|| {
            self.worker.submit(FrameRequest {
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
                .find(|frame| frame.generation == self.generation);
        })
    }
}

/// Times the first frame after a change of settings. Each change interrupts the previous run and has another N, so no
/// FFT plan is reused.
pub fn first_frames() {
    for (sizes, name) in [
        ([128, 96], "128"),
        ([16384, 12288], "16384"),
        ([16381, 16369], "16381 (prime)"),
    ] {
        let mut client = Client::new();
        let samples = (0..41).map(|i| {
            sleep(Duration::from_millis(15));
            client.time_to_a_frame(Settings {
                n: sizes[i % 2],
                ..Settings::default()
            })
        });
        report(
            &format!("first frame after a change, N up to {name}, ms"),
            samples.collect(),
            Some(50.0),
        );
    }
}

/// Times the default run to its end after a change of θ in the real application, including the pilot and the forecast.
pub fn whole_curves() {
    let sample = |_| {
        let mut window = Window::open(Settings::default());
        window.settle();
        milliseconds(|| {
            window.click_on_theta(false);
            window.settle();
        })
    };
    report(
        "the default scene's curves reach t = 10⁴, ms",
        (0..15).map(sample).collect(),
        Some(500.0),
    );
}

/// Times the plot of the error in the real application, and a sweep over the end time against a single run.
pub fn true_errors() {
    let sample = |_| {
        let mut start = Start::with(Settings::default());
        start.document.as_mut().unwrap().scene.view.subject = Subject::Error;
        milliseconds(|| {
            let mut window = Window::start(start);
            window.run_until(|app| {
                app.wave_frame()
                    .and_then(|frame| frame.errors)
                    .is_some_and(|errors| errors.step >= 1000)
            });
        })
    };
    report(
        "the default scene's errors reach t = 100, ms",
        (0..9).map(sample).collect(),
        Some(1000.0),
    );
    let sweeps = [1, 1000].map(|count| {
        let times = (1..=count).map(|index| 1e4 * f64::from(index) / f64::from(count));
        SweepRequest::new(
            &Settings::default().problem().unwrap(),
            [Method::LR23],
            0.1,
            1.0,
        )
        .and_then(|sweep| sweep.vary(Variable::TEnd, times))
        .unwrap()
    });
    compare(
        "a sweep over 1000 end times ÷ one to the last",
        sweeps,
        Some(1.2),
        |sweep| {
            sweep.compute().unwrap();
        },
    );
}

/// Times the predictions and the search for a safe step in the real application, where they share the cores with the
/// Lab.
pub fn predictions() {
    const TYPED: &str = "-u^3-u/5";
    let problems = [
        ("sine-gordon", "0.25", "0.07854"),
        ("sine", "0.25", "0.1497"),
        ("cubic", "1", "0.1493"),
        ("phi4", "0.25", "0.1"),
        (TYPED, "1", "0.1493"),
    ];
    for (f, amplitude, h) in problems {
        let mut settings = Settings::default();
        settings
            .set_all(&[(Key::F, f), (Key::Amplitude, amplitude), (Key::H, h)])
            .unwrap();
        let (mut predicted, mut answered) = (Vec::new(), Vec::new());
        for _ in 0..5 {
            let mut window = Window::open(settings.clone());
            window.settle();
            window.press(egui::Key::S);
            answered.push(milliseconds(|| window.run_until(|app| !app.is_searching())));
            window.settle();
            predicted.push(milliseconds(|| {
                window.click_on_theta(f == TYPED);
                window.run_until(|app| {
                    app.wave_frame()
                        .is_some_and(|frame| frame.focus.linearisation.is_some())
                });
            }));
            assert!(window.app.settings().theta > 2.0);
        }
        report(
            &format!("the predictions follow the θ slider, {f}, ms"),
            predicted,
            Some(300.0),
        );
        report(
            &format!("Safe h answers, {f} from h = {h}, ms"),
            answered,
            Some(2000.0),
        );
    }
}

/// Times the accuracy study of the paper's four methods on two grids.
pub fn studies() {
    for (preset, target) in [(&ERROR_AGAINST_H, Some(1000.0)), (&FINE_GRID, None)] {
        let settings = preset.settings();
        let sample = |_| {
            milliseconds(|| {
                let (mut job, mut request) = (
                    ConvergenceJob::default(),
                    settings.convergence_request().ok(),
                );
                while job
                    .work(request.take(), ConvergenceJob::SLICE)
                    .map(Result::unwrap)
                    .is_some()
                {}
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

fn linearisation_of(settings: &Settings) -> Linearisation {
    linearise(&settings.problem().unwrap(), settings.about, &mut |_| {
        ControlFlow::Continue(())
    })
    .unwrap()
}

/// Times the prediction of resonances, and the default scan's outline and completion.
pub fn scans() {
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
        let (problem, linearisation) = (settings.problem().unwrap(), linearisation_of(&settings));
        let sample = |_| {
            milliseconds(|| {
                drop(black_box(Prediction::new(
                    problem.equation(),
                    &settings.methods,
                    &settings.scan_range(),
                    linearisation,
                    EFFORT,
                )));
            })
        };
        report(
            &format!("predict the resonances, N = 1024, {what}, ms"),
            (0..11).map(sample).collect(),
            Some(20.0),
        );
    }
    let (mut outlines, mut wholes) = (Vec::new(), Vec::new());
    for _ in 0..5 {
        let mut job = ScanJob::default();
        let mut request = Some(ScanJobRequest {
            scan: Settings::default().scan_for_pictures(true).unwrap(),
            zoom: None,
            linearisation: Some(linearisation_of(&Settings::default())),
        });
        let mut results =
            std::iter::from_fn(|| job.work(request.take(), ScanJob::SLICE)).map(Result::unwrap);
        // The outline has nine evenly spaced points of both methods, and the ten strongest tongues.
        let outline = milliseconds(|| {
            drop(results.find(|result| {
                result.points(&Method::SLR).len() >= 19 && result.points(&Method::LR23).len() >= 9
            }));
        });
        outlines.push(outline);
        wholes.push(outline + milliseconds(|| results.for_each(drop)));
    }
    report("the default scan's outline, ms", outlines, Some(200.0));
    report("the whole default scan, ms", wholes, Some(5000.0));
}
