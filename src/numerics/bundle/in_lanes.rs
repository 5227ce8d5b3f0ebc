//! Several runs of one scheme on a line of points, each in its own lane of a vector.
//!
//! Each run takes its first step alone. After that, a step is f on the grid, a transform, one pass that updates the
//! modes, and the transform back.

use std::marker::PhantomData;

use pulp::{Simd, bytemuck};

use super::forces::Forces;
use super::sums::Sums;
use super::{Bundle, Drifts, Run};
use crate::numerics::fourier::{LanePlan, Lanes};
use crate::numerics::integrators::ModeWise;
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::dispatch::once;
use crate::numerics::simd::real::{Real, Vector};
use crate::{Complex, Force, State, Stop};

#[derive(Clone, Copy)]
struct Mode<S: Simd, const K: usize, const V: usize> {
    weights: [Vector<S>; K],
    /// Each as its real and its imaginary part, so that one that a step leaves alone stays out of the cache.
    values: [[Vector<S>; 2]; V],
}

impl<S: Simd, const K: usize, const V: usize> Mode<S, K, V> {
    #[inline(always)]
    fn part(&self, part: usize) -> [Vector<S>; V] {
        std::array::from_fn(
            #[inline(always)]
            |index| self.values[index][part],
        )
    }
}

pub(super) struct InLanes<S: Simd, R, const K: usize, const V: usize, const F: usize> {
    simd: S,
    scheme: PhantomData<R>,
    plan: LanePlan,
    modes: Aligned<Mode<S, K, V>>,
    /// Between steps they hold the arguments of the next evaluation, on the grid.
    lines: [Aligned<Lanes<S>>; F],
    spare: Aligned<Lanes<S>>,
    forces: Forces,
    shifts: Vector<S>,
    is_shifted: bool,
    sums: Sums<S>,
    steps: u64,
    /// One for each lane. Those that no run needs repeat the first, so that nothing can go wrong in them alone.
    drifts: Vec<Result<Drifts, Stop>>,
    /// Room to hand out a lane's state.
    state: State,
}

fn numbers<T: bytemuck::Pod>(line: &mut [[T; 2]]) -> &mut [f64] {
    bytemuck::cast_slice_mut(line.as_flattened_mut())
}

impl<S: Simd, R: ModeWise<K, V, F>, const K: usize, const V: usize, const F: usize>
    InLanes<S, R, K, V, F>
{
    pub fn new(simd: S, runs: &[Run]) -> Self {
        let (grid, zero) = (runs[0].start.equation.grid(), Vector::splat(simd, 0.0));
        let lanes = || (0..S::F64_LANES).map(|lane| runs.get(lane).unwrap_or(&runs[0]));
        let line = || std::iter::repeat_n([zero.1; 2], grid.n() / 2).collect();
        let mode = Mode {
            weights: [zero; K],
            values: [[zero; 2]; V],
        };
        let mut bundle = Self {
            simd,
            scheme: PhantomData,
            plan: LanePlan::new(grid.n()),
            modes: std::iter::repeat_n(mode, grid.half()).collect(),
            lines: std::array::from_fn(|_| line()),
            spare: line(),
            forces: Forces::new(
                lanes().map(|run| run.start.equation.f().clone()).collect(),
                grid.n(),
            ),
            shifts: zero,
            is_shifted: runs.iter().any(|run| run.start.equation.shift() != 0.0),
            sums: Sums::new(
                simd,
                &lanes().map(|run| &run.start.monitor).collect::<Vec<_>>(),
            ),
            steps: 1,
            drifts: vec![Ok([0.0; 3]); S::F64_LANES],
            state: State::zero(grid),
        };
        lanes()
            .enumerate()
            .for_each(|(lane, &run)| bundle.start(lane, run));
        bundle.prime();
        bundle
    }

    fn start(&mut self, lane: usize, Run { start, method, h }: Run) {
        let (mut stepper, mut force) = (
            R::of(method, &start.equation, h),
            Force::new(&start.equation),
        );
        self.state.copy_from(&start.initial);
        let outcome = stepper.step(&mut self.state, &mut force);
        let stop = force
            .take_left_the_domain()
            .then_some(Stop::LeftDomain)
            .or(outcome.err());
        if let Some(stop) = stop {
            self.drifts[lane] = Err(stop);
            return;
        }
        self.shifts.lanes_mut()[lane] = start.equation.shift();
        let ((weights, values), count) = (stepper.contents(&self.state), self.modes.len());
        for (index, mode) in self.modes.iter_mut().enumerate() {
            for (vector, weight) in mode.weights.iter_mut().zip(weights.at(index, count)) {
                vector.lanes_mut()[lane] = weight;
            }
            for ([real, imaginary], values) in mode.values.iter_mut().zip(values) {
                (real.lanes_mut()[lane], imaginary.lanes_mut()[lane]) =
                    (values[index].re, values[index].im);
            }
        }
    }

    fn next_step_is_odd(&self) -> bool {
        self.steps.is_multiple_of(2)
    }

    #[inline(always)]
    fn arguments(mode: &Mode<S, K, V>) -> [Lanes<S>; F] {
        let real = R::arguments(&mode.weights, &mode.part(0));
        let imaginary = R::arguments(&mode.weights, &mode.part(1));
        let mut fields = [[real[0].1; 2]; F];
        for field in 0..F {
            fields[field] = [real[field].1, imaginary[field].1];
        }
        fields
    }

    #[inline(always)]
    fn q_and_p(mode: &Mode<S, K, V>, next_step_is_odd: bool) -> [[Vector<S>; 2]; 2] {
        // Each arm reads its values straight from the mode.
        let (real, imaginary) = if next_step_is_odd {
            (R::state(&mode.part(0), true), R::state(&mode.part(1), true))
        } else {
            (
                R::state(&mode.part(0), false),
                R::state(&mode.part(1), false),
            )
        };
        [[real[0], imaginary[0]], [real[1], imaginary[1]]]
    }

    /// Fills the lines from the modes.
    #[inline(never)]
    fn prime(&mut self) {
        let (simd, lines) = (self.simd, self.lines.each_mut().map(|line| &mut **line));
        simd.vectorize(once(
            #[inline(always)]
            || {
                self.plan.exchange(
                    simd,
                    lines,
                    &mut self.modes,
                    #[inline(always)]
                    |mode, _| Self::arguments(mode),
                );
            },
        ));
        self.lines
            .iter_mut()
            .for_each(|line| self.plan.inverse(simd, line));
    }

    #[inline(always)]
    fn step<const SHIFTED: bool, const ODD: bool>(&mut self) {
        loop {
            let [u, v @ ..] = &mut self.lines[..] else {
                unreachable!("u goes to the grid")
            };
            let v = v.first_mut().map(|v| numbers(v));
            match self.forces.apply(numbers(u), v, numbers(&mut self.spare)) {
                Ok(()) => break,
                Err(_) => self.prime(),
            }
        }
        let (simd, shifts) = (self.simd, self.shifts);
        self.lines
            .iter_mut()
            .for_each(|line| self.plan.forward(simd, line));
        self.plan.exchange(
            simd,
            self.lines.each_mut().map(|line| &mut **line),
            &mut self.modes,
            #[inline(always)]
            |mode, transformed| {
                let weights = mode.weights;
                for part in 0..2 {
                    let mut values = mode.part(part);
                    let mut forces = R::arguments(&weights, &values);
                    for (force, transformed) in forces.iter_mut().zip(&transformed) {
                        let g = Vector(simd, transformed[part]);
                        *force = if SHIFTED {
                            g.plus_dot([shifts], [*force])
                        } else {
                            g
                        };
                    }
                    R::update(&weights, &mut values, forces, ODD);
                    for (kept, value) in mode.values.iter_mut().zip(values) {
                        kept[part] = value;
                    }
                }
                Self::arguments(mode)
            },
        );
        self.lines
            .iter_mut()
            .for_each(|line| self.plan.inverse(simd, line));
        self.steps += 1;
    }

    /// The mean of U(u) over the grid.
    #[inline(always)]
    fn potential(&mut self) -> Vector<S> {
        let (simd, next_step_is_odd) = (self.simd, self.next_step_is_odd());
        if R::EVALUATES_AT_Q {
            self.spare.copy_from_slice(&self.lines[0]);
        } else {
            self.plan.exchange(
                simd,
                [&mut self.spare],
                &mut self.modes,
                #[inline(always)]
                |mode, _| {
                    let [[real, imaginary], _] = Self::q_and_p(mode, next_step_is_odd);
                    [[real.1, imaginary.1]]
                },
            );
            self.plan.inverse(simd, &mut self.spare);
        }
        self.forces.apply_potential(numbers(&mut self.spare));
        let mut sums = [Vector::splat(simd, 0.0); 4];
        for values in self.spare.as_flattened().as_chunks::<4>().0 {
            for (sum, &value) in sums.iter_mut().zip(values) {
                *sum = *sum + Vector(simd, value);
            }
        }
        ((sums[0] + sums[1]) + (sums[2] + sums[3]))
            * Vector::splat(simd, 0.5 / self.spare.len() as f64)
    }

    /// Empties a lane that has overflowed, or it would slow the sine of all.
    #[cold]
    fn look_for_a_stop(&mut self, lane: usize) {
        if self.drifts[lane].is_ok() && self.forces.has_left[lane] {
            self.drifts[lane] = Err(Stop::LeftDomain);
        }
        if !self.state(lane).is_finite() {
            self.drifts[lane] = self.drifts[lane].and(Err(Stop::Diverged));
            let vectors = self.modes.iter_mut().flat_map(|mode| {
                mode.weights
                    .iter_mut()
                    .chain(mode.values.as_flattened_mut())
            });
            vectors.for_each(|vector| vector.lanes_mut()[lane] = 0.0);
            self.prime();
        }
    }
}

impl<S: Simd, R: ModeWise<K, V, F>, const K: usize, const V: usize, const F: usize> Bundle
    for InLanes<S, R, K, V, F>
{
    fn advance_to(&mut self, steps: u64) {
        self.simd.vectorize(once(
            #[inline(always)]
            || {
                while self.steps < steps {
                    match (self.is_shifted, self.next_step_is_odd()) {
                        (false, false) => self.step::<false, false>(),
                        (false, true) => self.step::<false, true>(),
                        (true, false) => self.step::<true, false>(),
                        (true, true) => self.step::<true, true>(),
                    }
                }
            },
        ));
    }

    fn measure(&mut self, wanted: [bool; 3]) -> &[Result<Drifts, Stop>] {
        let next_step_is_odd = self.next_step_is_odd();
        let (sums, potential) = self.simd.vectorize(once(
            #[inline(always)]
            || {
                let sums = self.sums.of(
                    &self.modes,
                    wanted,
                    #[inline(always)]
                    |mode| Self::q_and_p(mode, next_step_is_odd),
                );
                (sums, if wanted[0] { self.potential() } else { sums[0] })
            },
        ));
        for lane in 0..S::F64_LANES {
            let [twice_quadratic, momentum, actions] = sums.map(|sum| sum.lanes()[lane]);
            if !twice_quadratic.is_finite() || self.forces.has_left[lane] {
                self.look_for_a_stop(lane);
            }
            if let Ok(drifts) = &mut self.drifts[lane] {
                let (origin, energy) = (
                    &self.sums.origins[lane],
                    twice_quadratic / 2.0 + potential.lanes()[lane],
                );
                if wanted[0] {
                    drifts[0] = origin.energy_error(energy);
                }
                if wanted[1] {
                    drifts[1] = origin.momentum_error(origin.momentum([momentum, 0.0, 0.0]));
                }
                if wanted[2] {
                    drifts[2] = origin.action_drift(actions).unwrap_or(0.0);
                }
            }
        }
        &self.drifts
    }

    fn state(&mut self, lane: usize) -> &State {
        let next_step_is_odd = self.next_step_is_odd();
        for ((q, p), mode) in self
            .state
            .q
            .iter_mut()
            .zip(&mut self.state.p)
            .zip(&self.modes)
        {
            [*q, *p] = Self::q_and_p(mode, next_step_is_odd)
                .map(|[real, imaginary]| Complex::new(real.lanes()[lane], imaginary.lanes()[lane]));
        }
        self.state.grid = self.sums.origins[lane].grid;
        &self.state
    }
}
