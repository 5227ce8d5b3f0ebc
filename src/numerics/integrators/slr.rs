//! The symmetric low-regularity integrator of Wang, Miao and Jiang (arXiv 2312.14062, §2.1).
//!
//! After one step of LR23:
//!
//! ```text
//! qₙ₊₁ = 2c·qₙ − qₙ₋₁ + h²s·gₙ
//! pₙ₊₁ = pₙ₋₁ − 2hω²s·qₙ + h(c + s)·gₙ
//! ```
//!
//! The first line is stepped through the difference dₙ = qₙ − qₙ₋₁. As printed, it loses to
//! round-off what a small h should gain.
//!
//! ```text
//! dₙ₊₁ = dₙ + 2(c − 1)·qₙ + h²s·gₙ,    qₙ₊₁ = qₙ + dₙ₊₁
//! ```

use std::mem;
use std::sync::Arc;

use super::Stepper;
use super::lr23::Lr23;
use crate::numerics::Complex;
use crate::numerics::equation::Equation;
use crate::numerics::force::Force;
use crate::numerics::free_flow::Rotation;
use crate::numerics::state::State;

#[derive(Clone)]
pub(super) struct Slr {
    start: Lr23,
    started: bool,
    weights: Arc<[Weights]>,
    /// qₙ − qₙ₋₁.
    d: Vec<Complex>,
    /// pₙ₋₁.
    p_before: Vec<Complex>,
}

/// One mode's weights of (qₙ, gₙ).
#[derive(Clone, Copy)]
struct Weights {
    /// In dₙ₊₁ − dₙ. Even in h.
    d: [f64; 2],
    /// In pₙ₊₁ − pₙ₋₁. Odd in h.
    p: [f64; 2],
}

impl Weights {
    fn new(h: f64, omega: f64) -> Self {
        let Rotation {
            c, s, c_minus_1, ..
        } = Rotation::new(h, omega);
        Self {
            d: [2.0 * c_minus_1, h * h * s],
            p: [-2.0 * h * omega * omega * s, h * (c + s)],
        }
    }
}

impl Slr {
    pub fn new(equation: &Equation, h: f64) -> Self {
        let zeros = vec![Complex::ZERO; equation.grid().mode_count()];
        Self {
            start: Lr23::new(equation, h),
            started: false,
            weights: equation
                .frequencies()
                .map(|omega| Weights::new(h, omega))
                .collect(),
            d: zeros.clone(),
            p_before: zeros,
        }
    }
}

impl Stepper for Slr {
    fn step(&mut self, state: &mut State, force: &mut Force) {
        if !self.started {
            self.started = true;
            self.p_before.copy_from_slice(&state.p);
            return self
                .start
                .step_recording(state, force, |slot, change| self.d[slot] = change);
        }
        let g = force.at(&state.q);
        let modes = state
            .q
            .iter_mut()
            .zip(&mut self.d)
            .zip(&mut self.p_before)
            .zip(g);
        for (weights, (((q, d), p), g)) in self.weights.iter().zip(modes) {
            *p += weights.p[0] * *q + weights.p[1] * g;
            *d += weights.d[0] * *q + weights.d[1] * g;
            *q += *d;
        }
        mem::swap(&mut state.p, &mut self.p_before);
    }

    /// Swaps the two levels and negates h: level n + 1 becomes the one before level n.
    fn reversed(&self, state: &State, force: &mut Force) -> Option<Box<dyn Stepper>> {
        let (mut ahead, mut next) = (self.clone(), state.clone());
        ahead.step(&mut next, force);
        let negated = |weights: &Weights| Weights {
            d: weights.d,
            p: weights.p.map(|w| -w),
        };
        Some(Box::new(Self {
            weights: self.weights.iter().map(negated).collect(),
            d: ahead.d.iter().map(|d| -d).collect(),
            p_before: next.p,
            ..ahead
        }))
    }
}
