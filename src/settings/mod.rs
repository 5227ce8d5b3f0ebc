//! The settings of an experiment, for the window, the flags and scenes alike.

pub mod changes;
pub mod checks;
pub mod command_line;
pub mod error;
pub mod number;
pub mod presets;
pub mod table;
pub mod text;

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use crate::analysis::resonance::linearisation::Linearisation;
use crate::analysis::resonance::pilot::Pilot;
use crate::numerics::formula::{self, Formula, Parameters};
use crate::numerics::integrators::custom::Filter;
use crate::platform::threads;
use crate::problem::named::Wave;
use crate::problem::samples::Samples;
use crate::problem::typed;
use crate::{Equation, Grid, Method, Nonlinearity, Recipe, SetupError, Simulation, State};

pub use crate::settings::error::SettingError;
pub use crate::settings::table::Key;

/// The most steps that a run may have.
pub const MAX_STEPS: f64 = 1e12;

pub const MAX_SCAN_POINTS: u64 = 1_000_000;

pub const METHODS_IN_THE_WINDOW: usize = 6;

static FILTERS: LazyLock<[Formula; 2]> =
    LazyLock::new(|| ["sinc(ξ)", "cos(ξ/2)^2"].map(Formula::known));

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
    /// The time at which the run turns round. It then ends when it is back at t = 0.
    pub turn: Option<f64>,
    /// The end time and the step sizes of the accuracy study.
    pub converge_t_end: f64,
    pub h_list: Vec<f64>,
    /// The r of the space Hʳ × Hʳ⁻¹ in which the study measures errors.
    pub norm: f64,
    /// The end time, the range of step sizes and the number of even points of the scan.
    pub scan_t_end: f64,
    pub h_min: f64,
    pub h_max: f64,
    pub points: usize,
    pub about: About,
    pub data: Data,
    pub theta: f64,
    pub seed: u64,
    pub amplitude: f64,
    /// ψ₁ and φ of the custom method.
    pub filters: [Formula; 2],
    /// A letter keeps its value while no formula uses it.
    pub parameters: Parameters,
}

/// What predictions linearise the force about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum About {
    /// The wave, over which f′ is averaged.
    Wave,
    /// The stable constant solution.
    Rest,
}

impl About {
    pub fn id(self) -> &'static str {
        match self {
            Self::Wave => "wave",
            Self::Rest => "rest",
        }
    }
}

/// Where the initial data come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Rough(Recipe),
    Named(&'static Wave),
    /// u₀ and v₀.
    Typed([Formula; 2]),
    Sampled(Arc<Samples>),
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
            turn: None,
            converge_t_end: 1.0,
            h_list: (2..=9).map(|power| 1.0 / f64::from(1 << power)).collect(),
            norm: 1.0,
            scan_t_end: 500.0,
            h_min: 0.03,
            h_max: 0.25,
            points: 400,
            about: About::Wave,
            data: Data::Rough(Recipe::Rough),
            theta: 1.5,
            seed: 1,
            amplitude: 0.25,
            filters: FILTERS.clone(),
            parameters: Parameters::new(),
        }
    }
}

impl Settings {
    pub fn parameter(&self, letter: char) -> f64 {
        self.parameters
            .get(&letter)
            .copied()
            .unwrap_or(formula::UNSET)
    }

    /// The parameters that the run depends on.
    pub fn letters(&self) -> Vec<char> {
        let of = |formulas: &[Formula; 2], variables| {
            formulas
                .iter()
                .flat_map(|formula| formula.parameters(variables, &self.parameters).into_keys())
                .collect::<Vec<_>>()
        };
        let mut letters: Vec<char> = self.f.parameters().map(|(letter, _)| letter).collect();
        match &self.data {
            Data::Typed(formulas) => letters.extend(of(formulas, typed::VARIABLES)),
            Data::Named(wave) => {
                letters.extend(wave.parameter.as_ref().map(|parameter| parameter.letter))
            }
            Data::Rough(_) | Data::Sampled(_) => {}
        }
        if self.runs_custom() {
            letters.extend(of(&self.filters, "ξ"));
        }
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    /// Gives the force and the custom method the present values of the parameters.
    pub fn bind_parameters(&mut self) {
        if self
            .f
            .parameters()
            .any(|(letter, value)| value.to_bits() != self.parameter(letter).to_bits())
        {
            self.f = Nonlinearity::typed(
                self.f.as_formula(),
                self.f.typed_potential().cloned(),
                &self.parameters,
            );
        }
        if let Some(index) = self.methods.iter().position(Method::is_custom) {
            self.methods[index] = self.custom_method();
        }
    }

    pub fn runs_custom(&self) -> bool {
        self.methods.iter().any(Method::is_custom)
    }

    /// Adds the custom method, unless it is there.
    pub fn run_custom(&mut self) {
        if !self.runs_custom() {
            self.methods.push(self.custom_method());
        }
    }

    pub fn custom_method(&self) -> Method {
        Method::custom(
            self.filters
                .each_ref()
                .map(|filter| Filter::new(filter, &self.parameters)),
        )
    }

    /// The built-in methods, and then the custom one.
    pub fn every_method(&self) -> impl Iterator<Item = Method> + use<> {
        Method::all().chain([self.custom_method()])
    }

    /// Takes sampled data, with their grid.
    pub fn adopt(&mut self, samples: Arc<Samples>) {
        (self.dim, self.n) = (samples.dim, samples.n);
        self.data = Data::Sampled(samples);
    }

    pub fn grid(&self) -> Result<Grid, SetupError> {
        Grid::new(self.dim, self.n, self.length)
    }

    /// Of the whole grid, or 1 if there can be no such grid.
    pub fn grid_points(&self) -> usize {
        self.grid().map_or(1, |grid| grid.points())
    }

    pub fn highest_shell(&self) -> usize {
        self.grid().map_or(2, |grid| grid.highest_shell())
    }

    /// The |j|, whole or not, at which hω = mπ. NaN if even the mean turns faster.
    pub fn resonant_number(&self, m: f64, h: f64) -> f64 {
        ((m * PI / h).powi(2) - self.rho).sqrt() * self.length / TAU
    }

    pub fn equation(&self) -> Result<Equation, SetupError> {
        Equation::new(self.grid()?, self.rho, self.f.clone())
    }

    pub fn initial_state(&self) -> Result<State, SetupError> {
        match &self.data {
            Data::Rough(recipe) => recipe.draw(self.grid()?, self.theta, self.seed, self.amplitude),
            Data::Named(wave) => wave.initial(self.grid()?, self.parameter_of(wave)),
            Data::Typed(formulas) => typed::state(formulas, self.grid()?, &self.parameters),
            Data::Sampled(samples) => samples.state(self.grid()?),
        }
    }

    /// The solution at the time `t`, where it is known.
    pub fn exact_state(&self, t: f64) -> Option<State> {
        let Data::Named(wave) = self.data else {
            return None;
        };
        wave.exact(&self.equation().ok()?, self.parameter_of(wave), t)
    }

    fn parameter_of(&self, wave: &Wave) -> f64 {
        wave.parameter
            .as_ref()
            .map_or(0.0, |parameter| self.parameter(parameter.letter))
    }

    /// The settings that every experiment reads, with the rest at their defaults.
    fn of_the_problem(&self) -> Self {
        let Self {
            h,
            t_end,
            converge_t_end,
            h_list,
            norm,
            scan_t_end,
            h_min,
            h_max,
            points,
            about,
            ..
        } = Self::default();
        Self {
            h,
            t_end,
            turn: None,
            converge_t_end,
            h_list,
            norm,
            scan_t_end,
            h_min,
            h_max,
            points,
            about,
            ..self.clone()
        }
    }

    /// The settings that the Lab reads, so that a change of any other does not restart it.
    #[must_use]
    pub fn of_the_lab(&self) -> Self {
        Self {
            h: self.h,
            t_end: self.t_end,
            turn: self.turn,
            ..self.of_the_problem()
        }
    }

    #[must_use]
    pub fn of_the_study(&self) -> Self {
        Self {
            converge_t_end: self.converge_t_end,
            h_list: self.h_list.clone(),
            norm: self.norm,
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
            about,
            ..
        } = *self;
        Self {
            scan_t_end,
            h_min,
            h_max,
            points,
            about,
            ..self.of_the_problem()
        }
    }

    /// The settings that the linearisation depends on.
    #[must_use]
    pub fn of_the_pilot(&self) -> Self {
        Self {
            methods: Vec::new(),
            about: self.about,
            ..self.of_the_problem()
        }
    }

    /// The linear force that predictions use. For the wave, this waits for a pilot run.
    pub fn linearisation(&self) -> Result<Linearisation, SetupError> {
        let (equation, initial) = (self.equation()?, self.initial_state()?);
        Ok(match self.about {
            About::Wave => Linearisation::Wave(Pilot::new(&equation, &initial).finish()),
            About::Rest => Linearisation::at_rest(&equation, &initial),
        })
    }

    pub fn scan_range(&self) -> RangeInclusive<f64> {
        self.h_min..=self.h_max
    }

    pub fn step_at(&self, time: f64) -> u64 {
        steps_to(time, self.h)
    }

    pub fn turning_step(&self) -> Option<u64> {
        self.turn.map(|turn| self.step_at(turn).max(1))
    }

    /// The t of the equation when so much time has `elapsed`, which differs once the run has turned round.
    pub fn true_time(&self, elapsed: f64) -> f64 {
        let turn = self
            .turning_step()
            .map_or(f64::INFINITY, |step| self.time_of(step));
        elapsed.min(2.0 * turn - elapsed)
    }

    pub fn simulation(&self, method: Method, initial: State) -> Result<Simulation, SetupError> {
        // The methods run side by side, and share the threads.
        let threads = threads::count() / self.methods.len();
        Ok(Simulation::new(&self.equation()?, method, self.h, initial)?
            .turning_after(self.turning_step())
            .on_threads(threads))
    }

    /// The time that has elapsed at `step`.
    pub fn time_of(&self, step: u64) -> f64 {
        step as f64 * self.h
    }

    /// The time that has elapsed at the last step.
    pub fn end_time(&self) -> f64 {
        self.time_of(self.last_step())
    }

    pub fn last_step(&self) -> u64 {
        self.turning_step()
            .map_or_else(|| self.step_at(self.t_end), |turn| 2 * turn)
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
                Key::F,
                "sine-gorden",
                "--f: “sine-gorden” is neither a known force nor a formula in u; did you mean sine-gordon?",
            ),
            (
                Key::U0,
                "2 + sni(x)",
                "--u0: at character 5, “sni” is not a known name; did you mean sin?\n    2 + sni(x)\n        ^^^",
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
