//! The meter keeps the largest drifts of the run in each SIMD lane.

use pulp::{Simd, bytemuck};

use super::sums::{ModeValues, Sums};
use super::{BundledRun, Drifts, Peaks, Wanted, raise};
use crate::Stop;
use crate::numerics::diagnostics::Baseline;
use crate::numerics::fourier::Lanes;
use crate::numerics::simd::real::Vector;

/// The measurements of the run in one lane, and why it stopped, if it has.
pub(super) struct Lane {
    pub baseline: Baseline,
    peaks: Drifts,
    pub stop: Option<Stop>,
}

pub(super) struct Meter<S: Simd> {
    pub sums: Sums<S>,
    pub lanes: Vec<Lane>,
    wanted: Wanted,
}

/// Returns the run for each lane. Unused lanes repeat the first run, so that nothing can go wrong in them alone.
pub(super) fn in_every_lane<'a, S: Simd>(
    runs: &'a [BundledRun<'a>],
) -> impl Iterator<Item = &'a BundledRun<'a>> {
    (0..S::F64_LANES).map(|lane| runs.get(lane).unwrap_or(&runs[0]))
}

pub(super) fn as_f64s<T: bytemuck::Pod>(line: &mut [[T; 2]]) -> &mut [f64] {
    bytemuck::cast_slice_mut(line.as_flattened_mut())
}

/// Returns each lane's mean of the values on the grid in a `line`.
#[inline(always)]
pub(super) fn mean<S: Simd>(simd: S, line: &[Lanes<S>]) -> Vector<S> {
    let mut sums = [Vector::splat(simd, 0.0); 4];
    for values in line.as_flattened().as_chunks::<4>().0 {
        for (sum, &value) in sums.iter_mut().zip(values) {
            *sum = *sum + Vector(simd, value);
        }
    }
    ((sums[0] + sums[1]) + (sums[2] + sums[3])) * Vector::splat(simd, 0.5 / line.len() as f64)
}

impl<S: Simd> Meter<S> {
    pub fn new(simd: S, runs: &[BundledRun], wanted: Wanted) -> Self {
        let monitors: Vec<_> = in_every_lane::<S>(runs)
            .map(|run| &run.start.monitor)
            .collect();
        let lanes = monitors.iter().map(|monitor| Lane {
            baseline: monitor.baseline,
            peaks: Drifts::default(),
            stop: None,
        });
        Self {
            lanes: lanes.collect(),
            sums: Sums::new(simd, &monitors),
            wanted,
        }
    }

    /// Raises the peaks to the drifts of the state that has this `energy` and these `modes`.
    #[inline(always)]
    pub fn record(
        &mut self,
        energy: Vector<S>,
        modes: impl Iterator<Item = ModeValues<S>> + Clone,
    ) {
        let sums = self.sums.add_up(energy, modes, self.wanted);
        for (
            lane,
            Lane {
                baseline, peaks, ..
            },
        ) in self.lanes[..S::F64_LANES].iter_mut().enumerate()
        {
            raise(
                &mut peaks.energy,
                baseline.energy_error(sums.energy.lanes()[lane]),
            );
            if self.wanted.drifts.momentum {
                let momentum = baseline.momentum([sums.momentum.lanes()[lane], 0.0, 0.0]);
                raise(&mut peaks.momentum, baseline.momentum_error(momentum));
            }
            if self.wanted.drifts.actions {
                raise(
                    &mut peaks.actions,
                    baseline
                        .action_drift(sums.actions.lanes()[lane])
                        .unwrap_or(0.0),
                );
            }
        }
    }

    pub fn peaks(&self, lane: usize) -> Peaks {
        let actions = self.sums.largest_actions.iter();
        Peaks {
            drifts: self.lanes[lane].peaks,
            shell_actions: self.lanes[lane]
                .baseline
                .grid
                .shell_sums(actions.map(|action| action.lanes()[lane])),
        }
    }
}
