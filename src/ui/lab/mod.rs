//! The Lab tab's side of the runs: it sends requests to the worker, and keeps the frames that come back.

mod figures;
pub mod pencil;
mod pins;
mod playback;
pub mod pluck;
pub mod readout;
pub mod scheme;
mod switches;
pub mod tiles;
pub mod transport;
pub mod view;

pub use pencil::Pencil;
pub use playback::WHOLE_RUN_SECONDS;

use std::sync::Arc;

use pins::Pins;
use playback::Playback;
use pluck::Pluck;

use super::action::Transport;
use crate::Progress;
use crate::analysis::playback::{Focus, Playhead};
use crate::analysis::resonance::Linearisation;
use crate::figures::export::Composer;
use crate::figures::frame::{Frame, FrameRequest};
use crate::settings::Settings;
use crate::worker::jobs::LabJob;
use crate::worker::{JobError, Worker};

/// The seconds for which the old wave stays after a seek, so that a quick catch-up is not shown.
const SHORT_WAIT: f64 = 0.15;

/// The seconds without a change after which the settings count as no longer being dragged.
const AT_REST: f64 = 1.0;

/// The parts of a [`FrameRequest`] that tell whether a new one must be sent.
#[derive(Clone, Copy, PartialEq)]
struct SentRequest {
    generation: u64,
    playhead: Playhead,
    focus: Focus,
}

/// The newest frames of the run and of the pinned runs, cut off at the playhead.
struct RevealedFrames {
    run: Frame,
    pins: Vec<Option<Frame>>,
}

/// The state of the Lab's runs: their settings, their playhead, their worker and its frames.
pub struct Lab {
    settings: Arc<Settings>,
    /// How often the settings have changed. It tells old frames from new ones.
    generation: u64,
    playback: Playback,
    worker: Worker<LabJob>,
    /// The last request that was sent to the worker.
    last_request: Option<SentRequest>,
    /// The time of the last seek, in seconds.
    last_seek_at: f64,
    /// The time of the last change of the settings, in seconds.
    changed_at: f64,
    /// The seconds since the last change of the settings.
    unchanged_for: f64,
    /// The seconds since that change in which the curves were computed: after the first frame, and while visible.
    computed_for: f64,
    /// The newest frame, which gives the curves.
    latest: Option<Frame>,
    /// The frame that gives the wave. It is the newest too, except for a [short wait](SHORT_WAIT) after a jump
    /// of the playhead.
    wave: Option<Frame>,
    /// A frame of earlier settings, whose curves stay until new ones replace them.
    earlier: Option<Frame>,
    /// The last linearisation that a frame had. The plots of linear theory use it while the pilot runs.
    linearisation: Option<Linearisation>,
    /// The worker's error, if the last request failed.
    pub failure: Option<JobError>,
    pub pins: Pins,
    /// The wave that the pointer holds, which is shown in place of the run's.
    pub pluck: Option<Pluck>,
    /// While the run is being revealed, the frames that are shown in place of the whole ones.
    revealed: Option<RevealedFrames>,
}

impl Lab {
    /// Creates the Lab at t = 0. The worker calls `on_report` whenever it has a new frame.
    pub fn new(
        settings: &Settings,
        playing: bool,
        on_report: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        Self {
            settings: Arc::new(settings.for_the_lab()),
            generation: 0,
            playback: Playback::new(playing),
            worker: Worker::new(on_report),
            last_request: None,
            last_seek_at: 0.0,
            changed_at: 0.0,
            unchanged_for: 0.0,
            computed_for: 0.0,
            latest: None,
            wave: None,
            earlier: None,
            linearisation: None,
            failure: None,
            pins: Pins::default(),
            pluck: None,
            revealed: None,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Recomputes from t = 0 if settings that the Lab uses have changed, and keeps the playhead's time.
    pub fn change_settings(&mut self, settings: &Settings) {
        let settings = settings.for_the_lab();
        if settings != *self.settings {
            self.settings = Arc::new(settings);
            (self.failure, self.pluck) = (None, None);
            self.generation += 1;
            self.playback.seek(self.playback.position());
        }
    }

    /// Drops the frames of earlier settings, which would otherwise be shown dimmed until there are new results.
    pub fn drop_stale_frames(&mut self) {
        let generation = self.generation;
        for frame in [&mut self.latest, &mut self.wave, &mut self.earlier] {
            frame.take_if(|frame| frame.generation != generation);
        }
    }

    /// Sets whether the curves are cut off at the playhead. Call it in every frame, since the playhead moves.
    pub fn reveal(&mut self, gradually: bool) {
        self.revealed = match &self.latest {
            Some(frame) if gradually => {
                let time = self.playhead_time();
                let pins = self.pins.frames.iter();
                Some(RevealedFrames {
                    run: frame.up_to(time),
                    pins: pins.map(|pin| Some(pin.as_ref()?.up_to(time))).collect(),
                })
            }
            _ => None,
        };
    }

    pub fn is_revealing(&self) -> bool {
        self.revealed.is_some()
    }

    /// Returns the frames of the pinned runs, cut off at the playhead while the run is being revealed.
    pub fn pinned(&self) -> &[Option<Frame>] {
        self.revealed
            .as_ref()
            .map_or(&self.pins.frames, |revealed| &revealed.pins)
    }

    /// Returns the frame whose curves are shown, even if it belongs to earlier settings.
    fn shown_curves(&self) -> Option<&Frame> {
        self.revealed
            .as_ref()
            .map(|revealed| &revealed.run)
            .or(self.latest.as_ref())
    }

    /// Returns the time of the wave that is shown or, while that is catching up, the time that was asked for.
    fn playhead_time(&self) -> f64 {
        let shown = self.wave_frame().filter(|frame| self.has_arrived(frame));
        shown.map_or(self.playback.position().min(self.end_time()), |frame| {
            frame.time
        })
    }

    /// Returns the playhead for the pinned runs. In a pause the main run rests at one of its steps, and they are shown
    /// at exactly that time.
    fn pin_playhead(&self) -> Playhead {
        match self.playback.playhead() {
            playhead if playhead.playing => playhead,
            Playhead { leap, .. } => Playhead {
                leap,
                ..Playhead::exactly_at(self.playhead_time())
            },
        }
    }

    /// Applies a playback command.
    pub fn transport(&mut self, command: Transport) {
        self.playback
            .apply(command, self.settings.timeline(), self.end_time());
    }

    /// Applies a playback command that comes from the user. At the end of the run the wave looks paused, so seeking
    /// away from there pauses it.
    pub fn user_transport(&mut self, command: Transport) {
        let is_seek = matches!(
            command,
            Transport::Restart | Transport::GoTo(_) | Transport::Skip(_)
        );
        if is_seek && !self.is_running() {
            self.transport(Transport::Pause);
        }
        self.transport(command);
    }

    /// Takes in what the worker has published. `now` is in seconds.
    pub fn receive(&mut self, now: f64) {
        let frame = match self.worker.take_report() {
            None => return,
            Some(Err(message)) => return self.failure = Some(message),
            Some(Ok(frame)) => frame,
        };
        self.failure = None;
        self.linearisation = frame.focus.linearisation.or(self.linearisation);
        self.playback.observe(&frame);
        if frame.arrived || now - self.last_seek_at > SHORT_WAIT || self.wave.is_none() {
            self.wave = Some(frame.clone());
        }
        // While a slider moves no run gets far, so the one that got furthest is kept.
        let reach = |frame: &Frame| frame.timeline.time_of(frame.ahead);
        if let Some(old) = self
            .latest
            .take_if(|old| old.generation != frame.generation)
            && self
                .earlier
                .as_ref()
                .is_none_or(|earlier| reach(&old) >= reach(earlier))
        {
            self.earlier = Some(old);
        }
        if frame.is_complete() {
            self.earlier = None;
        }
        self.latest = Some(frame);
    }

    /// Advances the playback clock, and sends the workers any changed request. Unless the Lab is `in_sight`, the clock
    /// and the workers pause.
    pub fn send(&mut self, now: f64, focus: Focus, in_sight: bool) {
        self.worker.set_paused(!in_sight);
        if in_sight && self.failure.is_none() && self.pluck.is_none() {
            self.playback.tick(now, self.end_time());
        }
        let playhead = self.playback.playhead();
        self.pins.send(self.pin_playhead(), focus, in_sight);
        let before = self.last_request.replace(SentRequest {
            generation: self.generation,
            playhead,
            focus,
        });
        if before.is_none_or(|before| before.playhead.leap != playhead.leap) {
            self.last_seek_at = now;
        }
        if before.is_none_or(|before| before.generation != self.generation) {
            (self.changed_at, self.unchanged_for, self.computed_for) = (now, 0.0, 0.0);
        }
        if in_sight && self.curves().is_some() {
            self.computed_for += now - self.changed_at - self.unchanged_for;
        }
        self.unchanged_for = now - self.changed_at;
        if before != self.last_request {
            self.worker.submit(FrameRequest {
                generation: self.generation,
                settings: Arc::clone(&self.settings),
                playhead,
                focus,
            });
        }
    }

    /// Whether the settings have been unchanged for [`AT_REST`] seconds.
    pub fn is_at_rest(&self) -> bool {
        self.unchanged_for > AT_REST
    }

    /// Returns the seconds that the current settings have waited for their first frame, or `None` once it has come or
    /// the run has failed.
    pub fn preparing_for(&self) -> Option<f64> {
        (self.curves().is_none() && self.failure.is_none()).then_some(self.unchanged_for)
    }

    /// Returns the look-ahead's progress towards `step`, or `None` if it is there or has not begun. The time left is
    /// estimated once it has run for a while.
    pub fn progress_to(&self, step: u64) -> Option<Progress> {
        let ahead = self
            .curves()
            .map(|frame| frame.ahead)
            .filter(|&ahead| ahead < step)?;
        let share = ahead as f64 / step as f64;
        let seconds_left = (self.computed_for > AT_REST && ahead > 0)
            .then(|| self.computed_for * (1.0 / share - 1.0));
        Some(Progress {
            share,
            seconds_left,
        })
    }

    fn is_current(&self, frame: &Frame) -> bool {
        frame.generation == self.generation
    }

    /// The frame whose curves are shown, if it belongs to the present settings.
    pub fn curves(&self) -> Option<&Frame> {
        self.shown_curves().filter(|frame| self.is_current(frame))
    }

    /// The frame whose wave is shown, if it belongs to the present settings.
    pub fn wave_frame(&self) -> Option<&Frame> {
        self.wave.as_ref().filter(|frame| self.is_current(frame))
    }

    /// Returns the frames of the run and of the pinned runs, once they hold all that `export` needs. If that shows the
    /// playhead, the run must be exactly at a step.
    pub fn for_export(&self, export: Composer) -> Option<(&Frame, &[Option<Frame>])> {
        let frame = self
            .latest
            .as_ref()
            .filter(|frame| self.is_current(frame))?;
        let is_a_step = frame.time.to_bits() == frame.timeline.time_of(frame.step).to_bits();
        let has_arrived = self.has_arrived(frame)
            && frame.has_segment
            && is_a_step
            && self.pins.have_arrived(self.pin_playhead());
        let is_ready = frame.is_analysed
            && frame.has_errors
            && self.pins.all(|pin| pin.has_errors)
            && self.pins.have_answered()
            && (has_arrived || !export.has_a_playhead())
            && (frame.focus.linearisation.is_some() || !export.predicts());
        is_ready.then_some((frame, &self.pins.frames))
    }

    /// Returns the playhead's time. The wave that is shown may still be catching up.
    pub fn position(&self) -> f64 {
        self.playback.position()
    }

    /// Whether the playhead is moving: playback is on, and has not reached the end.
    pub fn is_running(&self) -> bool {
        self.playback.is_running(self.end_time())
    }

    /// Whether playback is on. Unlike [`Self::is_running`], this stays true at the end of the run.
    pub fn is_playing(&self) -> bool {
        self.playback.playhead().playing
    }

    /// Whether playback is slower than its set speed, so that the screen can follow the wave.
    pub fn is_slowed(&self) -> bool {
        self.is_running() && self.playback.is_slowed()
    }

    /// Returns the speed that the user has set.
    pub fn speed(&self) -> f64 {
        self.playback.speed
    }

    /// Returns the speed of playback now, which differs from the set one while the whole run is played.
    pub fn present_speed(&self) -> f64 {
        self.playback.present_speed()
    }

    /// Whether the worker has done all that was asked of it.
    #[cfg(any(feature = "internals", target_family = "wasm"))]
    pub fn is_settled(&self) -> bool {
        let is_focused = |frame: &Frame| {
            self.last_request
                .is_some_and(|sent| sent.focus == frame.focus)
                && frame.has_segment
        };
        // A playhead that moves is always a frame ahead of the pinned runs.
        let playhead = self.pin_playhead();
        (playhead.playing || self.pins.have_arrived(playhead))
            && self.pins.all(|pin| pin.is_complete() && pin.has_errors)
            && self.curves().is_some_and(|frame| {
                frame.is_complete()
                    && frame.has_errors
                    && frame.is_analysed
                    && self.has_arrived(frame)
                    && is_focused(frame)
            })
    }

    /// Whether `frame` is from after the last seek, and has reached its playhead.
    fn has_arrived(&self, frame: &Frame) -> bool {
        frame.playhead.leap == self.playback.playhead().leap && frame.arrived
    }

    /// The time that the wave is on its way to, after a jump that takes more than a [short wait](SHORT_WAIT).
    pub fn catching_up_to(&self) -> Option<f64> {
        let target = self.playback.position().min(self.end_time());
        self.wave_frame()
            .filter(|frame| !frame.arrived && frame.time < target)
            .map(|_| target)
    }

    /// Returns the last time at which the run has a state.
    pub fn end_time(&self) -> f64 {
        let timeline = self.settings.timeline();
        let end = self.curves().map(|frame| frame.end);
        timeline.time_of(end.unwrap_or_else(|| timeline.last_step()))
    }
}
