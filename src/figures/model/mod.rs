//! A figure as plain data, and how it is laid out and cut to a view for any painter.

mod axis;
mod band;

pub mod figure;
pub mod font;
pub mod layout;
#[cfg(feature = "gui")]
pub mod markup;
mod notes;
pub mod pens;
mod ramps;
mod raster;
pub mod sample;
pub mod spans;
mod strokes;
mod tags;
mod text;
mod ticks;
pub mod trace;

pub use axis::{Axis, Interval, Scale};
pub use figure::{ColourBar, EndLabels, Figure, Mark, Shape, Spread, View};
pub use notes::{Note, Tag, TagValue};
pub use pens::{Dash, Ink};
pub use ramps::{Colour, Ramp};
pub use raster::{FAILED, Raster};
pub use spans::{Face, Span};
pub use strokes::{Canvas, Stroke};
pub use text::{LABEL_SIZE, TICK_SIZE, Text, Tone};
pub use ticks::Tick;
pub use trace::{Point, Trace};
