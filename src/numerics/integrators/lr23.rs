//! The low-regularity integrator of Li, Schratz and Zivcovich. Second order, not symmetric.
//!
//! With g′ the coefficients of f′(u)·v and b = (s − c)/ξ²:
//!
//! ```text
//! q⁺ =  c·q     + hs·p + h²/2·s·g      + h³/2·b·g′
//! p⁺ = −hω²s·q  + c·p  + h/2·(c + s)·g + h²/2·s·g′
//! ```

use super::prelude::*;
use crate::numerics::sinc::sinc_minus_cos_over_square;

/// The stepper of LR23.
#[derive(Clone)]
pub struct Lr23 {
    weights: Table<8>,
}

/// One mode's weights of (q, p, g, g′).
struct Lr23Weights {
    /// The weights in q⁺ − q, which SLR needs free of cancellation.
    q_change: [f64; 4],
    /// The weights in p⁺.
    p: [f64; 4],
}

impl Lr23Weights {
    fn new(h: f64, omega: f64) -> Self {
        let Rotation {
            xi,
            c,
            s,
            c_minus_1,
        } = Rotation::new(h, omega);
        let b = sinc_minus_cos_over_square(xi);
        Self {
            q_change: [c_minus_1, h * s, h * h / 2.0 * s, h * h * h / 2.0 * b],
            p: [
                -h * omega * omega * s,
                c,
                h / 2.0 * (c + s),
                h * h / 2.0 * s,
            ],
        }
    }
}

/// Returns q⁺, p⁺ and q⁺ − q for the real or the imaginary part of one mode.
#[inline(always)]
fn step<T: Real>(
    [q_q, q_p, q_g, q_r, p_q, p_p, p_g, p_r]: [T; 8],
    [q, p, g, rate]: [T; 4],
) -> [T; 3] {
    let change = T::dot([q_q, q_p, q_g, q_r], [q, p, g, rate]);
    [
        q + change,
        T::dot([p_q, p_p, p_g, p_r], [q, p, g, rate]),
        change,
    ]
}

impl Lr23 {
    pub fn new(equation: &Equation, h: f64) -> Self {
        Self {
            weights: Table::new(equation.frequencies().map(|omega| {
                let Lr23Weights { q_change: q, p } = Lr23Weights::new(h, omega);
                [q[0], q[1], q[2], q[3], p[0], p[1], p[2], p[3]]
            })),
        }
    }

    /// Takes a step, and leaves each mode's q⁺ − q in `change`.
    pub fn step_with_change(&self, state: &mut State, force: &mut Force, change: &mut [Complex]) {
        let (g, g_rate) = force.with_rate(state);
        each_part!([q_q, q_p, q_g, q_r, p_q, p_p, p_g, p_r] in self.weights;
            read g = g, rate = g_rate;
            write q = &mut state.q, p = &mut state.p, change = change;
        {
            [*q, *p, *change] = step([q_q, q_p, q_g, q_r, p_q, p_p, p_g, p_r], [*q, *p, g, rate]);
        });
    }
}

impl Stepper for Lr23 {
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop> {
        let (g, g_rate) = force.with_rate(state);
        each_part!([q_q, q_p, q_g, q_r, p_q, p_p, p_g, p_r] in self.weights;
            read g = g, rate = g_rate;
            write q = &mut state.q, p = &mut state.p;
        {
            [*q, *p, _] = step([q_q, q_p, q_g, q_r, p_q, p_p, p_g, p_r], [*q, *p, g, rate]);
        });
        Ok(())
    }
}

/// The values are q and p.
impl ModeWise<8, 2, 2> for Lr23 {
    fn with_filters(_: Option<&Filters>, equation: &Equation, h: f64) -> Self {
        Self::new(equation, h)
    }

    fn force_at(&self) -> ForceAt {
        ForceAt::Start
    }

    fn contents<'a>(&'a self, state: &'a State) -> (&'a Table<8>, [&'a [Complex]; 2]) {
        (&self.weights, state.coefficients())
    }

    #[inline(always)]
    fn arguments<T: Real>(_: &[T; 8], values: &[T; 2]) -> [T; 2] {
        *values
    }

    #[inline(always)]
    fn update<T: Real>(weights: &[T; 8], [q, p]: &mut [T; 2], [g, rate]: [T; 2], _: bool) {
        [*q, *p, _] = step(*weights, [*q, *p, g, rate]);
    }

    #[inline(always)]
    fn state<T: Real>(values: &[T; 2], _: bool) -> [T; 2] {
        *values
    }
}
