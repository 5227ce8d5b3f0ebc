//! The part of a plot that is in view, as a scene holds it.

use super::Plot;
use super::model::{Figure, Interval, Scale};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zoom {
    pub plot: Plot,
    /// The index of the method whose column it is, if that has axes of its own.
    pub column: Option<usize>,
    /// The values in view along x and along y, for an axis that is zoomed.
    pub values: [Option<Interval>; 2],
}

impl Zoom {
    /// Whether the [`positions`](Self::positions) that a figure gave this zoom leave out one of its axes.
    pub fn is_left_out_of(&self, positions: [Option<Interval>; 2]) -> bool {
        positions.map(|axis| axis.is_some()) != self.values.map(|axis| axis.is_some())
    }

    /// Converts the zoom to positions on the axes of the `figure`. An axis stays whole if its zoom would show none of
    /// the data, or if it is logarithmic and the zoom reaches down to 0.
    pub fn positions(&self, figure: &Figure) -> [Option<Interval>; 2] {
        [(self.values[0], &figure.x), (self.values[1], &figure.y)].map(|(values, axis)| {
            let values = values.filter(|values| axis.scale != Scale::Log || values.low > 0.0)?;
            let [low, high] = [values.low, values.high].map(|value| axis.scale.position(value));
            let misses =
                !axis.extent.is_empty() && (high < axis.extent.low || low > axis.extent.high);
            (low < high && !misses).then(|| Interval::new(low, high))
        })
    }
}
