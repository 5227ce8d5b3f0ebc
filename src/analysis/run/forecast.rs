//! The forecast of a run's energy error, for the library.

use std::ops::ControlFlow;

use crate::analysis::memory;
use crate::analysis::resonance::{About, Oscillators, pilot};
use crate::{ExperimentError, Method, RunRequest};

/// What linear theory predicts for one step of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ForecastRow {
    /// The number of steps taken.
    pub step: u64,
    /// The time.
    pub t: f64,
    /// The predicted signed relative error of the energy.
    pub energy_error: f64,
}

impl RunRequest {
    /// Predicts the energy error of a `method` at the steps of this request's rows, without making its run.
    ///
    /// The forecast is the error that the method would make if the force were `λu`, where `λ` is the mean of `f′(u)`
    /// over a short, accurate run. Returns `None` for a method from [`Method::from_fn`], if `f′` has no finite mean, or
    /// if the shift cancels that mean.
    ///
    /// # Errors
    /// If the data are not finite, or the memory does not suffice.
    pub fn forecast(&self, method: &Method) -> Result<Option<Vec<ForecastRow>>, ExperimentError> {
        let (h, last, stride) = (self.timeline.h, self.timeline.last_step(), self.stride());
        let count = last / stride;
        let for_the_rows = count.saturating_mul(128);
        memory::check(memory::bytes_for_runs(self.problem.grid(), 1).saturating_add(for_the_rows))?;
        let problem = self.problem.clone().with_shift_found()?;
        let linearisation =
            pilot::linearise(&problem, About::Wave, &mut |_| ControlFlow::Continue(()))?;
        let oscillators =
            Oscillators::new(problem.equation(), &problem.initial_state()?, linearisation);
        let errors = || {
            let every = |stride: u64| oscillators.as_ref()?.forecast(method, h, stride);
            let mut errors = every(stride)?.advance(count as usize);
            if !last.is_multiple_of(stride) {
                errors.extend(every(last)?.advance(1));
            }
            Some(errors)
        };
        let row = |(index, energy_error): (u64, f64)| {
            let step = index.saturating_mul(stride).min(last);
            ForecastRow {
                step,
                t: self.timeline.time_of(step),
                energy_error,
            }
        };
        Ok(errors().map(|errors| {
            (0..)
                .zip([0.0].into_iter().chain(errors))
                .map(row)
                .collect()
        }))
    }
}
