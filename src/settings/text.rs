//! Settings as text: how each is read, and written so that it reads back exactly.

use std::f64::consts::{PI, TAU};

use super::error::{Pointer, SettingError, ValueError};
use super::number::{self, NumberError, real, whole};
use super::table::Key;
use super::{Data, Settings};
use crate::analysis::resonance::linearisation::About;
use crate::analysis::scan::request::MAX_SCAN_POINTS;
use crate::numerics::digits;
use crate::numerics::formula::{self, Formula};
use crate::problem::named::Suits;
use crate::problem::named::{WAVES, Wave};
use crate::{Grid, Method, Nonlinearity, Recipe};

impl Settings {
    /// Sets one setting from text, or leaves all as it was. [`Self::check`] tests how they combine.
    pub fn set(&mut self, key: Key, text: &str) -> Result<(), SettingError> {
        let text = text.trim();
        let formula = |if_empty: &str| {
            Formula::parse(if text.is_empty() { if_empty } else { text }).map_err(|error| {
                SettingError {
                    pointer: Some(Pointer::new(text, &error.at)),
                    ..key.refusal(error.to_string())
                }
            })
        };
        match key {
            Key::F => {
                self.f = match Nonlinearity::from_id(text) {
                    Some(listed) => listed,
                    None => Nonlinearity::typed(
                        formula("").map_err(|error| or_an_id(error, text))?,
                        None,
                        &self.parameters,
                    ),
                }
            }
            Key::Potential => {
                let potential = (!text.is_empty()).then(|| formula("")).transpose()?;
                self.f = Nonlinearity::typed(self.f.as_formula(), potential, &self.parameters);
            }
            Key::U0 | Key::V0 => {
                let mut formulas = match &self.data {
                    Data::Typed(formulas) => formulas.clone(),
                    _ => ["0"; 2].map(Formula::known),
                };
                formulas[usize::from(key == Key::V0)] = formula("0")?;
                self.data = Data::Typed(formulas);
            }
            Key::Psi | Key::Phi => {
                self.filters[usize::from(key == Key::Phi)] = formula("1")?;
                self.run_custom();
            }
            _ => self.assign(key, text).map_err(|cause| key.refusal(cause))?,
        }
        self.bind_parameters();
        Ok(())
    }

    /// Sets several, in the order of their keys.
    pub fn set_all(&mut self, changes: &[(Key, impl AsRef<str>)]) -> Result<(), SettingError> {
        let mut changes: Vec<_> = changes.iter().collect();
        changes.sort_by_key(|(key, _)| *key);
        changes
            .iter()
            .try_for_each(|(key, text)| self.set(*key, text.as_ref()))
    }

    // The wide bounds keep products such as h³ and hω² clear of overflow.
    fn assign(&mut self, key: Key, text: &str) -> Result<(), ValueError> {
        match key {
            Key::Method => self.methods = self.methods_in(text)?,
            Key::Data => self.choose_data(text)?,
            Key::Rho => self.rho = real(text, "ρ", 0.0..=1e12)?,
            Key::Dim => self.dim = whole(text, "the dimension", 1..=3)? as usize,
            Key::N => self.n = whole(text, "N", 4..=Grid::MAX_POINTS as u64)? as usize,
            Key::Length => self.length = real(text, "L", 1e-12..=1e12)?,
            Key::H => self.h = step_size(text)?,
            Key::TEnd => self.t_end = real(text, "the end time", 0.0..=1e24)?,
            Key::ConvergeTEnd => {
                self.converge_t_end = real(text, "the study's end time", 1e-12..=1e24)?;
            }
            Key::ReverseAt if text.is_empty() => self.turn = None,
            Key::ReverseAt => {
                self.turn = Some(real(text, "the time of the reversal", 1e-24..=1e24)?)
            }
            Key::HList => self.h_list = step_sizes(text)?,
            Key::Norm => self.norm = real(text, "the norm's R", -4.0..=4.0)?,
            Key::ScanTEnd => self.scan_t_end = real(text, "the scan's end time", 1e-12..=1e24)?,
            Key::HMin => self.h_min = step_size(text)?,
            Key::HMax => self.h_max = step_size(text)?,
            Key::Points => {
                self.points = whole(text, "the number of points", 2..=MAX_SCAN_POINTS)? as usize;
            }
            Key::About => {
                let choices = [About::Wave, About::Rest];
                let chosen = choices
                    .into_iter()
                    .find(|about| about.id().eq_ignore_ascii_case(text));
                let ids = choices.into_iter().map(|about| about.id().into());
                self.about =
                    chosen.ok_or_else(|| not_one_of(text, "state to linearise about", ids))?;
            }
            Key::Theta => self.theta = real(text, "θ", 0.0..=100.0)?,
            Key::Seed => self.seed = whole(text, "the seed", 0..=u64::MAX)?,
            Key::Amplitude => self.amplitude = real(text, "the amplitude", 0.0..=1e12)?,
            Key::Parameter(letter) => {
                let value = number::parse(text)?;
                self.parameters.insert(letter, value);
            }
            Key::F | Key::Potential | Key::U0 | Key::V0 | Key::Psi | Key::Phi => {
                unreachable!("it is a formula")
            }
        }
        Ok(())
    }

    fn choose_data(&mut self, id: &str) -> Result<(), ValueError> {
        if let Some(wave) = Wave::from_id(id) {
            self.data = Data::Named(wave);
            self.set_all(&suited_to(wave))
                .expect("the waves are tested");
            return Ok(());
        }
        let ids = Recipe::all()
            .map(Recipe::id)
            .chain(WAVES.iter().map(|wave| wave.id));
        self.data = Data::Rough(
            Recipe::from_id(id)
                .ok_or_else(|| not_one_of(id, "recipe or wave", ids.map(String::from)))?,
        );
        Ok(())
    }

    fn methods_in(&self, list: &str) -> Result<Vec<Method>, ValueError> {
        let mut methods = Vec::new();
        for id in list.split(',').map(str::trim) {
            let unknown = || {
                not_one_of(
                    id,
                    "method",
                    self.every_method().map(|method| method.id().into()),
                )
            };
            let method = self
                .every_method()
                .find(|method| method.id().eq_ignore_ascii_case(id))
                .ok_or_else(unknown)?;
            if methods.contains(&method) {
                return Err(ValueError::Twice(method.id().into()));
            }
            methods.push(method);
        }
        Ok(methods)
    }

    /// A setting as text that [`Self::set`] reads back exactly. It is empty where the setting has no value.
    pub fn text(&self, key: Key) -> String {
        let joined = |texts: Vec<String>| texts.join(",");
        match key {
            Key::Method => joined(
                self.methods
                    .iter()
                    .map(|method| method.id().into())
                    .collect(),
            ),
            Key::F => self.f.id().into(),
            Key::Potential => self.f.typed_potential().map_or("", Formula::text).into(),
            Key::Psi | Key::Phi => self.filters[usize::from(key == Key::Phi)].text().into(),
            Key::Data | Key::U0 | Key::V0 => match (&self.data, key) {
                (Data::Rough(recipe), Key::Data) => recipe.id(),
                (Data::Named(wave), Key::Data) => wave.id,
                (Data::Typed([u, _]), Key::U0) => u.text(),
                (Data::Typed([_, v]), Key::V0) => v.text(),
                _ => "",
            }
            .into(),
            Key::Rho => digits::exact(self.rho),
            Key::Dim => self.dim.to_string(),
            Key::N => self.n.to_string(),
            Key::Length if self.length.to_bits() == TAU.to_bits() => "2π".into(),
            Key::Length if self.length.to_bits() == PI.to_bits() => "π".into(),
            Key::Length => digits::exact(self.length),
            Key::H => digits::exact(self.h),
            Key::TEnd => digits::exact(self.t_end),
            Key::ReverseAt => self.turn.map(digits::exact).unwrap_or_default(),
            Key::ConvergeTEnd => digits::exact(self.converge_t_end),
            Key::HList => joined(self.h_list.iter().map(|&h| digits::fraction(h)).collect()),
            Key::Norm => digits::exact(self.norm),
            Key::ScanTEnd => digits::exact(self.scan_t_end),
            Key::HMin => digits::exact(self.h_min),
            Key::HMax => digits::exact(self.h_max),
            Key::Points => self.points.to_string(),
            Key::About => self.about.id().into(),
            Key::Theta => digits::exact(self.theta),
            Key::Seed => self.seed.to_string(),
            Key::Amplitude => digits::exact(self.amplitude),
            Key::Parameter(letter) => digits::exact(self.parameter(letter)),
        }
    }
}

/// A text that is no formula may be a slip for an id.
fn or_an_id(error: SettingError, text: &str) -> SettingError {
    let listed: Vec<Nonlinearity> = Nonlinearity::all().collect();
    match formula::nearest(text, listed.iter().map(Nonlinearity::id)) {
        Some((id, slips)) if 3 * slips < id.len() && !text.contains(['(', ' ']) => {
            Key::F.refusal(format!(
                "“{}” is neither a known force nor a formula in u; did you mean {id}?",
                text.escape_debug()
            ))
        }
        _ => error,
    }
}

fn step_sizes(list: &str) -> Result<Vec<f64>, ValueError> {
    let sizes: Vec<f64> = list
        .split(',')
        .map(|text| step_size(text.trim()).map_err(ValueError::InAList))
        .collect::<Result<_, _>>()?;
    if sizes.len() > 200 {
        return Err(ValueError::TooManyStepSizes);
    }
    match (1..sizes.len()).find(|&index| sizes[..index].contains(&sizes[index])) {
        Some(twice) => Err(ValueError::Twice(format!(
            "h = {}",
            digits::exact(sizes[twice])
        ))),
        None => Ok(sizes),
    }
}

fn not_one_of(text: &str, kind: &'static str, ids: impl Iterator<Item = String>) -> ValueError {
    ValueError::Unknown {
        text: text.into(),
        kind,
        ids: ids.collect(),
    }
}

fn step_size(text: &str) -> Result<f64, NumberError> {
    if number::parse(text).is_ok_and(|h| h <= 0.0) {
        return Err(number::out_of_range("h", "positive", text));
    }
    real(text, "h", 1e-24..=1e12)
}

/// The settings that a named wave brings with it.
pub fn suited_to(wave: &Wave) -> Vec<(Key, String)> {
    let Suits {
        f,
        rho,
        dim,
        n,
        length,
    } = wave.suits;
    let numbers = Settings {
        rho,
        dim,
        n,
        length,
        ..Settings::default()
    };
    let mut texts = vec![(Key::F, f.into())];
    texts.extend([Key::Rho, Key::Dim, Key::Length, Key::N].map(|key| (key, numbers.text(key))));
    texts.extend(
        wave.parameter
            .as_ref()
            .map(|own| (Key::Parameter(own.letter), digits::exact(own.usual))),
    );
    texts
}
