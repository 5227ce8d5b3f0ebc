//! What a formula may say against its author's will, such as a variable that it cannot have.
//!
//! Any letter is a parameter, and saved scenes rely on that. So these are warnings, and never errors.

use super::tokens::{Kind, Token};

/// What a formula stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// f or U.
    Force,
    /// u₀ or v₀.
    Data,
    Filter,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// The parameter that it is about. Setting that ends the doubt.
    pub letter: Option<char>,
    pub text: String,
}

impl Purpose {
    /// Its variables, the letters that are usually variables too, and what it may depend on.
    fn letters(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Force => ("u", "vxyztrφψΦUL", "u"),
            Self::Data => ("xyz", "truvXYZRTξ", "x, y, z and the period L"),
            Self::Filter => ("ξ", "xuhωt", "ξ, typed as xi"),
        }
    }

    /// The spelling that was probably meant by a `letter`, which may be `called` like a function.
    fn meant(self, letter: char, is_called: bool, is_alone: bool) -> Option<&'static str> {
        Some(match (self, letter) {
            (_, 'E') => "for Euler's number, write e",
            (_, 'H' | 'θ' | 'Θ') if is_called => "for Heaviside's function, write step(…)",
            (_, 'χ') if is_called => "for an indicator, write a comparison such as (|x| < 1)",
            (_, 'δ') if is_called => "for a spike, write a narrow Gaussian",
            (_, 'Γ' | 'J') if is_called => "no function has that name",
            (_, 'i' | 'I') => "formulas are real, and have no imaginary unit",
            (Self::Force, 'φ' | 'ψ' | 'Φ' | 'U') => "for the field, write u",
            (Self::Force, _) if is_alone => "if it stands for the field, write u",
            (Self::Data, 'r' | 'R') => {
                "for the radius, write abs(x) in 1D and sqrt(x^2 + y^2) in 2D"
            }
            (Self::Data, 't' | 'T') => {
                "the data are those at t = 0, so write 0, and put the time derivative into v₀"
            }
            (Self::Data, 'X' | 'Y' | 'Z') => "the coordinates are small letters",
            (Self::Filter, _) if is_alone || "hω".contains(letter) => "for hω, write xi",
            _ => return None,
        })
    }
}

/// The doubts about the formula for `name`.
pub(super) fn of(
    name: &str,
    purpose: Purpose,
    characters: &[char],
    tokens: &[Token],
) -> Vec<Doubt> {
    let (variables, usual, allowed) = purpose.letters();
    let is_a_variable =
        |token: &Token| matches!(token.kind, Kind::Letter(letter) if variables.contains(letter));
    // With no variable at all, any letter in a function or a power was meant as one.
    let is_alone = !tokens.iter().any(is_a_variable)
        && (tokens.iter()).any(|token| {
            token.kind.is_a_function() || matches!(token.kind, Kind::Raised(_) | Kind::Sign('^'))
        });
    let has_a_usual = (tokens.iter())
        .any(|token| matches!(token.kind, Kind::Letter(letter) if usual.contains(letter)));
    let is_of_matlab_or_julia = characters.starts_with(&['@'])
        || (characters.windows(2)).any(|pair| matches!(pair, ['.', '^' | '*' | '/'] | ['-', '>']));
    let mut doubts: Vec<Doubt> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let typed: String = characters[token.at.clone()].iter().collect();
        let is_called = (tokens.get(index + 1)).is_some_and(|next| next.kind == Kind::Sign('('));
        let doubt = match token.kind {
            Kind::Letter('L') if purpose == Purpose::Data => continue,
            Kind::Letter(letter) if !variables.contains(letter) => {
                let is_alone = is_alone && (usual.contains(letter) || !has_a_usual);
                let meant = purpose.meant(letter, is_called, is_alone).or_else(|| {
                    by_its_neighbours(letter, &tokens[..index], &tokens[index..], variables)
                });
                if meant.is_none() && !is_alone && !usual.contains(letter) {
                    continue;
                }
                Doubt {
                    letter: Some(letter),
                    text: format!(
                        "in {name}, {letter} is a parameter with the constant value 1, since {name} may depend only on {allowed}{}",
                        meant.map_or(String::new(), |meant| format!("; {meant}"))
                    ),
                }
            }
            Kind::Function(function) => Doubt {
                letter: None,
                text: match typed.strip_prefix('A') {
                    Some(rest) if ["sin", "cos", "tan"].contains(&rest.trim_end_matches('h')) => {
                        format!(
                            "in {name}, {typed} is the inverse function {}; for A times {rest}, write A*{rest}",
                            function.name()
                        )
                    }
                    _ if function.name() == "sinc" && is_of_matlab_or_julia => format!(
                        "in {name}, sinc x is sin(x)/x; for the sinc of MATLAB and Julia, which is sin(πx)/(πx), write sincpi"
                    ),
                    _ if ["log", "arctan"].contains(&function.name())
                        && has_a_comma(characters, &tokens[index..]) =>
                    {
                        format!(
                            "in {name}, the comma after {typed} is a decimal one; for two arguments, write log(a)/log(b) or atan2(y, x)"
                        )
                    }
                    _ => continue,
                },
            },
            _ => continue,
        };
        let is_told =
            |told: &Doubt| *told == doubt || (told.letter.is_some() && told.letter == doubt.letter);
        if !doubts.iter().any(is_told) {
            doubts.push(doubt);
        }
    }
    doubts
}

/// What was probably meant by a `letter`, which stands first in the `rest` of the tokens.
fn by_its_neighbours(
    letter: char,
    before: &[Token],
    rest: &[Token],
    variables: &str,
) -> Option<&'static str> {
    let touching = before.last().filter(|last| last.at.end == rest[0].at.start);
    let after: Vec<Kind> = rest[1..].iter().take(3).map(|token| token.kind).collect();
    let is_tight = rest
        .get(2)
        .is_some_and(|third| third.at.start == rest[0].at.end + 1);
    match (touching.map(|last| last.kind), letter, &after[..]) {
        (Some(Kind::Number(1.0)), 'j', _) => Some("formulas are real, and have no imaginary unit"),
        (Some(Kind::Number(_)), 'd' | 'D' | 'f', [Kind::Sign('+' | '-'), Kind::Number(_), ..])
            if is_tight =>
        {
            Some("for an exponent, write e, as in 1e-2")
        }
        (_, _, [Kind::Sign('('), Kind::Letter(inside), Kind::Sign(')')])
            if variables.contains(*inside) =>
        {
            Some("no function has that name")
        }
        _ => None,
    }
}

/// Whether the function that the `tokens` begin with is given just one number, with a comma in it.
fn has_a_comma(characters: &[char], tokens: &[Token]) -> bool {
    matches!(tokens, [_, _, inside, closing, ..] if closing.kind == Kind::Sign(')') && characters[inside.at.clone()].contains(&','))
}
