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

use super::root;
use crate::numerics::Complex;
use crate::numerics::wide::parts_mut;

pub(super) struct Rows {
    n: usize,
    inverse: Arc<dyn Fft<f64>>,
    forward: Arc<dyn Fft<f64>>,
    /// The factor of t for k = 1, …, M/2, in the inverse and in the forward direction.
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
        let turned = (1..=n / 4).map(|k| Complex::I * root(k, n));
        let turned: Vec<Complex> = turned.take(if length < n { n } else { 0 }).collect();
        let back = turned.iter().map(Complex::conj).collect();
        Self {
            n,
            inverse: planner.plan_fft_inverse(length),
            forward: planner.plan_fft_forward(length),
            twiddles: [turned, back],
            scale,
        }
    }

    /// The complex numbers that a line is worked on in. Its first N parts are the values.
    pub fn line_length(&self) -> usize {
        self.inverse.len()
    }

    pub fn scratch_length(&self) -> usize {
        self.inverse
            .get_inplace_scratch_len()
            .max(self.forward.get_inplace_scratch_len())
    }

    /// The imaginary parts of the mean and of the Nyquist mode, which are round-off, are left out.
    pub fn to_values(&self, modes: &[Complex], line: &mut [Complex], scratch: &mut [Complex]) {
        let (n, half) = (self.n, self.n / 2);
        if n.is_multiple_of(2) {
            line[0] = Complex::new(modes[0].re + modes[half].re, modes[0].re - modes[half].re);
            Arch::new().dispatch(Pairs::<false> {
                from: &modes[1..half],
                to: &mut line[1..],
                twiddles: &self.twiddles[0],
                scale: 1.0,
            });
            self.inverse.process_with_scratch(line, scratch);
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
    pub fn to_modes(&self, line: &mut [Complex], modes: &mut [Complex], scratch: &mut [Complex]) {
        let (n, half) = (self.n, self.n / 2);
        if n.is_multiple_of(2) {
            self.forward.process_with_scratch(line, scratch);
            let Complex { re: even, im: odd } = self.scale * line[0];
            (modes[0], modes[half]) = ((even + odd).into(), (even - odd).into());
            Arch::new().dispatch(Pairs::<true> {
                from: &line[1..],
                to: &mut modes[1..half],
                twiddles: &self.twiddles[1],
                scale: self.scale / 2.0,
            });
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

/// The formula above, working inwards from both ends of the slices.
struct Pairs<'a, const SCALED: bool> {
    from: &'a [Complex],
    to: &'a mut [Complex],
    twiddles: &'a [Complex],
    scale: f64,
}

impl<const SCALED: bool> WithSimd for Pairs<'_, SCALED> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let done = self.pairs_from(simd, 0);
        self.pairs_from(Scalar, done);
    }
}

impl<const SCALED: bool> Pairs<'_, SCALED> {
    /// Does as many whole vectors of pairs as there are from the `first` on. Returns where they end.
    #[inline(always)]
    fn pairs_from<S: Simd>(&mut self, simd: S, first: usize) -> usize {
        let (lanes, scale) = (S::C64_LANES, simd.splat_f64s(self.scale));
        let twiddles = S::as_simd_c64s(&self.twiddles[first..]).0;
        let (end, count) = (first + lanes * twiddles.len(), self.from.len());
        let (fronts, backs) = (first..end, count - end..count - first);
        let (from_front, from_back) = (
            S::as_simd_c64s(&self.from[fronts.clone()]).0,
            S::as_simd_c64s(&self.from[backs.clone()]).0,
        );
        let to = &mut self.to[..count];
        for (index, ((&twiddle, &a), &b)) in twiddles
            .iter()
            .zip(from_front)
            .zip(from_back.iter().rev())
            .enumerate()
        {
            let (low, high) = (
                fronts.start + index * lanes,
                backs.end - (index + 1) * lanes,
            );
            let b = simd.conj_c64s(reversed::<S>(b));
            let (mut s, mut d) = (simd.add_c64s(a, b), simd.sub_c64s(a, b));
            if SCALED {
                for value in [&mut s, &mut d] {
                    for part in bytemuck::cast_slice_mut::<_, S::f64s>(std::slice::from_mut(value))
                    {
                        *part = simd.mul_f64s(*part, scale);
                    }
                }
            }
            let t = simd.mul_e_c64s(twiddle, d);
            S::as_mut_simd_c64s(&mut to[low..][..lanes]).0[0] = simd.add_c64s(s, t);
            S::as_mut_simd_c64s(&mut to[high..][..lanes]).0[0] =
                reversed::<S>(simd.conj_c64s(simd.sub_c64s(s, t)));
        }
        end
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
