//! A solution at one instant.

use super::fourier::Fourier;
use super::simd::aligned::Aligned;
use super::simd::dispatch::{self, parts};
use crate::{Complex, Grid, SetupError};

/// The displacement `u` and the velocity `v = uₜ` on a grid, held as Fourier coefficients.
#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub(crate) grid: Grid,
    /// The coefficients of u.
    pub(crate) q: Aligned<Complex>,
    /// The coefficients of v.
    pub(crate) p: Aligned<Complex>,
}

impl State {
    pub(crate) fn zero(grid: Grid) -> Self {
        let q = Aligned::zeros(grid.mode_count());
        Self {
            grid,
            p: q.clone(),
            q,
        }
    }

    /// The state with the values `u` and `v` at the grid's points, last axis fastest.
    ///
    /// # Errors
    /// Unless each slice holds one finite value for each point.
    pub fn from_values(grid: Grid, u: &[f64], v: &[f64]) -> Result<Self, SetupError> {
        let expected = grid.points();
        if let Some(found) = [u.len(), v.len()]
            .into_iter()
            .find(|&count| count != expected)
        {
            return Err(SetupError::WrongCount { expected, found });
        }
        let mut fourier = Fourier::new(grid);
        Self {
            grid,
            q: fourier.transform_to_modes(u),
            p: fourier.transform_to_modes(v),
        }
        .check_finite()
    }

    /// The grid that the state lives on.
    #[must_use]
    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// The values of `u` at the grid's points, last axis fastest.
    #[must_use]
    pub fn u(&self) -> Vec<f64> {
        Fourier::new(self.grid).transform_to_values(&self.q)
    }

    /// The values of `v` at the grid's points, last axis fastest.
    #[must_use]
    pub fn v(&self) -> Vec<f64> {
        Fourier::new(self.grid).transform_to_values(&self.p)
    }

    /// The Fourier coefficients `[q, p]` of `u` and `v`: the DFT divided by the number of points.
    ///
    /// They follow [`Equation::frequencies`](crate::Equation::frequencies). Most mirror images, which a real
    /// field's other modes determine, are left out; which ones, and the order, may change between releases.
    ///
    /// Between walls they are the coefficients of the sines or cosines, halved for each index other than 0 and `N`.
    /// Their imaginary parts are zero, and must stay so.
    #[must_use]
    pub fn coefficients(&self) -> [&[Complex]; 2] {
        [&self.q, &self.p]
    }

    /// The [coefficients](State::coefficients), mutable, for writing an integrator's step. Real weights that depend only
    /// on a mode's frequency keep the fields real.
    pub fn coefficients_mut(&mut self) -> [&mut [Complex]; 2] {
        [&mut self.q, &mut self.p]
    }

    /// The Sobolev norm `‖u‖ᵣ`, where `‖u‖ᵣ² = Σ (1 + |k|²)ʳ |û(k)|²`.
    #[must_use]
    pub fn u_norm(&self, r: f64) -> f64 {
        norm(self.grid, r, self.q.iter().copied())
    }

    /// The Sobolev norm `‖v‖ᵣ`; see [`State::u_norm`].
    #[must_use]
    pub fn v_norm(&self, r: f64) -> f64 {
        norm(self.grid, r, self.p.iter().copied())
    }

    /// The error `‖u − u*‖₁/‖u*‖₁ + ‖v − v*‖₀/‖v*‖₀` against a reference `(u*, v*)`.
    ///
    /// Each denominator is at least a tenth of the other, since a standing wave's `u` or `v` passes
    /// through zero. If both are zero, the terms are left undivided.
    ///
    /// # Errors
    /// If the grids differ.
    pub fn error(&self, reference: &Self) -> Result<f64, SetupError> {
        self.error_in(1.0, reference)
    }

    /// The [error](State::error) in `Hʳ × Hʳ⁻¹`.
    pub(crate) fn error_in(&self, r: f64, reference: &Self) -> Result<f64, SetupError> {
        if self.grid != reference.grid {
            return Err(SetupError::GridMismatch);
        }
        Ok(ErrorNorm::new(self.grid, r).error(self, reference))
    }

    /// Returns the coefficient of u's constant mode, which is its mean. Fixed ends have no such mode, and give 0.
    pub(crate) fn constant_part(&self) -> f64 {
        if self.grid.has_constant_mode() {
            self.q[0].re
        } else {
            0.0
        }
    }

    /// The trigonometric interpolant on another grid of the same dimension and boundary, without the modes
    /// that the new grid cannot hold.
    pub(crate) fn resampled(&self, grid: Grid) -> Self {
        let old = self.grid;
        if old.n() == grid.n() {
            return Self {
                grid,
                ..self.clone()
            };
        }
        let coarse = if old.n() < grid.n() { old } else { grid };
        let fits = |j: i32| j.unsigned_abs() <= coarse.highest_number();
        let mut new = Self::zero(grid);
        for (slot, mode) in grid.modes().enumerate() {
            if !mode.index.into_iter().all(fits) {
                continue;
            }
            if grid.has_walls() {
                let from = old.slot(mode.index);
                let share = old.mode(from).multiplicity / mode.multiplicity;
                (new.q[slot], new.p[slot]) = (share * self.q[from], share * self.p[from]);
                continue;
            }
            // A coarse grid's Nyquist mode is a cosine, which a fine grid holds as ±N/2.
            let at_edge = |axis: usize| coarse.is_nyquist(mode.index[axis]);
            let edges = (0..3)
                .filter(|&axis| at_edge(axis))
                .fold(0_u8, |set, axis| set | 1 << axis);
            let (mirrors, share) = if old == coarse {
                (0, 0.5_f64.powf(edges.count_ones().into()))
            } else {
                (edges, 1.0)
            };
            for flips in (0..8).filter(|flips| flips & !mirrors == 0) {
                let index = [0, 1, 2]
                    .map(|axis| mode.index[axis] * if flips >> axis & 1 == 1 { -1 } else { 1 });
                let (q, p) = self.at_wave_vector(index);
                new.q[slot] += share * q;
                new.p[slot] += share * p;
            }
        }
        new
    }

    /// The coefficients of any wave vector, stored or not.
    fn at_wave_vector(&self, index: [i32; 3]) -> (Complex, Complex) {
        if index[self.grid.dim() - 1] < 0 {
            let (q, p) = self.at_wave_vector(index.map(|j| -j));
            return (q.conj(), p.conj());
        }
        let slot = self.grid.slot(index);
        (self.q[slot], self.p[slot])
    }

    /// Copies a state with the same number of points into this one, without allocating.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.grid = other.grid;
        self.q.copy_from_slice(&other.q);
        self.p.copy_from_slice(&other.p);
    }

    /// Adds `weight·g` to the velocity's coefficients p.
    pub(crate) fn kick(&mut self, weight: f64, g: &[Complex]) {
        dispatch::wide!(self.p.iter_mut().zip(g).for_each(|(p, g)| *p += weight * g));
    }

    pub(crate) fn is_finite(&self) -> bool {
        dispatch::all_finite([parts(&self.q), parts(&self.p)])
    }

    /// Returns this state, or [`SetupError::NotFinite`] if a coefficient is infinite or NaN.
    pub(crate) fn check_finite(self) -> Result<Self, SetupError> {
        if self.is_finite() {
            Ok(self)
        } else {
            Err(SetupError::NotFinite)
        }
    }
}

/// Measures the [error](State::error) in `Hʳ × Hʳ⁻¹` of many states on one grid.
pub struct ErrorNorm {
    /// Each mode's weight in the squared norms of u and of v.
    weights: Vec<[f64; 2]>,
}

impl ErrorNorm {
    pub fn new(grid: Grid, r: f64) -> Self {
        let weights = grid
            .modes()
            .map(|mode| [r, r - 1.0].map(|r| mode.multiplicity * (1.0 + mode.k_squared).powf(r)));
        Self {
            weights: weights.collect(),
        }
    }

    pub fn error(&self, state: &State, reference: &State) -> f64 {
        let [[u_distance, u_size], [v_distance, v_size]] = [0, 1].map(|field| {
            let pairs = state.coefficients()[field]
                .iter()
                .zip(reference.coefficients()[field]);
            let sums = pairs.zip(&self.weights).fold(
                [0.0; 2],
                |[distance, size], ((ours, theirs), weights)| {
                    [
                        distance + weights[field] * (ours - theirs).norm_sqr(),
                        size + weights[field] * theirs.norm_sqr(),
                    ]
                },
            );
            sums.map(f64::sqrt)
        });
        let least = u_size.max(v_size) / 10.0;
        if least > 0.0 {
            u_distance / u_size.max(least) + v_distance / v_size.max(least)
        } else {
            u_distance + v_distance
        }
    }
}

/// Returns the Sobolev norm of order `r` of the field with these `coefficients`; see [`State::u_norm`].
pub fn norm(grid: Grid, r: f64, coefficients: impl Iterator<Item = Complex>) -> f64 {
    let terms = grid.modes().zip(coefficients);
    terms
        .map(|(mode, z)| mode.multiplicity * (1.0 + mode.k_squared).powf(r) * z.norm_sqr())
        .sum::<f64>()
        .sqrt()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    /// Returns the state with u = v = `wave`(x, y), where x is the first coordinate and y the last.
    fn sampled(dim: usize, n: usize, wave: impl Fn(f64, f64) -> f64) -> State {
        let grid = Grid::new(dim, n, TAU).unwrap();
        let at = |axis, point| grid.coordinate(grid.index_along(axis, point));
        let u: Vec<f64> = (0..grid.points())
            .map(|point| wave(at(0, point), at(dim - 1, point)))
            .collect();
        State::from_values(grid, &u, &u).unwrap()
    }

    #[test]
    fn norms_and_error_follow_their_definitions() {
        let wave = sampled(1, 16, |x, _| (3.0 * x).cos());
        assert!((wave.u_norm(1.0) - 5.0_f64.sqrt()).abs() < 1e-14);
        assert!((wave.v_norm(0.0) - 0.5_f64.sqrt()).abs() < 1e-14);
        let larger = sampled(1, 16, |x, _| 1.25 * (3.0 * x).cos());
        assert!((larger.error(&wave).unwrap() - 0.5).abs() < 1e-14);
        let against_zero = wave.error(&State::zero(wave.grid)).unwrap();
        assert!((against_zero - 5.0_f64.sqrt() - 0.5_f64.sqrt()).abs() < 1e-14);
        assert_eq!(
            wave.error(&sampled(1, 8, |x, _| x)),
            Err(SetupError::GridMismatch)
        );
    }

    #[test]
    fn resampling_keeps_a_wave_that_both_grids_hold() {
        // cos 4x is the Nyquist mode of N = 8.
        let wave = |x: f64, y: f64| 0.3 + (x - 2.0 * y).sin() + (4.0 * x).cos() + (4.0 * y).cos();
        let corner = |x: f64, y: f64| wave(x, y) + (4.0 * x).cos() * ((4.0 * y).cos() + y.sin());
        for (from, to) in [(8, 13), (8, 16), (16, 8), (13, 8), (9, 11), (8, 8)] {
            for (old, new) in [
                (sampled(1, from, wave), sampled(1, to, wave)),
                (sampled(2, from, corner), sampled(2, to, corner)),
                (sampled(3, from, corner), sampled(3, to, corner)),
            ] {
                assert!(
                    old.resampled(new.grid).error(&new).unwrap() < 1e-13,
                    "{from} to {to}"
                );
            }
        }
    }

    #[test]
    fn values_must_be_finite_and_fill_the_grid() {
        let grid = Grid::new(1, 4, 1.0).unwrap();
        let wrong_count = SetupError::WrongCount {
            expected: 4,
            found: 3,
        };
        assert_eq!(
            State::from_values(grid, &[0.0; 4], &[0.0; 3]),
            Err(wrong_count)
        );
        assert_eq!(
            State::from_values(grid, &[0.0; 4], &[f64::NAN; 4]),
            Err(SetupError::NotFinite)
        );
    }
}
