//! The settings that a sweep varies, as text such as `h=0.1:0.5:200, amplitude=0.5,1,2`.

use itertools::Itertools;

use super::error::VaryFault;
use super::row::SettingRow;
use super::{ValueError, number, values};
use crate::Variable;
use crate::analysis::sweep::{Even, MAX_RUNS, Values};
use crate::numerics::digits;

/// One setting that a sweep varies, with its values.
#[derive(Clone, Debug, PartialEq)]
pub struct Vary {
    pub variable: Variable,
    pub values: Values,
    /// The text before the equals sign, as it was typed.
    pub name: String,
    /// The text after the equals sign, as it was typed.
    pub text: String,
}

/// The settings that can vary, but for the parameters. Their rows give their names and their ranges.
pub type Variables<'a, S> = [(Variable, &'a SettingRow<S>)];

/// Returns the variable with this `name`, and its row unless it is a parameter.
fn find_variable<'a, S>(
    name: &str,
    variables: &Variables<'a, S>,
) -> Result<(Variable, Option<&'a SettingRow<S>>), ValueError> {
    if let Some(parameter) = name.strip_prefix("set.") {
        let parameter = values::parameter_name(parameter)?;
        return Ok((Variable::for_the_parameter(parameter), None));
    }
    let names = variables
        .iter()
        .map(|(_, row)| row.name)
        .chain(["or set.a for a parameter a (seeds have a setting of their own, --seeds)"]);
    variables
        .iter()
        .find(|(_, row)| row.name.eq_ignore_ascii_case(name) || row.symbol == name)
        .map(|&(variable, row)| (variable, Some(row)))
        .ok_or_else(|| values::not_one_of(name, "setting to vary", names))
}

/// Splits a text into its `KEY=VALUES` parts. Commas separate both the parts and the values of a list.
pub fn parts(text: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    if text.trim().is_empty() {
        return parts;
    }
    for piece in text.split(',').map(str::trim) {
        match parts.last_mut() {
            Some(part) if !piece.contains('=') => part.extend([",", piece]),
            _ => parts.push(piece.into()),
        }
    }
    parts
}

/// Parses the settings that a sweep varies. There may be at most two, and they must differ.
pub fn read<S: Default>(text: &str, variables: &Variables<S>) -> Result<Vec<Vary>, ValueError> {
    let all: Vec<Vary> = parts(text)
        .iter()
        .map(|part| Vary::read(part, variables))
        .try_collect()?;
    match &all[..] {
        [_, _, _, ..] => Err(ValueError::TooManyVaried),
        [one, other] if one.variable == other.variable => {
            let (_, row) = find_variable(&one.name, variables)?;
            Err(ValueError::Twice(
                row.map_or(&*one.name, |row| row.name).into(),
            ))
        }
        _ => Ok(all),
    }
}

pub fn write(all: &[Vary]) -> String {
    all.iter()
        .map(|vary| format!("{}={}", vary.name, vary.text))
        .join(", ")
}

impl Vary {
    /// Parses one `KEY=VALUES`.
    pub(super) fn read<S: Default>(
        part: &str,
        variables: &Variables<S>,
    ) -> Result<Self, ValueError> {
        let refusal = |fault| ValueError::Vary {
            part: part.into(),
            fault,
        };
        let (name, text) = part
            .split_once('=')
            .ok_or_else(|| refusal(VaryFault::NoEqualsSign))?;
        let (name, text) = (name.trim(), text.trim());
        let (variable, row) = find_variable(name, variables)?;
        let value = |text: &str| parse_value(row, text.trim());
        let values = match text.split(':').map(str::trim).collect_vec()[..] {
            [""] => return Err(refusal(VaryFault::NoValues)),
            [list] => {
                let values: Vec<f64> = list.split(',').map(value).try_collect()?;
                if let Some(&twice) = values.iter().duplicates_by(|value| value.to_bits()).next() {
                    return Err(ValueError::Twice(format!(
                        "{name} = {}",
                        digits::exact(twice)
                    )));
                }
                Values::List(values.into())
            }
            [low, high, count, ref rest @ ..]
                if rest.is_empty() || rest.concat().eq_ignore_ascii_case("log") =>
            {
                let even = Even {
                    low: value(low)?,
                    high: value(high)?,
                    count: values::count(
                        count,
                        "POINTS, the third number of a range,",
                        2..=MAX_RUNS,
                    )?,
                    is_log: !rest.is_empty(),
                };
                if even.low >= even.high {
                    let fault = if even.low > even.high {
                        VaryFault::ReversedRange
                    } else {
                        VaryFault::EmptyRange
                    };
                    return Err(refusal(fault));
                }
                if even.is_log && even.low <= 0.0 {
                    return Err(refusal(VaryFault::LogRangeNotPositive));
                }
                Values::Even(even)
            }
            _ => {
                return Err(refusal(VaryFault::NeitherListNorRange));
            }
        };
        Ok(Self {
            variable,
            values,
            name: name.into(),
            text: text.into(),
        })
    }

    /// Describes the range of the values, such as `0.1 to 0.5`.
    pub fn range_text(&self) -> String {
        match self
            .values
            .ends()
            .map(|end| digits::exact(digits::to_digits(end, 6)))
        {
            [low, high] if low == high => low,
            [low, high] => format!("{low} to {high}"),
        }
    }
}

/// Parses a number, and checks it against the range of the setting's `row`.
fn parse_value<S: Default>(row: Option<&SettingRow<S>>, text: &str) -> Result<f64, ValueError> {
    let value = number::parse(text)?;
    row.map_or(Ok(()), |row| (row.text.read)(&mut S::default(), text))?;
    Ok(value)
}
