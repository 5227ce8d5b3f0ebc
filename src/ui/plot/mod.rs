//! Paints figures in the window, and lets the user read, zoom and pan them.

mod arrangement;
mod canvas;
mod crosshair;
mod handles;
pub mod legend;
mod painter;
mod viewport;

pub use arrangement::{Plots, TileCell, TileRequest};
pub use canvas::Textures;
pub use painter::{Pick, PlotPanel};
pub use viewport::{Revision, Viewport};
