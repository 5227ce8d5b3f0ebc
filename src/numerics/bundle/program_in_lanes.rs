//! A bundle of several 1D runs that step by the program of an explicit scheme, each in its own SIMD lane.

use pulp::Simd;

use super::lane_force::LaneForce;
use super::lane_transform::modes;
use super::meter::{Meter, in_every_lane};
use super::{Bundle, BundledRun, Peaks, Wanted};
use crate::numerics::diagnostics;
use crate::numerics::scheme::{Fields, ForceAt, Scheme};
use crate::numerics::simd::dispatch::{once, parts, parts_mut};
use crate::numerics::simd::real::Vector;
use crate::{Complex, Simulation, Stop};

pub(super) struct ProgramInLanes<S: Simd> {
    simd: S,
    scheme: Scheme,
    force_at: ForceAt,
    fields: Fields,
    force: LaneForce<S>,
    meter: Meter<S>,
    steps: u64,
    #[cfg(test)]
    state: crate::State,
}

impl<S: Simd> ProgramInLanes<S> {
    /// Takes each run's first step alone, and puts the run in its lane.
    pub fn new(simd: S, runs: &[BundledRun], wanted: Wanted) -> Self {
        let lanes: Vec<_> = in_every_lane::<S>(runs)
            .map(|run| {
                (
                    run.method.scheme().expect("it has a program"),
                    &run.start.equation,
                    run.h,
                )
            })
            .collect();
        let scheme = lanes[0].0;
        let mut bundle = Self {
            simd,
            scheme: scheme.clone(),
            force_at: scheme.program().force_at(),
            fields: Scheme::fields(&lanes),
            force: LaneForce::new(simd, runs),
            meter: Meter::new(simd, runs, wanted),
            steps: 1,
            #[cfg(test)]
            state: runs[0].start.initial.clone(),
        };
        for (lane, &BundledRun { start, method, h }) in in_every_lane::<S>(runs).enumerate() {
            let run = Simulation::new(&start.equation, method.clone(), h, start.initial.clone());
            let mut run = run.expect("the step is positive");
            bundle.meter.lanes[lane].stop = run.step().err();
            let earlier = scheme.start().map(|_| start.initial.coefficients());
            let levels = run
                .state()
                .coefficients()
                .into_iter()
                .chain(earlier.into_iter().flatten());
            for (register, level) in bundle.fields.registers.iter_mut().zip(levels) {
                one_lane::<S>(register, lane)
                    .zip(parts(level))
                    .for_each(|(place, &value)| *place = value);
            }
        }
        scheme
            .program()
            .prime(&mut (&mut bundle.fields, &mut bundle.force));
        bundle.finish_step(if bundle.force_at == ForceAt::Start {
            ForceAt::Start
        } else {
            ForceAt::Elsewhere
        });
        bundle
    }

    /// Returns each mode's q and p.
    #[inline(always)]
    fn state_of(simd: S, fields: &Fields) -> impl Iterator<Item = [[Vector<S>; 2]; 2]> + Clone {
        let pairs = modes::<S>(&fields.registers[0])
            .iter()
            .zip(modes::<S>(&fields.registers[1]));
        pairs.map(
            #[inline(always)]
            move |(q, p)| {
                [
                    [Vector(simd, q[0]), Vector(simd, q[1])],
                    [Vector(simd, p[0]), Vector(simd, p[1])],
                ]
            },
        )
    }

    /// Stops the runs that have failed, and measures the state that the step has reached.
    fn finish_step(&mut self, force_at: ForceAt) {
        let simd = self.simd;
        simd.vectorize(once(
            #[inline(always)]
            || {
                let mut twice_quadratic = Vector::splat(simd, 0.0);
                for ([q, p], &weights) in
                    Self::state_of(simd, &self.fields).zip(&self.meter.sums.energy)
                {
                    twice_quadratic = twice_quadratic + diagnostics::energy_term(q, p, weights);
                }
                for lane in 0..S::F64_LANES {
                    if !twice_quadratic.lanes()[lane].is_finite()
                        || self.force.forces.has_left_domain[lane]
                    {
                        self.stop_if_failed(lane);
                    }
                }
                self.force.measure(&self.fields.registers[0], force_at);
                let energy = twice_quadratic * Vector::splat(simd, 0.5) + self.force.potential;
                self.meter
                    .record(energy, Self::state_of(simd, &self.fields));
            },
        ));
    }

    /// Stops the lane's run if it has left the domain of f or diverged. The lane is then zeroed, since values that
    /// overflow would slow the sine in every lane.
    #[cold]
    fn stop_if_failed(&mut self, lane: usize) {
        let registers = &mut self.fields.registers;
        let mut state = registers[..2]
            .iter_mut()
            .flat_map(|register| one_lane::<S>(register, lane));
        let stop = match self.force.forces.has_left_domain[lane] {
            true => Stop::LeftDomain,
            false if state.all(|value| value.is_finite()) => return,
            false => Stop::Diverged,
        };
        drop(state);
        self.meter.lanes[lane].stop.get_or_insert(stop);
        registers
            .iter_mut()
            .flat_map(|register| one_lane::<S>(register, lane))
            .for_each(|value| *value = 0.0);
    }
}

/// Returns the real and imaginary parts of one `lane` of a `field`, in turn.
fn one_lane<S: Simd>(field: &mut [Complex], lane: usize) -> impl Iterator<Item = &mut f64> {
    parts_mut(field)[lane..].iter_mut().step_by(S::F64_LANES)
}

impl<S: Simd> Bundle for ProgramInLanes<S> {
    fn advance_to(&mut self, steps: u64) {
        while self.steps < steps {
            let outcome = self
                .scheme
                .program()
                .step(&mut (&mut self.fields, &mut self.force));
            outcome.expect("only an iteration can fail");
            self.steps += 1;
            self.finish_step(self.force_at);
        }
    }

    fn stop(&self, lane: usize) -> Option<Stop> {
        self.meter.lanes[lane].stop
    }

    fn peaks(&self, lane: usize) -> Peaks {
        self.meter.peaks(lane)
    }

    #[cfg(test)]
    fn state(&mut self, lane: usize) -> &crate::State {
        self.state.grid = self.meter.lanes[lane].baseline.grid;
        for (field, register) in self
            .state
            .coefficients_mut()
            .into_iter()
            .zip(&mut self.fields.registers)
        {
            parts_mut(field)
                .iter_mut()
                .zip(one_lane::<S>(register, lane))
                .for_each(|(part, value)| *part = *value);
        }
        &self.state
    }
}
