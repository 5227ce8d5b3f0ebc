//! Reads the mathematics between dollar signs in a lesson's text, such as `$u_{tt}$`, `$h^3$` or `$\theta$`.

use super::spans::{self, Face, Level, Span};
use crate::numerics::formula::greek;

/// TeX's commands for signs and for the letters that cannot name a parameter, and what they stand for.
const SIGNS: [(&str, &str); 14] = [
    ("approx", "≈"),
    ("cdot", "·"),
    ("ge", "≥"),
    ("geq", "≥"),
    ("infty", "∞"),
    ("int", "∫"),
    ("le", "≤"),
    ("leq", "≤"),
    ("ne", "≠"),
    ("pi", "π"),
    ("pm", "±"),
    ("times", "×"),
    ("to", "→"),
    ("xi", "ξ"),
];
const FUNCTIONS: [&str; 8] = ["cos", "cosh", "exp", "ln", "log", "sin", "sinh", "tanh"];

/// Splits `text` at its first formula, into what comes before, the formula and the rest.
///
/// As in Pandoc, a formula has no space just inside its dollar signs, and no digit follows it. So prices stay text.
fn split_at_formula(text: &str) -> Option<[&str; 3]> {
    text.match_indices('$').find_map(|(start, _)| {
        let (formula, rest) = text[start + 1..].split_once('$')?;
        let is_a_formula = !formula.is_empty()
            && formula.trim() == formula
            && !rest.starts_with(|c: char| c.is_ascii_digit());
        is_a_formula.then_some([&text[..start], formula, rest])
    })
}

/// Sets a lesson's `text` in a text `face`, and its formulas as mathematics.
pub fn spans(mut text: &str, face: Face) -> Vec<Span> {
    let mut spans = Vec::new();
    while let Some([before, formula, rest]) = split_at_formula(text) {
        spans::push(&mut spans, before, face, Level::Base);
        push_formula(&mut spans, &without_commands(formula));
        text = rest;
    }
    spans::push(&mut spans, text, face, Level::Base);
    spans
}

/// Returns a lesson's `text` without its dollar signs and commands, for a screen reader or a menu.
pub fn plain(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some([before, formula, rest]) = split_at_formula(text) {
        plain.extend([before, &without_commands(formula)]);
        text = rest;
    }
    plain + text
}

/// Replaces TeX's commands for Greek letters, signs and functions by their text. Any other stays as it is typed.
fn without_commands(formula: &str) -> String {
    let mut parts = formula.split('\\');
    let mut text = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let name = &part[..part.len() - rest.len()];
        let sign = SIGNS.iter().find(|(known, _)| *known == name);
        match (greek(name), sign) {
            (Some(letter), _) => text.push(letter),
            (_, Some((_, sign))) => text += sign,
            _ if FUNCTIONS.contains(&name) => text += name,
            _ => text.extend(["\\", name]),
        }
        text += rest;
    }
    text.replace('-', "−").replace('\'', "′")
}

/// Appends a `formula` to the `spans`. After `_` or `^` comes one character, or several in braces.
fn push_formula(spans: &mut Vec<Span>, mut formula: &str) {
    while let Some(at) = formula.find(['_', '^']) {
        let (sign, after) = formula[at..].split_at(1);
        let braced = after
            .strip_prefix('{')
            .and_then(|rest| rest.split_once('}'));
        let single = || Some(after.split_at(after.chars().next()?.len_utf8()));
        let Some((script, rest)) = braced.or_else(single) else {
            break;
        };
        let level = if sign == "_" {
            Level::Subscript
        } else {
            Level::Superscript
        };
        spans::push_formula(spans, &formula[..at], Level::Base);
        spans::push_formula(spans, script, level);
        formula = rest;
    }
    spans::push_formula(spans, formula, Level::Base);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sketch(text: &str) -> String {
        spans::sketch(&spans(text, Face::Regular))
    }

    #[test]
    fn a_formula_has_scripts_and_greek_letters() {
        assert_eq!(sketch("So $u_{tt}$ is"), "So *u*_*tt* is");
        assert_eq!(sketch("$h^3t$, $10^{-6}$"), "*h*^[3]*t*, [10]^[−6]");
        assert_eq!(sketch(r"$h\omega \le \pi$"), "*hω*[ ≤ ]*π*");
        assert_eq!(sketch(r"$\sin θ₀$"), "[sin ]*θ*_[0]");
        assert_eq!(plain(r"at $\theta = 1$."), "at θ = 1.");
    }

    #[test]
    fn text_that_is_no_formula_stays_as_it_is() {
        for text in ["$5 or $10", "$5-$10", "US$ and CA$", "a $", "$$", "x_1^2"] {
            assert_eq!(sketch(text), text);
            assert_eq!(plain(text), text);
        }
    }

    #[test]
    fn a_faulty_formula_loses_no_characters() {
        assert_eq!(sketch("$u_$"), "*u*[_]");
        assert_eq!(plain(r"$\frac{1}{2}$"), r"\frac{1}{2}");
    }
}
