//! A formula with true signs and raised powers.

use std::f64::consts::{E, PI};

use super::compounds::Compound;
use super::tokens::{Kind, SUPERSCRIPTS, Token};

pub(super) fn printed(characters: &[char], tokens: &[Token]) -> String {
    let mut text = String::new();
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let before = index.checked_sub(1).map(|before| &tokens[before]);
        let typed: String = characters[token.at.clone()].iter().collect();
        let follows_a_value = before.is_some_and(|before| match before.kind {
            Kind::Sign(sign) => ")|".contains(sign),
            kind => !kind.is_a_function(),
        });
        let is_spaced = before.is_some_and(|before| {
            before.at.end < token.at.start
                && !matches!(before.kind, Kind::Sign(sign) if !"()|".contains(sign))
                && characters[before.at.end..token.at.start].contains(&' ')
        });
        let kind_at = |ahead: usize| tokens.get(index + ahead).map(|token| token.kind);
        match (token.kind, kind_at(1)) {
            (Kind::Compound(compound), _) if Some(compound) == Compound::named("\\frac") => {
                text.extend(is_spaced.then_some(' '));
                let top = group(&tokens[index + 1..]);
                let bottom = group(&tokens[index + 1 + top.len()..]);
                let [above, below] = [top, bottom].map(|part| {
                    printed(characters, if part.len() == 3 { &part[1..2] } else { part })
                });
                text.extend(["(", &above, "/", &below, ")"]);
                index += top.len() + bottom.len();
            }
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
            (Kind::Sign(','), _) => text += ", ",
            (Kind::Sign(sign @ ('<' | '≤' | '>' | '≥' | '=' | '≠' | '&')), _) => {
                text.extend([' ', sign, ' ']);
            }
            (Kind::Sign(sign @ ('+' | '/' | '^' | ')')), _) => text.push(sign),
            (kind, _) => {
                text.extend(is_spaced.then_some(' '));
                match kind {
                    Kind::Constant(PI) => text.push('π'),
                    Kind::Name(name) => text += name.as_str(),
                    Kind::Sign(sign) => text.push(sign),
                    Kind::Constant(E) => text.push('e'),
                    Kind::Function(function) if typed.contains("sinc") => text += function.name(),
                    Kind::Compound(compound) if compound.is_latex() => text += "root",
                    Kind::Function(_) | Kind::Compound(_) => {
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

/// The tokens from an opening bracket to the one that closes it.
fn group(tokens: &[Token]) -> &[Token] {
    let mut depth = 0;
    let last = tokens.iter().position(|token| {
        depth +=
            i32::from(token.kind == Kind::Sign('(')) - i32::from(token.kind == Kind::Sign(')'));
        depth == 0
    });
    last.map_or(tokens, |last| &tokens[..=last])
}
