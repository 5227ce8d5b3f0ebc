//! A key of a scene's table `[view]` or `[figure]`, and the readers of its values.

use crate::figures::{PLOTS, Plot};
use crate::settings::{ValueError, number};

/// A part of a `T` as a table of a scene holds it.
pub struct TableKey<T> {
    pub name: &'static str,
    pub read: fn(&mut T, &str) -> Result<(), ValueError>,
    pub text: fn(&T) -> String,
}

/// A key with a few values, each of which has a name.
macro_rules! choice {
    ($name:literal, $($field:ident).+, $choices:expr) => {
        TableKey {
            name: $name,
            read: |target, text| chosen(text, $choices).map(|value| target.$($field).+ = value),
            text: |target| ($choices.into_iter().find(|(_, value)| *value == target.$($field).+)).map_or("", |(name, _)| name).into(),
        }
    };
}

/// A key that may have no value, for which the word `$none` stands.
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

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ' ']).filter(|word| !word.is_empty())
}

/// Each with its id.
pub fn every_plot<T: From<Plot>>() -> impl Iterator<Item = (&'static str, T)> {
    PLOTS.iter().map(|&plot| (plot.id(), plot.into()))
}

pub fn chosen<T>(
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

pub fn at_least(text: &str, least: f64) -> Result<f64, ValueError> {
    let value = Some(number::parse(text)?).filter(|&value| value >= least);
    Ok(value.ok_or_else(|| number::out_of_range("it", format!("at least {least}"), text))?)
}
