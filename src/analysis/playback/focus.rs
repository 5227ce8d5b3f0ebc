//! Which part of a run the window is looking at, and at which time.

use super::Probe;
use super::mode_reader::ModeReader;
use crate::analysis::resonance::Linearisation;
use crate::numerics::Slice;

/// Which part of the runs is being looked at. It never changes them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Focus {
    pub slice: Slice,
    /// The index of the method that differences are taken from.
    pub baseline: usize,
    /// Whether the space–time picture is wanted, which takes steps of its own.
    pub spacetime: bool,
    /// The position on the line whose u is followed in time, which takes steps of its own too.
    pub point: Option<f64>,
    /// Whether one mode's amplitude is wanted, which takes steps of its own too.
    pub growth: bool,
    /// That mode, if the user has chosen one.
    pub mode: Option<u32>,
    /// What to predict with. Without one, nothing is predicted.
    pub linearisation: Option<Linearisation>,
}

impl Focus {
    /// What the space–time picture and the plot of one point record, if they are wanted.
    pub fn probes(self) -> [Option<Probe>; 2] {
        [
            self.spacetime.then_some(Probe::Line(self.slice)),
            self.point.map(|point| Probe::Point(self.slice, point)),
        ]
    }

    /// A pinned run gives only its curves.
    pub fn for_a_pin(self) -> Self {
        Self {
            slice: self.slice,
            baseline: self.baseline,
            ..Self::default()
        }
    }
}

/// A mode whose amplitude is followed in time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Followed {
    pub reader: ModeReader,
    /// The last step at which it is measured, if that is not the end of the run.
    pub last_step: Option<u64>,
}

/// Where the playhead should be. It may jump to the time `from` through checkpoints, and takes every step from
/// there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Playhead {
    /// Counts the jumps, so that frames from before one can be told apart.
    pub leap: u64,
    pub from: f64,
    pub to: f64,
    /// While it plays, the playhead goes to `to`, between steps if need be. When paused, it stays at the nearest
    /// step from `from` to `to`, so a pause never has to turn back.
    pub playing: bool,
}

impl Playhead {
    /// Paused at the first step that is not before `time`.
    pub fn at_step(time: f64) -> Self {
        Self {
            from: time,
            to: time,
            ..Self::default()
        }
    }

    /// At that very `time`, even if it lies between two steps.
    pub fn exactly_at(time: f64) -> Self {
        Self {
            playing: true,
            ..Self::at_step(time)
        }
    }
}
