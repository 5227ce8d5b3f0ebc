//! Evaluates the force for a program that has one run in each SIMD lane.

use pulp::{Simd, bytemuck};

use super::BundledRun;
use super::forces::Forces;
use super::lane_transform::{LaneTransform, modes};
use super::meter::{as_f64s, in_every_lane, mean};
use crate::Complex;
use crate::numerics::fourier::Lanes;
use crate::numerics::scheme::{Buffer, Evaluator, ForceAt};
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::dispatch::once;
use crate::numerics::simd::real::{Real, Vector};

/// The lines of [`LaneForce`], by what they hold.
const AHEAD: usize = 0;
const FORCE: usize = 1;
const RATE: usize = 2;

pub(super) struct LaneForce<S: Simd> {
    simd: S,
    transform: LaneTransform<S>,
    pub forces: Forces,
    /// Each lane's shift, unless all are 0.
    shifts: Option<Vector<S>>,
    /// Values on the grid: f at the q from which the next step starts, f at any other field, and f′·v.
    lines: [Aligned<Lanes<S>>; 3],
    potentials: Aligned<Lanes<S>>,
    /// The mean of U at the state that the last step has reached.
    pub potential: Vector<S>,
}

impl<S: Simd> LaneForce<S> {
    pub fn new(simd: S, runs: &[BundledRun]) -> Self {
        let (n, zero) = (runs[0].start.equation.grid().n(), Vector::splat(simd, 0.0));
        let equations = || in_every_lane::<S>(runs).map(|run| &run.start.equation);
        let line = || std::iter::repeat_n([zero.1; 2], n / 2).collect();
        let mut shifts = zero;
        for (shift, equation) in shifts.lanes_mut().iter_mut().zip(equations()) {
            *shift = equation.shift();
        }
        Self {
            simd,
            transform: LaneTransform::new(simd, runs[0].start.equation.grid()),
            forces: Forces::new(
                equations().map(|equation| equation.f().clone()).collect(),
                n,
            ),
            shifts: equations()
                .any(|equation| equation.shift() != 0.0)
                .then_some(shifts),
            lines: std::array::from_fn(|_| line()),
            potentials: line(),
            potential: zero,
        }
    }

    /// Leaves f(u) on the grid in the `line` with this index, U(u) in the potentials, and any f′(u)·v in its own line.
    fn evaluate(&mut self, line: usize, u: &[Complex], v: Option<&[Complex]>) {
        let [force, rate] = self
            .lines
            .get_disjoint_mut([line, RATE])
            .expect("the rate has a line of its own");
        // The first failure loses the values, but the second attempt succeeds.
        loop {
            self.transform.to_the_grid(u, force);
            let rate = v.map(|v| {
                self.transform.to_the_grid(v, rate);
                as_f64s(rate)
            });
            if self
                .forces
                .apply(as_f64s(force), rate, as_f64s(&mut self.potentials))
                .is_ok()
            {
                return;
            }
        }
    }

    /// Transforms the `line` with this index into the `result`, and adds the shift times the `argument`.
    #[inline(never)]
    fn store(&mut self, line: usize, argument: &[Complex], result: &mut [Complex]) {
        let (simd, line) = (self.simd, &mut *self.lines[line]);
        let result: &mut [Lanes<S>] = bytemuck::cast_slice_mut(result).as_chunks_mut().0;
        self.transform.to_the_modes(line, result);
        let Some(shifts) = self.shifts else { return };
        simd.vectorize(once(
            #[inline(always)]
            || {
                for (g, &u) in result
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(modes::<S>(argument).as_flattened())
                {
                    *g = Vector(simd, *g).plus_dot([shifts], [Vector(simd, u)]).1;
                }
            },
        ));
    }

    fn take_potential(&mut self) {
        self.potential = self.simd.vectorize(once(
            #[inline(always)]
            || mean(self.simd, &self.potentials),
        ));
    }

    /// Finds the potential at the `q` that a step has reached, for a program that evaluates f `at` that place.
    pub fn measure(&mut self, q: &[Complex], at: ForceAt) {
        match at {
            ForceAt::Start => self.evaluate(AHEAD, q, None),
            ForceAt::End => return,
            ForceAt::Elsewhere => {
                self.transform.to_the_grid(q, &mut self.potentials);
                self.forces.apply_potential(as_f64s(&mut self.potentials));
            }
        }
        self.take_potential();
    }
}

impl<S: Simd> Evaluator for LaneForce<S> {
    fn force(&mut self, u: &[Complex], at: ForceAt, g: &mut Buffer) {
        if at == ForceAt::Start {
            return self.store(AHEAD, u, g);
        }
        self.evaluate(FORCE, u, None);
        if at == ForceAt::End {
            self.take_potential();
        }
        self.store(FORCE, u, g);
    }

    fn rate(&mut self, u: &[Complex], v: &[Complex], rate: &mut Buffer, g: Option<&mut Buffer>) {
        self.evaluate(FORCE, u, Some(v));
        self.store(RATE, v, rate);
        if let Some(g) = g {
            self.store(FORCE, u, g);
        }
    }
}
