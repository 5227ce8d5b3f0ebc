//! A bundle of several 1D runs of one scheme, each in its own SIMD lane.
//!
//! Each run takes its first step alone. After that, a step is a transform of the force, one pass that updates the
//! modes and adds up their energy, the transform back, and f with U on the grid.

use std::marker::PhantomData;

use pulp::Simd;

use super::forces::Forces;
use super::meter::{Meter, as_f64s, in_every_lane, mean};
use super::{Bundle, BundledRun, Peaks, Wanted};
use crate::numerics::diagnostics;
use crate::numerics::fourier::{LanePlan, Lanes};
use crate::numerics::integrators::ModeWise;
use crate::numerics::scheme::ForceAt;
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::dispatch::once;
use crate::numerics::simd::real::{Real, Vector};
use crate::{Complex, Force, State, Stop};

/// One Fourier mode in every lane: the weights and the values of a [`ModeWise`] scheme.
#[derive(Clone, Copy)]
struct LaneMode<S: Simd, const K: usize, const V: usize> {
    weights: [Vector<S>; K],
    /// The real and the imaginary part of each value. They lie together, so that a value which a step does not touch
    /// stays out of the cache.
    values: [[Vector<S>; 2]; V],
}

impl<S: Simd, const K: usize, const V: usize> LaneMode<S, K, V> {
    /// Returns the real (0) or the imaginary (1) `part` of each value.
    #[inline(always)]
    fn part(&self, part: usize) -> [Vector<S>; V] {
        std::array::from_fn(
            #[inline(always)]
            |index| self.values[index][part],
        )
    }
}

/// A bundle of runs of the scheme `R`, one in each SIMD lane. [`ModeWise`] explains `K`, `V` and `F`.
pub(super) struct InLanes<S: Simd, R, const K: usize, const V: usize, const F: usize> {
    simd: S,
    scheme: PhantomData<R>,
    plan: LanePlan,
    modes: Aligned<LaneMode<S, K, V>>,
    /// The FFT buffer of each field. Between steps it holds the next step's force on the grid.
    lines: [Aligned<Lanes<S>>; F],
    /// Scratch space for U on the grid.
    potentials: Aligned<Lanes<S>>,
    /// The mean of U at the arguments of the forces that `lines` holds.
    potential: Vector<S>,
    forces: Forces,
    force_at: ForceAt,
    shifts: Vector<S>,
    is_shifted: bool,
    meter: Meter<S>,
    steps: u64,
    /// Scratch space for the state of one lane.
    state: State,
}

impl<S: Simd, R: ModeWise<K, V, F>, const K: usize, const V: usize, const F: usize>
    InLanes<S, R, K, V, F>
{
    pub fn new(simd: S, runs: &[BundledRun], wanted: Wanted) -> Self {
        let (grid, zero) = (runs[0].start.equation.grid(), Vector::splat(simd, 0.0));
        let lanes = || in_every_lane::<S>(runs);
        let line = || std::iter::repeat_n([zero.1; 2], grid.n() / 2).collect();
        let mode = LaneMode {
            weights: [zero; K],
            values: [[zero; 2]; V],
        };
        let mut bundle = Self {
            simd,
            scheme: PhantomData,
            plan: LanePlan::new(grid.n()),
            modes: std::iter::repeat_n(mode, grid.half()).collect(),
            lines: std::array::from_fn(|_| line()),
            potentials: line(),
            potential: zero,
            force_at: ForceAt::Elsewhere,
            forces: Forces::new(
                lanes().map(|run| run.start.equation.f().clone()).collect(),
                grid.n(),
            ),
            shifts: zero,
            is_shifted: runs.iter().any(|run| run.start.equation.shift() != 0.0),
            meter: Meter::new(simd, runs, wanted),
            steps: 1,
            state: State::zero(grid),
        };
        let places: Vec<ForceAt> = lanes()
            .enumerate()
            .map(|(lane, &run)| bundle.start(lane, run))
            .collect();
        if places.iter().all(|&place| place == places[0]) {
            bundle.force_at = places[0];
        }
        simd.vectorize(once(
            #[inline(always)]
            || {
                let twice_quadratic = bundle.load_arguments();
                bundle.finish_step(twice_quadratic, ForceAt::Elsewhere);
            },
        ));
        bundle
    }

    /// Takes a run's first step, and puts it in its lane. Returns where its method evaluates f.
    fn start(&mut self, lane: usize, BundledRun { start, method, h }: BundledRun) -> ForceAt {
        let (mut stepper, mut force) = (
            R::with_filters(method.filters(), &start.equation, h),
            Force::new(&start.equation),
        );
        self.state.copy_from(&start.initial);
        let outcome = stepper.step(&mut self.state, &mut force);
        let stop = force
            .take_left_the_domain()
            .then_some(Stop::LeftDomain)
            .or(outcome.err());
        if stop.is_some() {
            self.meter.lanes[lane].stop = stop;
            return stepper.force_at();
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
        stepper.force_at()
    }

    fn next_step_is_odd(&self) -> bool {
        self.steps.is_multiple_of(2)
    }

    /// Returns the coefficients of the fields at which the next step evaluates the force.
    #[inline(always)]
    fn arguments(mode: &LaneMode<S, K, V>) -> [Lanes<S>; F] {
        let real = R::arguments(&mode.weights, &mode.part(0));
        let imaginary = R::arguments(&mode.weights, &mode.part(1));
        let mut fields = [[real[0].1; 2]; F];
        for field in 0..F {
            fields[field] = [real[field].1, imaginary[field].1];
        }
        fields
    }

    /// Returns the mode's q and p, each as a real and an imaginary part.
    #[inline(always)]
    fn q_and_p(mode: &LaneMode<S, K, V>, next_step_is_odd: bool) -> [[Vector<S>; 2]; 2] {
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

    /// Fills the lines with the arguments of the force, from the modes. Returns twice the energy of the linear part.
    #[inline(never)]
    fn load_arguments(&mut self) -> Vector<S> {
        let (simd, next_step_is_odd) = (self.simd, self.next_step_is_odd());
        let (lines, mut sum) = (
            self.lines.each_mut().map(|line| &mut **line),
            Vector::splat(simd, 0.0),
        );
        simd.vectorize(once(
            #[inline(always)]
            || {
                self.plan.exchange(
                    simd,
                    lines,
                    &mut self.modes,
                    #[inline(always)]
                    |mode, index, _| {
                        let [q, p] = Self::q_and_p(mode, next_step_is_odd);
                        sum = sum + diagnostics::energy_term(q, p, self.meter.sums.energy[index]);
                        Self::arguments(mode)
                    },
                );
            },
        ));
        self.lines
            .iter_mut()
            .for_each(|line| self.plan.inverse(simd, line));
        sum
    }

    /// Advances the modes by one step, and fills the lines with the next arguments of the force, as
    /// [`Self::load_arguments`] does. Returns twice the energy of the linear part.
    #[inline(always)]
    fn update<const SHIFTED: bool, const ODD: bool>(&mut self) -> Vector<S> {
        let (simd, shifts) = (self.simd, self.shifts);
        let (energy_weights, mut sum) = (&*self.meter.sums.energy, Vector::splat(simd, 0.0));
        self.lines
            .iter_mut()
            .for_each(|line| self.plan.forward(simd, line));
        self.plan.exchange(
            simd,
            self.lines.each_mut().map(|line| &mut **line),
            &mut self.modes,
            #[inline(always)]
            |mode, index, transformed| {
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
                let [q, p] = Self::q_and_p(mode, !ODD);
                sum = sum + diagnostics::energy_term(q, p, energy_weights[index]);
                Self::arguments(mode)
            },
        );
        self.lines
            .iter_mut()
            .for_each(|line| self.plan.inverse(simd, line));
        self.steps += 1;
        sum
    }

    /// Evaluates the forces for the next step, and measures the state that this step has reached.
    #[inline(always)]
    fn finish_step(&mut self, twice_quadratic: Vector<S>, force_at: ForceAt) {
        for lane in 0..S::F64_LANES {
            let is_suspect =
                !twice_quadratic.lanes()[lane].is_finite() || self.forces.has_left_domain[lane];
            if is_suspect && self.meter.lanes[lane].stop.is_none() {
                self.stop_if_failed(lane);
            }
        }
        let before = self.potential;
        self.evaluate();
        let potential = match force_at {
            ForceAt::Start => self.potential,
            ForceAt::End => before,
            ForceAt::Elsewhere => self.potential_by_a_transform(),
        };
        let energy = twice_quadratic * Vector::splat(self.simd, 0.5) + potential;
        let next_step_is_odd = self.next_step_is_odd();
        let modes = self.modes.iter().map(
            #[inline(always)]
            |mode| Self::q_and_p(mode, next_step_is_odd),
        );
        self.meter.record(energy, modes);
    }

    /// Replaces the arguments in the lines by the forces there.
    #[inline(always)]
    fn evaluate(&mut self) {
        loop {
            let [u, v @ ..] = &mut self.lines[..] else {
                unreachable!("u goes to the grid")
            };
            let v = v.first_mut().map(|v| as_f64s(v));
            match self
                .forces
                .apply(as_f64s(u), v, as_f64s(&mut self.potentials))
            {
                Ok(()) => break,
                Err(_) => _ = self.load_arguments(),
            }
        }
        self.potential = mean(self.simd, &self.potentials);
    }

    /// Returns the mean of U at the present q, by a transform of its own. It serves a scheme that evaluates f
    /// elsewhere.
    #[inline(always)]
    fn potential_by_a_transform(&mut self) -> Vector<S> {
        let (simd, next_step_is_odd) = (self.simd, self.next_step_is_odd());
        self.plan.exchange(
            simd,
            [&mut self.potentials],
            &mut self.modes,
            #[inline(always)]
            |mode, _, _| {
                let [[real, imaginary], _] = Self::q_and_p(mode, next_step_is_odd);
                [[real.1, imaginary.1]]
            },
        );
        self.plan.inverse(simd, &mut self.potentials);
        self.forces.apply_potential(as_f64s(&mut self.potentials));
        mean(self.simd, &self.potentials)
    }

    /// Stops the lane's run if it has left the domain of f or diverged. The lane is then zeroed, since values that
    /// overflow would slow the sine in every lane.
    #[cold]
    fn stop_if_failed(&mut self, lane: usize) {
        self.meter.lanes[lane].stop = if self.forces.has_left_domain[lane] {
            Some(Stop::LeftDomain)
        } else if self.state_in(lane).is_finite() {
            return;
        } else {
            Some(Stop::Diverged)
        };
        let vectors = self.modes.iter_mut().flat_map(|mode| {
            mode.weights
                .iter_mut()
                .chain(mode.values.as_flattened_mut())
        });
        vectors.for_each(|vector| vector.lanes_mut()[lane] = 0.0);
        self.load_arguments();
    }

    /// Copies a lane's modes into the scratch state, and returns that.
    fn state_in(&mut self, lane: usize) -> &State {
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
        self.state.grid = self.meter.lanes[lane].baseline.grid;
        &self.state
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
                    let twice_quadratic = match (self.is_shifted, self.next_step_is_odd()) {
                        (false, false) => self.update::<false, false>(),
                        (false, true) => self.update::<false, true>(),
                        (true, false) => self.update::<true, false>(),
                        (true, true) => self.update::<true, true>(),
                    };
                    self.finish_step(twice_quadratic, self.force_at);
                }
            },
        ));
    }

    fn stop(&self, lane: usize) -> Option<Stop> {
        self.meter.lanes[lane].stop
    }

    fn peaks(&self, lane: usize) -> Peaks {
        self.meter.peaks(lane)
    }

    #[cfg(test)]
    fn state(&mut self, lane: usize) -> &State {
        self.state_in(lane)
    }
}
