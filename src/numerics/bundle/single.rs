//! A bundle of one run, for the methods and grids that have no lanes.

use super::{Bundle, Drifts, Run};
use crate::{Monitor, Simulation, State, Stop};

pub(super) struct Single {
    simulation: Simulation,
    monitor: Monitor,
    drifts: [Result<Drifts, Stop>; 1],
}

impl Single {
    pub fn new(Run { start, method, h }: Run) -> Self {
        let simulation = Simulation::new(&start.equation, method.clone(), h, start.initial.clone());
        Self {
            simulation: simulation.expect("the step is positive").on_threads(1),
            monitor: Monitor::new(&start.equation, &start.initial)
                .expect("a start has been checked"),
            drifts: [Ok([0.0; 3])],
        }
    }
}

impl Bundle for Single {
    fn advance_to(&mut self, steps: u64) {
        // The simulation remembers why it stopped.
        let _ = self.simulation.advance(steps - self.simulation.steps());
    }

    fn measure(&mut self, [energy, momentum, actions]: [bool; 3]) -> &[Result<Drifts, Stop>] {
        let (monitor, state) = (&mut self.monitor, self.simulation.state());
        let drifts = || {
            let energy = energy.then(|| monitor.energy(state));
            let drifts = [
                energy.map(|energy| monitor.energy_error(energy)),
                momentum.then(|| monitor.momentum_error(monitor.momentum(state))),
                actions.then(|| monitor.action_drift(state)).flatten(),
            ];
            Ok(drifts.map(|drift| drift.unwrap_or(0.0)))
        };
        self.drifts = [self.simulation.stop().map_or_else(drifts, Err)];
        &self.drifts
    }

    fn state(&mut self, _: usize) -> &State {
        self.simulation.state()
    }
}
