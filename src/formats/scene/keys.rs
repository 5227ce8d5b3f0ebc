//! A key of a scene's table `[view]` or `[figure]`, and the readers of its values.

use crate::settings::error::ValueError;
use crate::settings::number;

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
            read: |target, text| chosen(text, &$choices).map(|value| target.$($field).+ = value),
            text: |target| ($choices.iter().find(|(_, value)| *value == target.$($field).+)).map_or("", |(name, _)| name).into(),
        }
    };
}
pub(super) use choice;

pub const YES_OR_NO: [(&str, bool); 2] = [("true", true), ("false", false)];

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ' ']).filter(|word| !word.is_empty())
}

pub fn chosen<T: Copy>(text: &str, choices: &[(&'static str, T)]) -> Result<T, ValueError> {
    let found = choices
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text));
    let names = || choices.iter().map(|&(name, _)| name).collect();
    found
        .map(|&(_, value)| value)
        .ok_or_else(|| ValueError::NotOneOf(text.into(), names()))
}

pub fn at_least(text: &str, least: f64) -> Result<f64, ValueError> {
    let value = Some(number::parse(text)?).filter(|&value| value >= least);
    Ok(value.ok_or_else(|| number::out_of_range("it", format!("at least {least}"), text))?)
}
