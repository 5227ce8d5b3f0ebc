//! Looks for a pulse whose peak lies outside the domain.

use super::profile::{Position, Profile, positions};
use crate::numerics::digits;

/// The lengths of the intervals that are searched, in periods.
const SPANS: [f64; 4] = [4.0, 32.0, 256.0, 2048.0];
const SAMPLES: usize = 729;

struct OutsidePeak {
    at: f64,
    height: f64,
}

/// Returns the axis and the coordinate of a peak outside the domain, on one of the lines `through` a point.
pub fn find_peak(profile: &Profile, through: Position) -> Option<(usize, f64)> {
    profile.axes().find_map(|axis| {
        let values = |places: Vec<f64>| profile.along(axis, through, places);
        Some((axis, peak_on_a_line(&values, profile.grid.length())?))
    })
}

/// Returns the coordinate of the highest isolated peak outside a domain of this `length`. `values` evaluates the data
/// at a list of coordinates.
fn peak_on_a_line(values: &dyn Fn(Vec<f64>) -> Vec<f64>, length: f64) -> Option<f64> {
    // A formula for a pulse may overflow far from it, as sinh(x)/cosh(x)^2 does.
    let or_zero = |value: f64| if value.is_finite() { value } else { 0.0 };
    let background = or_zero(values(vec![1e5 * length])[0]);
    let heights = |places: &[f64]| -> Vec<f64> {
        let values = values(places.to_vec()).into_iter();
        values
            .map(|value| or_zero(value - background).abs())
            .collect()
    };
    let largest = |places: &[f64]| heights(places).into_iter().fold(0.0, f64::max);
    let inside = largest(&positions(SAMPLES, length));

    let peak_within = |span: f64| {
        let places = positions(SAMPLES, span * length);
        let found = heights(&places);
        let is_a_peak = |&j: &usize| found[j] > found[j - 1] && found[j] >= found[j + 1];
        let peaks = (1..SAMPLES - 1).filter(is_a_peak);
        let best = (peaks.filter(|&j| places[j].abs() > length / 2.0))
            .max_by(|&a, &b| found[a].total_cmp(&found[b]))?;
        let at = climb(&heights, places[best], places[1] - places[0]);
        let height = largest(&[at]);

        // The lobes beside a pulse inside the domain are lower than it.
        let is_outside = at.abs() > 0.501 * length && height > inside / 2.0;
        // A formula may be made periodic by adding copies of a pulse that is inside.
        let pair = values(vec![at, at - (at / length).round() * length]);
        let is_a_copy = (pair[0] - pair[1]).abs() < height / 2.0;
        // A wave that goes on for ever has peaks everywhere.
        let mut far = positions(129, 24.0 * at.abs());
        far.retain(|place| place.abs() > 3.0 * at.abs());
        let dies_away = largest(&far) < height / 10.0;
        // Beside a value that overflows, a rise only seems to end.
        let has_an_end = values(vec![places[best + 1], places[best - 1]])
            .iter()
            .all(|value| value.is_finite());
        (is_outside && !is_a_copy && dies_away && has_an_end).then_some(OutsidePeak { at, height })
    };
    // A short span may hold only a ripple on the flank of a wave packet.
    let peaks = SPANS.into_iter().filter_map(peak_within);
    let highest = peaks.reduce(|best, next| {
        if next.height > 1.01 * best.height {
            next
        } else {
            best
        }
    })?;
    Some(digits::to_digits(highest.at, 4))
}

/// Finds the top of a peak that lies within `reach` of the place `at`.
fn climb(heights: &dyn Fn(&[f64]) -> Vec<f64>, mut at: f64, mut reach: f64) -> f64 {
    const COUNT: usize = 33;
    for _ in 0..4 {
        let offsets = positions(COUNT, 2.0 * reach).into_iter();
        let places: Vec<f64> = offsets.map(|offset| at + offset).collect();
        let found = heights(&places);
        let top = found.iter().copied().fold(0.0, f64::max);
        // A flat top has its peak in the middle.
        let tops: Vec<usize> = (0..COUNT).filter(|&j| found[j] >= top).collect();
        at = places[tops[tops.len() / 2]];
        reach *= 2.0 / COUNT as f64;
    }
    at
}
