//! Real FFTs of several lines at once, one in each SIMD lane, for N a multiple of 4 with no prime factor above 5.
//!
//! The method is that of `pairs.rs` and `columns.rs`. But here no number ever changes lane, so nothing is shuffled, and
//! a line that overflows does not affect the others.

use pulp::Simd;

use super::odd_stage::OddStage;
use super::root_of_unity;
use crate::Complex;
use crate::numerics::simd::dispatch::once;

/// A complex number in each SIMD lane: a vector of real parts and a vector of imaginary parts.
pub type Lanes<S> = [<S as Simd>::f64s; 2];

/// The twiddle factors for real FFTs of length N with one line in each SIMD lane.
pub struct LanePlan {
    /// The stages of radix 3 and of radix 5. They have the largest blocks, and leave blocks of a power of two.
    threes: Vec<OddStage<3>>,
    fives: Vec<OddStage<5>>,
    /// For each radix-4 stage but the last, the twiddle factors w, w² and w³ along a quarter of its block.
    stages: Vec<Vec<[Complex; 3]>>,
    /// For k = 1, …, N/4 − 1: the factor i·wᵏ, and its conjugate divided by 2N.
    twiddles: Vec<[Complex; 2]>,
}

impl LanePlan {
    /// Whether there is a plan for `n` points.
    pub fn exists_for(n: usize) -> bool {
        // 15¹² holds every power of 3 and of 5 that a line can have.
        n > 0
            && n.is_multiple_of(4)
            && 15_u64
                .pow(12)
                .is_multiple_of((n >> n.trailing_zeros()) as u64)
    }

    pub fn new(n: usize) -> Self {
        assert!(Self::exists_for(n));

        let mut block = n / 2;
        let (threes, fives) = (OddStage::all(&mut block), OddStage::all(&mut block));
        let lengths = std::iter::successors(Some(block), |length| Some(length / 4));
        let stage = |length| {
            (0..length / 4)
                .map(|j| [j, 2 * j, 3 * j].map(|power| root_of_unity(power, length)))
                .collect()
        };
        Self {
            threes,
            fives,
            stages: lengths
                .take_while(|&length| length > 4)
                .map(stage)
                .collect(),
            twiddles: (1..n / 4)
                .map(|k| Complex::I * root_of_unity(k, n))
                .map(|w| [w, w.conj() * (0.5 / n as f64)])
                .collect(),
        }
    }

    /// Does the inverse FFT of a `line` of N/2 complex numbers in place, and leaves the points out of order.
    #[inline(never)]
    pub fn inverse<S: Simd>(&self, simd: S, line: &mut [Lanes<S>]) {
        simd.vectorize(once(
            #[inline(always)]
            || {
                for stage in &self.threes {
                    stage.apply::<S, false>(simd, line);
                }
                for stage in &self.fives {
                    stage.apply::<S, false>(simd, line);
                }
                for twiddles in &self.stages {
                    twiddled_stage::<S, false>(simd, line, twiddles);
                }
                last_stage::<S, false>(simd, line);
            },
        ));
    }

    /// Does the forward FFT in place, of a `line` in the order that [`Self::inverse`] leaves.
    #[inline(never)]
    pub fn forward<S: Simd>(&self, simd: S, line: &mut [Lanes<S>]) {
        simd.vectorize(once(
            #[inline(always)]
            || {
                last_stage::<S, true>(simd, line);
                for twiddles in self.stages.iter().rev() {
                    twiddled_stage::<S, true>(simd, line, twiddles);
                }
                for stage in self.fives.iter().rev() {
                    stage.apply::<S, true>(simd, line);
                }
                for stage in self.threes.iter().rev() {
                    stage.apply::<S, true>(simd, line);
                }
            },
        ));
    }

    /// Reads and replaces the real transform's coefficients in the `lines`, between [`Self::forward`] and
    /// [`Self::inverse`].
    ///
    /// It calls `update` with each of the N/2 + 1 `modes`, its index, and its coefficient in each line. The callback
    /// returns the new coefficients.
    #[inline(always)]
    pub fn exchange<S: Simd, M, const F: usize>(
        &self,
        simd: S,
        mut lines: [&mut [Lanes<S>]; F],
        modes: &mut [M],
        mut update: impl FnMut(&mut M, usize, [Lanes<S>; F]) -> [Lanes<S>; F],
    ) {
        let (quarter, zero) = (self.twiddles.len() + 1, simd.splat_f64s(0.0));
        let half = 2 * quarter;
        assert_eq!(modes.len(), half + 1);
        assert!(lines.iter().all(|line| line.len() == half));
        let (mut slow, mut fast, scale) = ([[zero; 2]; F], [[zero; 2]; F], 0.25 / half as f64);

        for (field, line) in lines.iter().enumerate() {
            let twice = simd.splat_f64s(2.0 * scale);
            let (even, odd) = (
                simd.mul_f64s(line[0][0], twice),
                simd.mul_f64s(line[0][1], twice),
            );
            (slow[field][0], fast[field][0]) = (simd.add_f64s(even, odd), simd.sub_f64s(even, odd));
        }
        (slow, fast) = (
            update(&mut modes[0], 0, slow),
            update(&mut modes[half], half, fast),
        );
        for (field, line) in lines.iter_mut().enumerate() {
            let (mean, nyquist) = (slow[field][0], fast[field][0]);
            line[0] = [simd.add_f64s(mean, nyquist), simd.sub_f64s(mean, nyquist)];
        }

        // The middle one is its own partner, and its factor is −1.
        for (field, line) in lines.iter().enumerate() {
            slow[field] = pair(simd, [line[quarter]; 2], Complex::from(-scale), Some(scale))[0];
        }
        slow = update(&mut modes[quarter], quarter, slow);
        for (field, line) in lines.iter_mut().enumerate() {
            line[quarter] = pair(simd, [slow[field]; 2], -Complex::ONE, None)[0];
        }

        // The slices have known lengths, so the loop needs no bounds checks.
        let count = self.twiddles.len();
        let (slow_modes, fast_modes) = split_around_middle(modes, count);
        let mut sides = lines.map(
            #[inline(always)]
            |line| split_around_middle(line, count),
        );
        for (k, &[back, forth]) in self.twiddles.iter().enumerate() {
            let mirror = count - 1 - k;
            for (field, (low, high)) in sides.iter().enumerate() {
                [slow[field], fast[field]] = pair(simd, [low[k], high[mirror]], forth, Some(scale));
            }
            (slow, fast) = (
                update(&mut slow_modes[k], k + 1, slow),
                update(&mut fast_modes[mirror], half - 1 - k, fast),
            );
            for (field, (low, high)) in sides.iter_mut().enumerate() {
                [low[k], high[mirror]] = pair(simd, [slow[field], fast[field]], back, None);
            }
        }
    }
}

/// Returns `items[1..=count]` and the `count` items after `items[count + 1]`, which is the middle one.
#[inline(always)]
fn split_around_middle<T>(items: &mut [T], count: usize) -> (&mut [T], &mut [T]) {
    let (low, high) = items[1..].split_at_mut(count);
    (low, &mut high[1..][..count])
}

/// Converts a mode and its partner between the real and the complex transform, by the formula in `pairs.rs`. If there
/// is a `scale`, the result is multiplied by it, and the `twiddle` must already include it.
#[inline(always)]
fn pair<S: Simd>(
    simd: S,
    [a, b]: [Lanes<S>; 2],
    twiddle: Complex,
    scale: Option<f64>,
) -> [Lanes<S>; 2] {
    let s = [simd.add_f64s(a[0], b[0]), simd.sub_f64s(a[1], b[1])];
    let t = product(
        simd,
        splat(simd, twiddle),
        [simd.sub_f64s(a[0], b[0]), simd.add_f64s(a[1], b[1])],
    );
    let Some(scale) = scale else {
        return [
            add(simd, s, t),
            [simd.sub_f64s(s[0], t[0]), simd.sub_f64s(t[1], s[1])],
        ];
    };
    let scale = simd.splat_f64s(scale);
    [
        [
            simd.mul_add_e_f64s(scale, s[0], t[0]),
            simd.mul_add_e_f64s(scale, s[1], t[1]),
        ],
        [
            simd.mul_add_e_f64s(scale, s[0], simd.neg_f64s(t[0])),
            simd.negate_mul_add_e_f64s(scale, s[1], t[1]),
        ],
    ]
}

/// Does one radix-4 stage, with its twiddle factors, on each block of the line.
#[inline(always)]
fn twiddled_stage<S: Simd, const FORWARD: bool>(
    simd: S,
    line: &mut [Lanes<S>],
    twiddles: &[[Complex; 3]],
) {
    let quarter = twiddles.len();
    for block in line.chunks_exact_mut(4 * quarter) {
        let (a, rest) = block.split_at_mut(quarter);
        let (b, rest) = rest.split_at_mut(quarter);
        let (c, d) = rest.split_at_mut(quarter);
        let d = &mut d[..quarter];
        [a[0], b[0], c[0], d[0]] = butterfly::<S, FORWARD>(simd, [a[0], b[0], c[0], d[0]]);
        for j in 1..quarter {
            let [w1, w2, w3] = twiddles[j];
            let (w1, w2, w3) = (splat(simd, w1), splat(simd, w2), splat(simd, w3));
            [a[j], b[j], c[j], d[j]] = if FORWARD {
                butterfly::<S, true>(
                    simd,
                    [
                        a[j],
                        conjugate_product(simd, w1, b[j]),
                        conjugate_product(simd, w2, c[j]),
                        conjugate_product(simd, w3, d[j]),
                    ],
                )
            } else {
                let [x0, x1, x2, x3] = butterfly::<S, false>(simd, [a[j], b[j], c[j], d[j]]);
                [
                    x0,
                    product(simd, w1, x1),
                    product(simd, w2, x2),
                    product(simd, w3, x3),
                ]
            };
        }
    }
}

/// Does the stage of the smallest blocks, which has no twiddle factors. Its radix is 4 or 2, as the length requires.
#[inline(always)]
fn last_stage<S: Simd, const FORWARD: bool>(simd: S, line: &mut [Lanes<S>]) {
    if line.len().trailing_zeros().is_multiple_of(2) {
        for block in line.as_chunks_mut().0 {
            *block = butterfly::<S, FORWARD>(simd, *block);
        }
    } else {
        for [a, b] in line.as_chunks_mut().0 {
            (*a, *b) = (add(simd, *a, *b), sub(simd, *a, *b));
        }
    }
}

/// Returns the DFT of four points, or the inverse DFT unless `FORWARD`.
#[inline(always)]
pub(super) fn butterfly<S: Simd, const FORWARD: bool>(
    simd: S,
    [x0, x1, x2, x3]: [Lanes<S>; 4],
) -> [Lanes<S>; 4] {
    let (even, odd) = (add(simd, x0, x2), add(simd, x1, x3));
    let (a, b) = (
        sub(simd, x0, x2),
        if FORWARD {
            sub(simd, x3, x1)
        } else {
            sub(simd, x1, x3)
        },
    );
    let plus_i = [simd.sub_f64s(a[0], b[1]), simd.add_f64s(a[1], b[0])];
    let minus_i = [simd.add_f64s(a[0], b[1]), simd.sub_f64s(a[1], b[0])];
    [add(simd, even, odd), plus_i, sub(simd, even, odd), minus_i]
}

#[inline(always)]
pub(super) fn add<S: Simd>(simd: S, a: Lanes<S>, b: Lanes<S>) -> Lanes<S> {
    [simd.add_f64s(a[0], b[0]), simd.add_f64s(a[1], b[1])]
}

#[inline(always)]
pub(super) fn sub<S: Simd>(simd: S, a: Lanes<S>, b: Lanes<S>) -> Lanes<S> {
    [simd.sub_f64s(a[0], b[0]), simd.sub_f64s(a[1], b[1])]
}

/// Multiplies two complex numbers in each lane.
#[inline(always)]
pub(super) fn product<S: Simd>(simd: S, [re, im]: Lanes<S>, [x, y]: Lanes<S>) -> Lanes<S> {
    [
        simd.negate_mul_add_e_f64s(im, y, simd.mul_f64s(re, x)),
        simd.mul_add_e_f64s(im, x, simd.mul_f64s(re, y)),
    ]
}

/// Multiplies by the conjugate of `w`, which divides by `w` when |w| = 1.
#[inline(always)]
pub(super) fn conjugate_product<S: Simd>(simd: S, w: Lanes<S>, [x, y]: Lanes<S>) -> Lanes<S> {
    let [y, x] = product(simd, w, [y, x]);
    [x, y]
}

#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, w: Complex) -> Lanes<S> {
    [simd.splat_f64s(w.re), simd.splat_f64s(w.im)]
}
