//! The settings of an experiment, for the window, the flags and scenes alike, and the parameters of their formulas.

mod changes;
mod checks;
pub mod command_line;
mod error;
mod film_range;
mod key;
pub mod notice;
pub mod number;
mod presets;
pub mod refusal;
mod requests;
mod row;
mod schemes;
mod sweep;
mod table;
pub mod text;
pub mod values;
pub mod vary;
mod warnings;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub use error::{Pointer, ValueError};
pub use film_range::{FilmRange, MAX_FRAMES};
pub use notice::Notice;
pub use presets::Preset;
#[cfg(not(target_family = "wasm"))]
pub use presets::{ERROR_AGAINST_H, ERROR_AGAINST_TIME, LONG_TIME, PAPERS_THETAS};
#[cfg(feature = "gui")]
pub use presets::{FINE_GRID, PRESETS, SWEEPS, Shows};
pub use refusal::{Conflict, SettingError};
pub use row::{Scope, Syntax};
pub use table::{KEYS, Key, Settings};
pub use values::Data;
#[cfg(feature = "gui")]
pub use warnings::GridWarning;

use crate::numerics::formula::{self, Formula, Name};
use crate::numerics::integrators::Filter;
use crate::problem::{Samples, typed};
use crate::{Grid, Method, Nonlinearity, SetupError};

impl Settings {
    /// Returns the value of a parameter, which is 1, or that in its scheme, if it has not been set.
    pub fn parameter(&self, name: impl Into<Name>) -> f64 {
        let name = name.into();
        let set = self.parameters.get(&name).copied();
        set.or_else(|| self.declared_value(name))
            .unwrap_or(formula::UNSET)
    }

    /// Makes the parameter with this `key` a constant, with the value 1 unless it has one. Other keys do nothing.
    pub fn declare_constant(&mut self, key: Key) {
        if let Key::Parameter(name) = key {
            self.parameters.entry(name).or_insert(formula::UNSET);
        }
    }

    /// Declares as constants those names that the sweep varies and that would otherwise be refused for having no value.
    pub fn declare_varied_constants(&mut self) {
        let strays = self.stray_letters().into_iter();
        let mut names: Vec<Name> = strays.map(|(_, stray)| stray.letter.into()).collect();
        names.extend(
            self.parameter_names()
                .into_iter()
                .filter(|name| name.letter().is_none()),
        );
        for key in names.into_iter().map(Key::Parameter) {
            if self.varied_keys().contains(&key) {
                self.declare_constant(key);
            }
        }
    }

    /// Returns the sorted names of the parameters that the run depends on.
    pub fn parameter_names(&self) -> Vec<Name> {
        let mut names = self.formula_parameters();
        let schemes = self.methods.iter().filter_map(Method::stepped_scheme);
        names.extend(schemes.flat_map(|scheme| scheme.parameters().keys()));
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Returns the parameters of the force, the data and the filters.
    fn formula_parameters(&self) -> Vec<Name> {
        let names_in = |formulas: &[Formula; 2], variables| {
            formulas
                .iter()
                .flat_map(|formula| formula.parameters(variables, &self.parameters).into_keys())
                .collect::<Vec<_>>()
        };
        let mut names: Vec<Name> = self.f.parameters().map(|(name, _)| name).collect();
        match &self.data {
            Data::Typed(formulas) => names.extend(names_in(formulas, typed::VARIABLES)),
            Data::Named(wave) => {
                names.extend(wave.parameter.as_ref().map(|own| Name::from(own.letter)));
            }
            Data::Rough(_) | Data::Sampled(_) => {}
        }
        if self.runs_custom() {
            names.extend(names_in(&self.filters, "ξ"));
        }
        names
    }

    /// Rebuilds the force, the custom method and the schemes with the current values of the parameters.
    fn bind_parameters(&mut self) {
        if self
            .f
            .parameters()
            .any(|(name, value)| value.to_bits() != self.parameter(name).to_bits())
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
        self.bind_schemes();
    }

    pub fn is_shifted(&self) -> bool {
        self.shift != Some(0.0)
    }

    pub fn runs_custom(&self) -> bool {
        self.methods.iter().any(Method::is_custom)
    }

    /// Adds the custom method to the methods that run, unless it is among them.
    pub fn add_custom_method(&mut self) {
        if !self.runs_custom() {
            self.methods.push(self.custom_method());
        }
    }

    fn custom_method(&self) -> Method {
        Method::custom(
            self.filters
                .each_ref()
                .map(|filter| Filter::new(filter, &self.parameters)),
        )
    }

    /// Returns the built-in methods, then the custom one, and then the typed schemes.
    pub fn every_method(&self) -> impl Iterator<Item = Method> + use<> {
        let running = self.methods.iter().find(|method| method.is_custom());
        let custom = running.map_or_else(|| self.custom_method(), Method::clone);
        Method::all().chain([custom]).chain(self.schemes.clone())
    }

    /// Makes the `samples` the initial data, and takes the dimension and N from them.
    pub fn adopt(&mut self, samples: Arc<Samples>) {
        (self.dim, self.n) = (samples.dim, samples.n);
        self.data = Data::Sampled(samples);
    }

    /// Returns the boundary that the data bring with them: a named wave's own, or else the default.
    #[cfg(feature = "gui")]
    pub fn usual_boundary(&self) -> crate::Boundary {
        match self.data {
            Data::Named(wave) => wave.settings.boundary,
            _ => crate::Boundary::default(),
        }
    }

    pub fn grid(&self) -> Result<Grid, SetupError> {
        Ok(Grid::new(self.dim, self.n, self.length)?.with_boundary(self.boundary))
    }

    /// Returns the total number of grid points, or 1 if the grid is invalid.
    pub fn grid_points(&self) -> usize {
        self.grid().map_or(1, |grid| grid.points())
    }

    /// Returns a copy with defaults for all the settings that the Lab does not read, so that changing one of those does
    /// not restart it.
    pub fn for_the_lab(&self) -> Self {
        self.with_defaults(|key| {
            !matches!(
                key.scope(),
                Scope::Problem | Scope::Recipe | Scope::Filters | Scope::Run
            )
        })
    }

    pub fn scan_range(&self) -> RangeInclusive<f64> {
        self.h_min..=self.h_max
    }
}

#[cfg(test)]
mod tests;
