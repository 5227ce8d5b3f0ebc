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
        stepper: |equation, h| {
            let omega_squared = equation.frequencies().map(|omega| omega * omega).collect();
            Box::new(Verlet {
                h,
                omega_squared,
                a: zeros(equation),
                started: false,
            })
        },
        amplification: |Linear { xi, z, .. }| {
            let pull = (xi * xi - z) / 2.0;
            Amplification::keeping_area(pull, 2.0 - pull)
        },
        matrix: |Linear { xi, z, .. }| {
            let kick = step_matrix::kick((z - xi * xi) / 2.0);
            StepMatrix::of_parts([kick, [[1.0, 1.0], [0.0, 1.0]], kick])
        },
    },
};

#[derive(Clone)]
struct Verlet {
    h: f64,
    omega_squared: Arc<[f64]>,
    /// The closing acceleration serves the next step.
    a: Aligned<Complex>,
    started: bool,
}

impl Verlet {
    fn accelerate(&mut self, q: &[Complex], force: &mut Force) {
        for (((a, g), q), omega_squared) in self
            .a
            .iter_mut()
            .zip(force.at(q))
            .zip(q)
            .zip(&*self.omega_squared)
        {
            *a = g - omega_squared * q;
        }
    }
}

impl Stepper for Verlet {
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop> {
        if !self.started {
            self.started = true;
            self.accelerate(&state.q, force);
        }
        state.kick(self.h / 2.0, &self.a);
        state
            .q
            .iter_mut()
            .zip(&state.p)
            .for_each(|(q, p)| *q += self.h * p);
        self.accelerate(&state.q, force);
        state.kick(self.h / 2.0, &self.a);
        Ok(())
    }
}
