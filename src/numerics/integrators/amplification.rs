//! What a step does to one mode when the force is linear, f = λu.
//!
//! It multiplies the mode by a 2×2 matrix, with the eigenvalues a ± √discriminant. Near a resonance
//! a² − 1 would be lost in round-off, so each scheme gives the discriminant as a product.

#[cfg(feature = "cli")]
use crate::numerics::Complex;

/// One mode under the linear force f = λu, in the two numbers on which a step depends: ξ = hω and z = λh².
#[derive(Clone, Copy)]
pub struct LinearMode {
    pub xi: f64,
    pub z: f64,
    /// sin(ξ/2).
    pub sin: f64,
    /// cos(ξ/2).
    pub cos: f64,
}

impl LinearMode {
    pub fn new(h: f64, omega: f64, lambda: f64) -> Self {
        let (sin, cos) = (h * omega / 2.0).sin_cos();
        Self {
            xi: h * omega,
            z: lambda * h * h,
            sin,
            cos,
        }
    }

    /// sinc(ξ/2).
    pub fn sinc_half(self) -> f64 {
        if self.xi == 0.0 {
            1.0
        } else {
            2.0 * self.sin / self.xi
        }
    }

    /// cos ξ.
    pub fn c(self) -> f64 {
        1.0 - 2.0 * self.sin * self.sin
    }

    /// sinc ξ.
    pub fn s(self) -> f64 {
        self.sinc_half() * self.cos
    }

    /// Returns the amplification of the recursion qₙ₊₁ = 2c·qₙ − qₙ₋₁ + h²·weight·gₙ.
    pub fn weighted_recursion(self, weight: f64) -> Amplification {
        let push = self.z * weight / 2.0;
        Amplification::area_preserving(
            2.0 * self.sin * self.sin - push,
            2.0 * self.cos * self.cos + push,
        )
    }

    /// Returns the amplification of the free flow with one unfiltered kick a step, wherever in the step it comes.
    pub fn unfiltered(self) -> Amplification {
        self.weighted_recursion(self.s())
    }
}

/// The eigenvalues a ± √discriminant of the matrix by which a step multiplies one mode.
#[derive(Clone, Copy)]
pub struct Amplification {
    /// Half the trace of the matrix.
    a: f64,
    discriminant: f64,
    determinant: f64,
}

impl Amplification {
    /// Creates the amplification of a matrix with the determinant 1, from 1 − a and 1 + a.
    pub fn area_preserving(one_minus_a: f64, one_plus_a: f64) -> Self {
        Self {
            a: 1.0 - one_minus_a,
            discriminant: -one_minus_a * one_plus_a,
            determinant: 1.0,
        }
    }

    /// Creates the amplification of a matrix that acts on (q, hp).
    pub fn from_matrix([[qq, qp], [pq, pp]]: [[f64; 2]; 2]) -> Self {
        Self {
            a: f64::midpoint(qq, pp),
            discriminant: ((qq - pp) / 2.0).powi(2) + qp * pq,
            determinant: qq * pp - qp * pq,
        }
    }

    /// Returns a measure of how deep the step lies in the tongue at hω = mπ. It is positive inside, where both
    /// eigenvalues are real and have the sign (−1)ᵐ, and zero on the edges.
    pub fn depth(self, m: u64) -> f64 {
        if (self.a > 0.0) == m.is_multiple_of(2) {
            self.discriminant
        } else {
            -self.determinant.abs() - self.a * self.a
        }
    }

    /// The eigenvalues.
    #[cfg(feature = "cli")]
    pub fn multipliers(self) -> [Complex; 2] {
        let root = self.discriminant.abs().sqrt();
        let apart = if self.discriminant > 0.0 {
            Complex::new(root, 0.0)
        } else {
            Complex::new(0.0, root)
        };
        [self.a + apart, self.a - apart]
    }

    /// The logarithm of the spectral radius, or 0 if that is round-off.
    pub fn growth(self) -> f64 {
        let growth = if self.discriminant > 0.0 {
            (self.a.abs() + self.discriminant.sqrt()).ln()
        } else {
            self.determinant.ln() / 2.0
        };
        if growth.abs() < 1e-14 { 0.0 } else { growth }
    }

    /// Whether the mode has a real eigenvalue whose growth exceeds the gain or loss that the scheme has at any h.
    pub fn is_unstable(self) -> bool {
        self.discriminant > 0.0 && self.growth() > self.determinant.abs().ln().abs()
    }
}
