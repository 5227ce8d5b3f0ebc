//! The error against h and against CPU time, log against log.

use itertools::Itertools;

use super::entry::{Draw, PlotEntry};
use crate::analysis::convergence::UnevenEnds;
use crate::analysis::convergence::reference::ReferenceStatus;
use crate::figures::model::{
    Axis, EndLabels, Figure, Ink, Interval, Mark, Note, Scale, Shape, Tag, TagValue, Trace, trace,
};
use crate::figures::notation;
use crate::figures::text::{orders, sentences};
use crate::{ConvergencePoint, ConvergenceResult, OrderFit, StepRange};

pub static CONVERGENCE: PlotEntry = PlotEntry::new(
    "convergence",
    "Error against h",
    "the error of time stepping against h",
    Draw::Study(convergence),
);

pub static COST: PlotEntry = PlotEntry {
    remark: " An explicit method's time is that of one step, times the number of steps.",
    ..PlotEntry::new(
        "cost",
        "Error against CPU time",
        "the error against CPU time",
        Draw::Study(|result| {
            errors_against(result, COST.name, "CPU time in seconds", |point| {
                point.seconds
            })
        }),
    )
};

/// The axis spans errors between these powers of ten. Larger ones are drawn at its top.
const ERRORS: Interval = Interval {
    low: -17.0,
    high: 0.9,
};

/// The label of the step at which the highest mode turns by half a circle.
const LIMIT: &str = "hωₘₐₓ = π";

/// Draws the error against h, with slope guides, crosses for failed runs, and a line at hωₘₐₓ = π.
pub fn convergence(result: &ConvergenceResult) -> Figure {
    let steps = Interval::around(result.request.h_list.iter().map(|h| h.log10()));
    let mut figure = errors_against(result, CONVERGENCE.name, "h", |point| Some(point.h));
    figure.x.extent = steps.widened(0.12);
    for series in &result.series {
        let failed = series.points.iter().filter(|point| point.stop.is_some());
        let failed = failed
            .map(|point| point.h.log10())
            .sorted_by(f64::total_cmp)
            .collect_vec();
        if !failed.is_empty() {
            figure
                .marks
                .push(Mark::for_method(&series.method, Shape::Failures(failed)));
        }
    }
    let mut under = slope_guides(result, steps);
    figure.y.extent = figure.y.extent.join(Mark::extent(&under).within(ERRORS));
    let limit = result.resolving_step();
    if figure.x.extent.contains(limit.log10()) {
        let is_above = figure.x.extent.share(limit.log10()) > 0.6;
        let at = [
            limit.log10(),
            figure.y.extent.at(if is_above { 0.02 } else { 0.1 }),
        ];
        // The words stand a little off the line.
        let gap = if is_above { -0.01 } else { 0.01 } * figure.x.extent.span();
        let label = Shape::Label {
            at: [at[0] + gap, at[1]],
            text: LIMIT.into(),
            is_above,
        };
        under.extend([
            Mark::new(Ink::Limit, Shape::VerticalLine(at[0])),
            Mark::new(Ink::Guide, label),
        ]);
    } else {
        // Off the plot, its place is still worth knowing.
        figure.note(limit_text(result));
    }
    figure.marks.splice(..0, under);
    figure
}

/// Says which step just resolves the highest mode, as in `hωₘₐₓ = π at h = 0.049`.
pub fn limit_text(result: &ConvergenceResult) -> String {
    format!(
        "{LIMIT} at h = {}",
        notation::rounded(result.resolving_step(), 2)
    )
}

/// Returns labelled lines of slopes 1 and 2, or 2 and 4 if a method has order 4, a little outside the data.
fn slope_guides(result: &ConvergenceResult, steps: Interval) -> Vec<Mark> {
    let points = result.series.iter().flat_map(|series| &series.points);
    let points: Vec<trace::Point> = points
        .filter_map(|point| Some([point.h.log10(), result.trusted_error(point)?.log10()]))
        .collect();
    let has_fourth = result
        .series
        .iter()
        .any(|series| series.method.properties().order >= Some(3.5));
    let mut marks = Vec::new();
    // The guides span the lower half of h, where the orders show.
    let span = Interval::new(steps.low, steps.at(0.5));
    let [lower, higher] = if has_fourth { [2.0, 4.0] } else { [1.0, 2.0] };
    for (order, is_above) in [(lower, true), (higher, false)] {
        let offsets = Interval::around(
            points
                .iter()
                .filter(|point| point[0] <= span.high)
                .map(|[x, y]| y - order * x),
        );
        if offsets.is_empty() || span.span() == 0.0 {
            continue;
        }
        let offset = if is_above {
            offsets.high + 0.35
        } else {
            offsets.low - 0.35
        };
        let at = |x: f64| [x, offset + order * x];
        let line = Shape::Curve(Trace::new(vec![at(span.low), at(span.high)]));
        let label = Shape::Label {
            at: at(span.at(0.8)),
            text: format!("slope {order}"),
            is_above,
        };
        marks.extend([line, label].map(|shape| Mark::new(Ink::Guide, shape)));
    }
    marks
}

/// Draws each run's error against the quantity `x_of`, on logarithmic axes. Points left out of the fit are grey.
fn errors_against(
    result: &ConvergenceResult,
    title: &str,
    label: &str,
    x_of: impl Fn(&ConvergencePoint) -> Option<f64>,
) -> Figure {
    let (mut marks, mut notes, mut extents) = (Vec::new(), Vec::new(), [Interval::EMPTY; 2]);
    for series in &result.series {
        let dots = |trusted: bool| {
            let chosen = series
                .points
                .iter()
                .filter(|point| result.trusted_error(point).is_some() == trusted);
            let values =
                chosen.filter_map(|point| Some([x_of(point)?, point.error?.min(f64::MAX)]));
            values
                .map(|values| values.map(|value| Scale::Log.position(value)))
                .sorted_by(|a, b| a[0].total_cmp(&b[0]))
                .collect_vec()
        };
        let (trusted, greyed) = (dots(true), dots(false));
        for (axis, extent) in extents.iter_mut().enumerate() {
            *extent = extent.join(Interval::around(
                trusted.iter().chain(&greyed).map(|dot| dot[axis]),
            ));
        }
        let method = &series.method;
        let shape = |points, joined| Shape::Dots { points, joined };
        let greyed = Mark::new(Ink::Greyed(method.clone()), shape(greyed, false))
            .named(format!("{}, left out of the fit", method.name()));
        marks.insert(0, greyed);
        marks.push(Mark::for_method(method, shape(trusted, true)));
        notes.extend(sentences::failures(
            method,
            series.points.iter().filter_map(|point| point.stop),
        ));
    }
    notes.extend(result.reference.and_then(stop_text).map(Note::plain));
    notes.extend(
        UnevenEnds::find(&result.request.h_list, result.request.t_end)
            .map(|_| Note::plain("The runs end at different times.")),
    );
    let x = if extents[0].is_empty() {
        Interval::new(-6.0, -2.0)
    } else {
        extents[0].widened(0.15)
    };
    // Errors far under the reference's own mean nothing, and are drawn at the foot.
    let floor = result
        .reference
        .map_or(ERRORS.low, |status| status.error.log10() - 1.0);
    let errors = Interval::new(ERRORS.clamp(floor), ERRORS.high);
    if extents[1].high > errors.high + 1.0 {
        notes.push(Note::plain("Grey points at the top are off the scale."));
    }
    let y = Axis::following(
        format!(
            "time-stepping error in {}",
            sobolev_space(result.request.norm)
        ),
        Scale::Log,
        extents[1].within(errors).widened(0.4),
    );
    Figure {
        marks,
        notes,
        end_labels: EndLabels::Names,
        pen_scale: 0.7,
        ..Figure::new(title, Axis::fixed(label, Scale::Log, x), y)
    }
}

/// Formats the name of the Sobolev space Hʳ × Hʳ⁻¹, such as `H¹ × L²`.
pub fn sobolev_space(r: f64) -> String {
    let of = |r: f64| match r {
        0.0 => "L²".into(),
        _ if r.fract() == 0.0 => format!("H{}", notation::superscript(r as i32)),
        _ => format!("H^{}", notation::rounded(r, 4)),
    };
    format!("{} × {}", of(r), of(r - 1.0))
}

/// Describes the reference solution that the errors are measured against.
pub fn reference_text(result: &ConvergenceResult) -> String {
    let Some(status) = result.reference else {
        return "The reference is being computed.".into();
    };
    let [h, error] = [status.h, status.error].map(|value| notation::rounded(value, 2));
    let quality = (status.h > 0.0).then(|| format!("The errors are those of time stepping alone. The reference is Lawson 4 on the same grid with h = {h}, good to {error}. Errors under ten times that, or over 1, are left out of the fit."));
    quality.into_iter().chain(stop_text(status)).join(" ")
}

/// Returns the warning that the runs end at different times.
pub fn uneven_ends_text(ends: &UnevenEnds) -> String {
    let digits = (ends.times[1] / (ends.times[1] - ends.times[0])).log10() as usize + 3;
    let [first, last] = ends.times.map(|time| notation::rounded(time, digits));
    format!(
        "The runs end at different times, from t = {first} to {last}, which distorts the orders."
    )
}

/// Says why and when the reference run stopped, if it did.
fn stop_text(status: ReferenceStatus) -> Option<String> {
    let stop = status.stopped?;
    Some(format!(
        "The reference {} at t = {}, so the error of runs that end later cannot be measured.",
        stop.reason,
        notation::rounded(stop.time, 3)
    ))
}

/// Returns a heading, and a note with each method's fitted order. A separate fit over the short steps follows in square
/// brackets.
fn order_notes(result: &ConvergenceResult) -> Vec<Note> {
    let (mut notes, mut has_brackets) = (Vec::new(), false);
    for method in result.methods() {
        let fits = result.order_fits(method);
        let Some(first) = fits.first() else {
            continue;
        };
        let mut text = orders::value(first, 2);
        if let Some(short) = separate_short_fit(&fits) {
            text = format!("{text} [{}]", orders::value(short, 2));
            has_brackets = true;
        }
        notes.push(Note::on(method, text));
    }
    if has_brackets {
        notes.insert(
            0,
            Note::plain(format!("Orders [and for {}]:", orders::SHORT)),
        );
    } else if !notes.is_empty() {
        notes.insert(0, Note::plain("Orders:"));
    }
    notes
}

/// Returns the fit over the short steps, unless that is the first of the `fits`, which gives the method's order.
fn separate_short_fit(fits: &[OrderFit]) -> Option<&OrderFit> {
    fits.iter()
        .skip(1)
        .find(|fit| fit.steps == StepRange::Short)
}

/// Like [`convergence`], but with the fitted orders above the plot. An exported file needs them, since it has no table
/// of orders.
pub fn convergence_with_orders(result: &ConvergenceResult) -> Figure {
    let mut figure = convergence(result);
    let notes = order_notes(result);
    figure.notes.splice(..0, notes);
    figure
}

/// Labels each curve of the plot against h with its fitted order, once there is a `result`. A note says if the fit is
/// poor, or if the short steps have another order.
pub fn label_orders(figure: &mut Figure, result: Option<&ConvergenceResult>) {
    /// Two orders that differ by less than this look the same in the plot.
    const NOTABLE: f64 = 0.25;

    figure.end_labels = EndLabels::Values;
    for (result, series) in result
        .iter()
        .flat_map(|result| result.series.iter().map(move |series| (result, series)))
    {
        let (method, fits) = (&series.method, result.order_fits(&series.method));
        let points = (series.points.iter())
            .filter_map(|point| Some([point.h, result.trusted_error(point)?]));
        let (Some(fit), Some(last)) = (fits.first(), points.max_by(|a, b| a[0].total_cmp(&b[0])))
        else {
            continue;
        };
        figure.tags.push(Tag {
            value: Some(TagValue::Order(fit.order)),
            ..Tag::on(method, last.map(f64::log10), method.name().into())
        });
        let short =
            separate_short_fit(&fits).filter(|short| (short.order - fit.order).abs() > NOTABLE);
        if fit.is_poor {
            figure.notes.push(Note::on(method, "has a poor fit".into()));
        } else if let Some(short) = short {
            let text = format!("has order {} left of the line", orders::value(short, 1));
            figure.notes.push(Note::on(method, text));
        }
    }
    figure.keep_a_line_for_notes();
}

/// Simplifies the plot of the errors for a class: removes the note on hωₘₐₓ and the name of the norm.
pub fn simplify(figure: &mut Figure) {
    figure.notes.retain(|note| !note.text.starts_with(LIMIT));
    figure.y.label = "time-stepping error".into();
}

/// Like [`convergence`], but as the lecture shows it.
pub fn for_a_slide(result: &ConvergenceResult) -> Figure {
    let mut figure = convergence(result);
    simplify(&mut figure);
    label_orders(&mut figure, Some(result));
    figure
}
