//! The member of the filtered family whose filters ψ₁(ξ) and φ(ξ) are typed.

use super::prelude::*;
use crate::numerics::formula::{Formula, Name, Parameters, Patch, Tape};

pub(super) static CUSTOM: Scheme = Scheme {
    id: "custom",
    name: "Custom",
    card: Card {
        title: "a trigonometric method with filters of your own",
        formula: "p ← p + h/2·ψ₁·g(φ·q)\n(q, p) ← R(h)(q, p)\np ← p + h/2·ψ₁·g(φ·q)",
        source: "the filters that you type",
        watch: "It has second order if both filters are 1 + O(ξ²), and is symplectic if they are equal.",
        order: 2,
        evaluations: 1,
        properties: &[Symmetric],
    },
    rule: Rule::Supplied,
};

/// A typed filter of the custom method: a function of ξ that is 1 at 0.
#[derive(Debug, PartialEq)]
pub struct Filter {
    formula: Formula,
    /// The values of the parameters that the formula uses.
    parameters: Parameters,
    tape: Tape,
    near_zero: Option<Box<Patch>>,
}

impl Filter {
    pub fn new(formula: &Formula, parameters: &Parameters) -> Self {
        let tape = formula.function_of('ξ', parameters);
        Self {
            formula: formula.clone(),
            parameters: formula.parameters("ξ", parameters),
            near_zero: Patch::at_zero(&tape).map(Box::new),
            tape,
        }
    }

    pub fn has_parameter(&self, name: Name) -> bool {
        self.parameters.contains_key(&name)
    }

    pub fn with_parameter(&self, name: Name, value: f64) -> Self {
        let mut parameters = self.parameters.clone();
        parameters.insert(name, value);
        Self::new(&self.formula, &parameters)
    }

    /// Evaluates the filter at |ξ|, which makes it even and the method symmetric. It is 1 at 0, and takes the limit
    /// where the formula is undefined.
    pub fn at(&self, xi: f64) -> f64 {
        match (xi.abs(), &self.near_zero) {
            (0.0, _) => 1.0,
            (xi, Some(patch)) if patch.covers(xi) => patch.at(xi),
            (xi, _) => {
                let value = Some(self.tape.at(xi)).filter(|value| !value.is_nan());
                value.or_else(|| self.tape.limit_at(xi)).unwrap_or(f64::NAN)
            }
        }
    }

    /// Whether the filter tends to 1 as ξ tends to 0. Otherwise the method solves another equation.
    #[cfg(feature = "cli")]
    pub fn is_consistent(&self) -> bool {
        (self.at(1e-5) - 1.0).abs() < 1e-3
    }
}
