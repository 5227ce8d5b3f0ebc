//! The graph records the operations of a step while its text is executed on symbols.
//!
//! A field is kept as a sum of coefficients times stored fields, and is stored itself only when it must be. So the
//! coefficients of several lines are multiplied out into a few tables.

use std::collections::HashMap;

use itertools::{EitherOrBoth, Itertools};

use super::program::{ForceAt, MAX_TERMS, Op, Slot, Term};
use crate::numerics::formula::{Id, Node, Operator, Recorder};

/// The slots 0 to 3 hold q, p, `q_old` and `p_old`.
pub const INPUTS: usize = 4;

/// A sum of terms, in the order of their slots.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Field(pub Vec<Term>);

#[derive(Default)]
pub struct Graph {
    /// The coefficients, as functions of h, ω and the parameters.
    pub tape: Recorder,
    pub ops: Vec<Op>,
    /// The number of slots after the inputs.
    slots: usize,
    stored: HashMap<Field, Slot>,
    /// The slot of each evaluation, after its arguments: one for g, and two for dg.
    pub evaluations: Vec<(Vec<Field>, Slot)>,
}

impl Graph {
    /// Returns the field that a `slot` holds.
    pub fn field(&mut self, slot: Slot) -> Field {
        Field(vec![Term {
            of: slot,
            weight: self.tape.number(1.0),
        }])
    }

    /// Replaces each coefficient of a `field` by `change` of it, and drops the terms that become 0.
    fn map(&mut self, field: &Field, change: impl Fn(Id) -> Node) -> Field {
        let term = |&Term { of, weight }: &Term| {
            let weight = self.tape.simplified(change(weight));
            (self.tape.constant(weight) != Some(0.0)).then_some(Term { of, weight })
        };
        Field(field.0.iter().filter_map(term).collect())
    }

    pub fn negated(&mut self, field: &Field) -> Field {
        self.map(field, Node::Negated)
    }

    /// Multiplies a `field` by a `factor`, with the `operator` of the product as it was parsed.
    pub fn product(&mut self, factor: Id, operator: Operator, field: &Field) -> Field {
        self.map(field, |weight| Node::Binary(operator, factor, weight))
    }

    pub fn quotient(&mut self, field: &Field, divisor: Id) -> Field {
        self.map(field, |weight| {
            Node::Binary(Operator::Divide, weight, divisor)
        })
    }

    pub fn sum(&mut self, one: &Field, other: &Field) -> Field {
        let pairs = one.0.iter().merge_join_by(&other.0, |a, b| a.of.cmp(&b.of));
        let term = |pair: EitherOrBoth<&Term>| match pair {
            EitherOrBoth::Both(a, b) => Term {
                weight: self.tape.apply(a.weight, Operator::Add, b.weight),
                ..*a
            },
            EitherOrBoth::Left(term) | EitherOrBoth::Right(term) => *term,
        };
        Field(pairs.map(term).collect())
    }

    /// Stores a `field` that has grown too long, so that the tables do not multiply from line to line.
    pub fn shortened(&mut self, field: Field) -> Field {
        if field.0.len() <= MAX_TERMS {
            return field;
        }
        let slot = self.store(&field);
        self.field(slot)
    }

    fn new_slot(&mut self) -> Slot {
        self.slots += 1;
        INPUTS + self.slots - 1
    }

    /// Returns a slot that holds the `field`, and computes it unless there is one already.
    pub fn store(&mut self, field: &Field) -> Slot {
        if let [Term { of, weight }] = field.0[..]
            && self.tape.constant(weight) == Some(1.0)
        {
            return of;
        }
        if let Some(&slot) = self.stored.get(field) {
            return slot;
        }
        let slot = self.copy(field);
        self.stored.insert(field.clone(), slot);
        slot
    }

    /// Computes the `field` in a slot that nothing else shares.
    pub fn copy(&mut self, field: &Field) -> Slot {
        let mut terms = field.0.clone();
        if terms.len() > MAX_TERMS {
            let rest = self.store(&Field(terms.split_off(MAX_TERMS - 1)));
            terms.extend(self.field(rest).0);
        }
        let to = self.new_slot();
        self.ops.push(Op::Sum { to, terms });
        to
    }

    /// Returns the slot of the evaluation with these `arguments`, if it has been made.
    pub fn evaluation(&self, arguments: &[Field]) -> Option<Slot> {
        let found = self
            .evaluations
            .iter()
            .find(|(known, _)| known == arguments);
        found.map(|&(_, slot)| slot)
    }

    /// Returns g of one argument, or dg of two. Neither is evaluated twice.
    pub fn evaluate(&mut self, arguments: Vec<Field>) -> Field {
        let slot = self.evaluation(&arguments).unwrap_or_else(|| {
            let (u, v) = (
                self.store(&arguments[0]),
                arguments.get(1).map(|v| self.store(v)),
            );
            let to = self.new_slot();
            self.ops.push(match v {
                None => Op::Force {
                    to,
                    u,
                    at: ForceAt::Elsewhere,
                },
                Some(v) => Op::Rate {
                    to,
                    force_to: None,
                    u,
                    v,
                },
            });
            self.evaluations.push((arguments, to));
            to
        });
        self.field(slot)
    }
}
