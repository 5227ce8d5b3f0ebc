//! Values on the grid, as curves and images.

use crate::analysis::Timeline;
use crate::analysis::playback::{Segment, spacetime};
use crate::figures::model::{Interval, Point, Raster, Trace};
use crate::numerics::Slice;
use crate::{Boundary, Grid, State};

/// The N on which the curves of a coarse grid are drawn.
pub const FINE_N: usize = 1024;

/// Whether the `grid` has so few points that a plot marks them, and draws their interpolant in place of a polygon.
pub fn is_coarse(grid: Grid) -> bool {
    grid.dim() == 1 && grid.n() <= 32
}

/// Returns the grid's own points of a [`closed`] curve on a coarse `grid`.
pub fn grid_points(grid: Grid, curve: &Trace) -> &[Point] {
    &curve.points()[usize::from(grid.has_walls())..][..grid.n()]
}

/// Returns the trigonometric interpolant of a [`closed`] curve on a coarse `grid`, unless its values are not finite.
pub fn interpolant(grid: Grid, curve: &Trace) -> Option<Trace> {
    let values: Vec<f64> = grid_points(grid, curve)
        .iter()
        .map(|point| point[1])
        .collect();
    let fine = State::from_values(grid, &values, &values)
        .ok()?
        .resampled(grid.with_n(FINE_N).ok()?);
    Some(closed(fine.grid(), &fine.u()))
}

/// Returns the curve of the values along one grid line, from one end of the domain to the other.
pub fn closed(grid: Grid, line: &[f64]) -> Trace {
    let (end, last) = (grid.length() / 2.0, line.len() - 1);
    // At a free end, a parabola with no slope there goes through the last two values.
    let level = |outer: f64, inner: f64| outer + (outer - inner) / 8.0;
    let (left, right) = match grid.boundary() {
        Boundary::Periodic => (None, line[0]),
        Boundary::Fixed => (Some(0.0), 0.0),
        Boundary::Free => (
            Some(level(line[0], line[1])),
            level(line[last], line[last - 1]),
        ),
    };
    let inside = line
        .iter()
        .enumerate()
        .map(|(j, &value)| [grid.coordinate(j), value]);
    Trace::new(
        left.map(|value| [-end, value])
            .into_iter()
            .chain(inside)
            .chain([[end, right]])
            .collect(),
    )
}

/// Returns the outer edges of `cells` cells across the domain, each centred on its grid points.
fn cell_edges(grid: Grid, cells: usize) -> Interval {
    let (length, n) = (grid.length(), grid.n());
    if grid.has_walls() {
        return Interval::new(-length / 2.0, length / 2.0);
    }
    let cell = length / cells.min(n) as f64;
    let low = -length / 2.0 - length / (2 * n) as f64;
    // The period is closed by repeating the first cell.
    Interval::new(low, low + length + cell)
}

/// Repeats the first of the `cells` at their end, if the grid is periodic.
fn close_period<T: Clone>(grid: Grid, mut cells: Vec<T>) -> Vec<T> {
    cells.extend((!grid.has_walls()).then(|| cells[0].clone()));
    cells
}

/// Returns the image of `u` on the plane of a `slice`, averaged down if the grid is very fine.
pub fn plane_image(grid: Grid, u: &[f64], slice: Slice) -> Raster {
    let row = |row: usize| slice.row_of(grid, u, row).collect();
    let mut rows: Vec<Vec<f64>> = (0..grid.n()).map(row).collect();
    let extent = Interval::around(rows.iter().flatten().copied());
    if grid.n() > spacetime::MAX_COLUMNS {
        // Each pass averages along the rows, and turns them into columns.
        for _ in 0..2 {
            let short: Vec<Vec<f64>> = rows
                .into_iter()
                .map(|row| spacetime::averaged(grid, row))
                .collect();
            let column = |index: usize| short.iter().map(|row| row[index]).collect();
            rows = (0..spacetime::MAX_COLUMNS).map(column).collect();
        }
    }
    let edges = [cell_edges(grid, rows.len()); 2];
    let rows = rows
        .into_iter()
        .map(|row| close_period(grid, row))
        .collect();
    Raster::new(close_period(grid, rows), edges).averaged_from(extent)
}

/// Returns the space–time image of the rows that a `segment` has so far, or `None` if it has none.
pub fn segment_image(segment: &Segment, timeline: Timeline, grid: Grid) -> Option<Raster> {
    let [first, row_time] = [*segment.stretch.ticks.start(), segment.stride]
        .map(|ticks| segment.stretch.time_of(ticks, timeline));
    let times = Interval::new(
        first - row_time / 2.0,
        first + (segment.rows.len() as f64 - 0.5) * row_time,
    );
    let edges = [cell_edges(grid, segment.rows.first()?.len()), times];
    let rows = segment
        .rows
        .iter()
        .cloned()
        .map(|row| close_period(grid, row));
    let [least, largest] = segment.extremes;
    Some(Raster::new(rows.collect(), edges).averaged_from(Interval::new(least, largest)))
}
