//! The sums over the modes that a [`Monitor`] takes, in every lane at once.

use pulp::Simd;

use super::{Drifts, Wanted};
use crate::Monitor;
use crate::numerics::diagnostics;
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::real::Vector;

/// One mode's `[q, p]`, each as a real and an imaginary part.
pub(super) type ModeValues<S> = [[Vector<S>; 2]; 2];

/// Each mode's weights in the sums for the energy, the momentum and the actions, with one run in each SIMD lane.
pub(super) struct Sums<S: Simd> {
    simd: S,
    pub energy: Aligned<[Vector<S>; 2]>,
    gradient: Aligned<[Vector<S>; 1]>,
    action: Aligned<[Vector<S>; 4]>,
    /// The state of rest u*, about which the mean's action is taken.
    rest: Vector<S>,
    /// Each mode's largest action so far.
    pub largest_actions: Aligned<Vector<S>>,
}

impl<S: Simd> Sums<S> {
    /// Gathers the weights from one monitor for each lane. The grids must be 1D.
    pub fn new(simd: S, monitors: &[&Monitor]) -> Self {
        let zero = Vector::splat(simd, 0.0);
        let (energy, mut rest) = (
            interleave_weights(simd, monitors, |weights| &weights.energy),
            zero,
        );
        for (rest, monitor) in rest.lanes_mut().iter_mut().zip(monitors) {
            *rest = monitor.weights.rest;
        }
        Self {
            simd,
            largest_actions: std::iter::repeat_n(zero, energy.len()).collect(),
            energy,
            gradient: interleave_weights(simd, monitors, |weights| &weights.gradient),
            action: interleave_weights(simd, monitors, |weights| &weights.action),
            rest,
        }
    }

    /// Returns the `energy`, which the step has summed already, with the `wanted` sums for the momentum and the
    /// actions. It also updates each mode's largest action.
    #[inline(always)]
    pub fn add_up(
        &mut self,
        energy: Vector<S>,
        modes: impl Iterator<Item = ModeValues<S>> + Clone,
        wanted: Wanted,
    ) -> Drifts<Vector<S>> {
        let zero = Vector::splat(self.simd, 0.0);
        let (mut momentum, mut actions) = (zero, zero);
        if wanted.drifts.momentum {
            for ([q, p], weights) in modes.clone().zip(&self.gradient) {
                momentum = momentum + diagnostics::momentum_term(q, p, *weights);
            }
        }
        if wanted.drifts.actions || wanted.shell_actions {
            // Only the first mode, which is the mean, oscillates about the state of rest.
            let mut centre = self.rest;
            let columns = self.action.iter().zip(&mut self.largest_actions);
            for (mode, (&[of_q, of_p, first, weight], largest)) in modes.zip(columns) {
                let [[re, im], p] = mode;
                let now = diagnostics::action([re - centre, im], p, of_q, of_p);
                actions = actions + diagnostics::action_drift_term(now, first, weight);
                largest.1 = self.simd.max_f64s(largest.1, now.1);
                centre = zero;
            }
        }
        Drifts {
            energy,
            momentum,
            actions,
        }
    }
}

/// Rearranges the chosen `columns` of the monitors' weights into `K` vectors for each mode, with one monitor in each
/// lane.
fn interleave_weights<S: Simd, const K: usize>(
    simd: S,
    monitors: &[&Monitor],
    columns: impl Fn(&diagnostics::MonitorWeights) -> &[Vec<f64>],
) -> Aligned<[Vector<S>; K]> {
    let count = monitors[0].weights.energy[0].len();
    let mut modes: Aligned<_> = std::iter::repeat_n([Vector::splat(simd, 0.0); K], count).collect();
    for (lane, monitor) in monitors.iter().enumerate() {
        for (k, column) in columns(&monitor.weights).iter().enumerate() {
            for (mode, &weight) in modes.iter_mut().zip(column) {
                mode[k].lanes_mut()[lane] = weight;
            }
        }
    }
    modes
}
