//! u as colour: over a plane, and over space and time.

use std::sync::Arc;

use super::entry::{Draw, PlotEntry};
use super::{Needs, drift, space, walls};
use crate::figures::Options;
use crate::figures::frame::Frame;
use crate::figures::model::{Axis, Figure, Ink, Mark, Note, Ramp, Scale, Shape};
use crate::numerics::Slice;

pub static SPACETIME: PlotEntry = PlotEntry {
    needs: Needs::Spacetime,
    ..PlotEntry::new(
        "spacetime",
        "Space and time",
        "u along that line against time, as a colour map for each method",
        Draw::Stretch(spacetime),
    )
};

/// Draws u on the plane of the slice, as a colour map for each method.
pub fn maps(frame: &Frame, options: Options) -> Figure {
    let means = space::wandered_means(frame, options);
    let images = frame.snapshots().filter_map(|(method, at)| {
        let map = at.map.as_ref()?;
        let map = if means.is_some() {
            Arc::new(map.lowered(|_| at.mean))
        } else {
            Arc::clone(map)
        };
        Some(Mark::for_method(method, Shape::Image(map)))
    });
    let axes = Figure::new(
        format!("Solution u{}", space::slice_location(frame, false)),
        space::space_axis(frame, 0),
        space::space_axis(frame, 1),
    );
    let mut figure = with_images(axes, frame, images.collect(), means.is_some());
    figure.is_square = true;
    figure.notes.extend(frame.failure_notes());
    figure.notes.extend(means.unwrap_or_default());
    let line = Slice::snapped(frame.grid, frame.focus.slice.line);
    figure.marks.push(line_over(&figure, line));
    walls::add_to_map(&mut figure, frame.grid);
    figure
}

/// Draws u along the line of the wave plot against time, as a map for each method. If the mean has wandered far, each
/// row is drawn less its mean.
fn spacetime(frame: &Frame, options: Options) -> Figure {
    let (stretch, times) = (&frame.line_stretch, frame.times_of(&frame.line_stretch));
    let images = || {
        frame
            .methods
            .iter()
            .filter_map(|run| Some((&run.method, run.spacetime.as_ref()?)))
    };
    let centred = images().any(|(_, image)| image.extent().reach() > 2.0 * space::WANDERED)
        && space::wandered_means(frame, options).is_some();
    let images = images().map(|(method, image)| {
        let image = if centred {
            Arc::new(image.lowered(|row| row.iter().sum::<f64>() / row.len() as f64))
        } else {
            Arc::clone(image)
        };
        Mark::for_method(method, Shape::Image(image))
    });
    let axes = Figure::new(
        format!("Space and time{}", space::slice_location(frame, true)),
        space::space_axis(frame, 0),
        Axis::fixed(drift::time_label(frame), Scale::Linear, times),
    );
    let mut figure = with_images(axes, frame, images.collect(), centred);
    let stopped = frame.methods.iter().filter(|run| {
        run.stopped
            .is_some_and(|stopped| stopped.step <= stretch.last_step() + 1)
    });
    let notes = stopped.filter_map(|run| run.stop_note(frame.timeline));
    figure.notes.extend(notes);
    figure.notes.extend(space::interpolation_note(stretch));
    figure
        .marks
        .extend(options.playhead.map(|time| line_over(&figure, time)));
    walls::add_to_map(&mut figure, frame.grid);
    figure
}

/// Returns a horizontal line at `y`, in a colour that shows on the `map`.
fn line_over(map: &Figure, y: f64) -> Mark {
    let ink = if map.ramp() == Ramp::Signed {
        Ink::SignedOverlay
    } else {
        Ink::Overlay
    };
    Mark::new(ink, Shape::HorizontalLine(y))
}

/// Adds the image `marks` to the `axes`, with a panel for each method and one colour bar. `centred` says that the mean
/// was subtracted.
fn with_images(axes: Figure, frame: &Frame, marks: Vec<Mark>, centred: bool) -> Figure {
    let label = if centred { "u − mean" } else { "u" };
    let is_blurred = |mark: &Mark| matches!(&mark.shape, Shape::Image(image) if image.is_blurred);
    let blur = (marks.iter().any(is_blurred))
        .then(|| Note::plain("The wave is finer than the map's cells, which show its mean."));
    Figure {
        notes: blur.into_iter().collect(),
        colour: Some(space::colours(label, frame.extent_of(&marks))),
        marks,
        facets: frame.request.methods.clone(),
        ..axes
    }
}
