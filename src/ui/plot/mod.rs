//! Paints figures in the window, and lets the user read, zoom and pan them.

mod arrangement;
mod canvas;
mod crosshair;
mod handles;
pub mod legend;
mod painter;
mod viewport;

pub use arrangement::{Cell, Plots, Request};
pub use canvas::Textures;
pub use painter::{Panel, Pick};
pub use viewport::{Revision, Viewport};
