//! Typed access to the TOML values in a scene's text. Every error names its line.

use std::ops::{Range, RangeInclusive};

use itertools::Itertools;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::error::{LineFault, SceneError};
use super::long_lists::RemovedLines;
use crate::numerics::formula;
use crate::settings::{KEYS, number};

pub type Value<'a> = Spanned<DeValue<'a>>;

/// The text of a scene without its long lists, which turns byte offsets into line numbers for errors.
#[derive(Clone, Copy)]
pub struct SceneText<'a> {
    pub text: &'a str,
    /// The line ends that were removed with each long list.
    pub removed_lines: &'a [RemovedLines],
}

impl<'a> SceneText<'a> {
    pub fn parse(self) -> Result<Spanned<DeTable<'a>>, SceneError> {
        DeTable::parse(self.text).map_err(|error| {
            let at = error.span().unwrap_or_default();
            let line = self
                .text
                .lines()
                .nth(self.line_ends_before(&at))
                .unwrap_or_default();
            SceneError::AtLine {
                line: self.line(&at),
                fault: Box::new(LineFault::NotToml {
                    text: line.into(),
                    message: error.message().into(),
                }),
            }
        })
    }

    /// Reads the text with the key `name` as one paragraph, with single spaces. A missing key gives an empty text.
    pub fn prose(self, table: &DeTable, name: &str) -> Result<String, SceneError> {
        (table.get(name)).map_or(Ok(String::new()), |value| self.paragraph(value))
    }

    /// Returns a `value` as text on one line, with single spaces.
    pub fn paragraph(self, value: &Value) -> Result<String, SceneError> {
        let text = self.text(value)?;
        Ok(text
            .split(|c: char| c.is_ascii_whitespace() || c.is_control())
            .filter(|word| !word.is_empty())
            .join(" "))
    }

    /// Fails at the first key of the `table` that is not `known`, with a hint at what was meant.
    pub fn check_keys(self, table: &DeTable, known: &[&str]) -> Result<(), SceneError> {
        let unknown = table
            .keys()
            .filter(|key| !known.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else {
            return Ok(());
        };
        let name = key.get_ref().to_string();
        let fault = if KEYS.iter().any(|setting| setting.name() == name) {
            LineFault::MisplacedSetting { name }
        } else {
            let nearest = formula::nearest(&name, known.iter().copied())
                .map_or("", |(nearest, _)| nearest)
                .into();
            LineFault::UnknownKey { name, nearest }
        };
        Err(self.error(key, fault))
    }

    /// Returns a value as it would be typed after a flag.
    pub fn text(self, value: &Value) -> Result<String, SceneError> {
        match value.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Integer(number) => Ok(i128::from_str_radix(number.as_str(), number.radix())
                .map_or_else(|_| number.to_string(), |number| number.to_string())),
            DeValue::Float(number) => Ok(number.as_str().into()),
            DeValue::Boolean(truth) => Ok(truth.to_string()),
            DeValue::Array(items) if items.iter().all(|item| !item.get_ref().is_array()) => {
                let texts: Vec<String> = items.iter().map(|item| self.text(item)).try_collect()?;
                // So that the list [0, 5] cannot pass for the number 0,5.
                Ok(texts.join(", "))
            }
            _ => Err(self.error(value, LineFault::NotANumberOrText)),
        }
    }

    /// Reads a whole number in the `range`. An error calls it by this `name`.
    pub fn whole(
        self,
        value: &Value,
        name: &str,
        range: RangeInclusive<u64>,
    ) -> Result<u64, SceneError> {
        number::whole(&self.text(value)?, name, range).map_err(|cause| self.error(value, cause))
    }

    pub fn table<'v, 't>(self, value: &'v Value<'t>) -> Result<&'v DeTable<'t>, SceneError> {
        value
            .get_ref()
            .as_table()
            .ok_or_else(|| self.error(value, LineFault::NotATable))
    }

    pub fn list<'v, 't>(self, value: &'v Value<'t>) -> Result<&'v [Value<'t>], SceneError> {
        let items = value.get_ref().as_array().map(|items| &items[..]);
        items.ok_or_else(|| self.error(value, LineFault::NotAList))
    }

    fn line_ends_before(self, at: &Range<usize>) -> usize {
        self.text
            .bytes()
            .take(at.start)
            .filter(|&byte| byte == b'\n')
            .count()
    }

    /// Returns the number of the line in the original file on which a span begins.
    pub fn line(self, at: &Range<usize>) -> usize {
        let lost = self
            .removed_lines
            .iter()
            .filter(|lines| lines.offset < at.start);
        1 + self.line_ends_before(at) + lost.map(|lines| lines.count).sum::<usize>()
    }

    /// Makes an error for the line on which a key or a value begins.
    pub fn error<T>(self, at: &Spanned<T>, fault: impl Into<LineFault>) -> SceneError {
        SceneError::AtLine {
            line: self.line(&at.span()),
            fault: Box::new(fault.into()),
        }
    }
}
