//! Sine and cosine of a whole slice, in vector code chosen at run time.
//!
//! The standard library's take one value at a time, and would be most of the cost of a step.

use std::f64::consts::{FRAC_1_PI, PI};

use pulp::{Arch, Simd, WithSimd};

/// Beyond this, and for NaN, the standard library takes over.
const LARGEST_REDUCED: f64 = 1e6;

/// π as a sum of three, good to 160 bits.
const PI_PARTS: [f64; 3] = [
    PI,
    1.224_646_799_147_353_2e-16,
    -2.994_769_809_718_339_7e-33,
];

/// Adding this rounds to a whole number, and leaves its parity in the lowest bit.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

/// The Chebyshev fit to (sin r − r)/r³ in r² for |r| ≤ π/2, highest power first.
const POLYNOMIAL: [f64; 8] = [
    2.731_444_666_527_012_3e-15,
    -7.643_970_288_741_763e-13,
    1.605_897_731_221_174e-10,
    -2.505_210_761_699_229e-8,
    2.755_731_921_916_320_5e-6,
    -1.984_126_984_125_497_4e-4,
    8.333_333_333_333_316e-3,
    -1.666_666_666_666_666_6e-1,
];

pub(crate) fn sin(values: &mut [f64]) {
    Arch::new().dispatch(Kernel::<false>(values));
}

pub(crate) fn cos(values: &mut [f64]) {
    Arch::new().dispatch(Kernel::<true>(values));
}

struct Kernel<'a, const COSINE: bool>(&'a mut [f64]);

#[expect(
    clippy::inline_always,
    reason = "only inlined code gets the caller's instruction set"
)]
impl<const COSINE: bool> WithSimd for Kernel<'_, COSINE> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        // A processor with no vector unit may have no fused multiply-add either.
        let is_reducible = |x: f64| !S::IS_SCALAR && x.abs() <= LARGEST_REDUCED;
        if self.0.iter().fold(true, |all, &x| all & is_reducible(x)) {
            for x in self.0 {
                *x = reduced::<COSINE>(*x);
            }
        } else {
            let standard = if COSINE { f64::cos } else { f64::sin };
            for x in self.0 {
                *x = if is_reducible(*x) {
                    reduced::<COSINE>(*x)
                } else {
                    standard(*x)
                };
            }
        }
    }
}

/// sin x = (−1)ⁿ sin(x − nπ) and cos x = (−1)ⁿ sin(x − (n − ½)π), with no branch.
#[expect(
    clippy::inline_always,
    reason = "only inlined code gets the caller's instruction set"
)]
#[inline(always)]
fn reduced<const COSINE: bool>(x: f64) -> f64 {
    let half = if COSINE { 0.5 } else { 0.0 };
    let rounded = x.mul_add(FRAC_1_PI, half) + ROUNDER;
    let turns = half - (rounded - ROUNDER);
    let r = turns.mul_add(
        PI_PARTS[2],
        turns.mul_add(PI_PARTS[1], turns.mul_add(PI_PARTS[0], x)),
    );
    let square = r * r;
    let mut tail = POLYNOMIAL[0];
    for coefficient in &POLYNOMIAL[1..] {
        tail = tail.mul_add(square, *coefficient);
    }
    let sine = (square * tail).mul_add(r, r);
    f64::from_bits(sine.to_bits() ^ (rounded.to_bits() << 63))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    type Pair = (fn(&mut [f64]), fn(f64) -> f64);
    const PAIRS: [Pair; 2] = [(sin, f64::sin), (cos, f64::cos)];

    #[test]
    fn they_stay_within_two_ulp_of_the_standard_library() {
        let spread = (0..1_000_003).map(|i| f64::from(i).sin() * 10_f64.powi(i % 12 - 5));
        let near_zeros = (1..636_000).map(|i| f64::from(i) * FRAC_PI_2);
        let arguments: Vec<f64> = spread.chain(near_zeros).collect();
        for (fast, standard) in PAIRS {
            let mut values = arguments.clone();
            fast(&mut values);
            for (&x, value) in arguments.iter().zip(values) {
                assert!(
                    value.to_bits().abs_diff(standard(x).to_bits()) <= 2,
                    "at {x:e}"
                );
            }
        }
    }

    #[test]
    fn huge_and_non_finite_arguments_are_passed_on_and_disturb_no_neighbour() {
        for (fast, standard) in PAIRS {
            let (mut alone, mut mixed) = ([0.7], [0.7, 1e22, f64::NAN, f64::INFINITY]);
            fast(&mut alone);
            fast(&mut mixed);
            assert_eq!(
                [mixed[0], mixed[1]].map(f64::to_bits),
                [alone[0], standard(1e22)].map(f64::to_bits)
            );
            assert!(mixed[2].is_nan() && mixed[3].is_nan());
        }
    }
}
