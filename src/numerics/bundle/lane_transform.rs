//! Transforms a field that has one run in each SIMD lane, on a periodic grid or between walls.

use pulp::{Simd, bytemuck};

use crate::numerics::fourier::{Folding, LanePlan, Lanes, marker_of_the_halves};
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::dispatch::once;
use crate::numerics::simd::real::{Real, Vector};
use crate::{Boundary, Complex, Grid};

pub(super) struct LaneTransform<S: Simd> {
    simd: S,
    plan: LanePlan,
    /// Between walls, the [terms](Folding::terms_of) of each coefficient of the FFT.
    terms: Option<Vec<[(usize, Complex); 2]>>,
    /// Between fixed ends, the sign of each value in a line. It is empty otherwise.
    signs: Vec<f64>,
}

/// Views a field as its modes, each with a vector of real parts and one of imaginary parts.
#[inline(always)]
pub(super) fn modes<S: Simd>(field: &[Complex]) -> &[Lanes<S>] {
    bytemuck::cast_slice(field).as_chunks().0
}

impl<S: Simd> LaneTransform<S> {
    pub fn new(simd: S, grid: Grid) -> Self {
        let terms = |folding: Folding| (0..grid.half()).map(|k| folding.terms_of(k)).collect();
        let mut transform = Self {
            simd,
            plan: LanePlan::new(grid.n()),
            terms: Folding::new(grid).map(terms),
            signs: Vec::new(),
        };
        if grid.boundary() == Boundary::Fixed {
            let mut line: Aligned<_> =
                std::iter::repeat_n([simd.splat_f64s(0.0); 2], grid.n() / 2).collect();
            transform.inverse(&mut line, |k| {
                let marker = marker_of_the_halves(k, grid.n());
                [simd.splat_f64s(marker.re), simd.splat_f64s(marker.im)]
            });
            let sign = |&value| Vector(simd, value).lanes()[0].signum();
            transform.signs = line.as_flattened().iter().map(sign).collect();
        }
        transform
    }

    /// Fills the `line` with the inverse FFT of the coefficients that `coefficient` gives by their index.
    #[inline(always)]
    fn inverse(&self, line: &mut [Lanes<S>], coefficient: impl Fn(usize) -> Lanes<S>) {
        let count = line.len() + 1;
        self.simd.vectorize(once(
            #[inline(always)]
            || {
                self.plan.exchange(
                    self.simd,
                    [&mut *line],
                    &mut vec![(); count],
                    #[inline(always)]
                    |(), k, _| [coefficient(k)],
                );
            },
        ));
        self.plan.inverse(self.simd, line);
    }

    /// Does the forward FFT of the `line`, and passes each coefficient with its index to `keep`.
    #[inline(always)]
    fn forward(&self, line: &mut [Lanes<S>], mut keep: impl FnMut(usize, Lanes<S>)) {
        let (simd, count) = (self.simd, line.len() + 1);
        self.plan.forward(simd, line);
        simd.vectorize(once(
            #[inline(always)]
            || {
                self.plan.exchange(
                    simd,
                    [line],
                    &mut vec![(); count],
                    #[inline(always)]
                    |(), k, [coefficient]| {
                        keep(k, coefficient);
                        [[simd.splat_f64s(0.0); 2]]
                    },
                );
            },
        ));
    }

    #[inline(always)]
    fn apply_signs(&self, line: &mut [Lanes<S>]) {
        let simd = self.simd;
        simd.vectorize(once(
            #[inline(always)]
            || {
                for (value, &sign) in line.as_flattened_mut().iter_mut().zip(&self.signs) {
                    *value = simd.mul_f64s(*value, simd.splat_f64s(sign));
                }
            },
        ));
    }

    /// Returns `a·x + b·y`.
    #[inline(always)]
    fn combined(&self, [a, b]: [f64; 2], [x, y]: [S::f64s; 2]) -> S::f64s {
        let simd = self.simd;
        Vector::dot(
            [Vector::splat(simd, a), Vector::splat(simd, b)],
            [Vector(simd, x), Vector(simd, y)],
        )
        .1
    }

    /// Transforms a `field` to its values on the grid, in no set order.
    #[inline(never)]
    pub fn to_the_grid(&self, field: &[Complex], line: &mut [Lanes<S>]) {
        let modes = modes::<S>(field);
        let Some(terms) = &self.terms else {
            return self.inverse(
                line,
                #[inline(always)]
                |k| modes[k],
            );
        };
        self.inverse(
            line,
            #[inline(always)]
            |k| {
                let [(one, a), (other, b)] = terms[k];
                let pair = [modes[one][0], modes[other][0]];
                [
                    self.combined([a.re, b.re], pair),
                    self.combined([a.im, b.im], pair),
                ]
            },
        );
        self.apply_signs(line);
    }

    /// Transforms the values in a `line`, which it overwrites, to the `modes`.
    #[inline(never)]
    pub fn to_the_modes(&self, line: &mut [Lanes<S>], modes: &mut [Lanes<S>]) {
        let Some(terms) = &self.terms else {
            return self.forward(
                line,
                #[inline(always)]
                |k, coefficient| modes[k] = coefficient,
            );
        };
        let zero = self.simd.splat_f64s(0.0);
        self.apply_signs(line);
        self.forward(
            line,
            #[inline(always)]
            |k, coefficient| {
                // The two factors are orthogonal, or the second is 0 and is overwritten.
                let [(one, a), (other, b)] = terms[k];
                modes[other] = [self.combined([b.re, b.im], coefficient), zero];
                modes[one] = [self.combined([a.re, a.im], coefficient), zero];
            },
        );
    }
}
