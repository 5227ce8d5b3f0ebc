//! The initial u or v, on a canvas to draw on.

use crate::figures::frame::curves;
use crate::figures::model::{Axis, Figure, Ink, Mark, Shape};
use crate::figures::plots::{space, walls};
use crate::problem::{NAMES, Samples};
use crate::settings::Settings;

/// Draws u (`which` = 0) or v (1) of 1D `samples`. The y axis is fixed at ±`reach`, so that it does not move under the
/// pointer.
pub fn figure(settings: &Settings, samples: &Samples, which: usize, reach: f64) -> Figure {
    let (x, y) = (
        space::axis_named("x", settings.length),
        Axis::linear(NAMES[which], -reach, reach),
    );
    let mut figure = Figure {
        pen_scale: 2.0,
        ..Figure::new(format!("Draw {}", NAMES[which]), x, y)
    };
    if let Ok(grid) = settings.grid() {
        figure.marks.push(Mark::new(
            Ink::Playhead,
            Shape::Curve(curves::closed(grid, &samples.values[which])),
        ));
        walls::add_to_curves(&mut figure, grid);
    }
    figure
}
