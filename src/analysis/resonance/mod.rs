//! Linear theory: the step sizes at which a method resonates, and the energy error that it should make.

pub mod equilibrium;
pub mod forecast;
pub mod hypotheses;
pub mod linearisation;
pub mod modes;
pub mod orbit;
pub mod pilot;
pub mod prediction;
pub mod request;
pub mod sorted_tongues;
pub mod stability;
pub mod tongues;
pub mod waves;

/// A range of step sizes, with both its ends.
pub type Steps = std::ops::RangeInclusive<f64>;
