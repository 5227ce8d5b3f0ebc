//! The settings of an experiment, for the window, the flags and scenes alike.

pub mod changes;
pub mod checks;
pub mod command_line;
pub mod error;
pub mod number;
pub mod presets;
pub mod requests;
pub mod table;
pub mod text;

use std::f64::consts::TAU;
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use crate::analysis::resonance::linearisation::About;
use crate::numerics::formula::{self, Formula, Parameters};
use crate::numerics::integrators::custom::Filter;
use crate::problem::named::Wave;
use crate::problem::samples::Samples;
use crate::problem::typed;
use crate::{Grid, Method, Nonlinearity, Recipe, SetupError};

pub use crate::settings::error::SettingError;
pub use crate::settings::table::Key;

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

    pub fn scan_range(&self) -> RangeInclusive<f64> {
        self.h_min..=self.h_max
    }
}
