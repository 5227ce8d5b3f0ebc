//! Quoting for a POSIX shell.

/// Quotes the `text`, if necessary, so that a shell reads it as one word and expands nothing.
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
