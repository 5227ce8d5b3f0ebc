//! What the name of a column or an array says about it.

use super::Role;

/// Reduces a name to its canonical form: `U`, `u0`, `u(x)` and `u [m]` all become `u`, and `u_t` becomes `v`.
pub(super) fn canonical(name: &str) -> String {
    // A header may begin with words such as “Columns: ”.
    let name = name
        .rsplit(": ")
        .next()
        .unwrap_or_default()
        .split(['(', '['])
        .next()
        .unwrap_or_default()
        .trim()
        .to_lowercase();
    match name.trim_end_matches(['0', '₀', '_']) {
        "ut" | "u_t" | "u'" | "du/dt" => "v".into(),
        stem if is_known(stem) => stem.into(),
        _ => name,
    }
}

/// Whether the canonical form of a name is that of a [`Role`].
pub(super) fn is_a_role(name: &str) -> bool {
    Role::from_name(&canonical(name)).is_some()
}

pub(super) fn is_a_time(name: &str) -> bool {
    ["t", "time"].contains(&&*canonical(name))
}

/// The name of the column that tells the curves apart in a table that was exported from a plot.
pub(super) const SERIES: &str = "series";

/// Whether a name that [`canonical`] has returned is a role or `method`.
pub(super) fn is_known(name: &str) -> bool {
    Role::from_name(name).is_some() || name == "method"
}

/// Whether the names merely number the columns, as 0, 1, 2 from pandas, V1, V2 from R, and `arr_0`, `arr_1` from
/// `NumPy` do.
pub(super) fn are_numbered<'a>(names: impl IntoIterator<Item = &'a String>) -> bool {
    let mut parts = names.into_iter().map(|name| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem, name[stem.len()..].parse::<u32>().ok())
    });
    let Some((stem, Some(first @ (0 | 1)))) = parts.next() else {
        return false;
    };
    let is_a_word = stem.chars().all(|c| is_a_letter(c) || "_ ".contains(c));
    is_a_word
        && parts
            .zip(first + 1..)
            .all(|(part, count)| part == (stem, Some(count)))
}

/// Whether `c` is a letter, or stands for a byte of a label in an encoding other than UTF-8.
pub(super) fn is_a_letter(c: char) -> bool {
    c.is_alphabetic() || c == char::REPLACEMENT_CHARACTER
}
