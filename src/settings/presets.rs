//! The paper's experiments, the cases where its method does less well, and some sweeps.

use super::{Key, Settings};
use crate::analysis::playback::Invariant;

const PAPERS_METHODS: &str = "slr,lr23,ti00,ti19";
/// The regularities that the paper's figures show.
#[cfg(not(target_family = "wasm"))]
pub const PAPERS_THETAS: [f64; 3] = [10.0, 1.5, 1.2];

/// The view that the window opens for a preset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shows {
    /// The drift of this invariant, in the Lab.
    Drift(Invariant),
    Study,
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    Sweep,
}

#[cfg_attr(not(feature = "gui"), expect(dead_code))]
pub struct Preset {
    pub name: &'static str,
    pub shows: Shows,
    /// Changes to the default settings, applied in order.
    changes: &'static [&'static [(Key, &'static str)]],
}

const PAPERS_PROBLEM: &[(Key, &str)] = &[(Key::F, "sine"), (Key::Data, "rough-paper")];
/// The theorem assumes f′(0) = 0, which takes σ = 1 for sine-Gordon.
#[cfg(feature = "gui")]
const THEOREMS_METHOD: &[(Key, &str)] = &[(Key::Shift, "1")];
const ACCURACY: &[(Key, &str)] = &[(Key::Method, PAPERS_METHODS), (Key::Amplitude, "1")];

pub static ERROR_AGAINST_H: Preset = Preset {
    name: "Figure 1, top: error against h",
    shows: Shows::Study,
    changes: &[PAPERS_PROBLEM, ACCURACY],
};
pub static ERROR_AGAINST_TIME: Preset = Preset {
    name: "Figure 1, bottom: error against CPU time",
    shows: Shows::Study,
    changes: &[PAPERS_PROBLEM, ACCURACY, &[(Key::ConvergeTEnd, "5")]],
};
#[cfg(feature = "gui")]
pub static FINE_GRID: Preset = Preset {
    name: "The paper's four at N = 1024",
    shows: Shows::Study,
    changes: &[
        PAPERS_PROBLEM,
        ACCURACY,
        &[(Key::N, "1024"), (Key::Theta, "10")],
    ],
};
pub static LONG_TIME: Preset = Preset {
    name: "Figure 2: energy to t = 10⁴",
    shows: Shows::Drift(Invariant::Energy),
    changes: &[PAPERS_PROBLEM],
};

#[cfg(feature = "gui")]
pub static PRESETS: [&Preset; 9] = [
    &ERROR_AGAINST_H,
    &ERROR_AGAINST_TIME,
    &FINE_GRID,
    &LONG_TIME,
    &Preset {
        name: "Theorem 4.3: momentum",
        shows: Shows::Drift(Invariant::Momentum),
        changes: &[THEOREMS_METHOD],
    },
    &Preset {
        name: "Theorem 4.3: actions",
        shows: Shows::Drift(Invariant::Actions),
        changes: &[THEOREMS_METHOD],
    },
    &Preset {
        name: "Where SLR drifts: h = ¼",
        shows: Shows::Drift(Invariant::Energy),
        changes: &[PAPERS_PROBLEM, &[(Key::H, "1/4"), (Key::Theta, "10")]],
    },
    &Preset {
        name: "Where SLR drifts: a resonant step",
        shows: Shows::Drift(Invariant::Energy),
        changes: &[&[(Key::H, "0.3126"), (Key::N, "32"), (Key::TEnd, "500")]],
    },
    &Preset {
        name: "Where SLR drifts: a mean force",
        shows: Shows::Drift(Invariant::Energy),
        changes: &[&[(Key::Method, "slr,lr23,slr-c"), (Key::Data, "mean-force")]],
    },
];

#[cfg(feature = "gui")]
const LAW: &[(Key, &str)] = &[(Key::N, "32"), (Key::ScanTEnd, "1000"), (Key::Seeds, "5")];
#[cfg(feature = "gui")]
const ATLAS: &[(Key, &str)] = &[
    (Key::N, "32"),
    (Key::ScanTEnd, "200"),
    (Key::H, "0.2"),
    (Key::Vary, "h=0.15:0.7:400, amplitude=0.02:2.5:200"),
];

/// Examples of sweeps.
#[cfg(feature = "gui")]
pub static SWEEPS: [&Preset; 6] = [
    &Preset {
        name: "Drift against h",
        shows: Shows::Sweep,
        changes: &[LAW, &[(Key::Vary, "h=0.0125:0.1:7:log")]],
    },
    &Preset {
        name: "Order against θ",
        shows: Shows::Sweep,
        changes: &[&[
            (Key::Method, "slr,lr23,ti00"),
            (Key::Amplitude, "1"),
            (Key::N, "2048"),
            (Key::HList, "1/4,1/8,1/16,1/32,1/64,1/128,1/256"),
            (Key::Vary, "theta=1:2.5:7"),
            (Key::Seeds, "3"),
            (Key::Measure, "order"),
        ]],
    },
    &Preset {
        name: "Drift against the amplitude",
        shows: Shows::Sweep,
        changes: &[
            LAW,
            &[
                (Key::F, "cubic"),
                (Key::Rho, "1"),
                (Key::ScanTEnd, "10000"),
                (Key::Vary, "amplitude=1/16:1/2:7:log"),
            ],
        ],
    },
    &Preset {
        name: "Atlas of the cubic force",
        shows: Shows::Sweep,
        changes: &[ATLAS, &[(Key::F, "cubic"), (Key::Method, "slr")]],
    },
    &Preset {
        name: "Atlas of sine-Gordon: SLR and LR23",
        shows: Shows::Sweep,
        changes: &[
            ATLAS,
            &[(Key::Vary, "h=0.15:0.7:400, amplitude=0.02:4:200")],
        ],
    },
    &Preset {
        name: "Atlas of the shift",
        shows: Shows::Sweep,
        changes: &[
            ATLAS,
            &[
                (Key::Method, "slr"),
                (Key::Vary, "h=0.15:0.7:400, shift=0:2:201"),
            ],
        ],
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
