//! A figure as plain data, and how it is laid out and cut to a view for any painter.

mod axis;
mod band;
pub mod figure;
pub mod font;
pub mod layout;
pub mod pens;
mod raster;
pub mod sample;
mod strokes;
mod tags;
mod text;
mod ticks;
pub mod trace;

pub use axis::{Axis, Interval, Scale};
pub use figure::{ColourBar, Figure, Mark, Note, Shape, Spread, Tag, TagValue, View};
pub use pens::{Colour, Dash, Ink, Ramp};
pub use raster::{FAILED, Raster};
pub use strokes::{Canvas, Stroke};
pub use text::{LABEL_SIZE, TICK_SIZE, Text, Tone};
pub use ticks::Tick;
pub use trace::{Point, Trace};
