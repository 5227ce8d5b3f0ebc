//! Finds the letters of a formula that were probably not meant as constants, such as v in a force.

use itertools::Itertools;

use super::tokens::{Token, TokenKind};

/// What a formula stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormulaPurpose {
    /// The force f or its potential U.
    Force,
    /// The initial data u₀ or v₀.
    Data,
    /// A filter of the custom method.
    Filter,
}

/// A letter that looks like a variable or a function which the formula cannot have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{formula} may depend only on {}, not on {letter}{}", purpose.letters().description, hint.map_or(String::new(), |hint| format!("; {hint}")))]
pub struct StrayLetter {
    pub letter: char,
    /// The formula's name, such as `f`.
    formula: &'static str,
    purpose: FormulaPurpose,
    /// The spelling that was probably meant.
    hint: Option<&'static str>,
}

/// The letters that matter in a formula of one purpose.
struct Letters {
    variables: &'static str,
    /// Letters that usually stand for variables, but are none in this formula.
    suspects: &'static str,
    /// What the formula may depend on, in the words of a message.
    description: &'static str,
}

impl FormulaPurpose {
    fn letters(self) -> Letters {
        match self {
            Self::Force => Letters {
                variables: "u",
                suspects: "vxyztrφψΦULρ",
                description: "u",
            },
            Self::Data => Letters {
                variables: "xyz",
                suspects: "truvXYZRTξ",
                description: "x, y, z and the length L",
            },
            Self::Filter => Letters {
                variables: "ξ",
                suspects: "xuhωt",
                description: "ξ, typed as xi",
            },
        }
    }

    /// Returns a hint at what was probably meant by a stray `letter`. `is_called` says that a bracket follows it, and
    /// `is_alone` that it seems to take the place of a variable which the formula lacks.
    fn hint_for(self, letter: char, is_called: bool, is_alone: bool) -> Option<&'static str> {
        Some(match (self, letter) {
            (_, 'E') => "for Euler's number, write e",
            (_, 'H' | 'θ' | 'Θ') if is_called => "for Heaviside's function, write step(…)",
            (_, 'χ') if is_called => "for an indicator, write a comparison such as (|x| < 1)",
            (_, 'δ') if is_called => "for a spike, write a narrow Gaussian",
            (_, 'Γ' | 'J') if is_called => "no function has that name",
            (_, 'i' | 'I') => "formulas are real, and have no imaginary unit",
            (Self::Force, 'φ' | 'ψ' | 'Φ' | 'U') => "for the field, write u",
            (Self::Force, 'ρ') => "the equation's own ρ is no letter of a formula",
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

/// Each stray letter of the formula for `name`, in the order of first use.
pub(super) fn find(
    name: &'static str,
    purpose: FormulaPurpose,
    tokens: &[Token],
) -> Vec<StrayLetter> {
    let Letters {
        variables,
        suspects,
        ..
    } = purpose.letters();
    let is_a_variable =
        |token: &Token| matches!(token.kind, TokenKind::Name(name) if name.is_among(variables));
    // With no variable at all, any letter in a function or a power was meant as one.
    let is_alone = !tokens.iter().any(is_a_variable)
        && (tokens.iter()).any(|token| {
            token.kind.is_a_function()
                || matches!(token.kind, TokenKind::Superscript(_) | TokenKind::Sign('^'))
        });
    let has_a_suspect = (tokens.iter())
        .any(|token| matches!(token.kind, TokenKind::Name(name) if name.is_among(suspects)));
    let stray_at = |(index, token): (usize, &Token)| {
        let letter = match token.kind {
            TokenKind::Name(name) if name == 'L' && purpose == FormulaPurpose::Data => return None,
            TokenKind::Name(name) if !name.is_among(variables) => name.letter()?,
            _ => return None,
        };
        let is_called =
            (tokens.get(index + 1)).is_some_and(|next| next.kind == TokenKind::Sign('('));
        let is_alone = is_alone && (suspects.contains(letter) || !has_a_suspect);
        let hint = (purpose.hint_for(letter, is_called, is_alone)).or_else(|| {
            hint_from_neighbours(letter, &tokens[..index], &tokens[index..], variables)
        });
        (hint.is_some() || is_alone || suspects.contains(letter)).then_some(StrayLetter {
            letter,
            formula: name,
            purpose,
            hint,
        })
    };
    let strays = tokens.iter().enumerate().filter_map(stray_at);
    strays.unique_by(|stray| stray.letter).collect()
}

/// Returns a hint at what was probably meant by a `letter`, judging by the tokens around it. The letter is the first of
/// the `rest`.
fn hint_from_neighbours(
    letter: char,
    before: &[Token],
    rest: &[Token],
    variables: &str,
) -> Option<&'static str> {
    let touching = before.last().filter(|last| last.at.end == rest[0].at.start);
    let after: Vec<TokenKind> = rest[1..].iter().take(3).map(|token| token.kind).collect();
    let is_tight = rest
        .get(2)
        .is_some_and(|third| third.at.start == rest[0].at.end + 1);
    match (touching.map(|last| last.kind), letter, &after[..]) {
        (Some(TokenKind::Number(1.0)), 'j', _) => {
            Some("formulas are real, and have no imaginary unit")
        }
        (
            Some(TokenKind::Number(_)),
            'd' | 'D' | 'f',
            [TokenKind::Sign('+' | '-'), TokenKind::Number(_), ..],
        ) if is_tight => Some("for an exponent, write e, as in 1e-2"),
        (
            _,
            _,
            [
                TokenKind::Sign('('),
                TokenKind::Name(inside),
                TokenKind::Sign(')'),
            ],
        ) if inside.is_among(variables) => Some("no function has that name"),
        _ => None,
    }
}
