//! An equation with its initial data, which are rough, named, typed or sampled.

pub mod named;
pub mod rough;
pub mod samples;
pub mod typed;

use std::sync::Arc;

use self::named::Wave;
use self::samples::Samples;
use crate::numerics::formula::{Formula, Parameters};
use crate::{Equation, Grid, Nonlinearity, Recipe, SetupError, State};

/// An equation with its initial data: what every experiment is made on. Cloning shares the data.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(crate) equation: Equation,
    pub(crate) data: InitialData,
}

/// The data are computed only when they are needed, so that a problem is cheap to make and to compare.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum InitialData {
    Rough {
        recipe: Recipe,
        theta: f64,
        seed: u64,
        amplitude: f64,
    },
    /// With the value of the wave's parameter.
    Named(&'static Wave, f64),
    Typed([Formula; 2], Parameters),
    Sampled(Arc<Samples>),
    State(Arc<State>),
}

impl Problem {
    /// The `equation` with data from [`Recipe::draw`] or [`State::from_values`].
    ///
    /// # Errors
    /// If `initial` is not on the equation's grid.
    pub fn new(equation: Equation, initial: State) -> Result<Self, SetupError> {
        let problem = Self {
            equation: equation.clone(),
            data: InitialData::State(Arc::new(initial)),
        };
        problem.with_equation(equation)
    }

    /// A named wave, with the equation that suits it, or `None` if no wave has this id.
    ///
    /// The ids are `gaussian`, `plucked`, `square`, `mode`, `cn`, `breather`, `kinks`, `collision`,
    /// `mean-force`, `ring` and `shell`. The command `kgscope list data` describes them. A wave that has a
    /// parameter gets its usual value.
    #[must_use]
    pub fn named(id: &str) -> Option<Self> {
        let wave = Wave::from_id(id)?;
        let named::UsualSettings {
            f,
            rho,
            dim,
            n,
            length,
        } = wave.usual;
        let grid = Grid::new(dim, n, length).ok()?;
        let parameter = wave
            .parameter
            .as_ref()
            .map_or(0.0, |parameter| parameter.usual);
        Some(Self {
            equation: Equation::new(grid, rho, Nonlinearity::from_id(f)?).ok()?,
            data: InitialData::Named(wave, parameter),
        })
    }

    /// The same data under another equation. A named wave can be put on any grid.
    ///
    /// # Errors
    /// If the data are a [`State`] on another grid.
    pub fn with_equation(self, equation: Equation) -> Result<Self, SetupError> {
        match &self.data {
            InitialData::State(state) if state.grid() != equation.grid() => {
                Err(SetupError::GridMismatch)
            }
            _ => Ok(Self { equation, ..self }),
        }
    }

    /// The equation.
    #[must_use]
    pub fn equation(&self) -> &Equation {
        &self.equation
    }

    /// The state at `t = 0`.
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

    /// The solution at the time `t`, where it is known.
    pub(crate) fn exact_state(&self, t: f64) -> Option<State> {
        let InitialData::Named(wave, parameter) = self.data else {
            return None;
        };
        wave.exact(&self.equation, parameter, t)
    }
}

#[cfg(test)]
mod tests;
