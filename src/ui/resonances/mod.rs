//! The Resonances tab: the scan of step sizes, and the list of predictions.

pub mod predictions;
pub mod view;
