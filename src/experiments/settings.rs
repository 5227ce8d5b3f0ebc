//! The settings of an experiment, parsed and checked in one place for the window and the flags.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;
use std::sync::Arc;

use thiserror::Error;

use super::number;
use crate::{Equation, Grid, Method, Nonlinearity, Recipe, SetupError, State};

/// The most steps that a run may have.
pub const MAX_STEPS: f64 = 1e12;

pub const MAX_SCAN_POINTS: u64 = 1_000_000;

pub const METHODS_IN_THE_WINDOW: usize = 6;

/// Everything that decides a run.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub methods: Vec<Method>,
    pub f: Nonlinearity,
    pub rho: f64,
    pub dim: usize,
    pub n: usize,
    pub length: f64,
    pub h: f64,
    pub t_end: f64,
    /// The end time and the step sizes of the accuracy study.
    pub converge_t_end: f64,
    pub h_list: Vec<f64>,
    /// The end time, the range of step sizes and the number of even points of the scan.
    pub scan_t_end: f64,
    pub h_min: f64,
    pub h_max: f64,
    pub points: usize,
    pub data: Data,
    pub theta: f64,
    pub seed: u64,
    pub amplitude: f64,
}

/// Where the initial data come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Drawn(Recipe),
    /// Values from a file. They are never scaled, and another N resamples them.
    Imported {
        name: String,
        state: Arc<State>,
    },
}

/// A setting that can be given as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Method,
    F,
    Rho,
    Dim,
    N,
    Length,
    H,
    TEnd,
    ConvergeTEnd,
    HList,
    ScanTEnd,
    HMin,
    HMax,
    Points,
    Data,
    Theta,
    Seed,
    Amplitude,
}

impl Key {
    /// The flag's name, without its hyphens.
    pub fn flag(self) -> &'static str {
        match self {
            Self::Method => "method",
            Self::F => "f",
            Self::Rho => "rho",
            Self::Dim => "dim",
            Self::N => "n",
            Self::Length => "length",
            Self::H => "h",
            Self::TEnd | Self::ConvergeTEnd | Self::ScanTEnd => "t-end",
            Self::HMin => "h-min",
            Self::HMax => "h-max",
            Self::Points => "points",
            Self::HList => "h-list",
            Self::Data => "data",
            Self::Theta => "theta",
            Self::Seed => "seed",
            Self::Amplitude => "amplitude",
        }
    }
}

/// A setting that was refused, with the cause and what is allowed.
#[derive(Clone, Debug, Error, PartialEq)]
#[error("--{}: {cause}", key.flag())]
pub struct SettingError {
    pub key: Key,
    pub cause: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            methods: vec![Method::SLR, Method::LR23],
            f: Nonlinearity::default(),
            rho: 0.0,
            dim: 1,
            n: 128,
            length: TAU,
            h: 0.1,
            t_end: 1e4,
            converge_t_end: 1.0,
            h_list: (2..=9).map(|power| 1.0 / f64::from(1 << power)).collect(),
            scan_t_end: 500.0,
            h_min: 0.03,
            h_max: 0.25,
            points: 400,
            data: Data::Drawn(Recipe::Rough),
            theta: 1.5,
            seed: 1,
            amplitude: 0.25,
        }
    }
}

impl Settings {
    /// Sets one setting from text, or leaves all as it was. [`Self::check`] tests how they combine.
    pub fn set(&mut self, key: Key, text: &str) -> Result<(), SettingError> {
        self.assign(key, text.trim())
            .map_err(|cause| SettingError { key, cause })
    }

    // The wide bounds keep products such as h³ and hω² clear of overflow.
    fn assign(&mut self, key: Key, text: &str) -> Result<(), String> {
        match key {
            Key::Method => self.methods = methods(text)?,
            Key::F => {
                let unknown =
                    || not_one_of(text, "force", Nonlinearity::all().map(|f| f.id().into()));
                self.f = Nonlinearity::from_id(text).ok_or_else(unknown)?;
            }
            Key::Data => {
                let unknown = || {
                    not_one_of(
                        text,
                        "recipe",
                        Recipe::all().map(|recipe| recipe.id().into()),
                    )
                };
                self.data = Data::Drawn(Recipe::from_id(text).ok_or_else(unknown)?);
            }
            Key::Rho => self.rho = real(text, "ρ", 0.0..=1e12)?,
            Key::Dim => self.dim = whole(text, "the dimension", 1..=3)? as usize,
            Key::N => self.n = whole(text, "N", 4..=Grid::MAX_POINTS as u64)? as usize,
            Key::Length => self.length = real(text, "L", 1e-12..=1e12)?,
            Key::H => self.h = step_size(text)?,
            Key::TEnd => self.t_end = real(text, "the end time", 0.0..=1e24)?,
            Key::ConvergeTEnd => {
                self.converge_t_end = real(text, "the study's end time", 1e-12..=1e24)?;
            }
            Key::HList => self.h_list = step_sizes(text)?,
            Key::ScanTEnd => self.scan_t_end = real(text, "the scan's end time", 1e-12..=1e24)?,
            Key::HMin => self.h_min = step_size(text)?,
            Key::HMax => self.h_max = step_size(text)?,
            Key::Points => {
                self.points = whole(text, "the number of points", 2..=MAX_SCAN_POINTS)? as usize;
            }
            Key::Theta => self.theta = real(text, "θ", 0.0..=100.0)?,
            Key::Seed => self.seed = whole(text, "the seed", 0..=u64::MAX)?,
            Key::Amplitude => self.amplitude = real(text, "the amplitude", 0.0..=1e12)?,
        }
        Ok(())
    }

    /// A setting as text that [`Self::set`] reads back exactly.
    pub fn text(&self, key: Key) -> String {
        match key {
            Key::Method => self
                .methods
                .iter()
                .map(Method::id)
                .collect::<Vec<_>>()
                .join(","),
            Key::F => self.f.id().into(),
            Key::Data => match &self.data {
                Data::Drawn(recipe) => recipe.id().into(),
                Data::Imported { name, .. } => name.clone(),
            },
            Key::Rho => number::exact(self.rho),
            Key::Dim => self.dim.to_string(),
            Key::N => self.n.to_string(),
            Key::Length if self.length.to_bits() == TAU.to_bits() => "2π".into(),
            Key::Length if self.length.to_bits() == PI.to_bits() => "π".into(),
            Key::Length => number::exact(self.length),
            Key::H => number::exact(self.h),
            Key::TEnd => number::exact(self.t_end),
            Key::ConvergeTEnd => number::exact(self.converge_t_end),
            Key::HList => self
                .h_list
                .iter()
                .map(|&h| number::fraction(h))
                .collect::<Vec<_>>()
                .join(","),
            Key::ScanTEnd => number::exact(self.scan_t_end),
            Key::HMin => number::exact(self.h_min),
            Key::HMax => number::exact(self.h_max),
            Key::Points => self.points.to_string(),
            Key::Theta => number::exact(self.theta),
            Key::Seed => self.seed.to_string(),
            Key::Amplitude => number::exact(self.amplitude),
        }
    }

    /// Checks the limits that span several settings.
    pub fn check(&self) -> Result<(), SettingError> {
        let refuse = |key, cause| Err(SettingError { key, cause });
        if let Err(error) = self.grid() {
            return refuse(Key::N, error.to_string());
        }
        if self.t_end / self.h > MAX_STEPS {
            let (t_end, h) = (self.text(Key::TEnd), self.text(Key::H));
            // The likelier slip is the one further from its default.
            let key = if self.t_end * self.h > 1e3 {
                Key::TEnd
            } else {
                Key::H
            };
            return refuse(
                key,
                format!("reaching t = {t_end} with h = {h} takes more than 10^12 steps"),
            );
        }
        if self.h_min >= self.h_max {
            let (low, high) = (self.text(Key::HMin), self.text(Key::HMax));
            let fault = if self.h_min > self.h_max {
                "reversed"
            } else {
                "empty"
            };
            return refuse(
                Key::HMin,
                format!(
                    "the range of h from {low} to {high} is {fault}; its start must be below its end"
                ),
            );
        }
        if let Data::Imported { name, state } = &self.data
            && state.grid().dim() != self.dim
        {
            return refuse(
                Key::Dim,
                format!("the data in {name} are {}D", state.grid().dim()),
            );
        }
        Ok(())
    }

    /// The window has room for only so many methods.
    pub fn check_for_the_window(&self) -> Result<(), SettingError> {
        if self.methods.len() > METHODS_IN_THE_WINDOW {
            let cause = format!(
                "the window runs at most {METHODS_IN_THE_WINDOW} methods at once; the commands run any number"
            );
            return Err(SettingError {
                key: Key::Method,
                cause,
            });
        }
        self.check()
    }

    pub fn grid(&self) -> Result<Grid, SetupError> {
        Grid::new(self.dim, self.n, self.length)
    }

    pub fn highest_shell(&self) -> usize {
        self.grid().map_or(2, |grid| grid.highest_shell())
    }

    pub fn equation(&self) -> Result<Equation, SetupError> {
        Equation::new(self.grid()?, self.rho, self.f.clone())
    }

    pub fn initial_state(&self) -> Result<State, SetupError> {
        match &self.data {
            Data::Drawn(recipe) => recipe.draw(self.grid()?, self.theta, self.seed, self.amplitude),
            Data::Imported { state, .. } => Ok(state.resampled(self.grid()?)),
        }
    }

    /// The settings that every experiment reads, with the rest at their defaults.
    fn of_the_problem(&self) -> Self {
        let Self {
            h,
            t_end,
            converge_t_end,
            h_list,
            scan_t_end,
            h_min,
            h_max,
            points,
            ..
        } = Self::default();
        Self {
            h,
            t_end,
            converge_t_end,
            h_list,
            scan_t_end,
            h_min,
            h_max,
            points,
            ..self.clone()
        }
    }

    /// The settings that the Lab reads, so that a change of any other does not restart it.
    #[must_use]
    pub fn of_the_lab(&self) -> Self {
        Self {
            h: self.h,
            t_end: self.t_end,
            ..self.of_the_problem()
        }
    }

    #[must_use]
    pub fn of_the_study(&self) -> Self {
        Self {
            converge_t_end: self.converge_t_end,
            h_list: self.h_list.clone(),
            ..self.of_the_problem()
        }
    }

    #[must_use]
    pub fn of_the_scan(&self) -> Self {
        let Self {
            scan_t_end,
            h_min,
            h_max,
            points,
            ..
        } = *self;
        Self {
            scan_t_end,
            h_min,
            h_max,
            points,
            ..self.of_the_problem()
        }
    }

    pub fn scan_range(&self) -> RangeInclusive<f64> {
        self.h_min..=self.h_max
    }

    pub fn step_at(&self, time: f64) -> u64 {
        steps_to(time, self.h)
    }

    pub fn time_of(&self, step: u64) -> f64 {
        step as f64 * self.h
    }

    pub fn last_step(&self) -> u64 {
        self.step_at(self.t_end)
    }
}

/// The first step of size `h` at or past `time`, within 10⁻⁹ of a step.
pub fn steps_to(time: f64, h: f64) -> u64 {
    let step = (time / h - 1e-9).ceil() as u64;
    // Past 10⁶ steps, the quotient's round-off alone exceeds the tolerance.
    if step > 0 && (step - 1) as f64 * h >= time {
        step - 1
    } else {
        step
    }
}

fn step_sizes(list: &str) -> Result<Vec<f64>, String> {
    let explained =
        |cause| format!("{cause}; in a list, commas separate and decimals take a point");
    let sizes: Vec<f64> = list
        .split(',')
        .map(|text| step_size(text.trim()).map_err(explained))
        .collect::<Result<_, _>>()?;
    if sizes.len() > 200 {
        return Err("a study may have at most 200 step sizes".into());
    }
    match (1..sizes.len()).find(|&index| sizes[..index].contains(&sizes[index])) {
        Some(twice) => Err(format!(
            "h = {} is listed twice",
            number::exact(sizes[twice])
        )),
        None => Ok(sizes),
    }
}

fn methods(list: &str) -> Result<Vec<Method>, String> {
    let mut methods = Vec::new();
    for id in list.split(',').map(str::trim) {
        let unknown = || not_one_of(id, "method", Method::all().map(|method| method.id().into()));
        let method = Method::from_id(id).ok_or_else(unknown)?;
        if methods.contains(&method) {
            return Err(format!("{} is listed twice", method.id()));
        }
        methods.push(method);
    }
    Ok(methods)
}

fn not_one_of(text: &str, kind: &str, ids: impl Iterator<Item = String>) -> String {
    format!(
        "“{text}” is not a known {kind}; choose from {}",
        ids.collect::<Vec<_>>().join(", ")
    )
}

fn real(text: &str, name: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
    let value = number::parse(text).map_err(|error| error.to_string())?;
    if range.contains(&value) {
        return Ok(value);
    }
    let bound = |value: f64| {
        if value > 1e4 {
            format!("{value:e}")
        } else {
            number::exact(value)
        }
    };
    Err(format!(
        "{name} must be from {} to {}, not {text}",
        bound(*range.start()),
        bound(*range.end())
    ))
}

fn step_size(text: &str) -> Result<f64, String> {
    if number::parse(text).is_ok_and(|h| h <= 0.0) {
        return Err(format!("h must be positive, not {text}"));
    }
    real(text, "h", 1e-24..=1e12)
}

/// Reads a whole number, which may be written like any other: `2^10`, `1e3`.
pub fn whole(text: &str, name: &str, range: RangeInclusive<u64>) -> Result<u64, String> {
    let value = if let Ok(digits) = text.trim().parse() {
        Some(digits)
    } else {
        // Beyond 2⁵³ only plain digits are exact.
        let value = number::parse(text).map_err(|error| error.to_string())?;
        (value.fract() == 0.0 && (0.0..=9e15).contains(&value)).then_some(value as u64)
    };
    value.filter(|value| range.contains(value)).ok_or_else(|| {
        format!(
            "{name} must be a whole number from {} to {}, not {text}",
            range.start(),
            range.end()
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_ends_at_the_first_step_at_or_past_its_end() {
        for (h, t_end, steps) in [
            (0.1, 1e4, 100_000),
            (0.1, 0.3, 3),
            (0.3, 1.0, 4),
            (0.1, 0.0, 0),
            (2.0, 1e-3, 1),
            (0.1, 1.0 + 1e-11, 10),
            (0.1, 1.0 + 1e-9, 11),
        ] {
            assert_eq!(
                Settings {
                    h,
                    t_end,
                    ..Settings::default()
                }
                .last_step(),
                steps
            );
        }
    }

    #[test]
    fn the_time_of_a_step_leads_back_to_that_step() {
        for h in [0.1, 1e-3, PI / 10.0, 0.7] {
            let settings = Settings {
                h,
                ..Settings::default()
            };
            for step in (0..1000).chain(999_999_999_000..1_000_000_000_000) {
                assert_eq!(settings.step_at(settings.time_of(step)), step);
            }
        }
    }

    #[test]
    fn a_refused_setting_names_its_cause_and_changes_nothing() {
        let cases = [
            (Key::H, "0", "--h: h must be positive, not 0"),
            (
                Key::N,
                "12.5",
                "--n: N must be a whole number from 4 to 16777216, not 12.5",
            ),
            (Key::Rho, "-1", "--rho: ρ must be from 0 to 1e12, not -1"),
            (Key::Method, "slr,SLR", "--method: slr is listed twice"),
            (
                Key::Data,
                "smooth",
                "--data: “smooth” is not a known recipe; choose from rough, rough-paper",
            ),
        ];
        let mut settings = Settings::default();
        for (key, text, message) in cases {
            assert_eq!(settings.set(key, text).unwrap_err().to_string(), message);
        }
        assert_eq!(settings, Settings::default());
    }

    #[test]
    fn the_largest_seed_keeps_every_digit() {
        let mut settings = Settings::default();
        settings.set(Key::Seed, "18446744073709551615").unwrap();
        assert_eq!(settings.seed, u64::MAX);
        assert!(settings.set(Key::Seed, "18446744073709551616").is_err());
    }
}
