//! A span is a piece of a scheme's line that knows its place, so that an error can point at it.

use std::fmt;
use std::ops::Range;

use super::error::{Place, SchemeError, SchemeFault};
use crate::numerics::formula::{self, FormulaFault};

#[derive(Clone, Copy)]
pub struct Span<'a> {
    pub characters: &'a [char],
    line: usize,
    /// The index in the line of the first character.
    start: usize,
}

impl<'a> Span<'a> {
    pub fn from_line(line: usize, characters: &'a [char]) -> Self {
        Self {
            characters,
            line,
            start: 0,
        }
    }

    pub fn len(self) -> usize {
        self.characters.len()
    }

    pub fn part(self, range: Range<usize>) -> Self {
        Self {
            start: self.start + range.start,
            characters: &self.characters[range],
            ..self
        }
    }

    pub fn after(self, count: usize) -> Self {
        self.part(count..self.len())
    }

    pub fn trimmed(self) -> Self {
        let is_ink = |c: &char| !c.is_whitespace();
        let end = self
            .characters
            .iter()
            .rposition(is_ink)
            .map_or(0, |last| last + 1);
        self.part(self.characters.iter().position(is_ink).unwrap_or(0)..end)
    }

    /// Splits at the first `sign`, and trims both sides.
    pub fn split_once(self, sign: char) -> Option<(Self, Self)> {
        let at = self.characters.iter().position(|&c| c == sign)?;
        Some((self.part(0..at).trimmed(), self.after(at + 1).trimmed()))
    }

    /// Returns the number of characters at the start that satisfy `belongs`.
    pub fn count(self, belongs: impl Fn(char) -> bool) -> usize {
        self.characters.iter().take_while(|&&c| belongs(c)).count()
    }

    /// Returns the name that the span begins with, which may be empty. A Greek letter stands alone, so that hω is a
    /// product, but it may have a subscript.
    pub fn name(self) -> Self {
        let stem = match self.characters {
            ['\\', ..] => 1 + self.after(1).count(|c| c.is_ascii_alphabetic()),
            [first, ..] if first.is_ascii_alphabetic() => self.count(|c| c.is_ascii_alphanumeric()),
            [first, ..] if first.is_alphabetic() => 1,
            _ => return self.part(0..0),
        };
        let mut end = stem
            + self
                .after(stem)
                .count(|c| c.is_ascii_digit() || ('₀'..='₉').contains(&c));
        if self.characters.get(end) == Some(&'_') {
            end += self
                .after(end)
                .count(|c| c.is_ascii_alphanumeric() || c == '_');
        }
        self.part(0..end)
    }

    /// Returns the name that the span spells. All spellings of ω and of ξ give the same name.
    pub fn to_name(self) -> String {
        let text = self.to_string();
        match (
            text.as_str(),
            text.strip_prefix('\\').and_then(formula::greek),
        ) {
            ("ω" | "\\omega", _) => "omega".into(),
            ("ξ" | "\\xi", _) => "xi".into(),
            (_, Some(letter)) => letter.into(),
            _ => text,
        }
    }

    /// Splits the list in the brackets that the span begins with. Returns its items, and the span after it.
    pub fn arguments(self) -> Result<(Vec<Self>, Self), SchemeError> {
        let (mut items, mut depth, mut first) = (Vec::new(), 0, 1);
        for (index, c) in self.characters.iter().enumerate() {
            depth += i32::from("([{".contains(*c)) - i32::from(")]}".contains(*c));
            if depth == 0 || (depth == 1 && *c == ',') {
                items.push(self.part(first..index).trimmed());
                first = index + 1;
            }
            if depth == 0 {
                return Ok((items, self.after(first)));
            }
        }
        Err(self
            .part(0..1)
            .error(SchemeFault::Formula(FormulaFault::UnclosedBracket)))
    }

    pub fn opens_a_bracket(self) -> bool {
        self.characters.first() == Some(&'(')
    }

    pub fn place(self) -> Place {
        Place {
            line: self.line,
            at: self.start..self.start + self.len(),
        }
    }

    pub fn error(self, fault: SchemeFault) -> SchemeError {
        self.place().error(fault)
    }
}

impl fmt::Display for Span<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.characters.iter().try_for_each(|c| write!(out, "{c}"))
    }
}
