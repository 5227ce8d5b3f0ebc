//! A method's text, run on one mode under the force f = λu, gives the matrix of its step and its multipliers.

use super::amplification::{Amplification, Pair};
use super::method::Method;
use super::quartic;
use crate::Complex;
use crate::numerics::formula::Name;
use crate::numerics::scheme::{Double, Number, Scheme};

/// A step of size `h` on a mode of frequency `omega` under the force `lambda`·u.
#[derive(Clone, Copy)]
pub struct LinearMode {
    h: f64,
    omega: f64,
    lambda: f64,
}

impl LinearMode {
    pub fn new(h: f64, omega: f64, lambda: f64) -> Self {
        Self { h, omega, lambda }
    }
}

/// A step on one mode, as a matrix on (qₙ, hpₙ, qₙ₊₁ − qₙ, hpₙ₊₁). A one-step method leaves the last two at 0.
///
/// The difference stands in for qₙ₊₁, because powers of the matrix would otherwise lose to round-off what a small h
/// should gain.
pub struct StepMatrix {
    pub step: [[f64; 4]; 4],
    /// The matrix that takes (q₀, hp₀) to those four values at n = 0.
    pub start: [[f64; 2]; 4],
}

/// Returns the matrix product `left`·`right`.
pub fn product<const ROWS: usize, const INNER: usize, const COLUMNS: usize>(
    left: &[[f64; INNER]; ROWS],
    right: &[[f64; COLUMNS]; INNER],
) -> [[f64; COLUMNS]; ROWS] {
    left.map(|row| std::array::from_fn(|j| (0..INNER).map(|k| row[k] * right[k][j]).sum()))
}

impl Method {
    /// Whether linear theory can predict the method's resonances. It cannot for one made by [`Self::from_fn`], which
    /// has no text.
    pub(crate) fn is_predictable(&self) -> bool {
        self.scheme().is_some()
    }

    /// Returns the rows of `q_new` and `p_new` in a `scheme`, which is the method's own or that of its first step.
    fn rows<T: Number, const K: usize>(
        &self,
        scheme: &Scheme,
        LinearMode { h, omega, lambda }: LinearMode,
    ) -> [[T; K]; 2] {
        let filter = |name: Name| {
            let index = usize::from(name.as_str() == "phi");
            self.filters()
                .map_or(f64::NAN, |filters| filters[index].at(h * omega))
        };
        scheme.rows(h, omega, lambda, filter)
    }

    /// Returns the eigenvalues of a step. The method must be [predictable](Self::is_predictable).
    pub(crate) fn amplification(&self, mode: LinearMode) -> Amplification {
        let scheme = self.scheme().expect("the method is predictable");
        if scheme.start().is_none() {
            return Amplification {
                principal: Pair::from_matrix(self.rows(scheme, mode)),
                parasitic: None,
            };
        }
        // The eigenvalues solve det(μ² − Aμ − B) = 0, where A acts on the present level and B on the earlier one.
        // Near a resonance they depend on more digits of cos ξ than an `f64` holds, so the rows use `Double`.
        let [[a00, a01, b00, b01], [a10, a11, b10, b11]] = self.rows::<Double, 4>(scheme, mode);
        let is_zero = |entries: [Double; 2]| entries.iter().all(|entry| entry.rounded() == 0.0);
        let [principal, parasitic] = if is_zero([a01, b01]) {
            [
                Pair::from_recursion(a00, b00),
                Pair::from_recursion(a11, b11),
            ]
        } else {
            let coefficients = [
                -(a00 + a11),
                a00 * a11 - a01 * a10 - b00 - b11,
                a00 * b11 + a11 * b00 - a01 * b10 - a10 * b01,
                b00 * b11 - b01 * b10,
            ];
            quartic::pairs(
                coefficients.map(Number::rounded),
                Complex::cis(mode.h * mode.omega),
            )
        };
        Amplification {
            principal,
            parasitic: (!parasitic.is_neutral()).then_some(parasitic),
        }
    }

    /// Returns the matrix of a step, or `None` for a method made by [`Self::from_fn`].
    pub(crate) fn step_matrix(&self, mode: LinearMode) -> Option<StepMatrix> {
        let (scheme, h) = (self.scheme()?, mode.h);
        let [[qq, qp], [pq, pp]] = self.rows::<f64, 2>(scheme.start().unwrap_or(scheme), mode);
        let (qp, pq) = (qp / h, pq * h);
        if scheme.start().is_none() {
            return Some(StepMatrix {
                step: [[qq, qp, 0.0, 0.0], [pq, pp, 0.0, 0.0], [0.0; 4], [0.0; 4]],
                start: [[1.0, 0.0], [0.0, 1.0], [0.0; 2], [0.0; 2]],
            });
        }
        let [[a00, a01, b00, b01], [a10, a11, b10, b11]] = self.rows::<Double, 4>(scheme, mode);
        let (change, h) = (a00 - 1.0.into(), Double::from(h));
        Some(StepMatrix {
            step: [
                [1.0, 0.0, 1.0, 0.0],
                [0.0, 0.0, 0.0, 1.0],
                [change + b00, b01 / h, change, a01 / h].map(Number::rounded),
                [(a10 + b10) * h, b11, a10 * h, a11].map(Number::rounded),
            ],
            start: [[1.0, 0.0], [0.0, 1.0], [qq - 1.0, qp], [pq, pp]],
        })
    }
}
