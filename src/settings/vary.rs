//! The settings that a sweep varies, as text such as `h=0.1:0.5:200, amplitude=0.5,1,2`.

use std::collections::HashSet;

use crate::analysis::sweep::request::MOST_RUNS;
use crate::analysis::sweep::values::{Even, Values};
use crate::numerics::digits;
use crate::settings::number::{self, NumberError};
use crate::settings::{Data, Key, Scope, Settings, ValueError};
use crate::{Measure, Variable};

/// Every setting that can vary, but for the parameters.
pub const VARIABLES: [(Key, Variable); 7] = [
    (Key::H, Variable::H),
    (Key::Theta, Variable::Theta),
    (Key::Amplitude, Variable::Amplitude),
    (Key::N, Variable::N),
    (Key::Rho, Variable::Rho),
    (Key::Length, Variable::Length),
    (Key::Shift, Variable::Shift),
];

/// One setting with its values.
#[derive(Clone, Debug, PartialEq)]
pub struct Vary {
    pub variable: Variable,
    pub values: Values,
    /// The two sides of the equals sign, as they were typed.
    pub name: String,
    pub text: String,
}

impl Variable {
    pub(crate) fn key(self) -> Key {
        match self {
            Self::Parameter(letter) => Key::Parameter(letter),
            _ => {
                VARIABLES
                    .iter()
                    .find(|(_, variable)| *variable == self)
                    .expect("the others are listed")
                    .0
            }
        }
    }

    /// Its name in `--vary`.
    pub(crate) fn name(self) -> String {
        match self {
            Self::Parameter(letter) => format!("set.{letter}"),
            _ => self.key().name().into(),
        }
    }

    fn named(name: &str) -> Result<Self, ValueError> {
        if let Some(Key::Parameter(letter)) =
            name.strip_prefix("set.").map(Key::parameter).transpose()?
        {
            return Ok(Self::Parameter(letter));
        }
        let is_meant = |key: Key| key.name().eq_ignore_ascii_case(name) || key.symbol() == name;
        let names = || {
            VARIABLES.iter().map(|(key, _)| key.name().into()).chain([
                "or set.a for a parameter a (seeds have a setting of their own, --seeds)".into(),
            ])
        };
        VARIABLES
            .iter()
            .find(|(key, _)| is_meant(*key))
            .map(|(_, variable)| *variable)
            .ok_or_else(|| ValueError::Unknown {
                text: name.into(),
                kind: "setting to vary",
                ids: names().collect(),
            })
    }
}

/// The `KEY=VALUES` in a text. Commas separate those, and the values of a list too.
pub fn parts(text: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    for piece in text
        .split(',')
        .map(str::trim)
        .filter(|_| !text.trim().is_empty())
    {
        match parts.last_mut() {
            Some(part) if !piece.contains('=') => part.extend([",", piece]),
            _ => parts.push(piece.into()),
        }
    }
    parts
}

pub fn read(text: &str) -> Result<Vec<Vary>, ValueError> {
    let all: Vec<Vary> = parts(text)
        .iter()
        .map(|part| Vary::read(part))
        .collect::<Result<_, _>>()?;
    match &all[..] {
        [_, _, _, ..] => Err(ValueError::Malformed(
            "a sweep varies at most two settings".into(),
        )),
        [one, other] if one.variable == other.variable => {
            Err(ValueError::Twice(one.variable.name()))
        }
        _ => Ok(all),
    }
}

pub fn write(all: &[Vary]) -> String {
    all.iter()
        .map(|vary| format!("{}={}", vary.name, vary.text))
        .collect::<Vec<_>>()
        .join(", ")
}

impl Vary {
    pub(super) fn read(part: &str) -> Result<Self, ValueError> {
        let refusal =
            |cause: &str| ValueError::Malformed(format!("“{}” {cause}", part.escape_debug()));
        let (name, text) = part
            .split_once('=')
            .ok_or_else(|| refusal("must have the form h=0.1:0.5:200 or theta=1,1.5,2"))?;
        let (name, text) = (name.trim(), text.trim());
        let variable = Variable::named(name)?;
        let value = |text: &str| value_of(variable.key(), text.trim());
        let values = match text.split(':').map(str::trim).collect::<Vec<_>>()[..] {
            [""] => return Err(refusal("has no values")),
            [list] => {
                let values: Vec<f64> = list.split(',').map(value).collect::<Result<_, _>>()?;
                let mut seen = HashSet::new();
                if let Some(&twice) = values.iter().find(|value| !seen.insert(value.to_bits())) {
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
                    count: count_of(count)?,
                    is_log: !rest.is_empty(),
                };
                if even.low >= even.high {
                    let fault = if even.low > even.high {
                        "reversed"
                    } else {
                        "empty"
                    };
                    return Err(refusal(&format!(
                        "is {fault}; a range is FROM:TO:POINTS, with FROM below TO"
                    )));
                }
                if even.is_log && even.low <= 0.0 {
                    return Err(refusal("is logarithmic, so it must start above 0"));
                }
                Values::Even(even)
            }
            _ => {
                return Err(refusal(
                    "is neither a list nor a range FROM:TO:POINTS or FROM:TO:POINTS:log",
                ));
            }
        };
        Ok(Self {
            variable,
            values,
            name: name.into(),
            text: text.into(),
        })
    }

    /// Such as `0.1 to 0.5`.
    pub fn stretch(&self) -> String {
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

/// A number that the setting's own row accepts.
fn value_of(key: Key, text: &str) -> Result<f64, ValueError> {
    let value = number::parse(text)?;
    key.row().map_or(Ok(()), |row| {
        (row.text.read)(&mut Settings::default(), text)
    })?;
    Ok(value)
}

fn count_of(text: &str) -> Result<usize, NumberError> {
    let count = number::whole(text, "POINTS, the third number of a range,", 2..=MOST_RUNS)?;
    Ok(count as usize)
}

impl Settings {
    /// The values that `variable` starts with in the window, with about so many `points`.
    pub fn usual_values(&self, variable: Variable, points: usize) -> String {
        let (ends, scale) = match variable {
            Variable::H if points > 20 => (
                format!("{}:{}", self.text(Key::HMin), self.text(Key::HMax)),
                "",
            ),
            Variable::H => ("0.0125:0.1".into(), ":log"),
            Variable::Theta => ("0.5:2".into(), ""),
            Variable::Amplitude if points > 20 => ("0.02:2.5".into(), ""),
            Variable::Amplitude => ("1/64:1".into(), ":log"),
            Variable::N => {
                return ["16,32,64,128,256", "8,16,32,64", "8,16,32"][self.dim - 1].into();
            }
            Variable::Length => ("pi:4pi".into(), ""),
            Variable::Parameter(letter) => (self.usual_ends_of(letter), ""),
            Variable::Rho | Variable::Shift => ("0:2".into(), ""),
        };
        format!("{ends}:{points}{scale}")
    }

    fn usual_ends_of(&self, letter: char) -> String {
        let own = match self.data {
            Data::Named(wave) => wave.parameter.as_ref().filter(|own| own.letter == letter),
            _ => None,
        };
        let doubled = Some(2.0 * self.parameter(letter))
            .filter(|&value| value != 0.0)
            .unwrap_or(1.0);
        let [low, high] = own
            .map_or([doubled.min(0.0), doubled.max(0.0)], |own| own.range)
            .map(digits::exact);
        format!("{low}:{high}")
    }

    /// Those that these settings have, h first.
    pub fn variables(&self) -> Vec<Variable> {
        let is_rough = matches!(self.data, Data::Rough(_));
        let listed = VARIABLES
            .iter()
            .filter(|(key, _)| is_rough || key.scope() != Scope::Recipe);
        listed
            .map(|(_, variable)| *variable)
            .chain(self.letters().into_iter().map(Variable::Parameter))
            .collect()
    }

    /// How many values each axis of a plot with so many `axes` starts with.
    pub fn usual_points(&self, axes: usize) -> [usize; 2] {
        if axes == 1 {
            [7; 2]
        } else {
            [2, 1].map(|fifths| (fifths * self.points / 5).max(4))
        }
    }

    /// The sweep that a plot with so many `axes` shows until the user has chosen one.
    pub fn usual_vary(&self, axes: usize) -> String {
        let variables = self.variables();
        let is_a_size =
            |variable: &&Variable| matches!(variable, Variable::Amplitude | Variable::Parameter(_));
        let first = if self.measures[0] == Measure::Order {
            variables[1]
        } else {
            Variable::H
        };
        let second = variables
            .iter()
            .find(is_a_size)
            .copied()
            .unwrap_or(Variable::Shift);
        let each = [first, second]
            .into_iter()
            .zip(self.usual_points(axes))
            .take(axes);
        each.map(|(variable, points)| {
            format!(
                "{}={}",
                variable.name(),
                self.usual_values(variable, points)
            )
        })
        .collect::<Vec<_>>()
        .join(", ")
    }

    /// As a plot with so many `axes` reads them: with one measure, and with the usual sweep if none is set.
    pub fn for_a_plot_of(&self, axes: usize) -> Self {
        let mut settings = self.clone();
        settings.measures.truncate(1);
        if settings.vary.is_empty() {
            settings.vary = read(&self.usual_vary(axes)).expect("the usual ranges are in order");
        }
        settings
    }

    pub fn varied_keys(&self) -> Vec<Key> {
        self.vary.iter().map(|vary| vary.variable.key()).collect()
    }

    /// Whether the sweep's table depends on this setting.
    pub fn sweep_reads(&self, key: Key) -> bool {
        let measures = || self.measures.iter();
        match key {
            _ if self.varied_keys().contains(&key) => false,
            Key::TEnd | Key::ReverseAt | Key::Points => false,
            Key::H => measures().any(|&measure| measure != Measure::Order),
            Key::ScanTEnd => measures().any(|measure| measure.is_a_drift()),
            Key::ConvergeTEnd | Key::Norm => !measures().all(|measure| measure.is_a_drift()),
            Key::HList => self.measures.contains(&Measure::Order),
            _ => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_ranges_are_read_and_written_as_they_were_typed() {
        let all = read(" θ = 1, 3/2 ,2,set.a=1:pi:3:log").unwrap();
        assert_eq!(write(&all), "θ=1,3/2,2, set.a=1:pi:3:log");
        assert_eq!(read(&write(&all)).unwrap(), all);
        assert_eq!(
            [all[0].variable, all[1].variable],
            [Variable::Theta, Variable::Parameter('a')]
        );
        assert_eq!(all[0].values.sorted(), [1.0, 1.5, 2.0]);
        assert!((all[1].values.at(1) - std::f64::consts::PI.sqrt()).abs() < 1e-13);
        assert_eq!(read(" ").unwrap(), []);
    }

    #[test]
    fn every_variable_has_usual_values_that_can_be_swept() {
        for flags in [
            "--f -a*u^3",
            "--data collision",
            "--dim 3 --n 8",
            "--measure order",
        ] {
            let settings = crate::testing::flagged(flags);
            for axes in [1, 2] {
                settings.for_a_plot_of(axes).sweep_request().unwrap();
                for variable in settings.variables().into_iter().skip(1) {
                    let values = settings.usual_values(variable, settings.usual_points(axes)[1]);
                    let vary = read(&format!("{}={values}", variable.name())).unwrap();
                    Settings {
                        vary,
                        ..settings.clone()
                    }
                    .sweep_request()
                    .unwrap();
                }
            }
        }
    }
}
