//! Where a method takes one mode under the force f = λu, from the powers of its step's matrix.

use super::forecast::power;
use super::{Linearised, ModeClass};
use crate::numerics::integrators::{LinearMode, StepMatrix, product};

/// The orbit from q = 1 and p = 0, in the plane of q and p/ω̃. The exact one is the unit circle.
pub struct Orbit {
    matrix: [[f64; 4]; 4],
    start: [[f64; 2]; 4],
    /// hω̃, by which the exact orbit turns in a step.
    pub angle: f64,
}

impl Orbit {
    /// Returns the orbit of `mode` at step size `h`, or `None` if the mode does not oscillate or the method has no
    /// known matrix.
    pub fn new(
        &Linearised { method, lambda }: &Linearised,
        mode: ModeClass,
        h: f64,
    ) -> Option<Self> {
        let StepMatrix {
            step: matrix,
            start,
        } = method.step_matrix(LinearMode::new(h, mode.omega, mode.stepped_slope(lambda)))?;
        let angle = h * mode.true_omega(lambda);
        (angle > 0.0).then_some(Self {
            matrix,
            start,
            angle,
        })
    }

    /// Iterates over the orbit's points at the step `first`, and at every `stride`-th step after it.
    pub fn points(&self, first: u64, stride: u64) -> impl Iterator<Item = [f64; 2]> {
        let state = match first {
            0 => self.start,
            _ => product(&power(self.matrix, first), &self.start),
        };
        let leap = power(self.matrix, stride);
        std::iter::successors(Some(state), move |state| Some(product(&leap, state)))
            .map(|[[q, _], [hp, _], ..]| [q, hp / self.angle])
    }
}
