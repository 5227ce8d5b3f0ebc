//! The exact flow R(h) of the linear part, one mode at a time.
//!
//! With ξ = hω, c = cos ξ and s = sinc ξ: `R(h)(q, p) = (cq + hsp, −hω²sq + cp)`.
//! Nothing divides by ω, which is zero for the mean when ρ is.

use super::equation::Equation;
use super::state::State;

/// The functions of ξ = hω that every trigonometric method is built from.
#[derive(Clone, Copy)]
pub(crate) struct Rotation {
    pub xi: f64,
    /// cos ξ.
    pub c: f64,
    /// sinc ξ = sin ξ / ξ.
    pub s: f64,
    /// cos ξ − 1, to full precision even for small ξ.
    pub c_minus_1: f64,
}

impl Rotation {
    pub fn new(h: f64, omega: f64) -> Self {
        let xi = h * omega;
        let (sin, c) = xi.sin_cos();
        let s = if xi == 0.0 { 1.0 } else { sin / xi };
        Self {
            xi,
            c,
            s,
            c_minus_1: -2.0 * (xi / 2.0).sin().powi(2),
        }
    }
}

/// The state a `fraction` of the way between two that lie `h` apart: each is carried to that time
/// by the free flow, and the two are mixed. A plain mix would flatten every fast mode.
pub(crate) fn blend(equation: &Equation, ends: [&State; 2], h: f64, fraction: f64) -> State {
    let mut mixed = State::zero(equation.grid());
    let legs = [
        (fraction * h, 1.0 - fraction),
        ((fraction - 1.0) * h, fraction),
    ];
    for (end, (time, share)) in ends.into_iter().zip(legs) {
        for (slot, omega) in equation.frequencies().enumerate() {
            let Rotation { c, s, .. } = Rotation::new(time, omega);
            let (q, p) = (end.q[slot], end.p[slot]);
            mixed.q[slot] += share * (c * q + time * s * p);
            mixed.p[slot] += share * (c * p - time * omega * omega * s * q);
        }
    }
    mixed
}
