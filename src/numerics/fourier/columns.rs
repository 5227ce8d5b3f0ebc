//! The complex FFT along any axis but the last, in place and on whole lines of modes at once.
//!
//! Each stage of the inverse splits a block into a few that can be finished independently (decimation in frequency), so
//! the work soon fits in the cache, and threads can share it. That leaves the points out of order, which does not
//! matter to a pointwise f. The forward transform joins the blocks by the same stages, backwards.

use pulp::{Arch, Scalar, Simd, WithSimd};
use rustfft::{Fft, FftPlanner};

use super::{ComplexFfts, root_of_unity};
use crate::Complex;
use crate::platform::threads;
use crate::platform::threads::prelude::*;

/// The number of columns that an odd stage gathers at a time, so that each cache line is read once.
const GATHERED_COLUMNS: usize = 8;

/// One pass of the FFT along an axis, which splits a block of modes into smaller blocks or joins them.
pub(super) struct FftStage {
    /// The number of blocks into which the stage splits one.
    pub radix: usize,
    /// The distance in memory, in modes, between neighbouring indices of the axis.
    stride: usize,
    kind: ColumnTransform,
}

enum ColumnTransform {
    /// A stage of radix 4, with the twiddle factors w, w² and w³ for each line of a quarter of the block.
    Radix4(Vec<[Complex; 3]>),
    /// The last stage, which transforms the remaining odd factor of the length with rustfft.
    Odd(ComplexFfts),
    /// A stage of radix 2, with the twiddle factor for each line of half of the block.
    Radix2(Vec<Complex>),
}

/// The stages of an axis with `n` points that lie `stride` modes apart.
pub(super) fn stages(n: usize, stride: usize, planner: &mut FftPlanner<f64>) -> Vec<FftStage> {
    let (mut stages, mut length) = (Vec::new(), n);
    while length > 1 {
        let root = |power: usize| root_of_unity(power, length);
        let (radix, kind) = match length % 4 {
            0 => (
                4,
                ColumnTransform::Radix4(
                    (0..length / 4)
                        .map(|j| [j, 2 * j, 3 * j].map(root))
                        .collect(),
                ),
            ),
            2 => (
                2,
                ColumnTransform::Radix2((0..length / 2).map(root).collect()),
            ),
            _ => (
                length,
                ColumnTransform::Odd(ComplexFfts::new(length, planner)),
            ),
        };
        stages.push(FftStage {
            radix,
            stride,
            kind,
        });
        length /= radix;
    }
    stages
}

/// Returns the position at which the `stages` of one axis leave the point with this `index` (digit reversal).
pub(super) fn place_of(mut index: usize, stages: &[FftStage]) -> usize {
    stages.iter().fold(0, |place, stage| {
        let digit = index % stage.radix;
        index /= stage.radix;
        place * stage.radix + digit
    })
}

impl FftStage {
    pub fn scratch_length(&self) -> usize {
        match &self.kind {
            ColumnTransform::Odd(ffts) => GATHERED_COLUMNS * self.radix + ffts.scratch_length(),
            _ => 0,
        }
    }

    /// Splits the block (inverse transform), or joins it if `FORWARD`.
    pub fn apply<const FORWARD: bool>(
        &self,
        block: &mut [Complex],
        scratch: &mut [Complex],
        in_parallel: bool,
    ) {
        let stride = self.stride;
        let (front, back) = block.split_at_mut(block.len() / 2);
        match &self.kind {
            ColumnTransform::Radix4(twiddles) => {
                let ((a, b), (c, d)) = (
                    front.split_at_mut(front.len() / 2),
                    back.split_at_mut(back.len() / 2),
                );
                let run = |(a, b, c, d, twiddles)| {
                    Arch::new().dispatch(Radix4Kernel::<FORWARD> {
                        quarters: [a, b, c, d],
                        twiddles,
                        stride,
                    });
                };
                if in_parallel {
                    let lines = twiddles.len().div_ceil(threads::count());
                    let [a, b, c, d] =
                        [a, b, c, d].map(|quarter| quarter.par_chunks_mut(lines * stride));
                    (a, b, c, d, twiddles.par_chunks(lines))
                        .into_par_iter()
                        .for_each(run);
                } else {
                    run((a, b, c, d, twiddles));
                }
            }
            ColumnTransform::Radix2(twiddles) => {
                radix_2_stage::<FORWARD>([front, back], twiddles, stride);
            }
            ColumnTransform::Odd(ffts) if FORWARD => {
                transform_gathered_columns(&*ffts.forward, block, stride, scratch);
            }
            ColumnTransform::Odd(ffts) => {
                transform_gathered_columns(&*ffts.inverse, block, stride, scratch);
            }
        }
    }
}

/// The SIMD kernel of a radix-4 stage, on the four quarters of a block.
struct Radix4Kernel<'a, const FORWARD: bool> {
    quarters: [&'a mut [Complex]; 4],
    twiddles: &'a [[Complex; 3]],
    stride: usize,
}

impl<const FORWARD: bool> WithSimd for Radix4Kernel<'_, FORWARD> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let [a, b, c, d] = self.quarters;
        for (line, &twiddles) in self.twiddles.iter().enumerate() {
            let range = line * self.stride..(line + 1) * self.stride;
            let (a, a_rest) = S::as_mut_simd_c64s(&mut a[range.clone()]);
            let (b, b_rest) = S::as_mut_simd_c64s(&mut b[range.clone()]);
            let (c, c_rest) = S::as_mut_simd_c64s(&mut c[range.clone()]);
            let (d, d_rest) = S::as_mut_simd_c64s(&mut d[range]);
            // The first line, which is the only one in an axis's last stage, needs no twiddle factors.
            if twiddles[0] == Complex::ONE {
                butterflies::<S, FORWARD, false>(simd, [a, b, c, d], twiddles);
            } else {
                butterflies::<S, FORWARD, true>(simd, [a, b, c, d], twiddles);
            }
            butterflies::<Scalar, FORWARD, true>(
                Scalar,
                [a_rest, b_rest, c_rest, d_rest],
                twiddles,
            );
        }
    }
}

/// Does the radix-4 butterflies of one line in each quarter, with the twiddle factors if `TWIDDLED`.
#[inline(always)]
fn butterflies<S: Simd, const FORWARD: bool, const TWIDDLED: bool>(
    simd: S,
    [a, b, c, d]: [&mut [S::c64s]; 4],
    [w1, w2, w3]: [Complex; 3],
) {
    let [w1, w2, w3] = if FORWARD {
        [w1.conj(), w2.conj(), w3.conj()]
    } else {
        [w1, w2, w3]
    };
    let (w1, w2, w3) = (
        simd.splat_c64s(w1),
        simd.splat_c64s(w2),
        simd.splat_c64s(w3),
    );
    for ((a, b), (c, d)) in a.iter_mut().zip(b).zip(c.iter_mut().zip(d)) {
        let (x0, mut x1, mut x2, mut x3) = (*a, *b, *c, *d);
        if FORWARD && TWIDDLED {
            (x1, x2, x3) = (
                simd.mul_e_c64s(w1, x1),
                simd.mul_e_c64s(w2, x2),
                simd.mul_e_c64s(w3, x3),
            );
        }
        let (even_sum, even_difference) = (simd.add_c64s(x0, x2), simd.sub_c64s(x0, x2));
        let (odd_sum, odd_difference) = (
            simd.add_c64s(x1, x3),
            if FORWARD {
                simd.sub_c64s(x3, x1)
            } else {
                simd.sub_c64s(x1, x3)
            },
        );
        let times_i = simd.swap_re_im_c64s(simd.conj_c64s(odd_difference));
        (x1, x2, x3) = (
            simd.add_c64s(even_difference, times_i),
            simd.sub_c64s(even_sum, odd_sum),
            simd.sub_c64s(even_difference, times_i),
        );
        if !FORWARD && TWIDDLED {
            (x1, x2, x3) = (
                simd.mul_e_c64s(w1, x1),
                simd.mul_e_c64s(w2, x2),
                simd.mul_e_c64s(w3, x3),
            );
        }
        (*a, *b, *c, *d) = (simd.add_c64s(even_sum, odd_sum), x1, x2, x3);
    }
}

/// Does a radix-2 stage on the two halves of a block.
fn radix_2_stage<const FORWARD: bool>(
    [front, back]: [&mut [Complex]; 2],
    twiddles: &[Complex],
    stride: usize,
) {
    crate::numerics::simd::dispatch::wide! {
        for ((front, back), twiddle) in front.chunks_exact_mut(stride).zip(back.chunks_exact_mut(stride)).zip(twiddles) {
            for (a, b) in front.iter_mut().zip(back) {
                (*a, *b) = if FORWARD { (*a + twiddle.conj() * *b, *a - twiddle.conj() * *b) } else { (*a + *b, twiddle * (*a - *b)) };
            }
        }
    }
}

/// Applies `fft` to each column of the block, by copying a few columns at a time into contiguous `scratch`.
fn transform_gathered_columns(
    fft: &dyn Fft<f64>,
    block: &mut [Complex],
    stride: usize,
    scratch: &mut [Complex],
) {
    let n = fft.len();
    let (columns, scratch) = scratch.split_at_mut(GATHERED_COLUMNS * n);
    for first in (0..stride).step_by(GATHERED_COLUMNS) {
        let taken = first..stride.min(first + GATHERED_COLUMNS);
        let columns = &mut columns[..taken.len() * n];
        for (j, line) in block.chunks_exact(stride).enumerate() {
            for (column, &mode) in line[taken.clone()].iter().enumerate() {
                columns[column * n + j] = mode;
            }
        }
        fft.process_with_scratch(columns, scratch);
        for (j, line) in block.chunks_exact_mut(stride).enumerate() {
            for (column, mode) in line[taken.clone()].iter_mut().enumerate() {
                *mode = columns[column * n + j];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::simd::dispatch::at_each_width;

    #[test]
    fn a_stage_is_the_same_at_each_width_with_each_remainder() {
        let twiddles = &[0, 1].map(|j| [j, 2 * j, 3 * j].map(|power| root_of_unity(power, 8)));
        for stride in 1..10 {
            let [plain, wider @ ..] = at_each_width!(|simd| {
                let mut block: [Vec<Complex>; 4] = [1, 2, 3, 4].map(|quarter| {
                    (0..2 * stride)
                        .map(|k| root_of_unity(k * k + quarter * k, 41))
                        .collect()
                });
                Radix4Kernel::<false> {
                    quarters: block.each_mut().map(Vec::as_mut_slice),
                    twiddles,
                    stride,
                }
                .with_simd(simd);
                block.reverse();
                Radix4Kernel::<true> {
                    quarters: block.each_mut().map(Vec::as_mut_slice),
                    twiddles,
                    stride,
                }
                .with_simd(simd);
                block.concat()
            });
            for block in wider {
                assert!(
                    block
                        .iter()
                        .zip(&plain)
                        .all(|(a, b)| (a - b).norm() < 4e-15)
                );
            }
        }
    }
}
