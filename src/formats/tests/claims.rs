//! Runs a lesson's stages for the tests of their claims. A number in a text that no claim quotes is a failure.

use std::f64::consts::TAU;
use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;

use crate::analysis::convergence::Study;
use crate::analysis::playback::{Focus, Invariant, Playhead};
use crate::figures::frame::Frame;
use crate::figures::model::markup;
use crate::formats::scene::{Scene, lessons};
use crate::settings::Settings;
use crate::worker::scheduler::Scheduler;

/// A stage's run, and the part of its text that has not been checked yet.
pub struct ClaimedStage {
    pub scene: Scene,
    run: ClaimedRun,
    text: String,
    unchecked: std::cell::RefCell<String>,
}

/// The finished run of a stage, from which its claims are measured.
pub struct ClaimedRun(pub Frame);

/// One method's result in an accuracy study.
pub struct MeasuredAccuracy {
    /// The fitted order of convergence.
    pub order: f64,
    /// The error at the shortest step.
    pub finest_error: f64,
}

impl ClaimedRun {
    /// Computes a run to its end, with the playhead at the given `time`.
    pub fn new(settings: &Settings, time: f64) -> Self {
        let focus = Focus {
            spacetime: settings.dim == 2,
            point: (settings.dim == 2).then_some(0.0),
            ..Focus::default()
        };
        Self(
            Scheduler::default()
                .complete(
                    &Arc::new(settings.clone()),
                    Playhead::at_step(time),
                    focus,
                    u64::MAX,
                    |_| true,
                )
                .unwrap()
                .unwrap(),
        )
    }

    /// Returns a method's largest energy drift.
    pub fn drift(&self, method: usize) -> f64 {
        self.0.methods[method]
            .record
            .drift(Invariant::Energy)
            .largest_size()
            .unwrap()
    }

    /// Returns the ratio of a method's largest energy drift in the whole run to that in its first half.
    pub fn climb(&self, method: usize) -> f64 {
        self.drift(method)
            / self.0.methods[method]
                .record
                .drift(Invariant::Energy)
                .up_to(self.0.end / 2)
                .largest_size()
                .unwrap()
    }

    /// Whether a method's energy drift grows by less than 10 % in the second half of the run.
    pub fn is_level(&self, method: usize) -> bool {
        self.climb(method) < 1.1
    }

    /// Returns a method's last energy drift, with its sign.
    pub fn gain(&self, method: usize) -> f64 {
        self.0.methods[method]
            .record
            .drift(Invariant::Energy)
            .buckets()
            .next_back()
            .unwrap()
            .mean()
    }

    /// Returns a method's relative error on its return to the start, in a run that reverses time.
    pub fn landing(&self, method: usize) -> f64 {
        self.0.methods[method].landing.unwrap()
    }

    pub fn state(&self, method: usize) -> &crate::State {
        &self.0.methods[method].snapshot.as_ref().unwrap().state
    }

    /// Returns the least and the largest action of a mode under the first method, relative to its initial action.
    pub fn actions(&self, column: usize) -> [f64; 2] {
        let rows = &self.0.methods[0].record.actions.rows();
        let ratios = || rows.iter().map(|row| row[column] / rows[0][column]);
        [ratios().fold(1.0, f64::min), ratios().fold(1.0, f64::max)]
    }
}

impl ClaimedStage {
    /// Asserts that the stage's text has the `phrase` and that the claim `is_true`, and marks the phrase as checked.
    #[track_caller]
    pub fn says(&self, phrase: &str, is_true: bool) {
        assert!(
            self.text.contains(phrase),
            "“{phrase}” is not in: {}",
            self.text
        );
        assert!(is_true, "“{phrase}” is not so in: {}", self.text);
        self.unchecked.replace_with(|text| text.replace(phrase, ""));
    }

    /// Like [`Self::says`], for the claim that `value` rounds to the `stated` one, whose last digit is worth `unit`.
    #[track_caller]
    pub fn states(&self, phrase: &str, value: f64, stated: f64, unit: f64) {
        assert!(
            (value - stated).abs() <= unit / 2.0,
            "“{phrase}”, but it is {value}"
        );
        self.says(phrase, true);
    }

    /// Runs the stage's accuracy study, and returns the result of each method.
    pub fn study(&self) -> Vec<MeasuredAccuracy> {
        let mut study = Study::new(&self.scene.settings.convergence_request().unwrap()).unwrap();
        while study
            .result()
            .series
            .iter()
            .any(|series| series.points.len() < 8)
        {
            study.work(Duration::from_millis(20));
        }
        let found = study.result();
        found
            .series
            .iter()
            .map(|series| MeasuredAccuracy {
                order: found.order(&series.method).unwrap(),
                finest_error: series.points[7].error.unwrap(),
            })
            .collect()
    }

    /// Returns the log-log slope of the initial spectrum of u, or of v, from mode 1 to mode 10.
    pub fn slope(&self, of_v: bool) -> f64 {
        let state = self.scene.settings.initial_state().unwrap();
        let values = if of_v { state.v() } else { state.u() };
        let size = |k: f64| {
            let part = |wave: fn(f64) -> f64| {
                values
                    .iter()
                    .enumerate()
                    .map(|(j, u)| u * wave(k * TAU * j as f64 / values.len() as f64))
                    .sum::<f64>()
            };
            part(f64::cos).hypot(part(f64::sin))
        };
        (size(10.0) / size(1.0)).log10()
    }
}

/// A function that checks the claims of one stage.
pub type Check = fn(&ClaimedStage, &Settings, &ClaimedRun);

/// Runs one of the `checks` on each stage of a built-in lesson. Fails if a number in a stage's text was not checked.
pub fn check(id: &str, checks: &[Check]) {
    let lesson = lessons::named(id).unwrap();
    assert_eq!(lesson.stages.len(), checks.len());
    for (stage, check) in lesson.stages.iter().zip(checks) {
        let parts = [
            &stage.title,
            &stage.question,
            &stage.explanation,
            &stage.to_try,
        ];
        let asks = !stage.is_a_title_slide && stage.summary.is_empty();
        let needed = if asks { 3 } else { 1 };
        assert!(parts[..needed].iter().all(|part| !part.is_empty()));
        let texts = parts.into_iter().chain(&stage.summary);
        let (text, scene) = (
            texts.map(|text| markup::plain(text)).join(" "),
            stage.scene.clone(),
        );
        let settings = if scene.view.tab == crate::figures::Tab::Accuracy {
            Settings {
                t_end: 0.0,
                ..scene.settings.clone()
            }
        } else {
            scene.settings.clone()
        };
        let stage = ClaimedStage {
            run: ClaimedRun::new(&settings, f64::MAX),
            unchecked: text.clone().into(),
            text,
            scene,
        };
        check(&stage, &stage.scene.settings, &stage.run);
        let unchecked = ["LR23", "TI00", "TI19", "φ⁴", "u²"]
            .iter()
            .fold(stage.unchecked.take(), |text, name| text.replace(name, ""));
        assert!(
            !unchecked.contains(char::is_numeric),
            "a number is not checked in: {unchecked}"
        );
    }
}

pub fn is_exactly(value: f64, stated: f64) -> bool {
    value.to_bits() == stated.to_bits()
}
