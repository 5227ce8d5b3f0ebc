//! The sizes of a state's modes, and which of them are empty.

use crate::State;
use crate::figures::model::{Point, Scale, Trace};

/// A mode this many decades below the largest may hold nothing but rounding errors.
pub const ROUNDING_DECADES: f64 = 13.0;
/// A spectrum that falls to that level by this many decades at once has a gap there, and is not merely decaying.
const CLIFF_DECADES: f64 = 3.0;

/// |û(k)| for k > 0, as logarithms. In 2D and 3D it is the root of the sum of |û|² over each shell of |k|.
#[derive(Clone, Debug, PartialEq)]
pub struct Spectrum {
    /// The curve through all modes.
    pub all: Trace,
    /// The curve without the empty modes, such as those that a symmetry rules out. A line down to them would be a
    /// wedge.
    pub filled: Trace,
    /// Whether so many modes are empty that the others are drawn one by one.
    pub has_gaps: bool,
}

impl Spectrum {
    pub fn new(state: &State) -> Self {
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
            grid.dim() == 1
                && grid.is_nyquist(grid.highest_number().cast_signed())
                && grid.n() > 4
                && *power < 1e-3 * neighbour
        });
        let size = |power: f64| Scale::Log.position(unit * power.sqrt());
        let point = |(j, &power): (usize, &f64)| {
            [
                Scale::Log.position(j as f64 * grid.wave_number_step()),
                size(power),
            ]
        };
        let points: Vec<Point> = powers.iter().enumerate().skip(1).map(point).collect();

        let rounding = size(powers.iter().copied().fold(0.0, f64::max)) - ROUNDING_DECADES;
        let is_a_cliff = |pair: &[Point]| {
            let (a, b) = (pair[0][1], pair[1][1]);
            a.min(b) <= rounding && a.max(b) > rounding + CLIFF_DECADES
        };
        let has_a_cliff = points.windows(2).any(is_a_cliff);
        let floor = if has_a_cliff { rounding } else { size(0.0) };
        let is_filled = |point: &Point| point[1] > floor;
        let leading = points.iter().take_while(|point| is_filled(point)).count();
        let filled: Option<Vec<Point>> =
            (leading < points.len()).then(|| points.iter().copied().filter(is_filled).collect());
        // Empty modes at the far end alone, as in the corners of a grid, just shorten the line.
        let is_broken = |filled: &Vec<Point>| {
            filled.len() > leading || leading < grid.highest_number() as usize / 2
        };
        let has_gaps = has_a_cliff && filled.as_ref().is_some_and(is_broken);
        let all = Trace::new(points);
        Self {
            filled: filled.map_or_else(|| all.clone(), Trace::new),
            all,
            has_gaps,
        }
    }
}
