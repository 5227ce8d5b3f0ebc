//! What each plot shows, as plain data that any painter can draw, and the writers of its files.

pub mod arrangement;
pub mod export;
pub mod frame;
pub mod model;
pub mod notation;
pub mod plots;
pub mod text;
mod viewpoint;
mod zoom;

#[cfg(feature = "gui")]
pub use arrangement::TileRow;
pub use arrangement::{Arrangement, Tile};
pub use plots::{Options, PLOTS, Plot, PlotSource};
pub use viewpoint::{SLIDERS, Subject, Tab, Viewpoint};
pub use zoom::Zoom;

#[cfg(test)]
mod tests;
