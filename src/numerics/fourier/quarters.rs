//! The complex FFT of one line, done as four FFTs of a quarter of the length in the lanes of AVX2.
//!
//! It leaves the points out of order, which does not matter to a pointwise f. That makes it faster than rustfft, which
//! sorts them.

use pulp::x86::V3;
use pulp::{bytemuck, cast, f64x4};

use super::{LanePlan, Lanes, lanes, root_of_unity};
use crate::Complex;
use crate::numerics::simd::dispatch::once;

/// The lengths for which this FFT is used. Longer lines leave the cache, and rustfft handles that better.
const LENGTHS: std::ops::RangeInclusive<usize> = 16..=1 << 13;

/// The order in which [`unzip`] leaves four numbers.
const ORDER: [usize; 4] = [0, 2, 1, 3];

/// The plan for the AVX2 transform of one length.
pub(super) struct Quarters {
    simd: V3,
    plan: LanePlan,
    /// The twiddle factors w, w² and w³ for each group of four positions in a quarter.
    twiddles: Vec<[Lanes<V3>; 3]>,
}

impl Quarters {
    /// Plans the transform. Returns `None` unless the processor has AVX2 and `length` is a power of two in [`LENGTHS`].
    pub fn new(length: usize) -> Option<Self> {
        if !length.is_power_of_two() || !LENGTHS.contains(&length) {
            return None;
        }
        let simd = V3::try_new()?;
        let twiddles = |four: usize| {
            [1, 2, 3].map(|power| {
                let roots = ORDER.map(|k| root_of_unity(power * (4 * four + k), length));
                [cast(roots.map(|w| w.re)), cast(roots.map(|w| w.im))]
            })
        };
        Some(Self {
            simd,
            plan: LanePlan::new(length / 2),
            twiddles: (0..length / 16).map(twiddles).collect(),
        })
    }

    /// Does the inverse transform, and leaves the `values` out of order.
    pub fn inverse(&self, modes: &[Complex], values: &mut [Complex]) {
        let (simd, count) = (self.simd, self.twiddles.len());
        simd.vectorize(once(
            #[inline(always)]
            || {
                let modes: &[[f64x4; 2]] = &bytemuck::cast_slice(modes)[..4 * count];
                let line: &mut [Lanes<V3>] = bytemuck::cast_slice_mut(values);
                let (a, b, c, d) = (
                    &modes[..count],
                    &modes[count..][..count],
                    &modes[2 * count..][..count],
                    &modes[3 * count..][..count],
                );
                let fours = &mut line.as_chunks_mut::<4>().0[..count];
                for (j, &[w1, w2, w3]) in self.twiddles.iter().enumerate() {
                    let [x0, x1, x2, x3] = lanes::butterfly::<V3, false>(
                        simd,
                        [
                            unzip(simd, a[j]),
                            unzip(simd, b[j]),
                            unzip(simd, c[j]),
                            unzip(simd, d[j]),
                        ],
                    );
                    let [y0, y2, y1, y3] = transposed(
                        simd,
                        [
                            x0,
                            lanes::product(simd, w1, x1),
                            lanes::product(simd, w2, x2),
                            lanes::product(simd, w3, x3),
                        ],
                    );
                    fours[j] = [y0, y1, y2, y3];
                }
                self.plan.inverse(simd, line);
            },
        ));
    }

    /// Does the forward transform of `values` in the order that [`Self::inverse`] leaves, and overwrites them.
    pub fn forward(&self, values: &mut [Complex], modes: &mut [Complex]) {
        let (simd, count) = (self.simd, self.twiddles.len());
        simd.vectorize(once(
            #[inline(always)]
            || {
                let line: &mut [Lanes<V3>] = bytemuck::cast_slice_mut(values);
                self.plan.forward(simd, line);
                let (a, rest) =
                    bytemuck::cast_slice_mut::<_, [f64x4; 2]>(modes).split_at_mut(count);
                let (b, rest) = rest.split_at_mut(count);
                let (c, d) = rest.split_at_mut(count);
                let (d, fours) = (&mut d[..count], &line.as_chunks::<4>().0[..count]);
                for (j, &[w1, w2, w3]) in self.twiddles.iter().enumerate() {
                    let [y0, y1, y2, y3] = fours[j];
                    let [x0, x1, x2, x3] = transposed(simd, [y0, y2, y1, y3]);
                    let [x0, x1, x2, x3] = lanes::butterfly::<V3, true>(
                        simd,
                        [
                            x0,
                            lanes::conjugate_product(simd, w1, x1),
                            lanes::conjugate_product(simd, w2, x2),
                            lanes::conjugate_product(simd, w3, x3),
                        ],
                    );
                    [a[j], b[j], c[j], d[j]] = [
                        unzip(simd, x0),
                        unzip(simd, x1),
                        unzip(simd, x2),
                        unzip(simd, x3),
                    ];
                }
            },
        ));
    }
}

/// Separates four complex numbers into their real and their imaginary parts. It is its own inverse.
#[inline(always)]
fn unzip(simd: V3, [a, b]: [f64x4; 2]) -> [f64x4; 2] {
    let (a, b) = (cast(a), cast(b));
    [
        cast(simd.avx._mm256_unpacklo_pd(a, b)),
        cast(simd.avx._mm256_unpackhi_pd(a, b)),
    ]
}

/// Transposes a 4×4 block of complex numbers.
#[inline(always)]
fn transposed(simd: V3, [a, b, c, d]: [Lanes<V3>; 4]) -> [Lanes<V3>; 4] {
    let mut result = [a; 4];
    for part in 0..2 {
        let (top, bottom) = (
            unzip(simd, [a[part], b[part]]),
            unzip(simd, [c[part], d[part]]),
        );
        for row in 0..2 {
            let (top, bottom) = (cast(top[row]), cast(bottom[row]));
            result[row][part] = cast(simd.avx._mm256_permute2f128_pd::<0x20>(top, bottom));
            result[row + 2][part] = cast(simd.avx._mm256_permute2f128_pd::<0x31>(top, bottom));
        }
    }
    result
}
