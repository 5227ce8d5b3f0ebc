//! Pulls a bump out of a wave.

use crate::Grid;

/// A Gaussian bump that suits the boundary, since its reflections in the walls or its periodic copies are added to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bump {
    pub centre: [f64; 3],
    /// The distance at which the bump has fallen by a factor e. It is widened until the grid resolves it.
    pub width: f64,
}

impl Bump {
    /// Returns the bump's values on the `grid`. Its height at the centre is 1.
    pub fn on(self, grid: Grid) -> Vec<f64> {
        let lines: Vec<Vec<f64>> = self.centre[..grid.dim()]
            .iter()
            .map(|&centre| self.along_an_axis(grid, centre))
            .collect();
        let value = |point| {
            lines
                .iter()
                .enumerate()
                .map(|(axis, line)| line[grid.index_along(axis, point)])
                .product()
        };
        (0..grid.points()).map(value).collect()
    }

    fn along_an_axis(self, grid: Grid, centre: f64) -> Vec<f64> {
        let (length, reflection) = (grid.length(), grid.boundary().reflection());
        let width = self
            .width
            .max(2.0 * length / grid.n() as f64)
            .min(length / 4.0);
        // On a fixed end itself, the reflection would cancel the bump.
        let reach = length / 2.0 - if reflection < 0.0 { width } else { 0.0 };
        let centre = centre.clamp(-reach, reach);
        let image = if grid.has_walls() { -centre } else { centre };
        let gaussian = |distance: f64| (-(distance / width).powi(2)).exp();
        let value = |x: f64| {
            gaussian(x - centre)
                + reflection * (gaussian(x - image - length) + gaussian(x - image + length))
        };
        let height = value(centre);
        (0..grid.n())
            .map(|j| value(grid.coordinate(j)) / height)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Boundary, State};

    #[test]
    fn a_bump_is_smooth_under_its_boundary_wherever_it_is() {
        for boundary in [Boundary::Periodic, Boundary::Fixed, Boundary::Free] {
            for centre in [-9.0, -4.0, -3.8, 0.3, 3.5] {
                let grid = Grid::new(1, 128, 8.0).unwrap().with_boundary(boundary);
                let values = Bump {
                    centre: [centre; 3],
                    width: 0.5,
                }
                .on(grid);
                let top = values.iter().copied().fold(0.0, f64::max);
                assert!((0.99..1.2).contains(&top), "{boundary}, {centre}: {top}");
                let state = State::from_values(grid, &values, &values).unwrap();
                assert!(
                    state.q.last().unwrap().norm() < 1e-15,
                    "{boundary}, {centre}"
                );
            }
        }
    }
}
