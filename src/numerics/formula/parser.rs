//! A recursive-descent parser for formulas. It follows the usual precedence, and refuses what could mean two things.
//!
//! ```text
//! conjunction = comparison { & comparison }
//! comparison  = sum { (< | <= | > | >= | == | !=) sum }
//! sum         = product { (+ | −) product }
//! product     = signed { (* | /) signed | power }
//! signed      = [+ | −] power
//! power       = atom [ ^ signed ]
//! atom        = number | name | (conjunction) | |conjunction|
//!             | function [^ number] argument | function (conjunction, …)
//! ```

use std::f64::consts::E;
use std::ops::Range;

use super::compounds::Compound;
use super::error::{FormulaError, FormulaFault};
use super::functions::Function;
use super::tape::{Id, Node, Operator, Recorder};
use super::tokens::{self, Token, TokenKind};
use super::{Name, Tape};

const MAX_DEPTH: usize = 64;

type ParseResult = Result<Id, FormulaError>;

/// Parses the `tokens`, which were read from these `characters`, to a tape.
pub(super) fn parse(characters: &[char], tokens: &[Token]) -> Result<Tape, FormulaError> {
    let mut parser = Parser {
        characters,
        tokens,
        next: 0,
        depth: 0,
        is_between_bars: false,
        tape: Recorder::default(),
    };
    let result = parser.conjunction()?;
    match parser.peek() {
        None => Ok(parser.tape.finish(result)),
        Some(TokenKind::Sign(')')) => Err(parser.error_here(FormulaFault::UnopenedBracket)),
        Some(_) => Err(parser.error_here(FormulaFault::MissingOperator)),
    }
}

/// Parses a formula from the built-in tables, which may use functions that a user cannot type.
pub(super) fn built_in(text: &str) -> Tape {
    tokens::read_with(text, true)
        .and_then(|(characters, tokens)| parse(&characters, &tokens))
        .expect("the tables are tested")
}

/// The state of the parser. Most of its methods parse one rule of the grammar, and return the id of its node on the
/// tape.
struct Parser<'a> {
    characters: &'a [char],
    tokens: &'a [Token],
    /// The index of the next token.
    next: usize,
    depth: usize,
    /// Whether the next bar closes an absolute value, rather than opening one.
    is_between_bars: bool,
    tape: Recorder,
}

impl Parser<'_> {
    /// Parses comparisons joined by `&`, which is the grammar's top rule.
    fn conjunction(&mut self) -> ParseResult {
        let mut all = self.comparison()?;
        while self.peek() == Some(TokenKind::Sign('&')) {
            let error = self.error_here(FormulaFault::AndWithoutComparisons);
            self.next += 1;
            let next = self.comparison()?;
            if !self.tape.is_a_condition(all) || !self.tape.is_a_condition(next) {
                return Err(error);
            }
            all = self.tape.binary(Operator::MaskedMultiply, all, next);
        }
        Ok(all)
    }

    /// Parses a sum or a chain of comparisons. As in mathematics, −1 < x < 1 holds where both comparisons do.
    fn comparison(&mut self) -> ParseResult {
        let (mut left, mut all) = (self.sum()?, None);
        while let Some(TokenKind::Sign(sign @ ('<' | '≤' | '>' | '≥' | '=' | '≠'))) = self.peek()
        {
            self.next += 1;
            let right = self.sum()?;
            let test = match sign {
                '<' => self.tape.binary(Operator::Less, left, right),
                '>' => self.tape.binary(Operator::Less, right, left),
                '≤' => self.tape.binary(Operator::AtMost, left, right),
                '≥' => self.tape.binary(Operator::AtMost, right, left),
                '=' => self.tape.binary(Operator::Equal, left, right),
                _ => self.tape.binary(Operator::Unequal, left, right),
            };
            let both = |all| self.tape.binary(Operator::MaskedMultiply, all, test);
            (left, all) = (right, Some(all.map_or(test, both)));
        }
        Ok(all.unwrap_or(left))
    }

    fn sum(&mut self) -> ParseResult {
        let mut sum = self.product()?;
        while let Some(operator) = self.operator([('+', Operator::Add), ('-', Operator::Subtract)])
        {
            let term = self.product()?;
            sum = self.tape.binary(operator, sum, term);
        }
        Ok(sum)
    }

    /// Parses factors joined by `*`, by `/` or by nothing. It refuses an implicit factor after a divisor, as in `1/2u`.
    fn product(&mut self) -> ParseResult {
        let start = self.next;
        let mut product = self.signed()?;
        // Where the divisor begins, if the last factor was one.
        let mut divisor = None;
        loop {
            let written = self.operator([('*', Operator::Multiply), ('/', Operator::Divide)]);
            let (operator, here) = (written.unwrap_or(Operator::Multiply), self.next);
            let mut factor = match written {
                Some(_) => self.signed()?,
                None if self.peek() == Some(TokenKind::Sign('|'))
                    && !self.is_between_bars
                    && (self.tape.is_a_condition(product) || self.is_an_or()) =>
                {
                    return Err(self.error_here(FormulaFault::BarAfterComparison));
                }
                None if self.factor_follows() => self.power()?,
                None => return Ok(product),
            };
            if written.is_none()
                && let Some(divisor) = divisor
            {
                let [top, bottom, rest, all] = [
                    start..divisor,
                    divisor..self.next,
                    here..self.next,
                    start..here,
                ]
                .map(|tokens| self.text(tokens));
                return Err(self.ambiguous(
                    start,
                    format!("{top}({bottom})"),
                    format!("({all}){rest}"),
                ));
            }
            divisor = (operator == Operator::Divide).then_some(here);
            let is_switched = self.tape.is_switched(product) || self.tape.is_switched(factor);
            let operator = match operator {
                Operator::Multiply if is_switched => Operator::MaskedMultiply,
                Operator::Divide if self.tape.is_switched(product) => {
                    // So that (x > 0)/x is 0 where the condition fails.
                    let one = self.tape.number(1.0);
                    factor = self.tape.binary(operator, one, factor);
                    Operator::MaskedMultiply
                }
                _ => operator,
            };
            product = self.tape.binary(operator, product, factor);
        }
    }

    fn signed(&mut self) -> ParseResult {
        if self.take('-') {
            let size = self.power()?;
            return Ok(self.tape.record(Node::Negated(size)));
        }
        self.take('+');
        self.power()
    }

    fn power(&mut self) -> ParseResult {
        let (start, base_kind) = (self.next, self.peek());
        let base = self.atom()?;
        let is_typed = self.peek() == Some(TokenKind::Sign('^'));
        let first = self.next + 1;
        let Some(exponent) = self.exponent()? else {
            return Ok(base);
        };
        // u^2v is always read one way, but e^2u is not.
        if is_typed
            && matches!(
                base_kind,
                Some(TokenKind::Number(_) | TokenKind::Constant(E))
            )
            && matches!(self.peek(), Some(TokenKind::Name(_)))
            && self.tokens[self.next - 1].kind != TokenKind::Sign(')')
            && self.tokens[self.next - 1].at.end == self.tokens[self.next].at.start
        {
            self.next += 1;
            let [base, exponent, power, letter] = [
                start..first,
                first..self.next,
                start..self.next - 1,
                self.next - 1..self.next,
            ]
            .map(|tokens| self.text(tokens));
            return Err(self.ambiguous(
                start,
                format!("{base}({exponent})"),
                format!("({power}){letter}"),
            ));
        }
        Ok(self.tape.binary(Operator::Power, base, exponent))
    }

    /// Parses a superscript, or `^` and its operand, if one comes next.
    fn exponent(&mut self) -> Result<Option<Id>, FormulaError> {
        if let Some(TokenKind::Superscript(power)) = self.peek() {
            self.next += 1;
            return Ok(Some(self.tape.number(power)));
        }
        // MATLAB reads a chain of powers from the left, and mathematics from the right.
        let is_dotted = |ahead: usize| {
            let token = self
                .tokens
                .get(self.next + ahead)
                .filter(|token| token.kind == TokenKind::Sign('^'));
            token.is_some_and(|token| self.characters[..token.at.start].ends_with(&['.']))
        };
        if is_dotted(0) && is_dotted(2) {
            return Err(self.error_here(FormulaFault::ChainOfPowers));
        }
        self.take('^')
            .then(|| self.nested(Self::signed))
            .transpose()
    }

    fn atom(&mut self) -> ParseResult {
        let kind = self.peek();
        self.next += 1;
        match kind {
            Some(TokenKind::Number(value) | TokenKind::Constant(value)) => {
                Ok(self.tape.number(value))
            }
            Some(TokenKind::Name(name)) => Ok(self.tape.name(name)),
            Some(TokenKind::Sign('(')) => self.enclosed(')'),
            Some(TokenKind::Sign('|')) => {
                let inside = self.enclosed('|')?;
                Ok(self.tape.call("abs", inside))
            }
            Some(TokenKind::Function(function)) => self.nested(|parser| parser.call(function)),
            Some(TokenKind::Compound(compound)) => self.nested(|parser| parser.compound(compound)),
            _ => {
                self.next -= 1;
                Err(self.error_here(FormulaFault::MissingOperand))
            }
        }
    }

    /// Parses the expression after an opening bracket or bar, and its `closing` one.
    fn enclosed(&mut self, closing: char) -> ParseResult {
        Ok(self.list(closing)?[0])
    }

    /// Parses the expressions after an opening bracket or bar, and its `closing` one. There can be several only between
    /// the brackets of a [`Compound`], since commas are tokens nowhere else.
    fn list(&mut self, closing: char) -> Result<Vec<Id>, FormulaError> {
        let opening = self.tokens[self.next - 1].at.clone();
        let outside = std::mem::replace(&mut self.is_between_bars, closing == '|');
        let mut inside = vec![self.nested(Self::conjunction)?];
        while closing == ')' && self.take(',') {
            inside.push(self.nested(Self::conjunction)?);
        }
        self.is_between_bars = outside;
        match self.peek() {
            _ if self.take(closing) => Ok(inside),
            None | Some(TokenKind::Sign(_)) => {
                Err(FormulaError::new(opening, FormulaFault::UnclosedBracket))
            }
            Some(_) => Err(self.error_here(FormulaFault::MissingOperator)),
        }
    }

    /// Parses the arguments of a function of several arguments, and records its definition with them filled in.
    fn compound(&mut self, compound: Compound) -> ParseResult {
        let (name, formula) = (self.next - 1, built_in(compound.formula()));
        let (count, mut arguments) = (formula.names().count(), Vec::new());
        while arguments.len() < count && self.take('(') {
            arguments.extend(self.list(')')?);
            if !compound.is_latex() {
                break;
            }
        }
        if arguments.len() != count {
            let function = self.text(name..name + 1);
            let fault = if compound.is_latex() {
                FormulaFault::LatexArgumentCount { function, count }
            } else {
                FormulaFault::ArgumentCount { function, count }
            };
            return Err(FormulaError::new(self.span(name..self.next), fault));
        }
        let argument = |_: &mut Recorder, name: Name| {
            arguments[usize::from(name.as_str().as_bytes()[0] - b'a')]
        };
        Ok(self.tape.replay(&formula, argument)[formula.len() - 1])
    }

    /// Parses what follows a function's name: `(u)`, `u`, `2u`, or the same after a power, as in `sin²u`.
    fn call(&mut self, function: Function) -> ParseResult {
        let name = self.next - 1;
        let ahead: Vec<TokenKind> = (self.tokens[self.next..].iter().take(4))
            .map(|token| token.kind)
            .collect();
        let power = match ahead[..] {
            [TokenKind::Superscript(power), ..] if power > 0.0 => Some((power, 1)),
            [TokenKind::Sign('^'), TokenKind::Number(power), ..] => Some((power, 2)),
            [
                TokenKind::Sign('^'),
                TokenKind::Sign('('),
                TokenKind::Number(power),
                TokenKind::Sign(')'),
            ] => Some((power, 4)),
            [TokenKind::Superscript(_) | TokenKind::Sign('^'), ..] => {
                let name = function.name();
                return Err(self.error_here(FormulaFault::PowerOfFunction { name }));
            }
            _ => None,
        };
        self.next += power.map_or(0, |(_, tokens)| tokens);
        let argument = if matches!(self.peek(), Some(TokenKind::Sign('(' | '|'))) {
            self.atom()?
        } else {
            self.bare_argument(name)?
        };
        let value = self.tape.record(Node::Call(function, argument));
        Ok(power.map_or(value, |(power, _)| {
            let power = self.tape.number(power);
            self.tape.binary(Operator::Power, value, power)
        }))
    }

    /// Parses an argument with no brackets, of the function whose token has the index `name`. The argument ends after
    /// its first letter, and is refused if it could be read as going on.
    fn bare_argument(&mut self, name: usize) -> ParseResult {
        let first = self.next;
        let mut argument = self.atom()?;
        while matches!(
            self.tokens[self.next - 1].kind,
            TokenKind::Number(_) | TokenKind::Constant(_)
        ) && matches!(
            self.peek(),
            Some(TokenKind::Constant(_) | TokenKind::Name(_))
        ) {
            let factor = self.atom()?;
            argument = self.tape.binary(Operator::Multiply, argument, factor);
        }
        let end = self.next;
        let is_constant = matches!(
            self.tokens[end - 1].kind,
            TokenKind::Number(_) | TokenKind::Constant(_)
        );
        match self.peek() {
            Some(TokenKind::Superscript(_) | TokenKind::Sign('^')) => drop(self.exponent()?),
            Some(TokenKind::Sign(sign @ ('/' | '*'))) if sign == '/' || is_constant => {
                self.next += 1;
                self.signed()?;
            }
            Some(TokenKind::Name(_) | TokenKind::Constant(_) | TokenKind::Sign('(')) => {
                self.power()?;
            }
            _ => return Ok(argument),
        }
        let [function, short, long, rest] =
            [name..first, first..end, first..self.next, end..self.next]
                .map(|tokens| self.text(tokens));
        Err(self.ambiguous(
            name,
            format!("{function}({long})"),
            format!("{function}({short}){rest}"),
        ))
    }

    /// Calls `read` one level of nesting deeper, and fails beyond [`MAX_DEPTH`].
    fn nested(&mut self, read: impl FnOnce(&mut Self) -> ParseResult) -> ParseResult {
        // A function and its brackets are one level.
        let step =
            usize::from(self.peek() != Some(TokenKind::Sign('(')) || !self.is_after_a_name());
        self.depth += step;
        if self.depth > MAX_DEPTH {
            return Err(self.error_here(FormulaFault::TooDeep { max: MAX_DEPTH }));
        }
        let outcome = read(self);
        self.depth -= step;
        outcome
    }

    /// Whether a bar comes next with a space after it and a comparison before it, as in `x > 1 || x < -1`.
    fn is_an_or(&self) -> bool {
        let rest = &self.characters[self.tokens[self.next].at.start..];
        let compares = |token: &Token| matches!(token.kind, TokenKind::Sign('<' | '>' | '≤' | '≥'));
        matches!(rest, ['|', ' ', ..] | ['|', '|', ' ', ..])
            && self.tokens[..self.next].iter().any(compares)
    }

    fn is_after_a_name(&self) -> bool {
        self.tokens[self.next - 1].kind.is_a_function()
    }

    /// Whether a factor follows with no sign before it, as in `2u`.
    fn factor_follows(&self) -> bool {
        match self.peek() {
            Some(TokenKind::Constant(_) | TokenKind::Name(_) | TokenKind::Sign('(')) => true,
            Some(TokenKind::Sign('|')) => !self.is_between_bars,
            kind => kind.is_some_and(TokenKind::is_a_function),
        }
    }

    fn peek(&self) -> Option<TokenKind> {
        self.tokens.get(self.next).map(|token| token.kind)
    }

    /// Consumes the next token if it is this `sign`, and returns whether it was.
    fn take(&mut self, sign: char) -> bool {
        let is_next = self.peek() == Some(TokenKind::Sign(sign));
        self.next += usize::from(is_next);
        is_next
    }

    /// Consumes the next token if it is one of the two signs, and returns its operator.
    fn operator(&mut self, choices: [(char, Operator); 2]) -> Option<Operator> {
        let chosen = choices.into_iter().find(|&(sign, _)| self.take(sign));
        chosen.map(|(_, operator)| operator)
    }

    /// Returns the range of characters that a range of `tokens` covers.
    fn span(&self, tokens: Range<usize>) -> Range<usize> {
        self.tokens[tokens.start].at.start..self.tokens[tokens.end - 1].at.end
    }

    fn text(&self, tokens: Range<usize>) -> String {
        self.characters[self.span(tokens)].iter().collect()
    }

    /// Returns an error at the next token, or at the end of the text.
    fn error_here(&self, fault: FormulaFault) -> FormulaError {
        let end = self.characters.len();
        let at = self
            .tokens
            .get(self.next)
            .map_or(end..end + 1, |token| token.at.clone());
        FormulaError::new(at, fault)
    }

    /// Returns the error that the tokens from `start` to here are ambiguous, with the two ways to write them.
    fn ambiguous(&self, start: usize, one: String, other: String) -> FormulaError {
        FormulaError {
            at: self.span(start..self.next),
            fault: FormulaFault::Ambiguous {
                text: self.text(start..self.next),
                one,
                other,
            },
        }
    }
}
