//! The stages of radix 3 and 5 in an FFT that has one line in each SIMD lane.

use pulp::Simd;

use super::lanes::{Lanes, add, conjugate_product, product, splat, sub};
use super::root_of_unity;
use crate::Complex;
use crate::numerics::simd::dispatch::once;

/// A stage of the odd radix `R`, which splits each block of a line into `R` parts.
pub struct OddStage<const R: usize> {
    /// The `R`-th roots of unity.
    roots: [Complex; R],
    /// For each place in a part, the powers of its twiddle factor.
    twiddles: Vec<[Complex; R]>,
}

impl<const R: usize> OddStage<R> {
    /// Returns a stage for each factor `R` of the length of a `block`, and divides that length by them.
    pub fn all(block: &mut usize) -> Vec<Self> {
        let powers = |base, order| std::array::from_fn(|power| root_of_unity(power * base, order));
        let mut stages = Vec::new();
        while block.is_multiple_of(R) {
            stages.push(Self {
                roots: powers(1, R),
                twiddles: (0..*block / R).map(|place| powers(place, *block)).collect(),
            });
            *block /= R;
        }
        stages
    }

    /// Does the stage on each block of the `line`, for the inverse FFT unless `FORWARD`.
    #[inline(never)]
    pub fn apply<S: Simd, const FORWARD: bool>(&self, simd: S, line: &mut [Lanes<S>]) {
        let part = self.twiddles.len();
        simd.vectorize(once(
            #[inline(always)]
            || {
                for block in line.chunks_exact_mut(R * part) {
                    for (place, twiddles) in self.twiddles.iter().enumerate() {
                        let mut points = [block[place]; R];
                        for r in 1..R {
                            points[r] = block[place + r * part];
                            if FORWARD {
                                points[r] =
                                    conjugate_product(simd, splat(simd, twiddles[r]), points[r]);
                            }
                        }
                        points = self.butterfly::<S, FORWARD>(simd, points);
                        block[place] = points[0];
                        for r in 1..R {
                            if !FORWARD {
                                points[r] = product(simd, splat(simd, twiddles[r]), points[r]);
                            }
                            block[place + r * part] = points[r];
                        }
                    }
                }
            },
        ));
    }

    /// Returns the DFT of the `points`, or the inverse DFT unless `FORWARD`.
    #[inline(always)]
    fn butterfly<S: Simd, const FORWARD: bool>(
        &self,
        simd: S,
        points: [Lanes<S>; R],
    ) -> [Lanes<S>; R] {
        let mut results = [points[0]; R];
        for &point in &points[1..] {
            results[0] = add(simd, results[0], point);
        }
        // The build for a browser would not unroll a loop over these.
        const { assert!(R == 3 || R == 5) };
        [results[1], results[R - 1]] = self.opposite_results::<S, FORWARD>(simd, &points, 1);
        if R == 5 {
            [results[2], results[R - 2]] = self.opposite_results::<S, FORWARD>(simd, &points, 2);
        }
        results
    }

    /// Returns the results r and R − r of the butterfly. The points k and R − k have the same cosines and opposite
    /// sines, so it works on their sums and differences.
    #[inline(always)]
    fn opposite_results<S: Simd, const FORWARD: bool>(
        &self,
        simd: S,
        points: &[Lanes<S>; R],
        r: usize,
    ) -> [Lanes<S>; 2] {
        let (mut even, mut odd) = (points[0], [simd.splat_f64s(0.0); 2]);
        #[expect(
            clippy::range_plus_one,
            reason = "a loop over an inclusive range is not unrolled"
        )]
        for k in 1..R / 2 + 1 {
            let [cosine, sine] = splat(simd, self.roots[r * k % R]);
            let (sum, difference) = (
                add(simd, points[k], points[R - k]),
                sub(simd, points[k], points[R - k]),
            );
            for part in 0..2 {
                even[part] = simd.mul_add_e_f64s(cosine, sum[part], even[part]);
                odd[part] = simd.mul_add_e_f64s(sine, difference[part], odd[part]);
            }
        }
        let times_i = [simd.neg_f64s(odd[1]), odd[0]];
        let (plus, minus) = (add(simd, even, times_i), sub(simd, even, times_i));
        if FORWARD {
            [minus, plus]
        } else {
            [plus, minus]
        }
    }
}
