//! The measures that a sweep takes from an accuracy study: the error and the order.

use std::sync::Arc;

use super::{Fault, Measure, Reading};
use crate::ConvergenceResult;
use crate::analysis::convergence::Series;

/// Each method's error or order. An order counts even if some of its runs stopped.
pub fn readings(result: &ConvergenceResult, measure: Measure) -> Arc<[Reading]> {
    let reading = |series: &Series| {
        let value = if measure == Measure::Order {
            result.fitted_order(series)
        } else {
            series.points[0].error
        };
        let is_too_small =
            |error: f64| error < 1.0 && result.trusted_error(&series.points[0]).is_none();
        if measure == Measure::Error && value.is_some_and(is_too_small) {
            return Err(Fault::TooAccurate);
        }
        let stop = series
            .points
            .iter()
            .find_map(|point| point.stop)
            .map(Fault::Stopped);
        let fault = stop.or(result
            .reference_error()
            .is_none()
            .then_some(Fault::NoReference));
        fault.filter(|_| value.is_none()).map_or(Ok(value), Err)
    };
    result.series.iter().map(reading).collect()
}
