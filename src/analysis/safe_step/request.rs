//! The search for a safe step, as one call.

use std::ops::ControlFlow;

use super::{SafeSearch, SearchAnswer, SearchStatus};
use crate::analysis::resonance::{About, pilot};
use crate::analysis::{SLICE, Watch, experiment, memory};
use crate::{ExperimentError, Method, Problem, Progress, RunRequest, SetupError};

/// Asks for the step size nearest to a given one at which no method resonates.
///
/// The answer rests on real runs to the end time. At a safe step, each method's largest energy error is at most twice
/// that at its own steps a few per cent away. It is also under 0.5, unless the method drifts at every step size.
#[derive(Clone, Debug, PartialEq)]
pub struct SafeStepRequest {
    pub(crate) run: RunRequest,
    pub(crate) about: About,
}

/// What the search for a safe step has found.
#[derive(Clone, Debug)]
pub struct SafeStepResult {
    methods: Vec<Method>,
    pub(crate) answer: SearchAnswer,
}

impl SafeStepRequest {
    /// Makes a request for a step near `h`, judged by runs up to the time `t_end`.
    ///
    /// # Errors
    /// As for [`RunRequest::new`].
    pub fn new(
        problem: &Problem,
        methods: impl IntoIterator<Item = Method>,
        h: f64,
        t_end: f64,
    ) -> Result<Self, SetupError> {
        Ok(Self {
            run: RunRequest::new(problem, methods, h, t_end)?,
            about: About::Wave,
        })
    }

    /// Makes the search.
    ///
    /// # Errors
    /// If the data or their energy are not finite, or the memory does not suffice.
    pub fn compute(&self) -> Result<SafeStepResult, ExperimentError> {
        self.compute_with(|_| ControlFlow::Continue(()))
    }

    /// Like [`Self::compute`], but reports progress to `watch` about ten times a second. Nobody knows how many steps
    /// will be tried, so the share is that of the present run.
    ///
    /// # Errors
    /// As for [`Self::compute`], and if `watch` returns [`ControlFlow::Break`].
    pub fn compute_with(
        &self,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<SafeStepResult, ExperimentError> {
        self.search(&mut watch, &mut |_, _| {})
    }

    /// Like [`Self::compute_with`], but also tells `on_trial` the step that is being tried, and how many have been.
    pub(crate) fn search(
        &self,
        watch: Watch,
        on_trial: &mut dyn FnMut(f64, usize),
    ) -> Result<SafeStepResult, ExperimentError> {
        memory::check_on_threads(self.run.problem.grid(), &self.run.methods, 0)?;
        let linearisation = pilot::linearise(&self.run.problem, self.about, watch)?;
        let mut search = SafeSearch::new(&self.run, linearisation)?;
        loop {
            match search.work(SLICE) {
                SearchStatus::Trying { h, count, share } => {
                    experiment::report(watch, Progress::at(share))?;
                    on_trial(h, count);
                }
                SearchStatus::Answered(answer) => {
                    let methods = self.run.methods.clone();
                    return Ok(SafeStepResult { methods, answer });
                }
            }
        }
    }
}

impl SafeStepResult {
    /// The safe step size, or `None` if no step nearby is safe.
    #[must_use]
    pub fn h(&self) -> Option<f64> {
        self.answer.safe.as_ref().map(|safe| safe.h)
    }

    /// The largest size of a method's energy error at the safe step. Returns `None` if there is no safe step, or if the
    /// method was not asked for or did not reach the end time there.
    #[must_use]
    pub fn energy_error(&self, method: &Method) -> Option<f64> {
        let index = self.methods.iter().position(|other| other == method)?;
        self.answer.safe.as_ref()?.outcomes[index]?.error()
    }

    /// The step sizes that were run, from the given one on.
    pub fn tried_steps(&self) -> impl Iterator<Item = f64> {
        self.answer.tried.iter().map(|tried| tried.h)
    }
}
