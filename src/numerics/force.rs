//! The force in Fourier space: to the grid, through f, and back, with no dealiasing.

use super::Complex;
use super::equation::Equation;
use super::fourier::Fourier;
use super::nonlinearity::Nonlinearity;
use super::state::State;

const BLOCK: usize = 256;

/// What a simulation has computed so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Work {
    /// Evaluations of f or f′ on the whole grid.
    pub evaluations: u64,
    /// Real transforms, in either direction.
    pub transforms: u64,
}

/// Evaluates g, the coefficients of f(u), in buffers of its own.
pub(crate) struct Force {
    f: Nonlinearity,
    fourier: Fourier,
    u: Vec<f64>,
    v: Vec<f64>,
    slope: Vec<f64>,
    g: Vec<Complex>,
    g_rate: Vec<Complex>,
    evaluations: u64,
    has_left_the_domain: bool,
}

impl Force {
    pub fn new(equation: &Equation) -> Self {
        let grid = equation.grid();
        Self {
            f: equation.f().clone(),
            fourier: Fourier::new(grid),
            u: vec![0.0; grid.points()],
            v: vec![0.0; grid.points()],
            slope: vec![0.0; grid.points()],
            g: vec![Complex::ZERO; grid.mode_count()],
            g_rate: vec![Complex::ZERO; grid.mode_count()],
            evaluations: 0,
            has_left_the_domain: false,
        }
    }

    /// g at the displacement with the coefficients `q`.
    pub fn at(&mut self, q: &[Complex]) -> &[Complex] {
        self.at_each(q.iter().copied())
    }

    /// g at coefficients that are computed on the way, such as filtered ones.
    pub fn at_each(&mut self, q: impl Iterator<Item = Complex>) -> &[Complex] {
        self.fourier.inverse_of(q, &mut self.u);
        self.transform_force();
        &self.g
    }

    /// The coefficients of Σ weight·f(u + σ(u⁺ − u)) over the `(σ, weight)` of a quadrature `rule`.
    pub fn averaged(
        &mut self,
        q: &[Complex],
        q_next: &[Complex],
        rule: &[(f64, f64)],
    ) -> &[Complex] {
        self.fourier.inverse(q, &mut self.u);
        self.fourier.inverse(q_next, &mut self.v);
        // A block at a time needs no further buffer, and stays in the cache.
        for (u, next) in self.u.chunks_mut(BLOCK).zip(self.v.chunks(BLOCK)) {
            let (mut sum, node) = ([0.0; BLOCK], &mut self.slope[..u.len()]);
            for &(sigma, weight) in rule {
                for ((node, u), next) in node.iter_mut().zip(&*u).zip(next) {
                    *node = u + sigma * (next - u);
                }
                self.has_left_the_domain |= self.f.apply(node).is_err();
                sum.iter_mut()
                    .zip(&*node)
                    .for_each(|(sum, f)| *sum += weight * f);
            }
            u.copy_from_slice(&sum[..u.len()]);
        }
        self.evaluations += rule.len() as u64;
        self.fourier.forward(&mut self.u, &mut self.g);
        &self.g
    }

    /// g, and its rate of change g′: the coefficients of f′(u)·v.
    pub fn with_rate(&mut self, state: &State) -> (&[Complex], &[Complex]) {
        self.fourier.inverse(&state.q, &mut self.u);
        self.fourier.inverse(&state.p, &mut self.v);
        self.slope.copy_from_slice(&self.u);
        self.has_left_the_domain |= self.f.apply_derivative(&mut self.slope).is_err();
        self.evaluations += 1;
        for (v, slope) in self.v.iter_mut().zip(&self.slope) {
            *v *= slope;
        }
        self.fourier.forward(&mut self.v, &mut self.g_rate);
        self.transform_force();
        (&self.g, &self.g_rate)
    }

    fn transform_force(&mut self) {
        self.has_left_the_domain |= self.f.apply(&mut self.u).is_err();
        self.evaluations += 1;
        self.fourier.forward(&mut self.u, &mut self.g);
    }

    /// Whether f was asked for a value that it does not have, since the last call.
    pub fn has_left_the_domain(&mut self) -> bool {
        std::mem::take(&mut self.has_left_the_domain)
    }

    pub fn work(&self) -> Work {
        Work {
            evaluations: self.evaluations,
            transforms: self.fourier.transforms(),
        }
    }
}
