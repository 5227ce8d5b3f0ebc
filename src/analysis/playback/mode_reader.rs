//! The amplitude of one Fourier mode.

use crate::analysis::resonance::ModeClass;
use crate::{Equation, State};

/// Reads a mode's amplitude √(|q|² + |p|²/ω̃²), which is steady while the mode only oscillates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModeReader {
    pub mode: ModeClass,
    slot: usize,
    omega: f64,
    /// The value about which q swings, which only for the mean may differ from 0.
    centre: f64,
}

/// Returns ω̃ = √(ω² − λ), or 1 for a mode that does not oscillate under the force λu.
pub(super) fn frequency(omega: f64, lambda: f64) -> f64 {
    let square = omega * omega - lambda;
    if square > 0.0 { square.sqrt() } else { 1.0 }
}

impl ModeReader {
    pub fn new(equation: &Equation, mode: ModeClass, lambda: f64) -> Self {
        Self {
            mode,
            slot: mode.slot(equation.grid()),
            omega: frequency(mode.omega, mode.stepped_slope(lambda)),
            centre: 0.0,
        }
    }

    /// Returns a reader for the wave vector that a state stores at `slot`. In 2D and 3D, several wave vectors belong to
    /// one [`ModeClass`].
    pub(super) fn at_slot(equation: &Equation, slot: usize, lambda: f64) -> Self {
        let grid = equation.grid();
        let mut index = grid.mode(slot).index.map(i32::unsigned_abs);
        index[..grid.dim()].sort_unstable();
        Self {
            slot,
            ..Self::new(equation, ModeClass::new(equation, index), lambda)
        }
    }

    /// Makes a reader of the mean measure from the constant `rest` instead of 0. Other modes are unaffected.
    pub(super) fn about(self, rest: f64) -> Self {
        let centre = if self.slot == 0 { rest } else { 0.0 };
        Self { centre, ..self }
    }

    pub fn read(&self, state: &State) -> f64 {
        let (q, p) = (
            state.q[self.slot] - self.centre,
            state.p[self.slot] / self.omega,
        );
        let square = q.norm_sqr() + p.norm_sqr();
        // `hypot` is slow, and needed only where the square overflows or underflows.
        if square.is_normal() {
            square.sqrt()
        } else {
            q.norm().hypot(p.norm())
        }
    }
}
