//! A filter is a typed function of ξ, of which two define a member of the filtered family.

use crate::numerics::formula::{Formula, Name, Parameters, Patch, Tape};

/// The filters ψ₁ and φ.
pub type Filters = [Filter; 2];

/// A function of ξ that is 1 at 0.
#[derive(Clone, Debug, PartialEq)]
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

    #[cfg(feature = "cli")]
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    #[cfg(feature = "cli")]
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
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
