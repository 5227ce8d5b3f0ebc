//! What each plot shows, as plain data that any painter can draw, and the writers of its files.

pub mod arrangement;
pub mod export;
pub mod frame;
pub mod model;
pub mod notation;
pub mod plots;
pub mod text;
pub mod viewpoint;
pub mod zoom;

pub use plots::entry::Options;
pub use plots::{PLOTS, Plot, Source};

#[cfg(test)]
mod tests;
