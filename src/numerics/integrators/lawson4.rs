//! Lawson's method: classical Runge–Kutta 4 in the frame of the free flow.
//!
//! With y = (q, p), S = R(h/2), and each gᵢ a push on p alone:
//!
//! ```text
//! g₁ = g(y),    g₂ = g(S(y + h/2·g₁)),    g₃ = g(Sy),    g₄ = g(S(Sy + h·g₃))
//! y⁺ = S(S(y + h/6·g₁) + h/3·(g₂ + g₃)) + h/6·g₄
//! ```
//!
//! The third stage's h/2·g₂ is missing because it moves only p, on which g does not depend.

use super::prelude::*;

pub fn stepper(equation: &Equation, h: f64) -> Box<dyn Stepper> {
    let half_flow = FreeFlow::new(equation, h / 2.0);
    // The stage that the next one builds on, and y⁺ from the inside out.
    let (mut g, mut sum) = (zeros(equation), State::zero(equation.grid()));
    Box::new(move |y: &mut State, force: &mut Force| {
        sum.copy_from(y);

        g.copy_from_slice(force.at(&y.q));
        sum.kick(h / 6.0, &g);
        half_flow.apply(&mut sum);
        sum.kick(h / 3.0, force.at_iter(stage(&half_flow, y, h / 2.0, &g)));

        half_flow.apply(y);
        g.copy_from_slice(force.at(&y.q));
        sum.kick(h / 3.0, &g);
        half_flow.apply(&mut sum);
        sum.kick(h / 6.0, force.at_iter(stage(&half_flow, y, h, &g)));

        std::mem::swap(y, &mut sum);
        Ok(())
    })
}

/// Returns the q of S(y + weight·g), where S is the `flow`.
fn stage(flow: &FreeFlow, y: &State, weight: f64, g: &[Complex]) -> impl Iterator<Item = Complex> {
    izip!(&*flow.modes, &y.q, &y.p, g).map(move |(flow, q, p, g)| flow.apply(*q, p + weight * g).0)
}
