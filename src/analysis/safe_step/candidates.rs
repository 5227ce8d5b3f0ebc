//! The steps that a search for a safe one tries, in the order in which they are preferred.

use super::{MAX_ERROR_RATIO, ROUND_OFF};
use crate::analysis::MAX_STEPS;
use crate::analysis::resonance::{Linearisation, Oscillators, prediction};
use crate::analysis::timeline::steps_of;
use crate::numerics::digits;
use crate::platform::threads::prelude::*;
use crate::{RunRequest, State};

/// The factor by which the candidates' distance from h grows, on each side of h.
const SPREAD: f64 = 1.5;
/// The range of the candidates' relative distances from h.
const DISTANCES: [f64; 2] = [2e-4, 0.25];
/// On a larger grid the forecasts would keep the search from starting, or from being cancelled, for seconds.
const MAX_POINTS_TO_RANK: usize = 1 << 16;
/// The number of samples in each forecast. The forecasts only rank the candidates, so they need not cover every step.
const FORECAST_SAMPLES: u64 = 1000;

/// Returns the step size about which to search, and those to try: the current one, then from near to far those that the
/// forecast expects to be safe, and then the others.
pub(super) fn candidates(
    request: &RunRequest,
    initial: &State,
    linearisation: Linearisation,
) -> (f64, Vec<f64>) {
    let equation = request.problem.equation();
    let (h, end) = (request.timeline.h, request.timeline.end_time());
    // No step past a stability limit can be safe, however near it is.
    let limits = prediction::tongues(
        equation,
        &request.methods,
        linearisation.lambda(),
        &(h..=h),
        0,
    );
    let stable = limits
        .iter()
        .filter_map(|tongues| Some(digits::to_digits(0.95 * tongues.limit?.h, 3)));
    let centre = stable.fold(h, f64::min);

    let distances = std::iter::successors(Some(DISTANCES[0]), |distance| Some(SPREAD * distance));
    let on_both_sides = |distance: f64| {
        [-distance, distance]
            .map(|by| digits::simplest(centre * (1.0 + by), centre * distance / 8.0))
    };
    let mut near: Vec<f64> = (centre < h).then_some(centre).into_iter().collect();
    near.extend(
        distances
            .take_while(|&distance| distance <= DISTANCES[1])
            .flat_map(on_both_sides),
    );
    // Where tongues leave no gap, as in 2D, every mode is safe below its first.
    let below_all = digits::to_digits(2.8 / equation.highest_frequency(), 2);
    near.extend(
        (centre / 2.0..centre * (1.0 - DISTANCES[1]))
            .contains(&below_all)
            .then_some(below_all),
    );
    near.retain(|&other| end / other <= MAX_STEPS && (other <= centre || centre >= h));

    if equation.grid().points() <= MAX_POINTS_TO_RANK
        && let Some(oscillators) = Oscillators::new(equation, initial, linearisation)
    {
        // Away from resonances the error goes like h².
        let expected = |&h: &f64| {
            let geometric = request
                .methods
                .iter()
                .filter(|method| method.is_geometric());
            let forecasts = geometric.filter_map(|method| {
                let steps = steps_of(end, h);
                let stride = (steps / FORECAST_SAMPLES).max(1);
                let mut forecast = oscillators.forecast(method, h, stride)?;
                forecast.advance((steps / stride) as usize);
                Some(forecast.largest_error())
            });
            forecasts.fold(ROUND_OFF, f64::max) / (h * h)
        };
        let mut ranked: Vec<(f64, f64)> = near.par_iter().map(|h| (*h, expected(h))).collect();
        let least = ranked
            .iter()
            .map(|&(_, error)| error)
            .fold(f64::INFINITY, f64::min);
        ranked.sort_by_key(|&(_, error)| error > MAX_ERROR_RATIO * least);
        near = ranked.into_iter().map(|(h, _)| h).collect();
    }
    near.insert(0, h);
    (centre, near)
}
