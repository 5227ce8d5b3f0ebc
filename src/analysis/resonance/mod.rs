//! Linear theory: the step sizes at which a method resonates, and the energy error that it should make.

mod equilibrium;
mod forecast;
mod hypotheses;
mod linearisation;
mod modes;
mod orbit;
pub mod pilot;
pub mod prediction;
mod request;
pub mod sorted_tongues;
pub mod stability;
mod tongues;
pub mod waves;

pub use equilibrium::Equilibrium;
pub use forecast::{Forecast, Oscillators};
pub use hypotheses::Hypotheses;
pub use linearisation::{About, Doubt, Linearisation, MeanSlope};
pub use modes::ModeClass;
pub use orbit::Orbit;
pub use pilot::{Pilot, STRETCH};
pub use prediction::{EFFORT, Prediction};
pub use request::{ResonanceRequest, ResonanceResult};
pub use sorted_tongues::SortedTongues;
pub use stability::{Forecaster, Growth, Stability};
pub use tongues::{GrowthCause, Linearised, Tongue, Tongues};
pub use waves::Resonance;

/// A range of step sizes, with both its ends.
pub type Steps = std::ops::RangeInclusive<f64>;
