//! Lie splitting, the simplest symplectic method.
//!
//! `p += h·g(q)`, then `R(h)`.

use super::prelude::*;

pub(super) static LIE: Scheme = Scheme {
    id: "lie",
    name: "Lie",
    card: Card {
        title: "a kick and then the free flow",
        formula: "p ← p + h·g\n(q, p) ← R(h)(q, p)",
        source: "Lie splitting",
        watch: "It has only first order, so its energy swings widely; but being symplectic, it does not drift.",
        order: 1,
        evaluations: 1,
        properties: &[Symplectic],
    },
    rule: Rule::Own {
        stepper,
        amplification: LinearMode::unfiltered,
        matrix: |mode| {
            StepMatrix::from_parts([step_matrix::kick(mode.z), step_matrix::flow(mode, 1.0)])
        },
    },
};

fn stepper(equation: &Equation, h: f64) -> Box<dyn Stepper> {
    let flow = FreeFlow::new(equation, h);
    Box::new(move |state: &mut State, force: &mut Force| {
        state.kick(h, force.at(&state.q));
        flow.apply(state);
        Ok(())
    })
}
