//! Quoting for a POSIX shell.

/// As one word that no shell expands.
pub fn quoted(text: &str) -> String {
    if text
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "+-./,=_".contains(c))
        && !text.starts_with('=')
    {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
