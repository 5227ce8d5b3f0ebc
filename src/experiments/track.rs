//! One method's run under two clocks: a scout that runs ahead and records, and a player that
//! replays any step the scout has passed.

use std::sync::Arc;

use super::checkpoints::Checkpoints;
use super::history::History;
use super::settings::Settings;
use crate::numerics::free_flow;
use crate::numerics::simulation::Checkpoint;
use crate::{Equation, Method, Monitor, SetupError, Simulation, State, Stop};

/// The energy costs most of a step, so after the first steps only every seventh is measured.
/// A prime stride is the least likely to keep time with the wave.
const SAMPLED_IN_FULL: u64 = 1024;
const SAMPLE_STRIDE: u64 = 7;

/// A run that ended early.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stopped {
    /// The step that failed.
    pub step: u64,
    pub reason: Stop,
}

/// A run that can be looked at in any order.
pub struct Track {
    equation: Equation,
    h: f64,
    last_step: u64,
    monitor: Monitor,
    scout: Simulation,
    energy_errors: Arc<History>,
    checkpoints: Checkpoints,
    player: Simulation,
    /// The state one step before the player's.
    before: State,
}

impl Track {
    pub fn new(settings: &Settings, method: Method, initial: &State) -> Result<Self, SetupError> {
        let equation = settings.equation()?;
        let scout = Simulation::new(&equation, method, settings.h, initial.clone())?;
        let mut energy_errors = History::default();
        energy_errors.record(0, 0.0);
        Ok(Self {
            h: settings.h,
            last_step: settings.last_step(),
            monitor: Monitor::new(&equation, initial)?,
            energy_errors: Arc::new(energy_errors),
            checkpoints: Checkpoints::new(equation.grid(), scout.checkpoint()),
            player: scout.fork(),
            before: initial.clone(),
            scout,
            equation,
        })
    }

    /// Runs the scout on to `step`, or until it stops.
    pub fn look_ahead(&mut self, step: u64) {
        while self.scout.steps() < step && self.scout.step().is_ok() {
            let now = self.scout.steps();
            if now <= SAMPLED_IN_FULL || now.is_multiple_of(SAMPLE_STRIDE) || now == self.last_step
            {
                let energy = self.monitor.energy(self.scout.state());
                Arc::make_mut(&mut self.energy_errors)
                    .record(now, self.monitor.energy_error(energy));
            }
            self.checkpoints.offer_ahead(self.scout.checkpoint());
        }
    }

    /// Moves the player to `step`, unless the run stops before it.
    pub fn seek(&mut self, step: u64) {
        if step == self.player.steps() {
            return;
        }
        // The last step is always taken here, which leaves the state before it for blending.
        let previous = step.saturating_sub(1);
        self.look_ahead(previous);
        if !self.reaches(step) {
            return;
        }
        if let Some(shortcut) = shortcut(&self.checkpoints, &self.scout, &self.player, previous) {
            self.player.restore(shortcut);
        }
        while self.player.steps() < step {
            if step - self.player.steps() <= self.checkpoints.trail_steps() {
                self.checkpoints.offer_behind(self.player.checkpoint());
            }
            if self.player.steps() == previous {
                self.before.clone_from(self.player.state());
            }
            if self.player.step().is_err() {
                break;
            }
        }
        self.look_ahead(step);
    }

    /// The step from which [`Self::seek`] would set out for `step`.
    pub fn start_towards(&self, step: u64) -> u64 {
        if step == self.player.steps() || !self.reaches(step) {
            return step;
        }
        let shortcut = shortcut(
            &self.checkpoints,
            &self.scout,
            &self.player,
            step.saturating_sub(1),
        );
        shortcut.map_or(self.player.steps(), Checkpoint::steps)
    }

    /// Whether the run has a state at `step`, as far as the scout knows.
    pub fn reaches(&self, step: u64) -> bool {
        self.stopped().is_none_or(|stopped| step < stopped.step)
    }

    pub fn stopped(&self) -> Option<Stopped> {
        self.scout.stop().map(|reason| Stopped {
            step: self.scout.steps(),
            reason,
        })
    }

    /// The player's state.
    pub fn state(&self) -> &State {
        self.player.state()
    }

    /// A state for the eye only, `lag` steps (from 0 to 1) before the player's.
    pub fn state_behind(&self, lag: f64) -> State {
        free_flow::blend(
            &self.equation,
            [&self.before, self.state()],
            self.h,
            1.0 - lag,
        )
    }

    /// The relative energy error of the player's state.
    pub fn energy_error(&mut self) -> f64 {
        let energy = self.monitor.energy(self.player.state());
        self.monitor.energy_error(energy)
    }

    /// The relative energy errors that the scout has seen.
    pub fn energy_errors(&self) -> &Arc<History> {
        &self.energy_errors
    }

    pub fn energy_cancels(&self) -> bool {
        self.monitor.energy_cancels()
    }
}

/// A better place than the player's own from which to reach `step`.
fn shortcut<'a>(
    checkpoints: &'a Checkpoints,
    scout: &'a Simulation,
    player: &Simulation,
    step: u64,
) -> Option<&'a Checkpoint> {
    let nearest = if scout.steps() <= step {
        scout.checkpoint()
    } else {
        checkpoints.nearest(step)
    };
    (!(nearest.steps()..=step).contains(&player.steps())).then_some(nearest)
}
