//! Resonances of three or four waves.
//!
//! They have h·(±ω̃ ± ω̃ ± …) = 2πm with m ≠ 0, for wave vectors whose signed sum is 0 modulo N, or modulo 2N between
//! walls. Three sines differ: they couple if the sum is odd on each axis, and most strongly if it is ±1. Only those are
//! listed.

use std::collections::HashSet;
use std::f64::consts::TAU;
use std::fmt;
use std::ops::ControlFlow;

use itertools::Itertools;

use super::modes::squared;
use super::{ModeClass, Steps};
use crate::Equation;

/// The search ends after it has found this many resonances.
const MAX_LISTED: usize = 1000;
/// The search ends after it has tried this many sets of modes.
const MAX_TRIED: usize = 100_000;

type WaveVector = [i32; 3];

/// Three or four modes, and a step size at which they resonate.
#[derive(Clone, Debug, PartialEq)]
pub struct Resonance {
    /// The modes, the lowest first.
    pub modes: Vec<ModeClass>,
    pub h: f64,
}

/// Writes the modes, such as `1 6 7`.
impl fmt::Display for Resonance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.modes.iter().format(" "))
    }
}

/// The resonances of a given number of waves in a range of step sizes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Waves {
    /// The resonances, in the order of their highest mode.
    pub list: Vec<Resonance>,
    /// If the search was cut short, the first mode for which not all resonances with it as their highest are listed.
    pub cut_at: Option<ModeClass>,
}

impl Waves {
    /// Finds the resonances of `count` waves, 3 or 4, under a force with the slope `lambda`.
    pub fn find(equation: &Equation, lambda: f64, count: usize, steps: &Steps) -> Self {
        let mut search = WaveSearch {
            equation,
            lambda,
            count,
            steps,
            ball: Vec::new(),
            seen: HashSet::new(),
            tried: 0,
            list: Vec::new(),
        };
        let cut_at = ModeClass::all(equation).find(|&top| search.add_mode(top).is_break());
        let mut list = search.list;
        let rank = |resonance: &Resonance| {
            let modes = resonance.modes.iter().rev();
            modes.map(|mode| squared(mode.index)).collect_vec()
        };
        list.sort_by_cached_key(|resonance| (rank(resonance), resonance.h.to_bits()));
        Self { list, cut_at }
    }
}

/// The state of a depth-first search for sets of `count` wave vectors that resonate.
struct WaveSearch<'a> {
    equation: &'a Equation,
    lambda: f64,
    count: usize,
    steps: &'a Steps,
    /// The wave vectors up to the present highest mode, the shortest first, each with its ω̃.
    ball: Vec<(WaveVector, f64)>,
    seen: HashSet<Vec<[u32; 3]>>,
    tried: usize,
    list: Vec<Resonance>,
}

impl WaveSearch<'_> {
    /// Lists the resonances whose highest mode is `top`.
    fn add_mode(&mut self, top: ModeClass) -> ControlFlow<()> {
        let omega = top.true_omega(self.lambda);
        for vector in symmetric_vectors(top.index, self.equation.grid().dim()) {
            self.count_try()?;
            self.ball.push((vector, omega));
        }
        let vector = top.index.map(u32::cast_signed);
        self.extend(&mut vec![vector], omega, self.ball.len())
    }

    /// Adds to the `chosen` vectors, whose frequencies add up to `sum`, one of the `below` shortest.
    /// The last one is whatever closes the sum.
    fn extend(&mut self, chosen: &mut Vec<WaveVector>, sum: f64, below: usize) -> ControlFlow<()> {
        let missing = self.count - chosen.len();
        if missing == 1 {
            let grid = self.equation.grid();
            let are_three_sines = self.count == 3 && !grid.has_constant_mode();
            let sums = if are_three_sines {
                symmetric_vectors(ModeClass::lowest(self.equation).index, grid.dim())
            } else {
                vec![[0; 3]]
            };
            return sums.into_iter().try_for_each(|sum| self.close(chosen, sum));
        }
        for position in (0..below).rev() {
            let (vector, omega) = self.ball[position];
            if (sum + missing as f64 * omega) * self.steps.end() < TAU {
                break;
            }
            self.count_try()?;
            chosen.push(vector);
            self.extend(chosen, sum + omega, position + 1)?;
            chosen.pop();
        }
        ControlFlow::Continue(())
    }

    /// Completes the `chosen` vectors with the one that gives them this `sum`, and lists that set's resonances.
    fn close(&mut self, chosen: &[WaveVector], sum: WaveVector) -> ControlFlow<()> {
        let grid = self.equation.grid();
        let n = grid.points_in_a_period() as u32;
        let last = [0, 1, 2].map(|axis| {
            let size = chosen
                .iter()
                .map(|vector| vector[axis])
                .fold(-sum[axis], |sum, j| sum + j)
                .unsigned_abs()
                % n;
            size.min(n - size)
        });
        let sizes = |vector: &WaveVector| vector.map(i32::unsigned_abs);
        let exists = last[..grid.dim()]
            .iter()
            .all(|j| grid.mode_numbers().contains(j));
        if !exists || squared(last) > squared(sizes(&chosen[chosen.len() - 1])) {
            return ControlFlow::Continue(());
        }
        let mut indices: Vec<_> = chosen.iter().map(sizes).chain([last]).collect();
        indices.sort_unstable_by_key(|&index| (squared(index), index));
        let modes: Vec<ModeClass> = indices
            .iter()
            .map(|&index| ModeClass::new(self.equation, index))
            .collect();
        let omegas: Vec<f64> = modes
            .iter()
            .map(|mode| mode.true_omega(self.lambda))
            .collect();
        let found = step_sizes(&omegas, self.steps);
        if omegas[0] > 0.0 && !found.is_empty() && self.seen.insert(indices) {
            for h in found {
                if self.list.len() == MAX_LISTED {
                    return ControlFlow::Break(());
                }
                self.list.push(Resonance {
                    modes: modes.clone(),
                    h,
                });
            }
        }
        ControlFlow::Continue(())
    }

    /// Counts one try, and breaks after [`MAX_TRIED`].
    fn count_try(&mut self) -> ControlFlow<()> {
        self.tried += 1;
        if self.tried > MAX_TRIED {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

/// Returns the h in `steps` at which some signed sum of the frequencies turns a whole number of times.
fn step_sizes(omegas: &[f64], steps: &Steps) -> Vec<f64> {
    let mut found = Vec::new();
    for signs in 0..1 << (omegas.len() - 1) {
        let term = |(index, &omega): (usize, &f64)| {
            if signs >> index & 1 == 1 {
                -omega
            } else {
                omega
            }
        };
        let turns = omegas.iter().enumerate().map(term).sum::<f64>().abs() / TAU;
        let multiples =
            (steps.start() * turns).ceil().max(1.0) as u64..=(steps.end() * turns) as u64;
        found.extend(multiples.take(MAX_LISTED + 1).map(|m| m as f64 / turns));
    }
    found.sort_by(f64::total_cmp);
    found.dedup_by(|later, earlier| *later - *earlier < 1e-13 * *later);
    found
}

/// Returns the distinct wave vectors that differ from `index` only in signs and order.
fn symmetric_vectors(index: [u32; 3], dim: usize) -> Vec<WaveVector> {
    let mut vectors = Vec::new();
    for order in (0..dim).permutations(dim) {
        let order = order.into_iter().chain(dim..3).collect_vec();
        let image = |signs: u8| {
            [0, 1, 2].map(|axis| {
                index[order[axis]].cast_signed() * if signs >> axis & 1 == 1 { -1 } else { 1 }
            })
        };
        vectors.extend((0..1 << dim).map(image));
    }
    vectors.sort_unstable();
    vectors.dedup();
    vectors
}
