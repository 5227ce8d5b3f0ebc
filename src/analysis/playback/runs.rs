//! The window's runs of all methods, kept in step: at the playhead, and looking ahead to the end.

use std::sync::Arc;

use super::errors::Errors;
use super::mode_replays::ModeReplays;
use super::spacetime;
use super::{Focus, Playhead, Probe, Replay, Sampling, Segment, Stretch};
use crate::analysis::resonance::{Forecaster, Hypotheses};
use crate::platform::threads::prelude::*;
use crate::{RunRequest, SetupError, State};

/// The Lab's runs, one for each method, with the measurements and predictions that its plots need.
pub struct Runs {
    pub request: Arc<RunRequest>,
    pub replays: Vec<Replay>,
    pub initial: State,
    pub hypotheses: Hypotheses,
    /// The predictions of linear theory, once the pilot run has given a linearisation.
    pub forecaster: Option<Forecaster>,
    pub modes: ModeReplays,
    /// The errors, once they have been asked for.
    pub errors: Option<Errors>,
    /// Why the errors cannot be measured, if they cannot. The runs do without them.
    pub errors_refused: Option<SetupError>,
    /// The inputs for which `modes` were last chosen. They are chosen again when these change.
    chosen_for: Option<ModeChoiceInputs>,
    /// The step that the look-ahead has reached.
    pub ahead: u64,
    /// The step that the playhead is at.
    pub shown: u64,
    /// Each method's segment for each of the [probes](Focus::probes) that is in view.
    pub segments: [Vec<Segment>; 2],
}

/// What the choice of the followed modes depends on: the look-ahead's step, and two fields of the [`Focus`].
#[derive(Clone, Copy, PartialEq)]
struct ModeChoiceInputs {
    ahead: u64,
    mode: Option<u32>,
    growth: bool,
}

impl Runs {
    pub fn new(request: RunRequest) -> Result<Self, SetupError> {
        let request = request.with_shift_found()?;
        let initial = request.problem.initial_state()?;
        let replays = request
            .methods
            .par_iter()
            .map(|method| Replay::new(&request, method, &initial));
        Ok(Self {
            replays: replays.collect::<Result<_, _>>()?,
            hypotheses: Hypotheses::new(request.problem.equation(), request.timeline.h, &initial),
            forecaster: None,
            modes: ModeReplays::default(),
            errors: None,
            errors_refused: None,
            chosen_for: None,
            ahead: 0,
            shown: 0,
            segments: Default::default(),
            request: Arc::new(request),
            initial,
        })
    }

    /// Whether no work is left for this `playhead` and `focus`.
    pub fn is_complete(&self, playhead: Playhead, focus: Focus) -> bool {
        self.ahead >= self.end()
            && self.shown == self.goal(playhead)
            && self.has_segments(focus)
            && self.is_analysed()
            && self.has_errors(playhead, focus)
    }

    /// Whether the replays and the forecasts have caught up with the look-ahead.
    pub fn is_analysed(&self) -> bool {
        let ahead = self.ahead.min(self.end());
        self.modes.have_reached(ahead)
            && self
                .forecaster
                .iter()
                .all(|forecaster| forecaster.has_reached(ahead))
    }

    /// Returns the last step at which any method has a state, as far as is known.
    pub fn end(&self) -> u64 {
        let last = self.request.timeline.last_step();
        let end = |replay: &Replay| replay.stopped().map_or(last, |stopped| stopped.step - 1);
        self.replays.iter().map(end).max().unwrap_or(0)
    }

    fn step_at(&self, time: f64) -> u64 {
        self.request.timeline.step_at(time).min(self.end())
    }

    /// Returns the step that should be shown for this `playhead`. During playback, it is the step at the time `to`.
    /// In a pause, any step between the times `from` and `to` will do, so it is the one nearest to the step now
    /// shown, and pausing does not turn the runs back.
    pub fn goal(&self, playhead: Playhead) -> u64 {
        let (first, last) = (self.step_at(playhead.from), self.step_at(playhead.to));
        if playhead.playing {
            last
        } else {
            self.shown.max(first).min(last)
        }
    }

    /// Returns the time of the wave that is shown. During playback it may lie before the step that the runs are at.
    pub fn shown_time(&self, playhead: Playhead) -> f64 {
        let time = self.request.timeline.time_of(self.shown);
        if playhead.playing && self.shown == self.goal(playhead) {
            time.min(playhead.to)
        } else {
            time
        }
    }

    /// Returns the step up to which the errors must be measured, if they are wanted at all.
    fn error_goal(&self, focus: Focus) -> Option<u64> {
        ((focus.error || focus.reference) && self.errors_refused.is_none()).then(|| {
            if focus.error {
                self.ahead.min(self.end())
            } else {
                self.shown
            }
        })
    }

    /// Returns the equation's time at which the reference is to be shown, if it is wanted and known there.
    pub fn reference_time(&self, playhead: Playhead, focus: Focus) -> Option<f64> {
        let is_shown = focus.reference && self.errors.as_ref()?.has_reference_at(self.shown);
        is_shown.then(|| self.request.timeline.true_time(self.shown_time(playhead)))
    }

    /// Whether the errors and the reference are there, as far as the `focus` asks for them.
    pub fn has_errors(&self, playhead: Playhead, focus: Focus) -> bool {
        self.error_goal(focus).is_none_or(|goal| {
            self.errors.as_ref().is_some_and(|errors| {
                errors.has_reached(goal)
                    && self
                        .reference_time(playhead, focus)
                        .is_none_or(|t| errors.is_following(t))
            })
        })
    }

    /// Works on the errors and the reference that `focus` asks for, for about as long as `budget` steps of the runs take.
    pub fn measure_errors(&mut self, playhead: Playhead, focus: Focus, budget: u64) {
        let Some(goal) = self.error_goal(focus) else {
            return;
        };
        let errors = match self
            .errors
            .take()
            .map_or_else(|| Errors::new(&self.request), Ok)
        {
            Ok(errors) => errors,
            Err(cause) => return self.errors_refused = Some(cause),
        };
        // A tick is three steps of a method with four stages.
        self.errors.insert(errors).measure(goal, budget.div_ceil(8));
        if let (Some(t), Some(errors)) = (self.reference_time(playhead, focus), &mut self.errors) {
            errors.follow(t, budget);
        }
    }

    /// Moves all the runs at most `budget` steps towards the `playhead`. Returns the steps spent.
    pub fn move_playhead(&mut self, playhead: Playhead, budget: u64) -> u64 {
        let goal = self.goal(playhead);
        if goal == self.shown {
            return 0;
        }
        let leap_to = self.step_at(playhead.from).max(self.shown).min(goal);
        let start = self
            .replays
            .iter()
            .map(|replay| replay.seek_start(leap_to))
            .min()
            .unwrap_or(leap_to);
        self.shown = goal.min(start.saturating_add(budget));
        // Work that one thread can do within the budget stays on one, since a second might take the core that
        // draws the window. While the look-ahead runs, it uses all cores anyway.
        let together = budget / (self.shown - start).max(1);
        let together = if self.ahead < self.end() { 1 } else { together };
        self.replays
            .par_iter_mut()
            .with_min_len(together as usize)
            .for_each(|replay| replay.seek(leap_to, self.shown));
        self.ahead = self.ahead.max(self.shown);
        self.shown - start
    }

    /// Returns the span of time around the playhead that the plot of a `probe` covers. A probe records u along a line
    /// for the space–time picture, or at one point. It takes a limited number of samples, so the span is kept short
    /// enough for them to resolve the oscillation of the wave under every method.
    pub fn stretch(&self, probe: Probe) -> Stretch {
        let (timeline, grid) = (self.request.timeline, self.initial.grid());
        let shown = self.shown.min(self.end());
        let longest = spacetime::longest_segment(timeline, grid, shown, self.end());
        let frequencies = (self.replays.iter()).map(|replay| replay.frequency(*longest.end()));
        let sampling = Sampling::new(frequencies.fold(0.0, f64::max), timeline.h);
        Stretch::within(&longest, shown, probe, sampling)
    }

    /// Whether the `segments` are those of this `probe` around the playhead.
    fn are_current(&self, segments: &[Segment], probe: Probe) -> bool {
        (segments.first())
            .is_some_and(|segment| segment.probe == probe && segment.stretch == self.stretch(probe))
    }

    /// Whether the segments that `focus` asks for are up to date and complete.
    pub fn has_segments(&self, focus: Focus) -> bool {
        let is_ready = |(probe, segments): (Option<Probe>, &Vec<Segment>)| {
            probe.is_none_or(|probe| {
                self.are_current(segments, probe) && segments.iter().all(Segment::is_complete)
            })
        };
        focus.probes().into_iter().zip(&self.segments).all(is_ready)
    }

    /// Records the data for the space–time picture and the plot of u at a point, if `focus` asks for them. A segment
    /// holds one method's samples for one of these plots over its [stretch](Self::stretch). Segments that are out of
    /// date start afresh, those out of view are dropped, and each unfinished one advances by at most `budget` steps.
    ///
    /// Returns the steps spent: the whole `budget`, or 0 if the segments were complete.
    pub fn fill_segments(&mut self, focus: Focus, budget: u64) -> u64 {
        for (index, probe) in focus.probes().into_iter().enumerate() {
            match probe {
                None => self.segments[index].clear(),
                Some(probe) if budget > 0 && !self.are_current(&self.segments[index], probe) => {
                    let stretch = self.stretch(probe);
                    let segment = |replay: &Replay| replay.segment(stretch.clone(), probe);
                    self.segments[index] = self.replays.iter().map(segment).collect();
                }
                Some(_) => {}
            }
        }
        if self.has_segments(focus) || budget == 0 {
            return 0;
        }
        let all: Vec<&mut Segment> = self.segments.iter_mut().flatten().collect();
        all.into_par_iter().for_each(|segment| segment.fill(budget));
        budget
    }

    /// Advances every method's look-ahead by at most `budget` steps, in parallel.
    pub fn look_ahead(&mut self, budget: u64) {
        let target = self.ahead.saturating_add(budget).min(self.end());
        if target > self.ahead {
            self.ahead = target;
            self.replays
                .par_iter_mut()
                .for_each(|replay| replay.look_ahead_to(target));
        }
    }

    /// Advances the mode replays and the forecasts towards the look-ahead. Their steps are cheaper, so they may take
    /// more than the `budget` to catch up.
    pub fn analyse(&mut self, focus: Focus, budget: u64) {
        let ahead = self.ahead.min(self.end());
        let wanted = Some(ModeChoiceInputs {
            ahead: self.ahead,
            mode: focus.mode,
            growth: focus.growth,
        });
        if self.chosen_for != wanted {
            self.chosen_for = wanted;
            self.modes
                .choose(&self.replays, &self.request.methods, focus);
        }
        self.modes.advance(ahead, budget.saturating_mul(2));
        let known = self.forecaster.as_ref().map(|known| known.linearisation);
        if known != focus.linearisation {
            self.forecaster = (focus.linearisation).map(|linearisation| {
                Forecaster::new(
                    self.request.problem.equation(),
                    &self.request.methods,
                    self.request.timeline,
                    &self.initial,
                    linearisation,
                )
            });
        }
        if let Some(forecaster) = &mut self.forecaster {
            forecaster.advance_to(ahead, budget.saturating_mul(4));
        }
    }
}
