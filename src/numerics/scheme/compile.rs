//! Executes a scheme's statements on symbols, which checks them and fills the graph.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::error::{Place, SchemeError, SchemeFault};
use super::expression::{Expression, Operand};
use super::graph::{Field, Graph};
use super::limits::{MAX_EVALUATIONS, MAX_NODES, MAX_STATEMENTS};
use super::program::{Iterate, Op};
use super::source::{Loop, MethodName, Source, Statement};
use crate::numerics::formula::{self, Id, Node, Operator};

/// The names of the two variables on the tape of coefficients.
pub const STEP: char = 'h';
pub const FREQUENCY: char = 'ω';
const RESULTS: [&str; 2] = ["q_new", "p_new"];

/// Returns the text of the flow or of a built-in one-step method.
pub type FindStep<'a> = &'a dyn Fn(&MethodName) -> Result<&'static Source, SchemeError>;

#[derive(Clone, PartialEq)]
enum Value {
    Coefficient(Id),
    Field(Field),
}

type Scope = BTreeMap<String, Value>;

struct Compiler<'a> {
    graph: Graph,
    find: FindStep<'a>,
    statements: usize,
    is_iterating: bool,
}

/// Returns the graph of a step, and its `q_new` and `p_new`.
pub fn compile(source: &Source, find: FindStep) -> Result<(Graph, [Field; 2]), SchemeError> {
    let mut graph = Graph::default();
    let [q, p, q_old, p_old] = [0, 1, 2, 3].map(|slot| graph.field(slot));
    let mut scope = Scope::new();
    if source.start.is_some() {
        scope.extend([
            ("q_old".into(), Value::Field(q_old)),
            ("p_old".into(), Value::Field(p_old)),
        ]);
    }
    for &name in source.parameters.keys() {
        scope.insert(name.to_string(), Value::Coefficient(graph.tape.name(name)));
    }
    let h = graph.tape.name(STEP.into());
    let mut compiler = Compiler {
        graph,
        find,
        statements: 0,
        is_iterating: false,
    };
    let results = compiler.step(source, scope, h, [q, p])?;
    Ok((compiler.graph, results))
}

/// Returns advice for a `name` that the `scope` lacks.
fn advice(name: &str, scope: &Scope) -> String {
    match name {
        "q_old" | "p_old" => "a two-step method needs a line such as start lr23".into(),
        "q_new" | "p_new" => "give it a value before it is used".into(),
        "f" | "g" => "the force is written g(q)".into(),
        "dt" | "tau" | "τ" => "the step size is called h".into(),
        "u" | "v" => "the modes of u and v are called q and p".into(),
        "c" => "write c = cos(xi) above it".into(),
        "s" => "write s = sinc(xi) above it".into(),
        _ if name.chars().count() == 1 => {
            format!("set it above, or write parameter {name} = 1 for a slider")
        }
        _ => {
            let set = scope.keys().map(String::as_str);
            let functions = formula::known_words().map(|word| -> &str { word });
            let nearest = formula::nearest(name, set.chain(["dg"]).chain(functions));
            format!(
                "the nearest name is {}",
                nearest.map_or("h", |(nearest, _)| nearest)
            )
        }
    }
}

impl Compiler<'_> {
    /// Executes a whole `source` with the step size `h` from the state `[q, p]`. Returns its `q_new` and `p_new`.
    fn step(
        &mut self,
        source: &Source,
        mut scope: Scope,
        h: Id,
        [q, p]: [Field; 2],
    ) -> Result<[Field; 2], SchemeError> {
        let omega = self.graph.tape.name(FREQUENCY.into());
        let xi = self.graph.tape.binary(Operator::Multiply, h, omega);
        scope.extend(
            [("h", h), ("omega", omega), ("xi", xi)]
                .map(|(name, id)| (name.into(), Value::Coefficient(id))),
        );
        scope.extend([("q", q), ("p", p)].map(|(name, field)| (name.into(), Value::Field(field))));
        self.block(&source.statements, &mut scope)?;
        let [q, p] = RESULTS.map(|name| match scope.remove(name) {
            Some(Value::Field(field)) => Ok(field),
            _ => Err(source.end.error(SchemeFault::MissingResult(name))),
        });
        Ok([q?, p?])
    }

    fn block(&mut self, statements: &[Statement], scope: &mut Scope) -> Result<(), SchemeError> {
        for statement in statements {
            self.statement(statement, scope)?;
            self.statements += 1;
            let place = statement.place();
            place.limit(
                self.graph.evaluations.len(),
                MAX_EVALUATIONS,
                "evaluations of the force in a step",
            )?;
            place.limit(
                self.statements,
                MAX_STATEMENTS,
                "lines to execute in a step",
            )?;
            place.limit(
                self.graph.tape.len(),
                MAX_NODES,
                "operations in its coefficients",
            )?;
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement, scope: &mut Scope) -> Result<(), SchemeError> {
        match statement {
            Statement::Set(name, expression) => {
                let value = match self.value(expression, scope)? {
                    Value::Field(field) => Value::Field(self.graph.shortened(field)),
                    value @ Value::Coefficient(_) if RESULTS.contains(&name.as_str()) => {
                        Value::Field(self.as_field(value, &expression.place)?)
                    }
                    value @ Value::Coefficient(_) => value,
                };
                scope.insert(name.clone(), value);
            }
            Statement::Call {
                names,
                method,
                arguments,
            } => {
                let (source, [time, q, p]) = ((self.find)(method)?, &**arguments);
                let (time, state) = (
                    self.time(time, scope)?,
                    [self.field(q, scope)?, self.field(p, scope)?],
                );
                // The user cannot see the lines of the method, so the call takes the blame.
                let results = (self.step(source, Scope::new(), time, state))
                    .map_err(|error| method.place.error(*error.fault))?;
                scope.extend(names.iter().cloned().zip(results.map(Value::Field)));
            }
            Statement::Repeat(Loop {
                count: Some(count),
                body,
                ..
            }) => {
                (0..*count).try_for_each(|_| self.block(body, scope))?;
            }
            Statement::Repeat(repeat) => self.iteration(repeat, scope)?,
        }
        Ok(())
    }

    /// Records one round of a `repeat until converged`. Each field that it sets anew gets a slot for its old value and
    /// one for its new value.
    fn iteration(
        &mut self,
        Loop { body, place, .. }: &Loop,
        scope: &mut Scope,
    ) -> Result<(), SchemeError> {
        if std::mem::replace(&mut self.is_iterating, true) {
            return Err(place.error(SchemeFault::NestedIteration));
        }
        let names = body
            .iter()
            .flat_map(Statement::names)
            .unique()
            .collect_vec();
        if !RESULTS.iter().any(|result| names.contains(result)) {
            return Err(place.error(SchemeFault::NothingToConverge));
        }
        let (mut fields, mut coefficients) = (Vec::new(), Vec::new());
        for name in names {
            match scope.get_mut(name) {
                Some(Value::Field(field)) => {
                    let old = self.graph.copy(field);
                    *field = self.graph.field(old);
                    fields.push((name, old));
                }
                Some(coefficient) => coefficients.push((name, coefficient.clone())),
                None if RESULTS.contains(&name) => {
                    fields.push((name, self.graph.copy(&Field::default())));
                }
                None => {}
            }
        }
        self.graph.ops.push(Op::Begin);
        self.block(body, scope)?;
        let changing = |name: &str| place.error(SchemeFault::ChangingCoefficient(name.into()));
        if let Some((name, _)) = coefficients
            .iter()
            .find(|(name, before)| scope[*name] != *before)
        {
            return Err(changing(name));
        }
        let mut iterates = Vec::new();
        for (name, old) in fields {
            let Some(Value::Field(field)) = scope.get_mut(name) else {
                return Err(changing(name));
            };
            let new = self.graph.copy(field);
            *field = self.graph.field(new);
            iterates.push(Iterate {
                old,
                new,
                is_watched: RESULTS.contains(&name),
            });
        }
        self.graph.ops.push(Op::Repeat(iterates));
        self.is_iterating = false;
        Ok(())
    }

    /// Evaluates the time of a call.
    fn time(&mut self, expression: &Expression, scope: &Scope) -> Result<Id, SchemeError> {
        match self.value(expression, scope)? {
            Value::Coefficient(id)
                if self
                    .graph
                    .tape
                    .finish(id)
                    .names()
                    .all(|name| name != FREQUENCY) =>
            {
                Ok(id)
            }
            _ => Err(expression.place.error(SchemeFault::NotATime)),
        }
    }

    fn field(&mut self, expression: &Expression, scope: &Scope) -> Result<Field, SchemeError> {
        let value = self.value(expression, scope)?;
        self.as_field(value, &expression.place)
    }

    /// Returns a `value` that must be a field. The number 0 counts as one.
    fn as_field(&self, value: Value, place: &Place) -> Result<Field, SchemeError> {
        match value {
            Value::Field(field) => Ok(field),
            Value::Coefficient(id) if self.graph.tape.constant(id) == Some(0.0) => {
                Ok(Field::default())
            }
            Value::Coefficient(_) => Err(place.error(SchemeFault::NotAField)),
        }
    }

    fn value(&mut self, expression: &Expression, scope: &Scope) -> Result<Value, SchemeError> {
        let unknown = |name: &str, place: &Place| {
            place.error(SchemeFault::UnknownName {
                name: name.into(),
                advice: advice(name, scope),
            })
        };
        // Each node's value, with the characters from its first operand to its last.
        let mut values: Vec<(Value, Option<Place>)> = Vec::new();
        for &node in &expression.formula.tape().nodes {
            let Node::Name(name) = node else {
                let place = node
                    .operands()
                    .filter_map(|id| values[id].1.clone())
                    .reduce(|a, b| a.joined(&b));
                let value = self.operation(node, |id| &values[id].0);
                values.push((
                    value.map_err(|fault| {
                        place.as_ref().unwrap_or(&expression.place).error(fault)
                    })?,
                    place,
                ));
                continue;
            };
            values.push(match expression.operand(name) {
                Some(Operand::Name(name, place)) => (
                    scope.get(name).ok_or_else(|| unknown(name, place))?.clone(),
                    Some(place.clone()),
                ),
                Some(Operand::Evaluation(arguments, place)) => {
                    let fields = arguments
                        .iter()
                        .map(|argument| self.field(argument, scope))
                        .try_collect()?;
                    (
                        Value::Field(self.graph.evaluate(fields)),
                        Some(place.clone()),
                    )
                }
                None => return Err(unknown(name.as_str(), &expression.place)),
            });
        }
        Ok(values.pop().expect("a formula has a result").0)
    }

    /// Applies the operation of a `node` to the values of its operands.
    fn operation<'v>(
        &mut self,
        node: Node,
        operand: impl Fn(Id) -> &'v Value,
    ) -> Result<Value, SchemeFault> {
        use Operator::{Add, Divide, MaskedMultiply, Multiply, Power, Subtract};
        let graph = &mut self.graph;
        let coefficient = |id| match operand(id) {
            Value::Coefficient(id) => Some(*id),
            Value::Field(_) => None,
        };
        if node.operands().all(|id| coefficient(id).is_some()) {
            let node = node.map_operands(|id| coefficient(id).unwrap_or_default());
            return Ok(Value::Coefficient(graph.tape.simplified(node)));
        }
        let (operator, a, b) = match node {
            Node::Binary(operator, a, b) => (operator, operand(a), operand(b)),
            Node::Negated(a) => (Subtract, &Value::Field(Field::default()), operand(a)),
            _ => return Err(SchemeFault::FunctionOfField),
        };
        Ok(Value::Field(match (operator, a, b) {
            (Add, Value::Field(a), Value::Field(b)) => graph.sum(a, b),
            (Subtract, Value::Field(a), Value::Field(b)) => {
                let negated = graph.negated(b);
                graph.sum(a, &negated)
            }
            (Add | Subtract, ..) => return Err(SchemeFault::FieldPlusCoefficient),
            (Multiply | MaskedMultiply, Value::Coefficient(factor), Value::Field(field))
            | (Multiply | MaskedMultiply, Value::Field(field), Value::Coefficient(factor)) => {
                graph.product(*factor, operator, field)
            }
            (Divide, Value::Field(field), Value::Coefficient(divisor)) => {
                graph.quotient(field, *divisor)
            }
            (Multiply | MaskedMultiply | Power, Value::Field(_), _) => {
                return Err(SchemeFault::ProductOfFields);
            }
            _ => return Err(SchemeFault::FunctionOfField),
        }))
    }
}
