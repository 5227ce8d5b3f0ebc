//! A key of a scene's table `[view]` or `[figure]`, and the readers of its values.

use crate::figures::{PLOTS, Plot};
use crate::settings::{ValueError, number};

/// A key of a scene's table, with the functions that parse it into a field of `T` and format that field.
pub struct TableKey<T> {
    pub name: &'static str,
    pub read: fn(&mut T, &str) -> Result<(), ValueError>,
    pub text: fn(&T) -> String,
}

/// Makes a [`TableKey`] for a field with a few values, each of which has a name.
macro_rules! choice {
    ($name:literal, $($field:ident).+, $choices:expr) => {
        TableKey {
            name: $name,
            read: |target, text| parse_choice(text, $choices).map(|value| target.$($field).+ = value),
            text: |target| ($choices.into_iter().find(|(_, value)| *value == target.$($field).+)).map_or("", |(name, _)| name).into(),
        }
    };
}

/// Makes a [`TableKey`] for an `Option` field. The text `$none` stands for `None`.
macro_rules! optional {
    ($name:literal, $($field:ident).+, $none:expr, $read:expr, $text:expr) => {
        TableKey {
            name: $name,
            read: |target, text| {
                target.$($field).+ = Some(text).filter(|&text| text != $none).map($read).transpose()?;
                Ok(())
            },
            text: |target| target.$($field).+.clone().map_or($none.into(), $text),
        }
    };
}

pub(super) use {choice, optional};

pub const YES_OR_NO: [(&str, bool); 2] = [("true", true), ("false", false)];

/// Splits a text at commas and spaces.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ' ']).filter(|word| !word.is_empty())
}

/// Returns every plot with its id, as choices for [`parse_choice`].
pub fn every_plot<T: From<Plot>>() -> impl Iterator<Item = (&'static str, T)> {
    PLOTS.iter().map(|&plot| (plot.id(), plot.into()))
}

/// Returns the choice whose name is `text`, ignoring case. The error lists all the names.
pub fn parse_choice<T>(
    text: &str,
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T, ValueError> {
    let mut names = Vec::new();
    for (name, value) in choices {
        if name.eq_ignore_ascii_case(text) {
            return Ok(value);
        }
        names.push(name);
    }
    Err(ValueError::NotOneOf(text.into(), names))
}

/// Parses a number, and fails if it is below `least`.
pub fn at_least(text: &str, least: f64) -> Result<f64, ValueError> {
    let value = number::parse(text)?;
    if value >= least {
        Ok(value)
    } else {
        Err(number::out_of_range("it", format!("at least {least}"), text).into())
    }
}
