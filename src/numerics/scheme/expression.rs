//! An expression is a formula in a scheme.
//!
//! Its names and its calls of g and dg are replaced by placeholders, and the parser of all other formulas reads the
//! rest. So a scheme has their functions, their spellings and their messages.

use super::error::{Place, SchemeError, SchemeFault};
use super::span::Span;
use crate::numerics::formula::{self, Formula, FormulaError, FormulaFault, Name};

#[derive(Debug)]
pub struct Expression {
    pub place: Place,
    /// The formula, with a placeholder for each operand.
    pub formula: Formula,
    pub operands: Vec<Operand>,
}

#[derive(Debug)]
pub enum Operand {
    Name(String, Place),
    /// A call of g, with one argument, or of dg, with two.
    Evaluation(Vec<Expression>, Place),
}

/// Returns the name that stands for the operand with this `index`. All have the same length.
fn placeholder(index: usize) -> String {
    format!("v_{index:03}")
}

/// Replaces each placeholder in `text` by the corresponding one of the `operands`.
pub fn filled_in(text: &str, operands: impl IntoIterator<Item = String>) -> String {
    // A user's name may look like a placeholder, so no text is searched after it has been put in.
    let (operands, mut pieces): (Vec<String>, _) =
        (operands.into_iter().collect(), text.split("v_"));
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (index, rest) = piece.split_at_checked(3).unwrap_or(("", piece));
        filled.extend(
            index
                .parse()
                .ok()
                .and_then(|index: usize| operands.get(index))
                .cloned(),
        );
        filled += rest;
    }
    filled
}

/// Returns the length of the number that the `text` begins with, so that the e of 1e-3 is not taken for a name.
fn number_length(text: Span) -> usize {
    let digits = text.count(|c| c.is_ascii_digit() || c == '.');
    match text.after(digits).characters {
        ['e' | 'E', '0'..='9', ..] | ['e' | 'E', '+' | '-' | '−', '0'..='9', ..] => digits + 2,
        _ => digits,
    }
}

/// The text that the formula parser gets.
#[derive(Default)]
struct Rewritten<'a> {
    text: String,
    /// For each character of the text, the part of the line that it stands for.
    origins: Vec<Span<'a>>,
    /// The operands as they were typed.
    typed: Vec<Span<'a>>,
}

impl<'a> Rewritten<'a> {
    fn keep(&mut self, span: Span<'a>) {
        self.text.extend(span.characters);
        self.origins
            .extend((0..span.len()).map(|at| span.part(at..at + 1)));
    }

    /// Writes a placeholder for `operand`, which the span `rest` follows.
    fn replace(&mut self, operand: Span<'a>, rest: Span) {
        let name = placeholder(self.typed.len());
        let text = match rest.trimmed().characters {
            // The parser would take a long name before a bracket for a misspelt function.
            ['(' | '[' | '{', ..] => format!("({name})"),
            _ if rest.count(|c| c.is_alphanumeric() && !formula::SUPERSCRIPTS.contains(&c)) > 0 => {
                name + " "
            }
            _ => name,
        };
        self.origins
            .extend(std::iter::repeat_n(operand, text.len()));
        self.text += &text;
        self.typed.push(operand);
    }

    /// Turns an error in the text into one in the `whole` span that it came from.
    fn error(&self, FormulaError { at, fault }: FormulaError, whole: Span) -> SchemeError {
        let place = |index: usize| {
            self.origins
                .get(index)
                .map_or(whole.after(whole.len()).place(), |span| span.place())
        };
        let (first, last) = (place(at.start), place(at.end.saturating_sub(1)));
        let restored = |text: String| filled_in(&text, self.typed.iter().map(Span::to_string));
        let fault = match fault {
            FormulaFault::Ambiguous { text, one, other } => {
                let [text, one, other] = [text, one, other].map(restored);
                FormulaFault::Ambiguous { text, one, other }
            }
            fault => fault,
        };
        Place {
            at: first.at.start..last.at.end,
            ..first
        }
        .error(SchemeFault::Formula(fault))
    }
}

impl Expression {
    /// Parses a trimmed `span`. `is_a_step` says whether a name is that of a method or of the flow.
    pub fn parse(span: Span, is_a_step: &dyn Fn(&str) -> bool) -> Result<Self, SchemeError> {
        let (mut rest, mut rewritten, mut operands) = (span, Rewritten::default(), Vec::new());
        while rest.len() > 0 {
            let word = rest.name();
            let (name, after) = (word.to_name(), rest.after(word.len()));
            let is_a_module = matches!(after.characters, ['.', 'a'..='z', ..]);
            let kept = match word.len() {
                0 => number_length(rest).max(1),
                length if is_a_module => length + 1 + after.after(1).name().len(),
                length if name.starts_with('\\') || formula::is_a_known_word(&name) => length,
                _ => 0,
            };
            if kept > 0 {
                rewritten.keep(rest.part(0..kept));
                rest = rest.after(kept);
                continue;
            }
            let (operand, after) = match (name.as_str(), after.trimmed()) {
                ("g" | "dg", list) if list.opens_a_bracket() => {
                    let (arguments, after) = list.arguments()?;
                    if arguments.len() != name.len() {
                        let usage = if name == "g" { "g(q)" } else { "dg(q, p)" };
                        return Err(word.error(SchemeFault::Arguments(usage.into())));
                    }
                    let parsed = arguments
                        .into_iter()
                        .map(|span| Self::parse(span, is_a_step));
                    let place = rest.part(0..rest.len() - after.len()).place();
                    (
                        Operand::Evaluation(parsed.collect::<Result<_, _>>()?, place),
                        after,
                    )
                }
                (_, list) if list.opens_a_bracket() && is_a_step(&name) => {
                    return Err(word.error(SchemeFault::NeedsTwoNames(name)));
                }
                _ => (Operand::Name(name, word.place()), after),
            };
            rewritten.replace(rest.part(0..rest.len() - after.len()), after);
            operands.push(operand);
            rest = after;
        }
        let formula = Formula::parse_with_names(&rewritten.text)
            .map_err(|error| rewritten.error(error, span))?;
        Ok(Self {
            place: span.place(),
            formula,
            operands,
        })
    }

    /// Returns the operand that a `name` in the formula stands for, if it is a placeholder.
    pub fn operand(&self, name: Name) -> Option<&Operand> {
        self.operands
            .get(name.as_str().strip_prefix("v_")?.parse::<usize>().ok()?)
    }
}
