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

    /// Moves a formula from a 1D grid that is coarser than its wave's own to one that holds it. An error against it then
    /// includes the modes that the run lacks.
    pub fn resolved(mut self) -> Self {
        if let Self::Formula { wave, grid, .. } = &mut self
            && grid.dim() == 1
            && grid.n() < wave.settings.n
        {
            *grid = grid.with_n(2 * wave.settings.n).unwrap_or(*grid);
        }
        self
    }

    pub fn grid(&self) -> Grid {
        match self {
            Self::Formula { grid, .. } => *grid,
            Self::Linear { initial, .. } => initial.grid(),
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
        matches!(self.data, InitialData::Named(..)).then(|| self.exact().map(Exact::resolved))?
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
