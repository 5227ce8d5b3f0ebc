//! The loop that steps a run and measures it, for the window, the commands and the library alike.

use crate::{Method, Monitor, RunRequest, SetupError, Simulation, State};

/// A simulation with the monitor that measures it.
pub struct Runner {
    pub simulation: Simulation,
    pub monitor: Monitor,
}

impl Runner {
    pub fn new(request: &RunRequest, method: &Method, initial: &State) -> Result<Self, SetupError> {
        Ok(Self {
            simulation: request.simulation(method, initial.clone())?,
            monitor: Monitor::new(request.problem.equation(), initial)?,
        })
    }

    /// Advances to the step `last`, and calls `measure` at each multiple of `every`. It ends early if the run stops, or
    /// if `measure` returns a value, which is then returned.
    #[inline]
    pub fn run_to<T>(
        &mut self,
        last: u64,
        every: u64,
        mut measure: impl FnMut(&Simulation, &mut Monitor) -> Option<T>,
    ) -> Option<T> {
        while let step = self.simulation.steps()
            && step < last
        {
            let to_go = every - step % every;
            self.simulation.advance(to_go.min(last - step)).ok()?;
            if to_go <= last - step
                && let Some(found) = measure(&self.simulation, &mut self.monitor)
            {
                return Some(found);
            }
        }
        None
    }
}
