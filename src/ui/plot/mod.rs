//! Paints figures in the window, and lets the user read, zoom and pan them.

pub mod arrangement;
pub mod canvas;
mod crosshair;
mod handles;
pub mod legend;
pub mod painter;
pub mod viewport;
