//! How the two ends of imported data meet: whether the last point repeats the first, and whether they join up.

use super::array::max_abs;
use super::coordinates::Coordinates;
use crate::problem::typed::not_periodic;
use crate::problem::{NAMES, Samples};

/// The weights of the finite differences of first, second and sixth order.
const DIFFERENCES: [&[f64]; 3] = [
    &[-1.0, 1.0],
    &[1.0, -2.0, 1.0],
    &[1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0],
];

/// The grid lines of u or v along one axis.
#[derive(Clone, Copy)]
struct Lines<'a> {
    values: &'a [f64],
    n: usize,
    stride: usize,
}

impl Lines<'_> {
    /// Returns the lines along each axis, first of u and then of v.
    fn all(samples: &Samples) -> impl Iterator<Item = Lines<'_>> + Clone {
        let n = samples.n;
        (samples.values.iter()).flat_map(move |values| {
            (0..samples.dim as u32).rev().map(move |power| Lines {
                values,
                n,
                stride: n.pow(power),
            })
        })
    }

    /// Returns the largest absolute value of a weighted sum along a line, over a sample of some hundreds of lines.
    /// `places` maps the index of a weight to the index of its point on the line.
    fn largest(self, weights: &[f64], places: impl Fn(usize) -> usize) -> f64 {
        let Self { values, n, stride } = self;
        let count = values.len() / n;
        let firsts = (0..count)
            .step_by((count / 256) | 1)
            .map(|line| line / stride * stride * n + line % stride);
        let sum = |first: usize| {
            let terms = weights.iter().enumerate();
            terms
                .map(|(term, weight)| weight * values[first + places(term) * stride])
                .sum::<f64>()
        };
        firsts.map(|first| sum(first).abs()).fold(0.0, f64::max)
    }

    /// Returns the largest finite difference whose stencil wraps round the ends, if a `period` has that many points.
    fn across(self, weights: &[f64], period: usize) -> f64 {
        let from = |back| self.largest(weights, |term| (period - back + term) % period);
        (1..weights.len()).map(from).fold(0.0, f64::max)
    }

    /// Returns the largest finite difference whose stencil does not wrap round the ends.
    fn inside(self, weights: &[f64]) -> f64 {
        let from = |start| self.largest(weights, |term| start + term);
        (0..=self.n - weights.len()).map(from).fold(0.0, f64::max)
    }
}

/// Guesses whether the last point of each axis is the first one again. Equal ends may be one point, as from `linspace`,
/// or two, as for an even wave at the midpoints of cells.
pub fn last_repeats_the_first(samples: &Samples, given: Option<&Coordinates>) -> bool {
    let (n, [u, v]) = (samples.n, &samples.values);
    let size = max_abs(u).max(max_abs(v));
    let largest =
        |measure: &dyn Fn(Lines) -> f64| Lines::all(samples).map(measure).fold(0.0, f64::max);
    let [last, second] = [n - 1, 1]
        .map(|place| largest(&|lines| lines.largest(DIFFERENCES[0], |term| term * place)));
    if n <= 4
        || last > 1e-4 * size
        || given.is_some_and(|given| given.is_centred(n) || given.are_midpoints())
    {
        return false;
    }
    // Smooth data show it themselves, since the wrong reading gives them a kink.
    if n > 8 {
        let [without, with] =
            [n - 1, n].map(|period| largest(&|lines| lines.across(DIFFERENCES[2], period)));
        let beside = |start| largest(&|lines| lines.largest(DIFFERENCES[2], |term| start + term));
        let usual = without.min(with).max(beside(0)).max(beside(n - 7));
        if without.max(with) > 8.0 * usual + 64.0 * last + 1e-9 * size {
            return without < with;
        }
    }
    // Where the data are flat at the ends, equal values show nothing.
    let is_telling = second > 1e3 * last;
    (last <= 1e-6 * size || is_telling)
        && given.map_or(is_telling, |given| {
            // People choose round periods.
            let [without, with] = [n - 1, n].map(|count| given.period(count).digits);
            without < with || (without == with && is_telling)
        })
}

/// Returns a warning for each of u and v that is far rougher across the ends of the domain than anywhere inside.
pub fn jumps(samples: &Samples, length: f64) -> Vec<String> {
    let (n, mut warnings) = (samples.n, [None, None]);
    if n < 12 {
        return Vec::new();
    }
    for (index, lines) in Lines::all(samples).enumerate() {
        let (which, axis) = (index / samples.dim, index % samples.dim);
        // Compare a parabola through the first three points with one through the last three, at the first point.
        let places = |term: usize| (n - 3 + term) % n;
        let value = lines.largest(&[-1.0, 3.0, -3.0, 1.0], places);
        let slope = lines.largest(&[-1.5, 4.0, -2.5, -1.5, 2.0, -0.5], places);
        let stands_out = |weights: &&[f64]| lines.across(weights, n) > 4.0 * lines.inside(weights);
        if value.max(slope) > 1e-5 * max_abs(lines.values) && DIFFERENCES.iter().any(stands_out) {
            let order = usize::from(slope > value);
            let jump = [value, slope * n as f64 / length][order];
            warnings[which].get_or_insert_with(|| not_periodic(NAMES[which], axis, order, jump));
        }
    }
    warnings.into_iter().flatten().collect()
}
