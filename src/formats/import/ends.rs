//! How the two ends of imported data meet: whether the last point repeats the first, and whether they suit the boundary.

use itertools::Itertools;
use strum::VariantArray;

use super::array::max_abs;
use super::coordinates::Coordinates;
use super::hints::{LastPoint, Layout};
use crate::problem::{EndMismatch, Samples};
use crate::settings::Notice;
use crate::{Boundary, Grid};

/// The weights of the finite differences of first, second and sixth order.
pub const DIFFERENCES: [&[f64]; 3] = [
    &[-1.0, 1.0],
    &[1.0, -2.0, 1.0],
    &[1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0],
];

/// The grid lines of u or v along one axis.
#[derive(Clone, Copy)]
pub struct Lines<'a> {
    values: &'a [f64],
    n: usize,
    stride: usize,
    /// The index of the last point. It is `n` if that point repeated the first, and has been dropped.
    last: usize,
}

impl Lines<'_> {
    /// Returns the lines along each axis, first of u and then of v.
    pub fn all(samples: &Samples) -> impl Iterator<Item = Lines<'_>> + Clone {
        let n = samples.n;
        (samples.values.iter()).flat_map(move |values| {
            (0..samples.dim as u32).rev().map(move |power| Lines {
                values,
                n,
                stride: n.pow(power),
                last: n - 1,
            })
        })
    }

    /// Returns the largest absolute value of a weighted sum along a line, over a sample of some hundreds of lines.
    /// `places` maps the index of a weight to the index of its point on the line.
    pub fn largest(self, weights: &[f64], places: impl Fn(usize) -> usize) -> f64 {
        let Self {
            values, n, stride, ..
        } = self;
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

    /// Returns the largest finite difference whose stencil reaches a wall or beyond, into the reflection.
    pub fn at_the_walls(self, weights: &[f64], boundary: Boundary, layout: Layout) -> f64 {
        let from = |back: usize| {
            let sources = (0..weights.len())
                .map(|term| layout.source_of(term.cast_signed() - back.cast_signed(), boundary));
            let (places, weights): (Vec<usize>, Vec<f64>) = sources
                .zip(weights)
                .map(|((place, factor), weight)| (place, factor * weight))
                .unzip();
            self.largest(&weights, |term| places[term])
                .max(self.largest(&weights, |term| (self.last - places[term]) % self.n))
        };
        (0..weights.len()).map(from).fold(0.0, f64::max)
    }

    /// Returns whether the slope, and not the value, breaks the condition at the ends, and by how much for a spacing
    /// of 1. Returns `None` unless the lines are far rougher there than anywhere inside.
    fn mismatch(self, boundary: Boundary, layout: Layout) -> Option<(bool, f64)> {
        let n = self.n;
        let at_each_wall = |weights: [f64; 3]| {
            self.largest(&weights, |term| term)
                .max(self.largest(&weights, |term| (self.last - term) % n))
        };
        // Parabolas through three points give the values and the slopes at the ends.
        let x = -(layout.half_cells_to_the_wall() as f64) / 2.0;
        let [value, slope] = match boundary {
            Boundary::Periodic => [
                &[-1.0, 3.0, -3.0, 1.0][..],
                &[-1.5, 4.0, -2.5, -1.5, 2.0, -0.5],
            ]
            .map(|weights| self.largest(weights, |term| (n - 3 + term) % n)),
            Boundary::Fixed => [
                at_each_wall([
                    (x - 1.0) * (x - 2.0) / 2.0,
                    x * (2.0 - x),
                    x * (x - 1.0) / 2.0,
                ]),
                0.0,
            ],
            Boundary::Free => [0.0, at_each_wall([x - 1.5, 2.0 - 2.0 * x, x - 0.5])],
        };
        // The reflection of a wave that suits a wall is smooth only to a low order.
        let (orders, margin) = match boundary {
            Boundary::Periodic => (&DIFFERENCES[..], 4.0),
            Boundary::Fixed => (&DIFFERENCES[..2], 4.0),
            Boundary::Free => (&DIFFERENCES[1..2], 2.0),
        };
        let stands_out = |weights: &&[f64]| {
            let at_the_ends = if boundary.has_walls() {
                self.at_the_walls(weights, boundary, layout)
            } else {
                self.across(weights, n)
            };
            at_the_ends > margin * self.inside(weights)
        };
        (value.max(slope) > 1e-5 * max_abs(self.values) && orders.iter().any(stands_out))
            .then_some((slope > value, value.max(slope)))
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
        || given.is_some_and(|given| given.is_centred(n) || given.starts_at(0.5))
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

/// Returns the warnings for `samples` that were on a grid with the `old` boundary, and are now on this `grid`.
pub fn notices_for_new_ends(samples: &Samples, old: Boundary, grid: Grid) -> Vec<Notice> {
    let Some(own) = grid
        .with_n(samples.n)
        .ok()
        .filter(|_| old != grid.boundary())
    else {
        return Vec::new();
    };
    let shift = (old.has_walls() != grid.has_walls()).then(|| {
        Notice::warning("the values are kept point for point, which moves them by half a cell; data from a file should be imported again with the new ends")
    });
    let found = mismatches(samples, own, Layout::Middles, LastPoint::Keep);
    shift
        .into_iter()
        .chain(found.iter().map(Notice::from))
        .collect()
}

/// Returns how u and v, each at most once, break the condition at the ends of their `grid`. Between walls, their points
/// have this `layout`.
pub fn mismatches(
    samples: &Samples,
    grid: Grid,
    layout: Layout,
    last_point: LastPoint,
) -> Vec<EndMismatch> {
    if samples.n < 12 {
        return Vec::new();
    }
    let suits = |boundary: Boundary, layout| {
        let last = samples.n - usize::from(last_point == LastPoint::Keep);
        Lines::all(samples)
            .all(|lines| Lines { last, ..lines }.mismatch(boundary, layout).is_none())
    };
    let suitable = || {
        let mut others = Boundary::VARIANTS
            .iter()
            .copied()
            .filter(|&other| other != grid.boundary());
        others.find(|&other| {
            Layout::all_for(other)
                .iter()
                .any(|&layout| suits(other, layout))
        })
    };
    let mismatch = |(index, lines): (usize, Lines)| {
        let (is_of_the_slope, size) = lines.mismatch(grid.boundary(), layout)?;
        Some(EndMismatch {
            which: index / samples.dim,
            grid,
            axis: index % samples.dim,
            is_of_the_slope,
            size: if is_of_the_slope {
                size * grid.n() as f64 / grid.length()
            } else {
                size
            },
            suitable: suitable(),
        })
    };
    Lines::all(samples)
        .enumerate()
        .filter_map(mismatch)
        .unique_by(|found| found.which)
        .collect()
}
