//! The linear force λu that predictions put in the place of f.

use super::Equilibrium;
use crate::{Equation, State, Stop};

/// The linear force λu that predictions use in place of f, and where it comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub enum Linearisation {
    /// f is linearised about the wave itself, by a pilot run.
    Wave(MeanSlope),
    /// f is linearised about a constant solution, if there is a stable one.
    Rest {
        equilibrium: Option<Equilibrium>,
        /// Whether the data are too far from the equilibrium for a prediction to hold.
        is_far: bool,
    },
}

/// What a pilot run has found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct MeanSlope {
    /// λ̄, the mean of f′(u) over space and time. `None` if f′ has no finite mean even on the initial data.
    pub lambda: Option<f64>,
    /// The value about which the mean of u swings, unless it runs away.
    pub centre: Option<f64>,
    /// How long the pilot ran.
    pub time: f64,
    /// Why `lambda` is only rough, if it is.
    pub doubt: Option<Doubt>,
}

/// Why a prediction is only rough.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub enum Doubt {
    /// The mean of f′ differs from one part of the pilot to another, between these values.
    Unsettled([f64; 2]),
    /// Much of the wave is too fine for the pilot's grid.
    TooFine,
    /// f is discontinuous, which the mean of f′ does not capture.
    Jump,
    /// The wave itself grows exponentially.
    Unbounded,
    /// The pilot could not go on.
    Stopped(Stop),
}

impl Linearisation {
    /// The linearisation that has no λ, and so predicts nothing.
    pub const NONE: Self = Self::Rest {
        equilibrium: None,
        is_far: false,
    };

    /// Linearises about the stable equilibrium that is nearest to the mean of the `initial` data.
    pub fn at_rest(equation: &Equation, initial: &State) -> Self {
        let equilibrium = Equilibrium::near(equation, initial.constant_part());
        Self::Rest {
            equilibrium,
            is_far: equilibrium.is_some_and(|rest| rest.is_far_from(equation, initial)),
        }
    }

    /// Returns the slope λ, or `None` if there is nothing to predict with.
    pub fn lambda(self) -> Option<f64> {
        match self {
            Self::Wave(mean) => mean.lambda,
            Self::Rest { equilibrium, .. } => equilibrium.map(|rest| rest.lambda),
        }
    }

    /// The value about which the mean of u swings, if there is one.
    pub fn centre(self) -> Option<f64> {
        match self {
            Self::Wave(mean) => mean.centre,
            Self::Rest { equilibrium, .. } => equilibrium.map(|rest| rest.u),
        }
    }

    /// Whether predictions from this linearisation are only a rough guide.
    pub fn is_rough(self) -> bool {
        match self {
            Self::Wave(mean) => mean.doubt.is_some(),
            Self::Rest { is_far, .. } => is_far,
        }
    }
}

/// What predictions linearise the force about.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString, strum::VariantArray,
)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum About {
    /// The wave, over which f′ is averaged.
    Wave,
    /// The stable constant solution.
    Rest,
}
