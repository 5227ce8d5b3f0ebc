//! u, v and differences along a line.

use std::f64::consts::PI;

use crate::figures::frame::Frame;
use crate::figures::frame::snapshot::Snapshot;
use crate::figures::model::axis::{Axis, Interval, Scale};
use crate::figures::model::figure::{Figure, Mark, Note, Shape};
use crate::figures::model::pens::Ink;
use crate::figures::model::trace::Trace;
use crate::figures::{Options, notation};
use crate::numerics::slice::{AXES, Slice};

/// With f = sin u each method's mean wanders off on its own. Past this, it is taken out.
pub const WANDERED: f64 = 10.0;

/// The first or the second axis of the frame's section.
pub fn space_axis(frame: &Frame, which: usize) -> Axis {
    axis_named(
        AXES[frame.focus.slice.axes(frame.grid.dim())[which]],
        frame.grid.length(),
    )
}

pub fn axis_named(name: &str, length: f64) -> Axis {
    let half_turns = length / PI;
    let scale = if (half_turns - half_turns.round()).abs() < 1e-9 * half_turns {
        Scale::Pi
    } else {
        Scale::Linear
    };

    Axis::fixed(name, scale, Interval::new(-length / 2.0, length / 2.0))
}

/// Such as ` at y = 0, z = 1.2`: where the section's plane lies, or the line in it.
pub fn place(frame: &Frame, of_the_line: bool) -> String {
    let (slice, grid) = (frame.focus.slice, frame.grid);
    let line = (of_the_line && grid.dim() > 1).then_some((slice.axes(grid.dim())[1], slice.line));
    let plane = (grid.dim() == 3).then_some((slice.normal, slice.depth));
    let at = |(axis, position): (usize, f64)| {
        format!(
            "{} = {}",
            AXES[axis],
            notation::rounded(Slice::snapped(grid, position), 3)
        )
    };
    let places: Vec<String> = line.into_iter().chain(plane).map(at).collect();
    if places.is_empty() {
        String::new()
    } else {
        format!(" at {}", places.join(", "))
    }
}

/// If the means have wandered, a note of each.
pub fn wandered_means(frame: &Frame, options: Options) -> Option<Vec<Note>> {
    let has_wandered = frame
        .snapshots()
        .any(|(_, at)| at.mean.abs() > WANDERED.max(at.wave.extent().span()));
    let note = |(method, at): (_, &Snapshot)| {
        Note::on(
            method,
            format!("mean {}", notation::significant(at.mean, 4)),
        )
    };
    (has_wandered && !options.keeps_the_mean).then(|| frame.snapshots().map(note).collect())
}

/// A wave about zero keeps zero in the middle, or its axis would bob with it.
pub fn balanced(extent: Interval) -> Interval {
    let straddles = extent.contains(0.0) && extent.span() > 1.15 * extent.reach();
    if straddles {
        Interval::new(-extent.reach(), extent.reach())
    } else {
        extent
    }
}

pub fn solution(frame: &Frame, options: Options) -> Figure {
    let title = if frame.grid.dim() == 1 {
        "Solution u(x, t)"
    } else {
        "u"
    };
    let Some(means) = wandered_means(frame, options) else {
        return with_the_exact(
            curves(frame, title, "u", |at| Some(at.wave.clone())),
            frame,
            0,
        );
    };
    let mut figure = curves(frame, title, "u − mean", |at| {
        Some(at.wave.lowered(at.mean))
    });
    figure.notes.extend(means);
    figure
}

pub fn velocity(frame: &Frame) -> Figure {
    let title = if frame.grid.dim() == 1 {
        "Velocity v(x, t)"
    } else {
        "v"
    };
    with_the_exact(
        curves(frame, title, "v", |at| Some(at.velocity.clone())),
        frame,
        1,
    )
}

/// Lays the exact u (0) or v (1) over the curves, if it is known. With u go the true errors, and
/// the start of a run that turns round.
fn with_the_exact(mut figure: Figure, frame: &Frame, which: usize) -> Figure {
    if let Some(exact) = &frame.exact {
        figure.y.extent = balanced(figure.y.extent.join(exact[which].extent()));
        figure
            .marks
            .push(Mark::new(Ink::Exact, Shape::Curve(exact[which].clone())).named("exact"));
    }
    if let Some(start) = frame.start.as_ref().filter(|_| which == 0) {
        figure.y.extent = balanced(figure.y.extent.join(start.extent()));
        figure.marks.insert(
            0,
            Mark::new(Ink::Initial, Shape::Curve(start.clone())).named("t = 0"),
        );
    }
    let error = |(method, at): (_, &Snapshot)| {
        Some(Note::on(
            method,
            format!("error {}", notation::significant(at.error?, 3)),
        ))
    };
    figure
        .notes
        .extend(frame.snapshots().filter_map(error).filter(|_| which == 0));
    figure
}

pub fn difference(frame: &Frame) -> Figure {
    let baseline = frame
        .request
        .methods
        .get(frame.focus.baseline)
        .map_or("", |method| method.name());
    let mut figure = curves(
        frame,
        "Difference",
        &format!("u − u of {baseline}"),
        |at| at.difference.clone(),
    );
    if frame.methods.len() < 2 {
        figure
            .notes
            .push(Note::plain("A difference needs a second method."));
    }
    figure
}

fn curves(
    frame: &Frame,
    title: &str,
    label: &str,
    trace_of: impl Fn(&Snapshot) -> Option<Trace>,
) -> Figure {
    let traces: Vec<_> = frame
        .snapshots()
        .filter_map(|(method, at)| Some((method, trace_of(at)?)))
        .collect();
    let extent = frame.extent_of(
        traces
            .iter()
            .map(|(method, trace)| (*method, trace.extent())),
    );
    let curves = traces
        .into_iter()
        .map(|(method, trace)| Mark::new(Ink::Method(method.clone()), Shape::Curve(trace)));
    let followed = frame
        .followed_point()
        .map(|x| Mark::new(Ink::Limit, Shape::Beam(x)));
    Figure {
        marks: curves.chain(followed).collect(),
        notes: frame.failure_notes(),
        ..Figure::new(
            format!("{title}{}", place(frame, true)),
            space_axis(frame, 0),
            Axis::following(label, Scale::Linear, balanced(extent)),
        )
    }
}
