//! What each plot shows, as plain data that any painter can draw, and the writers of its files.

pub mod export;
pub mod frame;
pub mod model;
pub mod notation;
pub mod plots;
pub mod text;
pub mod viewpoint;

use crate::Method;
use crate::analysis::convergence::result::ConvergenceResult;
use crate::analysis::run::record::Invariant;
use crate::analysis::scan::result::ScanResult;
use frame::Frame;
use model::axis::Scale;
use model::figure::Figure;
use plots::{
    actions, colour_maps, convergence, drift, growth, growth_map, pins, point, scan, spectrum, wave,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Plot {
    Wave,
    Cut,
    Velocity,
    Difference,
    Spectrum,
    Spacetime,
    Point,
    Drift(Invariant),
    Actions,
    Growth,
    Convergence,
    Cost,
    /// The largest drift of the energy or of the actions against h.
    Scan(Invariant),
    GrowthMap,
}

/// The experiment that a plot shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Run,
    Study,
    Scan,
}

/// Every plot, with its id and what it shows.
pub static PLOTS: [(Plot, &str, &str); 17] = [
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
        Plot::Point,
        "point",
        "u at one point of that line against time",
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
    (
        Plot::Growth,
        "growth",
        "the amplitude of the mode that grew against time, beside its predicted growth",
    ),
    (Plot::Convergence, "convergence", "the error against h"),
    (Plot::Cost, "cost", "the error against CPU time"),
    (
        Plot::Scan(Invariant::Energy),
        "scan",
        "the largest energy error against h, over the predicted tongues",
    ),
    (
        Plot::Scan(Invariant::Actions),
        "scan-actions",
        "the largest action drift against h, over the predicted tongues",
    ),
    (
        Plot::GrowthMap,
        "growth-map",
        "the measured growth by h and mode, under the curves hω = mπ",
    ),
];

/// How the plots of a run are drawn.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub drift_scale: Scale,
    /// A run of earlier settings, to fill the stretch that the present one has not reached.
    pub earlier: Option<&'a Frame>,
    pub playhead: Option<f64>,
    /// The pinned runs at the same time, where they are ready.
    pub pins: &'a [Option<Frame>],
    /// Whether to leave in a mean that has wandered far, as a table of numbers must.
    pub keeps_the_mean: bool,
}

impl Options<'_> {
    pub fn plain(drift_scale: Scale) -> Self {
        Self {
            drift_scale,
            earlier: None,
            playhead: None,
            pins: &[],
            keeps_the_mean: false,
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

    pub fn source(self) -> Source {
        match self {
            Self::Convergence | Self::Cost => Source::Study,
            Self::Scan(_) | Self::GrowthMap => Source::Scan,
            _ => Source::Run,
        }
    }

    /// Whether it can be filmed: it shows one moment.
    pub fn is_of_a_moment(self) -> bool {
        matches!(
            self,
            Self::Wave | Self::Cut | Self::Velocity | Self::Difference | Self::Spectrum
        )
    }

    /// Whether it shows the whole run, rather than the playhead's surroundings.
    pub fn is_of_the_whole_run(self) -> bool {
        matches!(self, Self::Drift(_) | Self::Actions | Self::Growth)
    }

    /// Whether it shows the energy error, over which the forecast can be drawn.
    pub fn takes_a_forecast(self) -> bool {
        matches!(
            self,
            Self::Drift(Invariant::Energy) | Self::Scan(Invariant::Energy)
        )
    }

    /// Whether any of it depends on the linearisation.
    pub fn has_a_prediction(self) -> bool {
        self.takes_a_forecast() || self == Self::Growth || self.source() == Source::Scan
    }

    /// The plot's `figure` with a panel for each method, where that makes sense.
    pub fn split(self, figure: Figure, methods: &[Method]) -> Figure {
        if self == Self::Difference || methods.len() < 2 {
            figure
        } else {
            Figure {
                facets: methods.into(),
                ..figure
            }
        }
    }

    /// `None` for a plot of another source, here and below.
    pub fn of_run(self, frame: &Frame, options: Options) -> Option<Figure> {
        let mut figure = self.of_one_run(frame, options)?;
        pins::lay_under(&mut figure, self, frame, options);
        Some(figure)
    }

    fn of_one_run(self, frame: &Frame, options: Options) -> Option<Figure> {
        Some(match self {
            Self::Wave if frame.settings.dim > 1 => colour_maps::maps(frame, options),
            Self::Wave | Self::Cut => wave::solution(frame, options),
            Self::Velocity => wave::velocity(frame),
            Self::Difference => wave::difference(frame),
            Self::Spectrum => spectrum::figure(frame),
            Self::Spacetime => colour_maps::spacetime(frame, options),
            Self::Point => point::figure(frame, options.playhead),
            Self::Drift(invariant) => drift::figure(frame, invariant, options),
            Self::Actions => actions::figure(frame, options.playhead),
            Self::Growth => growth::figure(frame, options.playhead),
            Self::Convergence | Self::Cost | Self::Scan(_) | Self::GrowthMap => return None,
        })
    }

    pub fn of_scan(self, result: &ScanResult) -> Option<Figure> {
        match self {
            Self::Scan(invariant) => Some(scan::figure(result, invariant)),
            Self::GrowthMap => Some(growth_map::figure(result)),
            _ => None,
        }
    }

    pub fn of_study(self, result: &ConvergenceResult) -> Option<Figure> {
        match self {
            Self::Convergence => Some(convergence::convergence(result)),
            Self::Cost => Some(convergence::cost(result)),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests;
