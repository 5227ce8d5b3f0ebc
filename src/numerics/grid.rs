//! The grid and its table of modes.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::error::require;
use crate::{Boundary, SetupError};

/// `N` points along each of `d` axes of the box `[−L/2, L/2]ᵈ`, which is periodic unless it is given
/// [walls](Grid::with_boundary).
///
/// Values on the grid are stored in row-major order: `x` is the slowest axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    dim: usize,
    n: usize,
    length: f64,
    boundary: Boundary,
}

/// One stored mode. Real periodic data need only the modes whose last index is not negative. Between walls no index is
/// negative, and every coefficient is real.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// The integer wave vector j, zero on the axes that the grid lacks.
    pub index: [i32; 3],
    /// |k|².
    pub k_squared: f64,
    /// How many modes of the full spectrum this one stands for. Between walls, that spectrum is the one of
    /// the wave together with its reflections.
    pub multiplicity: f64,
}

impl Mode {
    /// |j|, the length of the integer wave vector.
    pub fn number(&self) -> f64 {
        self.index
            .iter()
            .map(|&j| f64::from(j).powi(2))
            .sum::<f64>()
            .sqrt()
    }

    /// The whole number nearest to |j|.
    pub fn shell(&self) -> usize {
        (self.number() + 0.5) as usize
    }
}

impl Grid {
    /// The maximum total number of points of a grid.
    pub const MAX_POINTS: usize = 1 << 24;

    /// A grid of `n` points on each of `dim` axes of the given length.
    ///
    /// # Errors
    /// Unless `dim` is 1, 2 or 3, `n ≥ 4`, `length > 0`, and there are at most
    /// [`Grid::MAX_POINTS`] points.
    pub fn new(dim: usize, n: usize, length: f64) -> Result<Self, SetupError> {
        require(
            (1..=3).contains(&dim),
            "the dimension",
            dim as f64,
            "1, 2 or 3",
        )?;
        require(n >= 4, "N", n as f64, "at least 4")?;
        require(length > 0.0, "L", length, "positive")?;
        if n.saturating_pow(dim as u32) > Self::MAX_POINTS {
            return Err(SetupError::TooManyPoints { n, dim });
        }
        Ok(Self {
            dim,
            n,
            length,
            boundary: Boundary::Periodic,
        })
    }

    /// Returns this grid with another `boundary`. Between walls, the points are the middles of `N` equal cells.
    ///
    /// ```
    /// use kgscope::{Boundary, Grid};
    ///
    /// let string = Grid::new(1, 4, 8.0)?.with_boundary(Boundary::Fixed);
    /// assert_eq!([0, 1, 2, 3].map(|j| string.coordinate(j)), [-3.0, -1.0, 1.0, 3.0]);
    /// # Ok::<(), kgscope::SetupError>(())
    /// ```
    #[must_use]
    pub fn with_boundary(self, boundary: Boundary) -> Self {
        Self { boundary, ..self }
    }

    /// Returns this grid with `n` points on each axis.
    pub(crate) fn with_n(self, n: usize) -> Result<Self, SetupError> {
        Ok(Self::new(self.dim, n, self.length)?.with_boundary(self.boundary))
    }

    /// The condition at the ends of each axis.
    #[must_use]
    pub fn boundary(&self) -> Boundary {
        self.boundary
    }

    pub(crate) fn has_walls(&self) -> bool {
        self.boundary.has_walls()
    }

    /// Whether a constant is one of the modes. If so, it is stored first.
    pub(crate) fn has_constant_mode(&self) -> bool {
        self.boundary != Boundary::Fixed
    }

    /// The dimension `d`.
    #[must_use]
    pub fn dim(&self) -> usize {
        self.dim
    }

    /// `N`, the number of points on each axis.
    #[must_use]
    pub fn n(&self) -> usize {
        self.n
    }

    /// `L`, the length of each axis.
    #[must_use]
    pub fn length(&self) -> f64 {
        self.length
    }

    /// Returns the number of points to use in estimates of memory. A 1D grid whose N has a prime factor above 31 counts
    /// twice, because its FFT needs far larger buffers. Walls double the count too, since they store twice as many modes.
    pub(crate) fn points_in_memory(&self) -> u64 {
        let rough_part = (2..32).fold(self.n(), |mut n, factor| {
            while n.is_multiple_of(factor) {
                n /= factor;
            }
            n
        });
        (self.points() as u64)
            << (u8::from(self.dim() == 1 && rough_part > 1) + u8::from(self.has_walls()))
    }

    /// `Nᵈ`, the number of points in all.
    #[must_use]
    pub fn points(&self) -> usize {
        self.n.pow(self.dim as u32)
    }

    /// The position of the `j`-th point on any axis: `−L/2 + jL/N`, or `−L/2 + (j + ½)L/N` between walls.
    #[must_use]
    pub fn coordinate(&self, j: usize) -> f64 {
        if self.has_walls() {
            self.length * ((j as f64 - (self.n - 1) as f64 / 2.0) / self.n as f64)
        } else {
            self.length * (j as f64 / self.n as f64 - 0.5)
        }
    }

    /// Each mode's [wave vector](Boundary) `k`, in the order of a state's [coefficients](crate::State::coefficients). It
    /// is zero on the axes that the grid lacks. On a periodic grid with even `N`, the index `N/2` stands for `−N/2` too.
    #[must_use]
    pub fn wave_vectors(&self) -> impl ExactSizeIterator<Item = [f64; 3]> + use<> {
        let step = self.wave_number_step();
        (self.modes()).map(move |mode| mode.index.map(|j| f64::from(j) * step))
    }

    /// The index along `axis` of the point that is stored at `point`.
    pub(crate) fn index_along(&self, axis: usize, point: usize) -> usize {
        point / self.n.pow((self.dim - 1 - axis) as u32) % self.n
    }

    /// Returns the number of points in one period of the modes. Between walls, that holds the domain and its reflection.
    pub(crate) fn points_in_a_period(&self) -> usize {
        self.n << u8::from(self.has_walls())
    }

    /// Returns the smallest wave number above zero.
    pub(crate) fn wave_number_step(&self) -> f64 {
        TAU / if self.has_walls() {
            2.0 * self.length
        } else {
            self.length
        }
    }

    /// Returns the range of the sizes of the modes' indices on one axis.
    pub(crate) fn mode_numbers(&self) -> RangeInclusive<u32> {
        let n = self.n as u32;
        match self.boundary {
            Boundary::Periodic => 0..=n / 2,
            Boundary::Fixed => 1..=n,
            Boundary::Free => 0..=n - 1,
        }
    }

    /// Returns the largest index of a mode on one axis.
    pub(crate) fn highest_number(&self) -> u32 {
        *self.mode_numbers().end()
    }

    /// Whether the mode with the index j alternates from point to point, and so is its own mirror image.
    pub(crate) fn is_nyquist(&self, j: i32) -> bool {
        2 * j.unsigned_abs() as usize == self.points_in_a_period()
    }

    /// The number of modes that a real FFT has along the last axis.
    pub(crate) fn half(&self) -> usize {
        self.n / 2 + 1
    }

    pub(crate) fn mode_count(&self) -> usize {
        if self.has_walls() {
            self.points()
        } else {
            self.points() / self.n * self.half()
        }
    }

    /// Every stored mode, in the order of storage.
    pub(crate) fn modes(self) -> impl ExactSizeIterator<Item = Mode> {
        (0..self.mode_count()).map(move |slot| self.mode(slot))
    }

    /// Returns the mode that is stored at the index `slot`.
    pub(crate) fn mode(&self, slot: usize) -> Mode {
        let index = self.index_at(slot);
        let k = index.map(|j| f64::from(j) * self.wave_number_step());
        let images = |&j: &i32| {
            if j == 0 || self.is_nyquist(j) {
                1.0
            } else {
                2.0
            }
        };
        Mode {
            index,
            k_squared: k.iter().map(|k| k * k).sum(),
            multiplicity: if self.has_walls() {
                index.iter().map(images).product()
            } else {
                images(&index[self.dim - 1])
            },
        }
    }

    /// Returns the integer wave vector that is stored at `slot`.
    #[expect(clippy::cast_possible_wrap, reason = "N is at most 2^24")]
    fn index_at(&self, slot: usize) -> [i32; 3] {
        let (n, mut index) = (self.n as i32, [0; 3]);
        if self.has_walls() {
            for (axis, j) in index[..self.dim].iter_mut().enumerate() {
                *j = self.index_along(axis, slot) as i32 + *self.mode_numbers().start() as i32;
            }
            return index;
        }
        let mut rest = (slot / self.half()) as i32;
        index[self.dim - 1] = (slot % self.half()) as i32;
        for j in index[..self.dim - 1].iter_mut().rev() {
            let bin = rest % n;
            *j = if 2 * bin > n { bin - n } else { bin };
            rest /= n;
        }
        index
    }

    /// Returns the weight w such that Re(w·q) is a `mode`'s part of the value at the point with these `indices`.
    #[cfg(feature = "cli")]
    pub(crate) fn mode_at(&self, mode: Mode, indices: [usize; 3]) -> crate::Complex {
        let offset = if self.has_walls() { 0.5 } else { 0.0 };
        let turns = (0..self.dim).map(|axis| {
            f64::from(mode.index[axis])
                * ((indices[axis] as f64 + offset) / self.points_in_a_period() as f64)
        });
        mode.multiplicity
            * match self.boundary {
                Boundary::Periodic => crate::Complex::cis(TAU * turns.sum::<f64>()),
                Boundary::Fixed => turns
                    .map(|turns| (TAU * turns).sin())
                    .product::<f64>()
                    .into(),
                Boundary::Free => turns
                    .map(|turns| (TAU * turns).cos())
                    .product::<f64>()
                    .into(),
            }
    }

    /// Returns the largest shell number, that of the corner of the spectrum.
    pub(crate) fn highest_shell(&self) -> usize {
        ((f64::from(self.highest_number()).powi(2) * self.dim as f64).sqrt() + 0.5) as usize
    }

    /// Returns each stored mode's shell |j| ≈ 0, 1, 2, …, and its weight in a sum over that shell. In 1D a shell is one
    /// mode, and its mirror image is not counted again.
    pub(crate) fn shells(&self) -> impl Iterator<Item = (usize, f64)> {
        let is_a_line = self.dim == 1;
        self.modes().map(move |mode| {
            (
                mode.shell(),
                if is_a_line { 1.0 } else { mode.multiplicity },
            )
        })
    }

    /// Adds up a value of each stored mode over the [shells](Self::shells).
    pub(crate) fn shell_sums(&self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        if self.dim == 1 {
            return std::iter::repeat_n(0.0, usize::from(!self.has_constant_mode()))
                .chain(values)
                .collect();
        }
        let mut sums = vec![0.0; self.highest_shell() + 1];
        for ((shell, weight), value) in self.shells().zip(values) {
            sums[shell] += weight * value;
        }
        sums
    }

    /// Returns the index at which the wave vector `index` is stored. The grid must have that mode, and its last
    /// component must not be negative.
    #[expect(clippy::cast_possible_wrap, reason = "N is at most 2^24")]
    pub(crate) fn slot(&self, index: [i32; 3]) -> usize {
        if self.has_walls() {
            let first = *self.mode_numbers().start() as usize;
            return index[..self.dim]
                .iter()
                .fold(0, |slot, &j| slot * self.n + j as usize - first);
        }
        let bin = |j: i32| j.rem_euclid(self.n as i32) as usize;
        let row = index[..self.dim - 1]
            .iter()
            .fold(0, |row, &j| row * self.n + bin(j));
        row * self.half() + bin(index[self.dim - 1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_half_spectrum_stands_for_every_mode_once() {
        for (dim, n) in [(1, 8), (1, 9), (2, 6), (2, 5), (3, 4), (3, 7)] {
            let grid = Grid::new(dim, n, 3.0).unwrap();
            let total: f64 = grid.modes().map(|mode| mode.multiplicity).sum();
            assert_eq!(total as usize, grid.points());
            for (slot, mode) in grid.modes().enumerate() {
                assert_eq!(grid.slot(mode.index), slot);
            }
        }
    }

    #[test]
    fn impossible_grids_are_refused() {
        for (dim, n, length) in [
            (0, 8, 1.0),
            (4, 8, 1.0),
            (1, 3, 1.0),
            (1, 8, 0.0),
            (1, 8, f64::INFINITY),
        ] {
            assert!(matches!(
                Grid::new(dim, n, length),
                Err(SetupError::OutOfRange { .. })
            ));
        }
        assert!(Grid::new(3, 256, 1.0).is_ok());
        for n in [257, usize::MAX] {
            assert_eq!(
                Grid::new(3, n, 1.0),
                Err(SetupError::TooManyPoints { n, dim: 3 })
            );
        }
    }
}
