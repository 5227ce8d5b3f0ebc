//! The Resonances tab.

pub mod predictions;
pub mod view;
