//! The solution of a problem, where it is known without stepping.

use super::{InitialData, Problem, Wave};
use crate::numerics::free_flow::FreeFlow;
use crate::{Equation, Grid, Recipe, State};

pub enum Exact {
    /// A named wave whose formula solves the equation itself.
    Formula {
        wave: &'static Wave,
        parameter: f64,
        grid: Grid,
    },
    /// Under a linear force each mode only turns. This is exact for the grid's modes, and lacks all others.
    Linear { equation: Equation, initial: State },
}

impl Exact {
    pub fn at(&self, t: f64) -> Option<State> {
        match self {
            Self::Formula {
                wave,
                parameter,
                grid,
            } => wave.sampled(*grid, *parameter, t).ok(),
            Self::Linear { equation, initial } => {
                let mut state = initial.clone();
                FreeFlow::new(equation, t).apply(&mut state);
                Some(state)
            }
        }
    }

    /// Whether an error against this solution leaves out the grid's, and so is that of time stepping alone.
    pub fn is_of_the_grid(&self) -> bool {
        matches!(self, Self::Linear { .. })
    }
}

impl Problem {
    pub(crate) fn exact(&self) -> Option<Exact> {
        let (grid, f) = (self.grid(), self.equation.f());
        let mass = match self.data {
            InitialData::Named(wave, parameter) if wave.solves(&self.equation) => {
                return Some(Exact::Formula {
                    wave,
                    parameter,
                    grid,
                });
            }
            _ if f.is("zero") => 0.0,
            _ if f.is("linear") => 1.0,
            _ => return None,
        };
        Some(Exact::Linear {
            equation: Equation::new(grid, self.equation.rho() + mass, f.clone()).ok()?,
            initial: self.initial_state().ok()?,
        })
    }

    /// Returns the exact solution if the data are a named wave, which shows it unasked.
    #[cfg(feature = "cli")]
    pub(crate) fn exact_of_a_named_wave(&self) -> Option<Exact> {
        matches!(self.data, InitialData::Named(..)).then(|| self.exact())?
    }

    /// Whether a finer grid holds more of the same data. Values on a grid say nothing of what lies between its points.
    pub(crate) fn can_be_refined(&self) -> bool {
        matches!(
            self.data,
            InitialData::Named(..)
                | InitialData::Typed(..)
                | InitialData::Rough {
                    recipe: Recipe::Rough,
                    ..
                }
        )
    }
}
