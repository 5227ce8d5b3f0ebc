//! The low-regularity integrator of Li, Schratz and Zivcovich. Second order, not symmetric.
//!
//! With g′ the coefficients of f′(u)·v and b = (s − c)/ξ²:
//!
//! ```text
//! q⁺ =  c·q     + hs·p + h²/2·s·g      + h³/2·b·g′
//! p⁺ = −hω²s·q  + c·p  + h/2·(c + s)·g + h²/2·s·g′
//! ```

use std::sync::Arc;

use super::prelude::*;
use crate::numerics::free_flow::sinc_minus_cos_over_square;

pub(super) static LR23: Scheme = Scheme {
    id: "lr23",
    name: "LR23",
    card: Card {
        title: "the low-regularity integrator that is not symmetric",
        formula: "(q⁺, p⁺) = R(h)(q, p) + (h²/2·s·g + h³/2·b·g′,\n      h/2·(c + s)·g + h²/2·s·g′)\nwhere g′ is the DFT of f′(u)·v, and b = (s − c)/ξ²",
        source: "Li, Schratz and Zivcovich",
        watch: "It keeps second order on rough data, but its energy drifts steadily at any step size.",
        order: 2,
        evaluations: 2,
        properties: &[],
    },
    rule: Rule::Own {
        stepper: |equation, h| Box::new(Lr23::new(equation, h)),
        amplification,
    },
};

#[derive(Clone)]
pub(super) struct Lr23 {
    weights: Arc<[Weights]>,
}

/// One mode's weights of (q, p, g, g′).
struct Weights {
    /// In q⁺ − q, which SLR needs free of cancellation.
    q_change: [f64; 4],
    /// In p⁺.
    p: [f64; 4],
}

impl Weights {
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

/// For a linear force, g = λq and g′ = λp.
fn amplification(Linear { xi, z, .. }: Linear) -> Amplification {
    let Weights { q_change: q, p } = Weights::new(1.0, xi);
    Amplification::of([
        [1.0 + q[0] + z * q[2], q[1] + z * q[3]],
        [p[0] + z * p[2], p[1] + z * p[3]],
    ])
}

impl Lr23 {
    pub fn new(equation: &Equation, h: f64) -> Self {
        Self {
            weights: equation
                .frequencies()
                .map(|omega| Weights::new(h, omega))
                .collect(),
        }
    }

    /// Takes a step, and tells `record` each mode's q⁺ − q.
    pub fn step_recording(
        &self,
        state: &mut State,
        force: &mut Force,
        mut record: impl FnMut(usize, Complex),
    ) {
        let (g, g_rate) = force.with_rate(state);
        let modes = state
            .q
            .iter_mut()
            .zip(&mut state.p)
            .zip(g.iter().zip(g_rate));
        for (slot, (weights, ((q, p), (g, g_rate)))) in self.weights.iter().zip(modes).enumerate() {
            let [q_change, p_next] = [weights.q_change, weights.p]
                .map(|w| w[0] * *q + w[1] * *p + w[2] * g + w[3] * g_rate);
            *q += q_change;
            *p = p_next;
            record(slot, q_change);
        }
    }
}

impl Stepper for Lr23 {
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop> {
        self.step_recording(state, force, |_, _| {});
        Ok(())
    }
}
