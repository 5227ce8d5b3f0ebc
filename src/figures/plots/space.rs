//! What the plots of u share: the axes of space, and the treatment of a mean that has wandered.

use std::f64::consts::PI;

use itertools::Itertools;

use crate::analysis::playback::Stretch;
use crate::figures::frame::{Frame, Snapshot};
use crate::figures::model::{Axis, ColourBar, Interval, Note, Ramp, Scale};
use crate::figures::{Options, notation};
use crate::numerics::{AXES, Slice};

/// The size beyond which a wave's mean is subtracted before drawing. With f = sin u, each method's mean wanders off.
pub const WANDERED: f64 = 10.0;

/// Returns the first (`which` = 0) or second (1) axis of the frame's slice.
pub fn space_axis(frame: &Frame, which: usize) -> Axis {
    axis_named(
        AXES[frame.focus.slice.axes(frame.grid.dim())[which]],
        frame.grid.length(),
    )
}

/// Returns an axis over a domain of this `length`, with ticks at fractions of π if the length is a multiple of π.
pub fn axis_named(name: &str, length: f64) -> Axis {
    let half_turns = length / PI;
    let scale = if (half_turns - half_turns.round()).abs() < 1e-9 * half_turns {
        Scale::Pi
    } else {
        Scale::Linear
    };

    Axis::fixed(name, scale, Interval::new(-length / 2.0, length / 2.0))
}

/// Says where the slice's plane lies or, with `of_the_line`, its line, as in ` at y = 0, z = 1.2`. The text is empty if
/// there is nothing to locate.
pub fn slice_location(frame: &Frame, of_the_line: bool) -> String {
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
    let places = line.into_iter().chain(plane).map(at).join(", ");
    if places.is_empty() {
        String::new()
    } else {
        format!(" at {places}")
    }
}

/// Whether any method's mean has wandered so far that the plots should subtract it.
pub fn has_wandered(frame: &Frame) -> bool {
    frame
        .snapshots()
        .any(|(_, at)| at.mean.abs() > WANDERED.max(at.wave.extent().span()))
}

/// Returns a note with each method's mean if the plots subtract it, and otherwise `None`.
pub fn wandered_means(frame: &Frame, options: Options) -> Option<Vec<Note>> {
    let note = |(method, at): (_, &Snapshot)| {
        Note::on(
            method,
            format!("mean {}", notation::significant(at.mean, 4)),
        )
    };
    (has_wandered(frame) && !options.is_a_table).then(|| frame.snapshots().map(note).collect())
}

/// Returns a note if the samples of a `stretch` lie between the steps.
pub fn interpolation_note(stretch: &Stretch) -> Option<Note> {
    (stretch.parts > 1)
        .then(|| Note::plain("Interpolated between steps, which are too far apart for this wave."))
}

/// Makes the `extent` of a wave about zero symmetric, so that the axis does not bob with the wave.
pub fn centred_on_zero(extent: Interval) -> Interval {
    let straddles = extent.contains(0.0) && extent.span() > 1.15 * extent.reach();
    if straddles {
        Interval::new(-extent.reach(), extent.reach())
    } else {
        extent
    }
}

/// Returns the colour axis and ramp for a field with this `extent`. 0 is in their middle, unless the field lies far to
/// one side of it.
pub fn colours(label: &str, extent: Interval) -> ColourBar {
    let (extent, ramp) = if extent.is_empty() {
        (extent, Ramp::Signed)
    } else if extent.reach() > 3.0 * extent.span() {
        (extent, Ramp::Image)
    } else {
        (Interval::new(-extent.reach(), extent.reach()), Ramp::Signed)
    };
    ColourBar {
        axis: Axis::following(label, Scale::Linear, extent),
        ramp,
    }
}
