//! A program is a compiled step: weighted sums of fields, and evaluations of the force.

use super::limits::{MAX_ROUNDS, MAX_WORK};
use crate::Stop;

/// The most terms in one sum. A longer one is split.
pub const MAX_TERMS: usize = 6;
/// The number of terms of a sum that take about as long as an evaluation of f.
const TERMS_PER_EVALUATION: f64 = 16.0;
/// The number of rounds that an iteration is assumed to take, in estimates of cost.
const USUAL_ROUNDS: f64 = 4.0;
/// An iteration that stops improving below this relative change has met its own round-off.
const STALLED: f64 = 1e-13;

/// The number of a field. While a step is compiled each field has its own, and in a [`Program`] it is a register.
pub type Slot = usize;

/// Where a step evaluates f. If that is at a state of the run, the energy takes U from the same values on the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForceAt {
    /// At the q from which the step starts.
    Start,
    /// At the q to which the step leads.
    End,
    /// At a point that is no state of the run, such as a filtered q.
    Elsewhere,
}

/// A coefficient times a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub of: Slot,
    /// While a step is compiled, the coefficient's node. In a [`Program`], the index of its table.
    pub weight: usize,
}

/// A field that one round of an iteration hands to the next.
#[derive(Clone, Copy, Debug)]
pub struct Iterate {
    pub old: Slot,
    pub new: Slot,
    /// Whether it is `q_new` or `p_new`, whose change ends the iteration.
    pub is_watched: bool,
}

#[derive(Clone, Debug)]
pub enum Op {
    Sum {
        to: Slot,
        terms: Vec<Term>,
    },
    /// g(u).
    Force {
        to: Slot,
        u: Slot,
        at: ForceAt,
    },
    /// dg(u, v), which gives g(u) for no further transform of u.
    Rate {
        to: Slot,
        force_to: Option<Slot>,
        u: Slot,
        v: Slot,
    },
    /// The start of an iteration.
    Begin,
    /// Goes back to the last `Begin`, unless the iterates have settled.
    Repeat(Vec<Iterate>),
}

impl Op {
    pub fn reads(&self) -> Vec<Slot> {
        match self {
            Self::Sum { terms, .. } => terms.iter().map(|term| term.of).collect(),
            Self::Force { u, .. } => vec![*u],
            Self::Rate { u, v, .. } => vec![*u, *v],
            Self::Begin => Vec::new(),
            Self::Repeat(iterates) => iterates
                .iter()
                .flat_map(|iterate| [iterate.old, iterate.new])
                .collect(),
        }
    }

    pub fn writes(&self) -> Vec<Slot> {
        match *self {
            Self::Sum { to, .. } | Self::Force { to, .. } => vec![to],
            Self::Rate { to, force_to, .. } => [to].into_iter().chain(force_to).collect(),
            Self::Begin | Self::Repeat(_) => Vec::new(),
        }
    }

    /// Replaces each slot by its `register`.
    pub fn rename(&mut self, register: impl Fn(Slot) -> Slot) {
        let slots: Vec<&mut Slot> = match self {
            Self::Sum { to, terms } => terms
                .iter_mut()
                .map(|term| &mut term.of)
                .chain([to])
                .collect(),
            Self::Force { to, u, .. } => vec![to, u],
            Self::Rate { to, force_to, u, v } => [to, u, v].into_iter().chain(force_to).collect(),
            Self::Begin => Vec::new(),
            Self::Repeat(iterates) => iterates
                .iter_mut()
                .flat_map(|each| [&mut each.old, &mut each.new])
                .collect(),
        };
        for slot in slots {
            *slot = register(*slot);
        }
    }

    /// Returns about how long the operation takes, in evaluations of f.
    fn work(&self) -> f64 {
        match self {
            Self::Sum { terms, .. } => terms.len() as f64 / TERMS_PER_EVALUATION,
            Self::Force { .. } => 1.0,
            Self::Rate { .. } => 2.0,
            Self::Begin | Self::Repeat(_) => 0.0,
        }
    }
}

/// The size of a round's change and the size of its iterates, in the 1-norm.
#[derive(Clone, Copy, Default)]
pub struct Change {
    pub change: f64,
    pub size: f64,
}

/// The storage that a program works on: whole fields for a run, or one mode for linear theory.
pub trait Registers {
    fn sum(&mut self, to: Slot, terms: &[Term]);
    fn force(&mut self, to: Slot, u: Slot, at: ForceAt);
    fn rate(&mut self, to: Slot, force_to: Option<Slot>, u: Slot, v: Slot);
    fn swap(&mut self, one: Slot, other: Slot);
    fn change(&self, old: Slot, new: Slot) -> Change;
}

/// A compiled step. The registers 0 and 1 hold q and p between steps, and 2 and 3 a two-step method's earlier level.
#[derive(Debug)]
pub struct Program {
    /// Makes the evaluations that each step takes over from the one before. It runs once, before the first.
    pub(super) prologue: Vec<Op>,
    pub(super) step: Vec<Op>,
    /// The exchanges of registers that make a step's results the next step's inputs.
    pub(super) swaps: Vec<[Slot; 2]>,
    pub registers: usize,
    pub tables: usize,
}

impl Program {
    pub fn prime(&self, registers: &mut impl Registers) {
        execute(&self.prologue, registers).expect("a prologue has no iteration");
    }

    /// Takes a step, on `registers` that have been [primed](Self::prime).
    #[inline]
    pub fn step(&self, registers: &mut impl Registers) -> Result<(), Stop> {
        execute(&self.step, registers)?;
        for &[one, other] in &self.swaps {
            registers.swap(one, other);
        }
        Ok(())
    }

    pub fn is_implicit(&self) -> bool {
        self.step.iter().any(|op| matches!(op, Op::Begin))
    }

    /// Returns a state of the run at which each step evaluates g, if there is one.
    pub fn force_at(&self) -> ForceAt {
        let mut places = self.step.iter().filter_map(|op| match op {
            Op::Force { at, .. } if *at != ForceAt::Elsewhere => Some(*at),
            _ => None,
        });
        places.next().unwrap_or(ForceAt::Elsewhere)
    }

    /// Returns about how long a step takes, in evaluations of f.
    pub fn cost(&self) -> f64 {
        let (mut rounds, mut total) = (1.0, 0.0);
        for op in &self.step {
            match op {
                Op::Begin => rounds = USUAL_ROUNDS,
                Op::Repeat(_) => rounds = 1.0,
                _ => total += rounds * op.work(),
            }
        }
        total.floor().max(1.0)
    }
}

#[inline]
fn execute(ops: &[Op], registers: &mut impl Registers) -> Result<(), Stop> {
    let (mut next, mut begin, mut rounds, mut work) = (0, 0, 0, 0.0);
    let mut last_change = f64::INFINITY;
    while let Some(op) = ops.get(next) {
        next += 1;
        match op {
            Op::Sum { to, terms } => registers.sum(*to, terms),
            Op::Force { to, u, at } => registers.force(*to, *u, *at),
            Op::Rate { to, force_to, u, v } => registers.rate(*to, *force_to, *u, *v),
            Op::Begin => (begin, rounds, last_change) = (next, 0, f64::INFINITY),
            Op::Repeat(iterates) => {
                let (mut change, mut size) = (0.0, 0.0);
                for iterate in iterates.iter().filter(|iterate| iterate.is_watched) {
                    let own = registers.change(iterate.old, iterate.new);
                    (change, size) = (change + own.change, size + own.size);
                }
                let has_stalled = last_change <= change && change <= STALLED * size;
                // The first round may have changed only other fields, which the results follow a round later.
                if rounds > 0 && size.is_finite() && (change <= f64::EPSILON * size || has_stalled)
                {
                    continue;
                }
                rounds += 1;
                work += ops[begin..next].iter().map(Op::work).sum::<f64>();
                if !size.is_finite() || rounds == MAX_ROUNDS || work > MAX_WORK {
                    return Err(Stop::NotConverged);
                }
                for iterate in iterates {
                    registers.swap(iterate.old, iterate.new);
                }
                (next, last_change) = (begin, change);
            }
        }
    }
    Ok(())
}
