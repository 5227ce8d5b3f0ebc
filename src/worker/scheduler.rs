//! Decides which part of the Lab's runs gets the next budget of steps.
//!
//! The playhead comes first, then the space–time picture, then the look-ahead. Replays of single modes and the
//! forecasts follow the look-ahead. The errors cost the most, and wait until it is complete,
//! but for a small share that brings the reference to the playhead.
//!
//! It has no clock and no thread of its own, so tests drive it without sleeping.

use std::sync::Arc;

use crate::analysis::playback::{Focus, Playhead, Runs};
use crate::figures::frame::{Frame, FrameBuilder, FrameRequest};
use crate::settings::Settings;
use crate::{Grid, Problem, SetupError};

/// Advances the runs of the newest [`FrameRequest`], and makes frames from them.
#[derive(Default)]
pub struct Scheduler {
    request: Option<FrameRequest>,
    /// Whether no work has yet been done on the newest request.
    unanswered: bool,
    runs: Option<(Runs, FrameBuilder)>,
    /// The problem of the last runs, cached so that changing only h does not search for the automatic shift again.
    problem: Option<Problem>,
    /// The step that the look-ahead stops at, if that is not the end.
    reach: Option<u64>,
}

/// Returns the number of steps that [`Scheduler::complete`] takes between two reports on this `grid`.
pub fn steps_per_slice(grid: Grid) -> u64 {
    ((1 << 22) / grid.points()).max(8) as u64
}

impl Scheduler {
    /// Replaces the current request. A request of another generation discards the old runs.
    pub fn accept(&mut self, request: FrameRequest) {
        if self
            .request
            .as_ref()
            .is_none_or(|old| old.generation != request.generation)
        {
            self.runs = None;
        }
        self.request = Some(request);
        self.unanswered = true;
    }

    pub fn is_idle(&self) -> bool {
        let at_work = self.runs.as_ref().zip(self.request.as_ref());
        !self.unanswered
            && at_work.is_none_or(|((runs, _), request)| {
                runs.is_complete(request.playhead, request.focus)
            })
    }

    /// Takes at most about `budget` steps of each method. Returns `None` if there is nothing to do.
    pub fn advance(&mut self, budget: u64) -> Option<Result<(), SetupError>> {
        if self.is_idle() {
            return None;
        }
        self.unanswered = false;
        let request = self.request.as_ref()?;
        let start = || {
            let mut wanted = request.settings.run_request()?;
            if let Some(known) = self.problem.take().filter(|known| *known == wanted.problem) {
                wanted.problem = known;
            }
            let runs = Runs::new(wanted)?;
            self.problem = Some(runs.request.problem.clone());
            let frames = FrameBuilder::new(&runs);
            Ok((runs, frames))
        };
        let (runs, _) = match self.runs.take().map_or_else(start, Ok) {
            Ok(runs) => self.runs.insert(runs),
            Err(error) => return Some(Err(error)),
        };
        let left = budget - runs.move_playhead(request.playhead, budget);
        let left = left - runs.fill_segments(request.focus, left);
        let to_go = self.reach.map(|reach| reach.saturating_sub(runs.ahead));
        runs.look_ahead(to_go.map_or(left, |to_go| to_go.min(left)));
        runs.analyse(request.focus, budget);
        if runs.ahead < self.reach.unwrap_or(u64::MAX).min(runs.end()) {
            let for_the_wave = Focus {
                error: false,
                ..request.focus
            };
            runs.measure_errors(request.playhead, for_the_wave, budget / 16);
        } else {
            runs.measure_errors(request.playhead, request.focus, budget);
        }
        Some(Ok(()))
    }

    /// Returns a frame of the runs as they are now, or `None` if they have not been set up.
    pub fn frame(&mut self) -> Option<Frame> {
        let (runs, frames) = self.runs.as_mut()?;
        Some(frames.frame(runs, self.request.as_ref()?))
    }

    /// Works until the `playhead` has arrived with all that it needs, and the histories reach the step `reach` or the
    /// end. Calls `should_continue` with each frame on the way, and returns `None` if that returns false.
    pub fn complete(
        &mut self,
        settings: &Arc<Settings>,
        playhead: Playhead,
        focus: Focus,
        reach: u64,
        mut should_continue: impl FnMut(&Frame) -> bool,
    ) -> Result<Option<Frame>, SetupError> {
        self.reach = Some(reach);
        let generation = self.request.as_ref().map_or(0, |old| {
            old.generation + u64::from(old.settings != *settings)
        });
        self.accept(FrameRequest {
            generation,
            settings: Arc::clone(settings),
            playhead,
            focus,
        });
        let budget = steps_per_slice(settings.grid()?);
        loop {
            let frame = self
                .work(budget)
                .expect("the scheduler is idle only when all is done")?;
            frame.errors_refused.clone().map_or(Ok(()), Err)?;
            if !should_continue(&frame) {
                return Ok(None);
            }
            let has_reached =
                frame.ahead >= reach.min(frame.end) && frame.is_analysed && frame.has_errors;
            if frame.arrived && frame.has_segment && has_reached {
                return Ok(Some(frame));
            }
        }
    }

    /// Calls [`Self::advance`], and then returns the new [frame](Self::frame).
    pub fn work(&mut self, budget: u64) -> Option<Result<Frame, SetupError>> {
        self.advance(budget)?.map(|()| self.frame()).transpose()
    }
}
