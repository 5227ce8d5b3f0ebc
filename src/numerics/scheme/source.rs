//! Parses the lines of a scheme into statements.

use super::error::{Place, SchemeError, SchemeFault};
use super::expression::Expression;
use super::limits::{MAX_CHARACTERS, MAX_COUNT, MAX_DEPTH, MAX_LINE_LENGTH, MAX_PARAMETERS};
use super::span::Span;
use crate::numerics::formula::{self, Formula, Name, Parameters};

/// The names that a scheme cannot set, besides those of functions and constants.
const RESERVED: [&str; 7] = ["h", "omega", "flow", "start", "parameter", "repeat", "end"];

/// A parsed scheme.
#[derive(Debug)]
pub struct Source {
    pub statements: Vec<Statement>,
    /// The method that takes the first step of a two-step method.
    pub start: Option<MethodName>,
    /// The parameters, with the values that the text gives them.
    pub parameters: Parameters,
    /// The last line that is not empty.
    pub end: Place,
}

#[derive(Debug)]
pub struct MethodName {
    pub id: String,
    pub place: Place,
}

#[derive(Debug)]
pub enum Statement {
    Set(String, Expression),
    /// `a, b = method(time, a, b)`.
    Call {
        names: [String; 2],
        method: MethodName,
        arguments: Box<[Expression; 3]>,
    },
    Repeat(Loop),
}

#[derive(Debug)]
pub struct Loop {
    /// The number of rounds, or `None` to repeat until convergence.
    pub count: Option<usize>,
    pub body: Vec<Statement>,
    pub place: Place,
}

impl Statement {
    pub fn place(&self) -> &Place {
        match self {
            Self::Set(_, value) => &value.place,
            Self::Call { method, .. } => &method.place,
            Self::Repeat(repeat) => &repeat.place,
        }
    }

    /// Returns the names that the statement sets.
    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::Set(name, _) => vec![name],
            Self::Call { names, .. } => names.iter().map(String::as_str).collect(),
            Self::Repeat(repeat) => repeat.body.iter().flat_map(Self::names).collect(),
        }
    }
}

struct Parser<'a> {
    source: Source,
    /// The loops that have begun and not ended, the innermost last.
    open: Vec<Loop>,
    is_a_step: &'a dyn Fn(&str) -> bool,
}

impl Source {
    /// Parses a scheme's `text`. `is_a_step` says whether a name is that of a method or of the flow.
    pub fn parse(text: &str, is_a_step: &dyn Fn(&str) -> bool) -> Result<Self, SchemeError> {
        let source = Self {
            statements: Vec::new(),
            start: None,
            parameters: Parameters::new(),
            end: Place { line: 0, at: 0..0 },
        };
        let (mut parser, mut length) = (
            Parser {
                source,
                open: Vec::new(),
                is_a_step,
            },
            0,
        );
        for (number, line) in text.lines().enumerate() {
            let characters: Vec<char> = line.chars().take(MAX_CHARACTERS + 1).collect();
            let line = Span::from_line(number, &characters);
            length += line.len() + usize::from(number > 0);
            line.place().limit(length, MAX_CHARACTERS, "characters")?;
            let code = line
                .split_once('#')
                .map_or(line.trimmed(), |(code, _)| code);
            code.place()
                .limit(code.len(), MAX_LINE_LENGTH, "characters in a line")?;
            if code.len() > 0 {
                parser.source.end = code.place();
                parser.line(code)?;
            }
        }
        match parser.open.pop() {
            Some(repeat) => Err(repeat.place.error(SchemeFault::NoEnd)),
            None => Ok(parser.source),
        }
    }
}

/// Reads a name that is about to be set.
fn target(span: Span) -> Result<String, SchemeError> {
    let name = span.to_name();
    if span.len() == 0 || span.name().len() < span.len() || name.starts_with('\\') {
        return Err(span.error(SchemeFault::NotAName(name)));
    }
    if RESERVED.contains(&name.as_str()) || formula::is_a_known_word(&name) {
        return Err(span.error(SchemeFault::Reserved(name)));
    }
    Ok(name)
}

fn method_name(span: Span) -> MethodName {
    MethodName {
        id: span.to_string().replace('_', "-"),
        place: span.place(),
    }
}

impl Parser<'_> {
    /// Parses a `line` that has no comment and is not empty.
    fn line(&mut self, line: Span) -> Result<(), SchemeError> {
        let word = line.name();
        let rest = line.after(word.len()).trimmed();
        let is_set = matches!(rest.characters, ['=' | ',', ..]);
        let keyword = if is_set {
            String::new()
        } else {
            word.to_string().to_lowercase()
        };
        let statement = match keyword.as_str() {
            "start" | "parameter" if !self.open.is_empty() => {
                return Err(word.error(SchemeFault::InALoop));
            }
            "start" if self.source.start.is_some() => {
                return Err(word.error(SchemeFault::Twice("start".into())));
            }
            "start" => {
                self.source.start = Some(method_name(rest));
                return Ok(());
            }
            "parameter" => return self.parameter(rest),
            "repeat" => return self.begin_loop(line, rest),
            "end" if rest.len() == 0 => Statement::Repeat(
                self.open
                    .pop()
                    .ok_or_else(|| line.error(SchemeFault::NoRepeat))?,
            ),
            _ => self.assignment(line)?,
        };
        let block = self
            .open
            .last_mut()
            .map_or(&mut self.source.statements, |repeat| &mut repeat.body);
        block.push(statement);
        Ok(())
    }

    /// Parses the `rest` of a line after the word `parameter`.
    fn parameter(&mut self, rest: Span) -> Result<(), SchemeError> {
        let (left, right) = rest
            .split_once('=')
            .ok_or_else(|| rest.error(SchemeFault::NotANumber))?;
        let text = target(left)?;
        if ["q", "p", "q_old", "p_old", "xi"].contains(&text.as_str()) {
            return Err(left.error(SchemeFault::Reserved(text)));
        }
        // The flags and the scenes must be able to name it.
        let name = Formula::parse_with_names(&text)
            .ok()
            .and_then(|formula| formula.names().next());
        let name: Name = name
            .filter(|name| name.as_str() == text)
            .ok_or_else(|| left.error(SchemeFault::NotAParameter))?;
        let value = Expression::parse(right, self.is_a_step)?.formula.constant();
        let value = value
            .filter(|value| value.is_finite())
            .ok_or_else(|| right.error(SchemeFault::NotANumber))?;
        if self.source.parameters.insert(name, value).is_some() {
            return Err(left.error(SchemeFault::Twice(text)));
        }
        left.place()
            .limit(self.source.parameters.len(), MAX_PARAMETERS, "parameters")
    }

    /// Parses a `line` that has this `rest` after the word `repeat`.
    fn begin_loop(&mut self, line: Span, rest: Span) -> Result<(), SchemeError> {
        let words = rest.to_string();
        let count = if words.split_whitespace().eq(["until", "converged"]) {
            None
        } else {
            let count = words
                .parse()
                .ok()
                .filter(|count| (1..=MAX_COUNT).contains(count));
            Some(count.ok_or_else(|| line.error(SchemeFault::NotACount { max: MAX_COUNT }))?)
        };
        self.open.push(Loop {
            count,
            body: Vec::new(),
            place: line.place(),
        });
        line.place()
            .limit(self.open.len(), MAX_DEPTH, "loops inside each other")
    }

    fn assignment(&self, line: Span) -> Result<Statement, SchemeError> {
        let (left, right) = line
            .split_once('=')
            .ok_or_else(|| line.error(SchemeFault::NotAStatement))?;
        let left = match left.characters {
            ['(', .., ')'] | ['[', .., ']'] => left.part(1..left.len() - 1).trimmed(),
            _ => left,
        };
        let Some((first, second)) = left.split_once(',') else {
            return Ok(Statement::Set(
                target(left)?,
                Expression::parse(right, self.is_a_step)?,
            ));
        };
        let names = [target(first)?, target(second)?];
        if names[0] == names[1] {
            return Err(left.error(SchemeFault::SameName));
        }
        let method = right.part(0..right.count(|c| c.is_ascii_alphanumeric() || "_-".contains(c)));
        let list = right.after(method.len()).trimmed();
        if method.len() == 0 || !list.opens_a_bracket() {
            return Err(right.error(SchemeFault::NotACall));
        }
        let (arguments, after) = list.arguments()?;
        if !matches!(after.characters, [] | [';']) {
            return Err(after
                .trimmed()
                .error(SchemeFault::NeedsTwoNames(method.to_string())));
        }
        let [time, q, p] = arguments[..] else {
            let usage = format!("{method}(h, q, p), with a point in any decimal");
            return Err(right.error(SchemeFault::Arguments(usage)));
        };
        let parse = |span| Expression::parse(span, self.is_a_step);
        Ok(Statement::Call {
            names,
            method: method_name(method),
            arguments: Box::new([parse(time)?, parse(q)?, parse(p)?]),
        })
    }
}
