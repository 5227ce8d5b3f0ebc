//! The forecast: the energy error that a method would make if the force were exactly λu.
//!
//! Each mode then has a fixed matrix for a step, so its powers give the mode at any step with no
//! transform. The energy is E = ½ Σ (|p|² + (ω² − λ)|q|²), and the forecast is (E − E₀)/|H₀| with the
//! true initial energy H₀.

use std::collections::BTreeMap;

use super::Linearisation;
use super::modes::squared;
use crate::numerics::bundle::raise;
use crate::numerics::integrators::{LinearMode, StepMatrix, product};
use crate::numerics::simd::dispatch::wide;
use crate::{Equation, Method, Monitor, State};

/// The number of frequencies that are advanced together, one in each SIMD lane.
const LANES: usize = 8;

/// The initial data as oscillators under the force λu. They serve every method and step size.
pub struct Oscillators {
    /// The slope λ + σ of the linear force. It includes the shift, as the frequencies do.
    lambda: f64,
    /// Each frequency ω, with a matrix whose two columns are real starts (q, p). Together these two
    /// have the energy of all the modes of that frequency, after any step.
    starts: Vec<(f64, [[f64; 2]; 2])>,
    energy_scale: f64,
}

/// The modes of one frequency, with their sums of |q|², Re(q̄p) and |p|².
struct ModeGroup {
    omega_squared: f64,
    qq: f64,
    qp: f64,
    pp: f64,
}

impl Oscillators {
    /// Splits the `initial` data into oscillators. Returns `None` if there is no linear force to forecast with, or the
    /// shift has cancelled it.
    ///
    /// The mean of u is taken to swing about the centre, and is left out if there is none. So are the modes
    /// with ω² < λ: they would grow in the linearised equation itself, and the true force holds them.
    pub fn new(equation: &Equation, initial: &State, linearisation: Linearisation) -> Option<Self> {
        let lambda = linearisation.lambda()? + equation.shift();
        if lambda == 0.0 && equation.shift() != 0.0 {
            return None;
        }
        let centre = linearisation.centre();
        // The modes are grouped by |j|².
        let mut groups: BTreeMap<u64, ModeGroup> = BTreeMap::new();
        for (mode, (&q, &p)) in equation
            .grid()
            .modes()
            .zip(initial.q.iter().zip(&initial.p))
        {
            let key = squared(mode.index.map(i32::unsigned_abs));
            let omega_squared = mode.k_squared + equation.mass();
            let Some(offset) = (if key == 0 { centre } else { Some(0.0) }) else {
                continue;
            };
            if omega_squared >= lambda {
                let q = q - offset;
                let group = groups.entry(key).or_insert(ModeGroup {
                    omega_squared,
                    qq: 0.0,
                    qp: 0.0,
                    pp: 0.0,
                });
                group.qq += mode.multiplicity * q.norm_sqr();
                group.qp += mode.multiplicity * (q.conj() * p).re;
                group.pp += mode.multiplicity * p.norm_sqr();
            }
        }
        // A Cholesky factor has the same three sums.
        let start = |ModeGroup {
                         omega_squared,
                         qq,
                         qp,
                         pp,
                     }| {
            let q = qq.sqrt();
            let p = if q > 0.0 { qp / q } else { 0.0 };
            (
                omega_squared.sqrt(),
                [[q, 0.0], [p, (pp - p * p).max(0.0).sqrt()]],
            )
        };
        Some(Self {
            lambda,
            starts: groups.into_values().map(start).collect(),
            energy_scale: Monitor::new(equation, initial).ok()?.energy_scale(),
        })
    }

    /// Starts a forecast at step 0 that advances by `stride` steps at a time. Returns `None` for a method with no known
    /// matrix.
    pub fn forecast(&self, method: &Method, h: f64, stride: u64) -> Option<Forecast> {
        let mut blocks = vec![ModeBlock::default(); self.starts.len().div_ceil(LANES)];
        for (index, &(omega, [q, p])) in self.starts.iter().enumerate() {
            let StepMatrix { step, start } =
                method.step_matrix(LinearMode::new(h, omega, self.lambda))?;
            let state = product(&start, &[q, p.map(|p| h * p)]);
            let weights = [omega * omega - self.lambda, 1.0 / (h * h)];
            blocks[index / LANES].fill(index % LANES, &power(step, stride), state, weights);
        }
        let mut forecast = Forecast {
            blocks,
            initial: 0.0,
            largest_error: 0.0,
            energy_scale: self.energy_scale,
        };
        forecast.initial = forecast
            .blocks
            .iter()
            .flat_map(ModeBlock::twice_the_energy)
            .sum();
        Some(forecast)
    }
}

/// Raises a matrix to an `exponent` of at least 1, by repeated squaring.
pub(super) fn power(matrix: [[f64; 4]; 4], exponent: u64) -> [[f64; 4]; 4] {
    (0..exponent.ilog2()).rev().fold(matrix, |part, bit| {
        let square = product(&part, &part);
        if exponent >> bit & 1 == 1 {
            product(&matrix, &square)
        } else {
            square
        }
    })
}

/// One method's forecast at one step size, in progress.
pub struct Forecast {
    blocks: Vec<ModeBlock>,
    /// Twice the initial energy, 2E₀.
    initial: f64,
    largest_error: f64,
    energy_scale: f64,
}

impl Forecast {
    /// Advances by `count` strides, and returns the signed energy error after each.
    pub fn advance(&mut self, count: usize) -> Vec<f64> {
        let mut sums = vec![[0.0; LANES]; count];
        wide!(for block in &mut self.blocks {
            for sums in &mut sums {
                block.advance();
                let energies = block.twice_the_energy();
                for lane in 0..LANES {
                    sums[lane] += energies[lane];
                }
            }
        });
        let error = |sums: &[f64; LANES]| {
            let error = (sums.iter().sum::<f64>() - self.initial) / 2.0 / self.energy_scale;
            raise(&mut self.largest_error, error);
            error
        };
        sums.iter().map(error).collect()
    }

    /// Returns the largest absolute energy error so far.
    pub fn largest_error(&self) -> f64 {
        self.largest_error
    }
}

/// The oscillators of [`LANES`] frequencies, one in each SIMD lane. A lane that is not filled has no energy.
#[derive(Clone, Default)]
#[repr(align(64))]
struct ModeBlock {
    matrix: [[[f64; LANES]; 4]; 4],
    /// The values that a [`StepMatrix`] acts on, from each of the two starts.
    states: [[[f64; LANES]; 4]; 2],
    /// The weights of q² and of (hp)² in twice the energy.
    weights: [[f64; LANES]; 2],
}

impl ModeBlock {
    /// Puts one frequency's step matrix, initial state and energy weights into a `lane`.
    fn fill(
        &mut self,
        lane: usize,
        matrix: &[[f64; 4]; 4],
        state: [[f64; 2]; 4],
        weights: [f64; 2],
    ) {
        for row in 0..4 {
            (0..4).for_each(|column| self.matrix[row][column][lane] = matrix[row][column]);
            (0..2).for_each(|start| self.states[start][row][lane] = state[row][start]);
        }
        [self.weights[0][lane], self.weights[1][lane]] = weights;
    }

    #[inline(always)]
    fn advance(&mut self) {
        for state in &mut self.states {
            let [q, p, d, next] = *state;
            for (value, [of_q, of_p, of_d, of_next]) in state.iter_mut().zip(&self.matrix) {
                for i in 0..LANES {
                    value[i] =
                        (of_q[i] * q[i] + of_p[i] * p[i]) + (of_d[i] * d[i] + of_next[i] * next[i]);
                }
            }
        }
    }

    #[inline(always)]
    fn twice_the_energy(&self) -> [f64; LANES] {
        let ([of_q, of_p], mut sums) = (&self.weights, [0.0; LANES]);
        for [q, p, ..] in &self.states {
            for i in 0..LANES {
                sums[i] += of_q[i] * q[i] * q[i] + of_p[i] * p[i] * p[i];
            }
        }
        sums
    }
}
