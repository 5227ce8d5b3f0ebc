//! An equation with its initial data, which are rough, named, typed or sampled.

mod exact;
mod named;
#[cfg(feature = "gui")]
mod pluck;
mod rough;
mod samples;
#[cfg(feature = "cli")]
mod sampling;
mod solitons;
pub mod typed;

pub use exact::Exact;
#[cfg(feature = "gui")]
pub use named::Parameter;
pub use named::Wave;
#[cfg(feature = "cli")]
pub use named::{WAVES, WaveSettings};
#[cfg(feature = "gui")]
pub use pluck::Bump;
pub use rough::Recipe;
pub use samples::Samples;
#[cfg(feature = "cli")]
pub use samples::SamplesError;
#[cfg(feature = "cli")]
pub use sampling::{EndMismatch, SamplingLoss};
#[cfg(feature = "cli")]
pub use typed::NAMES;

use std::sync::Arc;

use crate::numerics::formula::{Formula, Parameters};
use crate::{Equation, Grid, Nonlinearity, SetupError, State};

/// An equation with its initial data: what every experiment is made on. Cloning shares the data.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) equation: Equation,
    pub(crate) data: InitialData,
    pub(crate) shift: Shift,
}

/// Where the equation's shift comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shift {
    /// The shift is the one that the equation was given.
    Given,
    /// The shift is automatic, and its pilot run is yet to be made. The window must not wait for that run, so the
    /// experiment makes it.
    AutoPending,
    /// The shift is automatic, and the equation holds the value that the pilot run found.
    AutoFound,
}

/// An automatic shift is determined by the rest of the problem, so a problem is equal before and after it is found.
impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        self.data == other.data
            && match (self.shift, other.shift) {
                (Shift::Given, Shift::Given) => self.equation == other.equation,
                (Shift::Given, _) | (_, Shift::Given) => false,
                _ => self.equation.unshifted() == other.equation.unshifted(),
            }
    }
}

/// A description of the initial data. The state is computed only when it is needed, so that a problem is cheap to make
/// and to compare.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub enum InitialData {
    Rough {
        recipe: Recipe,
        theta: f64,
        seed: u64,
        amplitude: f64,
    },
    /// A named wave, with the value of its parameter.
    Named(&'static Wave, f64),
    Typed([Formula; 2], Parameters),
    Sampled(Arc<Samples>),
    State(Arc<State>),
}

impl Problem {
    /// Makes a problem from an `equation` and data from [`Recipe::draw`] or [`State::from_values`].
    ///
    /// # Errors
    /// If `initial` is not on the equation's grid.
    pub fn new(equation: Equation, initial: State) -> Result<Self, SetupError> {
        Self::checked(equation, InitialData::State(Arc::new(initial)))
    }

    /// Makes a problem from an `equation` and the data that [`Recipe::draw`] gives. They are drawn when they are
    /// needed, so a [sweep](crate::SweepRequest) can vary these numbers and the grid.
    #[must_use]
    pub fn rough(
        equation: Equation,
        recipe: Recipe,
        theta: f64,
        seed: u64,
        amplitude: f64,
    ) -> Self {
        Self::with_data(
            equation,
            InitialData::Rough {
                recipe,
                theta,
                seed,
                amplitude,
            },
        )
    }

    pub(crate) fn with_data(equation: Equation, data: InitialData) -> Self {
        Self {
            equation,
            data,
            shift: Shift::Given,
        }
    }

    /// Makes a problem, and fails if the `data` are a [`State`] on another grid than the equation's.
    pub(crate) fn checked(equation: Equation, data: InitialData) -> Result<Self, SetupError> {
        match &data {
            InitialData::State(state) if state.grid() != equation.grid() => {
                Err(SetupError::GridMismatch)
            }
            _ => Ok(Self::with_data(equation, data)),
        }
    }

    /// Returns a named wave with the equation that suits it, or `None` if no wave has this id.
    ///
    /// The ids are `gaussian`, `plucked`, `square`, `mode`, `cn`, `breather`, `kinks`, `collision`, `mean-force`,
    /// `ring`, `shell`, `string`, `kink` and `drum`. The command `kgscope list data` describes them. A wave that has a parameter gets its default
    /// value.
    #[must_use]
    pub fn named(id: &str) -> Option<Self> {
        let wave = Wave::from_id(id)?;
        let settings = &wave.settings;
        let grid = Grid::new(settings.dim, settings.n, settings.length)
            .ok()?
            .with_boundary(settings.boundary);
        let parameter = wave.parameter.as_ref().map_or(0.0, |own| own.default);
        let equation =
            Equation::new(grid, settings.rho, Nonlinearity::from_id(settings.f)?).ok()?;
        Some(Self::with_data(
            equation,
            InitialData::Named(wave, parameter),
        ))
    }

    /// Replaces the equation, including its shift, and keeps the data. A named wave can be put on any grid.
    ///
    /// # Errors
    /// If the data are a [`State`] on another grid.
    pub fn with_equation(self, equation: Equation) -> Result<Self, SetupError> {
        Self::checked(equation, self.data)
    }

    /// Gives an automatic shift the value that has been found for it elsewhere.
    #[cfg(feature = "gui")]
    pub(crate) fn with_shift_as_found(self, shift: f64) -> Result<Self, SetupError> {
        if self.shift == Shift::Given {
            return Ok(self);
        }
        Ok(Self {
            equation: self.equation.with_shift(shift)?,
            shift: Shift::AutoFound,
            ..self
        })
    }

    /// The equation.
    #[must_use]
    pub fn equation(&self) -> &Equation {
        &self.equation
    }

    /// Computes the state at `t = 0`.
    ///
    /// # Errors
    /// If the data have no finite value at some grid point.
    pub fn initial_state(&self) -> Result<State, SetupError> {
        let grid = self.grid();
        match &self.data {
            &InitialData::Rough {
                recipe,
                theta,
                seed,
                amplitude,
            } => recipe.draw(grid, theta, seed, amplitude),
            InitialData::Named(wave, parameter) => wave.initial(grid, *parameter),
            InitialData::Typed(formulas, parameters) => typed::state(formulas, grid, parameters),
            InitialData::Sampled(samples) => samples.state(grid),
            InitialData::State(state) => Ok(State::clone(state)),
        }
    }

    pub(crate) fn grid(&self) -> Grid {
        self.equation.grid()
    }
}

#[cfg(test)]
mod tests;
