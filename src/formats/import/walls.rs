//! Puts data between walls on the middles of cells, wherever the file has its points.

use std::f64::consts::PI;

use itertools::Itertools;

use super::array::max_abs;
use super::coordinates::Coordinates;
use super::ends::{DIFFERENCES, Lines};
use super::hints::Layout;
use crate::numerics::fourier::Fourier;
use crate::problem::{Samples, SamplesError};
use crate::{Boundary, Complex, Grid};

impl Layout {
    /// Returns the layouts that files with this `boundary` have. Only at a fixed end is the value known without a point.
    pub fn all_for(boundary: Boundary) -> &'static [Self] {
        &[Self::Middles, Self::Ends, Self::Interior]
            [..if boundary == Boundary::Fixed { 3 } else { 2 }]
    }

    /// Returns the distance from a wall to the first point, in half cells.
    pub(super) fn half_cells_to_the_wall(self) -> usize {
        match self {
            Self::Ends => 0,
            Self::Middles => 1,
            Self::Interior => 2,
        }
    }

    /// Returns the number of cells between the walls, for this many `points`.
    pub(super) fn cells(self, points: usize) -> usize {
        points + self.half_cells_to_the_wall() - 1
    }

    /// Returns the point and the factor that give the value at the `index`, which is negative beyond the wall.
    pub(super) fn source_of(self, index: isize, boundary: Boundary) -> (usize, f64) {
        let offset = self.half_cells_to_the_wall().cast_signed();
        match 2 * index + offset {
            0 if boundary == Boundary::Fixed => (0, 0.0),
            0.. => (index.cast_unsigned(), 1.0),
            _ => ((-index - offset).cast_unsigned(), boundary.reflection()),
        }
    }
}

/// Guesses where the points of the `samples` lie. `length` is the L that the user has given, if any.
pub fn guess_layout(
    samples: &Samples,
    boundary: Boundary,
    given: Option<&Coordinates>,
    length: Option<f64>,
) -> Layout {
    let (n, layouts) = (samples.n, || Layout::all_for(boundary).iter().copied());
    let lengths = |layout: Layout| Some(given?.period(layout.cells(n)));
    let by_the_length = || {
        layouts().find(|&layout| {
            lengths(layout)
                .zip(length)
                .is_some_and(|(own, length)| (own.length / length - 1.0).abs() < 0.1 / n as f64)
        })
    };
    let by_the_origin = || {
        layouts().find(|layout| {
            given.is_some_and(|given| given.starts_at(layout.half_cells_to_the_wall() as f64 / 2.0))
        })
    };
    // People choose round lengths.
    let by_the_digits =
        || layouts().min_by_key(|&layout| lengths(layout).map(|length| length.digits));
    (by_the_length()
        .or_else(|| shown_by_the_values(samples, boundary))
        .or_else(by_the_origin)
        .or_else(by_the_digits))
    .unwrap_or(Layout::Middles)
}

/// Returns the layout that the values themselves show: by their zeros at fixed ends, or by being smooth at the walls
/// under no other.
fn shown_by_the_values(samples: &Samples, boundary: Boundary) -> Option<Layout> {
    let (n, [u, v]) = (samples.n, &samples.values);
    let largest =
        |measure: &dyn Fn(Lines) -> f64| Lines::all(samples).map(measure).fold(0.0, f64::max);
    let size = max_abs(u).max(max_abs(v));
    let [outer, inner] = [0, 1].map(|depth| {
        largest(&|lines| {
            lines
                .largest(&[1.0], |_| depth)
                .max(lines.largest(&[1.0], |_| n - 1 - depth))
        })
    });
    if boundary == Boundary::Fixed && inner > 1e3 * outer + 1e-9 * size {
        return Some(Layout::Ends);
    }
    let roughness = |layout| {
        (
            layout,
            largest(&|lines| lines.at_the_walls(DIFFERENCES[2], boundary, layout)),
        )
    };
    let layouts = Layout::all_for(boundary).iter().copied().filter(|_| n > 8);
    let (best, next) = layouts
        .map(roughness)
        .sorted_by(|a, b| a.1.total_cmp(&b.1))
        .next_tuple()?;
    (next.1 > 100.0 * best.1 + 1e-9 * size).then_some(best.0)
}

/// Replaces the `samples`, which have this `layout`, by the values of their sine or cosine series at the middles of the
/// cells.
pub fn move_to_the_middles(
    samples: &mut Samples,
    boundary: Boundary,
    layout: Layout,
) -> Result<(), SamplesError> {
    let (n, cells) = (samples.n, layout.cells(samples.n));
    Grid::new(samples.dim, cells, 1.0)?;
    let mut fourier = Fourier::new(Grid::new(1, 2 * cells, 1.0)?);
    let mut moved = |line: &[f64]| {
        // A period runs from the first wall to the second, and back through the reflection.
        let at_a_node = |node: usize| {
            let (node, factor) = if node > cells {
                (2 * cells - node, boundary.reflection())
            } else {
                (node, 1.0)
            };
            let is_held = boundary == Boundary::Fixed && node % cells == 0;
            if is_held {
                0.0
            } else {
                factor * line[node - usize::from(layout == Layout::Interior)]
            }
        };
        let mut modes = fourier.transform_to_modes(&(0..2 * cells).map(at_a_node).collect_vec());
        for (k, mode) in modes.iter_mut().enumerate() {
            *mode *= Complex::cis(PI * k as f64 / (2 * cells) as f64);
        }
        fourier.transform_to_values(&modes)
    };
    for values in &mut samples.values {
        // Each pass moves the last axis, and makes it the first.
        for _ in 0..samples.dim {
            let count = values.len() / n;
            let mut turned = vec![0.0; count * cells];
            for (index, line) in values.chunks_exact(n).enumerate() {
                for (place, value) in turned[index..].iter_mut().step_by(count).zip(moved(line)) {
                    *place = value;
                }
            }
            *values = turned;
        }
    }
    samples.n = cells;
    Ok(())
}
