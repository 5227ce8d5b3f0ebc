//! u, v and differences along a line.

use super::entry::{Draw, PlotEntry};
use super::space::{centred_on_zero, slice_location, space_axis, wandered_means};
use super::{colour_maps, walls};
use crate::figures::frame::{Frame, Snapshot};
use crate::figures::model::{Axis, Figure, Ink, Mark, Note, Scale, Shape, Trace};
use crate::figures::{Options, notation};

pub static WAVE: PlotEntry = PlotEntry::new(
    "wave",
    "Solution",
    "the solution u at one time: a curve in 1D, a colour map for each method in 2D and 3D",
    Draw::Moment(|frame, options| match frame.grid.dim() {
        1 => solution(frame, options),
        _ => colour_maps::maps(frame, options),
    }),
);

pub static CUT: PlotEntry = PlotEntry::new(
    "cut",
    "Solution along a line",
    "u along one line of the grid",
    Draw::Moment(solution),
);

pub static VELOCITY: PlotEntry = PlotEntry::new(
    "velocity",
    "Velocity",
    "v = uₜ along that line",
    Draw::Moment(|frame, _| velocity(frame)),
);

pub static DIFFERENCE: PlotEntry = PlotEntry::new(
    "difference",
    "Difference of the methods",
    "each method's u minus one method's, along that line",
    Draw::Moment(|frame, _| difference(frame)),
);

fn solution(frame: &Frame, options: Options) -> Figure {
    let title = if frame.grid.dim() == 1 {
        "Solution u(x, t)"
    } else {
        "u"
    };
    let Some(means) = wandered_means(frame, options) else {
        let figure = curves(frame, title, "u", |at| Some(at.wave.clone()));
        return with_return_errors(with_exact_solution(figure, frame, 0), frame);
    };
    let mut figure = curves(frame, title, "u − mean", |at| {
        Some(at.wave.lowered(at.mean))
    });
    figure.notes.extend(means);
    with_return_errors(figure, frame)
}

/// At the end of a run that turns round, adds notes that say how far each method is from its start.
fn with_return_errors(mut figure: Figure, frame: &Frame) -> Figure {
    for run in &frame.methods {
        if let Some(distance) = run.landing
            && frame.step == frame.end
        {
            let distance = notation::significant(distance, 2);
            let text = format!("lands {distance} from its start");
            figure.notes.push(Note::on(&run.method, text));
        }
    }
    if frame.timeline.turn.is_some() {
        figure.keep_a_line_for_notes();
    }
    figure
}

fn velocity(frame: &Frame) -> Figure {
    let title = if frame.grid.dim() == 1 {
        "Velocity v(x, t)"
    } else {
        "v"
    };
    with_exact_solution(
        curves(frame, title, "v", |at| Some(at.velocity.clone())),
        frame,
        1,
    )
}

/// Adds the exact u (`which` = 0) or v (1) over the curves, if it is known. For u, also adds notes with the errors
/// against it, and the initial curve of a run that turns round.
fn with_exact_solution(mut figure: Figure, frame: &Frame, which: usize) -> Figure {
    if let Some(exact) = &frame.exact {
        figure.y.extent = centred_on_zero(figure.y.extent.join(exact[which].extent()));
        figure
            .marks
            .push(Mark::new(Ink::Exact, Shape::Curve(exact[which].clone())).named("exact"));
    }
    if let Some(start) = &frame.start
        && which == 0
    {
        figure.y.extent = centred_on_zero(figure.y.extent.join(start.extent()));
        figure.marks.insert(
            0,
            Mark::new(Ink::Initial, Shape::Curve(start.clone())).named("t = 0"),
        );
    }
    for (method, at) in frame.snapshots() {
        if let Some(error) = at.error
            && which == 0
        {
            figure.notes.push(Note::on(
                method,
                format!("error {}", notation::significant(error, 3)),
            ));
        }
    }
    figure
}

fn difference(frame: &Frame) -> Figure {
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
        figure.note("A difference needs a second method.");
    }
    figure
}

/// Draws one curve along the line for each method, which `trace_of` takes from its snapshot.
fn curves(
    frame: &Frame,
    title: &str,
    label: &str,
    trace_of: impl Fn(&Snapshot) -> Option<Trace>,
) -> Figure {
    let mut marks: Vec<Mark> = frame
        .snapshots()
        .filter_map(|(method, at)| Some(Mark::for_method(method, Shape::Curve(trace_of(at)?))))
        .collect();
    let extent = frame.extent_of(&marks);
    marks.extend(
        frame
            .followed_point()
            .map(|x| Mark::new(Ink::Limit, Shape::Beam(x))),
    );
    let mut figure = Figure {
        marks,
        notes: frame.failure_notes(),
        ..Figure::new(
            format!("{title}{}", slice_location(frame, true)),
            space_axis(frame, 0),
            Axis::following(label, Scale::Linear, centred_on_zero(extent)),
        )
    };
    walls::add_to_curves(&mut figure, frame.grid);
    figure
}
