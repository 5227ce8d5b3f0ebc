//! Puts the fitted orders of an accuracy study into words.

use itertools::Itertools;

use crate::analysis::convergence::Series;
use crate::figures::notation;
use crate::{ConvergenceResult, OrderFit, StepRange};

const LONG: &str = "hωₘₐₓ > π";
pub const SHORT: &str = "hωₘₐₓ < π";

/// The definition of the order, for a tooltip or a caption.
#[cfg(feature = "gui")]
pub const DEFINITION: &str = "An order is the least-squares slope of log error against log h, over the steps with hωₘₐₓ > π if at least three of them are usable, and otherwise over all.";

/// Formats a fitted order, as in `1.72`, or `1.72 (a poor fit)`.
pub fn value(fit: &OrderFit, decimals: usize) -> String {
    format!("{}{}", notation::fixed(fit.order, decimals), verdict(fit))
}

fn verdict(fit: &OrderFit) -> &'static str {
    if fit.is_poor { " (a poor fit)" } else { "" }
}

/// Returns the text that follows the number of the first of the `fits`, such as ` for hωₘₐₓ > π, 2.01 for hωₘₐₓ < π`.
pub fn qualification(fits: &[OrderFit], decimals: usize) -> String {
    let steps = |fit: &OrderFit| match fit.steps {
        StepRange::Long => format!(" for {LONG}"),
        StepRange::Short => format!(" for {SHORT}"),
        StepRange::Both => " over all steps".into(),
    };
    let Some((first, others)) = fits.split_first() else {
        return String::new();
    };
    let others = others
        .iter()
        .map(|fit| format!(", {}{}", value(fit, decimals), steps(fit)));
    format!("{}{}{}", verdict(first), steps(first), others.format(""))
}

/// Says why a method has no order.
pub fn absence(result: &ConvergenceResult, series: &Series) -> &'static str {
    let errors = || series.points.iter().filter_map(|point| point.error);
    if result.request.h_list.len() < 2 {
        "an order needs two step sizes"
    } else if errors().count() < 2 {
        "fewer than two runs have an error"
    } else if result.is_too_accurate(series) {
        "its errors are too near the reference's own"
    } else {
        "fewer than two errors are usable"
    }
}

/// Describes a method's fits or the reason why it has none, such as `fitted order 2.00 for hωₘₐₓ < π`.
pub fn summary(result: &ConvergenceResult, series: &Series) -> String {
    let fits = result.order_fits(&series.method);
    match fits.first() {
        Some(first) => format!("fitted order {:.2}{}", first.order, qualification(&fits, 2)),
        None => format!("no order, since {}", absence(result, series)),
    }
}
