//! Moves the playhead as time passes, and as the user commands.

use crate::analysis::Timeline;
use crate::analysis::playback::{Playhead, Sampling};
use crate::figures::frame::Frame;
use crate::ui::action::Transport;

/// A longer gap between two frames is a stall, which the wave should not jump over.
const MAX_TICK: f64 = 0.25;

/// The frames a second of an ordinary screen.
const USUAL_RATE: f64 = 60.0;

pub struct Playback {
    /// What the worker is asked for.
    playhead: Playhead,
    /// The time leapt to, or the latest one shown since. It lies from `playhead.from` to `playhead.to`.
    position: f64,
    /// Where the playhead was before the last `GoTo`.
    came_from: f64,
    pub speed: f64,
    /// The angular frequency of the wave that is shown.
    frequency: f64,
    /// While the worker is behind, the clock waits for it.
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
            frequency: 0.0,
            waiting: true,
            last_tick: None,
        }
    }

    pub fn playhead(&self) -> Playhead {
        self.playhead
    }

    pub fn position(&self) -> f64 {
        self.position
    }

    /// At the `end` the clock stands without being paused, so a longer run carries on.
    pub fn is_running(&self, end: f64) -> bool {
        self.playhead.playing && self.position < end
    }

    pub fn leap(&mut self, time: f64) {
        self.playhead = Playhead {
            leap: self.playhead.leap + 1,
            from: time,
            to: time,
            ..self.playhead
        };
        self.position = time;
        self.waiting = true;
    }

    pub fn observe(&mut self, frame: &Frame) {
        if frame.playhead.leap == self.playhead.leap {
            self.position = frame.time.clamp(self.position, self.playhead.to);
            self.waiting = !frame.arrived;
            self.frequency = frame.frequency(frame.step);
        }
    }

    /// The most time that may pass from one frame to the next. Up to the usual speed the screen follows the wave,
    /// which would otherwise seem to stand or to run backwards. A higher speed asks for a time-lapse.
    fn longest_move(&self) -> f64 {
        if self.speed <= 1.0 {
            Sampling::interval(self.frequency)
        } else {
            f64::INFINITY
        }
    }

    /// Whether the wave is too fast for an ordinary screen at this speed, so that it plays more slowly.
    pub fn is_slowed(&self) -> bool {
        self.speed > USUAL_RATE * self.longest_move()
    }

    /// Moves the clock on to `now`, in seconds.
    pub fn tick(&mut self, now: f64, end: f64) {
        let running = self.is_running(end);
        let last = std::mem::replace(&mut self.last_tick, running.then_some(now));
        if running && !self.waiting {
            // Each move brings a frame and so the next tick; a move of zero would end that chain.
            let elapsed = last.map_or(0.0, |last| now - last).clamp(1e-4, MAX_TICK);
            let passed = (elapsed * self.speed).min(self.longest_move());
            self.playhead.to = (self.playhead.to + passed).min(end);
        }
    }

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
                self.leap((self.position.min(end) + share * end).clamp(0.0, end));
            }
            Transport::PlayOrPause => {
                let time = timeline.time_of(step);
                self.playhead.playing = true;
                self.leap(if time < end { time } else { 0.0 });
            }
            Transport::Restart => self.leap(0.0),
            Transport::Step(steps) => {
                // Between two steps, the one ahead is the first step forward.
                let is_between = self.is_running(end) && timeline.time_of(step) > self.position;
                let steps = steps - i64::from(is_between && steps > 0);
                self.playhead.playing = false;
                self.leap(timeline.time_of(step.saturating_add_signed(steps)).min(end));
            }
            Transport::ToEnd => self.leap(end),
            Transport::GoTo(time) => {
                self.came_from = self.position;
                self.leap(time.clamp(0.0, end));
            }
            Transport::GoBack => self.leap(self.came_from),
            Transport::Speed(speed) => {
                self.speed = speed;
                // Drop the lead that a higher speed has built up.
                if self.playhead.to - self.position > MAX_TICK * speed {
                    self.leap(self.position);
                }
            }
        }
    }
}
