//! The runs of one generation of settings, with all methods in step.

use std::sync::Arc;

use super::request::{Playhead, Request};
use crate::analysis::resonance::hypotheses::Hypotheses;
use crate::analysis::resonance::stability::Forecaster;
use crate::analysis::run::mode_replays::ModeReplays;
use crate::analysis::run::replay::Replay;
use crate::analysis::run::spacetime::{self, Segment};
use crate::figures::frame::snapshot::Snapshot;
use crate::figures::frame::{Focus, Frame, MethodFrame};
use crate::figures::model::raster::Raster;
use crate::figures::model::trace::Trace;
use crate::figures::plots::{colour_maps, spectrum, wave};
use crate::platform::threads::prelude::*;
use crate::settings::Settings;
use crate::{Equation, SetupError, State};

pub struct Runs {
    settings: Arc<Settings>,
    replays: Vec<Replay>,
    equation: Equation,
    initial: State,
    hypotheses: Hypotheses,
    /// Once the pilot run has given a linearisation.
    forecaster: Option<Forecaster>,
    modes: ModeReplays,
    /// What the replays were last chosen for: the step of the look-ahead, and the focus' mode and growth plot.
    chosen_for: Option<(u64, Option<u32>, bool)>,
    initial_spectrum: Trace,
    /// The step that the scouts have reached.
    ahead: u64,
    /// The step that the players are at.
    shown: u64,
    /// The last snapshots, and the step, time and focus that they show.
    snapshots: Vec<Option<Arc<Snapshot>>>,
    snapshots_at: Option<(u64, f64, Focus)>,
    exact: Option<[Trace; 2]>,
    /// In a run that turns round, the initial u.
    start: Option<Vec<f64>>,
    /// Each method's page of the space–time picture while that is in view, and its image so far.
    segments: Vec<(Segment, Option<Arc<Raster>>)>,
}

impl Runs {
    pub fn new(settings: &Arc<Settings>) -> Result<Self, SetupError> {
        let (equation, initial) = (settings.equation()?, settings.initial_state()?);
        let replays = settings
            .methods
            .par_iter()
            .map(|method| Replay::new(settings, method.clone(), &initial));
        Ok(Self {
            settings: Arc::clone(settings),
            replays: replays.collect::<Result<_, _>>()?,
            hypotheses: Hypotheses::new(&equation, settings.h, &initial),
            forecaster: None,
            modes: ModeReplays::default(),
            chosen_for: None,
            initial_spectrum: spectrum::trace(&initial),
            ahead: 0,
            shown: 0,
            snapshots: Vec::new(),
            snapshots_at: None,
            exact: None,
            start: settings.turn.map(|_| initial.u()),
            segments: Vec::new(),
            equation,
            initial,
        })
    }

    pub fn have_done(&self, request: &Request) -> bool {
        self.ahead >= self.end()
            && self.shown == self.goal(request.playhead)
            && self.has_segments(request)
            && self.is_analysed()
    }

    /// Whether the replays and the forecasts have caught up with the look-ahead.
    fn is_analysed(&self) -> bool {
        let ahead = self.ahead.min(self.end());
        self.modes.have_reached(ahead)
            && self
                .forecaster
                .iter()
                .all(|forecaster| forecaster.has_reached(ahead))
    }

    /// The last step at which any method has a state, as far as is known.
    fn end(&self) -> u64 {
        let last = self.settings.last_step();
        let end = |replay: &Replay| replay.stopped().map_or(last, |stopped| stopped.step - 1);
        self.replays.iter().map(end).max().unwrap_or(0)
    }

    fn step_at(&self, time: f64) -> u64 {
        self.settings.step_at(time).min(self.end())
    }

    fn goal(&self, playhead: Playhead) -> u64 {
        let (first, last) = (self.step_at(playhead.from), self.step_at(playhead.to));
        if playhead.playing {
            last
        } else {
            self.shown.max(first).min(last)
        }
    }

    /// Returns the steps spent.
    pub fn move_playhead(&mut self, playhead: Playhead, budget: u64) -> u64 {
        let goal = self.goal(playhead);
        if goal == self.shown {
            return 0;
        }
        let leap_to = self.step_at(playhead.from).max(self.shown).min(goal);
        let start = self
            .replays
            .iter()
            .map(|replay| replay.start_towards(leap_to))
            .min()
            .unwrap_or(leap_to);
        self.shown = goal.min(start.saturating_add(budget));
        // What one thread can do within the budget stays on one, since a second might take the window's
        // core. While the scouts are out, they take it anyway.
        let together = budget / (self.shown - start).max(1);
        let together = if self.ahead < self.end() { 1 } else { together };
        self.replays
            .par_iter_mut()
            .with_min_len(together as usize)
            .for_each(|replay| replay.seek(leap_to, self.shown));
        self.ahead = self.ahead.max(self.shown);
        self.shown - start
    }

    /// Whether the pages are those around the playhead, in the section asked for.
    fn segments_match(&self, focus: Focus) -> bool {
        let steps = spacetime::segment_around(&self.settings, self.shown, self.end());
        self.segments.first().is_some_and(|(segment, _)| {
            segment.steps == steps && (segment.slice, segment.point) == (focus.slice, focus.point)
        })
    }

    fn has_segments(&self, request: &Request) -> bool {
        !request.focus.spacetime
            || (self.segments_match(request.focus)
                && self
                    .segments
                    .iter()
                    .all(|(segment, _)| segment.is_complete()))
    }

    /// Returns the steps that it counts as spent: all of them, unless the pages were done.
    pub fn fill_segments(&mut self, request: &Request, budget: u64) -> u64 {
        if !request.focus.spacetime {
            self.segments.clear();
        }
        if self.has_segments(request) || budget == 0 {
            return 0;
        }
        if !self.segments_match(request.focus) {
            let steps = spacetime::segment_around(&self.settings, self.shown, self.end());
            self.segments = self
                .replays
                .iter()
                .map(|replay| {
                    (
                        replay.segment(steps.clone(), request.focus.slice, request.focus.point),
                        None,
                    )
                })
                .collect();
        }
        self.segments.par_iter_mut().for_each(|(segment, image)| {
            segment.fill(budget);
            *image = colour_maps::of_segment(segment, &self.settings).map(Arc::new);
        });
        budget
    }

    pub fn look_ahead(&mut self, budget: u64) {
        let target = self.ahead.saturating_add(budget).min(self.end());
        if target > self.ahead {
            self.ahead = target;
            self.replays
                .par_iter_mut()
                .for_each(|replay| replay.look_ahead_to(target));
        }
    }

    /// Lets the replays and the forecasts follow the look-ahead. Their steps are cheaper, so they may take more
    /// than the `budget` to catch up.
    pub fn analyse(&mut self, focus: Focus, budget: u64) {
        let ahead = self.ahead.min(self.end());
        let wanted = Some((self.ahead, focus.mode, focus.growth));
        if self.chosen_for != wanted {
            self.chosen_for = wanted;
            self.modes
                .choose(&self.replays, &self.settings.methods, focus);
        }
        self.modes.advance(ahead, budget.saturating_mul(2));
        if self
            .forecaster
            .as_ref()
            .map(|forecaster| forecaster.linearisation)
            != focus.linearisation
        {
            self.forecaster = (focus.linearisation).map(|linearisation| {
                let scale = self.replays[0].monitor().energy_scale();
                Forecaster::new(
                    &self.equation,
                    &self.settings,
                    &self.initial,
                    scale,
                    linearisation,
                )
            });
        }
        if let Some(forecaster) = &mut self.forecaster {
            forecaster.advance_to(ahead, budget.saturating_mul(4));
        }
    }

    pub fn frame(&mut self, request: &Request) -> Frame {
        let Request {
            playhead, focus, ..
        } = *request;
        let arrived = self.shown == self.goal(playhead);
        let step_time = self.settings.time_of(self.shown);
        let time = if arrived && playhead.playing {
            step_time.min(playhead.to)
        } else {
            step_time
        };
        if self.snapshots_at.replace((self.shown, time, focus)) != self.snapshots_at {
            let exact = self
                .settings
                .exact_state(self.settings.true_time(step_time));
            let lag = (step_time - time) / self.settings.h;
            self.snapshots =
                Snapshot::of_each(&mut self.replays, self.shown, lag, focus, exact.as_ref());
            let shown = if lag > 0.0 {
                self.settings.exact_state(self.settings.true_time(time))
            } else {
                exact
            };
            self.exact = shown.map(|state| {
                [state.u(), state.v()].map(|values| {
                    wave::closed(state.grid(), &focus.slice.line_of(state.grid(), &values))
                })
            });
        }
        let method = |(index, replay): (usize, &Replay)| MethodFrame {
            method: self.settings.methods[index].clone(),
            snapshot: self.snapshots[index].clone(),
            spacetime: self
                .segments
                .get(index)
                .and_then(|(_, image)| image.clone()),
            point: self
                .segments
                .get(index)
                .filter(|_| focus.point.is_some())
                .map(|(segment, _)| Arc::new(segment.history.clone())),
            landing: replay.landing(&self.initial),
            record: replay.record().clone(),
            grown: self.modes.grown[index],
            exponential: self
                .modes
                .of_the_grown(index)
                .and_then(|replay| replay.exponential),
            amplitude: (self.modes.of_the_plotted(index))
                .map(|replay| Arc::clone(&replay.amplitude)),
            stability: self
                .forecaster
                .as_ref()
                .map(|forecaster| forecaster.stabilities[index].clone()),
            stopped: replay.stopped(),
        };
        let (monitor, grid) = (self.replays[0].monitor(), self.equation.grid());
        Frame {
            generation: request.generation,
            leap: playhead.leap,
            settings: Arc::clone(&self.settings),
            focus,
            step: self.shown,
            time,
            arrived,
            ahead: self.ahead.min(self.end()),
            end: self.end(),
            segment: self
                .segments
                .first()
                .map(|(segment, _)| segment.steps.clone()),
            has_segment: self.has_segments(request),
            is_analysed: self.is_analysed(),
            leader: self.modes.leader,
            plotted: self
                .modes
                .plotted
                .expect("the runs are analysed before each frame"),
            hypotheses: self.hypotheses,
            initial_spectrum: self.initial_spectrum.clone(),
            exact: self.exact.clone(),
            start: (self.start.as_ref()).map(|u| wave::closed(grid, &focus.slice.line_of(grid, u))),
            cancels: [monitor.energy_cancels(), monitor.momentum_cancels(), false],
            methods: self.replays.iter().enumerate().map(method).collect(),
        }
    }
}
