//! SLR with a correction of the velocity. It is this project's own: measured, not proved.
//!
//! Where the force has a time mean ḡ, SLR's p drifts like (t/2)(s − 1)·ḡ. The added term cancels
//! that, and vanishes on a force that oscillates at the mode's own frequency, so the accuracy on
//! rough data stays. q is SLR's, and
//!
//! ```text
//! pₙ₊₁ = SLR's pₙ₊₁ + hκ·(gₙ₊₁ − 2c·gₙ + gₙ₋₁),    κ = min(1, (1 − s)/(2 − 2c))
//! ```

use std::mem;
use std::sync::Arc;

use super::prelude::*;
use super::slr::Slr;

/// The stepper of SLR-C: that of SLR, and the forces gₙ₋₁ and gₙ.
#[derive(Clone)]
pub struct SlrC {
    slr: Slr,
    weights: Arc<[CorrectionWeights]>,
    g_before: Aligned<Complex>,
    g: Aligned<Complex>,
}

/// One mode's weights in the correction hκ·(gₙ₊₁ − 2c·gₙ + gₙ₋₁).
struct CorrectionWeights {
    h_kappa: f64,
    two_c: f64,
}

/// Returns the weight of the correction, κ = min(1, (1 − s)/(2 − 2c)).
fn kappa(
    Rotation {
        xi, s, c_minus_1, ..
    }: Rotation,
) -> f64 {
    // The closed form cancels for small ξ.
    if xi.abs() < 0.03 {
        return 1.0 / 6.0 + xi.powi(2) / 180.0 + xi.powi(4) / 5040.0;
    }
    ((1.0 - s) / (-2.0 * c_minus_1)).min(1.0)
}

impl SlrC {
    pub fn new(equation: &Equation, h: f64) -> Self {
        let rotations = equation.frequencies().map(|omega| Rotation::new(h, omega));
        Self {
            slr: Slr::new(equation, h),
            weights: rotations
                .map(|rotation| CorrectionWeights {
                    h_kappa: h * kappa(rotation),
                    two_c: 2.0 * rotation.c,
                })
                .collect(),
            g_before: zeros(equation),
            g: zeros(equation),
        }
    }
}

impl Stepper for SlrC {
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop> {
        if !self.slr.has_started() {
            self.g_before.copy_from_slice(force.at(&state.q));
            self.slr.start(state, force);
            self.g.copy_from_slice(force.at(&state.q));
            return Ok(());
        }
        self.slr.recur(state, &self.g);
        let g_next = force.at(&state.q);
        let modes = izip!(
            &mut state.p,
            &*self.weights,
            &self.g_before,
            &self.g,
            g_next
        );
        for (p, CorrectionWeights { h_kappa, two_c }, before, g, next) in modes {
            *p += h_kappa * (next - two_c * g + before);
        }
        mem::swap(&mut self.g_before, &mut self.g);
        self.g.copy_from_slice(g_next);
        Ok(())
    }

    fn reversed(&self, state: &State, force: &mut Force) -> Option<Box<dyn Stepper>> {
        let (mut ahead, mut next) = (self.clone(), state.clone());
        ahead.step(&mut next, force).ok()?;
        Some(Box::new(Self {
            slr: ahead.slr.into_reversed(next),
            weights: self
                .weights
                .iter()
                .map(|weights| CorrectionWeights {
                    h_kappa: -weights.h_kappa,
                    two_c: weights.two_c,
                })
                .collect(),
            g_before: ahead.g,
            g: ahead.g_before,
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_meets_the_closed_form_where_it_takes_over() {
        let [below, above] = [0.03_f64.next_down(), 0.03].map(|xi| kappa(Rotation::new(xi, 1.0)));
        assert!((below - above).abs() < 5e-13);
    }
}
