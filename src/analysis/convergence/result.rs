//! What an accuracy study has found, and the orders that follow from it.

use std::f64::consts::PI;

use super::order::{self, OrderFit};
use super::reference::{MARGIN, ReferenceStatus};
#[cfg(feature = "cli")]
use crate::analysis::fit::LineFit;
use crate::{ConvergenceRequest, Method, Progress, RunStatus, Stop};

/// What a convergence study has measured.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "gui"), expect(dead_code))]
pub struct ConvergenceResult {
    pub(crate) request: ConvergenceRequest,
    /// The status of the reference solution, or `None` while it is being computed.
    pub(crate) reference: Option<ReferenceStatus>,
    pub(crate) series: Vec<Series>,
    pub(crate) is_complete: bool,
    pub(crate) progress: Progress,
}

/// One method's points so far, in the order of the step sizes.
#[derive(Clone, Debug)]
pub struct Series {
    pub method: Method,
    pub points: Vec<ConvergencePoint>,
}

/// One method's run at one step size, in a convergence study.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct ConvergencePoint {
    /// The step size.
    pub h: f64,
    /// The number of steps to the end.
    pub steps: u64,
    /// The relative error at the end, or `None` if the run or the reference stopped.
    pub error: Option<f64>,
    /// The CPU time of stepping alone, on one thread, or `None` if the run stopped. For a built-in or typed method
    /// that is explicit, it is the number of steps times the time of one step, which is measured once.
    pub seconds: Option<f64>,
    /// Why the run stopped early, if it did.
    pub stop: Option<Stop>,
}

impl ConvergencePoint {
    /// How the run ended.
    #[must_use]
    pub fn run_status(&self) -> RunStatus {
        match (self.stop, self.error) {
            (Some(stop), _) => stop.into(),
            (None, None) => RunStatus::NoReference,
            (None, Some(_)) => RunStatus::Ok,
        }
    }
}

impl ConvergenceResult {
    /// The methods that were asked for.
    #[must_use]
    pub fn methods(&self) -> &[Method] {
        &self.request.methods
    }

    /// A method's runs, in the order of the step sizes. It is empty for a method that was not asked for.
    #[must_use]
    pub fn points(&self, method: &Method) -> &[ConvergencePoint] {
        self.series_of(method).map_or(&[], |series| &series.points)
    }

    /// A method's order: the least-squares slope of log error against log h.
    ///
    /// Errors over 1, or under ten times [that of the reference](Self::reference_error), are left out. The fit is over
    /// the steps above the [resolving step](Self::resolving_step) if at least three of them remain, and otherwise over
    /// all that remain. Returns `None` unless two do.
    #[must_use]
    pub fn order(&self, method: &Method) -> Option<f64> {
        self.order_fits(method).first().map(|fit| fit.order)
    }

    /// The fit that gives a method's [order](Self::order), followed by the fit on each side of the
    /// [resolving step](Self::resolving_step), unless that is the first fit itself. A side needs two usable errors.
    #[must_use]
    pub fn order_fits(&self, method: &Method) -> Vec<OrderFit> {
        let usable: Vec<[f64; 2]> = (self.points(method).iter())
            .filter_map(|point| Some([point.h, self.trusted_error(point)?]))
            .collect();
        order::fits(&usable, self.resolving_step())
    }

    /// The step size with `hωₘₐₓ = π`, at which the grid's fastest mode turns by half a circle in a step.
    #[must_use]
    pub fn resolving_step(&self) -> f64 {
        PI / self.request.problem.equation().highest_frequency()
    }

    /// An estimate of the reference solution's own error, or `None` if it stopped before the end.
    #[must_use]
    pub fn reference_error(&self) -> Option<f64> {
        self.reference
            .filter(|status| status.stopped.is_none())
            .map(|status| status.error)
    }

    fn series_of(&self, method: &Method) -> Option<&Series> {
        self.series.iter().find(|series| series.method == *method)
    }

    /// Returns a point's error, unless it is too near the reference's own, or so large that no digit is right.
    pub(crate) fn trusted_error(&self, point: &ConvergencePoint) -> Option<f64> {
        let floor = self.reference?.error;
        point
            .error
            .filter(|&error| MARGIN * floor < error && error < 1.0)
    }

    /// Returns `[ln h, ln error]` for a point whose error is trusted.
    #[cfg(feature = "cli")]
    fn logarithms(&self, point: &ConvergencePoint) -> Option<[f64; 2]> {
        Some([point.h.ln(), self.trusted_error(point)?.ln()])
    }

    /// Whether some errors are unusable, and only because they are too near the reference's own.
    pub(crate) fn is_too_accurate(&self, series: &Series) -> bool {
        let is_small = |point: &ConvergencePoint| point.error.is_some_and(|error| error < 1.0);
        let is_unusable = |point: &ConvergencePoint| self.trusted_error(point).is_none();
        series.points.iter().all(is_small) && series.points.iter().any(is_unusable)
    }

    /// Returns the observed order between each step size and the next, where both errors are trusted.
    #[cfg(feature = "cli")]
    pub(crate) fn local_orders(&self, series: &Series) -> Vec<Option<f64>> {
        let at = |h: f64| {
            let is_at_h = |point: &&ConvergencePoint| point.h.to_bits() == h.to_bits();
            self.logarithms(series.points.iter().find(is_at_h)?)
        };
        self.request
            .h_list
            .windows(2)
            .map(|pair| LineFit::from_iter([at(pair[0])?, at(pair[1])?]).slope())
            .collect()
    }
}
