//! One thread's share of a scan: a single run, and several runs of SLR at once in SIMD lanes.

use crate::analysis::progress;
use crate::analysis::scan::measurement::Measurement;
use crate::numerics::integrators::slr_lanes::SlrLanes;
use crate::platform::clock::Instant;
use crate::{Equation, Method, ScanPoint, Simulation, State};

/// Runs of SLR are queued until there is one for each SIMD lane, or until this many other runs have begun.
const LONGEST_WAIT: usize = 8;

/// A method, by its index, at a step size.
pub type Task = (usize, f64);

/// What all the runs of a scan have in common.
#[derive(Clone, Copy)]
pub struct Common<'a> {
    pub equation: &'a Equation,
    pub initial: &'a State,
    pub methods: &'a [Method],
    pub t_end: f64,
    pub with_growth: bool,
}

pub struct Batch {
    single: Option<(Task, Measurement, Simulation)>,
    /// Where the processor and the problem allow lanes, every run of SLR with more than one step uses them. Its
    /// round-off then does not depend on which runs are beside it.
    lanes: Option<SlrLanes>,
    /// One for each of its lanes.
    in_lanes: Vec<Option<(Task, Measurement)>>,
    /// The single runs begun since a run in a lane last finished.
    singles_begun: usize,
}

impl Batch {
    pub fn new(equation: &Equation) -> Self {
        let lanes = SlrLanes::new(equation);
        let in_lanes = (0..lanes.as_ref().map_or(0, SlrLanes::width))
            .map(|_| None)
            .collect();
        Self {
            single: None,
            lanes,
            in_lanes,
            singles_begun: 0,
        }
    }

    /// The tasks under way, each with the steps that it has left.
    pub fn running(&self) -> impl Iterator<Item = (Task, u64)> {
        let single = self
            .single
            .iter()
            .map(|(task, measurement, _)| (*task, measurement.steps_left()));
        single.chain(
            self.in_lanes
                .iter()
                .flatten()
                .map(|(task, measurement)| (*task, measurement.steps_left())),
        )
    }

    /// Works until the `deadline`, or until `next` has no task and all are done.
    /// Returns the results, each with its method's index.
    pub fn work(
        &mut self,
        common: &Common,
        next: impl Fn() -> Option<Task>,
        deadline: Instant,
    ) -> Vec<(usize, ScanPoint)> {
        let mut finished = Vec::new();
        loop {
            if self.single.is_some() {
                finished.extend(self.step_the_single(common.equation));
            } else if let Some(task) = (!self.is_the_lanes_turn()).then(&next).flatten() {
                self.begin(task, common);
            } else if self.in_lanes.iter().any(Option::is_some) {
                self.step_the_lanes(common.equation, &mut finished);
            } else {
                break;
            }
            if Instant::now() >= deadline {
                break;
            }
        }
        finished
    }

    fn is_the_lanes_turn(&self) -> bool {
        let count = self.in_lanes.iter().flatten().count();
        count > 0 && (count == self.in_lanes.len() || self.singles_begun >= LONGEST_WAIT)
    }

    fn begin(&mut self, task @ (method, h): Task, common: &Common) {
        let (
            Common {
                equation, initial, ..
            },
            method,
        ) = (*common, &common.methods[method]);
        let mut measurement =
            Measurement::new(equation, initial, [h, common.t_end], common.with_growth);
        let lane = self.in_lanes.iter().position(Option::is_none);
        match self.lanes.as_mut().zip(lane) {
            Some((lanes, lane)) if *method == Method::SLR && measurement.steps_left() > 1 => {
                lanes.load(lane, h, initial);
                if measurement.is_due_after(1) {
                    measurement.measure(lanes.state_in(lane));
                }
                self.in_lanes[lane] = Some((task, measurement));
            }
            _ => {
                self.singles_begun += 1;
                let run = Simulation::new(equation, method.clone(), h, initial.clone());
                self.single = Some((
                    task,
                    measurement,
                    run.expect("the step is positive").on_threads(1),
                ));
            }
        }
    }

    fn step_the_single(&mut self, equation: &Equation) -> Option<(usize, ScanPoint)> {
        let (task, measurement, run) = self.single.as_mut()?;
        let steps = measurement
            .steps_to_go()
            .min(progress::steps_at_a_time(equation));
        match run.advance(steps) {
            Err(stop) => measurement.stop(stop),
            Ok(()) if measurement.is_due_after(steps) => measurement.measure(run.state()),
            Ok(()) => {}
        }
        let result = (task.0, measurement.result()?);
        self.single = None;
        Some(result)
    }

    /// Steps all lanes until one of their runs is due to be measured.
    fn step_the_lanes(&mut self, equation: &Equation, finished: &mut Vec<(usize, ScanPoint)>) {
        let Some(lanes) = &mut self.lanes else {
            return;
        };
        let to_go = self
            .in_lanes
            .iter()
            .flatten()
            .map(|(_, measurement)| measurement.steps_to_go());
        let steps = to_go.fold(progress::steps_at_a_time(equation), u64::min);
        lanes.advance(steps);
        for (lane, in_lane) in self.in_lanes.iter_mut().enumerate() {
            let Some((task, measurement)) = in_lane else {
                continue;
            };
            if measurement.is_due_after(steps) {
                measurement.measure(lanes.state_in(lane));
            }
            if let Some(sample) = measurement.result() {
                finished.push((task.0, sample));
                lanes.clear(lane);
                *in_lane = None;
                self.singles_begun = 0;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::settings::Settings;

    #[test]
    fn a_lone_run_of_slr_is_not_kept_waiting_by_a_queue_of_other_runs() {
        let settings = Settings::default();
        let (equation, initial) = (
            &settings.equation().unwrap(),
            &settings.initial_state().unwrap(),
        );
        let common = Common {
            equation,
            initial,
            methods: &[Method::SLR, Method::LR23],
            t_end: 1.0,
            with_growth: false,
        };
        let (mut batch, taken) = (Batch::new(equation), Cell::new(0));
        let next = || Some((taken.replace(taken.get() + 1).min(1), 0.1));
        // Each call is past its deadline at once, and must still get on.
        let finished = (0..1000).flat_map(|_| batch.work(&common, next, Instant::now()));
        let place = finished
            .map(|(method, _)| method)
            .position(|method| method == 0);
        assert!(place.is_some_and(|place| place <= LONGEST_WAIT));
    }
}
