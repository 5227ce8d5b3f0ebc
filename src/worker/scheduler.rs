//! Shares a budget of steps between the playhead, which comes first, and the look-ahead.
//!
//! It has no clock and no thread of its own, so tests drive it without sleeping.

use std::sync::Arc;

use rayon::prelude::*;

use crate::SetupError;
use crate::experiments::settings::Settings;
use crate::experiments::track::Track;
use crate::figures::frame::{Frame, MethodFrame, Snapshot};
use crate::figures::spectrum;
use crate::figures::trace::Trace;

/// What the window wants to see.
#[derive(Clone, Debug)]
pub struct Request {
    /// Changes whenever the settings do.
    pub generation: u64,
    pub settings: Arc<Settings>,
    pub playhead: Playhead,
}

/// Where the playhead should be. It may leap to `from` through checkpoints, but plays on from there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Playhead {
    /// Changes with every leap, so that frames from before it can be told apart.
    pub leap: u64,
    pub from: f64,
    pub to: f64,
    /// If so, it goes to `to`, between steps if need be. If not, it rests at whichever true
    /// step from `from` to `to` it is nearest: a pause never has to turn back.
    pub playing: bool,
}

/// The state machine behind the window.
#[derive(Default)]
pub struct Scheduler {
    request: Option<Request>,
    unanswered: bool,
    lab: Option<Lab>,
}

impl Scheduler {
    /// Takes up a request. New settings end all work on the old ones.
    pub fn accept(&mut self, request: Request) {
        if self
            .request
            .as_ref()
            .is_none_or(|old| old.generation != request.generation)
        {
            self.lab = None;
        }
        self.request = Some(request);
        self.unanswered = true;
    }

    pub fn is_idle(&self) -> bool {
        let busy = |(lab, request): (&Lab, &Request)| {
            lab.ahead < lab.end() || lab.shown != lab.goal(request.playhead)
        };
        !self.unanswered
            && !self
                .lab
                .as_ref()
                .zip(self.request.as_ref())
                .is_some_and(busy)
    }

    /// Takes at most `budget` steps of each method, and reports. `None` means idle.
    pub fn work(&mut self, budget: u64) -> Option<Result<Frame, SetupError>> {
        if self.is_idle() {
            return None;
        }
        self.unanswered = false;
        let request = self.request.as_ref()?;
        let lab = match self
            .lab
            .take()
            .map_or_else(|| Lab::new(&request.settings), Ok)
        {
            Ok(lab) => self.lab.insert(lab),
            Err(error) => return Some(Err(error)),
        };
        let spent = lab.move_playhead(request.playhead, budget);
        lab.look_ahead(budget - spent);
        Some(Ok(lab.frame(request)))
    }
}

/// The runs of one generation of settings, all methods in step.
struct Lab {
    settings: Arc<Settings>,
    tracks: Vec<Track>,
    initial_spectrum: Trace,
    /// The step that the scouts have reached.
    ahead: u64,
    /// The step that the players are at.
    shown: u64,
    /// The last snapshots, and the step and time that they show.
    snapshots: Vec<Option<Arc<Snapshot>>>,
    snapshots_at: Option<(u64, f64)>,
}

impl Lab {
    fn new(settings: &Arc<Settings>) -> Result<Self, SetupError> {
        let initial = settings.initial_state()?;
        let tracks = settings
            .methods
            .par_iter()
            .map(|method| Track::new(settings, method.clone(), &initial));
        Ok(Self {
            settings: Arc::clone(settings),
            tracks: tracks.collect::<Result<_, _>>()?,
            initial_spectrum: spectrum::trace(&initial),
            ahead: 0,
            shown: 0,
            snapshots: Vec::new(),
            snapshots_at: None,
        })
    }

    /// The last step at which any method has a state, as far as is known.
    fn end(&self) -> u64 {
        let last = self.settings.last_step();
        let end = |track: &Track| track.stopped().map_or(last, |stopped| stopped.step - 1);
        self.tracks.iter().map(end).max().unwrap_or(0)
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
    fn move_playhead(&mut self, playhead: Playhead, budget: u64) -> u64 {
        let goal = self.goal(playhead);
        if goal == self.shown {
            return 0;
        }
        let leap_to = self.step_at(playhead.from).max(self.shown).min(goal);
        let start = self
            .tracks
            .iter()
            .map(|track| track.start_towards(leap_to))
            .min()
            .unwrap_or(leap_to);
        self.shown = goal.min(start.saturating_add(budget));
        self.tracks
            .par_iter_mut()
            .for_each(|track| track.seek(self.shown));
        self.ahead = self.ahead.max(self.shown);
        self.shown - start
    }

    fn look_ahead(&mut self, budget: u64) {
        let target = self.ahead.saturating_add(budget).min(self.end());
        if target > self.ahead {
            self.ahead = target;
            self.tracks
                .par_iter_mut()
                .for_each(|track| track.look_ahead(target));
        }
    }

    fn frame(&mut self, request: &Request) -> Frame {
        let playhead = request.playhead;
        let arrived = self.shown == self.goal(playhead);
        let step_time = self.settings.time_of(self.shown);
        let time = if arrived && playhead.playing {
            step_time.min(playhead.to)
        } else {
            step_time
        };
        if self.snapshots_at.replace((self.shown, time)) != Some((self.shown, time)) {
            let lag = (step_time - time) / self.settings.h;
            let snapshot = |track: &mut Track| {
                track
                    .reaches(self.shown)
                    .then(|| Arc::new(Snapshot::of(track, lag)))
            };
            self.snapshots = self.tracks.par_iter_mut().map(snapshot).collect();
        }
        let methods = self
            .settings
            .methods
            .iter()
            .zip(&self.tracks)
            .zip(&self.snapshots);
        Frame {
            generation: request.generation,
            leap: playhead.leap,
            settings: Arc::clone(&self.settings),
            step: self.shown,
            time,
            arrived,
            ahead: self.ahead.min(self.end()),
            end: self.end(),
            initial_spectrum: self.initial_spectrum.clone(),
            energy_cancels: self.tracks.iter().any(Track::energy_cancels),
            methods: methods
                .map(|((method, track), snapshot)| MethodFrame {
                    method: method.clone(),
                    snapshot: snapshot.clone(),
                    energy_errors: Arc::clone(track.energy_errors()),
                    stopped: track.stopped(),
                })
                .collect(),
        }
    }
}
