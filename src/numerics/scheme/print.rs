//! Prints a scheme as a paper would, for a method's card.

use itertools::Itertools;

use super::expression::{self, Expression, Operand};
use super::source::{Source, Statement};
use crate::numerics::{digits, formula};

/// The lines that are left out, since every card explains these two letters.
const USUAL_LINES: [&str; 2] = ["c = cos(ξ)", "s = sinc(ξ)"];
const INDENT: &str = "\u{2003}";

struct Printer<'a> {
    /// Whether q and p keep the values of the level n throughout, and so can have that subscript.
    has_levels: bool,
    method_name: &'a dyn Fn(&str) -> String,
}

/// Returns a line for each statement, with `·` between factors. `method_name` gives the name for a method's id.
pub fn formula(source: &Source, method_name: &dyn Fn(&str) -> String) -> String {
    let mut set = source.statements.iter().flat_map(Statement::names);
    let printer = Printer {
        has_levels: !set.any(|name| ["q", "p"].contains(&name)),
        method_name,
    };
    let start = (source.start.iter()).map(|start| {
        format!(
            "where only the very first step is made by {}",
            method_name(&start.id)
        )
    });
    let lines = printer.lines(&source.statements).into_iter();
    lines
        .filter(|line| !USUAL_LINES.contains(&line.as_str()))
        .chain(start)
        .join("\n")
}

impl Printer<'_> {
    fn lines(&self, statements: &[Statement]) -> Vec<String> {
        let lines = |statement: &Statement| match statement {
            Statement::Set(name, value) => {
                vec![format!("{} = {}", self.name(name), self.expression(value))]
            }
            Statement::Call {
                names,
                method,
                arguments,
            } => {
                let [first, second] = names.each_ref().map(|name| self.name(name));
                let [time, q, p] = arguments
                    .each_ref()
                    .map(|argument| self.expression(argument));
                let step = if method.id == "flow" {
                    "R".into()
                } else {
                    (self.method_name)(&method.id)
                };
                vec![format!("({first}, {second}) = {step}({time})({q}, {p})")]
            }
            Statement::Repeat(repeat) => {
                let head = repeat
                    .count
                    .map_or("repeat until converged:".into(), |count| {
                        format!("repeat {count} times:")
                    });
                let body = self
                    .lines(&repeat.body)
                    .into_iter()
                    .map(|line| format!("{INDENT}{line}"));
                [head].into_iter().chain(body).collect()
            }
        };
        statements.iter().flat_map(lines).collect()
    }

    fn name(&self, name: &str) -> String {
        let subscript = |c| digits::subscript(c).unwrap_or(c);
        match name {
            "q" | "p" if self.has_levels => format!("{name}ₙ"),
            "q_new" | "p_new" => format!("{}ₙ₊₁", &name[..1]),
            "q_old" | "p_old" => format!("{}ₙ₋₁", &name[..1]),
            "xi" => "ξ".into(),
            _ => {
                let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
                let letters = formula::greek(stem).map_or(stem.into(), String::from);
                letters
                    + &name[stem.len()..]
                        .chars()
                        .map(subscript)
                        .collect::<String>()
            }
        }
    }

    fn expression(&self, expression: &Expression) -> String {
        let operand = |operand: &Operand| match operand {
            Operand::Name(name, _) => self.name(name),
            Operand::Evaluation(arguments, _) => {
                let function = if arguments.len() == 1 { "g" } else { "g′" };
                match arguments
                    .iter()
                    .map(|argument| self.expression(argument))
                    .join(", ")
                    .as_str()
                {
                    "qₙ" | "qₙ, pₙ" => format!("{function}ₙ"),
                    "qₙ₊₁" | "qₙ₊₁, pₙ₊₁" => format!("{function}ₙ₊₁"),
                    "qₙ₋₁" | "qₙ₋₁, pₙ₋₁" => format!("{function}ₙ₋₁"),
                    list => format!("{function}({list})"),
                }
            }
        };
        expression::filled_in(
            &expression.formula.printed().replace("sqrt", "√"),
            expression.operands.iter().map(operand),
        )
    }
}
