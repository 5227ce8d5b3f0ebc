//! The error of the grid: the total error against N, and the floor that it puts under the error against h.

use super::convergence::sobolev_space;
use super::entry::{Draw, PlotEntry};
use crate::analysis::sweep::RunFault;
use crate::analysis::total_error::TotalErrors;
use crate::figures::model::{
    Axis, EndLabels, Figure, Ink, Interval, Mark, Note, Point, Scale, Shape, Trace,
};
use crate::figures::notation;
use crate::figures::text::sentences;

pub static GRIDS: PlotEntry = PlotEntry::new(
    "grids",
    "Total error against N",
    "the total error against N, which includes the grid's",
    Draw::Grids(figure),
);

/// The axis spans errors between these powers of ten.
const ERRORS: Interval = Interval {
    low: -17.0,
    high: 0.9,
};

fn figure(result: &TotalErrors) -> Figure {
    let (request, mut marks, mut notes, mut extent) =
        (&result.request, Vec::new(), Vec::new(), Interval::EMPTY);
    let position = |n: usize| (n as f64).log10();
    for (index, method) in request.methods.iter().enumerate() {
        let points: Vec<Point> = result
            .readings_of(index)
            .filter_map(|(n, reading)| Some([position(n), Scale::Log.position(reading.ok()??)]))
            .collect();
        extent = extent.join(Interval::around(points.iter().map(|point| point[1])));
        marks.push(Mark::for_method(
            method,
            Shape::Dots {
                points,
                joined: true,
            },
        ));
        let stops = || {
            result
                .readings_of(index)
                .filter_map(|(n, reading)| Some((position(n), reading.err()?.stop()?)))
        };
        marks.push(Mark::for_method(
            method,
            Shape::Failures(stops().map(|(at, _)| at).collect()),
        ));
        notes.extend(
            result
                .slope(index)
                .map(|slope| Note::on(method, format!("slope {}", notation::fixed(slope, 2)))),
        );
        notes.extend(sentences::failures(method, stops().map(|(_, stop)| stop)));
    }
    notes.extend(absence(result).map(Note::plain));
    let grids = Interval::around(request.grids.iter().copied().map(position));
    let y = Axis::following(
        format!("total relative error in {}", sobolev_space(request.norm)),
        Scale::Log,
        extent.within(ERRORS),
    );
    let mut figure = Figure {
        marks,
        notes,
        end_labels: EndLabels::Names,
        pen_scale: 0.7,
        ..Figure::new(
            GRIDS.name,
            Axis::fixed("N", Scale::Log, grids.widened(0.12)),
            y,
        )
    };
    figure.keep_a_line_for_notes();
    figure
}

/// Says why some of the errors are missing, if the fault is not their method's.
fn absence(result: &TotalErrors) -> Option<String> {
    let (index, fault) = result
        .readings
        .iter()
        .enumerate()
        .find_map(|(index, reading)| {
            Some((index, reading.err().filter(|fault| fault.stop().is_none())?))
        })?;
    let n = result.request.grids[index / result.request.methods.len()];
    Some(match fault {
        RunFault::GridOnly => {
            "These data exist only on their grid, so the grid's error has no meaning.".into()
        }
        RunFault::TooAccurate => format!("At N = {n} the error is too small to measure."),
        RunFault::BadStart => format!("At N = {n} the data are not finite."),
        _ => format!(
            "At N = {n} no reference within reach is fine enough to measure the grid's error."
        ),
    })
}

/// Describes the reference solution that the total errors are measured against.
pub fn reference_text(result: &TotalErrors) -> Option<String> {
    let rung = result.reference.filter(|rung| rung.error.is_finite())?;
    let method = rung.h.map_or("the exact solution".into(), |h| {
        format!("Lawson 4 with h = {}", notation::rounded(h, 2))
    });
    Some(format!(
        "The finest reference is {method} on N = {}, with an error of about {}.",
        rung.n,
        notation::rounded(rung.error, 2)
    ))
}

/// Draws the error of the grid as a level across a `figure` of the errors against h. It is the first of the `floor`'s
/// readings.
pub fn add_floor(figure: &mut Figure, floor: &TotalErrors) {
    match floor.readings[0] {
        Ok(Some(error)) => {
            let (level, across) = (Scale::Log.position(error), figure.x.extent);
            let line = Trace::new(vec![[across.low, level], [across.high, level]]);
            let text = format!("error of the grid, {}", notation::rounded(error, 2));
            figure.y.extent = figure
                .y
                .extent
                .join(Interval::new(level, level).within(ERRORS).widened(0.6));
            figure.marks.insert(
                0,
                Mark::new(Ink::Reference, Shape::Curve(line))
                    .named(format!("grid of N = {}", floor.request.grids[0])),
            );
            figure.marks.push(Mark::new(
                Ink::Guide,
                Shape::Label {
                    at: [across.at(0.3), level + 0.05],
                    text,
                    is_above: true,
                },
            ));
        }
        Ok(None) => {}
        Err(fault) => figure.note(
            absence(floor).unwrap_or_else(|| format!("The run for the grid's error {fault}.")),
        ),
    }
}
