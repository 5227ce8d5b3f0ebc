//! Refuses settings whose single values are each in range, but do not go together.

use super::{Conflict, Data, Key, SettingError, Settings, ValueError};
use crate::Monitor;
use crate::analysis::MAX_STEPS;
use crate::numerics::formula::{Formula, FormulaPurpose, StrayLetter};
use crate::numerics::integrators::Filter;
use crate::problem::typed;

/// A formula in the settings, with the setting that holds it.
struct SettingFormula {
    key: Key,
    purpose: FormulaPurpose,
    formula: Formula,
}

impl Settings {
    /// Checks the limits that span several settings.
    pub fn check(&self) -> Result<(), SettingError> {
        let refuse = |key: Key, cause: Conflict| Err(key.refusal(cause));
        if let Err(error) = self.grid() {
            return refuse(Key::N, Conflict::Grid(error));
        }
        if self.shift.is_some_and(|shift| shift < -self.rho) {
            let (shift, rho) = (self.text(Key::Shift), self.text(Key::Rho));
            return refuse(Key::Shift, Conflict::ShiftTooLow { shift, rho });
        }
        if self.t_end / self.h > MAX_STEPS {
            // The likelier slip is the one further from its default.
            let key = if self.t_end * self.h > 1e3 {
                Key::TEnd
            } else {
                Key::H
            };
            return refuse(key, self.too_many_steps(Key::TEnd, Key::H));
        }
        if self
            .turn
            .is_some_and(|turn| 2.0 * turn / self.h > MAX_STEPS)
        {
            return refuse(Key::ReverseAt, Conflict::TooManyStepsToReturn);
        }
        if self.h_min >= self.h_max {
            let (low, high) = (self.text(Key::HMin), self.text(Key::HMax));
            let fault = if self.h_min > self.h_max {
                Conflict::ReversedStepRange { low, high }
            } else {
                Conflict::EmptyStepRange { low, high }
            };
            return refuse(Key::HMin, fault);
        }
        for SettingFormula { key, formula, .. } in self.formulas() {
            if let Some(error) = formula.unknown_name(&self.parameters) {
                return Err(key.refusal(ValueError::in_formula(error, formula.text())));
            }
        }
        if let Some((key, stray)) = self.stray_letters().into_iter().next() {
            return Err(key.refusal(stray));
        }
        if let Some(cause) = self.f.disagreement() {
            return refuse(Key::Potential, Conflict::WrongPotential(cause));
        }
        for (filter, (key, name)) in self.filters.iter().zip([(Key::Psi, "ψ₁"), (Key::Phi, "φ")])
        {
            if self.runs_custom() && !Filter::new(filter, &self.parameters).is_consistent() {
                return refuse(key, Conflict::InconsistentFilter { name });
            }
        }
        self.check_schemes()?;
        self.data_error().map_or(Ok(()), Err)
    }

    /// Returns the error for an `end` time that takes too many steps of the size `step`.
    pub fn too_many_steps(&self, end: Key, step: Key) -> Conflict {
        let (t_end, h) = (self.text(end), self.text(step));
        Conflict::TooManySteps { t_end, h }
    }

    /// Returns an error if the data do not suit the dimension, or a named wave's parameter is out of range.
    fn data_error(&self) -> Option<SettingError> {
        match &self.data {
            Data::Rough(_) => None,
            Data::Sampled(samples) => (samples.dim != self.dim).then(|| {
                Key::Dim.refusal(Conflict::DataDimension {
                    name: samples.name.clone(),
                    dim: samples.dim,
                })
            }),
            Data::Typed(formulas) => {
                formulas
                    .iter()
                    .zip([Key::U0, Key::V0])
                    .find_map(|(formula, key)| {
                        let axis = typed::missing_axis(formula, self.dim)?;
                        Some(key.refusal(Conflict::MissingAxis {
                            formula: formula.printed().into(),
                            axis,
                            dim: self.dim,
                        }))
                    })
            }
            Data::Named(wave) => {
                let parameter = wave.parameter.as_ref()?;
                let ([low, high], letter) = (parameter.range, parameter.letter);
                (!(low..=high).contains(&self.parameter(letter))).then(|| {
                    Key::Parameter(letter.into()).refusal(Conflict::WaveParameterOutOfRange {
                        meaning: parameter.meaning,
                        letter,
                        low,
                        high,
                    })
                })
            }
        }
    }

    fn formulas(&self) -> Vec<SettingFormula> {
        let entry = |key, purpose, formula| SettingFormula {
            key,
            purpose,
            formula,
        };
        let [psi, phi] = self.filters.clone();
        let mut formulas = vec![
            entry(Key::F, FormulaPurpose::Force, self.f.as_formula()),
            entry(Key::Psi, FormulaPurpose::Filter, psi),
            entry(Key::Phi, FormulaPurpose::Filter, phi),
        ];
        if let Some(potential) = self.f.typed_potential() {
            formulas.push(entry(
                Key::Potential,
                FormulaPurpose::Force,
                potential.clone(),
            ));
        }
        if let Data::Typed([u, v]) = &self.data {
            formulas.push(entry(Key::U0, FormulaPurpose::Data, u.clone()));
            formulas.push(entry(Key::V0, FormulaPurpose::Data, v.clone()));
        }
        formulas
    }

    /// Returns the letters that have no value and were probably not meant as constants, each with its formula's key.
    pub fn stray_letters(&self) -> Vec<(Key, StrayLetter)> {
        let mut strays = Vec::new();
        for SettingFormula {
            key,
            purpose,
            formula,
        } in self.formulas()
        {
            let symbol = key.row().map_or("", |row| row.symbol);
            let found = formula.stray_letters(symbol, purpose).into_iter();
            let unset = found.filter(|stray| !self.parameters.contains_key(&stray.letter.into()));
            strays.extend(unset.map(|stray| (key, stray)));
        }
        strays
    }

    /// Checks that typed formulas have finite values on the initial data. A grid too large to check quickly is skipped,
    /// and its run reports the error instead.
    pub fn check_start(&self) -> Result<(), SettingError> {
        let is_typed = !self.f.is_listed() || matches!(self.data, Data::Typed(_));
        let problem = match self.problem() {
            Ok(problem) if is_typed && problem.grid().points() <= 1 << 12 => problem,
            _ => return Ok(()),
        };
        let monitor = problem
            .initial_state()
            .and_then(|initial| Monitor::new(problem.equation(), &initial));
        let key = if self.f.is_listed() { Key::U0 } else { Key::F };
        monitor.map(drop).map_err(|error| key.refusal(error))
    }
}
