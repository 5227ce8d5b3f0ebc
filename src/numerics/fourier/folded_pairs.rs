//! The SIMD kernels that fold modes in pairs, by the formula of `walls.rs`.
//!
//! The modes are real. So a vector of them with all its numbers reversed holds i times each, in the opposite order.

use itertools::izip;
use pulp::{Scalar, Simd, WithSimd, bytemuck};

use crate::Complex;

/// Computes `factor·(front + sign·i·back)` for each entry of the `spectrum`, with `back` read from its end.
pub(super) struct FoldPairs<'a> {
    pub front: &'a [Complex],
    pub back: &'a [Complex],
    pub factors: &'a [Complex],
    pub sign: f64,
    pub spectrum: &'a mut [Complex],
}

/// Undoes [`FoldPairs`].
pub(super) struct UnfoldPairs<'a> {
    pub front: &'a mut [Complex],
    pub back: &'a mut [Complex],
    pub factors: &'a [Complex],
    pub sign: f64,
    pub spectrum: &'a [Complex],
}

/// Multiplies each entry of one slab and the same entry of another by a `matrix`.
pub(super) struct MixSlabs<'a> {
    pub slabs: [&'a mut [Complex]; 2],
    pub matrix: [[Complex; 2]; 2],
}

impl WithSimd for MixSlabs<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let [low, high] = self.slabs;
        let ((low, low_rest), (high, high_rest)) =
            (S::as_mut_simd_c64s(low), S::as_mut_simd_c64s(high));
        mix(simd, low, high, self.matrix);
        mix(Scalar, low_rest, high_rest, self.matrix);
    }
}

#[inline(always)]
fn mix<S: Simd>(
    simd: S,
    low: &mut [S::c64s],
    high: &mut [S::c64s],
    [[a, b], [c, d]]: [[Complex; 2]; 2],
) {
    let (a, b, c, d) = (
        simd.splat_c64s(a),
        simd.splat_c64s(b),
        simd.splat_c64s(c),
        simd.splat_c64s(d),
    );
    for (x, y) in low.iter_mut().zip(high) {
        (*x, *y) = (
            simd.mul_add_e_c64s(a, *x, simd.mul_e_c64s(b, *y)),
            simd.mul_add_e_c64s(c, *x, simd.mul_e_c64s(d, *y)),
        );
    }
}

impl WithSimd for FoldPairs<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        // The first few pairs are left over. For a power of two, that aligns the rest.
        let (count, head) = (self.factors.len(), self.factors.len() % S::C64_LANES);
        fold(
            Scalar,
            &self.front[..head],
            &self.back[count - head..],
            &self.factors[..head],
            self.sign,
            &mut self.spectrum[..head],
        );
        fold(
            simd,
            &self.front[head..],
            &self.back[..count - head],
            &self.factors[head..],
            self.sign,
            &mut self.spectrum[head..],
        );
    }
}

impl WithSimd for UnfoldPairs<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (count, head) = (self.factors.len(), self.factors.len() % S::C64_LANES);
        unfold(
            Scalar,
            &mut self.front[..head],
            &mut self.back[count - head..],
            &self.factors[..head],
            self.sign,
            &self.spectrum[..head],
        );
        unfold(
            simd,
            &mut self.front[head..],
            &mut self.back[..count - head],
            &self.factors[head..],
            self.sign,
            &self.spectrum[head..],
        );
    }
}

#[inline(always)]
fn fold<S: Simd>(
    simd: S,
    front: &[Complex],
    back: &[Complex],
    factors: &[Complex],
    sign: f64,
    spectrum: &mut [Complex],
) {
    let [front, back, factors] = [front, back, factors].map(|all| S::as_simd_c64s(all).0);
    for (out, &a, &b, &factor) in izip!(
        S::as_mut_simd_c64s(spectrum).0,
        front,
        back.iter().rev(),
        factors
    ) {
        let pair = simd.add_c64s(a, times_parts(simd, reversed::<S>(b), [sign; 2]));
        *out = simd.mul_e_c64s(factor, pair);
    }
}

#[inline(always)]
fn unfold<S: Simd>(
    simd: S,
    front: &mut [Complex],
    back: &mut [Complex],
    factors: &[Complex],
    sign: f64,
    spectrum: &[Complex],
) {
    let [spectrum, factors] = [spectrum, factors].map(|all| S::as_simd_c64s(all).0);
    for (a, b, &value, &factor) in izip!(
        S::as_mut_simd_c64s(front).0,
        S::as_mut_simd_c64s(back).0.iter_mut().rev(),
        spectrum,
        factors
    ) {
        let pair = simd.conj_mul_e_c64s(factor, value);
        (*a, *b) = (
            times_parts(simd, pair, [1.0, 0.0]),
            times_parts(simd, reversed::<S>(pair), [sign, 0.0]),
        );
    }
}

/// Multiplies the real and the imaginary parts of a `vector` by factors of their own.
#[inline(always)]
fn times_parts<S: Simd>(simd: S, mut vector: S::c64s, [re, im]: [f64; 2]) -> S::c64s {
    let factors = [simd.splat_c64s(Complex::new(re, im))];
    // One vector of reals, or two scalars.
    for (part, &factor) in bytemuck::cast_slice_mut(std::slice::from_mut(&mut vector))
        .iter_mut()
        .zip(bytemuck::cast_slice(&factors))
    {
        *part = simd.mul_f64s(*part, factor);
    }
    vector
}

/// Reverses the order of all the real numbers in a `vector`.
#[inline(always)]
fn reversed<S: Simd>(vector: S::c64s) -> S::c64s {
    #[inline(always)]
    fn backwards<const N: usize>(numbers: [f64; N]) -> [f64; N] {
        std::array::from_fn(|index| numbers[N - 1 - index])
    }
    match S::C64_LANES {
        1 => bytemuck::cast(backwards::<2>(bytemuck::cast(vector))),
        2 => bytemuck::cast(backwards::<4>(bytemuck::cast(vector))),
        _ => bytemuck::cast(backwards::<8>(bytemuck::cast(vector))),
    }
}
