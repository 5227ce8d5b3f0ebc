//! Suggests what to write in place of an unknown word in a formula.

use super::error::nearest;
use super::functions::Function;
use super::pasted;

/// Returns advice on what to write in place of a word from another language. Such a word is never taken for a
/// parameter.
pub(super) fn foreign_word_hint(word: &str) -> Option<&'static str> {
    Some(match word {
        "zeros" | "ones" => "a constant needs no shape, so write 0 or 1",
        "u_t" | "u_x" | "u_y" | "u_z" | "u_tt" | "u_xx" => {
            "a formula cannot use the derivatives of u"
        }
        "inf" | "Inf" | "nan" | "NaN" => "every number must be finite",
        "if" | "else" => "write where(condition, a, b)",
        "or" => "write max(a, b) for “a or b”",
        "sind" | "cosd" | "tand" => "angles are in radians",
        _ => return None,
    })
}

/// Returns the end of the message about an unknown `word`, such as `; did you mean sin?`. It may be empty.
pub(super) fn suggestion(word: &str) -> String {
    if let Some(instead) = foreign_word_hint(word) {
        return format!("; {instead}");
    }
    if let Some(letter) = pasted::greek(word) {
        return format!("; did you mean {letter}, which may be typed as \\{word}?");
    }
    let (stem, last) = word.split_at(word.floor_char_boundary(word.len().saturating_sub(1)));
    let closest = nearest(word, Function::spellings().chain(["pi"]));
    let meant = match closest {
        _ if "uxyz".contains(last) && Function::spellings().any(|name| name == stem) => {
            format!("{stem}({last})")
        }
        _ if word.len() == 2 && ('2'..='9').any(|digit| last.contains(digit)) => {
            format!("{stem}^{last}")
        }
        _ if word.contains(|c: char| !c.is_alphabetic()) && !word.starts_with("log") => {
            return String::new();
        }
        _ if word.len() == 2 || stem == "pi" => format!("{stem}*{last}"),
        Some((name, slips)) if slips <= 2 => name.into(),
        Some((name, _)) => {
            return format!("; the nearest is {name}");
        }
        None => return String::new(),
    };
    format!("; did you mean {meant}?")
}
