//! The exact flow R(h) of the linear part, one mode at a time.
//!
//! With ξ = hω, c = cos ξ and s = sinc ξ: `R(h)(q, p) = (cq + hsp, −hω²sq + cp)`.
//! Nothing divides by ω, which is zero for the mean when ρ is.

use std::sync::Arc;

use super::Complex;
use super::equation::Equation;
use super::sinc::sinc;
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
        let (c, s) = (xi.cos(), sinc(xi));
        Self {
            xi,
            c,
            s,
            c_minus_1: -2.0 * (xi / 2.0).sin().powi(2),
        }
    }
}

/// R(h) for one mode.
#[derive(Clone, Copy)]
pub(crate) struct ModeFlow {
    c: f64,
    hs: f64,
    h_omega2_s: f64,
}

impl ModeFlow {
    pub fn new(h: f64, omega: f64) -> Self {
        let hs = h * sinc(h * omega);
        Self {
            c: (h * omega).cos(),
            hs,
            h_omega2_s: omega * omega * hs,
        }
    }

    pub fn of(self, q: Complex, p: Complex) -> (Complex, Complex) {
        (self.c * q + self.hs * p, self.c * p - self.h_omega2_s * q)
    }
}

/// R(h) for every mode. Cloning shares the table.
#[derive(Clone)]
pub(crate) struct FreeFlow {
    pub modes: Arc<[ModeFlow]>,
}

impl FreeFlow {
    pub fn new(equation: &Equation, h: f64) -> Self {
        Self {
            modes: equation
                .frequencies()
                .map(|omega| ModeFlow::new(h, omega))
                .collect(),
        }
    }

    pub fn apply(&self, state: &mut State) {
        let modes = self.modes.iter().zip(state.q.iter_mut().zip(&mut state.p));
        super::wide::wide!(modes.for_each(|(flow, (q, p))| (*q, *p) = flow.of(*q, *p)));
    }
}

/// The state a `fraction` of the way between two that lie `h` apart: each is carried to that time
/// by the free flow, and the two are mixed. A plain mix would flatten every fast mode.
pub(crate) fn blend(
    equation: &Equation,
    [before, after]: [&State; 2],
    h: f64,
    fraction: f64,
) -> State {
    let mix = |slot: usize, omega: f64| {
        let early = ModeFlow::new(fraction * h, omega).of(before.q[slot], before.p[slot]);
        let late = ModeFlow::new((fraction - 1.0) * h, omega).of(after.q[slot], after.p[slot]);
        (
            early.0 + fraction * (late.0 - early.0),
            early.1 + fraction * (late.1 - early.1),
        )
    };
    let mut state = State::zero(equation.grid());
    for (slot, omega) in equation.frequencies().enumerate() {
        (state.q[slot], state.p[slot]) = mix(slot, omega);
    }
    state
}
