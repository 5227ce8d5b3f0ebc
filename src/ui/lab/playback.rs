//! Moves the playhead as time passes, and as the user commands.

use crate::analysis::Timeline;
use crate::analysis::playback::{Playhead, Sampling};
use crate::figures::frame::Frame;
use crate::ui::action::Transport;

/// The most seconds that one frame counts for. A longer gap is a stall, which the wave should not jump over.
const MAX_TICK: f64 = 0.25;

/// The refresh rate of an ordinary screen, in frames per second.
const DEFAULT_FRAME_RATE: f64 = 60.0;

/// The seconds that a whole run takes, when it is played as a whole.
pub const WHOLE_RUN_SECONDS: f64 = 10.0;

/// The playback clock.
pub struct Playback {
    /// The playhead that the worker is asked for.
    playhead: Playhead,
    /// The target of the last seek, or the latest time shown since. It lies from `playhead.from` to `playhead.to`.
    position: f64,
    /// Where the playhead was before the last `GoTo`.
    came_from: f64,
    /// The playback speed, in time units per second.
    pub speed: f64,
    /// The speed that takes its place until the end, while the whole run is played.
    rush: Option<f64>,
    /// The angular frequency of the wave that is shown.
    frequency: f64,
    /// Whether the worker is behind the playhead, in which case the clock waits for it.
    waiting: bool,
    last_tick: Option<f64>,
}

impl Playback {
    pub fn new(playing: bool) -> Self {
        Self {
            playhead: Playhead {
                playing,
                ..Playhead::default()
            },
            position: 0.0,
            came_from: 0.0,
            speed: 1.0,
            rush: None,
            frequency: 0.0,
            waiting: true,
            last_tick: None,
        }
    }

    pub fn playhead(&self) -> Playhead {
        self.playhead
    }

    /// Returns the speed at which the clock advances now.
    pub fn present_speed(&self) -> f64 {
        self.rush.unwrap_or(self.speed)
    }

    pub fn position(&self) -> f64 {
        self.position
    }

    /// Whether the clock advances. At the `end` it stops without being paused, so that it carries on if the run is made
    /// longer.
    pub fn is_running(&self, end: f64) -> bool {
        self.playhead.playing && self.position < end
    }

    /// Moves the playhead straight to `time`. The clock then waits until the worker has got there.
    pub fn seek(&mut self, time: f64) {
        self.playhead = Playhead {
            leap: self.playhead.leap + 1,
            from: time,
            to: time,
            ..self.playhead
        };
        self.position = time;
        self.waiting = true;
    }

    /// Updates the position from a frame of the worker, unless that is from before the last seek.
    pub fn observe(&mut self, frame: &Frame) {
        if frame.playhead.leap == self.playhead.leap {
            self.position = frame.time.clamp(self.position, self.playhead.to);
            self.waiting = !frame.arrived;
            self.frequency = frame.frequency(frame.step);
        }
    }

    /// Returns the maximum simulated time from one frame to the next. Up to speed 1 it is short enough for the screen
    /// to follow the wave, which would otherwise seem to stand or to run backwards. A higher speed asks for a
    /// time-lapse.
    fn max_advance(&self) -> f64 {
        if self.speed <= 1.0 && self.rush.is_none() {
            Sampling::interval(self.frequency)
        } else {
            f64::INFINITY
        }
    }

    /// Whether the wave is too fast for an ordinary screen at this speed, so that it plays more slowly.
    pub fn is_slowed(&self) -> bool {
        self.speed > DEFAULT_FRAME_RATE * self.max_advance()
    }

    /// Moves the clock on to `now`, in seconds.
    pub fn tick(&mut self, now: f64, end: f64) {
        self.rush.take_if(|_| self.position >= end);
        let running = self.is_running(end);
        let last = std::mem::replace(&mut self.last_tick, running.then_some(now));
        if running && !self.waiting {
            // Each move brings a frame and so the next tick; a move of zero would end that chain.
            let elapsed = last.map_or(0.0, |last| now - last).clamp(1e-4, MAX_TICK);
            let passed = (elapsed * self.present_speed()).min(self.max_advance());
            self.playhead.to = (self.playhead.to + passed).min(end);
        }
    }

    /// Applies a playback command to a run that ends at the time `end`.
    pub fn apply(&mut self, command: Transport, timeline: Timeline, end: f64) {
        let step = timeline.step_at(self.position.min(end));
        match command {
            Transport::Pause | Transport::PlayOrPause if self.is_running(end) => {
                self.playhead = Playhead {
                    from: self.position,
                    playing: false,
                    ..self.playhead
                };
            }
            Transport::Pause => self.playhead.playing = false,
            Transport::Play => self.playhead.playing = true,
            Transport::Skip(share) => {
                self.seek((self.position.min(end) + share * end).clamp(0.0, end));
            }
            Transport::PlayOrPause => {
                let time = timeline.time_of(step);
                self.playhead.playing = true;
                self.seek(if time < end { time } else { 0.0 });
            }
            Transport::Restart => {
                self.rush = None;
                self.seek(0.0);
            }
            Transport::WholeRun => {
                (self.playhead.playing, self.rush) = (true, Some(end / WHOLE_RUN_SECONDS));
                self.seek(0.0);
            }
            Transport::Step(steps) => {
                // Between two steps, the one ahead is the first step forward.
                let is_between = self.is_running(end) && timeline.time_of(step) > self.position;
                let steps = steps - i64::from(is_between && steps > 0);
                self.playhead.playing = false;
                self.seek(timeline.time_of(step.saturating_add_signed(steps)).min(end));
            }
            Transport::ToEnd => self.seek(end),
            Transport::GoTo(time) => {
                self.came_from = self.position;
                self.seek(time.clamp(0.0, end));
            }
            Transport::GoBack => self.seek(self.came_from),
            Transport::Speed(speed) => {
                (self.speed, self.rush) = (speed, None);
                // Drop the lead that a higher speed has built up.
                if self.playhead.to - self.position > MAX_TICK * speed {
                    self.seek(self.position);
                }
            }
        }
    }
}
