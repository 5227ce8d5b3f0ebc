//! The plots that show why a method drifts or resonates.
//!
//! They put the linear force λu in the place of f, and are drawn from the matrices that give the predictions.

pub mod amplification;
mod basis;
pub mod multipliers;
pub mod phase;
