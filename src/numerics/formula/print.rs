//! Formats a formula for display.

use std::f64::consts::{E, PI};

use super::compounds::Compound;
use super::tokens::{SUPERSCRIPTS, Token, TokenKind};

/// Returns the formula with Unicode signs, superscript powers and even spacing.
pub(super) fn printed(characters: &[char], tokens: &[Token]) -> String {
    let mut text = String::new();
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let before = index.checked_sub(1).map(|before| &tokens[before]);
        let typed: String = characters[token.at.clone()].iter().collect();
        let follows_a_value = before.is_some_and(|before| match before.kind {
            TokenKind::Sign(sign) => ")|".contains(sign),
            kind => !kind.is_a_function(),
        });
        let is_spaced = before.is_some_and(|before| {
            before.at.end < token.at.start
                && !matches!(before.kind, TokenKind::Sign(sign) if !"()|".contains(sign))
                && characters[before.at.end..token.at.start].contains(&' ')
        });
        let kind_at = |ahead: usize| tokens.get(index + ahead).map(|token| token.kind);
        match (token.kind, kind_at(1)) {
            (TokenKind::Compound(compound), _) if Some(compound) == Compound::named("\\frac") => {
                text.extend(is_spaced.then_some(' '));
                let top = group(&tokens[index + 1..]);
                let bottom = group(&tokens[index + 1 + top.len()..]);
                let [above, below] = [top, bottom].map(|part| {
                    printed(characters, if part.len() == 3 { &part[1..2] } else { part })
                });
                text.extend(["(", &above, "/", &below, ")"]);
                index += top.len() + bottom.len();
            }
            (TokenKind::Sign('^'), Some(TokenKind::Number(power)))
                if power.fract() == 0.0
                    && power < 10.0
                    && kind_at(2) != Some(TokenKind::Sign('^')) =>
            {
                text.push(SUPERSCRIPTS[power as usize]);
                index += 1;
            }
            (TokenKind::Sign('+'), _) if follows_a_value => text += " + ",
            (TokenKind::Sign('-'), _) if follows_a_value => text += " − ",
            (TokenKind::Sign('-'), _) => text.push('−'),
            (TokenKind::Sign('*'), _) => text.push('·'),
            (TokenKind::Sign(','), _) => text += ", ",
            (TokenKind::Sign(sign @ ('<' | '≤' | '>' | '≥' | '=' | '≠' | '&')), _) => {
                text.extend([' ', sign, ' ']);
            }
            (TokenKind::Sign(sign @ ('+' | '/' | '^' | ')')), _) => text.push(sign),
            (kind, _) => {
                text.extend(is_spaced.then_some(' '));
                match kind {
                    TokenKind::Constant(PI) => text.push('π'),
                    TokenKind::Name(name) => text += name.as_str(),
                    TokenKind::Sign(sign) => text.push(sign),
                    TokenKind::Constant(E) => text.push('e'),
                    TokenKind::Function(function) if typed.contains("sinc") => {
                        text += function.name();
                    }
                    TokenKind::Compound(compound) if compound.is_latex() => text += "root",
                    TokenKind::Function(_) | TokenKind::Compound(_) => {
                        let name = typed.trim_end_matches(['}', '.']);
                        text += name.rsplit(['.', '\\', '{']).next().unwrap_or_default();
                    }
                    _ => text += &typed,
                }
            }
        }
        index += 1;
    }
    text
}

/// Returns the tokens from the first, which is an opening bracket, to the one that closes it.
fn group(tokens: &[Token]) -> &[Token] {
    let mut depth = 0;
    let last = tokens.iter().position(|token| {
        depth += i32::from(token.kind == TokenKind::Sign('('))
            - i32::from(token.kind == TokenKind::Sign(')'));
        depth == 0
    });
    last.map_or(tokens, |last| &tokens[..=last])
}
