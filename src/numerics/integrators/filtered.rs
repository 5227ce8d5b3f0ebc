//! The filtered trigonometric methods: symmetric, and symplectic when ψ₁ = φ.
//!
//! ```text
//! p += h/2·ψ₁·g(φq);    (q, p) = R(h)(q, p);    p += h/2·ψ₁·g(φq)
//! ```
//!
//! The g of the closing kick is reused by the next step. A member of the family is defined by its filters ψ₁(ξ) and
//! φ(ξ).

use super::prelude::*;
use crate::numerics::free_flow::{ModeFlow, flow};

/// The stepper of every filtered trigonometric method.
#[derive(Clone)]
pub struct Filtered {
    /// Each mode's h/2·ψ₁, its φ, and the weights of its flow.
    weights: Table<5>,
    /// The next step's state just before its closing kick.
    ahead: State,
    started: bool,
}

/// Applies the closing kick of a step, and then the opening kick and the flow of the next, which have the same g.
///
/// It takes q and p before the closing kick. It returns q and p after that kick, and q and p before the next closing
/// kick.
#[inline(always)]
fn kick_kick_flow<T: Real>([kick, _, free @ ..]: [T; 5], [q, p]: [T; 2], g: T) -> [T; 4] {
    let p = p.plus_dot([kick], [g]);
    let [q_ahead, p_ahead] = flow(free, q, p.plus_dot([kick], [g]));
    [q, p, q_ahead, p_ahead]
}

impl Filtered {
    /// Evaluates g(φq) at the q of the next step.
    fn evaluate<'a>(&self, force: &'a mut Force) -> &'a [Complex] {
        force.at_filtered(&self.ahead.q, self.weights.columns()[1])
    }

    /// Applies the opening kick and the flow of the first step.
    fn start(&mut self, state: &State, force: &mut Force) {
        self.ahead.copy_from(state);
        let g = self.evaluate(force);
        each_part!([kick, _phi, c, hs, h_omega2_s] in self.weights;
            read g = g;
            write q = &mut self.ahead.q, p = &mut self.ahead.p;
        {
            [*q, *p] = flow([c, hs, h_omega2_s], *q, *p + kick * g);
        });
    }
}

impl Stepper for Filtered {
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop> {
        if !std::mem::replace(&mut self.started, true) {
            let [kicks, phi, ..] = self.weights.columns();
            if !kicks.iter().chain(phi).all(|filter| filter.is_finite()) {
                return Err(Stop::CoefficientUndefined);
            }
            self.start(state, force);
        }
        let g = self.evaluate(force);
        each_part!([kick, phi, c, hs, h_omega2_s] in self.weights;
            read g = g;
            write q = &mut state.q, p = &mut state.p, q_ahead = &mut self.ahead.q, p_ahead = &mut self.ahead.p;
        {
            [*q, *p, *q_ahead, *p_ahead] = kick_kick_flow([kick, phi, c, hs, h_omega2_s], [*q_ahead, *p_ahead], g);
        });
        Ok(())
    }
}

/// The values are q and p, and then q and p of the next step before its closing kick.
impl ModeWise<5, 4, 1> for Filtered {
    fn with_filters(filters: Option<&Filters>, equation: &Equation, h: f64) -> Self {
        let filters = filters.expect("a filtered method has filters");
        let weights = equation.frequencies().map(|omega| {
            let ([psi1, phi], [c, hs, h_omega2_s]) = (
                filters.each_ref().map(|filter| filter.at(h * omega)),
                ModeFlow::new(h, omega).weights(),
            );
            [h / 2.0 * psi1, phi, c, hs, h_omega2_s]
        });
        Self {
            weights: Table::new(weights),
            ahead: State::zero(equation.grid()),
            started: false,
        }
    }

    #[expect(clippy::float_cmp, reason = "any other φ moves the argument")]
    fn force_at(&self) -> ForceAt {
        let [_, phi, ..] = self.weights.columns();
        if phi.iter().all(|&phi| phi == 1.0) {
            ForceAt::End
        } else {
            ForceAt::Elsewhere
        }
    }

    fn contents<'a>(&'a self, state: &'a State) -> (&'a Table<5>, [&'a [Complex]; 4]) {
        (
            &self.weights,
            [&state.q, &state.p, &self.ahead.q, &self.ahead.p],
        )
    }

    #[inline(always)]
    fn arguments<T: Real>(&[_, phi, ..]: &[T; 5], &[.., q_ahead, _]: &[T; 4]) -> [T; 1] {
        [phi * q_ahead]
    }

    #[inline(always)]
    fn update<T: Real>(weights: &[T; 5], values: &mut [T; 4], [g]: [T; 1], _: bool) {
        *values = kick_kick_flow(*weights, [values[2], values[3]], g);
    }

    #[inline(always)]
    fn state<T: Real>(&[q, p, ..]: &[T; 4], _: bool) -> [T; 2] {
        [q, p]
    }
}
