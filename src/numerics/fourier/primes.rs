//! The real transform of a prime length N, by Rader's reindexing.
//!
//! The powers of a generator g run through 1, …, N − 1, and the second half of them are the negatives of
//! the first H = (N − 1)/2. With the modes k = gᵖ and the points j = ±g^q, the angle 2πjk/N is ±θ(p + q),
//! so both directions need the same two correlations:
//!
//! ```text
//! y(q) = Σₚ Re z(p)·cos θ(p + q) + i·Im z(p)·sin θ(p + q),    p, q < H
//! ```
//!
//! One pair of complex transforms of any length from N − 2 up gives them both. A library's complex
//! transform of N points needs a pair of twice that length.

use std::iter::successors;

use rustfft::FftPlanner;

use super::{ComplexFfts, root_of_unity};
use crate::Complex;
use crate::numerics::simd::dispatch::wide;

/// The smallest length for which Rader's algorithm is used. For each prime below it, rustfft has an unrolled FFT.
const MIN_LENGTH: usize = 37;

/// The real FFT of one prime length, by Rader's algorithm.
pub(super) struct Prime {
    /// The powers gᵖ mod N of the generator, for p < (N − 1)/2.
    powers: Vec<usize>,
    ffts: ComplexFfts,
    /// The first halves of the spectra of (cos θ + sin θ)/2 and (cos θ − sin θ)/2, divided by their length.
    kernels: [Vec<Complex>; 2],
}

impl Prime {
    /// Plans the transform. Returns `None` unless `n` is a prime of at least [`MIN_LENGTH`].
    pub fn new(n: usize, planner: &mut FftPlanner<f64>) -> Option<Self> {
        if n < MIN_LENGTH || (2..=n.isqrt()).any(|factor| n.is_multiple_of(factor)) {
            return None;
        }
        let half = n / 2;
        // The first half of the powers must meet each pair ±k once.
        let powers = (2..n).find_map(|g| {
            let next = |&k: &usize| Some((k as u64 * g as u64 % n as u64) as usize);
            let powers = successors(Some(1), |k| next(k).filter(|&k| k != 1 && k != n - 1));
            Some(powers.collect::<Vec<_>>()).filter(|powers| powers.len() == half)
        })?;
        let length = (n - 2)
            .next_power_of_two()
            .min(3 * (n - 2).div_ceil(3).next_power_of_two());
        let ffts = ComplexFfts::new(length, planner);

        // Two real sequences in one transform, to be told apart by their symmetry.
        let mut both = vec![Complex::ZERO; length];
        let angles = successors(Some(1), |&k| Some(k * powers[1] as u64 % n as u64));
        for (slot, k) in both.iter_mut().zip(angles).take(n - 2) {
            let w = root_of_unity(k as usize, n) / (4 * length) as f64;
            *slot = Complex::new(w.re + w.im, w.re - w.im);
        }
        ffts.forward.process(&mut both);
        let mirrored = (0..=length / 2).map(|k| (both[k], both[(length - k) % length].conj()));
        let (sums, differences) = mirrored.map(|(a, b)| (a + b, Complex::I * (b - a))).unzip();
        Some(Self {
            powers,
            ffts,
            kernels: [sums, differences],
        })
    }

    pub fn scratch_length(&self) -> usize {
        self.ffts.forward.len() + self.ffts.scratch_length()
    }

    /// Does the inverse transform, from the `modes` to the N `values`.
    pub fn transform_to_values(
        &self,
        modes: &[Complex],
        values: &mut [f64],
        scratch: &mut [Complex],
    ) {
        let (n, mean) = (values.len(), modes[0].re);
        let mode = |k: usize| {
            let stored = modes[k.min(n - k)];
            Complex::new(stored.re, conjugation_sign(k, n) * stored.im)
        };
        let (y, sum) = self.correlated(mode, scratch);
        values[0] = mean + 2.0 * sum;
        for (&j, y) in self.powers.iter().zip(y) {
            values[j] = mean + 2.0 * (y.re - y.im);
            values[n - j] = mean + 2.0 * (y.re + y.im);
        }
    }

    /// Does the forward transform, from the N `values` to the `modes`, and multiplies by `scale`.
    pub fn transform_to_modes(
        &self,
        values: &[f64],
        modes: &mut [Complex],
        scale: f64,
        scratch: &mut [Complex],
    ) {
        let (n, first) = (values.len(), values[0]);
        let folded = |j: usize| Complex::new(values[j] + values[n - j], values[n - j] - values[j]);
        let (y, sum) = self.correlated(folded, scratch);
        modes[0] = (scale * (first + sum)).into();
        for (&k, y) in self.powers.iter().zip(y) {
            modes[k.min(n - k)] = scale * Complex::new(first + y.re, conjugation_sign(k, n) * y.im);
        }
    }

    /// Returns the correlation y of this module's formula for z(p) = `z`(gᵖ), and Σ Re z.
    fn correlated<'a>(
        &self,
        z: impl Fn(usize) -> Complex,
        scratch: &'a mut [Complex],
    ) -> (&'a [Complex], f64) {
        let (line, scratch) = scratch.split_at_mut(self.ffts.forward.len());
        for (slot, &power) in line.iter_mut().zip(&self.powers) {
            *slot = z(power);
        }
        line[self.powers.len()..].fill(Complex::ZERO);
        self.ffts.forward.process_with_scratch(line, scratch);
        let (sum, middle, [plus, minus]) = (line[0].re, line.len() / 2, &self.kernels);
        for k in [0, middle] {
            line[k] = line[k] * plus[k] + line[k].conj() * minus[k];
        }
        let (low, high) = line.split_at_mut(middle);
        wide!(multiply(
            &mut low[1..],
            &mut high[1..],
            &plus[1..],
            &minus[1..]
        ));
        self.ffts.inverse.process_with_scratch(line, scratch);
        (line, sum)
    }
}

/// Returns −1 if mode `k` is stored as the conjugate of its mirror image, and else 1. A branch would be mispredicted.
fn conjugation_sign(k: usize, n: usize) -> f64 {
    1.0_f64.copysign(n as f64 - 2.0 * k as f64)
}

/// Turns the spectrum of z into that of its correlation y, in which each frequency mixes with its negative.
#[inline(always)]
fn multiply(low: &mut [Complex], high: &mut [Complex], plus: &[Complex], minus: &[Complex]) {
    let kernels = plus.iter().zip(minus);
    for ((low, high), (plus, minus)) in low.iter_mut().zip(high.iter_mut().rev()).zip(kernels) {
        let (a, b) = (*high, low.conj());
        (*low, *high) = (a * plus + b * minus, (b * plus + a * minus).conj());
    }
}
