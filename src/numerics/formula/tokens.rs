//! The tokenizer, which splits a text into numbers, names and signs, and gives all spellings of each the same token.

use std::f64::consts::{E, PI};
use std::ops::Range;

use super::compounds::Compound;
use super::error::{FormulaError, FormulaFault};
use super::functions::Function;
use super::suggestions::{foreign_word_hint, suggestion};
use super::{Name, pasted};

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const MAX_CHARACTERS: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TokenKind {
    Number(f64),
    /// π or e.
    Constant(f64),
    /// A variable or a parameter.
    Name(Name),
    Function(Function),
    Compound(Compound),
    /// One of `+ - * / ^ ( ) | , < ≤ > ≥ = ≠ &`.
    Sign(char),
    /// A power in superscripts.
    Superscript(f64),
}

impl TokenKind {
    pub fn is_a_function(self) -> bool {
        matches!(self, Self::Function(_) | Self::Compound(_))
    }
}

pub(super) struct Token {
    pub kind: TokenKind,
    /// The token's range of characters in the trimmed text.
    pub at: Range<usize>,
}

/// Tokenizes a user's formula. Returns the characters of the trimmed text, with all whitespace as plain spaces, and the
/// tokens.
pub(super) fn read(text: &str) -> Result<(Vec<char>, Vec<Token>), FormulaError> {
    read_with(text, false)
}

/// Like [`read`], but a formula that `is_built_in` may use functions that a user cannot type.
pub(super) fn read_with(
    text: &str,
    is_built_in: bool,
) -> Result<(Vec<char>, Vec<Token>), FormulaError> {
    let characters: Vec<char> = (text.trim().chars().take(MAX_CHARACTERS + 1))
        .map(|c| if c.is_whitespace() { ' ' } else { c })
        .collect();
    if characters.len() > MAX_CHARACTERS {
        let fault = FormulaFault::TooLong {
            max: MAX_CHARACTERS,
        };
        return Err(FormulaError::new(MAX_CHARACTERS..MAX_CHARACTERS + 1, fault));
    }
    let body = pasted::body(&characters);
    let mut reader = Tokenizer {
        characters: &characters[..body.end],
        position: body.start,
        is_built_in,
        brackets: Vec::new(),
    };
    let mut tokens: Vec<Token> = Vec::new();
    loop {
        reader.position += pasted::padding(reader.rest());
        let start = reader.position;
        let Some(first) = reader.peek(0) else {
            return Ok((characters, tokens));
        };
        let kind = reader
            .token(first)
            .map_err(|error| likeliest_error(&tokens, error))?;
        let kind = reader.with_its_subscript(kind, start)?;
        match (kind, tokens.last().map(|token| token.kind)) {
            (TokenKind::Sign('('), before) => {
                let holds_a_list =
                    matches!(before, Some(TokenKind::Compound(compound)) if !compound.is_latex());
                reader.brackets.push(holds_a_list);
            }
            (TokenKind::Sign(')'), _) => drop(reader.brackets.pop()),
            _ => {}
        }
        tokens.push(Token {
            kind,
            at: start..reader.position,
        });
    }
}

/// Returns an error for each name of several characters. It applies unless that name is given a value.
pub(super) fn unknown_names(tokens: &[Token]) -> impl Iterator<Item = FormulaError> {
    tokens.iter().enumerate().filter_map(|(index, token)| {
        let TokenKind::Name(name) = token.kind else {
            return None;
        };
        let next = tokens.get(index + 1);
        name.letter().is_none().then(|| FormulaError {
            at: token.at.clone(),
            fault: FormulaFault::UnknownName {
                name,
                hint: suggestion(name.as_str()),
                is_called: next.is_some_and(|next| next.kind == TokenKind::Sign('(')),
            },
        })
    })
}

/// Returns the `error`, or else that of an unknown function before it, which is the likelier mistake.
pub(super) fn likeliest_error(tokens: &[Token], error: FormulaError) -> FormulaError {
    let is_the_cause = |unknown: &FormulaError| {
        matches!(
            unknown.fault,
            FormulaFault::UnknownName {
                is_called: true,
                ..
            }
        ) && unknown.at.start <= error.at.start
    };
    unknown_names(tokens).find(is_the_cause).unwrap_or(error)
}

/// Whether a comma stands between a non-zero whole part and exactly three digits, as in `10,000`.
pub fn is_ambiguous_comma(literal: &str) -> bool {
    literal.split_once(',').is_some_and(|(whole, fraction)| {
        whole.contains(|c: char| ('1'..='9').contains(&c))
            && fraction.len() == 3
            && fraction.bytes().all(|byte| byte.is_ascii_digit())
    })
}

struct Tokenizer<'a> {
    characters: &'a [char],
    position: usize,
    is_built_in: bool,
    /// For each open bracket, whether commas separate arguments in it. Elsewhere they mark decimals.
    brackets: Vec<bool>,
}

impl Tokenizer<'_> {
    fn rest(&self) -> &[char] {
        &self.characters[self.position..]
    }

    fn is_in_a_list(&self) -> bool {
        self.brackets.last() == Some(&true)
    }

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

    /// Reads the next token, whose `first` character has not been consumed yet.
    fn token(&mut self, first: char) -> Result<TokenKind, FormulaError> {
        if let Some((length, sign)) = pasted::sign(self.rest()) {
            self.position += length;
            return Ok(TokenKind::Sign(sign));
        }
        if first == '\\' {
            return self.latex_command();
        }
        if first.is_ascii_digit() || first == '.' {
            return self.number();
        }
        if first.is_ascii_alphabetic() {
            return self.word();
        }
        if first == '⁻' || SUPERSCRIPTS.contains(&first) {
            return self.superscript();
        }
        self.position += 1;
        let refuse = |fault| Err(FormulaError::new(self.position - 1..self.position, fault));
        Ok(match first {
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | '|' | '<' | '≤' | '>' | '≥' | '≠' | '&' => {
                TokenKind::Sign(first)
            }
            ',' if self.is_in_a_list() => TokenKind::Sign(','),
            '−' | '–' => TokenKind::Sign('-'),
            '×' | '·' | '⋅' => TokenKind::Sign('*'),
            '÷' => TokenKind::Sign('/'),
            '[' | '{' => TokenKind::Sign('('),
            ']' | '}' => TokenKind::Sign(')'),
            '√' => TokenKind::Function(Function::named("sqrt").expect("it is in the table")),
            'π' => TokenKind::Constant(PI),
            'ℯ' => TokenKind::Constant(E),
            // Keyboards and fonts have second forms of these letters.
            'ϕ' => TokenKind::Name('φ'.into()),
            'µ' => TokenKind::Name('μ'.into()),
            'ϵ' => TokenKind::Name('ε'.into()),
            'ϑ' => TokenKind::Name('θ'.into()),
            'ϱ' => TokenKind::Name('ρ'.into()),
            'α'..='ω' | 'Α'..='Ω' if first.is_alphabetic() => TokenKind::Name(first.into()),
            '=' => return refuse(FormulaFault::EqualsSign),
            ',' => return refuse(FormulaFault::StrayComma),
            '_' | '₀'..='₉' => {
                return refuse(FormulaFault::StraySubscript);
            }
            '%' => return refuse(FormulaFault::PerCentSign),
            '\'' | '"' | '′' => return refuse(FormulaFault::QuotationMark),
            '?' => return refuse(FormulaFault::QuestionMark),
            _ => return refuse(FormulaFault::UnknownCharacter(first)),
        })
    }

    /// Adds to a name that began at `start` the digits or the subscript that follow it, as in `x0` and `ω_max`.
    fn with_its_subscript(
        &mut self,
        kind: TokenKind,
        start: usize,
    ) -> Result<TokenKind, FormulaError> {
        let TokenKind::Name(stem) = kind else {
            return Ok(kind);
        };
        let mut subscript = self.take_while(|c| c.is_ascii_digit() || ('₀'..='₉').contains(&c));
        if self.peek(0) == Some('_') && self.peek(1).is_some_and(|c| c.is_ascii_alphanumeric()) {
            subscript += &self.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
        }
        let word = format!("{stem}{subscript}");
        match Name::new(&word) {
            Some(name) if foreign_word_hint(&word).is_none() => Ok(TokenKind::Name(name)),
            _ => Err(self.unknown(&word, start)),
        }
    }

    /// Returns the error for an unknown `word` that began at `start`.
    fn unknown(&self, word: &str, start: usize) -> FormulaError {
        let fault = FormulaFault::UnknownWord {
            word: word.into(),
            hint: suggestion(word),
        };
        FormulaError::new(start..self.position, fault)
    }

    fn number(&mut self) -> Result<TokenKind, FormulaError> {
        let start = self.position;
        let is_digit = |c: Option<char>| c.is_some_and(|c| c.is_ascii_digit());
        let mut literal = self.take_while(|c| c.is_ascii_digit() || c == '.');
        while self.peek(0) == Some(',') && is_digit(self.peek(1)) && !self.is_in_a_list() {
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
            Err(_) => FormulaFault::NotANumber(literal),
            Ok(value) if !value.is_finite() => FormulaFault::NotFinite(literal),
            Ok(_) if is_ambiguous_comma(&literal) => FormulaFault::Ambiguous {
                one: literal.replace(',', ""),
                other: format!("{decimal} if the comma is a decimal one"),
                text: literal,
            },
            Ok(value) => return Ok(TokenKind::Number(value)),
        };
        Err(FormulaError {
            at: start..self.position,
            fault,
        })
    }

    /// Reads a power in superscripts, such as `⁻²`.
    fn superscript(&mut self) -> Result<TokenKind, FormulaError> {
        let start = self.position;
        let lowered = |c| {
            let digit = SUPERSCRIPTS.iter().position(|&raised| raised == c);
            digit.map_or('-', |digit| char::from(b'0' + digit as u8))
        };
        let raised = self.take_while(|c| c == '⁻' || SUPERSCRIPTS.contains(&c));
        let power = raised.chars().map(lowered).collect::<String>().parse();
        power
            .map(TokenKind::Superscript)
            .map_err(|_| FormulaError::new(start..self.position, FormulaFault::NotAPower(raised)))
    }

    /// Reads a LaTeX command that is not an operator, such as `\sin` or `\lambda`.
    fn latex_command(&mut self) -> Result<TokenKind, FormulaError> {
        let start = self.position;
        self.position += 1;
        let mut word = self.name();
        if pasted::FONTS.contains(&word.as_str()) && self.peek(0) == Some('{') {
            self.position += 1;
            word = self.take_while(|c| c != '}').trim().into();
            self.position += usize::from(self.peek(0).is_some());
        }
        if word == "log" && self.rest().starts_with(&['_', '{', '1', '0', '}']) {
            self.position += 5;
            word += "10";
        }
        let compound = match word.as_str() {
            "frac" | "dfrac" | "tfrac" => Compound::named("\\frac"),
            "sqrt" if self.peek(0) == Some('[') => Compound::named("\\root"),
            _ => None,
        };
        let letter = pasted::greek(&word).map(|letter| TokenKind::Name(letter.into()));
        (compound.map(TokenKind::Compound).or(letter))
            .map_or_else(|| self.token_for_word(&word, start), Ok)
    }

    /// Reads a function, a constant or a name in Latin letters, with any module prefix such as `np.`.
    fn word(&mut self) -> Result<TokenKind, FormulaError> {
        let start = self.position;
        let mut word = self.name();
        let is_numpy = pasted::NUMPY.contains(&word.as_str());
        let is_in_a_module =
            (is_numpy || pasted::MODULES.contains(&word.as_str())) && self.peek(0) == Some('.');
        if is_in_a_module {
            self.position += 1;
            word = self.name();
        }
        // The sinc of NumPy and of Julia is sin πx/πx.
        if word == "sinc" && (is_numpy || self.rest().starts_with(&['.', '('])) {
            word += "pi";
        } else if word == "heaviside" && is_numpy && pasted::has_two_arguments(self.rest()) {
            return Ok(TokenKind::Compound(
                Compound::named("np.heaviside").expect("it is in the table"),
            ));
        }
        let may_be_a_parameter = !is_in_a_module && foreign_word_hint(&word).is_none();
        self.token_for_word(&word, start)
            .or_else(|error| match Name::new(&word) {
                Some(name) if may_be_a_parameter => Ok(TokenKind::Name(name)),
                _ => Err(error),
            })
    }

    /// Reads letters, and any digits that belong to a function's name, as in `log10`.
    fn name(&mut self) -> String {
        let letters = self.take_while(|c| c.is_ascii_alphabetic());
        let rest = self.rest().iter().take_while(|c| c.is_ascii_alphanumeric());
        let rest: String = rest.collect();
        let whole = format!("{letters}{rest}");
        let is_called = matches!(self.rest()[rest.len()..], ['(', ..] | ['.', '(', ..]);
        // Else `log3(u)` would pass for log(3)·u.
        if letters.eq_ignore_ascii_case("log") && !whole.eq_ignore_ascii_case("log1p") {
            return letters + &self.take_while(|c| c.is_ascii_digit());
        }
        if is_called && (self.is_built_in || Function::spellings().any(|known| known == whole)) {
            self.position += rest.len();
            return whole;
        }
        letters
    }

    /// Returns the token for a `word` that is a constant, a single letter, `and` or a function.
    fn token_for_word(&self, word: &str, start: usize) -> Result<TokenKind, FormulaError> {
        let name = word.to_lowercase();
        let is_offered = self.is_built_in || Function::spellings().any(|known| known == name);
        match (name.as_str(), word.chars().next()) {
            ("e", Some('e')) => Ok(TokenKind::Constant(E)),
            ("pi", _) => Ok(TokenKind::Constant(PI)),
            ("xi", _) => Ok(TokenKind::Name('ξ'.into())),
            ("and", _) => Ok(TokenKind::Sign('&')),
            (_, Some(letter)) if word.len() == 1 && letter.is_ascii_alphabetic() => {
                Ok(TokenKind::Name(letter.into()))
            }
            _ if !is_offered => Err(self.unknown(word, start)),
            _ => (Function::named(&name).map(TokenKind::Function))
                .or_else(|| Compound::named(&name).map(TokenKind::Compound))
                .ok_or_else(|| self.unknown(word, start)),
        }
    }
}
