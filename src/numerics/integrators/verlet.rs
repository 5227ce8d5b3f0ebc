//! The Störmer–Verlet method, which steps the linear part too. Stable only while hω < 2.
//!
//! With a = g − ω²q: `p += h/2·a`, then `q += h·p`, then `p += h/2·a`.

use std::sync::Arc;

use super::prelude::*;

pub(super) static VERLET: Scheme = Scheme {
    id: "verlet",
    name: "Verlet",
    card: Card {
        title: "the leapfrog method",
        formula: "p ← p + h/2·(g − ω²·q)\nq ← q + h·p\np ← p + h/2·(g − ω²·q)",
        source: "Störmer and Verlet",
        watch: "It diverges unless hω < 2 for the highest mode. With N = 128 on the default domain, that needs h < 1/32.",
        order: 2,
        evaluations: 1,
        properties: &[Symmetric, Symplectic],
    },
    rule: Rule::Own {
        stepper,
        amplification: |LinearMode { xi, z, .. }| {
            let pull = (xi * xi - z) / 2.0;
            Amplification::area_preserving(pull, 2.0 - pull)
        },
        matrix: |LinearMode { xi, z, .. }| {
            let kick = step_matrix::kick((z - xi * xi) / 2.0);
            StepMatrix::from_parts([kick, [[1.0, 1.0], [0.0, 1.0]], kick])
        },
    },
};

fn stepper(equation: &Equation, h: f64) -> Box<dyn Stepper> {
    let squares: Arc<[f64]> = equation.frequencies().map(|omega| omega * omega).collect();
    let accelerate = move |a: &mut [Complex], q: &[Complex], force: &mut Force| {
        for (a, g, q, omega_squared) in izip!(a, force.at(q), q, &*squares) {
            *a = g - omega_squared * q;
        }
    };
    // The acceleration at the end of a step is reused by the next.
    let (mut a, mut started) = (zeros(equation), false);
    Box::new(move |state: &mut State, force: &mut Force| {
        if !std::mem::replace(&mut started, true) {
            accelerate(&mut a, &state.q, force);
        }
        state.kick(h / 2.0, &a);
        for (q, p) in state.q.iter_mut().zip(&state.p) {
            *q += h * p;
        }
        accelerate(&mut a, &state.q, force);
        state.kick(h / 2.0, &a);
        Ok(())
    })
}
