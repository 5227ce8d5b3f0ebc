//! A fast path for formulas that are polynomials.
//! Those are defined everywhere, take one pass, and have an exact integral.

use super::Tape;
use super::tape::{Node, Operator};
use crate::numerics::simd::dispatch::wide;

/// The highest degree of a [`Polynomial`]. Beyond it, repeated squaring is the faster way to a power.
const MAX_DEGREE: usize = 12;
/// The number of values that go through Horner's rule together, so that a step need not wait for the last.
const BATCH: usize = 32;

/// A polynomial in one variable, as its coefficients from that of u⁰ up. There is at least one.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial(Vec<f64>);

impl Polynomial {
    /// Returns the polynomial that the `tape` computes, if it is a sum of powers. A product or a power of sums gives
    /// `None`, since multiplied out it would lose its accuracy near its roots.
    pub fn from_tape(tape: &Tape) -> Option<Self> {
        let mut known: Vec<Self> = Vec::new();
        for node in &tape.nodes {
            let next = match *node {
                Node::Number(bits) => Self(vec![f64::from_bits(bits)]),
                Node::Name(_) => Self(vec![0.0, 1.0]),
                Node::Negated(a) => known[a].times((-1.0, 0)),
                Node::IntegerPower(a, power) => {
                    let (factor, degree) = known[a].as_monomial()?;
                    Self(vec![1.0])
                        .times((factor.powi(power), degree * usize::try_from(power).ok()?))
                }
                Node::Binary(Operator::Add, a, b) => known[a].plus(&known[b]),
                Node::Binary(Operator::Subtract, a, b) => known[a].plus(&known[b].times((-1.0, 0))),
                Node::Binary(Operator::Multiply, a, b) => {
                    let product = |sum: usize, term: usize| {
                        Some(known[sum].times(known[term].as_monomial()?))
                    };
                    product(a, b).or_else(|| product(b, a))?
                }
                Node::Binary(Operator::Divide, a, b) if known[b].0.len() == 1 => {
                    known[a].times((1.0 / known[b].0[0], 0))
                }
                _ => return None,
            };
            if next.0.len() > MAX_DEGREE + 1
                || !next.0.iter().all(|coefficient| coefficient.is_finite())
            {
                return None;
            }
            known.push(next);
        }
        known.pop()
    }

    /// Returns the coefficient and the degree, if the polynomial is a monomial.
    fn as_monomial(&self) -> Option<(f64, usize)> {
        let (&last, lower) = self.0.split_last()?;
        lower
            .iter()
            .all(|&coefficient| coefficient == 0.0)
            .then_some((last, lower.len()))
    }

    /// Multiplies by the monomial `factor`·u^`degree`.
    fn times(&self, (factor, degree): (f64, usize)) -> Self {
        let scaled = self.0.iter().map(|coefficient| factor * coefficient);
        Self(std::iter::repeat_n(0.0, degree).chain(scaled).collect())
    }

    fn plus(&self, other: &Self) -> Self {
        let at =
            |polynomial: &Self, degree: usize| polynomial.0.get(degree).copied().unwrap_or(0.0);
        Self(
            (0..self.0.len().max(other.0.len()))
                .map(|degree| at(self, degree) + at(other, degree))
                .collect(),
        )
    }

    pub fn derivative(&self) -> Self {
        let terms = self.0.iter().enumerate().skip(1);
        Self(
            terms
                .map(|(degree, coefficient)| degree as f64 * coefficient)
                .collect(),
        )
        .plus(&Self(vec![0.0]))
    }

    /// Returns −∫₀ᵘ of the polynomial.
    pub fn potential(&self) -> Self {
        let terms = self.0.iter().enumerate();
        Self(
            terms
                .map(|(degree, coefficient)| coefficient / (degree + 1) as f64)
                .collect(),
        )
        .times((-1.0, 1))
    }

    /// Replaces each argument by the value there.
    pub fn apply(&self, values: &mut [f64]) {
        let (groups, rest) = values.as_chunks_mut::<BATCH>();
        wide! {
            for group in groups {
                self.horner(group);
            }
            for value in rest {
                self.horner(std::array::from_mut(value));
            }
        }
    }

    #[inline(always)]
    fn horner<const COUNT: usize>(&self, values: &mut [f64; COUNT]) {
        let (&highest, lower) = self.0.split_last().expect("there is a coefficient");
        let mut sums = [highest; COUNT];
        for coefficient in lower.iter().rev() {
            for (sum, u) in sums.iter_mut().zip(&*values) {
                *sum = *sum * u + coefficient;
            }
        }
        *values = sums;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::formula::{Formula, Parameters};

    fn tape(text: &str) -> Tape {
        Formula::parse_built_in(text).function_of('u', &Parameters::from([('a'.into(), 0.3)]))
    }

    #[test]
    fn it_has_the_values_and_the_slopes_of_its_formula_and_its_potential_leads_back_to_it() {
        for text in [
            "-u^3-u/2",
            "a",
            "u*(1 - u^2)/3 + 2",
            "(2u)^5 - (u - a)*u*u",
            "u^12",
            "u - u",
        ] {
            let (tape, polynomial) = (tape(text), Polynomial::from_tape(&tape(text)).unwrap());
            let arguments: Vec<f64> = (0..45).map(|i| f64::from(i).sin()).collect();
            let back = polynomial.potential().derivative().times((-1.0, 0));
            for (polynomial, tape) in [
                (&polynomial, &tape),
                (&polynomial.derivative(), &tape.derivative()),
                (&back, &tape),
            ] {
                let mut values = arguments.clone();
                polynomial.apply(&mut values);
                assert!(
                    arguments
                        .iter()
                        .zip(values)
                        .all(|(&u, value)| (tape.at(u) - value).abs() < 1e-13),
                    "{text}"
                );
            }
        }
        for text in [
            "(u - 1)^5",
            "(u - 1)*(u + 1)",
            "1/u",
            "u^-2",
            "u/0",
            "u^13",
            "sin(u)",
            "u*(u > 0)",
            "u^2/u",
        ] {
            assert_eq!(Polynomial::from_tape(&tape(text)), None, "{text}");
        }
    }
}
