//! What each plot declares about itself.

use crate::analysis::sweep::Picture;
use crate::analysis::total_error::TotalErrors;
use crate::figures::frame::Frame;
use crate::figures::model::{Figure, Ink, Mark, Scale, Shape};
use crate::{ConvergenceResult, ScanResult};

/// A plot's entry in the list of plots: its names, its needs, and the function that draws it.
pub struct PlotEntry {
    /// The plot's name for `kgscope figure --plot` and in a scene.
    pub id: &'static str,
    /// The plot's name in a menu.
    pub name: &'static str,
    /// What the plot shows, for the help and for `kgscope list plots`.
    pub summary: &'static str,
    pub draw: Draw,
    pub needs: Needs,
    pub predicts: Predicts,
    /// A sentence for the plot's caption, beginning with a space. It may be empty.
    pub remark: &'static str,
}

impl PlotEntry {
    /// Creates the entry of a plot that has no prediction, no extra needs and no remark.
    pub const fn new(
        id: &'static str,
        name: &'static str,
        summary: &'static str,
        draw: Draw,
    ) -> Self {
        Self {
            id,
            name,
            summary,
            draw,
            needs: Needs::Nothing,
            predicts: Predicts::Nothing,
            remark: "",
        }
    }
}

/// What a plot is drawn from, with the function that draws it.
#[derive(Clone, Copy)]
pub enum Draw {
    /// A run at the playhead.
    Moment(fn(&Frame, Options) -> Figure),
    /// A stretch of a run around the playhead.
    Stretch(fn(&Frame, Options) -> Figure),
    WholeRun(fn(&Frame, Options) -> Figure),
    /// What linear theory says of a run's methods. It needs the pilot run, and no step of the run itself.
    Theory(fn(&Frame, Options) -> Figure),
    Study(fn(&ConvergenceResult) -> Figure),
    /// The total errors on several grids.
    Grids(fn(&TotalErrors) -> Figure),
    Scan(fn(&ScanResult) -> Figure),
    /// A sweep, with the number of settings that vary in it.
    Sweep {
        axes: usize,
        draw: fn(&Picture) -> Figure,
    },
}

/// An extra measurement that a plot needs. A run makes it only while such a plot is shown, since it costs extra steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    /// u along the line, over the stretch around the playhead.
    Spacetime,
    /// u at one point, over the stretch around the playhead.
    Point,
    /// The amplitude of one mode.
    Amplitude,
    /// The error against the true solution.
    Error,
}

/// What linear theory adds to a plot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Predicts {
    Nothing,
    /// Tongues, a rate of growth, or the whole plot.
    Resonances,
    /// The forecast of the energy error, which can be hidden.
    Forecast,
}

/// How the plots of a run are drawn.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub drift_scale: Scale,
    /// A run of earlier settings, to fill the stretch that the present one has not reached.
    pub earlier: Option<&'a Frame>,
    /// The time at which to draw the playhead, if it is to be drawn.
    pub playhead: Option<f64>,
    /// The pinned runs, where they are ready.
    pub pins: &'a [Option<Frame>],
    /// Whether the figure is for a table of numbers, which keeps a mean that has wandered far, and the empty modes.
    pub is_a_table: bool,
}

impl Options<'_> {
    /// Returns options with no earlier run, playhead or pinned runs.
    pub fn plain(drift_scale: Scale) -> Self {
        Self {
            drift_scale,
            earlier: None,
            playhead: None,
            pins: &[],
            is_a_table: false,
        }
    }

    pub fn playhead_line(self) -> Option<Mark> {
        Some(Mark::new(
            Ink::Playhead,
            Shape::VerticalLine(self.playhead?),
        ))
    }
}
