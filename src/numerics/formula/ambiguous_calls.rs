//! Finds the calls of functions that have two likely meanings, such as `Acos(x)`.

use super::error::{FormulaError, FormulaFault};
#[cfg(feature = "cli")]
use super::tokens;
use super::tokens::{Token, TokenKind};

/// A call of a function that could be read in two ways.
pub(super) struct AmbiguousCall {
    pub error: FormulaError,
    /// The edit that makes the call unambiguous, with the meaning that its tokens have.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    respelling: Respelling,
}

/// The replacement of one character of a formula.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
struct Respelling {
    at: usize,
    character: char,
}

/// Returns every ambiguous call in the `tokens`, which were read from these `characters`.
pub(super) fn find(characters: &[char], tokens: &[Token]) -> Vec<AmbiguousCall> {
    let is_of_matlab_or_julia = characters.starts_with(&['@'])
        || (characters.windows(2)).any(|pair| matches!(pair, ['.', '^' | '*' | '/'] | ['-', '>']));
    let call_at = |(index, token): (usize, &Token)| {
        let TokenKind::Function(function) = token.kind else {
            return None;
        };
        let mut at = token.at.clone();
        let typed: String = characters[at.clone()].iter().collect();
        let (one, other, respelling) = match typed.strip_prefix('A') {
            Some(rest) if ["sin", "cos", "tan"].contains(&rest.trim_end_matches('h')) => (
                format!("A*{rest}"),
                format!("a{rest} for the inverse function"),
                Respelling {
                    at: at.start,
                    character: 'a',
                },
            ),
            _ if function.name() == "sinc" && typed.ends_with("sinc") && is_of_matlab_or_julia => (
                "sincpi for the sin(πx)/(πx) of MATLAB and Julia".into(),
                "Sinc for sin(x)/x".into(),
                Respelling {
                    at: at.end - 4,
                    character: 'S',
                },
            ),
            _ => {
                let with_two = match function.name() {
                    "log" => "log(a)/log(b)",
                    "arctan" => "atan2(y, x)",
                    _ => return None,
                };
                let comma = comma_in_the_argument(characters, &tokens[index..])?;
                at.end = tokens[index + 3].at.end;
                (
                    "a point for a decimal comma".into(),
                    format!("{with_two} for two arguments"),
                    Respelling {
                        at: comma,
                        character: '.',
                    },
                )
            }
        };
        let fault = FormulaFault::Ambiguous {
            text: characters[at.clone()].iter().collect(),
            one,
            other,
        };
        let error = FormulaError { at, fault };
        Some(AmbiguousCall { error, respelling })
    };
    tokens.iter().enumerate().filter_map(call_at).collect()
}

/// Returns the index of the decimal comma, if the `tokens` begin with a call whose whole argument is a number with one.
fn comma_in_the_argument(characters: &[char], tokens: &[Token]) -> Option<usize> {
    match tokens {
        [_, _, inside, closing, ..] if closing.kind == TokenKind::Sign(')') => {
            inside.at.clone().find(|&at| characters[at] == ',')
        }
        _ => None,
    }
}

/// Respells the ambiguous calls of a stored formula with the meaning that they have in a scene of format 1.
/// Returns `None` if the `text` has no such call.
#[cfg(feature = "cli")]
pub fn without_ambiguous_calls(text: &str) -> Option<String> {
    let (mut characters, tokens) = tokens::read(text).ok()?;
    let calls = find(&characters, &tokens);
    for call in &calls {
        let Respelling { at, character } = call.respelling;
        characters[at] = character;
    }
    (!calls.is_empty()).then(|| characters.into_iter().collect())
}
