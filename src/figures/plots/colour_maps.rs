//! u as colour: over a plane, and over space and time.

use std::sync::Arc;

use super::wave;
use crate::analysis::run::spacetime::{self, Segment};
use crate::figures::Options;
use crate::figures::frame::Frame;
use crate::figures::model::axis::{Axis, Interval, Scale};
use crate::figures::model::figure::{Figure, Mark, Note, Shape};
use crate::figures::model::pens::{Ink, Ramp};
use crate::figures::model::raster::Raster;
use crate::numerics::slice::Slice;
use crate::settings::Settings;
use crate::{Grid, Method};

/// The edges of `cells` cells across the period, the first being centred on its grid point.
fn across(length: f64, n: usize, cells: usize) -> Interval {
    let cell = length / cells.min(n) as f64;
    let low = -length / 2.0 - length / (2 * n) as f64;
    // The period is closed by repeating the first cell.
    Interval::new(low, low + length + cell)
}

fn closed<T: Clone>(mut cells: Vec<T>) -> Vec<T> {
    cells.push(cells[0].clone());
    cells
}

pub fn of_plane(grid: Grid, u: &[f64], slice: Slice) -> Raster {
    let count = grid.n().min(spacetime::MOST_COLUMNS);
    let row = |row: usize| {
        closed(spacetime::averaged(
            &slice
                .row_of(grid, u, row * grid.n() / count)
                .collect::<Vec<_>>(),
        ))
    };
    Raster::new(
        closed((0..count).map(row).collect()),
        [across(grid.length(), grid.n(), count); 2],
    )
}

/// The rows of a page so far, if it has any.
pub fn of_segment(segment: &Segment, settings: &Settings) -> Option<Raster> {
    let (first, row_time) = (
        settings.time_of(*segment.steps.start()),
        settings.time_of(segment.stride),
    );
    let times = Interval::new(
        first - row_time / 2.0,
        first + (segment.rows.len() as f64 - 0.5) * row_time,
    );
    let edges = [
        across(settings.length, settings.n, segment.rows.first()?.len()),
        times,
    ];
    Some(Raster::new(
        segment.rows.iter().cloned().map(closed).collect(),
        edges,
    ))
}

pub fn maps(frame: &Frame, options: Options) -> Figure {
    let means = wave::wandered_means(frame, options);
    let images = frame.snapshots().filter_map(|(method, at)| {
        let map = at.map.as_ref()?;
        Some((
            method,
            if means.is_some() {
                Arc::new(map.lowered(at.mean))
            } else {
                Arc::clone(map)
            },
        ))
    });
    let axes = Figure::new(
        format!("Solution u{}", wave::place(frame, false)),
        wave::space_axis(frame, 0),
        wave::space_axis(frame, 1),
    );
    let mut figure = with_images(
        Figure {
            is_square: true,
            ..axes
        },
        frame,
        images.collect(),
        means.is_some(),
    );
    figure.notes.extend(
        frame
            .failure_notes()
            .into_iter()
            .chain(means.unwrap_or_default()),
    );
    let line = frame
        .settings
        .grid()
        .map(|grid| Slice::snapped(grid, frame.focus.slice.line));
    figure
        .marks
        .extend(line.map(|line| Mark::new(Ink::Overlay, Shape::Level(line))));
    figure
}

pub fn spacetime(frame: &Frame, options: Options) -> Figure {
    let settings = &frame.settings;
    let (segment, times) = frame.segment_and_times();
    let images = || {
        frame
            .methods
            .iter()
            .filter_map(|run| Some((&run.method, run.spacetime.as_ref()?)))
    };
    let centred = images().any(|(_, image)| image.extent().reach() > 2.0 * wave::WANDERED)
        && wave::wandered_means(frame, options).is_some();
    let images = images().map(|(method, image)| {
        (
            method,
            if centred {
                Arc::new(image.with_rows_centred())
            } else {
                Arc::clone(image)
            },
        )
    });
    let axes = Figure::new(
        format!("Space and time{}", wave::place(frame, true)),
        wave::space_axis(frame, 0),
        Axis::fixed(
            crate::figures::plots::drift::time_label(frame),
            Scale::Linear,
            times,
        ),
    );
    let mut figure = with_images(axes, frame, images.collect(), centred);
    let stopped = frame.methods.iter().filter(|run| {
        run.stopped
            .is_some_and(|stopped| stopped.step <= segment.end() + 1)
    });
    figure.notes.extend(
        stopped
            .filter_map(|run| run.stop_note(settings))
            .collect::<Vec<Note>>(),
    );
    figure.marks.extend(
        options
            .playhead
            .map(|time| Mark::new(Ink::Overlay, Shape::Level(time))),
    );
    figure
}

/// Gives each method a panel, under one colour bar.
fn with_images(
    axes: Figure,
    frame: &Frame,
    images: Vec<(&Method, Arc<Raster>)>,
    centred: bool,
) -> Figure {
    let extent = frame.extent_of(
        images
            .iter()
            .map(|(method, image)| (*method, image.extent())),
    );
    let values = Axis::following(
        if centred { "u − mean" } else { "u" },
        Scale::Linear,
        wave::balanced(extent),
    );
    let mark =
        |(method, image): (&Method, _)| Mark::new(Ink::Method(method.clone()), Shape::Image(image));
    Figure {
        colour: Some((values, Ramp::Image)),
        marks: images.into_iter().map(mark).collect(),
        facets: frame.settings.methods.clone(),
        ..axes
    }
}
