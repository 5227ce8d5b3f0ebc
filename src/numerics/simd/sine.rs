//! Sine and cosine of a whole slice, with SIMD instructions chosen at run time.
//!
//! The standard library's functions take one value at a time, and would be most of the cost of a step.
//! The results here are within 2 ulp of theirs.

use std::f64::consts::{FRAC_1_PI, FRAC_PI_2, PI};

use pulp::{Arch, Scalar, Simd, WithSimd};

/// The largest argument that is reduced here. Larger ones, and NaN, go to the standard library.
pub(super) const MAX_REDUCED: f64 = 1e6;

/// A bound just short of π/2. Arguments below it need no reduction.
pub(super) const MAX_UNREDUCED: f64 = 1.57;

/// π as a sum of three floats, accurate to 160 bits.
const PI_PARTS: [f64; 3] = [
    PI,
    1.224_646_799_147_353_2e-16,
    -2.994_769_809_718_339_7e-33,
];

/// π as a sum of four floats, for a processor with no fused multiply-add. The first three have 33 bits, so their
/// products with a count of half turns are exact.
const SHORT_PI_PARTS: [f64; 4] = [
    3.141_592_653_468_251_2,
    1.215_420_101_260_793_2e-10,
    4.044_532_497_422_333e-21,
    1.695_685_532_073_78e-31,
];

/// Whether to use fused multiply-add. WebAssembly has none, and emulates it very slowly.
pub(super) const CAN_FUSE: bool = !cfg!(target_family = "wasm");

/// A constant whose addition rounds a number to a whole one, and leaves its parity in the lowest bit.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

/// The Chebyshev fit to (sin r − r)/r³ in r² for |r| ≤ π/2, highest power first.
const SINE_COEFFICIENTS: [f64; 8] = [
    2.731_444_666_527_012_3e-15,
    -7.643_970_288_741_763e-13,
    1.605_897_731_221_174e-10,
    -2.505_210_761_699_229e-8,
    2.755_731_921_916_320_5e-6,
    -1.984_126_984_125_497_4e-4,
    8.333_333_333_333_316e-3,
    -1.666_666_666_666_666_6e-1,
];

pub fn sin(values: &mut [f64]) {
    Arch::new().dispatch(SineKernel::<false, false>(values));
}

pub fn cos(values: &mut [f64]) {
    Arch::new().dispatch(SineKernel::<true, false>(values));
}

pub fn minus_sin(values: &mut [f64]) {
    Arch::new().dispatch(SineKernel::<false, true>(values));
}

pub fn minus_cos(values: &mut [f64]) {
    Arch::new().dispatch(SineKernel::<true, true>(values));
}

/// The SIMD kernel that replaces each value by its sine or cosine, negated if `NEGATED`.
struct SineKernel<'a, const COSINE: bool, const NEGATED: bool, const FUSED: bool = CAN_FUSE>(
    &'a mut [f64],
);

impl<const COSINE: bool, const NEGATED: bool, const FUSED: bool> WithSimd
    for SineKernel<'_, COSINE, NEGATED, FUSED>
{
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let signed = |value: f64| if NEGATED { -value } else { value };
        // A processor with no vector unit may have no fused multiply-add either.
        let is_reducible = |x: f64| !S::IS_SCALAR && x.abs() <= MAX_REDUCED;
        // All three branches give a value the same bits, so its neighbours do not affect it.
        if !S::IS_SCALAR && all_below(self.0, MAX_UNREDUCED) {
            let (vectors, rest) = S::as_mut_simd_f64s(self.0);
            Self::unreduced(simd, vectors);
            Self::unreduced(Scalar, rest);
        } else if !S::IS_SCALAR && all_below(self.0, MAX_REDUCED) {
            for x in self.0 {
                *x = signed(reduced::<COSINE, FUSED>(*x));
            }
        } else {
            let standard = if COSINE { f64::cos } else { f64::sin };
            for x in self.0 {
                *x = signed(if is_reducible(*x) {
                    reduced::<COSINE, FUSED>(*x)
                } else {
                    standard(*x)
                });
            }
        }
    }
}

impl<const COSINE: bool, const NEGATED: bool, const FUSED: bool>
    SineKernel<'_, COSINE, NEGATED, FUSED>
{
    /// Applies the function to arguments that need no reduction. It uses explicit vectors, as the compiler would unroll
    /// a plain loop until the registers ran out.
    #[inline(always)]
    fn unreduced<S: Simd>(simd: S, values: &mut [S::f64s]) {
        for x in values {
            if COSINE {
                let rough = simd.sub_f64s(simd.splat_f64s(FRAC_PI_2), simd.abs_f64s(*x));
                *x = simd.add_f64s(rough, simd.splat_f64s(PI_PARTS[1] / 2.0));
            }
            *x = sine_polynomial::<S, FUSED>(simd, if NEGATED { simd.neg_f64s(*x) } else { *x });
        }
    }
}

/// Returns sin x = (−1)ⁿ sin(x − nπ), or cos x = (−1)ⁿ sin(x − (n − ½)π), with no branch.
#[inline(always)]
fn reduced<const COSINE: bool, const FUSED: bool>(x: f64) -> f64 {
    let (x, half) = if COSINE { (-x.abs(), 0.5) } else { (x, 0.0) };
    let (r, odd) = reduce::<FUSED>(x, half);
    f64::from_bits(sine_polynomial::<_, FUSED>(Scalar, r).to_bits() ^ odd)
}

/// Returns x − (n − `half`)π for the n that makes it smallest, and the parity of n in the place of a sign bit.
#[inline(always)]
pub(super) fn reduce<const FUSED: bool>(x: f64, half: f64) -> (f64, u64) {
    let rounded = mul_add::<_, FUSED>(Scalar, x, FRAC_1_PI, half) + ROUNDER;
    let turns = half - (rounded - ROUNDER);
    let (parts, mut r): (&[f64], _) = (if FUSED { &PI_PARTS } else { &SHORT_PI_PARTS }, x);
    for &part in parts {
        r = mul_add::<_, FUSED>(Scalar, turns, part, r);
    }
    (r, rounded.to_bits() << 63)
}

/// Returns sin r for |r| ≤ π/2.
#[inline(always)]
pub(super) fn sine_polynomial<S: Simd, const FUSED: bool>(simd: S, r: S::f64s) -> S::f64s {
    let square = simd.mul_f64s(r, r);
    let tail = horner::<S, FUSED>(simd, &SINE_COEFFICIENTS, square);
    mul_add::<S, FUSED>(simd, simd.mul_f64s(square, tail), r, r)
}

/// Evaluates at `x` the polynomial with these `coefficients`, highest power first.
#[inline(always)]
pub(super) fn horner<S: Simd, const FUSED: bool>(
    simd: S,
    coefficients: &[f64; 8],
    x: S::f64s,
) -> S::f64s {
    let mut sum = simd.splat_f64s(coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = mul_add::<S, FUSED>(simd, sum, x, simd.splat_f64s(coefficient));
    }
    sum
}

#[inline(always)]
fn mul_add<S: Simd, const FUSED: bool>(simd: S, a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s {
    if FUSED {
        simd.mul_add_f64s(a, b, c)
    } else {
        simd.add_f64s(simd.mul_f64s(a, b), c)
    }
}

/// Whether every absolute value is below `bound`. It scales the bound to 2, and tests the exponent's top bit, which is
/// set from 2 up and in NaN.
#[inline(always)]
pub(super) fn all_below(values: &[f64], bound: f64) -> bool {
    let factor = 2.0 / bound;
    values.iter().fold(0, |all, x| all | (factor * x).to_bits()) >> 62 & 1 == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A function on slices, and the standard library's function that it should match.
    type Pair = (fn(&mut [f64]), fn(f64) -> f64);
    const PAIRS: [Pair; 4] = [
        (sin, f64::sin),
        (cos, f64::cos),
        (minus_sin, |x| -x.sin()),
        (minus_cos, |x| -x.cos()),
    ];

    #[test]
    fn a_value_has_the_same_bits_beside_any_others_and_in_any_lane() {
        for (fast, _) in PAIRS {
            for count in (1..70).chain([100_001]) {
                let small: Vec<f64> = (0..count).map(|i| 1.569 * f64::from(i).sin()).collect();
                let [alone, others @ ..] = [&[][..], &[0.1], &[40.0], &[1e9]].map(|other| {
                    let mut values = [other, &small].concat();
                    fast(&mut values);
                    values[other.len()..]
                        .iter()
                        .map(|value| (value + 0.0).to_bits())
                        .collect::<Vec<_>>()
                });
                assert!(others.iter().all(|bits| *bits == alone));
            }
        }
    }

    #[test]
    fn each_width_is_within_two_ulp_of_the_plain_one() {
        for (count, size) in (1..40).flat_map(|count| [(count, 1.5), (count, 500.0)]) {
            let [plain, wider @ ..] = crate::numerics::simd::dispatch::at_each_width!(|simd| {
                let mut values: Vec<f64> = (1..=count).map(|i| size * f64::from(i).sin()).collect();
                SineKernel::<true, true>(&mut values).with_simd(simd);
                values
            });
            for values in wider {
                assert!(
                    values
                        .iter()
                        .zip(&plain)
                        .all(|(a, b)| a.to_bits().abs_diff(b.to_bits()) <= 2)
                );
            }
        }
    }

    #[test]
    fn they_stay_within_two_ulp_of_the_standard_library() {
        assert_within(2, &PAIRS);
    }

    #[test]
    fn those_of_a_browser_stay_within_three() {
        let unfused: [Pair; 2] = [
            (
                |values| Arch::new().dispatch(SineKernel::<false, false, false>(values)),
                f64::sin,
            ),
            (
                |values| Arch::new().dispatch(SineKernel::<true, false, false>(values)),
                f64::cos,
            ),
        ];
        assert_within(3, &unfused);
    }

    /// Asserts that the two functions of each pair differ by at most `ulp`, over many sizes of argument and near the
    /// zeros.
    fn assert_within(ulp: u64, pairs: &[Pair]) {
        let spread = (0..1_000_003).map(|i| f64::from(i).sin() * 10_f64.powi(i % 12 - 5));
        let near_zeros = (1..636_000).map(|i| f64::from(i) * FRAC_PI_2);
        let arguments: Vec<f64> = spread.chain(near_zeros).collect();
        for (fast, standard) in pairs {
            let mut values = arguments.clone();
            fast(&mut values);
            for (&x, value) in arguments.iter().zip(values) {
                assert!(
                    value.to_bits().abs_diff(standard(x).to_bits()) <= ulp,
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
            assert!(mixed[2].is_nan());
            assert!(mixed[3].is_nan());
        }
    }
}
