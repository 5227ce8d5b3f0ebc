//! Modes, up to the signs and the order of their indices, which do not change the frequency.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::PI;
use std::fmt;

use itertools::Itertools;

use crate::Equation;
#[cfg(feature = "cli")]
use crate::Grid;

/// The Fourier modes whose indices differ only in sign and order, and which therefore share a frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModeClass {
    /// The absolute values of the indices, and zero on the axes that the grid lacks.
    pub index: [u32; 3],
    dim: u8,
    /// The frequency in the linear part that the methods solve exactly, which includes the shift.
    pub omega: f64,
    shift: f64,
}

impl ModeClass {
    pub fn new(equation: &Equation, index: [u32; 3]) -> Self {
        let grid = equation.grid();
        let k_squared = squared(index) as f64 * grid.wave_number_step().powi(2);
        Self {
            index,
            dim: grid.dim() as u8,
            omega: (k_squared + equation.mass()).sqrt(),
            shift: equation.shift(),
        }
    }

    /// Iterates over every mode, the lowest first, each with its indices in rising order.
    pub fn all(equation: &Equation) -> impl Iterator<Item = Self> {
        let (dim, (bottom, top)) = (
            equation.grid().dim(),
            equation.grid().mode_numbers().into_inner(),
        );
        // The modes are generated lazily, since a large grid has far more than most callers look at.
        let mut frontier = BinaryHeap::from([Reverse((0, Self::lowest(equation).index))]);
        std::iter::from_fn(move || {
            let Reverse((_, index)) = frontier.pop()?;
            // Each is reached one way: from the mode whose first index above the lowest is one less.
            for axis in (0..dim).take_while(|&axis| axis == 0 || index[axis - 1] == bottom) {
                if index[axis] < if axis + 1 < dim { index[axis + 1] } else { top } {
                    let mut next = index;
                    next[axis] += 1;
                    frontier.push(Reverse((squared(next), next)));
                }
            }
            Some(Self::new(equation, index))
        })
    }

    /// Iterates over the lowest modes and every mode along the last axis. In 1D these are all, and otherwise a fair
    /// sample of ω.
    pub fn selection(equation: &Equation) -> impl Iterator<Item = Self> {
        let grid = equation.grid();
        let along_the_axis = grid.mode_numbers().map(move |j| {
            let mut index = Self::lowest(equation).index;
            index[grid.dim() - 1] = j;
            Self::new(equation, index)
        });
        Self::all(equation).take(1024).chain(along_the_axis)
    }

    pub fn lowest(equation: &Equation) -> Self {
        Self::new(
            equation,
            equation.grid().mode(0).index.map(i32::unsigned_abs),
        )
    }

    pub fn highest(equation: &Equation) -> Self {
        let grid = equation.grid();
        let mut index = [0; 3];
        index[..grid.dim()].fill(grid.highest_number());
        Self::new(equation, index)
    }

    /// Returns this mode with another frequency, for curves that run between the grid's modes.
    #[cfg(feature = "cli")]
    pub fn with_omega(self, omega: f64) -> Self {
        Self { omega, ..self }
    }

    /// |j|, the length of the integer wave vector.
    #[cfg(feature = "cli")]
    pub fn number(self) -> f64 {
        (squared(self.index) as f64).sqrt()
    }

    /// λ + σ: the slope of the force that the methods step, if f = λu.
    pub fn stepped_slope(self, lambda: f64) -> f64 {
        lambda + self.shift
    }

    /// ω̃ = √(|k|² + ρ − λ), the true frequency under the force f = λu, or 0 if there is none.
    pub fn true_omega(self, lambda: f64) -> f64 {
        (self.omega.powi(2) - self.stepped_slope(lambda))
            .max(0.0)
            .sqrt()
    }

    /// Returns hω/π, the number of half turns that the mode makes in a step.
    pub fn half_turns(self, h: f64) -> f64 {
        h * self.omega / PI
    }

    /// The distance from hω/π to the nearest whole number.
    pub fn detuning(self, h: f64) -> f64 {
        (self.half_turns(h) - self.half_turns(h).round()).abs()
    }

    /// The m ≥ 1 for which hω = mπ to nine decimals, as when h is typed as `pi/10`.
    pub fn multiple_of_pi(self, h: f64) -> Option<u64> {
        let m = self.half_turns(h).round() as u64;
        (m >= 1 && self.detuning(h) < 5e-10).then_some(m)
    }

    /// Returns the index of this mode among a state's Fourier coefficients.
    #[cfg(feature = "cli")]
    pub(crate) fn slot(self, grid: Grid) -> usize {
        grid.slot(self.index.map(u32::cast_signed))
    }
}

/// Returns |j|², the squared length of an integer wave vector.
pub(super) fn squared(index: [u32; 3]) -> u64 {
    index.iter().map(|&j| u64::from(j).pow(2)).sum()
}

/// Writes the indices, such as `10`, or `3:4` in 2D.
impl fmt::Display for ModeClass {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}",
            self.index[..self.dim.into()].iter().format(":")
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Nonlinearity;

    #[test]
    fn all_are_listed_once_and_in_order() {
        // Of 0 to 4 there are 5 single indices, 15 rising pairs and 35 rising triples.
        for (dim, count) in [(1, 5), (2, 15), (3, 35)] {
            let equation = Equation::new(
                Grid::new(dim, 9, 1.0).unwrap(),
                0.0,
                Nonlinearity::default(),
            )
            .unwrap();
            let keys: Vec<_> = ModeClass::all(&equation)
                .map(|mode| (squared(mode.index), mode.index))
                .collect();
            assert_eq!(keys.len(), count);
            assert!(keys.is_sorted_by(|a, b| a < b));
            assert!(keys.iter().all(|(_, index)| index[..dim].is_sorted()));
            assert!(keys.iter().all(|(_, index)| index[dim - 1] <= 4));
        }
    }
}
