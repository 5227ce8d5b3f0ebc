//! The two sentences at the foot of the window, in cases whose stories are known.

use rayon::prelude::*;

use crate::analysis::playback::Invariant;
use crate::figures::model::{Scale, Shape};
use crate::figures::text::report::RunReport;
use crate::figures::{Options, Plot};
use crate::formats::scene::lessons;
use crate::testing::{energy_errors, final_frame, largest, settings_from_flags};

/// A run whose report is known.
struct Story {
    flags: &'static str,
    /// A part of the sentence on what was measured.
    measured: &'static str,
    /// A part of the sentence on the cause. It is empty if no cause may be given.
    theory: &'static str,
}

const STORIES: &[Story] = &[
    Story {
        flags: "--f sine --u0 pi --t-end 100",
        measured: "SLR's energy error is no more than rounding.",
        theory: "",
    },
    // SLR-C is as bad at these steps, so the mean force is not the cause.
    Story {
        flags: "--f sine --h 0.2",
        measured: "SLR",
        theory: "",
    },
    Story {
        flags: "--f sine --h 0.227",
        measured: "SLR",
        theory: "",
    },
    Story {
        flags: "--f sine --h 0.25",
        measured: "SLR",
        theory: "",
    },
    Story {
        flags: "--f sine --h 0.20975",
        measured: "mode 15 grew 1600-fold up to t = 114",
        theory: "lies in a tongue",
    },
    Story {
        flags: "--method ti19,slr --t-end 100",
        measured: ". TI19's energy error is no more than rounding.",
        theory: "",
    },
    Story {
        flags: "--method ti19,ti00 --f sine --data rough-paper --h 0.25 --t-end 3000",
        measured: ". TI19's energy error",
        theory: "",
    },
    Story {
        flags: "--f cubic --amplitude 1",
        measured: ". SLR's energy error reaches ",
        theory: "",
    },
    Story {
        flags: "--f sine --method lr23 --t-end 300",
        measured: "LR23's energy error drifts",
        theory: "",
    },
    Story {
        flags: "--f 2u --t-end 20",
        measured: "energy error",
        theory: "",
    },
    Story {
        flags: "--h 0.0785 --t-end 0.5",
        measured: "SLR's energy error reaches",
        theory: "",
    },
    Story {
        flags: "",
        measured: "LR23's energy error drifts, reaching 1.2. SLR's energy error stays level, within 1.2×10⁻³.",
        theory: "LR23 is not symmetric, and its low modes grow slowly at any h.",
    },
    Story {
        flags: "--n 32 --h 0.3126 --t-end 500",
        measured: "In SLR, mode 10 grew 1700-fold up to t = 301, by a factor e every 21 time units, and in the whole run the energy error reaches ",
        theory: "h·ω₁₀ = 0.995π lies in a tongue, so mode 10 should grow by a factor e every 20 time units.",
    },
    Story {
        flags: "--h 0.07854",
        measured: "In SLR, mode 40 grew 110-fold, and the energy error beats, reaching 3.4.",
        theory: "is just outside a tongue, so the mode swells and sinks.",
    },
    Story {
        flags: "--h pi/40 --t-end 2000",
        measured: "In SLR, mode 40 grew",
        theory: "h·ω₄₀ = π is the edge of a tongue, so mode 40 should grow like a power of t.",
    },
    Story {
        flags: "--h 2pi/63 --t-end 2000 --method slr",
        measured: "In SLR, mode 63 grew",
        theory: "h·ω₆₃ = 2π is the edge",
    },
    Story {
        flags: "--f sine --h 0.1497 --t-end 1000",
        measured: "In SLR, mode 21 grew",
        theory: "h·ω₂₁ = 1.0007π lies in a tongue",
    },
    Story {
        flags: "--f sine --h 0.1497 --t-end 1000 --about rest",
        measured: "In SLR, mode 21 grew",
        theory: "",
    },
    Story {
        flags: "--f cubic --amplitude 1 --h 0.1493 --t-end 500",
        measured: "In SLR, mode 21 grew by a factor e every 43 time units, and the run diverged",
        theory: "(λ̄ = −1.11): h·ω₂₁ = 0.998π lies in a tongue",
    },
    Story {
        flags: "--f cubic --amplitude 1 --seed 3 --h 0.2338 --t-end 500",
        measured: "In SLR, mode 12 grew",
        theory: "",
    },
    Story {
        flags: "--f phi4 --n 32 --h 0.311 --u0 1+0.1sin(x) --t-end 500 --method slr --about rest",
        measured: "In SLR, mode 10 grew",
        theory: "(small waves about u = ±1): h·ω₁₀ = 0.990π lies in a tongue, so mode 10 should grow by a factor e every 10 time units.",
    },
    Story {
        flags: "--f phi4 --t-end 100",
        measured: "energy error",
        theory: "",
    },
    Story {
        flags: "--f focusing",
        measured: "diverged at t = 15.4",
        theory: "probably the true solution blows up.",
    },
    Story {
        flags: "--f zero --t-end 100",
        measured: "SLR's energy error is no more than rounding.",
        theory: "",
    },
    Story {
        flags: "--method slr,verlet --t-end 100",
        measured: "In Verlet, mode 63 grew by a factor e every 0.027 time units, and the run diverged at t = 19.8.",
        theory: "h is past a stability limit",
    },
    Story {
        flags: "--method slr,lr23,ti00,ti19,lie --t-end 1000",
        measured: "SLR, TI00, Lie: level. TI19: only rounding.",
        theory: "LR23 is not symmetric",
    },
    Story {
        flags: "--theta 10 --h 0.0785 --t-end 500 --method slr",
        measured: "SLR's energy error stays level",
        theory: "",
    },
    Story {
        flags: "--data mean-force",
        measured: "SLR's energy error drifts, reaching 0.35.",
        theory: "",
    },
    Story {
        flags: "--data kinks --t-end 1000",
        measured: "reaches 0.51.",
        theory: "",
    },
    Story {
        flags: "--dim 2 --n 12 --h 0.62 --t-end 500 --method slr",
        measured: "In SLR, mode 3:4 grew",
        theory: "h·ω₃,₄ = 0.987π lies in a tongue",
    },
    Story {
        flags: "--f -sin(u+b) --v0 2e4 --n 8 --t-end 100",
        measured: "energy error has no finite value at t = 49.9.",
        theory: "",
    },
];

#[test]
fn each_known_story_is_told() {
    STORIES.par_iter().for_each(
        |Story {
             flags,
             measured,
             theory,
         }| {
            let report = RunReport::new(&final_frame(&settings_from_flags(flags)), false);
            let (said, cause) = (report.measured, report.theory.unwrap_or_default());
            assert!(said.contains(measured), "{flags}: {said}");
            assert!(cause.contains(theory), "{flags}: {cause}");
            assert_eq!(cause.is_empty(), theory.is_empty(), "{flags}: {cause}");
        },
    );
}

#[test]
fn the_plots_follow_the_mode_that_grew_even_where_theory_looks_elsewhere() {
    let frame = final_frame(&settings_from_flags(
        "--f sine --h 0.1497 --t-end 1000 --about rest",
    ));
    let figure = |plot: Plot| {
        plot.figure_for_run(&frame, Options::plain(Scale::Log))
            .unwrap()
    };
    assert_eq!(figure(Plot::Growth).title, "Mode 21");
    let beams = figure(Plot::Spectrum)
        .marks
        .into_iter()
        .map(|mark| mark.shape);
    let beams: Vec<Shape> = beams
        .filter(|shape| matches!(shape, Shape::Beam(_)))
        .collect();
    assert_eq!(beams, [Shape::Beam(21_f64.log10())]);
}

#[test]
fn the_drift_of_three_waves_has_one_character_and_its_largest_is_the_true_one() {
    let settings = &lessons::named("three-waves").unwrap().stages[1]
        .scene
        .settings;
    let frame = final_frame(settings);
    let history = frame.methods[0].record.drift(Invariant::Energy);
    let errors = energy_errors(settings, &settings.methods[0], 1);
    assert_eq!(history.largest_size(), Some(largest(&errors)));
    // Every step is in one bucket, whose reach is that of its steps.
    let mut next = 0;
    for bucket in history.buckets() {
        assert_eq!(bucket.first_step, next);
        next = bucket.last_step + 1;
        let own = &errors[(bucket.first_step as usize).max(1) - 1..bucket.last_step as usize];
        assert_eq!(bucket.largest_size().to_bits(), largest(own).to_bits());
    }
    assert_eq!(next, settings.timeline().last_step() + 1);
    assert_eq!(frame.plotted.reader.mode.to_string(), "7");
}
