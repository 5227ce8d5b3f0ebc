//! What a frame knows of the true solution: its curves, and how far the errors against it have been measured.

use super::curves;
use crate::analysis::playback::{Focus, Playhead, Runs};
use crate::figures::model::Trace;
use crate::problem::{Exact, InitialData};
use crate::{Problem, ReferenceLoss, State};

/// Where the true solution comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TruthKind {
    /// A formula that solves the equation itself.
    Formula,
    /// The exact solution for the grid's modes.
    Linear,
    /// A reference run on the same grid.
    Reference,
}

impl TruthKind {
    fn new(exact: Option<&Exact>) -> Self {
        match exact {
            Some(exact) if exact.is_of_the_grid() => Self::Linear,
            Some(_) => Self::Formula,
            None => Self::Reference,
        }
    }
}

/// The true solution at the playhead.
#[derive(Clone, Debug)]
pub struct TrueWave {
    pub kind: TruthKind,
    /// u and v along the line.
    pub curves: [Trace; 2],
    pub mean: f64,
    /// Whether the curves come from a finer grid than the run's.
    pub is_refined: bool,
}

/// How far the errors have been measured.
#[derive(Clone, Copy, Debug)]
pub struct ErrorStatus {
    pub kind: TruthKind,
    pub step: u64,
    pub has_ended: bool,
    pub loss: Option<ReferenceLoss>,
}

impl ErrorStatus {
    pub fn from_runs(runs: &Runs) -> Option<Self> {
        let tracker = &runs.errors.as_ref()?.tracker;
        Some(Self {
            kind: TruthKind::new(tracker.exact()),
            step: tracker.step(),
            has_ended: tracker.has_ended(),
            loss: tracker.loss(),
        })
    }
}

/// What is known of a problem's solution without any run.
pub struct KnownSolution {
    /// The exact solution of a named wave, which its errors are measured against.
    pub exact: Option<Exact>,
    /// On a coarse grid, that solution on a fine one.
    refined: Option<Exact>,
    /// On a coarse grid, the typed or named u₀ that its points sample.
    pub data: Option<Trace>,
}

impl KnownSolution {
    pub fn new(problem: &Problem) -> Self {
        let is_a_formula = matches!(
            problem.data,
            InitialData::Named(..) | InitialData::Typed(..)
        );
        let fine = (is_a_formula && curves::is_coarse(problem.grid()))
            .then(|| problem.with_n(curves::FINE_N).ok())
            .flatten();
        let data = fine.as_ref().and_then(|fine| fine.initial_state().ok());
        Self {
            exact: problem.exact_of_a_named_wave(),
            refined: fine.as_ref().and_then(Problem::exact_of_a_named_wave),
            data: data.map(|state| curves::closed(state.grid(), &state.u())),
        }
    }

    /// Returns the exact solution of a named wave, or else what the errors are measured against if that is wanted.
    pub fn wave(&self, runs: &Runs, playhead: Playhead, focus: Focus) -> Option<TrueWave> {
        let errors = runs.errors.as_ref().filter(|_| focus.reference);
        let exact = self
            .refined
            .as_ref()
            .or(self.exact.as_ref())
            .or_else(|| errors?.tracker.exact());
        let state: State = match exact {
            Some(exact) => exact.at(runs.request.timeline.true_time(runs.shown_time(playhead)))?,
            None => errors?.reference_at(runs.reference_time(playhead, focus)?)?,
        };
        let line = |values: Vec<f64>| {
            curves::closed(state.grid(), &focus.slice.line_of(state.grid(), &values))
        };
        Some(TrueWave {
            kind: TruthKind::new(exact),
            curves: [state.u(), state.v()].map(line),
            mean: state.constant_part(),
            is_refined: state.grid() != runs.initial.grid(),
        })
    }
}
