//! The measures of a sweep that need a reference solution: the error, the order and the total error.

use std::sync::Arc;

use super::request::RunKey;
use super::starts::Starts;
use super::{Measure, Reading, RunFault, SweepCell, Variable};
use crate::analysis::convergence::reference::MAX_DOUBT;
use crate::analysis::convergence::{Series, Study};
use crate::analysis::progress::steps_per_clock_check;
use crate::analysis::run::tracker::Tracker;
use crate::analysis::timeline::steps_of;
use crate::analysis::total_error::{TotalErrorRequest, TotalErrorStudy};
use crate::platform::clock::Instant;
use crate::{ConvergenceResult, RunRequest, SetupError};

/// The studies that one batch has in progress.
#[derive(Default)]
pub struct Studies {
    convergence: Option<Study>,
    total: Option<TotalErrorStudy>,
    /// Where the end time varies, the runs that go on from one cell's end to the next.
    tracker: Option<(RunKey, Tracker)>,
}

impl Studies {
    pub fn share_done(&self) -> Option<f64> {
        let of_the_total = self.total.as_ref().map(|study| study.result.progress);
        Some(
            self.convergence
                .as_ref()
                .map(Study::progress)
                .or(of_the_total)?
                .share,
        )
    }

    /// Drops the work on one cell, whose readings another batch has found first.
    pub fn abandon(&mut self) {
        (self.convergence, self.total) = (None, None);
    }

    /// Works on a `measure` of a `cell` until the `deadline`. Returns every method's reading once they are known, and
    /// must be given the same cell until then, or until it is [abandoned](Self::abandon).
    pub fn work(
        &mut self,
        starts: &Starts,
        cell: &SweepCell,
        measure: Measure,
        deadline: Instant,
    ) -> Option<Arc<[Reading]>> {
        let readings = match measure {
            Measure::TotalError => self.total_errors(starts, cell, deadline),
            Measure::Error if starts.request.axis_of(Variable::TEnd).is_some() => {
                self.tracked_errors(starts, cell, deadline)
            }
            _ => self.errors_or_orders(starts, cell, measure, deadline),
        };
        readings.unwrap_or_else(|_| {
            Some(vec![Err(RunFault::BadStart); starts.request.methods.len()].into())
        })
    }

    fn errors_or_orders(
        &mut self,
        starts: &Starts,
        cell: &SweepCell,
        measure: Measure,
        deadline: Instant,
    ) -> Found {
        let begin = || {
            let (problem, methods) = starts.problem(cell)?;
            Study::new(
                &starts
                    .request
                    .study(&problem, &methods, cell.values, measure)?,
            )
        };
        let study = self.convergence.take().map_or_else(begin, Ok)?;
        self.convergence
            .insert(study)
            .work(deadline.saturating_duration_since(Instant::now()));
        let finished = self.convergence.take_if(|study| study.has_all_errors());
        Ok(finished.map(|study| readings(&study.result(), measure)))
    }

    fn total_errors(&mut self, starts: &Starts, cell: &SweepCell, deadline: Instant) -> Found {
        let begin = || {
            let ((problem, methods), request) = (starts.problem(cell)?, &starts.request);
            TotalErrorStudy::new(&TotalErrorRequest {
                grids: vec![problem.grid().n()],
                problem,
                methods: methods.to_vec(),
                h: request.h_at(cell.values),
                t_end: request.study_t_end_at(cell.values),
                norm: request.norm,
                is_of_the_grid: false,
            })
        };
        let study = self.total.take().map_or_else(begin, Ok)?;
        self.total
            .insert(study)
            .work(deadline.saturating_duration_since(Instant::now()));
        let finished = self.total.take_if(|study| study.result.is_complete);
        Ok(finished.map(|study| study.result.readings.into()))
    }

    fn tracked_errors(&mut self, starts: &Starts, cell: &SweepCell, deadline: Instant) -> Found {
        let request = &starts.request;
        let (key, h, t_end) = (
            request.run_key(cell),
            request.h_at(cell.values),
            request.study_t_end_at(cell.values),
        );
        let begin = || {
            let (problem, methods) = starts.problem(cell)?;
            let runs = RunRequest::new(&problem, methods.to_vec(), h, t_end)?.with_shift_found()?;
            let exact = problem
                .exact()
                .filter(crate::problem::Exact::is_of_the_grid);
            Tracker::new(&runs, exact, request.norm).map(|tracker| (key, tracker))
        };
        let tracker = self
            .tracker
            .take()
            .filter(|(known, _)| *known == key)
            .map_or_else(begin, Ok)?;
        let (_, tracker) = self.tracker.insert(tracker);
        loop {
            let errors = tracker.errors_at(
                steps_of(t_end, h),
                &mut steps_per_clock_check(request.grid_at(cell.values)),
            );
            if errors.is_some() || Instant::now() >= deadline {
                return Ok(errors.map(Arc::from));
            }
        }
    }
}

/// Each method's reading, or `None` while the study is unfinished.
type Found = Result<Option<Arc<[Reading]>>, SetupError>;

/// Returns each method's error or order. An order counts even if some of its runs stopped.
fn readings(result: &ConvergenceResult, measure: Measure) -> Arc<[Reading]> {
    let reading = |series: &Series| match measure {
        Measure::Order => order(result, series),
        _ => error(result, series),
    };
    result.series.iter().map(reading).collect()
}

fn order(result: &ConvergenceResult, series: &Series) -> Reading {
    match result.order_fits(&series.method).first() {
        Some(fit) if fit.is_poor => Err(RunFault::PoorFit(fit.order)),
        Some(fit) => Ok(Some(fit.order)),
        None if result.is_too_accurate(series) => Err(RunFault::TooAccurate),
        None => Err(stop(result, series).unwrap_or(RunFault::NoOrder)),
    }
}

fn error(result: &ConvergenceResult, series: &Series) -> Reading {
    match series.points[0].error {
        Some(_) if result.reference_error() > Some(MAX_DOUBT) => Err(RunFault::NoReference),
        Some(_) if result.is_too_accurate(series) => Err(RunFault::TooAccurate),
        Some(error) => Ok(Some(error)),
        None => stop(result, series).map_or(Ok(None), Err),
    }
}

/// Why one of the runs, or else the reference, ended early.
fn stop(result: &ConvergenceResult, series: &Series) -> Option<RunFault> {
    let own = series.points.iter().find_map(|point| point.stop);
    let has_no_reference = result.reference_error().is_none();
    own.map(RunFault::Stopped)
        .or(has_no_reference.then_some(RunFault::NoReference))
}
