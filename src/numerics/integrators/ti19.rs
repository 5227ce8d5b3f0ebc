//! The energy-preserving averaged vector field method of Wang and Wu. Implicit and symmetric.
//!
//! With G the coefficients of ∫₀¹ f(u + σ(u⁺ − u)) dσ:
//!
//! ```text
//! (q⁺, p⁺) = R(h)(q, p) + (h²/2·sinc²(ξ/2)·G,  hs·G)
//! ```

use std::sync::Arc;

use super::prelude::*;

/// The nodes and weights of 4-point Gauss–Legendre quadrature on [0, 1].
const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_92),
    (0.330_009_478_207_571_87, 0.326_072_577_431_273_05),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_05),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_92),
];
const MAX_ITERATIONS: usize = 200;
/// An iteration that stops improving below this relative change has met its own round-off.
const STALLED: f64 = 1e-14;

/// One mode's weights of G in q⁺ and in p⁺.
struct ForceWeights {
    in_q: f64,
    in_p: f64,
}

pub fn stepper(equation: &Equation, h: f64) -> Box<dyn Stepper> {
    let flow = FreeFlow::new(equation, h);
    let weights = |omega: f64| ForceWeights {
        in_q: h * h / 2.0 * sinc(h * omega / 2.0).powi(2),
        in_p: h * sinc(h * omega),
    };
    let weights: Arc<[ForceWeights]> = equation.frequencies().map(weights).collect();
    let (mut q_before, mut q_next) = (zeros(equation), zeros(equation));
    Box::new(move |state: &mut State, force: &mut Force| {
        q_before.copy_from_slice(&state.q);
        flow.apply(state);
        q_next.copy_from_slice(&state.q);

        let mut last_change = f64::INFINITY;
        for _ in 0..MAX_ITERATIONS {
            let g = force.averaged(&q_before, &q_next, &GAUSS);
            let (mut change, mut size) = (0.0, 0.0);
            for (next, free, weight, g) in izip!(&mut q_next, &state.q, &*weights, g) {
                let improved = free + weight.in_q * g;
                change += (improved - *next).l1_norm();
                size += improved.l1_norm() + free.l1_norm();
                *next = improved;
            }
            if !size.is_finite() {
                break;
            }
            if change <= f64::EPSILON / 4.0 * size
                || (last_change <= change && change <= STALLED * size)
            {
                state.q.copy_from_slice(&q_next);
                for (p, weight, g) in izip!(&mut state.p, &*weights, g) {
                    *p += weight.in_p * g;
                }
                return Ok(());
            }
            last_change = change;
        }
        Err(Stop::NotConverged)
    })
}
