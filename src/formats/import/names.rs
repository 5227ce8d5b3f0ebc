//! What the name of a column or an array says about it.

/// What an array can be chosen as. The coordinates come first.
pub const ROLES: [&str; 5] = ["x", "y", "z", "u", "v"];
pub(super) const U: usize = 3;
pub(super) const V: usize = 4;

/// `U`, `u0`, `u(x)` and `u [m]` all name u.
pub(super) fn plain(name: &str) -> String {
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

pub(super) fn is_a_time(name: &str) -> bool {
    ["t", "time"].contains(&&*plain(name))
}

/// The column of a plot's table that names each curve.
pub(super) const SERIES: &str = "series";

/// For a [`plain`] name.
pub(super) fn is_known(name: &str) -> bool {
    ROLES.contains(&name) || name == "method"
}

/// Whether the names only count, as 0, 1, 2 from pandas, V1, V2 from R, and `arr_0`, `arr_1` from `NumPy` do.
pub(super) fn only_count<'a>(names: impl IntoIterator<Item = &'a String>) -> bool {
    let mut parts = names.into_iter().map(|name| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem, name[stem.len()..].parse::<u32>().ok())
    });
    let Some((stem, Some(first @ (0 | 1)))) = parts.next() else {
        return false;
    };
    let is_a_word = stem.chars().all(|c| c.is_alphabetic() || "_ ".contains(c));
    is_a_word
        && parts
            .zip(first + 1..)
            .all(|(part, count)| part == (stem, Some(count)))
}
