//! Splits a text into spans of one face each, so that its mathematics has italic variables and true subscripts.

use itertools::Itertools;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Regular,
    Bold,
    /// The upright mathematical face, for digits, signs and the names of functions.
    Roman,
    /// The mathematical face for variables.
    Italic,
}

/// Where a span stands relative to the baseline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Base,
    Subscript,
    Superscript,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub text: String,
    pub face: Face,
    pub level: Level,
}

/// The names that are mathematics even in a sentence.
const FUNCTIONS: [&str; 9] = [
    "sin", "cos", "exp", "ln", "sinh", "cosh", "tanh", "Re", "Im",
];
const OPERATORS: &str = "=+−×/<>≈≤≥";
/// Unicode's subscripts, and the characters that they lower.
const SUBSCRIPTS: [&str; 2] = ["₀₁₂₃₄₅₆₇₈₉₊₋ₐᵢₖₘₙₚᵣₜₓ", "0123456789+−aikmnprtx"];
/// Unicode's superscripts, and the characters that they raise.
const SUPERSCRIPTS: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵈᵏᵐⁿᵖʳᵘ", "0123456789+−dkmnpru"];

/// Appends `text` to the `spans`, in the last one if that has the same face and level.
pub fn push(spans: &mut Vec<Span>, text: &str, face: Face, level: Level) {
    match spans.last_mut() {
        Some(last) if (last.face, last.level) == (face, level) => last.text += text,
        _ if text.is_empty() => {}
        _ => spans.push(Span {
            text: text.into(),
            face,
            level,
        }),
    }
}

/// Returns the ordinary character for a Unicode subscript or superscript, and its level.
fn unscripted(c: char) -> (char, Level) {
    let find = |[scripts, plain]: [&str; 2]| {
        let place = scripts.chars().position(|script| script == c)?;
        plain.chars().nth(place)
    };
    if c.is_ascii() {
        (c, Level::Base)
    } else if let Some(plain) = find(SUBSCRIPTS) {
        (plain, Level::Subscript)
    } else {
        find(SUPERSCRIPTS).map_or((c, Level::Base), |plain| (plain, Level::Superscript))
    }
}

fn is_greek(c: char) -> bool {
    ('Α'..='ϵ').contains(&c)
}

/// Whether `c` is a small Greek letter, a letter with a hat or a bar, or such an accent alone.
fn is_slanted(c: char) -> bool {
    matches!(c, 'α'..='ϵ' | 'û' | 'ḡ' | '\u{300}'..='\u{308}')
}

/// Appends a `formula` to the `spans`. Its ordinary characters go on the `base` level.
pub fn push_formula(spans: &mut Vec<Span>, formula: &str, base: Level) {
    let characters = formula.chars().map(unscripted);
    let runs = characters.chunk_by(|&(c, level)| (c.is_ascii_alphabetic(), is_slanted(c), level));
    for ((is_latin, is_slanted, level), run) in &runs {
        let text: String = run.map(|(c, _)| c).collect();
        let is_a_name = text.len() > 2 || FUNCTIONS.contains(&&*text);
        let face = if is_slanted || (is_latin && !is_a_name) {
            Face::Italic
        } else {
            Face::Roman
        };
        let level = if level == Level::Base { base } else { level };
        push(spans, &text, face, level);
    }
}

/// Sets a text that is all mathematics.
#[cfg(feature = "gui")]
pub fn formula(text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    push_formula(&mut spans, text, Level::Base);
    spans
}

/// Whether a `word`, which has no spaces, is mathematics, as `hω`, `|H₀|` and `−sin` are.
fn is_mathematics(word: &str) -> bool {
    let letters = word.split(|c: char| !c.is_ascii_alphabetic());
    let is_foreign = |c: char| {
        c.is_alphabetic()
            && !(c.is_ascii() || is_greek(c) || is_slanted(c) || unscripted(c).1 != Level::Base)
    };
    let has_a_word = letters
        .clone()
        .any(|run| run.len() > 1 && !FUNCTIONS.contains(&run))
        || word
            .split(|c| !is_greek(c))
            .any(|run| run.chars().count() > 2)
        || word.contains(is_foreign)
        || word.ends_with("'s");
    let bare = word.trim_matches(['(', ')', ',', '.', ':', ';', '?']);
    // An angle such as π/2 is a number like any other.
    let has_a_variable = word
        .contains(|c: char| c.is_ascii_alphabetic() || c != 'π' && is_greek(c))
        || word.contains(['û', 'ḡ']);
    has_a_variable && !has_a_word && !["a", "A", "1D", "2D", "3D"].contains(&bare)
}

/// Sets a label or a sentence in a text `face`, and its variables, with the signs between them, as mathematics.
pub fn sentence(text: &str, face: Face) -> Vec<Span> {
    let words: Vec<&str> = text.split(' ').collect();
    let mut kinds: Vec<bool> = words.iter().copied().map(is_mathematics).collect();
    for index in 0..words.len().saturating_sub(1) {
        let is_an_operator = words[index].chars().all(|c| OPERATORS.contains(c));
        kinds[index] |= (is_an_operator && index > 0 && kinds[index - 1] && kinds[index + 1])
            || (["a", "A"].contains(&words[index]) && words[index + 1] == "=");
    }
    let mut spans = Vec::new();
    for (index, word) in words.into_iter().enumerate() {
        if index > 0 {
            let is_within = kinds[index - 1] && kinds[index];
            let face = if is_within { Face::Roman } else { face };
            push(&mut spans, " ", face, Level::Base);
        }
        if kinds[index] {
            push_formula(&mut spans, word, Level::Base);
        } else {
            push(&mut spans, word, face, Level::Base);
        }
    }
    spans
}

/// Writes spans for a test, with italics in `*`, upright mathematics in `[]`, and `_` or `^` before a script.
#[cfg(test)]
pub fn sketch(spans: &[Span]) -> String {
    let one = |Span { text, face, level }: &Span| {
        let level = ["", "_", "^"][*level as usize];
        match face {
            Face::Italic => format!("{level}*{text}*"),
            Face::Roman => format!("{level}[{text}]"),
            Face::Regular | Face::Bold => text.clone(),
        }
    };
    spans.iter().map(one).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_are_italic_and_scripts_are_lowered_or_raised() {
        for (text, set) in [
            ("uₜₜ = −sin u", "*u*_*tt*[ = −sin ]*u*"),
            ("up to t = 500", "up to *t* = 500"),
            ("error in H¹", "error in *H*^[1]"),
            ("hωₘₐₓ", "*hω*_[max]"),
            ("with a = 2", "with *a* = 2"),
        ] {
            assert_eq!(sketch(&sentence(text, Face::Regular)), set);
        }
    }

    #[test]
    fn words_and_numbers_stay_text() {
        for text in [
            "SLR's error, by a factor, in 2D",
            "SLR-C",
            "Lawson 4's error",
            "1.2×10⁻³",
            "−π/2",
            "волна и шаг",
            "κύμα",
            "波",
        ] {
            assert_eq!(sketch(&sentence(text, Face::Regular)), text);
        }
    }
}
