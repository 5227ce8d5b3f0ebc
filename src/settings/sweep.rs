//! Which settings a sweep reads, which it can vary, and their default ranges.

use itertools::Itertools;

use super::table::VARIABLES;
use super::{Data, Key, Scope, Settings};
use crate::numerics::digits;
use crate::numerics::formula::Name;
use crate::{Measure, Variable};

impl Variable {
    pub(crate) fn key(self) -> Key {
        let listed = || VARIABLES.iter().find(|(_, variable)| *variable == self);
        match self.parameter() {
            Some(name) => Key::Parameter(name),
            None => listed().expect("the others are listed").0,
        }
    }

    /// Returns the variable's name in `--vary`.
    pub(crate) fn name(self) -> String {
        match self.parameter() {
            Some(name) => format!("set.{name}"),
            None => self.key().name().into(),
        }
    }
}

impl Settings {
    /// Returns the default values of a `variable` in the window, in the syntax of `--vary`, with about so many
    /// `points`.
    pub fn default_values(&self, variable: Variable, points: usize) -> String {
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
            Variable::TEnd if self.measures[0].is_a_drift() => ("10:10000".into(), ":log"),
            Variable::TEnd => ("1:64".into(), ":log"),
            Variable::Length => ("pi:4pi".into(), ""),
            Variable::Parameter(letter) => (self.default_range_of(letter.into()), ""),
            Variable::LongParameter(name) => (self.default_range_of(name), ""),
            Variable::Rho | Variable::Shift => ("0:2".into(), ""),
        };
        format!("{ends}:{points}{scale}")
    }

    /// Returns a parameter's default range as `FROM:TO`: a named wave's own range, or else from 0 to twice the
    /// parameter's value (to 1 if that is 0).
    fn default_range_of(&self, name: Name) -> String {
        let own = match self.data {
            Data::Named(wave) => wave.parameter.as_ref().filter(|own| name == own.letter),
            _ => None,
        };
        let doubled = Some(2.0 * self.parameter(name))
            .filter(|&value| value != 0.0)
            .unwrap_or(1.0);
        let [low, high] = own
            .map_or([doubled.min(0.0), doubled.max(0.0)], |own| own.range)
            .map(digits::exact);
        format!("{low}:{high}")
    }

    /// Returns the variables that a sweep can vary with these settings, h first.
    pub fn variables(&self) -> Vec<Variable> {
        let is_rough = matches!(self.data, Data::Rough(_));
        let listed = VARIABLES
            .iter()
            .filter(|(key, _)| is_rough || key.scope() != Scope::Recipe);
        listed
            .map(|(_, variable)| *variable)
            .chain(
                self.parameter_names()
                    .into_iter()
                    .map(Variable::for_the_parameter),
            )
            .collect()
    }

    /// Returns the default number of values along each axis of a plot with so many `axes`.
    pub fn default_points(&self, axes: usize) -> [usize; 2] {
        if axes == 1 {
            [7; 2]
        } else {
            [2, 1].map(|fifths| (fifths * self.points / 5).max(4))
        }
    }

    /// Returns the default value of `--vary` for a plot with so many `axes`.
    fn default_vary(&self, axes: usize) -> String {
        let variables = self.variables();
        let is_a_size = |variable: &&Variable| {
            **variable == Variable::Amplitude || variable.parameter().is_some()
        };
        let first = match self.measures[0] {
            Measure::Order => variables[1],
            Measure::TotalError => Variable::N,
            _ => Variable::H,
        };
        let second = variables
            .iter()
            .find(is_a_size)
            .copied()
            .unwrap_or(Variable::Shift);
        [first, second]
            .into_iter()
            .zip(self.default_points(axes))
            .take(axes)
            .map(|(variable, points)| {
                format!(
                    "{}={}",
                    variable.name(),
                    self.default_values(variable, points)
                )
            })
            .join(", ")
    }

    /// Returns the settings for a sweep's plot with so many `axes`: only the first measure, and the default sweep if
    /// none is set.
    pub fn for_a_plot_of(&self, axes: usize) -> Self {
        let mut settings = self.clone();
        settings.measures.truncate(1);
        if settings.vary.is_empty() {
            settings
                .set(Key::Vary, &self.default_vary(axes))
                .expect("the usual ranges are in order");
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
            Key::ScanTEnd | Key::ConvergeTEnd if self.varied_keys().contains(&Key::TEnd) => false,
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
    fn every_variable_has_usual_values_that_can_be_swept() {
        for flags in [
            "--f -a*u^3",
            "--data collision",
            "--dim 3 --n 8",
            "--measure order",
        ] {
            let settings = crate::testing::settings_from_flags(flags);
            for axes in [1, 2] {
                settings.for_a_plot_of(axes).sweep_request().unwrap();
                for variable in settings.variables().into_iter().skip(1) {
                    let values =
                        settings.default_values(variable, settings.default_points(axes)[1]);
                    let (mut swept, vary) =
                        (settings.clone(), format!("{}={values}", variable.name()));
                    swept.set(Key::Vary, &vary).unwrap();
                    swept.sweep_request().unwrap();
                }
            }
        }
    }
}
