//! One method's run, kept so that any of its steps can be shown.
//!
//! It is simulated twice. The look-ahead runs to the end, and records the drifts and checkpoints. The
//! playhead reaches any step from the nearest checkpoint, bit for bit.

use super::checkpoints::Checkpoints;
use super::mode_reader::ModeReader;
use super::mode_replay::ModeReplay;
use super::{ActionSums, GrowthDetector, Probe, Record, Segment, Stretch, spacetime};
use crate::analysis::Timeline;
use crate::analysis::run::Runner;
use crate::numerics::Checkpoint;
use crate::numerics::bundle::Drifts;
use crate::{Equation, Method, Monitor, RunRequest, SetupError, Simulation, State, Stop};

/// A run that ended early.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stopped {
    /// The step that failed.
    pub step: u64,
    pub reason: Stop,
}

/// One method's run, whose steps can be shown in any order.
pub struct Replay {
    equation: Equation,
    timeline: Timeline,
    look_ahead: Runner,
    record: Record,
    action_sums: ActionSums,
    modes: GrowthDetector,
    checkpoints: Checkpoints,
    playhead: Simulation,
    /// The state one step before the playhead's.
    before: State,
}

impl Replay {
    pub fn new(request: &RunRequest, method: &Method, initial: &State) -> Result<Self, SetupError> {
        let equation = request.problem.equation();
        let mut look_ahead = Runner::new(request, method, initial)?;
        let mut record = Record::new(&mut look_ahead.monitor, initial);
        (record.pace).offer(equation, request.timeline.h, 0, initial, 0.0);
        Ok(Self {
            equation: equation.clone(),
            timeline: request.timeline,
            record,
            action_sums: ActionSums::new(initial),
            modes: GrowthDetector::new(equation, initial, look_ahead.monitor.energy_scale()),
            checkpoints: Checkpoints::new(
                equation.grid(),
                look_ahead.simulation.method(),
                look_ahead.simulation.checkpoint(),
            ),
            playhead: look_ahead.simulation.fork(),
            before: initial.clone(),
            look_ahead,
        })
    }

    /// Runs the look-ahead on to `step`, or until it stops.
    pub fn look_ahead_to(&mut self, step: u64) {
        self.look_ahead.run_to(step, 1, |run, monitor| {
            let energy_error =
                self.record
                    .offer(monitor, &mut self.action_sums, run.steps(), run.state());
            self.modes.offer(run.steps(), run.state(), energy_error);
            let (equation, h) = (&self.equation, self.timeline.h);
            (self.record.pace).offer(equation, h, run.steps(), run.state(), energy_error);
            self.checkpoints.save_if_due(run.checkpoint());
            None::<()>
        });
    }

    /// Moves the playhead to `step`, unless the run stops before it. It jumps through checkpoints as far as
    /// `leap_to`, and takes every step from there.
    pub fn seek(&mut self, leap_to: u64, step: u64) {
        if step == self.playhead.steps() {
            return;
        }
        // The last step is always taken here, which leaves the state before it for blending.
        let previous = step.saturating_sub(1);
        // Past the look-ahead, the playhead shares its steps, so that none is computed twice.
        let leap_to = if self.look_ahead.simulation.steps() <= previous {
            previous
        } else {
            leap_to.min(previous)
        };
        self.look_ahead_to(previous);
        if !self.reaches(step) {
            return;
        }
        let nearest = nearest(&self.checkpoints, &self.look_ahead.simulation, leap_to);
        if !(nearest.steps()..=previous).contains(&self.playhead.steps()) {
            self.playhead.restore(nearest);
        }
        while self.playhead.steps() < step {
            if step - self.playhead.steps() <= self.checkpoints.trail_steps() {
                self.checkpoints.save_in_trail(self.playhead.checkpoint());
            }
            if self.playhead.steps() == previous {
                self.before.clone_from(self.playhead.state());
            }
            if self.playhead.step().is_err() {
                break;
            }
        }
        self.look_ahead_to(step);
    }

    /// Returns the step from which the playhead would start in a jump to `step`: its own, or a checkpoint's.
    pub fn seek_start(&self, step: u64) -> u64 {
        if !self.reaches(step) {
            return step;
        }
        let look_ahead = &self.look_ahead.simulation;
        let nearest = nearest(&self.checkpoints, look_ahead, step.saturating_sub(1)).steps();
        if (nearest..=step).contains(&self.playhead.steps()) {
            self.playhead.steps()
        } else {
            nearest
        }
    }

    /// Returns an empty segment that will record the `probe` over this `stretch` of the run.
    pub fn segment(&self, stretch: Stretch, probe: Probe) -> Segment {
        let run = self.fork_before(stretch.ticks.start() / stretch.parts);
        Segment::new(stretch, probe, self.equation.clone(), self.timeline, run)
    }

    /// Returns the highest angular frequency of the wave's visible motion up to `step`, as far as the look-ahead knows.
    pub fn frequency(&self, step: u64) -> f64 {
        (self.record.pace).frequency(step, self.stopped().map(|stopped| stopped.step))
    }

    /// Returns a new replay of one mode, at step 0.
    pub fn mode_replay(&self, reader: ModeReader) -> ModeReplay {
        ModeReplay::new(self.fork_before(0), reader)
    }

    /// Returns a copy of the simulation, restored to the latest checkpoint that is not past `step`.
    fn fork_before(&self, step: u64) -> Simulation {
        let look_ahead = &self.look_ahead.simulation;
        let mut run = look_ahead.fork();
        run.restore(nearest(&self.checkpoints, look_ahead, step));
        run
    }

    /// Whether the run has a state at `step`, as far as the look-ahead knows.
    pub fn reaches(&self, step: u64) -> bool {
        self.stopped().is_none_or(|stopped| step < stopped.step)
    }

    pub fn stopped(&self) -> Option<Stopped> {
        self.look_ahead.simulation.stop().map(|reason| Stopped {
            step: self.look_ahead.simulation.steps(),
            reason,
        })
    }

    /// The playhead's state.
    pub fn state(&self) -> &State {
        self.playhead.state()
    }

    /// Returns a state for display only, interpolated `lag` steps (from 0 to 1) before the playhead's.
    pub fn state_behind(&self, lag: f64) -> State {
        let (ends, step) = ([&self.before, self.state()], self.playhead.steps());
        spacetime::interpolated(&self.equation, self.timeline, ends, step, lag)
    }

    /// Returns the drift of each invariant in the playhead's state.
    pub fn drifts(&mut self) -> Drifts<Option<f64>> {
        Drifts::from_fn(|invariant| {
            invariant.drift(&mut self.look_ahead.monitor, self.playhead.state())
        })
    }

    /// Returns the distance from `initial` at which a time-reversed run has ended, or `None` until it has.
    pub fn reversal_error(&self, initial: &State) -> Option<f64> {
        let has_landed = self.timeline.turn.is_some()
            && self.look_ahead.simulation.steps() == self.timeline.last_step()
            && self.look_ahead.simulation.stop().is_none();
        has_landed
            .then(|| self.look_ahead.simulation.state().error(initial).ok())
            .flatten()
    }

    /// Returns what the look-ahead has measured.
    pub fn record(&self) -> &Record {
        &self.record
    }

    pub fn modes(&self) -> &GrowthDetector {
        &self.modes
    }

    pub fn monitor(&self) -> &Monitor {
        &self.look_ahead.monitor
    }
}

/// Returns the latest checkpoint that is not past `step`. The look-ahead's current state counts as one.
fn nearest<'a>(
    checkpoints: &'a Checkpoints,
    look_ahead: &'a Simulation,
    step: u64,
) -> &'a Checkpoint {
    if look_ahead.steps() <= step {
        look_ahead.checkpoint()
    } else {
        checkpoints.nearest(step)
    }
}
