//! Values on the grid, as curves and images.

use crate::analysis::Timeline;
use crate::analysis::run::{Segment, spacetime};
use crate::figures::model::{Interval, Raster, Scale, Trace};
use crate::numerics::Slice;
use crate::{Grid, State};

/// The values along one axis, with the period closed at L/2.
pub fn closed(grid: Grid, line: &[f64]) -> Trace {
    Trace::new(
        line.iter()
            .chain(line.first())
            .enumerate()
            .map(|(j, &value)| [grid.coordinate(j), value])
            .collect(),
    )
}

/// |û(k)| for k > 0. In 2D and 3D, the root of the sum of |û|² over each shell of |k|.
pub fn spectrum(state: &State) -> Trace {
    let grid = state.grid();
    // The squares of a state that is about to diverge would overflow.
    let unit = state
        .q
        .iter()
        .map(|q| q.re.abs().max(q.im.abs()))
        .fold(1.0, f64::max);
    let mut powers = grid.shell_sums(state.q.iter().map(|q| (q / unit).norm_sqr()));
    // The `rough` recipe leaves the Nyquist mode empty. Until it fills, it would only draw a cliff.
    let neighbour = powers[powers.len() - 2];
    powers.pop_if(|power| {
        grid.dim() == 1 && grid.n().is_multiple_of(2) && grid.n() > 4 && *power < 1e-3 * neighbour
    });
    let point = |(j, power): (usize, &f64)| {
        [j as f64 * grid.wave_number_step(), unit * power.sqrt()]
            .map(|value| Scale::Log.position(value))
    };
    Trace::new(powers.iter().enumerate().skip(1).map(point).collect())
}

/// The edges of `cells` cells across the period, the first being centred on its grid point.
fn across(grid: Grid, cells: usize) -> Interval {
    let (length, n) = (grid.length(), grid.n());
    let cell = length / cells.min(n) as f64;
    let low = -length / 2.0 - length / (2 * n) as f64;
    // The period is closed by repeating the first cell.
    Interval::new(low, low + length + cell)
}

fn with_the_first_again<T: Clone>(mut cells: Vec<T>) -> Vec<T> {
    cells.push(cells[0].clone());
    cells
}

pub fn of_plane(grid: Grid, u: &[f64], slice: Slice) -> Raster {
    let count = grid.n().min(spacetime::MOST_COLUMNS);
    let row = |row: usize| {
        with_the_first_again(spacetime::averaged(
            &slice
                .row_of(grid, u, row * grid.n() / count)
                .collect::<Vec<_>>(),
        ))
    };
    Raster::new(
        with_the_first_again((0..count).map(row).collect()),
        [across(grid, count); 2],
    )
}

/// The rows of a segment so far, if it has any.
pub fn of_segment(segment: &Segment, timeline: Timeline, grid: Grid) -> Option<Raster> {
    let (first, row_time) = (
        timeline.time_of(*segment.steps.start()),
        timeline.time_of(segment.stride),
    );
    let times = Interval::new(
        first - row_time / 2.0,
        first + (segment.rows.len() as f64 - 0.5) * row_time,
    );
    let edges = [across(grid, segment.rows.first()?.len()), times];
    Some(Raster::new(
        segment
            .rows
            .iter()
            .cloned()
            .map(with_the_first_again)
            .collect(),
        edges,
    ))
}
