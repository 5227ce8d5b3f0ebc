//! The paper's experiments, and the cases where its method does less well.

use crate::analysis::run::record::Invariant;
use crate::settings::{Key, Settings};

const PAPERS_METHODS: &str = "slr,lr23,ti00,ti19";
/// The regularities that the paper's figures show.
pub const PAPERS_THETAS: [f64; 3] = [10.0, 1.5, 1.2];

pub struct Preset {
    pub name: &'static str,
    /// The drift to look at in the Lab, or `None` for the accuracy study.
    pub drift: Option<Invariant>,
    /// Changes to the default settings, applied in order.
    changes: &'static [&'static [(Key, &'static str)]],
}

const PAPERS_PROBLEM: &[(Key, &str)] = &[(Key::F, "sine"), (Key::Data, "rough-paper")];
/// The theorem assumes f′(0) = 0, which takes σ = 1 for sine-Gordon.
const THEOREMS_METHOD: &[(Key, &str)] = &[(Key::Shift, "1")];
const ACCURACY: &[(Key, &str)] = &[(Key::Method, PAPERS_METHODS), (Key::Amplitude, "1")];

pub static ERROR_AGAINST_H: Preset = Preset {
    name: "Figure 1, top: error against h",
    drift: None,
    changes: &[PAPERS_PROBLEM, ACCURACY],
};
pub static ERROR_AGAINST_TIME: Preset = Preset {
    name: "Figure 1, bottom: error against CPU time",
    drift: None,
    changes: &[PAPERS_PROBLEM, ACCURACY, &[(Key::ConvergeTEnd, "5")]],
};
pub static FINE_GRID: Preset = Preset {
    name: "The paper's four at N = 1024",
    drift: None,
    changes: &[
        PAPERS_PROBLEM,
        ACCURACY,
        &[(Key::N, "1024"), (Key::Theta, "10")],
    ],
};
pub static LONG_TIME: Preset = Preset {
    name: "Figure 2: energy to t = 10⁴",
    drift: Some(Invariant::Energy),
    changes: &[PAPERS_PROBLEM],
};

pub static PRESETS: [&Preset; 9] = [
    &ERROR_AGAINST_H,
    &ERROR_AGAINST_TIME,
    &FINE_GRID,
    &LONG_TIME,
    &Preset {
        name: "Theorem 4.3: momentum",
        drift: Some(Invariant::Momentum),
        changes: &[THEOREMS_METHOD],
    },
    &Preset {
        name: "Theorem 4.3: actions",
        drift: Some(Invariant::Actions),
        changes: &[THEOREMS_METHOD],
    },
    &Preset {
        name: "Where SLR drifts: h = ¼",
        drift: Some(Invariant::Energy),
        changes: &[PAPERS_PROBLEM, &[(Key::H, "1/4"), (Key::Theta, "10")]],
    },
    &Preset {
        name: "Where SLR drifts: a resonant step",
        drift: Some(Invariant::Energy),
        changes: &[&[(Key::H, "0.3126"), (Key::N, "32"), (Key::TEnd, "500")]],
    },
    &Preset {
        name: "Where SLR drifts: a mean force",
        drift: Some(Invariant::Energy),
        changes: &[&[(Key::Method, "slr,lr23,slr-c"), (Key::Data, "mean-force")]],
    },
];

impl Preset {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for (key, text) in self.changes.concat() {
            settings.set(key, text).expect("the presets are tested");
        }
        settings
    }
}
