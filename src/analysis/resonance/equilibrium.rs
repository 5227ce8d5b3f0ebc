//! The stable constant solution, about which small waves swing.

use crate::{Equation, State};

/// A stable constant solution, and the terms that f has when it is expanded about it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct Equilibrium {
    pub u: f64,
    /// Whether −u is an equilibrium too, with the same λ.
    pub has_mirror: bool,
    /// f′(u).
    pub lambda: f64,
    /// Whether f has terms of even degree about u.
    pub has_even_terms: bool,
    /// Whether f has terms of odd degree above the first about u.
    pub has_odd_terms: bool,
}

impl Equilibrium {
    /// Returns the solution of f(u) = ρu that is nearest to a wave's `mean`, among those from which no mode grows
    /// exponentially.
    pub fn near(equation: &Equation, mean: f64) -> Option<Self> {
        let (f, u) = (equation.f(), equation.stable_constant_near(mean)?);
        // A slope that is taken from one side of 0 may only just fail to vanish.
        let lambda = Some(f.derivative_at(u))
            .filter(|slope| slope.abs() > 1e-100)
            .unwrap_or(0.0);
        let [left, right] = [-0.3, 0.3].map(|offset| f.derivative_at(u + offset) - lambda);
        let counts = |part: f64| part.abs() > 1e-9 * (lambda.abs() + left.abs() + right.abs());
        Some(Self {
            u,
            has_mirror: u != 0.0
                && equation.is_stable_at(-u)
                && !counts(f.derivative_at(-u) - lambda),
            lambda,
            has_even_terms: counts(right - left),
            has_odd_terms: counts(right + left),
        })
    }

    /// Whether f′, on average over `state`, differs so much from λ that the tongues lie elsewhere.
    pub fn is_far_from(self, equation: &Equation, state: &State) -> bool {
        let mut slopes = state.u();
        let is_defined = equation.f().apply_derivative(&mut slopes).is_ok();
        let mean = slopes.iter().sum::<f64>() / slopes.len() as f64;
        self.lambda != 0.0 && !(is_defined && (mean / self.lambda - 1.0).abs() < 0.5)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::{Grid, Nonlinearity};

    #[test]
    fn each_force_has_its_known_equilibrium() {
        // sin u = u/2 at 1.895494267033981.
        let root = 1.895_494_267_033_981_f64;
        for (id, rho, u, lambda, terms) in [
            ("sine-gordon", 0.0, 0.0, -1.0, [false, true]),
            ("sine", 0.0, PI, -1.0, [false, true]),
            ("sine", 0.5, root, root.cos(), [true, true]),
            ("sine", 2.0, 0.0, 1.0, [false, true]),
            ("phi4", 0.0, 1.0, -2.0, [true, true]),
            ("phi4", 0.9999, 0.01, 0.9997, [true, true]),
            ("cubic", 0.0, 0.0, 0.0, [false, true]),
            ("quadratic", 0.5, 0.0, 0.0, [true, false]),
            ("linear", 0.0, 0.0, -1.0, [false, false]),
        ] {
            let equation = Equation::new(
                Grid::new(1, 4, 1.0).unwrap(),
                rho,
                Nonlinearity::from_id(id).unwrap(),
            );
            let found = Equilibrium::near(&equation.unwrap(), 0.0).unwrap();
            assert!((found.u - u).abs() < 1e-13, "{id}: {found:?}");
            assert!((found.lambda - lambda).abs() < 1e-13, "{id}: {found:?}");
            assert_eq!([found.has_even_terms, found.has_odd_terms], terms, "{id}");
            assert_eq!(found.has_mirror, u > 0.0, "{id}");
        }
    }
}
