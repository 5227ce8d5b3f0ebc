//! Lawson's method: classical Runge–Kutta 4 in the frame of the free flow.
//!
//! With y = (q, p), S = R(h/2), and each gᵢ a push on p alone:
//!
//! ```text
//! g₁ = g(y),    g₂ = g(S(y + h/2·g₁)),    g₃ = g(Sy),    g₄ = g(S(Sy + h·g₃))
//! y⁺ = S(S(y + h/6·g₁) + h/3·(g₂ + g₃)) + h/6·g₄
//! ```
//!
//! The third stage's h/2·g₂ is missing because it moves only p, on which g does not depend.

use super::prelude::*;

pub(super) static LAWSON4: Scheme = Scheme {
    id: "lawson4",
    name: "Lawson 4",
    card: Card {
        title: "classical Runge–Kutta 4 in the frame of the free flow",
        formula: "w′ = R(−t)(0, g)\nwhere w = R(−t)(q, p) is stepped by Runge–Kutta 4",
        source: "Lawson",
        watch: "With hω ≤ ½ for the highest mode, it is the reference of the accuracy study. On rough data, longer steps cost it its order, and its energy drifts.",
        order: 4,
        evaluations: 4,
        properties: &[],
    },
    rule: Rule::Own {
        stepper: |equation, h| {
            let half_flow = FreeFlow::new(equation, h / 2.0);
            Box::new(Lawson4 {
                h,
                half_flow,
                g: zeros(equation),
                sum: State::zero(equation.grid()),
            })
        },
        amplification: |mode| Amplification::of(matrix(mode)),
        matrix: |mode| StepMatrix::OneStep(matrix(mode)),
    },
};

/// The stages multiplied out, with g = λq.
fn matrix(mode: Linear) -> step_matrix::Matrix {
    let (xi, z, c, s) = (mode.xi, mode.z, mode.c(), mode.s());
    let twice_kicked = z * mode.sinc_half().powi(2) / 6.0;
    let diagonal = c + z * s / 2.0 + z * twice_kicked / 4.0;
    [
        [diagonal, s + twice_kicked],
        [
            (z * z / 6.0 - xi * xi) * s + z * (1.0 + 2.0 * c) / 3.0,
            diagonal,
        ],
    ]
}

#[derive(Clone)]
struct Lawson4 {
    h: f64,
    half_flow: FreeFlow,
    /// The stage that the next one builds on.
    g: Aligned<Complex>,
    /// y⁺, from the inside out.
    sum: State,
}

impl Lawson4 {
    /// g(S(y + weight·gᵢ)).
    fn stage<'a>(&self, y: &State, weight: f64, force: &'a mut Force) -> &'a [Complex] {
        let modes = self
            .half_flow
            .modes
            .iter()
            .zip(y.q.iter().zip(&y.p))
            .zip(&self.g);
        force.at_each(modes.map(|((flow, (q, p)), g)| flow.of(*q, p + weight * g).0))
    }
}

impl Stepper for Lawson4 {
    fn step(&mut self, y: &mut State, force: &mut Force) -> Result<(), Stop> {
        let h = self.h;
        self.sum.copy_from(y);

        self.g.copy_from_slice(force.at(&y.q));
        self.sum.kick(h / 6.0, &self.g);
        self.half_flow.apply(&mut self.sum);

        let g2 = self.stage(y, h / 2.0, force);
        self.sum.kick(h / 3.0, g2);

        self.half_flow.apply(y);
        self.g.copy_from_slice(force.at(&y.q));
        self.sum.kick(h / 3.0, &self.g);
        self.half_flow.apply(&mut self.sum);

        let g4 = self.stage(y, h, force);
        self.sum.kick(h / 6.0, g4);
        std::mem::swap(y, &mut self.sum);
        Ok(())
    }
}
