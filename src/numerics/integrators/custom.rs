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

/// A function of ξ that is 1 at 0.
#[derive(Debug, PartialEq)]
pub(crate) struct Filter(Tape);

impl Filter {
    pub fn new(formula: &Formula, parameters: &Parameters) -> Self {
        Self(formula.function_of('ξ', parameters))
    }

    /// Even, so that the method is symmetric; and sin(ξ)/ξ has its limit at 0.
    pub fn at(&self, xi: f64) -> f64 {
        if xi == 0.0 { 1.0 } else { self.0.at(xi.abs()) }
    }

    /// Whether it tends to 1 with ξ, without which the method solves another equation.
    pub fn is_consistent(&self) -> bool {
        (self.at(1e-5) - 1.0).abs() < 1e-3
    }
}
