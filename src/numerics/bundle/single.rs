//! A bundle of one run, for the methods and grids that have no lanes.

use super::{Bundle, BundledRun, Drifts, Peaks, Wanted};
use crate::{Monitor, Simulation, Stop};

/// A [`Bundle`] that is one ordinary [`Simulation`] with its [`Monitor`].
pub(super) struct Single {
    simulation: Simulation,
    monitor: Monitor,
    wanted: Wanted,
    peaks: Peaks,
    /// Each mode's shell and its weight in that shell. It is empty unless the shells' actions are wanted.
    shells: Vec<(usize, f64)>,
    /// Scratch space for the shells' present actions.
    actions: Vec<f64>,
}

impl Single {
    pub fn new(BundledRun { start, method, h }: BundledRun, wanted: Wanted) -> Self {
        let simulation = Simulation::new(&start.equation, method.clone(), h, start.initial.clone());
        let grid = start.equation.grid();
        let (shells, actions) = if wanted.shell_actions {
            (grid.shells().collect(), vec![0.0; grid.highest_shell() + 1])
        } else {
            Default::default()
        };
        Self {
            simulation: simulation.expect("the step is positive").on_threads(1),
            monitor: Monitor::new(&start.equation, &start.initial)
                .expect("a start has been checked"),
            wanted,
            peaks: Peaks {
                drifts: Drifts::default(),
                shell_actions: actions.clone(),
            },
            shells,
            actions,
        }
    }

    /// Raises the wanted peaks to the values at the present state.
    fn measure(&mut self) {
        let (monitor, state) = (&mut self.monitor, self.simulation.state());
        let (wanted, peaks) = (self.wanted.drifts, &mut self.peaks.drifts);
        if wanted.energy {
            let energy = monitor.energy(state);
            super::raise(&mut peaks.energy, monitor.energy_error(energy));
        }
        if wanted.momentum {
            super::raise(
                &mut peaks.momentum,
                monitor.momentum_error(monitor.momentum(state)),
            );
        }
        if wanted.actions {
            super::raise(
                &mut peaks.actions,
                monitor.action_drift(state).unwrap_or(0.0),
            );
        }
        if self.wanted.shell_actions {
            self.actions.fill(0.0);
            for (&(shell, weight), action) in self.shells.iter().zip(monitor.each_action(state)) {
                self.actions[shell] += weight * action.unwrap_or(0.0);
            }
            for (peak, &action) in self.peaks.shell_actions.iter_mut().zip(&self.actions) {
                *peak = peak.max(action);
            }
        }
    }
}

impl Bundle for Single {
    fn advance_to(&mut self, steps: u64) {
        while self.simulation.steps() < steps && self.simulation.step().is_ok() {
            self.measure();
        }
    }

    fn stop(&self, _: usize) -> Option<Stop> {
        self.simulation.stop()
    }

    fn peaks(&self, _: usize) -> Peaks {
        self.peaks.clone()
    }

    #[cfg(test)]
    fn state(&mut self, _: usize) -> &crate::State {
        self.simulation.state()
    }
}
