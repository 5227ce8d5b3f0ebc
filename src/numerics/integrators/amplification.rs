//! The multipliers are the eigenvalues of a step on one mode, when the force is linear.
//!
//! They are kept in pairs a ± √discriminant. Near a resonance a² − 1 would be lost in round-off, so the discriminant is
//! computed from terms that are small themselves.

use crate::numerics::Complex;
use crate::numerics::scheme::{Double, Number};

/// Two eigenvalues a ± √discriminant, which are real or conjugate.
#[derive(Clone, Copy)]
pub struct Pair {
    a: f64,
    discriminant: f64,
    /// Their product.
    determinant: f64,
}

impl Pair {
    pub fn from_matrix([[qq, qp], [pq, pp]]: [[f64; 2]; 2]) -> Self {
        let determinant = qq * pp - qp * pq;
        let round_off = 16.0 * f64::EPSILON * ((qq * pp).abs() + (qp * pq).abs());
        Self {
            a: f64::midpoint(qq, pp),
            discriminant: ((qq - pp) / 2.0).powi(2) + qp * pq,
            determinant: if (determinant - 1.0).abs() <= round_off {
                1.0
            } else {
                determinant
            },
        }
    }

    /// Returns the eigenvalues of the recursion xₙ₊₁ = `present`·xₙ + `earlier`·xₙ₋₁.
    pub fn from_recursion(present: Double, earlier: Double) -> Self {
        let a = present * 0.5.into();
        Self {
            a: a.rounded(),
            discriminant: (a * a + earlier).rounded(),
            determinant: -earlier.rounded(),
        }
    }

    pub fn from_roots(one: Complex, other: Complex) -> Self {
        Self {
            a: f64::midpoint(one.re, other.re),
            discriminant: ((one - other) / 2.0).powi(2).re,
            determinant: (one * other).re,
        }
    }

    /// Whether the eigenvalues are exactly 1 and −1.
    pub fn is_neutral(self) -> bool {
        (self.a, self.discriminant) == (0.0, 1.0)
    }

    /// The logarithm of the larger modulus, or 0 if that is round-off.
    fn growth(self) -> f64 {
        let growth = if self.discriminant > 0.0 {
            (self.a.abs() + self.discriminant.sqrt()).ln()
        } else {
            self.determinant.ln() / 2.0
        };
        if growth.abs() < 1e-14 { 0.0 } else { growth }
    }
}

/// The eigenvalues of the matrix by which a step multiplies one mode.
#[derive(Clone, Copy)]
pub struct Amplification {
    /// The pair that approximates the exact flow.
    pub(super) principal: Pair,
    /// A two-step method's other pair, unless that is 1 and −1, as it is for SLR.
    pub(super) parasitic: Option<Pair>,
}

impl Amplification {
    /// Returns a measure of how deep the step lies in the tongue at hω = mπ. It is positive inside, where both
    /// principal eigenvalues are real and have the sign (−1)ᵐ, and zero on the edges.
    pub fn depth(self, m: u64) -> f64 {
        let Pair {
            a,
            discriminant,
            determinant,
        } = self.principal;
        if (a > 0.0) == m.is_multiple_of(2) {
            discriminant
        } else {
            -determinant.abs() - a * a
        }
    }

    /// The eigenvalues, with the principal ones first.
    #[cfg(feature = "cli")]
    pub fn multipliers(self) -> Vec<Complex> {
        let both = |Pair {
                        a, discriminant, ..
                    }| {
            let apart = Complex::from(discriminant).sqrt();
            [a + apart, a - apart]
        };
        [self.principal]
            .into_iter()
            .chain(self.parasitic)
            .flat_map(both)
            .collect()
    }

    /// The logarithm of the spectral radius, or 0 if that is round-off.
    pub fn growth(self) -> f64 {
        let growth = self.principal.growth();
        self.parasitic
            .map_or(growth, |pair| growth.max(pair.growth()))
    }

    /// Whether the mode has a real principal eigenvalue whose growth exceeds the gain or loss that the scheme has at any
    /// h.
    pub fn is_unstable(self) -> bool {
        let pair = self.principal;
        pair.discriminant > 0.0 && pair.growth() > pair.determinant.abs().ln().abs()
    }

    /// Whether the principal eigenvalues are exp(±i·`angle`).
    pub fn turns_by(self, angle: f64) -> bool {
        (self.principal.a - angle.cos()).abs() + (self.principal.determinant - 1.0).abs() < 1e-9
    }
}
