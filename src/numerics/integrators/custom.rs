//! The member of the filtered family whose filters ψ₁(ξ) and φ(ξ) are typed.

use super::prelude::*;
use crate::numerics::formula::tape::Tape;
use crate::numerics::formula::{Formula, Parameters};

pub(super) static CUSTOM: Scheme = Scheme {
    id: "custom",
    name: "Custom",
    card: Card {
        title: "a trigonometric method with filters of your own",
        formula: "p += h/2·ψ₁·g(φq);   R(h);   p += h/2·ψ₁·g(φq)",
        source: "the filters that you type",
        watch: "It has second order if both filters are 1 + O(ξ²), and is symplectic if they are equal.",
        order: 2,
        evaluations: 1,
        properties: &[Symmetric],
    },
    rule: Rule::Supplied,
};

/// Below this ξ, a filter that cancels is interpolated.
const NEAR_ZERO: f64 = 1.0 / 128.0;

/// A function of ξ that is 1 at 0.
#[derive(Debug, PartialEq)]
pub(crate) struct Filter(Tape);

impl Filter {
    pub fn new(formula: &Formula, parameters: &Parameters) -> Self {
        Self(formula.function_of('ξ', parameters))
    }

    /// Even, so that the method is symmetric; and sin(ξ)/ξ has its limit at 0.
    pub fn at(&self, xi: f64) -> f64 {
        let xi = xi.abs();
        if xi == 0.0 {
            return 1.0;
        }
        let value = self.0.at(xi);
        if xi < NEAR_ZERO && (value.is_nan() || self.0.noise_at(xi) > 1e-11) {
            self.interpolated(xi)
        } else if value.is_nan() {
            self.0.limit_at(xi).unwrap_or(value)
        } else {
            value
        }
    }

    /// For small ξ a formula such as (1 − cos ξ)/ξ² loses its digits. The polynomial through 1 at 0 and four
    /// values further out does not.
    fn interpolated(&self, xi: f64) -> f64 {
        let term = |node: i32| {
            let others = (0..5).filter(|&other| other != node);
            let factor = |other| (xi / NEAR_ZERO - f64::from(other)) / f64::from(node - other);
            (self.0.at(NEAR_ZERO * f64::from(node)) - 1.0) * others.map(factor).product::<f64>()
        };
        1.0 + (1..5).map(term).sum::<f64>()
    }

    /// Whether it tends to 1 with ξ, without which the method solves another equation.
    pub fn is_consistent(&self) -> bool {
        let is_one = |value: f64| (value - 1.0).abs() < 1e-3;
        is_one(self.0.at(1e-5)) || self.0.limit_at(0.0).is_some_and(is_one)
    }
}
