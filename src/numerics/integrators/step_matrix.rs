//! A step on one mode under the force f = λu, as the matrix itself.
//!
//! Its eigenvalues are in [`super::amplification`], in a form that stays accurate near a resonance.

use super::LinearMode;

/// A 2×2 matrix that acts on the column (q, hp).
pub type Matrix = [[f64; 2]; 2];

/// A method's step on one mode under a linear force.
#[derive(Clone, Copy)]
pub enum StepMatrix {
    /// The matrix of a one-step method.
    OneStep(Matrix),
    /// A two-step method. After a first step by `start`, with dₙ = qₙ − qₙ₋₁:
    ///
    /// ```text
    /// dₙ₊₁ = dₙ + in_d·qₙ,    qₙ₊₁ = qₙ + dₙ₊₁,    hpₙ₊₁ = hpₙ₋₁ + in_p·qₙ
    /// ```
    TwoStep { start: Matrix, in_d: f64, in_p: f64 },
}

impl StepMatrix {
    /// The step that is made of these `parts`, in the order in which they are taken.
    pub fn from_parts<const COUNT: usize>(parts: [Matrix; COUNT]) -> Self {
        let first_to_last = |earlier, later| product(&later, &earlier);
        Self::OneStep(parts.into_iter().fold(kick(0.0), first_to_last))
    }
}

/// Returns the matrix of the kick hp += weight·q.
pub fn kick(weight: f64) -> Matrix {
    [[1.0, 0.0], [weight, 1.0]]
}

/// Returns the matrix of the free flow R over this `share` of a step.
pub fn flow(LinearMode { xi, .. }: LinearMode, share: f64) -> Matrix {
    let part = LinearMode::new(share, xi, 0.0);
    let (c, s) = (part.c(), share * part.s());
    [[c, s], [-xi * xi * s, c]]
}

/// Returns the matrix product `left`·`right`.
pub fn product<const ROWS: usize, const COLUMNS: usize>(
    left: &[[f64; ROWS]; ROWS],
    right: &[[f64; COLUMNS]; ROWS],
) -> [[f64; COLUMNS]; ROWS] {
    left.map(|row| std::array::from_fn(|j| (0..ROWS).map(|k| row[k] * right[k][j]).sum()))
}
