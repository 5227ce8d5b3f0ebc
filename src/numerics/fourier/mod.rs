//! Real Fourier, sine and cosine transforms in one, two or three dimensions.
//!
//! Coefficients are the DFT divided by the number of points. Nothing is allocated after planning.

mod columns;
mod folded_pairs;
mod lanes;
mod odd_stage;
mod pairs;
mod primes;
#[cfg_attr(not(target_arch = "x86_64"), path = "no_quarters.rs")]
mod quarters;
mod round_trip;
mod rows;
mod signs;
mod walls;

pub use lanes::{LanePlan, Lanes};
pub use signs::marker_of_the_halves;
pub use walls::Folding;

use std::f64::consts::FRAC_PI_2;
use std::sync::{Arc, Mutex, Weak};

use columns::FftStage;
pub(crate) use round_trip::SPARE;
use round_trip::{RoundTrip, Workspace};
use rows::Rows;
use rustfft::{Fft, FftPlanner};
use signs::Signs;

use super::simd::aligned::Aligned;
use super::simd::dispatch::{self, parts, parts_mut};
use crate::platform::threads::lock;
use crate::{Boundary, Complex, Grid};

/// On a grid with fewer points than this, waking a thread costs more than it saves.
const MIN_PARALLEL_POINTS: usize = 1 << 15;

/// Returns e^(2πi·power/length), exactly at each quarter turn.
fn root_of_unity(power: usize, length: usize) -> Complex {
    let (quarters, rest) = (4 * power / length, 4 * power % length);
    Complex::I.powu(quarters as u32) * Complex::cis(FRAC_PI_2 * rest as f64 / length as f64)
}

/// The inverse and the forward complex FFT of one length, from rustfft.
struct ComplexFfts {
    inverse: Arc<dyn Fft<f64>>,
    forward: Arc<dyn Fft<f64>>,
}

impl ComplexFfts {
    fn new(length: usize, planner: &mut FftPlanner<f64>) -> Self {
        Self {
            inverse: planner.plan_fft_inverse(length),
            forward: planner.plan_fft_forward(length),
        }
    }

    fn scratch_length(&self) -> usize {
        let length = self.inverse.get_inplace_scratch_len();
        length.max(self.forward.get_inplace_scratch_len())
    }
}

/// The tables for the transforms on one size of grid, shared by every [`Fourier`] of that size.
struct Plan {
    grid: Grid,
    rows: Rows,
    /// The stages along every axis but the last, first axis first. There are none in 1D.
    stages: Vec<FftStage>,
    /// The way from a grid with walls to the real FFT.
    folding: Option<Folding>,
    /// The signs that fixed ends need besides.
    signs: Option<Signs>,
}

impl Plan {
    /// Returns the plan for this size of grid, from a cache if it is in use already.
    ///
    /// Planning is the most expensive part of setting up a run. A plan is kept only while it is in use, whereas a
    /// shared `FftPlanner` would remember every N that a slider has passed.
    fn for_grid(grid: Grid) -> Arc<Self> {
        static IN_USE: Mutex<Vec<Weak<Plan>>> = Mutex::new(Vec::new());
        let kind = |grid: Grid| (grid.dim(), grid.n(), grid.boundary());
        let suits = |plan: &Arc<Self>| kind(plan.grid) == kind(grid);
        if let Some(plan) = lock(&IN_USE).iter().filter_map(Weak::upgrade).find(suits) {
            return plan;
        }
        // Plan without holding the lock, or a large plan would keep a small one waiting.
        let plan = Arc::new(Self::new(grid));
        let mut in_use = lock(&IN_USE);
        in_use.retain(|plan| plan.strong_count() > 0);
        in_use.push(Arc::downgrade(&plan));
        plan
    }

    fn new(grid: Grid) -> Self {
        let (n, mut planner) = (grid.n(), FftPlanner::new());
        let strides = (1..grid.dim()).map(|axis| spectrum_length(grid) / n.pow(axis as u32));
        let mut plan = Self {
            grid,
            stages: strides
                .flat_map(|stride| columns::stages(n, stride, &mut planner))
                .collect(),
            rows: Rows::new(n, grid.points(), &mut planner),
            folding: Folding::new(grid),
            signs: None,
        };
        if grid.boundary() == Boundary::Fixed {
            let mut of_the_rows = vec![1.0; grid.points() / n];
            for (row, place) in plan.row_offsets().enumerate() {
                if (row / n + row % n) % 2 == 1 {
                    of_the_rows[place / grid.half()] = -1.0;
                }
            }
            plan.signs = Some(Signs::new(n, &plan.rows, of_the_rows));
        }
        plan
    }

    /// Returns the index that the point `j` of an axis has in the line that the FFT sees.
    fn place_of(&self, j: usize) -> usize {
        self.folding
            .as_ref()
            .map_or(j, |folding| folding.place_of(j))
    }

    /// Returns the offset at which the stages leave each row of values, with the rows in the grid's order.
    fn row_offsets(&self) -> impl Iterator<Item = usize> {
        let (n, axes) = (self.grid.n(), self.grid.dim() - 1);
        let place = move |index| {
            columns::place_of(
                self.place_of(index),
                &self.stages[..self.stages.len() / axes.max(1)],
            )
        };
        (0..self.grid.points() / n)
            .map(move |row| (place(row / n) * n + place(row % n)) * self.grid.half())
    }
}

/// Returns the number of coefficients in a real FFT of the `grid`'s values.
fn spectrum_length(grid: Grid) -> usize {
    grid.points() / grid.n() * grid.half()
}

/// Real FFTs on one grid: a shared plan, and a workspace for each thread to transform up to two fields.
pub struct Fourier {
    plan: Arc<Plan>,
    workspaces: Vec<Workspace>,
    /// Between walls, the real FFTs of two fields. On a periodic grid they are empty, since the modes are that FFT.
    spectra: [Aligned<Complex>; 2],
    transforms: u64,
}

/// A clone shares the plan, and has its own workspaces.
impl Clone for Fourier {
    fn clone(&self) -> Self {
        Self {
            plan: Arc::clone(&self.plan),
            workspaces: (self.workspaces.iter().map(|_| Workspace::new(&self.plan))).collect(),
            spectra: self.spectra.clone(),
            transforms: self.transforms,
        }
    }
}

impl Fourier {
    /// Creates transforms that run on the calling thread alone; see [`Self::set_threads`].
    pub fn new(grid: Grid) -> Self {
        let plan = Plan::for_grid(grid);
        let length = if grid.has_walls() {
            spectrum_length(grid)
        } else {
            0
        };
        Self {
            spectra: [length; 2].map(Aligned::zeros),
            workspaces: vec![Workspace::new(&plan)],
            plan,
            transforms: 0,
        }
    }

    /// Lets the transforms of a large grid in 2D or 3D use about this many of rayon's `threads`.
    pub fn set_threads(&mut self, threads: usize) {
        let is_worth_it =
            self.plan.grid.dim() > 1 && self.plan.grid.points() >= MIN_PARALLEL_POINTS;
        let count = if is_worth_it {
            threads.clamp(1, 16).next_power_of_two()
        } else {
            1
        };
        self.workspaces
            .resize_with(count, || Workspace::new(&self.plan));
    }

    pub fn threads(&self) -> usize {
        self.workspaces.len()
    }

    /// How many transforms have been taken, in either direction.
    #[cfg(test)]
    pub fn transforms(&self) -> u64 {
        self.transforms
    }

    /// Transforms the `fields` to the grid, lets `function` change their values, and leaves the coefficients of the
    /// first `kept` of them in the `results`. The other results are used as scratch space.
    ///
    /// The callback gets a row of each field at a time, and [`SPARE`] values of scratch space. Returns whether it
    /// returned `true` every time.
    #[inline]
    pub fn pointwise<const K: usize>(
        &mut self,
        fields: [&[Complex]; K],
        mut results: [&mut [Complex]; K],
        kept: usize,
        function: impl Fn([&mut [f64]; K], &mut [f64]) -> bool + Sync,
    ) -> bool {
        self.transforms += (K + kept) as u64;
        let trip = RoundTrip {
            plan: &self.plan,
            from_modes: true,
            transform_to_modes: kept,
            function,
        };
        if let Some(folding) = &self.plan.folding {
            let in_parallel = self.workspaces.len() > 1;
            let spectra = self
                .spectra
                .first_chunk_mut::<K>()
                .expect("there are at most two fields");
            for (field, spectrum) in fields.into_iter().zip(&mut *spectra) {
                folding.fold(field, spectrum, in_parallel);
            }
            let succeeded = trip.run(
                spectra.each_mut().map(|spectrum| &mut **spectrum),
                &mut self.workspaces,
            );
            for (spectrum, result) in spectra.iter_mut().zip(results).take(kept) {
                folding.unfold(spectrum, result, in_parallel);
            }
            return succeeded;
        }
        if self.plan.stages.is_empty() {
            return trip.row(Some(fields), results, 0, &mut self.workspaces[0]);
        }
        for (result, field) in results.iter_mut().zip(fields) {
            dispatch::copy(field, result);
        }
        trip.run(results, &mut self.workspaces)
    }

    /// Returns the rows of values that [`Self::pointwise`] has left when it kept no field, given its first `result`.
    fn rows_of_values<'a>(&'a self, result: &'a [Complex]) -> &'a [Complex] {
        if self.plan.folding.is_some() {
            &self.spectra[0]
        } else {
            result
        }
    }

    /// Returns the mean over the grid of a `function` of the field's values. `scratch` must be as long as `modes`.
    pub fn mean_of(
        &mut self,
        modes: &[Complex],
        scratch: &mut [Complex],
        function: impl Fn(&mut [f64]) + Sync,
    ) -> f64 {
        self.pointwise([modes], [scratch], 0, |[values], _| {
            function(values);
            true
        });
        let grid = self.plan.grid;
        self.rows_of_values(scratch)
            .chunks_exact(grid.half())
            .map(|row| dispatch::sum(&parts(row)[..grid.n()]))
            .sum::<f64>()
            / grid.points() as f64
    }

    /// Returns the values at the grid's points of the field with these coefficients. It allocates, so it is not for use
    /// in a step.
    pub fn transform_to_values(&mut self, modes: &[Complex]) -> Vec<f64> {
        let mut rows = vec![Complex::ZERO; modes.len()];
        self.pointwise([modes], [&mut rows], 0, |_, _| true);
        let (plan, rows, n) = (&*self.plan, self.rows_of_values(&rows), self.plan.grid.n());
        let mut values = Vec::with_capacity(plan.grid.points());
        for place in plan.row_offsets() {
            let row = &parts(&rows[place..])[..n];
            values.extend((0..n).map(|j| row[plan.place_of(j)]));
        }
        values
    }

    /// Returns the coefficients of the field with these `values` at the grid's points. It allocates, so it is not for
    /// use in a step.
    pub fn transform_to_modes(&mut self, values: &[f64]) -> Aligned<Complex> {
        let (plan, n) = (&*self.plan, self.plan.grid.n());
        let mut spectrum = Aligned::zeros(spectrum_length(plan.grid));
        for (place, values) in plan.row_offsets().zip(values.chunks_exact(n)) {
            let row = parts_mut(&mut spectrum[place..]);
            for (j, &value) in values.iter().enumerate() {
                row[plan.place_of(j)] = value;
            }
        }
        let trip = RoundTrip {
            plan,
            from_modes: false,
            transform_to_modes: 1,
            function: |_: [&mut [f64]; 1], _: &mut [f64]| true,
        };
        trip.run([&mut spectrum], &mut self.workspaces);
        let Some(folding) = &plan.folding else {
            return spectrum;
        };
        let mut modes = Aligned::zeros(plan.grid.mode_count());
        folding.unfold(&mut spectrum, &mut modes, false);
        modes
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    /// Returns an irregular but reproducible value for each grid point.
    fn noise(grid: Grid) -> Vec<f64> {
        (0..grid.points()).map(|i| ((i * i) as f64).sin()).collect()
    }

    /// The sizes have every remainder of every vector's width, and every kind of stage.
    #[test]
    fn the_transform_is_the_defining_sum_and_inverts() {
        let lines = (4..=53)
            .chain([97, 128, 131, 250, 257, 1021])
            .map(|n| (1, n));
        for (dim, n) in lines
            .chain((4..=20).chain([24, 32, 37, 48]).map(|n| (2, n)))
            .chain([4, 6, 7, 8, 12].map(|n| (3, n)))
        {
            let grid = Grid::new(dim, n, 1.0).unwrap();
            let (values, mut fourier) = (noise(grid), Fourier::new(grid));
            let modes = fourier.transform_to_modes(&values);
            for (mode, fast) in grid.modes().zip(&modes) {
                let term = |(point, value): (usize, &f64)| {
                    let turns = |axis: usize| {
                        f64::from(mode.index[axis]) * grid.index_along(axis, point) as f64
                    };
                    Complex::from_polar(
                        *value,
                        -TAU * ((0..dim).map(turns).sum::<f64>() % n as f64) / n as f64,
                    )
                };
                let naive =
                    values.iter().enumerate().map(term).sum::<Complex>() / values.len() as f64;
                assert!(
                    (fast - naive).norm() < 1e-15,
                    "{dim}D, N = {n}, mode {:?}",
                    mode.index
                );
            }
            let back = fourier.transform_to_values(&modes);
            assert!(
                back.iter().zip(&values).all(|(a, b)| (a - b).abs() < 4e-15),
                "{dim}D, N = {n}"
            );
        }
    }

    #[test]
    fn a_function_of_values_in_any_order_is_that_of_the_values_in_order() {
        for (dim, n) in (2..=15).map(|power| (1, 1 << power)).chain([
            (1, 37),
            (1, 38),
            (2, 32),
            (2, 64),
            (3, 32),
        ]) {
            let grid = Grid::new(dim, n, 1.0).unwrap();
            let (values, mut fourier) = (noise(grid), Fourier::new(grid));
            let plain =
                fourier.transform_to_modes(&values.iter().map(|u| u * u).collect::<Vec<_>>());
            let (modes, mut fast) = (fourier.transform_to_modes(&values), plain.clone());
            fast.fill(Complex::ZERO);
            fourier.pointwise([&modes], [&mut fast], 1, |[values], _| square(values));
            assert!(
                fast.iter().zip(&plain).all(|(a, b)| (a - b).norm() < 1e-15),
                "{dim}D, N = {n}"
            );
        }
    }

    fn square(values: &mut [f64]) -> bool {
        for u in values {
            *u *= *u;
        }
        true
    }

    #[test]
    fn threads_change_no_bit() {
        for (dim, n) in [(2, 192), (2, 183), (2, 190), (3, 32), (3, 35)] {
            let grid = Grid::new(dim, n, 1.0).unwrap();
            let modes = Fourier::new(grid).transform_to_modes(&noise(grid));
            let [alone, shared @ ..] = [1, 2, 3, 16].map(|threads| {
                let (mut fourier, mut squared) = (Fourier::new(grid), modes.clone());
                fourier.set_threads(threads);
                assert!(fourier.threads() >= threads);
                fourier.pointwise([&modes], [&mut squared], 1, |[values], _| square(values));
                squared
            });
            assert!(shared.iter().all(|squared| *squared == alone));
            assert_ne!(alone, modes);
        }
    }
}
