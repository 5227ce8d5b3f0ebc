//! The names of a setting: in a scene, as a flag and in a sentence.

use super::{KEYS, Key, Scope, Syntax, ValueError, values};

impl Key {
    /// Returns the keys in these `scopes`, in the order of the table.
    pub fn in_scopes(scopes: &[Scope]) -> impl Iterator<Item = Self> {
        KEYS.iter()
            .copied()
            .filter(|key| scopes.contains(&key.scope()))
    }

    /// Returns the key of the parameter with this `name`, or an error if that is not a valid name.
    pub fn parameter(name: &str) -> Result<Self, ValueError> {
        values::parameter_name(name).map(Self::Parameter)
    }

    pub fn scope(self) -> Scope {
        self.row().map_or(Scope::Problem, |row| row.scope)
    }

    pub fn syntax(self) -> Syntax {
        self.row().map_or(Syntax::Number, |row| row.text.syntax)
    }

    /// Returns the setting's name in a scene, such as `h_min`.
    pub fn name(self) -> &'static str {
        self.row().map_or("set", |row| row.name)
    }

    /// Returns the flag that sets this setting, such as `--h-min`.
    pub fn flag(self) -> String {
        match self.row() {
            Some(row) if row.flag.is_none() => Self::TEnd.flag(),
            _ => format!("--{}", self.name().replace('_', "-")),
        }
    }

    /// Returns the flag's argument for a value with this `text`.
    pub fn argument(self, text: &str) -> String {
        match self {
            Self::Parameter(name) => format!("{name}={text}"),
            Self::Length => text.replace('π', "pi"),
            _ => text.into(),
        }
    }

    /// Returns the setting's symbol in sentences and captions, such as `θ`.
    pub fn symbol(self) -> String {
        match self {
            Self::Parameter(name) => name.to_string(),
            _ => self.row().map_or("", |row| row.symbol).into(),
        }
    }

    pub fn tooltip(self) -> &'static str {
        self.row().map_or("", |row| row.tooltip)
    }

    /// Returns the label of the setting's control in the window.
    pub fn label(self) -> String {
        self.row()
            .map_or_else(|| self.symbol(), |row| row.label.into())
    }
}
