//! The hypotheses of the paper's long-time theorem (Assumption 4.2), as far as they can be checked.
//! The paper has f′(0) = 0, so its theorem is about SLR with the shift σ = −f′(0), and these are its frequencies.

use super::ModeClass;
use crate::{Boundary, Equation, State};

/// The quantities that the hypotheses of the long-time theorem constrain, for one problem and step size.
#[derive(Clone, Copy, Debug)]
pub struct Hypotheses {
    /// The boundary, which should be periodic.
    pub boundary: Boundary,
    /// f(0), which should be 0.
    pub f_at_zero: f64,
    /// f′(0).
    pub slope: f64,
    /// The equation's shift σ, which should cancel f′(0).
    pub shift: f64,
    /// ω̃² = ρ − f′(0) of the mean. If it is negative, no shift can cancel f′(0).
    pub lowest_omega_squared: f64,
    /// The size of the data in H^(3/2) × H^(1/2). It should be under 1.
    pub epsilon: f64,
    /// h√ε, which no |sin hω̃| should be under.
    pub bound: f64,
    /// The mode with the smallest |sin hω̃|.
    pub worst: ModeClass,
    /// The smallest |sin hω̃|.
    pub sine: f64,
    /// The number of modes whose |sin hω̃| is under the bound.
    pub misses: usize,
}

impl Hypotheses {
    pub fn new(equation: &Equation, h: f64, initial: &State) -> Self {
        let lambda = equation.f().derivative_at(0.0);
        let epsilon = initial.u_norm(1.5).hypot(initial.v_norm(0.5));
        let mut found = Self {
            boundary: equation.grid().boundary(),
            f_at_zero: equation.f().at(0.0),
            slope: lambda,
            shift: equation.shift(),
            lowest_omega_squared: equation.rho() - lambda,
            epsilon,
            bound: h * epsilon.sqrt(),
            worst: ModeClass::highest(equation),
            sine: f64::INFINITY,
            misses: 0,
        };
        for mode in ModeClass::all(equation) {
            let sine = (h * mode.true_omega(lambda)).sin().abs();
            found.misses += usize::from(sine < found.bound);
            if sine < found.sine {
                (found.worst, found.sine) = (mode, sine);
            }
        }
        found
    }

    /// Whether the shift cancels f′(0), so that the method that runs is the theorem's.
    pub fn is_shifted(&self) -> bool {
        (self.slope + self.shift).abs() <= 1e-12 * self.slope.abs().max(1.0)
    }

    /// Returns the shift −f′(0) that the theorem needs, unless it is already set or is not allowed.
    pub fn missing_shift(&self) -> Option<f64> {
        (!self.is_shifted() && self.slope.is_finite() && self.lowest_omega_squared >= 0.0)
            .then_some(0.0 - self.slope)
    }
}
