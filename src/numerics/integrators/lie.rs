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
        stepper: |equation, h| {
            Box::new(Lie {
                h,
                flow: FreeFlow::new(equation, h),
            })
        },
        amplification: Linear::unfiltered,
        matrix: |mode| {
            StepMatrix::of_parts([step_matrix::kick(mode.z), step_matrix::flow(mode, 1.0)])
        },
    },
};

#[derive(Clone)]
struct Lie {
    h: f64,
    flow: FreeFlow,
}

impl Stepper for Lie {
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop> {
        state.kick(self.h, force.at(&state.q));
        self.flow.apply(state);
        Ok(())
    }
}
