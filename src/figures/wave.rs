//! The solution u against x.

use std::f64::consts::PI;

use super::axis::{Axis, Interval, Scale};
use super::figure::{Figure, Mark, Note, Shape};
use super::frame::Frame;
use super::notation;
use super::trace::Trace;
use crate::State;

/// With f = sin u each method's mean wanders off on its own. Past this, it is taken out.
const WANDERED: f64 = 10.0;

/// u along the x axis through the middle of the grid, closed at x = L/2.
pub fn trace(state: &State) -> Trace {
    let grid = state.grid();
    let (n, u) = (grid.n(), state.u());
    let middle = (1..grid.dim()).fold(0, |point, _| point * n + n / 2);
    let stride = grid.points() / n;
    Trace::new(
        (0..=n)
            .map(|j| [grid.coordinate(j), u[j % n * stride + middle]])
            .collect(),
    )
}

pub fn figure(frame: &Frame) -> Figure {
    let settings = &frame.settings;
    let centred = frame
        .snapshots()
        .any(|(_, at)| at.mean.abs() > WANDERED.max(at.wave.extent().span()));
    let (mut marks, mut notes, mut extent) = (Vec::new(), frame.missing_notes(), Interval::EMPTY);
    for (ink, snapshot) in frame.snapshots() {
        let wave = if centred {
            snapshot.wave.lowered(snapshot.mean)
        } else {
            snapshot.wave.clone()
        };
        extent = extent.join(wave.extent());
        if centred {
            notes.push(Note {
                text: format!("mean {}", notation::significant(snapshot.mean, 4)),
                ink: ink.clone(),
            });
        }
        marks.push(Mark::new(ink, Shape::Curve(wave)));
    }
    // A wave about zero keeps zero in the middle, or the axis would bob with it.
    if extent.contains(0.0) && extent.span() > 1.15 * extent.reach() {
        extent = Interval::new(-extent.reach(), extent.reach());
    }
    let half_turns = settings.length / PI;
    let scale = if (half_turns - half_turns.round()).abs() < 1e-9 * half_turns {
        Scale::Pi
    } else {
        Scale::Linear
    };
    let cut = if settings.n.is_multiple_of(2) {
        "0, ".into()
    } else {
        format!(
            "{}, ",
            notation::rounded(-settings.length / (2 * settings.n) as f64, 2)
        )
    };
    Figure {
        title: format!("Solution u(x, {}t)", cut.repeat(settings.dim - 1)),
        x: Axis::new(
            "x",
            scale,
            Interval::new(-settings.length / 2.0, settings.length / 2.0),
        ),
        y: Axis::new(
            if centred { "u − mean" } else { "u" },
            Scale::Linear,
            extent,
        ),
        marks,
        notes,
        pen_scale: 1.0,
    }
}
