//! The symmetric low-regularity integrator of Wang, Miao and Jiang (arXiv 2312.14062, §2.1).
//!
//! After one step of LR23:
//!
//! ```text
//! qₙ₊₁ = 2c·qₙ − qₙ₋₁ + h²s·gₙ
//! pₙ₊₁ = pₙ₋₁ − 2hω²s·qₙ + h(c + s)·gₙ
//! ```
//!
//! The first line is stepped through the difference dₙ = qₙ − qₙ₋₁. As printed, it loses to
//! round-off what a small h should gain.
//!
//! ```text
//! dₙ₊₁ = dₙ + 2(c − 1)·qₙ + h²s·gₙ,    qₙ₊₁ = qₙ + dₙ₊₁
//! ```

use std::mem;

use super::lr23::Lr23;
use super::prelude::*;

/// The stepper of SLR, which holds the earlier time level.
#[derive(Clone)]
pub struct Slr {
    /// The stepper for the first step.
    start: Lr23,
    started: bool,
    weights: Table<4>,
    /// qₙ − qₙ₋₁.
    d: Aligned<Complex>,
    /// pₙ₋₁.
    p_before: Aligned<Complex>,
}

/// One mode's weights of qₙ and gₙ in dₙ₊₁ − dₙ, which are even in h, and in pₙ₊₁ − pₙ₋₁, which are odd.
fn weights(h: f64, omega: f64) -> [f64; 4] {
    let Rotation {
        c, s, c_minus_1, ..
    } = Rotation::new(h, omega);
    [
        2.0 * c_minus_1,
        h * h * s,
        -2.0 * h * omega * omega * s,
        h * (c + s),
    ]
}

/// Returns qₙ₊₁, dₙ₊₁ and pₙ₊₁ from qₙ, dₙ and pₙ₋₁, for the real or the imaginary part of one mode.
#[inline(always)]
fn recursion<T: Real>([d_q, d_g, p_q, p_g]: [T; 4], [q, d, p_before]: [T; 3], g: T) -> [T; 3] {
    let d = d.plus_dot([d_q, d_g], [q, g]);
    [q + d, d, p_before.plus_dot([p_q, p_g], [q, g])]
}

impl Slr {
    pub fn new(equation: &Equation, h: f64) -> Self {
        Self {
            start: Lr23::new(equation, h),
            started: false,
            weights: Table::new(equation.frequencies().map(|omega| weights(h, omega))),
            d: zeros(equation),
            p_before: zeros(equation),
        }
    }

    pub fn has_started(&self) -> bool {
        self.started
    }

    /// Takes the first step, which is one of LR23.
    pub fn start(&mut self, state: &mut State, force: &mut Force) {
        self.started = true;
        self.p_before.copy_from_slice(&state.p);
        self.start.step_with_change(state, force, &mut self.d);
    }

    /// Takes a step after the first, given gₙ. Returns the [`Bits`] of the values written.
    #[inline]
    pub fn recur(&mut self, state: &mut State, g: &[Complex]) -> Bits {
        let written = each_part!([d_q, d_g, p_q, p_g] in self.weights;
            read g = g;
            write q = &mut state.q, d = &mut self.d, p = &mut self.p_before;
        {
            [*q, *d, *p] = recursion([d_q, d_g, p_q, p_g], [*q, *d, *p], g);
        });
        mem::swap(&mut state.p, &mut self.p_before);
        written
    }

    /// Returns the stepper that runs backwards, by swapping the two time levels and negating h. `latest` is the state
    /// that this stepper has reached, and becomes the earlier level.
    pub fn into_reversed(self, latest: State) -> Self {
        Self {
            weights: self.weights.scaled([1.0, 1.0, -1.0, -1.0]),
            d: self.d.iter().map(|d| -d).collect(),
            p_before: latest.p,
            ..self
        }
    }
}

impl Stepper for Slr {
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop> {
        self.step_and_check(state, force).map(drop)
    }

    fn step_and_check(&mut self, state: &mut State, force: &mut Force) -> Result<bool, Stop> {
        if self.started {
            let g = force.at(&state.q);
            Ok(self.recur(state, g).prove_finite() || state.is_finite())
        } else {
            self.start(state, force);
            Ok(state.is_finite())
        }
    }

    fn reversed(&self, state: &State, force: &mut Force) -> Option<Box<dyn Stepper>> {
        let (mut ahead, mut next) = (self.clone(), state.clone());
        ahead.step(&mut next, force).ok()?;
        Some(Box::new(ahead.into_reversed(next)))
    }
}

/// The values are q, d, and p at the odd and at the even steps, of which a step needs only one.
impl ModeWise<4, 4, 1> for Slr {
    fn with_filters(_: Option<&Filters>, equation: &Equation, h: f64) -> Self {
        Self::new(equation, h)
    }

    fn force_at(&self) -> ForceAt {
        ForceAt::Start
    }

    fn contents<'a>(&'a self, state: &'a State) -> (&'a Table<4>, [&'a [Complex]; 4]) {
        (&self.weights, [&state.q, &self.d, &state.p, &self.p_before])
    }

    #[inline(always)]
    fn arguments<T: Real>(_: &[T; 4], values: &[T; 4]) -> [T; 1] {
        [values[0]]
    }

    #[inline(always)]
    fn update<T: Real>(weights: &[T; 4], [q, d, p @ ..]: &mut [T; 4], [g]: [T; 1], is_odd: bool) {
        let p = &mut p[usize::from(!is_odd)];
        [*q, *d, *p] = recursion(*weights, [*q, *d, *p], g);
    }

    #[inline(always)]
    fn state<T: Real>([q, _, p @ ..]: &[T; 4], is_odd: bool) -> [T; 2] {
        [*q, p[usize::from(is_odd)]]
    }
}
