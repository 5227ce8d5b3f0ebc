//! A formula as a list of operations, each on the results of earlier ones.
//!
//! Nothing is listed twice, so a derivative is only a few times as long as its function.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::Name;
use super::functions::Function;

/// The index of a node on a tape.
pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    /// A product that is 0 if either factor is, even if the other is infinite or NaN. By the chain rule, u·√|u| then
    /// has the slope 0 at u = 0; and (|x| < 1)·√(1 − x²) is 0 outside.
    MaskedMultiply,
    /// The comparison a < b. Every comparison is 1 where it holds, and else 0.
    Less,
    AtMost,
    Equal,
    Unequal,
}

impl Operator {
    #[inline]
    pub fn evaluate(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::MaskedMultiply if a == 0.0 || b == 0.0 => 0.0,
            Self::Multiply | Self::MaskedMultiply => a * b,
            Self::Divide => a / b,
            // 1 to the power ∞ has no value, but may have a limit.
            Self::Power if b.is_infinite() && a.ln() == 0.0 => f64::NAN,
            Self::Power => a.powf(b),
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Less => f64::from(a < b),
            Self::AtMost => f64::from(a <= b),
            Self::Equal => f64::from(a.partial_cmp(&b) == Some(Ordering::Equal)),
            Self::Unequal => f64::from(a.partial_cmp(&b) != Some(Ordering::Equal)),
        }
    }

    pub fn compares(self) -> bool {
        matches!(
            self,
            Self::Less | Self::AtMost | Self::Equal | Self::Unequal
        )
    }
}

/// One operation of a formula. Its operands are the ids of earlier nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A constant, stored as the bits of an `f64` so that nodes can be hashed.
    Number(u64),
    Name(Name),
    Negated(Id),
    /// A whole power, which is far quicker than any other.
    IntegerPower(Id, i32),
    Call(Function, Id),
    Binary(Operator, Id, Id),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let (first, second) = match self {
            Self::Number(_) | Self::Name(_) => (None, None),
            Self::Negated(a) | Self::IntegerPower(a, _) | Self::Call(_, a) => (Some(a), None),
            Self::Binary(_, a, b) => (Some(a), Some(b)),
        };
        first.into_iter().chain(second)
    }

    /// Returns the same operation with each operand replaced by `place` of it.
    pub fn map_operands(self, place: impl Fn(Id) -> Id) -> Self {
        match self {
            Self::Number(_) | Self::Name(_) => self,
            Self::Negated(a) => Self::Negated(place(a)),
            Self::IntegerPower(a, power) => Self::IntegerPower(place(a), power),
            Self::Call(function, a) => Self::Call(function, place(a)),
            Self::Binary(operator, a, b) => Self::Binary(operator, place(a), place(b)),
        }
    }

    /// Evaluates the node, given each `operand`'s value. Every name has the value `u`.
    pub fn value(self, u: f64, operand: impl Fn(Id) -> f64) -> f64 {
        match self {
            Self::Number(bits) => f64::from_bits(bits),
            Self::Name(_) => u,
            Self::Negated(a) => -operand(a),
            Self::IntegerPower(a, power) => operand(a).powi(power),
            Self::Call(function, a) => function.at(operand(a)),
            Self::Binary(operator, a, b) => operator.evaluate(operand(a), operand(b)),
        }
    }
}

/// A formula as a list of operations, each on the results of earlier ones. The last node is the result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tape {
    pub nodes: Vec<Node>,
}

impl Tape {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Name(name) => Some(*name),
            _ => None,
        })
    }

    /// Replaces the names that have a value by numbers, and folds the constants.
    pub fn bind(&self, value_of: impl Fn(Name) -> Option<f64>) -> Self {
        self.substituted(|tape, name| match value_of(name) {
            Some(value) => tape.number(value),
            None => tape.name(name),
        })
    }

    /// Returns a simplified copy in which each name is replaced by the node that `in_place_of` records.
    fn substituted(&self, in_place_of: impl Fn(&mut Recorder, Name) -> Id) -> Self {
        let mut tape = Recorder::default();
        let places = tape.replay(self, in_place_of);
        tape.finish(places[self.len() - 1])
    }

    /// Restricts the formula to a line, as a function of t. Each name becomes start + speed·t, where `path` returns
    /// `[start, speed]`.
    pub fn along_line(&self, path: impl Fn(Name) -> [f64; 2]) -> Self {
        self.substituted(|tape, name| {
            let [start, speed] = path(name).map(|value| tape.number(value));
            let time = tape.name('t'.into());
            let moved = tape.apply(speed, Operator::MaskedMultiply, time);
            tape.apply(start, Operator::Add, moved)
        })
    }

    /// Returns the product of the formula's divisors that are not constant, if it has any.
    pub fn divisor(&self) -> Option<Self> {
        let mut tape = Recorder::default();
        let places = tape.replay(self, Recorder::name);
        let divisors = self.nodes.iter().filter_map(|node| match *node {
            Node::Binary(Operator::Divide, _, b) if !matches!(self.nodes[b], Node::Number(_)) => {
                Some(places[b])
            }
            _ => None,
        });
        let product =
            divisors.reduce(|product, divisor| tape.apply(product, Operator::Multiply, divisor))?;
        Some(tape.finish(product))
    }

    /// Whether the formula uses sign, step or a comparison. It may then be pieced together at 0, where their values
    /// belong to neither side.
    pub fn has_a_switch(&self) -> bool {
        let switches = ["sign", "step"].map(Function::named);
        self.nodes.iter().any(|node| match node {
            Node::Call(function, _) => switches.contains(&Some(*function)),
            Node::Binary(operator, ..) => operator.compares(),
            _ => false,
        })
    }

    /// Whether the formula has a name, and is not plainly made constant by a factor 0 or a difference such as x − x.
    #[cfg(feature = "cli")]
    pub fn ought_to_vary(&self) -> bool {
        let is_zero =
            |id: Id| matches!(self.nodes[id], Node::Number(bits) if f64::from_bits(bits) == 0.0);
        let cancels = |node: &Node| match *node {
            Node::Binary(Operator::Multiply | Operator::Divide, a, b) => is_zero(a) || is_zero(b),
            Node::Binary(Operator::Subtract, a, b) => a == b,
            _ => false,
        };
        self.names().next().is_some() && !self.nodes.iter().any(cancels)
    }

    /// Returns the value of every node, where each name has the value `u`.
    fn values(&self, u: f64) -> Vec<f64> {
        let mut values: Vec<f64> = Vec::with_capacity(self.len());
        for node in &self.nodes {
            values.push(node.value(u, |id| values[id]));
        }
        values
    }

    /// Evaluates a function of one variable at `u`. It allocates, so steps use a [`Program`](super::Program).
    pub fn at(&self, u: f64) -> f64 {
        self.values(u)[self.len() - 1]
    }

    /// Whether some operation has no value at `u`, as opposed to one that is too large.
    pub fn is_undefined_at(&self, u: f64) -> bool {
        let values = self.values(u);
        self.nodes.iter().zip(&values).any(|(node, value)| {
            let operands = || node.operands().map(|id| values[id]);
            // Every pole of a function or an operator is at 0 or ±1.
            let is_pole = || operands().any(|operand| [-1.0, 0.0, 1.0].contains(&operand));
            let is_constant = matches!(node, Node::Number(_));
            (is_constant || operands().count() > 0)
                && operands().all(f64::is_finite)
                && (value.is_nan() || (value.is_infinite() && (is_constant || is_pole())))
        })
    }

    /// Estimates the round-off error of the value at `u`, including the effect of rounding `u` itself.
    pub fn round_off_at(&self, u: f64) -> f64 {
        let values = self.values(u);
        let mut noises: Vec<f64> = Vec::with_capacity(self.len());
        for (node, &value) in self.nodes.iter().zip(&values) {
            let passed_on = node.operands().map(|shaken| {
                let operand = |id| values[id] + if id == shaken { noises[id] } else { 0.0 };
                match ((node.value(u, operand) - value).abs(), node) {
                    // A huge power of a base that has been rounded to 1 has no digit left.
                    (f64::INFINITY, Node::Binary(Operator::Power, ..)) => 1e100,
                    (noise, _) => noise,
                }
            });
            let passed_on: f64 = passed_on.filter(|noise| noise.is_finite()).sum();
            let is_exact = matches!(node, Node::Number(_)) || !value.is_finite();
            noises.push(if is_exact {
                0.0
            } else {
                // A value that underflows has fewer digits.
                f64::EPSILON * value.abs().max(f64::MIN_POSITIVE) + passed_on
            });
        }
        noises[self.len() - 1]
    }
}

/// A builder for a [`Tape`], which records each distinct node only once.
#[derive(Default)]
pub struct Recorder {
    nodes: Vec<Node>,
    places: HashMap<Node, Id>,
}

impl Recorder {
    /// Adds the `node` unless it is there already, and returns its id.
    pub fn record(&mut self, node: Node) -> Id {
        *self.places.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    pub fn number(&mut self, value: f64) -> Id {
        self.record(Node::Number(value.to_bits()))
    }

    pub fn name(&mut self, name: Name) -> Id {
        self.record(Node::Name(name))
    }

    pub fn binary(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        self.record(Node::Binary(operator, a, b))
    }

    pub fn call(&mut self, name: &str, argument: Id) -> Id {
        let function = Function::named(name).expect("it is in the table");
        self.record(Node::Call(function, argument))
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Returns the tape that computes `result`, without the nodes that it does not need.
    pub fn finish(&self, result: Id) -> Tape {
        self.finish_all(&[result]).0
    }

    /// Returns the tape that computes all the `results`, and their ids on it.
    pub fn finish_all(&self, results: &[Id]) -> (Tape, Vec<Id>) {
        let mut is_needed = vec![false; results.iter().max().map_or(0, |last| last + 1)];
        for &result in results {
            is_needed[result] = true;
        }
        for id in (0..is_needed.len()).rev() {
            if is_needed[id] {
                self.nodes[id]
                    .operands()
                    .for_each(|operand| is_needed[operand] = true);
            }
        }
        let (mut nodes, mut places) = (Vec::new(), Vec::new());
        for (node, is_needed) in self.nodes.iter().zip(is_needed) {
            places.push(nodes.len());
            nodes.extend(is_needed.then(|| node.map_operands(|id| places[id])));
        }
        (
            Tape { nodes },
            results.iter().map(|&result| places[result]).collect(),
        )
    }

    /// Whether the node is a comparison, or several that must all hold.
    pub fn is_a_condition(&self, id: Id) -> bool {
        match self.nodes[id] {
            Node::Binary(Operator::MaskedMultiply, a, b) => {
                self.is_a_condition(b) && self.is_a_condition(a)
            }
            Node::Binary(operator, ..) => operator.compares(),
            _ => false,
        }
    }

    /// Whether the node is a product with a condition among its factors.
    pub fn is_switched(&self, id: Id) -> bool {
        match self.nodes[id] {
            Node::Negated(a) => self.is_switched(a),
            Node::Binary(operator, ..) => {
                operator == Operator::MaskedMultiply || operator.compares()
            }
            _ => false,
        }
    }

    pub fn constant(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Number(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// Records a copy of `tape`, in which each name is replaced by the node that `in_place_of` records. Returns the new
    /// id of each of its nodes.
    pub fn replay(&mut self, tape: &Tape, in_place_of: impl Fn(&mut Self, Name) -> Id) -> Vec<Id> {
        let mut places: Vec<Id> = Vec::new();
        for node in &tape.nodes {
            let place = match node.map_operands(|id| places[id]) {
                Node::Name(name) => in_place_of(self, name),
                node => self.simplified(node),
            };
            places.push(place);
        }
        places
    }

    /// Records a node, or something simpler that has its value.
    pub fn simplified(&mut self, node: Node) -> Id {
        use Operator::{Add, MaskedMultiply, Multiply, Power, Subtract};
        if node.operands().all(|id| self.constant(id).is_some()) {
            return self.number(node.value(0.0, |id| self.constant(id).unwrap_or_default()));
        }
        let Node::Binary(operator, a, b) = node else {
            return match node {
                Node::IntegerPower(a, 1) => a,
                Node::IntegerPower(_, 0) => self.number(1.0),
                _ => self.record(node),
            };
        };
        match (operator, self.constant(a), self.constant(b)) {
            (Add | Subtract, _, Some(0.0))
            | (Multiply | MaskedMultiply, _, Some(1.0))
            | (MaskedMultiply, Some(0.0), _) => a,
            (Add, Some(0.0), _)
            | (Multiply | MaskedMultiply, Some(1.0), _)
            | (MaskedMultiply, _, Some(0.0)) => b,
            (Subtract, Some(0.0), _) => self.record(Node::Negated(b)),
            (Power, _, Some(power)) if power.fract() == 0.0 && power.abs() <= 64.0 => {
                self.simplified(Node::IntegerPower(a, power as i32))
            }
            (Power, Some(std::f64::consts::E), _) => self.call("exp", b),
            _ => self.record(node),
        }
    }

    /// Records a binary operation, simplified where possible.
    pub fn apply(&mut self, a: Id, operator: Operator, b: Id) -> Id {
        self.simplified(Node::Binary(operator, a, b))
    }
}
