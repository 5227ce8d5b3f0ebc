//! The one-stage extended Runge–Kutta–Nyström method: Strang splitting with the kick in the middle.
//!
//! `R(h/2)`, then `p += h·g(q)`, then `R(h/2)`.

use super::prelude::*;

pub(super) static ERKN: Scheme = Scheme {
    id: "erkn",
    name: "ERKN",
    card: Card {
        title: "Strang splitting with the kick in the middle",
        formula: "(q, p) ← R(h/2)(q, p)\np ← p + h·g\n(q, p) ← R(h/2)(q, p)",
        source: "the one-stage extended Runge–Kutta–Nyström method",
        watch: "It is Deuflhard's method seen at the half steps. On rough data its error drops abruptly at hω = π for the highest mode, so one fitted slope hides its loss of order.",
        order: 2,
        evaluations: 1,
        properties: &[Symmetric, Symplectic],
    },
    rule: Rule::Own {
        stepper,
        amplification: LinearMode::unfiltered,
        matrix: |mode| {
            let half_flow = step_matrix::flow(mode, 0.5);
            StepMatrix::from_parts([half_flow, step_matrix::kick(mode.z), half_flow])
        },
    },
};

fn stepper(equation: &Equation, h: f64) -> Box<dyn Stepper> {
    let half_flow = FreeFlow::new(equation, h / 2.0);
    Box::new(move |state: &mut State, force: &mut Force| {
        half_flow.apply(state);
        state.kick(h, force.at(&state.q));
        half_flow.apply(state);
        Ok(())
    })
}
