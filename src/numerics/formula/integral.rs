//! Closed-form integrals of sums of powers, sines and exponentials.
//! They are several times as fast as a table of the integral.

use super::tape::{Id, Node, Operator, Recorder};
use super::{Tape, parser};

/// Each function with its integral from 0, in a form that does not cancel near 0.
const INTEGRALS: [(&str, &str); 5] = [
    ("sin", "2sin(u/2)^2"),
    ("cos", "sin(u)"),
    ("sinh", "2sinh(u/2)^2"),
    ("cosh", "sinh(u)"),
    ("exp", "expm1(u)"),
];

impl Tape {
    /// Returns −∫₀ᵘ of this function of u, or `None` unless each of its terms is a power of u or one of [`INTEGRALS`]
    /// of a multiple of u.
    pub fn potential(&self) -> Option<Self> {
        let mut tape = Recorder::default();
        let places = tape.replay(self, Recorder::name);
        let mut integrals = Vec::new();
        for &node in &self.nodes {
            let integral = self.integral(node, &mut tape, &places, &integrals);
            integrals.push(integral);
        }
        let potential = tape.simplified(Node::Negated(integrals.pop()??));
        Some(tape.finish(potential))
    }

    /// Records the integral of `node`, given where the earlier nodes' values and integrals are on that `tape`.
    fn integral(
        &self,
        node: Node,
        tape: &mut Recorder,
        places: &[Id],
        integrals: &[Option<Id>],
    ) -> Option<Id> {
        use Operator::{Add, Divide, Multiply, Subtract};
        let u = tape.name('u'.into());
        let mut of_a_power = |power: i32| {
            let raised = tape.record(Node::IntegerPower(u, power + 1));
            let factor = tape.number(1.0 / f64::from(power + 1));
            tape.apply(factor, Multiply, raised)
        };
        Some(match node {
            Node::Name(_) => of_a_power(1),
            Node::IntegerPower(a, power @ 0..) if places[a] == u => of_a_power(power),
            Node::Number(_) => {
                let factor = tape.record(node);
                tape.apply(factor, Multiply, u)
            }
            Node::Negated(a) => tape.record(Node::Negated(integrals[a]?)),
            Node::Binary(sum @ (Add | Subtract), a, b) => {
                tape.apply(integrals[a]?, sum, integrals[b]?)
            }
            Node::Binary(scaled @ (Multiply | Divide), a, b) if self.number(b).is_some() => {
                tape.apply(integrals[a]?, scaled, places[b])
            }
            Node::Binary(Multiply, a, b) if self.number(a).is_some() => {
                tape.apply(places[a], Multiply, integrals[b]?)
            }
            Node::Call(function, a) => {
                let (_, text) = INTEGRALS
                    .iter()
                    .find(|(name, _)| *name == function.name())?;
                let factor = tape.number(self.multiple(a).filter(|k| k.is_normal())?.recip());
                let outer = parser::built_in(text);
                let outer = tape.replay(&outer, |_, _| places[a])[outer.len() - 1];
                tape.apply(outer, Multiply, factor)
            }
            _ => return None,
        })
    }

    /// Returns the value of the node `id`, if it is a number.
    fn number(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Number(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// Returns k, if the node `id` is k·u.
    fn multiple(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Name(_) => Some(1.0),
            Node::Negated(a) => Some(-self.multiple(a)?),
            Node::Binary(Operator::Divide, a, b) => {
                Some(self.number(b)?.recip() * self.multiple(a)?)
            }
            Node::Binary(Operator::Multiply, a, b) => {
                let product =
                    |number: Id, other: Id| Some(self.number(number)? * self.multiple(other)?);
                product(a, b).or_else(|| product(b, a))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::numerics::formula::{Formula, Parameters, Tape};

    fn tape(text: &str) -> Tape {
        Formula::parse_built_in(text).function_of('u', &Parameters::from([('a'.into(), 0.3)]))
    }

    #[test]
    #[expect(clippy::float_cmp, reason = "the potential is exactly zero there")]
    fn the_potential_is_zero_at_zero_and_its_slope_is_minus_the_force() {
        for text in [
            "-sin(u) - a*sin(2u)",
            "cos(-u/3)*2 + u - u^3/5 - 1",
            "-(sinh(u*a) - cosh(u))/4",
            "exp(-u) - e^(2u)",
        ] {
            let (f, potential) = (tape(text), tape(text).potential().expect(text));
            assert_eq!(potential.at(0.0), 0.0, "{text}");
            for u in [-2.5, 1e-3, 0.7] {
                let miss = potential.derivative().at(u) + f.at(u);
                assert!(miss.abs() < 1e-14, "{text} at {u}: {miss:e}");
            }
        }
    }

    #[test]
    fn a_sine_keeps_the_digits_of_a_tiny_wave_and_has_a_potential_however_far_out() {
        let potential = tape("-a*sin(u)").potential().unwrap();
        assert!((potential.at(1e-10) / 0.15e-20 - 1.0).abs() < 1e-15);
        assert!((potential.at(1e9) - 0.3 * (1.0 - 1e9_f64.cos())).abs() < 1e-15);
    }

    #[test]
    fn other_forces_have_none() {
        for text in [
            "u sin(u)",
            "sin(u^2)",
            "sin(u + 1)",
            "tanh(u)",
            "u^-2",
            "1/u",
            "sin(u)^3",
            "sin(0u)",
        ] {
            assert_eq!(tape(text).potential(), None, "{text}");
        }
    }
}
