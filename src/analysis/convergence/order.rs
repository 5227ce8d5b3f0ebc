//! Fits a method's order of convergence on either side of the step size with hωₘₐₓ = π.

use crate::analysis::fit::LineFit;

/// The order is fitted over the long steps alone if at least this many of them are usable.
const MIN_LONG_STEPS: usize = 3;

/// The step sizes over which an order is fitted.
///
/// Once `hω < π` for every mode, the grid is resolved in time, and each method has its classical order however rough
/// the data are. Only longer steps can show a loss of order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepRange {
    /// The steps with `hωₘₐₓ > π`.
    Long,
    /// The steps with `hωₘₐₓ ≤ π`.
    Short,
    /// Steps of both kinds, because fewer than three are long.
    Both,
}

/// The least-squares line through log error against log h.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OrderFit {
    /// The slope of the line.
    pub order: f64,
    /// The step sizes that the line is fitted over.
    pub steps: StepRange,
    /// Whether the errors follow no one order: their root-mean-square distance from the line is over 0.15 powers of ten.
    pub is_poor: bool,
}

/// Fits orders to the usable `points`, each a step size and its error. Steps above `limit` are long. The first fit
/// gives the method's order. Any others cover the long or the short steps alone.
pub(super) fn fits(points: &[[f64; 2]], limit: f64) -> Vec<OrderFit> {
    let (long, short): (Vec<[f64; 2]>, Vec<[f64; 2]>) =
        points.iter().partition(|[h, _]| *h > limit);
    let fit = |steps: StepRange, points: &[[f64; 2]]| {
        let line: LineFit = points.iter().map(|point| point.map(f64::log10)).collect();
        Some(OrderFit {
            order: line.slope()?,
            steps,
            is_poor: !line.is_close(),
        })
    };
    let mut fits = Vec::new();
    if (1..MIN_LONG_STEPS).contains(&long.len()) && !short.is_empty() {
        fits.extend(fit(StepRange::Both, points));
    }
    fits.extend(fit(StepRange::Long, &long));
    fits.extend(fit(StepRange::Short, &short));
    fits
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the fitted orders of errors that go like h above the limit, and like h² below it.
    fn fits_with(long_steps: i32) -> Vec<(StepRange, f64)> {
        let limit = 1.5 * 0.5_f64.powi(long_steps + 1);
        let point = |k: i32| {
            let h = 0.5_f64.powi(k);
            [h, h * (h / limit).min(1.0)]
        };
        let points: Vec<_> = (1..=6).map(point).collect();
        let rounded = |fit: &OrderFit| (fit.steps, (fit.order * 1e9).round() / 1e9);
        fits(&points, limit).iter().map(rounded).collect()
    }

    #[test]
    fn three_long_steps_give_the_order_and_fewer_share_it_with_the_short_ones() {
        let (long, short) = ((StepRange::Long, 1.0), (StepRange::Short, 2.0));
        assert_eq!(fits_with(0), [short]);
        assert_eq!(fits_with(3), [long, short]);
        assert_eq!(fits_with(5), [long]);
        for (count, sides) in [(1, &[short][..]), (2, &[long, short])] {
            let found = fits_with(count);
            assert!(matches!(found[0], (StepRange::Both, 1.5..2.0)));
            assert_eq!(found[1..], *sides);
        }
        assert_eq!(fits(&[[0.1, 0.01]], 1.0), []);
    }
}
