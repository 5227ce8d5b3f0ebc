//! Modes, up to the signs and the order of their indices, which do not change the frequency.

use std::fmt;

use crate::{Equation, Grid};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mode {
    /// The sizes of the indices, and zero on the axes that the grid lacks.
    pub index: [u32; 3],
    dim: u8,
    pub omega: f64,
}

impl Mode {
    pub fn new(equation: &Equation, index: [u32; 3]) -> Self {
        let grid = equation.grid();
        let k_squared = squared(index) as f64 * grid.wave_number_step().powi(2);
        Self {
            index,
            dim: grid.dim() as u8,
            omega: (k_squared + equation.rho()).sqrt(),
        }
    }

    /// Every mode with its indices in rising order, the lowest first.
    pub fn all(equation: &Equation) -> impl Iterator<Item = Self> {
        let (dim, top) = (equation.grid().dim(), (equation.grid().n() / 2) as u32);
        let mut indices = Vec::new();
        for last in 0..=top {
            match dim {
                1 => indices.push([last, 0, 0]),
                2 => indices.extend((0..=last).map(|first| [first, last, 0])),
                _ => indices.extend(
                    (0..=last)
                        .flat_map(|middle| (0..=middle).map(move |first| [first, middle, last])),
                ),
            }
        }
        indices.sort_unstable_by_key(|&index| (squared(index), index));
        indices.into_iter().map(|index| Self::new(equation, index))
    }

    pub fn highest(equation: &Equation) -> Self {
        let grid = equation.grid();
        Self::new(
            equation,
            [0, 1, 2].map(|axis| {
                if axis < grid.dim() {
                    (grid.n() / 2) as u32
                } else {
                    0
                }
            }),
        )
    }

    /// |j|, the length of the integer wave vector.
    pub fn number(self) -> f64 {
        (squared(self.index) as f64).sqrt()
    }

    /// ω̃ = √(ω² − λ), the frequency under the force f = λu, or 0 if there is none.
    pub fn shifted_omega(self, lambda: f64) -> f64 {
        (self.omega.powi(2) - lambda).max(0.0).sqrt()
    }

    /// Where a state keeps it.
    pub(crate) fn slot(self, grid: Grid) -> usize {
        grid.slot(self.index.map(u32::cast_signed))
    }
}

pub(super) fn squared(index: [u32; 3]) -> u64 {
    index.iter().map(|&j| u64::from(j).pow(2)).sum()
}

/// Such as `10`, or `3:4` in 2D.
impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.index[0])?;
        self.index[1..self.dim.into()]
            .iter()
            .try_for_each(|j| write!(formatter, ":{j}"))
    }
}
