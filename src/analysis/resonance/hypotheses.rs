//! The hypotheses of the paper's long-time theorem (Assumption 4.2), as far as they can be checked.
//! The paper has f′(0) = 0, so f′(0) is taken into the frequencies.

use crate::analysis::resonance::modes::Mode;
use crate::{Equation, State};

#[derive(Clone, Copy, Debug)]
pub struct Hypotheses {
    /// It should be 0.
    pub f_at_zero: f64,
    /// ω̃² = ρ − f′(0) of the mean. If it is negative, f′(0) cannot be taken into the frequencies.
    pub lowest_omega_squared: f64,
    /// The size of the data in H^(3/2) × H^(1/2). It should be under 1.
    pub epsilon: f64,
    /// h√ε, which no |sin hω̃| should be under.
    pub bound: f64,
    /// The mode with the smallest |sin hω̃|, that value, and how many modes are under the bound.
    pub worst: Mode,
    pub sine: f64,
    pub misses: usize,
}

impl Hypotheses {
    pub fn new(equation: &Equation, h: f64, initial: &State) -> Self {
        let lambda = equation.f().derivative_at(0.0);
        let epsilon = initial.u_norm(1.5).hypot(initial.v_norm(0.5));
        let mut found = Self {
            f_at_zero: equation.f().at(0.0),
            lowest_omega_squared: equation.rho() - lambda,
            epsilon,
            bound: h * epsilon.sqrt(),
            worst: Mode::highest(equation),
            sine: f64::INFINITY,
            misses: 0,
        };
        for mode in Mode::all(equation) {
            let sine = (h * mode.shifted_omega(lambda)).sin().abs();
            found.misses += usize::from(sine < found.bound);
            if sine < found.sine {
                (found.worst, found.sine) = (mode, sine);
            }
        }
        found
    }
}
