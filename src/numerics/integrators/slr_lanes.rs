//! Several runs of SLR on one line of points, each with its own h in its own lane of a vector.
//!
//! A run's numbers do not depend on its lane or its company, and match a [`crate::Simulation`]'s to
//! round-off.

use pulp::{Arch, Simd, WithSimd, bytemuck};

use super::prelude::*;
use crate::numerics::fourier::lanes::{LanePlan, Lanes};
use crate::numerics::integrators::slr::Slr;

/// Past this, the lanes no longer fit in the cache and single runs are as fast.
const LARGEST_N: usize = 1024;

/// What is kept of each mode, in pairs of vectors: qₙ, dₙ, p at even and at odd steps, and the weights.
const Q: usize = 0;
const D: usize = 1;
const P: usize = 2;
const WEIGHTS_IN_D: usize = 4;
const WEIGHTS_IN_P: usize = 5;
const PAIRS: usize = 6;

pub(crate) struct SlrLanes {
    equation: Equation,
    plan: LanePlan,
    /// For the first step of each run.
    force: Force,
    /// Room to hand out a lane's state.
    state: State,
    width: usize,
    /// The modes, and then the transform's line.
    room: Aligned<f64>,
    /// Which p is the latest.
    parity: usize,
    /// Whether the line holds the present q.
    is_primed: bool,
}

impl SlrLanes {
    /// `None` for an equation that needs single runs. With a typed f, a lane could leave its domain.
    pub fn new(equation: &Equation) -> Option<Self> {
        Self::of_width(equation, Arch::new().dispatch(Width))
    }

    fn of_width(equation: &Equation, width: usize) -> Option<Self> {
        let grid = equation.grid();
        let fits = grid.dim() == 1 && grid.n().is_power_of_two() && grid.n() <= LARGEST_N;
        (fits && width > 1 && equation.f().is_listed()).then(|| {
            let room = Aligned::zeros(width * (2 * PAIRS * grid.half() + grid.n()));
            Self {
                equation: equation.clone(),
                plan: LanePlan::new(grid.n()),
                force: Force::new(equation),
                state: State::zero(grid),
                width,
                room,
                parity: 0,
                is_primed: false,
            }
        })
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// Puts a run in the `lane`, and takes its first step.
    pub fn load(&mut self, lane: usize, h: f64, initial: &State) {
        let (mut slr, mut state) = (Slr::new(&self.equation, h), initial.clone());
        slr.start(&mut state, &mut self.force);
        let (weights, d) = slr.weights_and_change();
        let scale = 0.5 / state.grid.n() as f64;
        self.fill(lane, |k| {
            let [d_q, d_g, p_q, p_g] = weights.at(k, d.len());
            let pair = |z: Complex| [z.re, z.im];
            let [q, d, p, before] = [state.q[k], d[k], state.p[k], initial.p[k]].map(pair);
            [q, d, p, before, [d_q, scale * d_g], [p_q, scale * p_g]]
        });
    }

    /// A run that is left behind might overflow, and slow the sine of all.
    pub fn clear(&mut self, lane: usize) {
        self.fill(lane, |_| [[0.0; 2]; PAIRS]);
    }

    fn fill(&mut self, lane: usize, mode: impl Fn(usize) -> [[f64; 2]; PAIRS]) {
        let slots = self.room.chunks_exact_mut(2 * PAIRS * self.width);
        for (k, slots) in slots.take(self.equation.grid().half()).enumerate() {
            let mut pairs = mode(k);
            pairs.swap(P, P + self.parity);
            for (vector, &value) in slots.chunks_exact_mut(self.width).zip(pairs.as_flattened()) {
                vector[lane] = value;
            }
        }
        self.is_primed = false;
    }

    pub fn state_in(&mut self, lane: usize) -> &State {
        let (width, modes) = (self.width, self.room.chunks_exact(2 * PAIRS * self.width));
        for ((q, p), mode) in self.state.q.iter_mut().zip(&mut self.state.p).zip(modes) {
            let at = |pair: usize| {
                Complex::new(
                    mode[2 * pair * width + lane],
                    mode[(2 * pair + 1) * width + lane],
                )
            };
            (*q, *p) = (at(Q), at(P + self.parity));
        }
        &self.state
    }

    /// Takes so many steps in every lane. One that overflows stays non-finite.
    pub fn advance(&mut self, steps: u64) {
        Arch::new().dispatch(Advance(self, steps));
    }
}

struct Width;

impl WithSimd for Width {
    type Output = usize;

    fn with_simd<S: Simd>(self, _: S) -> usize {
        S::F64_LANES
    }
}

struct Advance<'a>(&'a mut SlrLanes, u64);

impl WithSimd for Advance<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(bundle, steps) = self;
        let (grid, f) = (bundle.equation.grid(), bundle.equation.f());
        let vectors: &mut [S::f64s] = bytemuck::cast_slice_mut(&mut bundle.room);
        let (modes, line) = vectors.as_chunks_mut().0.split_at_mut(PAIRS * grid.half());
        let modes: &mut [[Lanes<S>; PAIRS]] = modes.as_chunks_mut().0;
        if !std::mem::replace(&mut bundle.is_primed, true) {
            bundle.plan.exchange(simd, line, modes, |mode, _| mode[Q]);
        }
        for _ in 0..steps {
            bundle.plan.inverse(simd, line);
            f.apply(bytemuck::cast_slice_mut(line.as_flattened_mut()))
                .expect("a listed f has every value");
            bundle.plan.forward(simd, line);
            bundle.parity ^= 1;
            let p = P + bundle.parity % 2;
            bundle.plan.exchange(
                simd,
                line,
                modes,
                #[inline(always)]
                |mode, g| recur(simd, mode, p, g),
            );
        }
    }
}

/// [`Slr::recur`] for one mode. Returns qₙ₊₁.
#[inline(always)]
fn recur<S: Simd>(simd: S, mode: &mut [Lanes<S>; PAIRS], p: usize, g: Lanes<S>) -> Lanes<S> {
    for part in 0..2 {
        let (q, g) = (mode[Q][part], g[part]);
        for (sum, [of_q, of_g]) in [(p, mode[WEIGHTS_IN_P]), (D, mode[WEIGHTS_IN_D])] {
            mode[sum][part] = simd.add_f64s(
                mode[sum][part],
                simd.mul_add_e_f64s(of_g, g, simd.mul_f64s(of_q, q)),
            );
        }
        mode[Q][part] = simd.add_f64s(q, mode[D][part]);
    }
    mode[Q]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::simd::dispatch::at_each_width;
    use crate::{Grid, Method, Nonlinearity, Recipe, Simulation};

    fn problem(n: usize, f: &str) -> (Equation, State) {
        let grid = Grid::new(1, n, 5.0).unwrap();
        let equation = Equation::new(grid, 1.0, Nonlinearity::from_id(f).unwrap()).unwrap();
        (equation, Recipe::Rough.draw(grid, 1.5, 7, 1.0).unwrap())
    }

    #[test]
    fn each_lane_is_the_single_run_to_round_off_over_100_steps() {
        for (n, f) in (2..=10).flat_map(|power| ["sine-gordon", "phi4"].map(|f| (1 << power, f))) {
            Arch::new().dispatch(Agreement(n, f));
            at_each_width!(|simd| Agreement(n.min(64), f).with_simd(simd));
        }
    }

    struct Agreement(usize, &'static str);

    impl WithSimd for Agreement {
        type Output = ();

        fn with_simd<S: Simd>(self, simd: S) {
            let (Self(n, f), width) = (self, S::F64_LANES);
            let (equation, initial) = problem(n, f);
            let Some(mut bundle) = SlrLanes::of_width(&equation, width) else {
                return assert_eq!(width, 1);
            };
            let step = |lane: usize| 0.03 + 0.02 * lane as f64 / width as f64;
            // Each boards a step after the last, so both parities occur.
            for lane in 0..width {
                bundle.load(lane, step(lane), &initial);
                simd.vectorize(Advance(&mut bundle, 1));
            }
            simd.vectorize(Advance(&mut bundle, 99));
            for lane in 0..width {
                let mut single =
                    Simulation::new(&equation, Method::SLR, step(lane), initial.clone()).unwrap();
                single.advance((100 + width - lane) as u64).unwrap();
                let (ours, theirs) = (bundle.state_in(lane), single.state());
                for (a, b) in ours
                    .q
                    .iter()
                    .zip(&theirs.q)
                    .chain(ours.p.iter().zip(&theirs.p))
                {
                    assert!((a - b).norm() < 1e-13, "{f}, N = {n}: {a} and {b}");
                }
            }
        }
    }

    #[test]
    fn a_run_that_overflows_changes_no_bit_of_another() {
        let (equation, initial) = problem(64, "phi4");
        let [mut alone, mut shared] = [(); 2].map(|()| SlrLanes::of_width(&equation, 2).unwrap());
        alone.load(0, 0.05, &initial);
        shared.load(0, 30.0, &initial);
        shared.load(1, 0.05, &initial);
        for bundle in [&mut alone, &mut shared] {
            Advance(bundle, 500).with_simd(pulp::Scalar128b);
        }
        assert!(!shared.state_in(0).is_finite());
        assert_eq!(shared.state_in(1), alone.state_in(0));
    }
}
