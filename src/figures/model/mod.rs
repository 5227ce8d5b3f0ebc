//! A figure as plain data, and how it is laid out and cut to a view for any painter.

pub mod axis;
pub mod figure;
pub mod font;
pub mod layout;
pub mod pens;
pub mod raster;
pub mod sample;
pub mod strokes;
pub mod tags;
pub mod text;
pub mod ticks;
pub mod trace;
