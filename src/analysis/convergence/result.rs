//! What an accuracy study has found, and the orders that follow from it.

use super::reference::Status;
use crate::analysis::progress::Progress;
use crate::settings::Settings;
use crate::{Method, Stop};

/// An error must exceed the reference's own by this factor to count.
const ABOVE_REFERENCE: f64 = 10.0;

#[derive(Clone, Debug)]
pub struct ConvergenceResult {
    pub settings: Settings,
    pub highest_frequency: f64,
    /// `None` while it is being computed.
    pub reference: Option<Status>,
    pub series: Vec<Series>,
    pub is_complete: bool,
    pub progress: Progress,
}

/// One method's points so far, in the order of the step sizes.
#[derive(Clone, Debug)]
pub struct Series {
    pub method: Method,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub h: f64,
    pub steps: u64,
    /// `None` if the run or the reference stopped.
    pub error: Option<f64>,
    /// Of stepping alone, on one thread.
    pub seconds: Option<f64>,
    pub stop: Option<Stop>,
}

impl ConvergenceResult {
    /// A point's error, unless it is too near the reference's own, or so large that no digit is right.
    pub fn trusted_error(&self, point: &Point) -> Option<f64> {
        let floor = self.reference?.error;
        point
            .error
            .filter(|&error| ABOVE_REFERENCE * floor < error && error < 1.0)
    }

    fn logarithms(&self, point: &Point) -> Option<[f64; 2]> {
        Some([point.h.ln(), self.trusted_error(point)?.ln()])
    }

    /// The least-squares slope of log error against log h, over the trusted points.
    pub fn fitted_order(&self, series: &Series) -> Option<f64> {
        slope(
            &series
                .points
                .iter()
                .filter_map(|point| self.logarithms(point))
                .collect::<Vec<_>>(),
        )
    }

    /// The slope from each step size to the next, where both points are trusted.
    pub fn local_orders(&self, series: &Series) -> Vec<Option<f64>> {
        let at = |h: f64| {
            self.logarithms(
                series
                    .points
                    .iter()
                    .find(|point| point.h.to_bits() == h.to_bits())?,
            )
        };
        self.settings
            .h_list
            .windows(2)
            .map(|pair| slope(&[at(pair[0])?, at(pair[1])?]))
            .collect()
    }
}

fn slope(points: &[[f64; 2]]) -> Option<f64> {
    let [x_mean, y_mean] = [0, 1]
        .map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    let covariance: f64 = points
        .iter()
        .map(|[x, y]| (x - x_mean) * (y - y_mean))
        .sum();
    let variance: f64 = points.iter().map(|[x, _]| (x - x_mean).powi(2)).sum();
    (variance > 0.0).then(|| covariance / variance)
}
