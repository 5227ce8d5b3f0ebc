//! The sums over the modes that a [`Monitor`] takes, in every lane at once.

use pulp::Simd;

use crate::Monitor;
use crate::numerics::diagnostics::{self, Origin};
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::real::Vector;

/// The real and the imaginary part of q, and of p.
pub(super) type Mode<S> = [[Vector<S>; 2]; 2];

/// The weights of each mode, and what each lane's drifts are measured from.
pub(super) struct Sums<S: Simd> {
    simd: S,
    energy: Aligned<[Vector<S>; 2]>,
    gradient: Aligned<[Vector<S>; 1]>,
    action: Aligned<[Vector<S>; 4]>,
    pub origins: Vec<Origin>,
}

impl<S: Simd> Sums<S> {
    /// With one monitor for each lane, in 1D.
    pub fn new(simd: S, monitors: &[&Monitor]) -> Self {
        Self {
            simd,
            energy: in_lanes(simd, monitors, |weights| &weights.energy),
            gradient: in_lanes(simd, monitors, |weights| &weights.gradient),
            action: in_lanes(simd, monitors, |weights| &weights.action),
            origins: monitors.iter().map(|monitor| monitor.origin).collect(),
        }
    }

    /// Twice the energy of the linear part, and the sums of the momentum and of the actions if they are `wanted`.
    #[inline(always)]
    pub fn of<M>(
        &self,
        modes: &[M],
        wanted: [bool; 3],
        read: impl Fn(&M) -> Mode<S>,
    ) -> [Vector<S>; 3] {
        let mut sums = [Vector::splat(self.simd, 0.0); 3];
        macro_rules! add_up {
            ($index:literal, $weights:ident, $term:ident) => {
                for (mode, weights) in modes.iter().zip(&self.$weights) {
                    let [q, p] = read(mode);
                    sums[$index] = sums[$index] + diagnostics::$term(q, p, *weights);
                }
            };
        }
        add_up!(0, energy, energy_term);
        if wanted[1] {
            add_up!(1, gradient, momentum_term);
        }
        if wanted[2] {
            add_up!(2, action, action_drift_term);
        }
        sums
    }
}

fn in_lanes<S: Simd, const K: usize>(
    simd: S,
    monitors: &[&Monitor],
    columns: impl Fn(&diagnostics::Weights) -> &[Vec<f64>],
) -> Aligned<[Vector<S>; K]> {
    let count = monitors[0].modes.energy[0].len();
    let mut modes: Aligned<_> = std::iter::repeat_n([Vector::splat(simd, 0.0); K], count).collect();
    for (lane, monitor) in monitors.iter().enumerate() {
        for (k, column) in columns(&monitor.modes).iter().enumerate() {
            for (mode, &weight) in modes.iter_mut().zip(column) {
                mode[k].lanes_mut()[lane] = weight;
            }
        }
    }
    modes
}
