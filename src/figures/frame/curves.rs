//! Values on the grid, as curves and images.

use crate::Grid;
use crate::analysis::Timeline;
use crate::analysis::playback::{Segment, spacetime};
use crate::figures::model::{Interval, Raster, Trace};
use crate::numerics::Slice;

/// Returns the curve of the values along one grid line, with the first repeated at L/2 to close the period.
pub fn closed(grid: Grid, line: &[f64]) -> Trace {
    Trace::new(
        line.iter()
            .chain(line.first())
            .enumerate()
            .map(|(j, &value)| [grid.coordinate(j), value])
            .collect(),
    )
}

/// Returns the outer edges of `cells` cells across the period, the first being centred on its grid point.
fn cell_edges(grid: Grid, cells: usize) -> Interval {
    let (length, n) = (grid.length(), grid.n());
    let cell = length / cells.min(n) as f64;
    let low = -length / 2.0 - length / (2 * n) as f64;
    // The period is closed by repeating the first cell.
    Interval::new(low, low + length + cell)
}

fn close_period<T: Clone>(mut cells: Vec<T>) -> Vec<T> {
    cells.push(cells[0].clone());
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
            let short: Vec<Vec<f64>> = rows.into_iter().map(spacetime::averaged).collect();
            let column = |index: usize| short.iter().map(|row| row[index]).collect();
            rows = (0..spacetime::MAX_COLUMNS).map(column).collect();
        }
    }
    let edges = [cell_edges(grid, rows.len()); 2];
    let rows = rows.into_iter().map(close_period).collect();
    Raster::new(close_period(rows), edges).averaged_from(extent)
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
    let rows = segment.rows.iter().cloned().map(close_period);
    let [least, largest] = segment.extremes;
    Some(Raster::new(rows.collect(), edges).averaged_from(Interval::new(least, largest)))
}
