//! The measures that a sweep takes from an accuracy study: the error and the order.

use std::sync::Arc;

use super::{Measure, Reading, RunFault};
use crate::ConvergenceResult;
use crate::analysis::convergence::Series;

/// Returns each method's error or order. An order counts even if some of its runs stopped.
pub fn readings(result: &ConvergenceResult, measure: Measure) -> Arc<[Reading]> {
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
