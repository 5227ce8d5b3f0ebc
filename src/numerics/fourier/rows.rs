//! The real transform along the last axis.
//!
//! For an even N = 2M it is a complex transform of half the length, of zₘ = u₂ₘ + i·u₂ₘ₊₁, whose
//! coefficients Z and the real ones X give each other in pairs. With w = e^(2πi/N):
//!
//! ```text
//! s = Xₖ + conj X_{M−k},    t = i·wᵏ·(Xₖ − conj X_{M−k}),    Zₖ = s + t,    Z_{M−k} = conj(s − t)
//! ```
//!
//! The way back is the same with the conjugate factor, and half the size.

use std::sync::Arc;

use pulp::{Arch, Scalar, Simd, WithSimd, bytemuck};
use rustfft::{Fft, FftPlanner};

use super::quarters::Quarters;
use super::root;
use crate::numerics::Complex;
use crate::numerics::wide::parts_mut;

/// How the values of a line are to lie.
#[derive(Clone, Copy)]
pub(super) enum Order {
    OfTheGrid,
    /// However is quickest, and the same way there and back.
    Any,
}

pub(super) struct Rows {
    n: usize,
    inverse: Arc<dyn Fft<f64>>,
    forward: Arc<dyn Fft<f64>>,
    quarters: Option<Quarters>,
    /// The factor of t for each k below M/2, in the inverse and in the forward direction.
    twiddles: [Vec<Complex>; 2],
    /// 1 over the number of points of the whole grid.
    scale: f64,
}

impl Rows {
    pub fn new(n: usize, points: usize, planner: &mut FftPlanner<f64>) -> Self {
        let (length, scale) = (
            if n.is_multiple_of(2) { n / 2 } else { n },
            1.0 / points as f64,
        );
        let turned: Vec<Complex> = (0..n.div_ceil(4))
            .map(|k| Complex::I * root(k, n))
            .collect();
        let back = turned.iter().map(Complex::conj).collect();
        Self {
            n,
            inverse: planner.plan_fft_inverse(length),
            forward: planner.plan_fft_forward(length),
            quarters: Quarters::new(length),
            twiddles: [turned, back],
            scale,
        }
    }

    /// The complex numbers that a line is worked on in. Its first N parts are the values.
    pub fn line_length(&self) -> usize {
        self.inverse.len() + usize::from(self.n.is_multiple_of(2))
    }

    pub fn scratch_length(&self) -> usize {
        self.inverse
            .get_inplace_scratch_len()
            .max(self.forward.get_inplace_scratch_len())
            .max(self.quarters.as_ref().map_or(0, |_| self.line_length()))
    }

    /// The imaginary parts of the mean and of the Nyquist mode, which are round-off, are left out.
    pub fn to_values(
        &self,
        modes: &[Complex],
        line: &mut [Complex],
        scratch: &mut [Complex],
        order: Order,
    ) {
        let (n, half) = (self.n, self.n / 2);
        let tangle = |to: &mut [Complex]| {
            Arch::new().dispatch(Pairs::<false> {
                from: modes,
                to,
                twiddles: &self.twiddles[0],
                scale: 1.0,
            });
            to[0] = Complex::new(modes[0].re + modes[half].re, modes[0].re - modes[half].re);
        };
        if let (Some(quarters), Order::Any) = (&self.quarters, order) {
            tangle(&mut scratch[..=half]);
            quarters.inverse(&scratch[..half], &mut line[..half]);
        } else if n.is_multiple_of(2) {
            tangle(line);
            self.inverse
                .process_with_scratch(&mut line[..half], scratch);
        } else {
            line[0] = modes[0].re.into();
            for k in 1..=half {
                (line[k], line[n - k]) = (modes[k], modes[k].conj());
            }
            self.inverse.process_with_scratch(line, scratch);
            let parts = parts_mut(line);
            (0..n).for_each(|j| parts[j] = parts[2 * j]);
        }
    }

    /// Divides by the number of points too.
    pub fn to_modes(
        &self,
        line: &mut [Complex],
        modes: &mut [Complex],
        scratch: &mut [Complex],
        order: Order,
    ) {
        let (n, half) = (self.n, self.n / 2);
        let mut untangle = |from: &mut [Complex]| {
            from[half] = from[0];
            Arch::new().dispatch(Pairs::<true> {
                from,
                to: modes,
                twiddles: &self.twiddles[1],
                scale: self.scale / 2.0,
            });
        };
        if let (Some(quarters), Order::Any) = (&self.quarters, order) {
            quarters.forward(&mut line[..half], &mut scratch[..half]);
            untangle(&mut scratch[..=half]);
        } else if n.is_multiple_of(2) {
            self.forward
                .process_with_scratch(&mut line[..half], scratch);
            untangle(line);
        } else {
            for j in (0..n).rev() {
                line[j] = (self.scale * parts_mut(line)[j]).into();
            }
            self.forward.process_with_scratch(line, scratch);
            modes.copy_from_slice(&line[..=half]);
            modes[0].im = 0.0;
        }
    }
}

/// The formula above for k = 0, …, M, working inwards from both ends.
struct Pairs<'a, const SCALED: bool> {
    from: &'a [Complex],
    to: &'a mut [Complex],
    twiddles: &'a [Complex],
    scale: f64,
}

impl<const SCALED: bool> WithSimd for Pairs<'_, SCALED> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            from,
            to,
            twiddles,
            scale,
        } = self;
        let (pairs, back) = (twiddles.len(), from.len() - twiddles.len());
        if back > pairs {
            // The middle one is its own partner.
            to[pairs] = 2.0 * scale * from[pairs].conj();
        }
        let (low, high) = to.split_at_mut(back);
        let (twiddles, more_twiddles) = S::as_simd_c64s(twiddles);
        let ((a, more_a), (more_b, b)) = (
            S::as_simd_c64s(&from[..pairs]),
            S::as_rsimd_c64s(&from[back..]),
        );
        let ((low, more_low), (more_high, high)) = (
            S::as_mut_simd_c64s(&mut low[..pairs]),
            S::as_mut_rsimd_c64s(&mut high[..pairs]),
        );
        Self::pairs(simd, [twiddles, a, b], [low, high], scale);
        Self::pairs(
            Scalar,
            [more_twiddles, more_a, more_b],
            [more_low, more_high],
            scale,
        );
    }
}

impl<const SCALED: bool> Pairs<'_, SCALED> {
    #[inline(always)]
    fn pairs<S: Simd>(
        simd: S,
        [twiddles, a, b]: [&[S::c64s]; 3],
        [low, high]: [&mut [S::c64s]; 2],
        scale: f64,
    ) {
        let (count, scale) = (twiddles.len(), simd.splat_f64s(scale));
        let (a, b, low, high) = (
            &a[..count],
            &b[..count],
            &mut low[..count],
            &mut high[..count],
        );
        for (front, back) in (0..count).zip((0..count).rev()) {
            let (a, b) = (a[front], simd.conj_c64s(reversed::<S>(b[back])));
            let (mut s, mut d) = (simd.add_c64s(a, b), simd.sub_c64s(a, b));
            if SCALED {
                (s, d) = (scaled(simd, s, scale), scaled(simd, d, scale));
            }
            let t = simd.mul_e_c64s(twiddles[front], d);
            low[front] = simd.add_c64s(s, t);
            high[back] = reversed::<S>(simd.conj_c64s(simd.sub_c64s(s, t)));
        }
    }
}

#[inline(always)]
fn reversed<S: Simd>(vector: S::c64s) -> S::c64s {
    // Swapping within a slice would go through memory, and stall.
    match S::C64_LANES {
        1 => vector,
        2 => {
            let [a, b, c, d]: [f64; 4] = bytemuck::cast(vector);
            bytemuck::cast([c, d, a, b])
        }
        _ => {
            let [a, b, c, d, e, f, g, h]: [f64; 8] = bytemuck::cast(vector);
            bytemuck::cast([g, h, e, f, c, d, a, b])
        }
    }
}

#[inline(always)]
fn scaled<S: Simd>(simd: S, mut vector: S::c64s, scale: S::f64s) -> S::c64s {
    // One vector of reals, or two scalars.
    for part in bytemuck::cast_slice_mut(std::slice::from_mut(&mut vector)) {
        *part = simd.mul_f64s(*part, scale);
    }
    vector
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::wide::at_each_width;

    #[test]
    fn pairs_are_the_same_at_each_width_with_each_remainder() {
        for count in 3..40_usize {
            let from: Vec<Complex> = (0..count).map(|k| root(k * k, 41)).collect();
            let [plain, wider @ ..] = at_each_width!(|simd| {
                let mut to = vec![Complex::ZERO; count];
                Pairs::<true> {
                    from: &from,
                    to: &mut to,
                    twiddles: &from[..count / 2],
                    scale: 0.25,
                }
                .with_simd(simd);
                to
            });
            for to in wider {
                assert!(to.iter().zip(&plain).all(|(a, b)| (a - b).norm() < 4e-16));
            }
        }
    }
}
