//! The step sizes at which small waves about a constant equilibrium resonate.

pub mod equilibrium;
pub mod modes;
pub mod tongues;
pub mod waves;

/// A range of step sizes, with both its ends.
pub type Steps = std::ops::RangeInclusive<f64>;
