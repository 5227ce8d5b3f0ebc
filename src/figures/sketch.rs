//! The initial u or v, on a canvas to draw on.

use super::axis::{Axis, Interval, Scale};
use super::figure::{Figure, Mark, Shape};
use super::pens::Ink;
use super::wave;
use crate::experiments::samples::Samples;
use crate::experiments::settings::Settings;
use crate::experiments::typed_data::NAMES;

/// u (0) or v (1) of 1D `samples`, on an axis that stays at ±`reach` under the pointer.
pub fn figure(settings: &Settings, samples: &Samples, which: usize, reach: f64) -> Figure {
    let curve = settings
        .grid()
        .map(|grid| wave::closed(grid, &samples.values[which]));
    Figure {
        marks: curve
            .map(|curve| Mark::new(Ink::Playhead, Shape::Curve(curve)))
            .into_iter()
            .collect(),
        pen_scale: 1.4,
        ..Figure::new(
            format!("Draw {}", NAMES[which]),
            wave::axis_named("x", settings),
            Axis::fixed(NAMES[which], Scale::Linear, Interval::new(-reach, reach)),
        )
    }
}
