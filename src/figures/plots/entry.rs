//! What each plot declares about itself.

use crate::analysis::sweep::Picture;
use crate::figures::frame::Frame;
use crate::figures::model::{Figure, Ink, Mark, Scale, Shape};
use crate::{ConvergenceResult, ScanResult};

pub struct PlotEntry {
    /// Its name for `kgscope figure --plot` and in a scene.
    pub id: &'static str,
    /// Its name in a menu.
    pub name: &'static str,
    /// What it shows, for the help and for `kgscope list plots`.
    pub summary: &'static str,
    pub draw: Draw,
    pub needs: Needs,
    pub predicts: Predicts,
    /// A sentence for its caption, which begins with a space. It may be empty.
    pub remark: &'static str,
}

impl PlotEntry {
    /// A plot of measurements alone, with no remark.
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
    Scan(fn(&ScanResult) -> Figure),
    /// A sweep in which so many settings vary.
    Sweep(usize, fn(&Picture) -> Figure),
}

/// What a run measures only while such a plot is shown, since it takes steps of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    /// u along the line, over the stretch around the playhead.
    Spacetime,
    /// u at one point, over such a stretch.
    Point,
    /// The amplitude of one mode.
    Amplitude,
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
    pub playhead: Option<f64>,
    /// The pinned runs, where they are ready.
    pub pins: &'a [Option<Frame>],
    /// Whether it is for a table of numbers, which keeps a mean that has wandered far, and the empty modes.
    pub is_a_table: bool,
}

impl Options<'_> {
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
        Some(Mark::new(Ink::Playhead, Shape::Rule(self.playhead?)))
    }
}
