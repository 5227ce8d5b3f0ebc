//! u, v and differences along a line.

use super::entry::{Draw, PlotEntry};
use super::space::{centred_on_zero, slice_location, space_axis, wandered_means};
use super::{colour_maps, walls};
use crate::figures::frame::{Frame, Snapshot, TrueWave, TruthKind, curves};
use crate::figures::model::{Axis, Figure, Ink, Mark, Note, Scale, Shape, Trace};
use crate::figures::{Options, notation};

/// The size of the first method's markers at a coarse grid's points. Later ones are smaller, so that all show.
const DOT_SIZE: f64 = 1.3;
const REFERENCE: &str = "reference on this grid";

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
    Draw::Moment(velocity),
);

pub static DIFFERENCE: PlotEntry = PlotEntry::new(
    "difference",
    "Difference of the methods",
    "each method's u minus one method's, along that line",
    Draw::Moment(difference),
);

fn solution(frame: &Frame, options: Options) -> Figure {
    let title = if frame.grid.dim() == 1 {
        "Solution u(x, t)"
    } else {
        "u"
    };
    let means = wandered_means(frame, options);
    let (label, subtracts_the_mean) = if means.is_some() {
        ("u − mean", true)
    } else {
        ("u", false)
    };
    let lowered = |curve: &Trace, mean: f64| {
        if subtracts_the_mean {
            curve.lowered(mean)
        } else {
            curve.clone()
        }
    };
    let mut figure = method_curves(frame, options, title, label, |at| {
        Some(lowered(&at.wave, at.mean))
    });
    add_true_solution(&mut figure, frame, options, |truth| {
        lowered(&truth.curves[0], truth.mean)
    });
    if let Some(means) = means {
        figure.notes.extend(means);
    } else {
        add_initial_data(&mut figure, frame, options);
    }
    let is_total = frame
        .truth
        .as_ref()
        .is_some_and(|truth| truth.kind == TruthKind::Formula);
    for (method, at) in frame.snapshots() {
        let what = if is_total {
            "error"
        } else {
            "time-stepping error"
        };
        figure.notes.extend(at.error.map(|error| {
            Note::on(
                method,
                format!("{what} {}", notation::significant(error, 3)),
            )
        }));
    }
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

fn velocity(frame: &Frame, options: Options) -> Figure {
    let title = if frame.grid.dim() == 1 {
        "Velocity v(x, t)"
    } else {
        "v"
    };
    let mut figure = method_curves(frame, options, title, "v", |at| Some(at.velocity.clone()));
    add_true_solution(&mut figure, frame, options, |truth| truth.curves[1].clone());
    figure
}

/// Returns a `curve` of grid values as it is drawn: on a coarse grid, as its interpolant.
fn smoothed(frame: &Frame, options: Options, curve: Trace) -> Trace {
    let is_smoothed = curves::is_coarse(frame.grid) && !options.is_a_table;
    is_smoothed
        .then(|| curves::interpolant(frame.grid, &curve))
        .flatten()
        .unwrap_or(curve)
}

/// Adds a `curve` under the others, and makes room for it.
fn add_under(figure: &mut Figure, ink: Ink, name: &str, curve: Trace) {
    figure.y.extent = centred_on_zero(figure.y.extent.join(curve.extent()));
    figure
        .marks
        .insert(0, Mark::new(ink, Shape::Curve(curve)).named(name));
}

/// Adds the curve that `curve_of` takes from the true solution: an exact one as a thin line over the methods', and the
/// reference in grey under them.
fn add_true_solution(
    figure: &mut Figure,
    frame: &Frame,
    options: Options,
    curve_of: impl Fn(&TrueWave) -> Trace,
) {
    let Some(truth) = &frame.truth else {
        // The legend keeps the entry while the reference catches up, so that the plot holds still.
        if frame.focus.reference {
            let is_lost = frame
                .errors
                .and_then(|errors| errors.loss)
                .is_some_and(|loss| loss.step <= frame.step);
            figure.marks.push(Mark::legend_entry(
                Ink::Reference,
                if is_lost {
                    "no reference this late"
                } else {
                    REFERENCE
                },
            ));
        }
        return;
    };
    let curve = if truth.is_refined {
        curve_of(truth)
    } else {
        smoothed(frame, options, curve_of(truth))
    };
    let name = match truth.kind {
        TruthKind::Reference => {
            return add_under(
                figure,
                Ink::Reference,
                if options.is_a_table {
                    "reference"
                } else {
                    REFERENCE
                },
                curve,
            );
        }
        TruthKind::Linear if !truth.is_refined && !options.is_a_table => "exact for these modes",
        TruthKind::Linear | TruthKind::Formula => "exact",
    };
    figure.y.extent = centred_on_zero(figure.y.extent.join(curve.extent()));
    figure
        .marks
        .push(Mark::new(Ink::Exact, Shape::Curve(curve)).named(name));
}

/// Adds the curve that a run which turns round should come back to, or else the data that a coarse grid has sampled.
fn add_initial_data(figure: &mut Figure, frame: &Frame, options: Options) {
    if let Some(start) = &frame.start {
        add_under(
            figure,
            Ink::Initial,
            "t = 0",
            smoothed(frame, options, start.clone()),
        );
    } else if let (Some(data), None, false) = (&frame.data, &frame.truth, options.is_a_table) {
        add_under(figure, Ink::Initial, "the data u₀", data.clone());
    }
}

fn difference(frame: &Frame, options: Options) -> Figure {
    let baseline = frame
        .request
        .methods
        .get(frame.focus.baseline)
        .map_or("", |method| method.name());
    let mut figure = method_curves(
        frame,
        options,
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
fn method_curves(
    frame: &Frame,
    options: Options,
    title: &str,
    label: &str,
    trace_of: impl Fn(&Snapshot) -> Option<Trace>,
) -> Figure {
    let (mut marks, mut dots) = (Vec::new(), Vec::new());
    for (method, curve) in frame
        .snapshots()
        .filter_map(|(method, at)| Some((method, trace_of(at)?)))
    {
        if curves::is_coarse(frame.grid) {
            dots.push(Mark::for_method(
                method,
                Shape::markers(
                    curves::grid_points(frame.grid, &curve).into(),
                    DOT_SIZE / (1.0 + dots.len().min(2) as f64 * 0.6),
                ),
            ));
        }
        marks.push(Mark::for_method(
            method,
            Shape::Curve(smoothed(frame, options, curve)),
        ));
    }
    marks.append(&mut dots);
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
