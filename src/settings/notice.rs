//! Notes and warnings about input that was accepted.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    pub text: String,
    /// Advice on the flags that would change the outcome. The window omits it, since it has controls for that.
    pub advice: Option<String>,
    /// The value of `--columns` that the advice suggests, if any.
    pub columns: Option<String>,
    /// Whether the input probably does not mean what the user thinks.
    pub is_warning: bool,
}

impl Notice {
    pub fn note(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            advice: None,
            columns: None,
            is_warning: false,
        }
    }

    pub fn warning(text: impl Into<String>) -> Self {
        Self {
            is_warning: true,
            ..Self::note(text)
        }
    }

    pub fn advising(self, advice: impl Into<String>) -> Self {
        Self {
            advice: Some(advice.into()),
            ..self
        }
    }

    /// Adds the advice to pass these `columns` to `--columns`, and says what that `does`.
    pub fn offering(self, columns: String, does: &str) -> Self {
        Self {
            advice: Some(format!("--columns {columns} {does}")),
            columns: Some(columns),
            ..self
        }
    }
}

/// Formats the notice as a line for standard error.
impl fmt::Display for Notice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.is_warning { "warning" } else { "note" };
        write!(formatter, "{kind}: {}", self.text)?;
        (self.advice.iter()).try_for_each(|advice| write!(formatter, "; {advice}"))
    }
}
