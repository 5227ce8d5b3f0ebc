//! One method at the playhead, made ready for the plots off the GUI thread.

use std::sync::Arc;

use super::{Spectrum, curves};
use crate::State;
use crate::analysis::playback::{Focus, Replay};
use crate::figures::model::{Raster, Trace};
use crate::numerics::bundle::Drifts;
use crate::platform::threads::prelude::*;

/// Snapshots of this many grid points in all take a few milliseconds. They stay on one thread,
/// since a second might take the window's core.
const POINTS_FOR_A_THREAD: usize = 1 << 15;

/// One method's curves, spectrum and drifts at the playhead. Between two steps, the curves and the spectrum are
/// interpolated.
#[derive(Debug, PartialEq)]
pub struct Snapshot {
    /// u along the focus' line.
    pub wave: Trace,
    /// v along the focus' line.
    pub velocity: Trace,
    /// u minus the baseline method's, if that is another method and has a state.
    pub difference: Option<Trace>,
    /// u on the focus' plane, in 2D and 3D.
    pub map: Option<Arc<Raster>>,
    /// The mean of u over the domain, or 0 between fixed ends, where it cannot wander.
    pub mean: f64,
    /// The state at the computed step, never interpolated.
    pub state: State,
    pub spectrum: Spectrum,
    /// The drift of each invariant at the computed step, never interpolated.
    pub drifts: Drifts<Option<f64>>,
    /// The error at the computed step against the exact solution, if one is known.
    pub error: Option<f64>,
}

impl Snapshot {
    /// Takes a snapshot of each method at `step`, or interpolated `lag` steps behind it. `exact` is the solution at
    /// `step`.
    pub fn take_each(
        replays: &mut [Replay],
        step: u64,
        lag: f64,
        focus: Focus,
        exact: Option<&State>,
    ) -> Vec<Option<Arc<Self>>> {
        let grid = replays[0].state().grid();
        let (snapshots, lines): (Vec<_>, Vec<_>) = replays
            .par_iter_mut()
            .with_min_len(POINTS_FOR_A_THREAD / grid.points())
            .map(|replay| {
                replay
                    .reaches(step)
                    .then(|| Self::take(replay, lag, focus, exact))
                    .unzip()
            })
            .unzip();
        let baseline = lines.get(focus.baseline).and_then(Option::as_ref);
        let with_difference = |(index, snapshot): (usize, Option<Self>)| {
            let mut snapshot = snapshot?;
            if let (Some(ours), Some(theirs)) = (&lines[index], baseline)
                && index != focus.baseline
            {
                let line: Vec<f64> = ours.iter().zip(theirs).map(|(a, b)| a - b).collect();
                snapshot.difference = Some(curves::closed(grid, &line));
            }
            Some(Arc::new(snapshot))
        };
        snapshots
            .into_iter()
            .enumerate()
            .map(with_difference)
            .collect()
    }

    /// Takes one method's snapshot, without its `difference`. Also returns u at every grid point of the line, from
    /// which that is computed.
    fn take(
        replay: &mut Replay,
        lag: f64,
        focus: Focus,
        exact: Option<&State>,
    ) -> (Self, Vec<f64>) {
        let drifts = replay.drifts();
        let blend = (lag > 0.0).then(|| replay.state_behind(lag));
        let state = blend.as_ref().unwrap_or(replay.state());
        let (grid, u) = (state.grid(), state.u());
        let line = focus.slice.line_of(grid, &u);
        let snapshot = Self {
            wave: curves::closed(grid, &line),
            velocity: curves::closed(grid, &focus.slice.line_of(grid, &state.v())),
            difference: None,
            map: (grid.dim() > 1).then(|| Arc::new(curves::plane_image(grid, &u, focus.slice))),
            mean: state.constant_part(),
            state: replay.state().clone(),
            spectrum: Spectrum::new(state),
            drifts,
            error: exact.and_then(|exact| replay.state().resampled(exact.grid()).error(exact).ok()),
        };
        (snapshot, line)
    }
}
