//! The force ∓sin x together with its potential 1 ∓ cos x, from one reduction of the argument.
//!
//! The forces are bit for bit those of [`super::sine`], and the potentials keep their relative accuracy in the wells.

use pulp::{Arch, Scalar, Simd, WithSimd};

use super::sine::{
    CAN_FUSE, MAX_REDUCED, MAX_UNREDUCED, all_below, horner, reduce, sine_polynomial,
};

/// The Chebyshev fit to (1 − cos r)/r² in r² for |r| ≤ π/2, highest power first.
const VERSINE: [f64; 8] = [
    -4.627_675_985_018_171_6e-14,
    1.146_468_988_572_002_9e-11,
    -2.087_663_086_742_299_4e-9,
    2.755_731_776_732_053e-7,
    -2.480_158_729_244_621_3e-5,
    1.388_888_888_886_070_9e-3,
    -4.166_666_666_666_634e-2,
    0.5,
];

/// Replaces each x by 1 − cos x, or by 1 + cos x if the pendulum is inverted.
pub fn potential<const INVERTED: bool>(values: &mut [f64]) {
    Arch::new().dispatch(PendulumKernel::<INVERTED, false>(values, &mut []));
}

/// Replaces each x by −sin x, or by sin x if the pendulum is inverted, and writes its [`potential`] to `potentials`.
pub fn force_and_potential<const INVERTED: bool>(values: &mut [f64], potentials: &mut [f64]) {
    Arch::new().dispatch(PendulumKernel::<INVERTED, true>(values, potentials));
}

/// The SIMD kernel, with the arguments and the output for the potentials. Unless `WITH_FORCE`, the potentials replace
/// the arguments, and the second slice is unused.
struct PendulumKernel<'a, const INVERTED: bool, const WITH_FORCE: bool>(
    &'a mut [f64],
    &'a mut [f64],
);

impl<const INVERTED: bool, const WITH_FORCE: bool> WithSimd
    for PendulumKernel<'_, INVERTED, WITH_FORCE>
{
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(values, potentials) = self;
        // All three branches give a value the same bits, so its neighbours do not affect it.
        if !S::IS_SCALAR && all_below(values, MAX_UNREDUCED) {
            let (values, potentials) =
                (S::as_mut_simd_f64s(values), S::as_mut_simd_f64s(potentials));
            Self::each(
                values.0,
                potentials.0,
                #[inline(always)]
                |x| Self::unreduced(simd, x),
            );
            Self::each(
                values.1,
                potentials.1,
                #[inline(always)]
                |x| Self::unreduced(Scalar, x),
            );
        } else if !S::IS_SCALAR && all_below(values, MAX_REDUCED) {
            Self::each(
                values,
                potentials,
                #[expect(
                    clippy::redundant_closure,
                    reason = "only a closure can be made to inline"
                )]
                #[inline(always)]
                |x| Self::reduced(x),
            );
        } else {
            Self::each(
                values,
                potentials,
                #[inline(always)]
                |x| {
                    if !S::IS_SCALAR && x.abs() <= MAX_REDUCED {
                        Self::reduced(x)
                    } else if INVERTED {
                        [x.sin(), 2.0 * (x / 2.0).cos().powi(2)]
                    } else {
                        [-x.sin(), 2.0 * (x / 2.0).sin().powi(2)]
                    }
                },
            );
        }
    }
}

impl<const INVERTED: bool, const WITH_FORCE: bool> PendulumKernel<'_, INVERTED, WITH_FORCE> {
    /// Stores the `[force, potential]` that `both` returns for each value, or only the potential unless `WITH_FORCE`.
    #[inline(always)]
    fn each<T: Copy>(values: &mut [T], potentials: &mut [T], both: impl Fn(T) -> [T; 2]) {
        if WITH_FORCE {
            for (x, potential) in values.iter_mut().zip(potentials) {
                [*x, *potential] = both(*x);
            }
        } else {
            for x in values {
                [_, *x] = both(*x);
            }
        }
    }

    /// Returns `[force, potential]` for |x| < π/2, where no argument reduction is needed.
    #[inline(always)]
    fn unreduced<S: Simd>(simd: S, x: S::f64s) -> [S::f64s; 2] {
        let (sine, versine) = (sine_polynomial::<S, CAN_FUSE>(simd, x), versine(simd, x));
        if INVERTED {
            [sine, simd.sub_f64s(simd.splat_f64s(2.0), versine)]
        } else {
            [simd.neg_f64s(sine), versine]
        }
    }

    /// Returns `[force, potential]` after reducing x by a multiple of π.
    #[inline(always)]
    fn reduced(x: f64) -> [f64; 2] {
        let (r, odd) = reduce::<CAN_FUSE>(x, 0.0);
        // The sign bit is set where x lies nearer to a hill than to a well.
        let hill = if INVERTED { odd ^ (1 << 63) } else { odd };
        let (sine, versine) = (
            sine_polynomial::<_, CAN_FUSE>(Scalar, r),
            versine(Scalar, r),
        );
        [
            -f64::from_bits(sine.to_bits() ^ hill),
            if hill == 0 { versine } else { 2.0 - versine },
        ]
    }
}

/// Returns 1 − cos r for |r| ≤ π/2.
#[inline(always)]
fn versine<S: Simd>(simd: S, r: S::f64s) -> S::f64s {
    let square = simd.mul_f64s(r, r);
    simd.mul_f64s(square, horner::<S, CAN_FUSE>(simd, &VERSINE, square))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;
    use crate::numerics::simd::sine::{minus_sin, sin};

    /// Asserts that the forces equal the SIMD sine's, and that the potentials are within 6 ulp and independent of their
    /// neighbours.
    fn check<const INVERTED: bool>(arguments: &[f64]) {
        let [mut forces, mut potentials, mut sines, mut alone] =
            [(); 4].map(|()| arguments.to_vec());
        force_and_potential::<INVERTED>(&mut forces, &mut potentials);
        (if INVERTED { sin } else { minus_sin })(&mut sines);
        alone.chunks_mut(1).for_each(potential::<INVERTED>);
        assert_eq!(forces, sines);
        assert_eq!(potentials, alone);
        for (x, potential) in arguments.iter().zip(potentials) {
            let half = if INVERTED {
                (x / 2.0).cos()
            } else {
                (x / 2.0).sin()
            };
            assert!(
                potential.to_bits().abs_diff((2.0 * half * half).to_bits()) <= 6,
                "at {x:e}"
            );
        }
    }

    #[test]
    fn the_force_is_the_plain_sine_and_the_potential_keeps_its_digits_beside_any_other_values() {
        let spread = |size: f64| {
            (0..10_003)
                .map(move |i| size * f64::from(i).sin())
                .collect()
        };
        let near_wells = (1..10_000).map(|i| f64::from(i) * FRAC_PI_2).collect();
        let cases: [Vec<f64>; 5] = [
            spread(1e-9),
            spread(1.569),
            spread(900.0),
            spread(3e6),
            near_wells,
        ];
        for arguments in cases {
            check::<false>(&arguments);
            check::<true>(&arguments);
        }
    }
}
