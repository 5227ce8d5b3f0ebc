//! Coefficients are evaluated in plain floats for a run, and in twice their precision for a two-step method's theory.

use std::ops::{Add, Div, Mul, Neg, Sub};

pub trait Number:
    Copy
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    fn rounded(self) -> f64;
    fn cos(x: f64) -> Self;
}

impl Number for f64 {
    fn rounded(self) -> f64 {
        self
    }

    fn cos(x: f64) -> Self {
        x.cos()
    }
}

/// An unevaluated sum of two floats, with Dekker's arithmetic.
///
/// A recursion such as 2·cos ξ·q − `q_old` + … resonates where its coefficient passes ±2, by far less than a float can
/// show.
#[derive(Clone, Copy, Debug)]
pub struct Double(f64, f64);

impl Double {
    fn exact_sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let of_b = sum - a;
        Self(sum, (a - (sum - of_b)) + (b - of_b))
    }

    /// Returns `high` + `low`. An infinite `high` has a `low` that is NaN, which must not spread.
    fn normalised(high: f64, low: f64) -> Self {
        if low.is_finite() {
            Self::exact_sum(high, low)
        } else {
            high.into()
        }
    }

    fn exact_product(a: f64, b: f64) -> Self {
        let halves = |x: f64| {
            let scaled = 134_217_729.0 * x;
            let high = scaled - (scaled - x);
            (high, x - high)
        };
        let (product, (a_high, a_low), (b_high, b_low)) = (a * b, halves(a), halves(b));
        Self(
            product,
            ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low,
        )
    }
}

impl Number for Double {
    fn rounded(self) -> f64 {
        self.0
    }

    /// Keeps all the digits of the cosine's distance from ±1.
    fn cos(x: f64) -> Self {
        let (sin, cos) = (x / 2.0).sin_cos();
        if sin.abs() < cos.abs() {
            Self::exact_sum(1.0, -2.0 * sin * sin)
        } else {
            Self::exact_sum(-1.0, 2.0 * cos * cos)
        }
    }
}

impl From<f64> for Double {
    fn from(value: f64) -> Self {
        Self(value, 0.0)
    }
}

impl Neg for Double {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Add for Double {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let Self(high, low) = Self::exact_sum(self.0, other.0);
        Self::normalised(high, low + (self.1 + other.1))
    }
}

impl Sub for Double {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Double {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let Self(high, low) = Self::exact_product(self.0, other.0);
        Self::normalised(high, low + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for Double {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let high = self.0 / other.0;
        Self::normalised(high, (self - other * high.into()).0 / other.0)
    }
}
