//! The exact flow R(h) of the linear part, one mode at a time.
//!
//! With ξ = hω, c = cos ξ and s = sinc ξ: `R(h)(q, p) = (cq + hsp, −hω²sq + cp)`.
//! Nothing divides by ω, which is zero for the mean when ρ is.

use std::sync::Arc;

use super::simd::real::Real;
#[cfg(feature = "cli")]
use super::simd::sine;
use super::sinc::sinc;
use crate::{Complex, Equation, State};

/// The number of modes whose sines are computed in one call.
#[cfg(feature = "cli")]
const BLOCK: usize = 128;

/// The functions of ξ = hω that every trigonometric method is built from.
#[derive(Clone, Copy)]
pub struct Rotation {
    /// The phase ξ = hω by which a mode rotates in one step.
    pub xi: f64,
    /// cos ξ.
    pub c: f64,
    /// sinc ξ = sin ξ / ξ.
    pub s: f64,
    /// cos ξ − 1, to full precision even for small ξ.
    pub c_minus_1: f64,
}

impl Rotation {
    pub fn new(h: f64, omega: f64) -> Self {
        let xi = h * omega;
        let (c, s) = (xi.cos(), sinc(xi));
        Self {
            xi,
            c,
            s,
            c_minus_1: -2.0 * (xi / 2.0).sin().powi(2),
        }
    }
}

/// The free flow R(h) of one mode.
#[derive(Clone, Copy)]
pub struct ModeFlow {
    c: f64,
    hs: f64,
    h_omega2_s: f64,
}

impl ModeFlow {
    pub fn new(h: f64, omega: f64) -> Self {
        Self::from_parts(h, omega, (h * omega).cos(), sinc(h * omega))
    }

    /// Returns the flows of a block of modes. It uses the SIMD sine, because [`blend`] needs new flows for every frame.
    #[cfg(feature = "cli")]
    fn for_a_block(h: f64, omegas: &[f64; BLOCK]) -> [Self; BLOCK] {
        let xis = omegas.map(|omega| h * omega);
        let (mut cosines, mut sines) = (xis, xis);
        sine::cos(&mut cosines);
        sine::sin(&mut sines);
        std::array::from_fn(|j| {
            let s = if xis[j] == 0.0 {
                1.0
            } else {
                sines[j] / xis[j]
            };
            Self::from_parts(h, omegas[j], cosines[j], s)
        })
    }

    fn from_parts(h: f64, omega: f64, c: f64, s: f64) -> Self {
        let hs = h * s;
        Self {
            c,
            hs,
            h_omega2_s: omega * omega * hs,
        }
    }

    /// Returns the entries `[c, hs, hω²s]` of R(h), as [`flow`] takes them.
    pub fn weights(self) -> [f64; 3] {
        [self.c, self.hs, self.h_omega2_s]
    }

    #[inline(always)]
    pub fn apply(self, q: Complex, p: Complex) -> (Complex, Complex) {
        let (real, imaginary) = (
            flow(self.weights(), q.re, p.re),
            flow(self.weights(), q.im, p.im),
        );
        (
            Complex::new(real[0], imaginary[0]),
            Complex::new(real[1], imaginary[1]),
        )
    }
}

/// Applies R(h), given by its [weights](ModeFlow::weights), to the real or the imaginary part of a mode. Returns
/// `[q, p]`.
#[inline(always)]
pub fn flow<T: Real>([c, hs, h_omega2_s]: [T; 3], q: T, p: T) -> [T; 2] {
    [T::dot([c, hs], [q, p]), c * p - h_omega2_s * q]
}

/// The free flow R(h) of every mode. Cloning shares the table.
#[derive(Clone)]
pub struct FreeFlow {
    pub modes: Arc<[ModeFlow]>,
}

impl FreeFlow {
    pub fn new(equation: &Equation, h: f64) -> Self {
        Self {
            modes: equation
                .frequencies()
                .map(|omega| ModeFlow::new(h, omega))
                .collect(),
        }
    }

    pub fn apply(&self, state: &mut State) {
        let modes = self.modes.iter().zip(state.q.iter_mut().zip(&mut state.p));
        crate::numerics::simd::dispatch::wide!(
            modes.for_each(|(flow, (q, p))| (*q, *p) = flow.apply(*q, *p))
        );
    }
}

/// Interpolates a `fraction` of the way between two states that lie `h` apart. The free flow carries each to that time,
/// and the two results are mixed. Plain linear interpolation would flatten every fast mode.
#[cfg(feature = "cli")]
pub fn blend(equation: &Equation, [before, after]: [&State; 2], h: f64, fraction: f64) -> State {
    let (mut state, mut frequencies) = (State::zero(equation.grid()), equation.frequencies());
    let slots = equation.grid().mode_count();
    for first in (0..slots).step_by(BLOCK) {
        // The last block is filled up with zeros.
        let omegas = std::array::from_fn(|_| frequencies.next().unwrap_or_default());
        let [onward, back] =
            [fraction, fraction - 1.0].map(|share| ModeFlow::for_a_block(share * h, &omegas));
        for (slot, (onward, back)) in (first..slots).zip(onward.iter().zip(&back)) {
            let early = onward.apply(before.q[slot], before.p[slot]);
            let late = back.apply(after.q[slot], after.p[slot]);
            state.q[slot] = early.0 + fraction * (late.0 - early.0);
            state.p[slot] = early.1 + fraction * (late.1 - early.1);
        }
    }
    state
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Grid, Nonlinearity};

    #[test]
    fn a_blend_of_a_free_wave_is_that_wave_in_every_block_of_modes() {
        for (dim, n, rho, h) in [
            (1, 1000, 0.0, 0.1),
            (2, 24, 1.0, -0.7),
            (1, 300, 0.0, 98_765.4),
        ] {
            let grid = Grid::new(dim, n, 5.0).unwrap();
            let equation =
                Equation::new(grid, rho, Nonlinearity::from_id("zero").unwrap()).unwrap();
            let values = |phase: f64| {
                (0..grid.points())
                    .map(|j| ((j * j) as f64 + phase).sin())
                    .collect::<Vec<_>>()
            };
            let before = State::from_values(grid, &values(0.0), &values(1.0)).unwrap();
            let [between, after] = [0.25 * h, h].map(|time| {
                let mut state = before.clone();
                FreeFlow::new(&equation, time).apply(&mut state);
                state
            });
            let error = |ends| blend(&equation, ends, h, 0.25).error(&between).unwrap();
            // The phases hω are rounded.
            let tolerance = 1e-15 * (10.0 + h.abs() * equation.highest_frequency());
            assert!(error([&before, &after]) < tolerance, "N = {n}");
            // Without the later state, a quarter of u and a quarter of v are missing.
            assert!(
                (error([&before, &State::zero(grid)]) - 0.5).abs() < tolerance,
                "N = {n}"
            );
        }
    }
}
