//! The history of each method's error in the Lab, and the true solution at the playhead.

use std::sync::Arc;

use crate::analysis::History;
use crate::analysis::run::tracker::Tracker;
use crate::numerics::free_flow::FreeFlow;
use crate::{Equation, Method, RunRequest, SetupError, Simulation, State};

/// The approximate memory limit for the saved states of the reference.
const BUDGET_BYTES: usize = 32 << 20;

pub struct Errors {
    pub tracker: Tracker,
    pub histories: Vec<Arc<History>>,
    request: Arc<RunRequest>,
    /// The reference's equation.
    equation: Equation,
    /// The states of the reference. The i-th is at step i × `spacing`, and the spacing doubles when they fill up.
    saved: Vec<State>,
    spacing: u64,
    /// A run from a saved state to the playhead, after the time at which it starts.
    follower: Option<(f64, Simulation)>,
}

impl Errors {
    pub fn new(request: &Arc<RunRequest>) -> Result<Self, SetupError> {
        let tracker = Tracker::new(request, request.problem.exact(), 1.0)?;
        Ok(Self {
            saved: tracker
                .reference()
                .map(|(state, _)| state.clone())
                .into_iter()
                .collect(),
            tracker,
            histories: vec![Arc::default(); request.methods.len()],
            request: Arc::clone(request),
            equation: request.problem.equation().unshifted(),
            spacing: 1,
            follower: None,
        })
    }

    /// Whether every error up to `step` has been measured, as far as it can be.
    pub fn has_reached(&self, step: u64) -> bool {
        self.tracker.step() >= step || self.tracker.has_ended()
    }

    /// Measures the errors of the steps up to `last`, for at most `budget` ticks of the tracker.
    pub fn measure(&mut self, last: u64, mut budget: u64) {
        while !self.has_reached(last)
            && let step = self.tracker.step() + 1
            && let Some(errors) = self.tracker.errors_at(step, &mut budget)
        {
            for (history, error) in self.histories.iter_mut().zip(errors) {
                if let Ok(Some(error)) = error {
                    Arc::make_mut(history).record(step, error);
                }
            }
            self.save_if_due(step);
        }
    }

    fn save_if_due(&mut self, step: u64) {
        let is_forwards = self
            .request
            .timeline
            .turning_step()
            .is_none_or(|turn| step <= turn);
        let Some((state, _)) = self
            .tracker
            .reference()
            .filter(|_| is_forwards && step == self.saved.len() as u64 * self.spacing)
        else {
            return;
        };
        self.saved.push(state.clone());
        if self.saved.len()
            > (BUDGET_BYTES / (2 * size_of_val(state.coefficients()[0]))).clamp(2, 2048)
        {
            self.saved = std::mem::take(&mut self.saved)
                .into_iter()
                .step_by(2)
                .collect();
            self.spacing *= 2;
        }
    }

    /// Whether the reference has been checked at `step`, and can be trusted there.
    pub fn has_reference_at(&self, step: u64) -> bool {
        self.tracker.reference().is_some()
            && step <= self.tracker.step()
            && self.tracker.loss().is_none_or(|loss| step < loss.step)
    }

    /// Moves the follower at most `budget` ticks towards the equation's time `t`, which the reference must have passed.
    pub fn follow(&mut self, t: f64, budget: u64) {
        let Some((_, tick)) = self.tracker.reference() else {
            return;
        };
        let interval = self.request.timeline.time_of(self.spacing);
        let index = ((t / interval) as usize).min(self.saved.len() - 1);
        let saved_at = index as f64 * interval;
        self.follower
            .take_if(|(start, run)| !(saved_at..=t + tick / 2.0).contains(&(*start + run.time())));
        let (start, run) = self.follower.get_or_insert_with(|| {
            let run = Simulation::new(
                &self.equation,
                Method::LAWSON4,
                tick,
                self.saved[index].clone(),
            );
            (
                saved_at,
                run.expect("the step is positive and the state is on the grid"),
            )
        });
        // Where the reference did not stop, neither does this run.
        _ = run.advance((((t - *start - run.time()) / tick).round() as u64).min(budget));
    }

    /// Returns the follower, and the time by which it falls short of `t`, once that is less than a tick.
    fn follower_near(&self, t: f64) -> Option<(&Simulation, f64)> {
        let ((start, run), (_, tick)) = self.follower.as_ref().zip(self.tracker.reference())?;
        let gap = t - start - run.time();
        (gap.abs() < tick || run.stop().is_some()).then_some((run, gap))
    }

    pub fn is_following(&self, t: f64) -> bool {
        self.follower_near(t).is_some()
    }

    /// Returns the reference at the time `t` for display, if the follower is there.
    pub fn reference_at(&self, t: f64) -> Option<State> {
        let (run, gap) = self
            .follower_near(t)
            .filter(|(run, _)| run.stop().is_none())?;
        let mut state = run.state().clone();
        FreeFlow::new(&self.equation, gap).apply(&mut state);
        Some(state)
    }
}
