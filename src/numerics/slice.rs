//! The plane and the line along which a solution in 2D or 3D is looked at.

#[cfg(feature = "cli")]
use crate::{Complex, Grid};

pub const AXES: [&str; 3] = ["x", "y", "z"];

/// A plane of the grid, and a line in it. Each position is rounded to the nearest grid point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg(feature = "cli")]
pub struct Slice {
    /// In 3D, the axis that the plane is normal to.
    pub normal: usize,
    /// In 3D, the plane's position along the `normal` axis.
    pub depth: f64,
    /// The line's position along the plane's second axis.
    pub line: f64,
}

#[cfg(feature = "cli")]
impl Default for Slice {
    fn default() -> Self {
        Self {
            normal: 2,
            depth: 0.0,
            line: 0.0,
        }
    }
}

#[cfg(feature = "cli")]
impl Slice {
    /// Returns the axis along the line, and the plane's other axis.
    pub fn axes(&self, dim: usize) -> [usize; 2] {
        match (dim, self.normal) {
            (3, 0) => [1, 2],
            (3, 1) => [0, 2],
            _ => [0, 1],
        }
    }

    /// The index of the grid point nearest to `position`.
    pub fn index(grid: Grid, position: f64) -> usize {
        if grid.has_walls() {
            return (((position / grid.length() + 0.5) * grid.n() as f64) as usize)
                .min(grid.n() - 1);
        }
        ((position / grid.length() + 0.5).rem_euclid(1.0) * grid.n() as f64).round() as usize
            % grid.n()
    }

    /// Returns the position of the grid point nearest to `position`.
    pub fn snapped(grid: Grid, position: f64) -> f64 {
        grid.coordinate(Self::index(grid, position))
    }

    /// Returns a weight for each mode, such that Σ Re(weight·q) is the value of u at `position` on the line.
    pub(crate) fn weights_at(&self, grid: Grid, position: f64) -> Vec<Complex> {
        let mut point = [self.depth; 3];
        let [along, across] = self.axes(grid.dim());
        (point[along], point[across]) = (position, self.line);
        let indices = point.map(|position| Self::index(grid, position));
        grid.modes()
            .map(|mode| grid.mode_at(mode, indices))
            .collect()
    }

    /// Picks the values along the line out of the `values` on the whole grid.
    pub fn line_of(&self, grid: Grid, values: &[f64]) -> Vec<f64> {
        self.row_of(grid, values, Self::index(grid, self.line))
            .collect()
    }

    /// Picks the values along one `row` of the plane, parallel to the line, out of the `values` on the whole grid.
    pub fn row_of(&self, grid: Grid, values: &[f64], row: usize) -> impl Iterator<Item = f64> {
        let (n, dim) = (grid.n(), grid.dim());
        let stride = |axis: usize| n.pow((dim - 1 - axis) as u32);
        let [along, across] = self.axes(dim);
        let start = match dim {
            1 => 0,
            2 => row,
            _ => row * stride(across) + Self::index(grid, self.depth) * stride(self.normal),
        };
        values[start..]
            .iter()
            .step_by(stride(along))
            .take(n)
            .copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn between_walls_the_weights_give_the_value_at_the_nearest_point() {
        for boundary in [crate::Boundary::Fixed, crate::Boundary::Free] {
            let grid = Grid::new(2, 5, 5.0).unwrap().with_boundary(boundary);
            let state = crate::Recipe::RoughPaper.draw(grid, 1.0, 1, 1.0).unwrap();
            let slice = Slice {
                line: 2.5,
                ..Slice::default()
            };
            let terms = slice.weights_at(grid, -0.6).into_iter().zip(&state.q);
            let u: f64 = terms.map(|(weight, q)| (weight * q).re).sum();
            assert!((u - state.u()[5 + 4]).abs() < 1e-15);
        }
    }

    #[test]
    fn a_line_runs_along_its_axis_through_the_chosen_points() {
        // Each value spells its indices: 100x + 10y + z. The points lie at −2, −1, 0 and 1.
        let grid = Grid::new(3, 4, 4.0).unwrap();
        let values: Vec<f64> = (0..64)
            .map(|i| f64::from(i / 16 * 100 + i / 4 % 4 * 10 + i % 4))
            .collect();
        let line = |normal| {
            Slice {
                normal,
                depth: 0.9,
                line: -1.2,
            }
            .line_of(grid, &values)
        };
        assert_eq!(line(0), [301.0, 311.0, 321.0, 331.0]);
        assert_eq!(line(1), [31.0, 131.0, 231.0, 331.0]);
        assert_eq!(line(2), [13.0, 113.0, 213.0, 313.0]);
        assert_eq!(
            Slice::default().line_of(Grid::new(2, 4, 4.0).unwrap(), &values[..16]),
            [2.0, 12.0, 22.0, 32.0]
        );
    }
}
