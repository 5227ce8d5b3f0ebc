//! What each plot shows, as plain data that any painter can draw, and the writers of its files.

pub mod accuracy;
pub mod actions;
pub mod axis;
pub mod caption;
pub mod drift;
pub mod export;
pub mod figure;
pub mod font;
pub mod frame;
pub mod layout;
pub mod notation;
pub mod pens;
pub mod pictures;
pub mod raster;
pub mod snapshot;
pub mod spectrum;
pub mod strokes;
pub mod ticks;
pub mod trace;
pub mod wave;

use axis::Scale;
use figure::Figure;
use frame::Frame;

use crate::experiments::findings::Findings;
use crate::experiments::record::Invariant;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Plot {
    Wave,
    Cut,
    Velocity,
    Difference,
    Spectrum,
    Spacetime,
    Drift(Invariant),
    Actions,
    Convergence,
    Cost,
}

/// Every plot, with its id and what it shows.
pub static PLOTS: [(Plot, &str, &str); 12] = [
    (
        Plot::Wave,
        "wave",
        "the solution u at one time: a curve in 1D, a colour map for each method in 2D and 3D",
    ),
    (Plot::Cut, "cut", "u along one line of the grid"),
    (Plot::Velocity, "velocity", "v = uₜ along that line"),
    (
        Plot::Difference,
        "difference",
        "each method's u minus one method's, along that line",
    ),
    (
        Plot::Spectrum,
        "spectrum",
        "the size of each Fourier mode of u, summed over shells in 2D and 3D",
    ),
    (
        Plot::Spacetime,
        "spacetime",
        "u along that line against time, as a colour map for each method",
    ),
    (
        Plot::Drift(Invariant::Energy),
        "energy",
        "the relative energy drift against time",
    ),
    (
        Plot::Drift(Invariant::Momentum),
        "momentum",
        "the relative momentum drift against time",
    ),
    (
        Plot::Drift(Invariant::Actions),
        "action-drift",
        "the weighted drift of all actions against time",
    ),
    (Plot::Actions, "actions", "each mode's action against time"),
    (Plot::Convergence, "convergence", "the error against h"),
    (Plot::Cost, "cost", "the error against CPU time"),
];

/// How the plots against time are drawn.
#[derive(Clone, Copy)]
pub struct TimeOptions<'a> {
    pub drift_scale: Scale,
    /// A run of earlier settings, to fill the stretch that the present one has not reached.
    pub earlier: Option<&'a Frame>,
    pub playhead: Option<f64>,
}

impl TimeOptions<'_> {
    pub fn for_print(drift_scale: Scale) -> Self {
        Self {
            drift_scale,
            earlier: None,
            playhead: None,
        }
    }
}

impl Plot {
    pub fn from_id(id: &str) -> Option<Self> {
        PLOTS
            .iter()
            .find(|(_, known, _)| known.eq_ignore_ascii_case(id))
            .map(|(plot, ..)| *plot)
    }

    pub fn id(self) -> &'static str {
        PLOTS
            .iter()
            .find(|(plot, ..)| *plot == self)
            .expect("every plot is listed")
            .1
    }

    pub fn is_of_the_study(self) -> bool {
        matches!(self, Self::Convergence | Self::Cost)
    }

    /// Whether it shows the whole run, rather than the playhead's surroundings.
    pub fn is_of_the_whole_run(self) -> bool {
        matches!(self, Self::Drift(_) | Self::Actions)
    }

    /// Whether it makes sense with a panel for each method.
    pub fn can_be_split(self) -> bool {
        self != Self::Difference
    }

    /// `None` for a plot of the study.
    pub fn of_run(self, frame: &Frame, options: TimeOptions) -> Option<Figure> {
        Some(match self {
            Self::Wave if frame.settings.dim > 1 => pictures::maps(frame),
            Self::Wave | Self::Cut => wave::solution(frame),
            Self::Velocity => wave::velocity(frame),
            Self::Difference => wave::difference(frame),
            Self::Spectrum => spectrum::figure(frame),
            Self::Spacetime => pictures::spacetime(frame, options.playhead),
            Self::Drift(invariant) => drift::figure(frame, invariant, options),
            Self::Actions => actions::figure(frame, options.playhead),
            Self::Convergence | Self::Cost => return None,
        })
    }

    /// `None` for a plot of a run.
    pub fn of_study(self, findings: &Findings) -> Option<Figure> {
        match self {
            Self::Convergence => Some(accuracy::convergence(findings)),
            Self::Cost => Some(accuracy::cost(findings)),
            _ => None,
        }
    }
}
