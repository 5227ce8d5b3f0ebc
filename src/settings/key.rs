//! The names of a setting: in a scene, as a flag and in a sentence.

use super::{KEYS, Key, Scope, Syntax, ValueError, values};

impl Key {
    /// Those of these scopes, in the order of the table.
    pub fn in_scopes(scopes: &[Scope]) -> impl Iterator<Item = Self> {
        KEYS.iter()
            .copied()
            .filter(|key| scopes.contains(&key.scope()))
    }

    /// The parameter with this name.
    pub fn parameter(name: &str) -> Result<Self, ValueError> {
        values::parameter_name(name).map(Self::Parameter)
    }

    pub fn scope(self) -> Scope {
        self.row().map_or(Scope::Problem, |row| row.scope)
    }

    pub fn syntax(self) -> Syntax {
        self.row().map_or(Syntax::Number, |row| row.text.syntax)
    }

    /// Such as `h_min`.
    pub fn name(self) -> &'static str {
        self.row().map_or("set", |row| row.name)
    }

    /// Such as `--h-min`.
    pub fn flag(self) -> String {
        match self.row() {
            Some(row) if row.flag.is_none() => Self::TEnd.flag(),
            _ => format!("--{}", self.name().replace('_', "-")),
        }
    }

    /// What follows the flag, for a value with this `text`.
    pub fn argument(self, text: &str) -> String {
        match self {
            Self::Parameter(name) => format!("{name}={text}"),
            Self::Length => text.replace('π', "pi"),
            _ => text.into(),
        }
    }

    /// Such as `θ`.
    pub fn symbol(self) -> String {
        match self {
            Self::Parameter(name) => name.to_string(),
            _ => self.row().map_or("", |row| row.symbol).into(),
        }
    }

    pub fn tooltip(self) -> &'static str {
        self.row().map_or("", |row| row.tooltip)
    }

    /// What its control in the window is called.
    pub fn label(self) -> String {
        self.row()
            .map_or_else(|| self.symbol(), |row| row.label.into())
    }
}
