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
    /// Those on the axes of the `figure`. A logarithmic axis cannot show values from 0 down, and stays whole.
    pub fn positions(&self, figure: &Figure) -> [Option<Interval>; 2] {
        [(0, figure.x.scale), (1, figure.y.scale)].map(|(axis, scale)| {
            let values =
                self.values[axis].filter(|values| scale != Scale::Log || values.low > 0.0)?;
            let positions = Interval::new(scale.position(values.low), scale.position(values.high));
            Some(positions).filter(|positions| positions.span() > 0.0)
        })
    }
}
