//! All that the plots need to know about a run at one moment.

use std::sync::Arc;

use super::figure::Note;
use super::pens::Ink;
use super::trace::Trace;
use super::{notation, spectrum, wave};
use crate::Method;
use crate::experiments::history::History;
use crate::experiments::settings::Settings;
use crate::experiments::track::{Stopped, Track};

/// What the worker publishes. Cloning shares the data.
#[derive(Clone, Debug)]
pub struct Frame {
    /// The generation of the request that it answers, and the leap of its playhead.
    pub generation: u64,
    pub leap: u64,
    pub settings: Arc<Settings>,
    /// The step that the playhead is at or is approaching.
    pub step: u64,
    /// The time that the snapshots show.
    pub time: f64,
    /// Whether the playhead is where it was asked to be, rather than on its way.
    pub arrived: bool,
    /// The step that the histories reach.
    pub ahead: u64,
    /// The last step of the run; an earlier one if every method has stopped.
    pub end: u64,
    pub initial_spectrum: Trace,
    /// See [`crate::Monitor::energy_cancels`].
    pub energy_cancels: bool,
    pub methods: Vec<MethodFrame>,
}

#[derive(Clone, Debug)]
pub struct MethodFrame {
    pub method: Method,
    /// `None` if the method stopped before the playhead's time.
    pub snapshot: Option<Arc<Snapshot>>,
    pub energy_errors: Arc<History>,
    pub stopped: Option<Stopped>,
}

/// One method at the playhead.
#[derive(Debug, PartialEq)]
pub struct Snapshot {
    pub wave: Trace,
    pub mean: f64,
    pub spectrum: Trace,
    /// Always that of a true step.
    pub energy_error: f64,
}

impl Snapshot {
    /// The track's player, or a blend `lag` steps behind it.
    pub fn of(track: &mut Track, lag: f64) -> Self {
        let energy_error = track.energy_error();
        let blend = (lag > 0.0).then(|| track.state_behind(lag));
        let state = blend.as_ref().unwrap_or(track.state());
        Self {
            wave: wave::trace(state),
            mean: state.q[0].re,
            spectrum: spectrum::trace(state),
            energy_error,
        }
    }
}

impl Frame {
    /// Whether the histories have reached the end.
    pub fn is_complete(&self) -> bool {
        self.ahead == self.end
    }

    pub fn all_stopped(&self) -> bool {
        self.methods.iter().all(|run| run.stopped.is_some())
    }

    /// The methods that have a state at the playhead.
    pub fn snapshots(&self) -> impl Iterator<Item = (Ink, &Snapshot)> {
        self.methods
            .iter()
            .filter_map(|run| Some((run.ink(), run.snapshot.as_deref()?)))
    }

    /// Says which methods are missing at the playhead, and why.
    pub fn missing_notes(&self) -> Vec<Note> {
        let missing = self.methods.iter().filter(|run| run.snapshot.is_none());
        missing
            .filter_map(|run| run.stop_note(&self.settings))
            .collect()
    }
}

impl MethodFrame {
    pub fn ink(&self) -> Ink {
        Ink::Method(self.method.clone())
    }

    /// Such as `diverged at t = 0.6`.
    pub fn stop_text(&self, settings: &Settings) -> Option<String> {
        let Stopped { step, reason } = self.stopped?;
        Some(format!(
            "{reason} at t = {}",
            notation::time(settings.time_of(step), settings.h)
        ))
    }

    pub fn stop_note(&self, settings: &Settings) -> Option<Note> {
        Some(Note {
            text: format!("{} {}", self.method.name(), self.stop_text(settings)?),
            ink: self.ink(),
        })
    }
}
