//! Paints figures in the window, and lets the user read, zoom and pan them.

mod arrangement;
mod canvas;
mod crosshair;
mod grip;
mod handles;
mod header;
pub mod legend;
mod painter;
mod viewport;

pub use arrangement::{Plots, TileCell, TileRequest};
pub use canvas::Textures;
pub use grip::DragPhase;
pub use header::HEIGHT as HEADER_HEIGHT;
pub use painter::{Pick, PlotPanel};
pub use viewport::{Moment, Revision, Viewport};
