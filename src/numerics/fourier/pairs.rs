//! Converts between a real FFT of even length N = 2M and a complex FFT of half the length.
//!
//! With zₘ = u₂ₘ + i·u₂ₘ₊₁, its coefficients Z and the real ones X give each other in pairs.
//! For w = e^(2πi/N):
//!
//! ```text
//! s = Xₖ + conj X_{M−k},    t = i·wᵏ·(Xₖ − conj X_{M−k}),    Zₖ = s + t,    Z_{M−k} = conj(s − t)
//! ```
//!
//! The forward direction uses the same formula with the conjugate factor, and halves the result.

use pulp::{Scalar, Simd, WithSimd, bytemuck};

use crate::Complex;

/// The SIMD kernel that applies this module's formula for k = 0, …, M, from the middle outwards. If `SCALED`, it
/// multiplies the results by `scale`.
pub(super) struct Pairs<'a, const SCALED: bool> {
    pub from: &'a [Complex],
    pub to: &'a mut [Complex],
    /// The factor of t for each k below M/2.
    pub twiddles: &'a [Complex],
    pub scale: f64,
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
        let m = from.len() - 1;
        if m.is_multiple_of(2) {
            // The middle one is its own partner.
            to[m / 2] = 2.0 * scale * from[m / 2].conj();
        }
        let count = m / 2 / S::C64_LANES;
        let in_vectors = count * S::C64_LANES;
        for k in in_vectors..twiddles.len() {
            [to[k], to[m - k]] = Self::pair(Scalar, [from[k], from[m - k]], twiddles[k], scale);
        }

        // A vector's partners lie one place off a whole vector. They are gathered from two, since the next
        // pass would stall on stores that straddle its loads.
        let vectors = |start: usize| &S::as_simd_c64s(&from[start..]).0[..count];
        let (a, b, twiddles) = (
            vectors(0),
            vectors(m - in_vectors),
            &S::as_simd_c64s(twiddles).0[..count],
        );
        let mut inner = simd.splat_c64s(to[m - in_vectors]);
        let (low, high) = to.split_at_mut(m - in_vectors);
        let (low, high) = (
            &mut S::as_mut_simd_c64s(low).0[..count],
            &mut S::as_mut_simd_c64s(high).0[..count],
        );
        for (front, back) in (0..count).rev().zip(0..count) {
            let outer = b.get(back + 1).copied().unwrap_or(simd.splat_c64s(from[m]));
            let partners = mirrored::<S>(outer, b[back]);
            let [ours, theirs] = Self::pair(simd, [a[front], partners], twiddles[front], scale);
            (low[front], high[back], inner) = (ours, mirrored::<S>(inner, theirs), theirs);
        }
        to[m] = bytemuck::cast_slice(&[inner])[0];
    }
}

impl<const SCALED: bool> Pairs<'_, SCALED> {
    /// Returns `[s + t, conj(s − t)]` for a mode `a` and its partner `b`.
    #[inline(always)]
    fn pair<S: Simd>(simd: S, [a, b]: [S::c64s; 2], twiddle: S::c64s, scale: f64) -> [S::c64s; 2] {
        let (b, scale) = (simd.conj_c64s(b), simd.splat_f64s(scale));
        let (mut s, mut d) = (simd.add_c64s(a, b), simd.sub_c64s(a, b));
        if SCALED {
            (s, d) = (scaled(simd, s, scale), scaled(simd, d, scale));
        }
        let t = simd.mul_e_c64s(twiddle, d);
        [simd.add_c64s(s, t), simd.conj_c64s(simd.sub_c64s(s, t))]
    }
}

/// Returns the first lane of `first`, followed by the other lanes of `rest` in reverse order.
#[inline(always)]
fn mirrored<S: Simd>(first: S::c64s, rest: S::c64s) -> S::c64s {
    // Swapping within a slice would go through memory, and stall.
    match S::C64_LANES {
        1 => first,
        2 => {
            let ([a, b, ..], [.., c, d]): ([f64; 4], [f64; 4]) =
                (bytemuck::cast(first), bytemuck::cast(rest));
            bytemuck::cast([a, b, c, d])
        }
        _ => {
            let ([a, b, ..], [.., c, d, e, f, g, h]): ([f64; 8], [f64; 8]) =
                (bytemuck::cast(first), bytemuck::cast(rest));
            bytemuck::cast([a, b, g, h, e, f, c, d])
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
    use super::super::root_of_unity;
    use super::*;
    use crate::numerics::simd::dispatch::at_each_width;

    #[test]
    fn pairs_are_the_same_at_each_width_with_each_remainder() {
        for count in 3..40_usize {
            let from: Vec<Complex> = (0..count).map(|k| root_of_unity(k * k, 41)).collect();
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
