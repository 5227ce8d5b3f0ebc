//! The list of plots. Each has its [`PlotEntry`] beside the code that draws it.

pub mod atlas;
mod colour_maps;
pub mod convergence;
#[cfg(feature = "gui")]
pub mod data;
pub mod drift;
mod entry;
mod error;
pub mod grids;
mod growth;
mod growth_map;
mod mode_actions;
pub mod pins;
mod point;
pub mod scan;
pub mod space;
mod spectrum;
pub mod sweep;
pub mod theory;
pub mod walls;
mod wave;

pub use entry::{Needs, Options};

use entry::{Draw, PlotEntry, Predicts};

use super::frame::Frame;
use super::model::Figure;
use crate::analysis::playback::Invariant;
use crate::analysis::sweep::Picture;
use crate::analysis::total_error::TotalErrors;
use crate::{ConvergenceResult, Method, ScanResult};

macro_rules! plots {
    ($($name:ident = $entry:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Plot {
            $($name),*
        }

        pub const PLOTS: &[Plot] = &[$(Plot::$name),*];

        impl Plot {
            pub fn entry(self) -> &'static PlotEntry {
                match self {
                    $(Self::$name => &$entry),*
                }
            }
        }
    };
}

plots! {
    Wave = wave::WAVE,
    Cut = wave::CUT,
    Velocity = wave::VELOCITY,
    Difference = wave::DIFFERENCE,
    Spectrum = spectrum::SPECTRUM,
    Spacetime = colour_maps::SPACETIME,
    Point = point::POINT,
    Energy = drift::ENERGY,
    Momentum = drift::MOMENTUM,
    ActionDrift = drift::ACTIONS,
    Error = error::ERROR,
    Actions = mode_actions::ACTIONS,
    Growth = growth::GROWTH,
    Phase = theory::phase::PHASE,
    Multipliers = theory::multipliers::MULTIPLIERS,
    Moduli = theory::multipliers::MODULI,
    Amplification = theory::amplification::AMPLIFICATION,
    Convergence = convergence::CONVERGENCE,
    Cost = convergence::COST,
    Grids = grids::GRIDS,
    Scan = scan::ENERGY,
    ScanActions = scan::ACTIONS,
    GrowthMap = growth_map::GROWTH_MAP,
    Sweep = sweep::SWEEP,
    Atlas = atlas::ATLAS,
}

/// The experiment that a plot shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlotSource {
    Run,
    Study,
    Grids,
    Scan,
    Sweep,
}

impl Plot {
    pub fn from_id(id: &str) -> Option<Self> {
        PLOTS
            .iter()
            .copied()
            .find(|plot| plot.id().eq_ignore_ascii_case(id))
    }

    pub fn id(self) -> &'static str {
        self.entry().id
    }

    /// Returns the plot of an invariant's drift against time.
    pub fn drift(invariant: Invariant) -> Self {
        match invariant {
            Invariant::Energy => Self::Energy,
            Invariant::Momentum => Self::Momentum,
            Invariant::Actions => Self::ActionDrift,
        }
    }

    /// Returns the invariant whose drift the plot shows, if it is such a plot.
    pub fn invariant(self) -> Option<Invariant> {
        (Invariant::ALL.into_iter()).find(|&invariant| Self::drift(invariant) == self)
    }

    pub fn is_a_drift(self) -> bool {
        self.invariant().is_some()
    }

    pub fn is_of_linear_theory(self) -> bool {
        matches!(self.entry().draw, Draw::Theory(_))
    }

    /// Whether the plot changes with the playhead, and so can be revealed as that moves.
    pub fn depends_on_playhead(self) -> bool {
        self == Self::Phase || (self.source() == PlotSource::Run && !self.is_of_linear_theory())
    }

    /// Whether the plot follows or marks the mode that the user has chosen.
    pub fn shows_the_chosen_mode(self) -> bool {
        self.is_of_linear_theory() || matches!(self, Self::Growth | Self::Actions | Self::Spectrum)
    }

    pub fn source(self) -> PlotSource {
        match self.entry().draw {
            Draw::Moment(_) | Draw::Stretch(_) | Draw::WholeRun(_) | Draw::Theory(_) => {
                PlotSource::Run
            }
            Draw::Study(_) => PlotSource::Study,
            Draw::Grids(_) => PlotSource::Grids,
            Draw::Scan(_) => PlotSource::Scan,
            Draw::Sweep { .. } => PlotSource::Sweep,
        }
    }

    /// Returns the number of settings that vary in the plot of a sweep, and 0 for any other plot.
    pub fn axes(self) -> usize {
        match self.entry().draw {
            Draw::Sweep { axes, .. } => axes,
            _ => 0,
        }
    }

    /// Returns the plot for a sweep in which `axes` settings vary.
    pub fn for_axis_count(axes: usize) -> Self {
        if axes == Self::Atlas.axes() {
            Self::Atlas
        } else {
            Self::Sweep
        }
    }

    pub fn is_of_a_moment(self) -> bool {
        matches!(self.entry().draw, Draw::Moment(_))
    }

    /// Whether the plot shows the moment of the playhead, or a stretch around that.
    pub fn is_near_the_playhead(self) -> bool {
        matches!(self.entry().draw, Draw::Moment(_) | Draw::Stretch(_))
    }

    pub fn is_of_the_whole_run(self) -> bool {
        matches!(self.entry().draw, Draw::WholeRun(_))
    }

    pub fn takes_a_forecast(self) -> bool {
        self.entry().predicts == Predicts::Forecast
    }

    pub fn has_a_prediction(self) -> bool {
        self.entry().predicts != Predicts::Nothing
    }

    /// Gives the plot's `figure` a panel for each method, where that makes sense.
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

    /// Draws the plot from a `frame`, with the pinned runs underneath. Returns `None` if it is not a plot of a run.
    pub fn figure_for_run(self, frame: &Frame, options: Options) -> Option<Figure> {
        let (Draw::Moment(draw) | Draw::Stretch(draw) | Draw::WholeRun(draw) | Draw::Theory(draw)) =
            self.entry().draw
        else {
            return None;
        };
        let mut figure = draw(frame, options);
        pins::add_pinned_runs(&mut figure, self, frame, options);
        Some(figure)
    }

    /// Draws the plot from a scan. Returns `None` if it is not a plot of a scan.
    pub fn figure_for_scan(self, result: &ScanResult) -> Option<Figure> {
        let Draw::Scan(draw) = self.entry().draw else {
            return None;
        };
        Some(draw(result))
    }

    /// Draws the plot from a sweep. Returns `None` unless it is a plot of a sweep with that many axes.
    pub fn figure_for_sweep(self, picture: &Picture) -> Option<Figure> {
        match self.entry().draw {
            Draw::Sweep { axes, draw } if axes == picture.request.sweep.axes.len() => {
                Some(draw(picture))
            }
            _ => None,
        }
    }

    /// Draws the plot from the total errors on several grids. Returns `None` if it is not a plot of those.
    pub fn figure_for_grids(self, result: &TotalErrors) -> Option<Figure> {
        let Draw::Grids(draw) = self.entry().draw else {
            return None;
        };
        Some(draw(result))
    }

    /// Draws the plot from an accuracy study. Returns `None` if it is not a plot of a study.
    pub fn figure_for_study(self, result: &ConvergenceResult) -> Option<Figure> {
        let Draw::Study(draw) = self.entry().draw else {
            return None;
        };
        Some(draw(result))
    }
}
