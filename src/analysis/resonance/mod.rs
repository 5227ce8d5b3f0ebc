//! Linear theory: the step sizes at which a method resonates, and the energy error that it should make.

mod equilibrium;
mod forecast;
#[cfg(feature = "cli")]
pub mod forecaster;
#[cfg(feature = "cli")]
mod hypotheses;
mod linearisation;
mod modes;
#[cfg(feature = "cli")]
mod orbit;
pub mod pilot;
pub mod prediction;
mod request;
#[cfg(feature = "gui")]
pub mod sorted_tongues;
pub mod stability;
mod tongues;
pub mod waves;

pub use equilibrium::Equilibrium;
pub use forecast::{Forecast, Oscillators};
#[cfg(feature = "cli")]
pub use forecaster::{Forecaster, Stability};
#[cfg(feature = "cli")]
pub use hypotheses::Hypotheses;
pub use linearisation::{About, Doubt, Linearisation, MeanSlope};
pub use modes::ModeClass;
#[cfg(feature = "cli")]
pub use orbit::Orbit;
pub use pilot::{Pilot, WORK_PER_CLOCK_CHECK};
pub use prediction::{EFFORT, Prediction};
pub use request::{ResonanceRequest, ResonanceResult};
#[cfg(feature = "gui")]
pub use sorted_tongues::SortedTongues;
pub use stability::Growth;
pub use tongues::{GrowthCause, Linearised, Tongue, Tongues};
#[cfg(feature = "gui")]
pub use waves::Resonance;

/// A range of step sizes, with both its ends.
pub type Steps = std::ops::RangeInclusive<f64>;
