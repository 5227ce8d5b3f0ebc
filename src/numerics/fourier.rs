//! Real Fourier transforms in one, two or three dimensions.
//!
//! Coefficients are the DFT divided by the number of points. The last axis takes a real
//! transform and the others a complex one. Nothing is allocated after planning.

use std::cell::RefCell;
use std::sync::Arc;

use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::{Fft, FftPlanner};

use super::Complex;
use super::grid::Grid;

/// Strided lines are gathered this many at a time, so that each cache line is read once.
const LINES_PER_BLOCK: usize = 8;

/// The plans of one size, shared by all who transform at that size.
#[derive(Clone)]
struct Plans {
    rows_forward: Arc<dyn RealToComplex<f64>>,
    rows_inverse: Arc<dyn ComplexToReal<f64>>,
    /// Forward and inverse along the other axes, if there are any.
    columns: Option<[Arc<dyn Fft<f64>>; 2]>,
}

impl Plans {
    /// Setting up a run asks for one size several times, and planning is its dearest part.
    /// Only the last size is kept: a planner would remember every N that a slider has passed.
    fn for_grid(grid: &Grid) -> Self {
        thread_local! {
            static LAST: RefCell<Option<((usize, usize), Plans)>> = const { RefCell::new(None) };
        }
        let shape = (grid.dim(), grid.n());
        LAST.with_borrow_mut(|last| {
            last.take_if(|(planned, _)| *planned != shape);
            last.get_or_insert_with(|| (shape, Self::new(grid)))
                .1
                .clone()
        })
    }

    fn new(grid: &Grid) -> Self {
        let n = grid.n();
        let mut real = RealFftPlanner::new();
        let columns = (grid.dim() > 1).then(|| {
            let mut complex = FftPlanner::new();
            [complex.plan_fft_forward(n), complex.plan_fft_inverse(n)]
        });
        Self {
            rows_forward: real.plan_fft_forward(n),
            rows_inverse: real.plan_fft_inverse(n),
            columns,
        }
    }
}

/// Plans and scratch space for the transforms of one grid.
pub(crate) struct Fourier {
    grid: Grid,
    plans: Plans,
    /// The inverse transform destroys its input, so it works on this copy.
    modes: Vec<Complex>,
    block: Vec<Complex>,
    scratch: Vec<Complex>,
    transforms: u64,
}

impl Fourier {
    pub fn new(grid: Grid) -> Self {
        let plans = Plans::for_grid(&grid);
        let rows = plans
            .rows_forward
            .get_scratch_len()
            .max(plans.rows_inverse.get_scratch_len());
        let columns = plans
            .columns
            .iter()
            .flatten()
            .map(|fft| fft.get_inplace_scratch_len());
        let block = if grid.dim() > 1 {
            LINES_PER_BLOCK * grid.n()
        } else {
            0
        };
        Self {
            grid,
            modes: vec![Complex::ZERO; grid.mode_count()],
            block: vec![Complex::ZERO; block],
            scratch: vec![Complex::ZERO; columns.fold(rows, usize::max)],
            plans,
            transforms: 0,
        }
    }

    /// How many transforms have been taken, in either direction.
    pub fn transforms(&self) -> u64 {
        self.transforms
    }

    /// Grid values to coefficients. `values` is left holding rubbish.
    pub fn forward(&mut self, values: &mut [f64], modes: &mut [Complex]) {
        self.transforms += 1;
        let rows = values.chunks_exact_mut(self.grid.n());
        for (row, out) in rows.zip(modes.chunks_exact_mut(self.grid.half())) {
            (self.plans.rows_forward)
                .process_with_scratch(row, out, &mut self.scratch)
                .expect("the buffers were sized for this plan");
        }
        if let Some([forward, _]) = &self.plans.columns {
            transform_columns(
                &self.grid,
                &**forward,
                modes,
                &mut self.block,
                &mut self.scratch,
            );
        }
        let normalisation = 1.0 / self.grid.points() as f64;
        for mode in modes {
            *mode *= normalisation;
        }
    }

    /// Coefficients to grid values.
    pub fn inverse(&mut self, modes: &[Complex], values: &mut [f64]) {
        self.inverse_of(modes.iter().copied(), values);
    }

    /// [`Self::inverse`] of coefficients that are computed on the way.
    pub fn inverse_of(&mut self, modes: impl Iterator<Item = Complex>, values: &mut [f64]) {
        self.transforms += 1;
        let n = self.grid.n();
        self.modes
            .iter_mut()
            .zip(modes)
            .for_each(|(copy, mode)| *copy = mode);
        if let Some([_, inverse]) = &self.plans.columns {
            transform_columns(
                &self.grid,
                &**inverse,
                &mut self.modes,
                &mut self.block,
                &mut self.scratch,
            );
        }
        let rows = self.modes.chunks_exact_mut(self.grid.half());
        for (row, out) in rows.zip(values.chunks_exact_mut(n)) {
            // These are real but for round-off, which the real transform refuses.
            row[0].im = 0.0;
            if n.is_multiple_of(2) {
                row[n / 2].im = 0.0;
            }
            (self.plans.rows_inverse)
                .process_with_scratch(row, out, &mut self.scratch)
                .expect("the buffers were sized for this plan");
        }
    }

    /// [`Self::forward`] into a new vector, for use outside the stepping loop.
    pub fn modes_of(&mut self, values: &[f64]) -> Vec<Complex> {
        let mut modes = vec![Complex::ZERO; self.grid.mode_count()];
        self.forward(&mut values.to_vec(), &mut modes);
        modes
    }

    /// [`Self::inverse`] into a new vector, for use outside the stepping loop.
    pub fn values_of(&mut self, modes: &[Complex]) -> Vec<f64> {
        let mut values = vec![0.0; self.grid.points()];
        self.inverse(modes, &mut values);
        values
    }
}

/// Applies `fft` along every axis but the last.
fn transform_columns(
    grid: &Grid,
    fft: &dyn Fft<f64>,
    modes: &mut [Complex],
    block: &mut [Complex],
    scratch: &mut [Complex],
) {
    let n = grid.n();
    let mut stride = grid.half();
    for _axis in 1..grid.dim() {
        for slab in modes.chunks_exact_mut(n * stride) {
            for first in (0..stride).step_by(LINES_PER_BLOCK) {
                let lines = first..stride.min(first + LINES_PER_BLOCK);
                let block = &mut block[..lines.len() * n];
                for (j, row) in slab.chunks_exact(stride).enumerate() {
                    for (line, &mode) in row[lines.clone()].iter().enumerate() {
                        block[line * n + j] = mode;
                    }
                }
                fft.process_with_scratch(block, scratch);
                for (j, row) in slab.chunks_exact_mut(stride).enumerate() {
                    for (line, mode) in row[lines.clone()].iter_mut().enumerate() {
                        *mode = block[line * n + j];
                    }
                }
            }
        }
        stride *= n;
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn the_transform_is_the_defining_sum_and_inverts() {
        for (dim, n) in [(1, 4), (1, 15), (1, 97), (2, 5), (2, 18), (3, 4), (3, 7)] {
            let grid = Grid::new(dim, n, 1.0).unwrap();
            let values: Vec<f64> = (0..grid.points()).map(|i| ((i * i) as f64).sin()).collect();
            let mut fourier = Fourier::new(grid);
            let modes = fourier.modes_of(&values);
            for (mode, fast) in grid.modes().zip(&modes) {
                let term = |(point, value): (usize, &f64)| {
                    let turns = |axis: usize| {
                        f64::from(mode.index[axis]) * grid.index_along(axis, point) as f64
                    };
                    Complex::from_polar(*value, -TAU * (0..dim).map(turns).sum::<f64>() / n as f64)
                };
                let naive =
                    values.iter().enumerate().map(term).sum::<Complex>() / values.len() as f64;
                assert!(
                    (fast - naive).norm() < 1e-14,
                    "{dim}D, N = {n}, mode {:?}",
                    mode.index
                );
            }
            let back = fourier.values_of(&modes);
            assert!(back.iter().zip(&values).all(|(a, b)| (a - b).abs() < 1e-14));
        }
    }
}
