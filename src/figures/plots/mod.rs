//! The plots.

pub mod actions;
pub mod colour_maps;
pub mod convergence;
pub mod drawing;
pub mod drift;
pub mod growth;
pub mod growth_map;
pub mod pins;
pub mod point;
pub mod scan;
pub mod spectrum;
pub mod wave;
