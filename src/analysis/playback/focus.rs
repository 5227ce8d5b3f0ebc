//! Which part of a run the window is looking at, and at which time.

use super::Probe;
use super::mode_reader::ModeReader;
use crate::analysis::resonance::Linearisation;
use crate::numerics::Slice;

/// Which part of the runs the plots show. It never changes the runs themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[expect(clippy::struct_excessive_bools, reason = "each is a switch of its own")]
pub struct Focus {
    pub slice: Slice,
    /// The index of the method that differences are taken from.
    pub baseline: usize,
    /// Whether the space–time picture is wanted, which takes extra steps.
    pub spacetime: bool,
    /// The position on the line at which u is plotted against time, which takes extra steps.
    pub point: Option<f64>,
    /// Whether the plot of one mode's amplitude is wanted, which takes extra steps.
    pub growth: bool,
    /// Whether the errors of the whole run are wanted, which takes a reference run.
    pub error: bool,
    /// Whether the true solution at the playhead is wanted, which takes that run as far as the playhead.
    pub reference: bool,
    /// The mode whose amplitude is plotted, if the user has chosen one.
    pub mode: Option<u32>,
    /// The linear force that predictions use. If it is `None`, nothing is predicted.
    pub linearisation: Option<Linearisation>,
}

impl Focus {
    /// Returns the probes of the space–time picture and of the plot of one point, each if that plot is wanted.
    pub fn probes(self) -> [Option<Probe>; 2] {
        [
            self.spacetime.then_some(Probe::Line(self.slice)),
            self.point.map(|point| Probe::Point(self.slice, point)),
        ]
    }

    /// Returns the focus for a pinned run, which gives only its curves and so needs no pictures or predictions.
    pub fn for_a_pin(self) -> Self {
        Self {
            slice: self.slice,
            baseline: self.baseline,
            error: self.error,
            ..Self::default()
        }
    }
}

/// A mode whose amplitude is followed in time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Followed {
    pub reader: ModeReader,
    /// The last step at which the mode is measured, or `None` for the end of the run.
    pub last_step: Option<u64>,
}

/// Where the playhead should be. It may jump to the time `from` through checkpoints, and takes every step from
/// there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Playhead {
    /// The number of jumps so far, by which frames from before a jump are recognised.
    pub leap: u64,
    pub from: f64,
    pub to: f64,
    /// Whether playback is running. If so, the playhead goes to `to`, between steps if need be. When paused, it stays
    /// at the nearest step from `from` to `to`, so a pause never has to turn back.
    pub playing: bool,
}

impl Playhead {
    /// Returns a playhead that is paused at the first step at or past `time`.
    pub fn at_step(time: f64) -> Self {
        Self {
            from: time,
            to: time,
            ..Self::default()
        }
    }

    /// Returns a playhead at exactly `time`, even if that lies between two steps.
    pub fn exactly_at(time: f64) -> Self {
        Self {
            playing: true,
            ..Self::at_step(time)
        }
    }
}
