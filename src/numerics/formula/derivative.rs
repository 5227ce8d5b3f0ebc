//! The rules of differentiation, applied along a tape.

use super::tape::{Id, Node, Operator, Recorder};
use super::{Tape, parser};

impl Tape {
    /// Returns the exact derivative of a function of one variable.
    pub fn derivative(&self) -> Self {
        let mut tape = Recorder::default();
        let places = tape.replay(self, Recorder::name);
        let mut slopes: Vec<Id> = Vec::new();
        for (&node, &result) in self.nodes.iter().zip(&places) {
            let slope = tape.slope(node, result, |id| (places[id], slopes[id]));
            slopes.push(slope);
        }
        tape.finish(slopes[self.len() - 1])
    }
}

impl Recorder {
    /// Records the derivative of `node`, whose value is at `result`. `operand` returns the ids of an operand's value
    /// and of its derivative.
    fn slope(&mut self, node: Node, result: Id, operand: impl Fn(Id) -> (Id, Id)) -> Id {
        use Operator::{Add, Divide, MaskedMultiply, Multiply, Power, Subtract};
        let (operator, (a, da), (b, db)) = match node {
            Node::Number(_) => return self.number(0.0),
            Node::Name(_) => return self.number(1.0),
            Node::Negated(a) => return self.simplified(Node::Negated(operand(a).1)),
            Node::Call(function, a) => {
                let (a, da) = operand(a);
                let outer = parser::built_in(function.derivative());
                let outer = self.replay(&outer, |_, _| a)[outer.len() - 1];
                return self.apply(outer, MaskedMultiply, da);
            }
            Node::IntegerPower(a, power) => (
                Power,
                operand(a),
                (self.number(power.into()), self.number(0.0)),
            ),
            Node::Binary(operator, a, b) => (operator, operand(a), operand(b)),
        };
        let one = self.number(1.0);
        // The partial derivatives in a and in b.
        let (in_a, in_b, joined_by) = match operator {
            Add | Subtract => (one, one, operator),
            Multiply | MaskedMultiply => (b, a, Add),
            Operator::Less | Operator::AtMost | Operator::Equal | Operator::Unequal => {
                return self.number(0.0);
            }
            Divide => (
                self.apply(one, Divide, b),
                self.apply(result, Divide, b),
                Subtract,
            ),
            Power => {
                let lowered = self.apply(b, Subtract, one);
                let (lower, log) = (self.apply(a, Power, lowered), self.call("log", a));
                (
                    self.apply(b, Multiply, lower),
                    self.apply(result, MaskedMultiply, log),
                    Add,
                )
            }
        };
        let (from_a, from_b) = (
            self.apply(in_a, MaskedMultiply, da),
            self.apply(in_b, MaskedMultiply, db),
        );
        self.apply(from_a, joined_by, from_b)
    }
}
