//! The force in Fourier space: to the grid, through f, and back, with no dealiasing.

use std::fmt;

use super::fourier::{Fourier, SPARE};
use super::scheme::{Buffer, Evaluator, ForceAt};
use super::simd::aligned::Aligned;
use super::simd::dispatch::wide;
use crate::{Complex, Equation, Nonlinearity, State};

const WRONG_GRID: &str = "the coefficients are not those of the equation's grid";

/// What a simulation has computed so far, for the tests of the methods' cost.
#[cfg(test)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counts {
    /// Evaluations of f or f′ on the whole grid.
    pub evaluations: u64,
    /// Real transforms, in either direction.
    pub transforms: u64,
}

/// Evaluates g, the Fourier coefficients of `f(u)`, for a step of a [method](crate::Method::from_fn).
///
/// If the equation has a [shift](Equation::with_shift), `f(u) + σu` stands for `f(u)` throughout.
#[derive(Clone)]
pub struct Force {
    f: Nonlinearity,
    shift: f64,
    fourier: Fourier,
    g: Aligned<Complex>,
    /// The coefficients g′ of f′(u)·v. Methods that need no g′ use this buffer as scratch space.
    g_rate: Aligned<Complex>,
    evaluations: u64,
    has_left_the_domain: bool,
}

impl fmt::Debug for Force {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Force"))
            .field("f", &self.f)
            .field("shift", &self.shift)
            .finish_non_exhaustive()
    }
}

impl Force {
    pub(crate) fn new(equation: &Equation) -> Self {
        let grid = equation.grid();
        Self {
            f: equation.f().clone(),
            shift: equation.shift(),
            fourier: Fourier::new(grid),
            g: Aligned::zeros(grid.mode_count()),
            g_rate: Aligned::zeros(grid.mode_count()),
            evaluations: 0,
            has_left_the_domain: false,
        }
    }

    /// Lets a large grid's transforms use about this many `threads`. The results do not depend on the number.
    pub(crate) fn set_threads(&mut self, threads: usize) {
        self.fourier.set_threads(threads);
    }

    pub(crate) fn threads(&self) -> usize {
        self.fourier.threads()
    }

    /// Evaluates g at the displacement with the [coefficients](State::coefficients) `q`.
    ///
    /// # Panics
    /// Unless there is one coefficient for each mode of the equation's grid.
    #[inline]
    pub fn at(&mut self, q: &[Complex]) -> &[Complex] {
        assert_eq!(q.len(), self.g.len(), "{WRONG_GRID}");
        let force = |[u]: [&mut [f64]; 1], spare: &mut [f64]| apply(&self.f, self.shift, u, spare);
        let is_defined = self.fourier.pointwise([q], [&mut self.g], 1, force);
        self.record_evaluations(1, is_defined)
    }

    /// Evaluates g at `q` times a `filter`. The filter is a column of a [`Table`](super::simd::dispatch::Table), so it
    /// may hold each weight twice.
    pub(crate) fn at_filtered(&mut self, q: &[Complex], filter: &[f64]) -> &[Complex] {
        match filter.as_chunks() {
            (pairs, _) if pairs.len() == q.len() => self.at_iter(
                q.iter()
                    .zip(pairs)
                    .map(|(q, [re, im])| Complex::new(re * q.re, im * q.im)),
            ),
            _ => self.at_iter(q.iter().zip(filter).map(|(q, filter)| q * filter)),
        }
    }

    /// Evaluates g at the coefficients that the iterator `q` yields.
    pub(crate) fn at_iter(&mut self, q: impl Iterator<Item = Complex>) -> &[Complex] {
        let mut scratch = std::mem::take(&mut self.g_rate);
        wide!(scratch.iter_mut().zip(q).for_each(|(slot, q)| *slot = q));
        self.at(&scratch);
        self.g_rate = scratch;
        &self.g
    }

    /// Returns the coefficients of Σ weight·f(u + σ(u⁺ − u)) over the `(σ, weight)` of a quadrature `rule`, where u and
    /// u⁺ have the coefficients `q` and `q_next`.
    pub(crate) fn averaged(
        &mut self,
        q: &[Complex],
        q_next: &[Complex],
        rule: &[(f64, f64)],
    ) -> &[Complex] {
        let average = |[u, next]: [&mut [f64]; 2], spare: &mut [f64]| {
            let mut is_defined = true;
            for (u, next) in u.chunks_mut(SPARE / 4).zip(next.chunks(SPARE / 4)) {
                let (ours, spare) = spare.split_at_mut(2 * u.len());
                let (sum, node) = ours.split_at_mut(u.len());
                sum.fill(0.0);
                for &(sigma, weight) in rule {
                    wide!(
                        node.iter_mut()
                            .zip(&*u)
                            .zip(next)
                            .for_each(|((node, u), next)| *node = u + sigma * (next - u))
                    );
                    is_defined &= apply(&self.f, self.shift, node, spare);
                    wide!(
                        sum.iter_mut()
                            .zip(&*node)
                            .for_each(|(sum, f)| *sum += weight * f)
                    );
                }
                u.copy_from_slice(sum);
            }
            is_defined
        };
        let is_defined =
            self.fourier
                .pointwise([q, q_next], [&mut self.g, &mut self.g_rate], 1, average);
        self.record_evaluations(rule.len() as u64, is_defined)
    }

    /// Evaluates g and its rate of change g′, the coefficients of `f′(u)·v`.
    ///
    /// # Panics
    /// Unless the state has one coefficient for each mode of the equation's grid.
    pub fn with_rate(&mut self, state: &State) -> (&[Complex], &[Complex]) {
        assert_eq!(state.q.len(), self.g.len(), "{WRONG_GRID}");
        self.with_rate_at(&state.q, &state.p)
    }

    fn with_rate_at(&mut self, q: &[Complex], p: &[Complex]) -> (&[Complex], &[Complex]) {
        let force_and_rate = |[u, v]: [&mut [f64]; 2], spare: &mut [f64]| {
            let mut is_defined = true;
            for (u, v) in u.chunks_mut(SPARE).zip(v.chunks_mut(SPARE)) {
                let slope = &mut spare[..u.len()];
                slope.copy_from_slice(u);
                self.f.move_off_zero(slope);
                is_defined &= self.f.apply_derivative(slope).is_ok();
                let shift = self.shift;
                wide!(
                    v.iter_mut()
                        .zip(&*slope)
                        .for_each(|(v, slope)| *v *= slope + shift)
                );
                is_defined &= apply(&self.f, shift, u, spare);
            }
            is_defined
        };
        let is_defined =
            self.fourier
                .pointwise([q, p], [&mut self.g, &mut self.g_rate], 2, force_and_rate);
        self.record_evaluations(2, is_defined);
        (&self.g, &self.g_rate)
    }

    /// Counts the `evaluations`, notes whether f was defined in all of them, and returns g.
    fn record_evaluations(&mut self, evaluations: u64, is_defined: bool) -> &[Complex] {
        self.evaluations += evaluations;
        self.has_left_the_domain |= !is_defined;
        &self.g
    }

    /// Returns whether f was evaluated outside its domain since the last call, and clears that flag.
    pub(crate) fn take_left_the_domain(&mut self) -> bool {
        std::mem::take(&mut self.has_left_the_domain)
    }

    /// Returns how often f or f′ has been evaluated on the whole grid.
    pub(crate) fn evaluations(&self) -> u64 {
        self.evaluations
    }

    #[cfg(test)]
    pub(crate) fn counts(&self) -> Counts {
        Counts {
            evaluations: self.evaluations,
            transforms: self.fourier.transforms(),
        }
    }
}

/// The results change places with the buffers, which saves copying them.
impl Evaluator for Force {
    #[inline]
    fn force(&mut self, u: &[Complex], _: ForceAt, g: &mut Buffer) {
        self.at(u);
        std::mem::swap(&mut self.g, g);
    }

    fn rate(&mut self, u: &[Complex], v: &[Complex], rate: &mut Buffer, g: Option<&mut Buffer>) {
        self.with_rate_at(u, v);
        std::mem::swap(&mut self.g_rate, rate);
        if let Some(g) = g {
            std::mem::swap(&mut self.g, g);
        }
    }
}

/// Replaces each u by f(u) + σu. Returns whether f is defined at every u.
///
/// σu is not added to the coefficients instead. In 2D and 3D some mirror images are stored twice, and σq would drive
/// the round-off between the two, which no real force reaches, into resonance.
#[inline]
fn apply(f: &Nonlinearity, shift: f64, values: &mut [f64], spare: &mut [f64]) -> bool {
    if shift == 0.0 {
        return f.apply(values).is_ok();
    }
    let mut is_defined = true;
    for values in values.chunks_mut(spare.len()) {
        let before = &mut spare[..values.len()];
        before.copy_from_slice(values);
        is_defined &= f.apply(values).is_ok();
        wide!(
            values
                .iter_mut()
                .zip(&*before)
                .for_each(|(f, u)| *f += shift * u)
        );
    }
    is_defined
}
