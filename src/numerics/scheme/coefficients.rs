//! Evaluates a scheme's coefficients for a step size and a mode, with their limits at and near ξ = 0.

use std::cell::OnceCell;
use std::sync::OnceLock;

use super::compile::{FREQUENCY, STEP};
use super::limits::{MAX_SINGULAR_LENGTH, MAX_SINGULARITIES};
use super::number::Number;
use crate::numerics::formula::{Id, Name, Node, Operator, Parameters, Patch, Recorder, Tape};

/// The coefficients of a program's tables, as operations on h, ω and any parameters that have no value yet.
#[derive(Debug)]
pub struct Coefficients {
    tape: Tape,
    /// The node of each table.
    tables: Vec<Id>,
    singularities: OnceLock<Vec<Singularity>>,
}

/// An operation that has no value at ω = 0, but has a limit there.
#[derive(Debug)]
struct Singularity {
    node: Id,
    tape: Tape,
    /// The |ξ| below which the operation cancels, and is interpolated instead. It is 0 if only ω = 0 is at fault.
    radius: f64,
}

/// The coefficients at one step size.
pub struct AtStep<'a, T> {
    coefficients: &'a Coefficients,
    singularities: &'a [Singularity],
    h: f64,
    /// For each singularity, the polynomial in ω that stands in for it. It is fitted when a mode first needs it.
    patches: Vec<OnceCell<Patch>>,
    values: Vec<T>,
}

/// Returns the function of ω that a `tape` is at the step size `h`.
fn at_step(tape: &Tape, h: f64) -> Tape {
    tape.bind(|name| (name == STEP).then_some(h))
}

impl Coefficients {
    /// Keeps what the `tables` need of the `recorder`'s nodes.
    pub fn new(recorder: &Recorder, tables: &[Id]) -> Self {
        let (tape, tables) = recorder.finish_all(tables);
        Self {
            tape,
            tables,
            singularities: OnceLock::new(),
        }
    }

    /// Returns the coefficients with these values in place of their parameters.
    pub fn bound(&self, parameters: &Parameters) -> Self {
        let mut recorder = Recorder::default();
        let places = recorder.replay(&self.tape, |tape, name| match parameters.get(&name) {
            Some(&value) => tape.number(value),
            None => tape.name(name),
        });
        let tables: Vec<Id> = self.tables.iter().map(|&id| places[id]).collect();
        Self::new(&recorder, &tables)
    }

    pub fn at_step<T>(&self, h: f64) -> AtStep<'_, T> {
        let singularities = self.singularities.get_or_init(|| self.find_singularities());
        AtStep {
            coefficients: self,
            singularities,
            h,
            patches: vec![OnceCell::new(); singularities.len()],
            values: Vec::with_capacity(self.tape.len()),
        }
    }

    /// Evaluates the nodes at ω = 0, and looks for the limit of each that has no value.
    fn find_singularities(&self) -> Vec<Singularity> {
        let mut recorder = Recorder::default();
        let places = recorder.replay(&self.tape, Recorder::name);
        let (mut found, mut values, mut attempts) = (Vec::new(), Vec::new(), 0);
        for (id, &node) in self.tape.nodes.iter().enumerate() {
            let mut value = evaluate::<f64>(node, &values, |name| f64::from(name != FREQUENCY));
            if !value.is_finite() && attempts < MAX_SINGULARITIES {
                attempts += 1;
                let tape = recorder.finish(places[id]);
                if tape.len() <= MAX_SINGULAR_LENGTH
                    && let Some(limit) = at_step(&tape, 1.0).limit_at(0.0)
                {
                    value = limit;
                    found.push(Singularity {
                        node: id,
                        radius: radius(&tape),
                        tape,
                    });
                }
            }
            values.push(value);
        }
        found
    }
}

/// Returns the |ξ| below which a singular `tape` must be interpolated. It is 0 unless two very different step sizes
/// agree on it, as they do for a function of ξ times a power of h.
fn radius(tape: &Tape) -> f64 {
    let radius_at = |h: f64| {
        Patch::at_zero(&tape.along_line(|name| {
            if name == STEP {
                [h, 0.0]
            } else {
                [0.0, 1.0 / h]
            }
        }))
    };
    match [1.0, 1.0 / 1024.0].map(|h| radius_at(h).map(|patch| patch.radius())) {
        [Some(one), Some(other)] if one.max(other) <= 4.0 * one.min(other) => one.min(other),
        _ => 0.0,
    }
}

/// Evaluates a `node`, given the `values` of those before it.
#[inline]
fn evaluate<T: Number>(node: Node, values: &[T], value_of: impl Fn(Name) -> f64) -> T {
    match node {
        Node::Name(name) => value_of(name).into(),
        Node::Negated(a) => -values[a],
        Node::IntegerPower(a, 2) => values[a] * values[a],
        Node::Binary(Operator::Add, a, b) => values[a] + values[b],
        Node::Binary(Operator::Subtract, a, b) => values[a] - values[b],
        Node::Binary(Operator::Multiply, a, b) => values[a] * values[b],
        Node::Binary(Operator::Divide, a, b) => values[a] / values[b],
        // The SIMD sine and cosine of a force lose relative accuracy near their zeros, where the resonances are.
        Node::Call(function, a) if function.name() == "cos" => T::cos(values[a].rounded()),
        Node::Call(function, a) if function.name() == "sin" => values[a].rounded().sin().into(),
        _ => node.value(0.0, |id| values[id].rounded()).into(),
    }
}

impl<T: Number> AtStep<'_, T> {
    /// Evaluates all coefficients at the frequency `omega`. `parameter` gives the value of any that is not bound.
    pub fn evaluate(&mut self, omega: f64, parameter: impl Fn(Name) -> f64) {
        let (h, names) = (self.h, [STEP, FREQUENCY].map(Name::from));
        let value_of = |name| match name {
            _ if name == names[0] => h,
            _ if name == names[1] => omega,
            _ => parameter(name),
        };
        let mut singularities = self.singularities.iter().zip(&self.patches).peekable();
        self.values.clear();
        for (id, &node) in self.coefficients.tape.nodes.iter().enumerate() {
            let value = match singularities.next_if(|(singularity, _)| singularity.node == id) {
                Some((Singularity { tape, radius, .. }, patch)) if (h * omega).abs() < *radius => {
                    let patch = patch.get_or_init(|| {
                        Patch::with_radius(&at_step(tape, h), 0.0, radius / h.abs())
                    });
                    patch.at(omega).into()
                }
                Some((Singularity { tape, .. }, _)) if omega == 0.0 => {
                    at_step(tape, h).limit_at(0.0).unwrap_or(f64::NAN).into()
                }
                _ => evaluate(node, &self.values, value_of),
            };
            self.values.push(value);
        }
    }

    /// Returns the coefficient of a `table` at the frequency that was last [evaluated](Self::evaluate).
    pub fn weight(&self, table: usize) -> T {
        self.values[self.coefficients.tables[table]]
    }
}
