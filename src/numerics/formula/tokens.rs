//! Cuts a text into numbers, names and signs, with one meaning for all their spellings.

use std::f64::consts::{E, PI};
use std::ops::Range;

use crate::numerics::formula::error::{Fault, FormulaError, nearest};
use crate::numerics::formula::functions::Function;

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const LONGEST: usize = 4000;
/// So that a line of Python can be pasted.
const MODULES: [&str; 3] = ["np", "numpy", "math"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    /// π or e.
    Constant(f64),
    Letter(char),
    Function(Function),
    /// One of `+ - * / ^ ( ) |`.
    Sign(char),
    /// A power in superscripts.
    Raised(f64),
}

pub(super) struct Token {
    pub kind: Kind,
    pub at: Range<usize>,
}

/// The characters of the trimmed text, with one kind of space, and its tokens.
pub(super) fn read(text: &str) -> Result<(Vec<char>, Vec<Token>), FormulaError> {
    read_with(text, false)
}

/// The same for a built-in derivative, which may use functions that are not on offer.
pub(super) fn read_with(
    text: &str,
    is_built_in: bool,
) -> Result<(Vec<char>, Vec<Token>), FormulaError> {
    let characters: Vec<char> = (text.trim().chars().take(LONGEST + 1))
        .map(|c| if c.is_whitespace() { ' ' } else { c })
        .collect();
    if characters.len() > LONGEST {
        let cause =
            format!("the text goes on, but a formula may have at most {LONGEST} characters");
        return Err(FormulaError::new(LONGEST..LONGEST + 1, cause));
    }
    let mut reader = Reader {
        characters: &characters,
        position: 0,
        is_built_in,
    };
    let mut tokens = Vec::new();
    loop {
        reader.take_while(|c| c == ' ');
        let start = reader.position;
        let Some(first) = reader.peek(0) else {
            return Ok((characters, tokens));
        };
        let kind = reader.token(first)?;
        tokens.push(Token {
            kind,
            at: start..reader.position,
        });
    }
}

/// Whether a comma stands between a non-zero whole part and exactly three digits, as in `10,000`.
pub fn is_ambiguous_comma(literal: &str) -> bool {
    literal.split_once(',').is_some_and(|(whole, fraction)| {
        whole.contains(|c: char| ('1'..='9').contains(&c))
            && fraction.len() == 3
            && fraction.bytes().all(|byte| byte.is_ascii_digit())
    })
}

struct Reader<'a> {
    characters: &'a [char],
    position: usize,
    is_built_in: bool,
}

impl Reader<'_> {
    fn peek(&self, ahead: usize) -> Option<char> {
        self.characters.get(self.position + ahead).copied()
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> String {
        let start = self.position;
        while self.peek(0).is_some_and(&belongs) {
            self.position += 1;
        }
        self.characters[start..self.position].iter().collect()
    }

    fn token(&mut self, first: char) -> Result<Kind, FormulaError> {
        if first.is_ascii_digit() || first == '.' {
            return self.number();
        }
        if first.is_ascii_alphabetic() {
            return self.word();
        }
        if first == '⁻' || SUPERSCRIPTS.contains(&first) {
            return self.raised();
        }
        self.position += 1;
        let refuse = |cause: &str| Err(FormulaError::new(self.position - 1..self.position, cause));
        Ok(match first {
            '*' if self.peek(0) == Some('*') => {
                self.position += 1;
                Kind::Sign('^')
            }
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | '|' => Kind::Sign(first),
            '−' | '–' => Kind::Sign('-'),
            '×' | '·' | '⋅' => Kind::Sign('*'),
            '÷' => Kind::Sign('/'),
            '[' | '{' => Kind::Sign('('),
            ']' | '}' => Kind::Sign(')'),
            '√' => Kind::Function(Function::named("sqrt").expect("it is in the table")),
            'π' => Kind::Constant(PI),
            'α'..='ω' | 'Α'..='Ω' if first.is_alphabetic() => Kind::Letter(first),
            '=' => return refuse("there is an “=”; type only the right-hand side"),
            ',' => return refuse("there is a comma, but every function takes one argument"),
            _ => return refuse(&format!("“{}” has no meaning", first.escape_debug())),
        })
    }

    fn number(&mut self) -> Result<Kind, FormulaError> {
        let start = self.position;
        let is_digit = |c: Option<char>| c.is_some_and(|c| c.is_ascii_digit());
        let mut literal = self.take_while(|c| c.is_ascii_digit() || c == '.');
        while self.peek(0) == Some(',') && is_digit(self.peek(1)) {
            self.position += 1;
            literal = format!("{literal},{}", self.take_while(|c| c.is_ascii_digit()));
        }
        let sign = self.peek(1).filter(|sign| "+-−".contains(*sign));
        let before_digits = 1 + usize::from(sign.is_some());
        if matches!(self.peek(0), Some('e' | 'E')) && is_digit(self.peek(before_digits)) {
            self.position += before_digits;
            let minus = if sign.is_some_and(|sign| sign != '+') {
                "-"
            } else {
                ""
            };
            literal = format!(
                "{literal}e{minus}{}",
                self.take_while(|c| c.is_ascii_digit())
            );
        }
        let decimal = literal.replace(',', ".");
        let fault = match decimal.parse::<f64>() {
            Err(_) => Fault::Unreadable(format!("“{literal}” is not a number")),
            Ok(value) if !value.is_finite() => Fault::NotFinite(literal),
            Ok(_) if is_ambiguous_comma(&literal) => Fault::Ambiguous(
                literal.clone(),
                literal.replace(',', ""),
                format!("{decimal} if the comma is a decimal one"),
            ),
            Ok(value) => return Ok(Kind::Number(value)),
        };
        Err(FormulaError {
            at: start..self.position,
            fault,
        })
    }

    fn raised(&mut self) -> Result<Kind, FormulaError> {
        let start = self.position;
        let lowered = |c| {
            let digit = SUPERSCRIPTS.iter().position(|&raised| raised == c);
            digit.map_or('-', |digit| char::from(b'0' + digit as u8))
        };
        let raised = self.take_while(|c| c == '⁻' || SUPERSCRIPTS.contains(&c));
        let power = raised.chars().map(lowered).collect::<String>().parse();
        power.map(Kind::Raised).map_err(|_| {
            FormulaError::new(start..self.position, format!("“{raised}” is not a power"))
        })
    }

    fn word(&mut self) -> Result<Kind, FormulaError> {
        let start = self.position;
        let mut word = self.take_while(|c| c.is_ascii_alphabetic());
        if MODULES.contains(&word.as_str()) && self.peek(0) == Some('.') {
            self.position += 1;
            word = self.take_while(|c| c.is_ascii_alphabetic());
        }
        // Else `log2(u)` would pass for log(2)·u.
        if word.eq_ignore_ascii_case("log") || self.is_built_in {
            word += &self.take_while(|c| c.is_ascii_digit());
        }
        let name = word.to_lowercase();
        let is_offered = self.is_built_in || Function::spellings().any(|known| known == name);
        match (name.as_str(), word.chars().next()) {
            ("e", Some('e')) => Ok(Kind::Constant(E)),
            ("pi", _) => Ok(Kind::Constant(PI)),
            ("xi", _) => Ok(Kind::Letter('ξ')),
            (_, Some(letter)) if word.len() == 1 => Ok(Kind::Letter(letter)),
            _ => (Function::named(&name).filter(|_| is_offered))
                .map(Kind::Function)
                .ok_or_else(|| {
                    let cause = format!("“{word}” is not a known name{}", suggestion(&word));
                    FormulaError::new(start..self.position, cause)
                }),
        }
    }
}

fn suggestion(word: &str) -> String {
    let (stem, last) = word.split_at(word.len().saturating_sub(1));
    let closest = nearest(word, Function::spellings().chain(["pi"]));
    let meant = match closest {
        _ if "uxyz".contains(last) && Function::spellings().any(|name| name == stem) => {
            format!("{stem}({last})")
        }
        _ if word.len() == 2 || stem == "pi" => format!("{stem}*{last}"),
        Some((name, slips)) if slips <= 2 => name.into(),
        Some((name, _)) => {
            return format!("; the nearest is {name}, and a parameter is one letter");
        }
        None => return String::new(),
    };
    format!("; did you mean {meant}?")
}

/// The formula as it would be printed.
pub(super) fn printed(characters: &[char], tokens: &[Token]) -> String {
    let mut text = String::new();
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let before = index.checked_sub(1).map(|before| &tokens[before]);
        let typed: String = characters[token.at.clone()].iter().collect();
        let follows_a_value = before.is_some_and(|before| match before.kind {
            Kind::Sign(sign) => ")|".contains(sign),
            kind => !matches!(kind, Kind::Function(_)),
        });
        let is_spaced = before.is_some_and(|before| {
            before.at.end < token.at.start
                && !matches!(before.kind, Kind::Sign('+' | '-' | '*' | '/' | '^'))
        });
        let kind_at = |ahead: usize| tokens.get(index + ahead).map(|token| token.kind);
        match (token.kind, kind_at(1)) {
            (Kind::Sign('^'), Some(Kind::Number(power)))
                if power.fract() == 0.0 && power < 10.0 && kind_at(2) != Some(Kind::Sign('^')) =>
            {
                text.push(SUPERSCRIPTS[power as usize]);
                index += 1;
            }
            (Kind::Sign('+'), _) if follows_a_value => text += " + ",
            (Kind::Sign('-'), _) if follows_a_value => text += " − ",
            (Kind::Sign('-'), _) => text.push('−'),
            (Kind::Sign('*'), _) => text.push('·'),
            (Kind::Sign(sign @ ('+' | '/' | '^' | ')')), _) => text.push(sign),
            (kind, _) => {
                text.extend(is_spaced.then_some(' '));
                match kind {
                    Kind::Constant(PI) => text.push('π'),
                    Kind::Letter(sign) | Kind::Sign(sign) => text.push(sign),
                    Kind::Function(_) => text += typed.rsplit('.').next().unwrap_or_default(),
                    _ => text += &typed,
                }
            }
        }
        index += 1;
    }
    text
}
