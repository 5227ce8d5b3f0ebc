//! The error against h and against CPU time, log against log.

use std::f64::consts::PI;

use super::axis::{Axis, Interval, Scale};
use super::figure::{Figure, Mark, Note, Shape};
use super::notation;
use super::pens::Ink;
use super::trace::{self, Trace};
use crate::experiments::findings::{Findings, Point};
use crate::experiments::reference::Status;

/// The axis spans errors between these powers of ten. Larger ones are drawn at its top.
const ERRORS: Interval = Interval {
    low: -17.0,
    high: 0.9,
};

pub fn convergence(findings: &Findings) -> Figure {
    let steps = Interval::around(findings.settings.h_list.iter().map(|h| h.log10()));
    let mut figure = errors_against(findings, "Error against h", "h", |point| Some(point.h));
    figure.x.extent = steps.widened(0.12);
    for series in &findings.series {
        let failed = series.points.iter().filter(|point| point.stop.is_some());
        let failed: Vec<f64> = failed.map(|point| point.h.log10()).collect();
        figure.marks.extend(
            (!failed.is_empty())
                .then(|| Mark::new(Ink::Method(series.method.clone()), Shape::Failures(failed))),
        );
    }
    let mut under = slope_guides(findings, steps);
    for guide in &under {
        if let Shape::Curve(line) = &guide.shape {
            figure.y.extent = figure.y.extent.join(line.extent().within(ERRORS));
        }
    }
    let limit = PI / findings.highest_frequency;
    if figure.x.extent.contains(limit.log10()) {
        let is_above = figure.x.extent.share(limit.log10()) > 0.7;
        let at = [
            limit.log10(),
            figure.y.extent.at(if is_above { 0.02 } else { 0.1 }),
        ];
        let label = Shape::Label {
            at,
            text: "hωₘₐₓ = π".into(),
            is_above,
        };
        under.extend([
            Mark::new(Ink::Limit, Shape::Rule(at[0])),
            Mark::new(Ink::Guide, label),
        ]);
    } else {
        // Off the plot, its place is still worth knowing.
        figure.notes.push(Note::plain(format!(
            "hωₘₐₓ = π at h = {}",
            notation::rounded(limit, 2)
        )));
    }
    figure.marks.splice(..0, under);
    figure
}

pub fn cost(findings: &Findings) -> Figure {
    errors_against(
        findings,
        "Error against CPU time",
        "CPU time in seconds",
        |point| point.seconds,
    )
}

/// A line for each order that matters, a little outside the data.
fn slope_guides(findings: &Findings, steps: Interval) -> Vec<Mark> {
    let points = findings.series.iter().flat_map(|series| &series.points);
    let points: Vec<trace::Point> = points
        .filter_map(|point| Some([point.h.log10(), findings.trusted_error(point)?.log10()]))
        .collect();
    let has_fourth = findings
        .series
        .iter()
        .any(|series| series.method.card().order == 4);
    let mut marks = Vec::new();
    for order in [1.0, 2.0].into_iter().chain(has_fourth.then_some(4.0)) {
        // The guides span the lower half of h, where the orders show.
        let span = Interval::new(steps.low, steps.at(0.5));
        let offsets = Interval::around(
            points
                .iter()
                .filter(|point| point[0] <= span.high)
                .map(|[x, y]| y - order * x),
        );
        if offsets.is_empty() || span.span() == 0.0 || (has_fourth && order < 2.0) {
            continue;
        }
        let is_above = order < if has_fourth { 3.0 } else { 2.0 };
        let offset = if is_above {
            offsets.high + 0.35
        } else {
            offsets.low - 0.35
        };
        let at = |x: f64| [x, offset + order * x];
        marks.push(Mark::new(
            Ink::Guide,
            Shape::Curve(Trace::new(vec![at(span.low), at(span.high)])),
        ));
        marks.push(Mark::new(
            Ink::Guide,
            Shape::Label {
                at: at(span.at(0.6)),
                text: format!("slope {order}"),
                is_above,
            },
        ));
    }
    marks
}

fn errors_against(
    findings: &Findings,
    title: &str,
    label: &str,
    x_of: impl Fn(&Point) -> Option<f64>,
) -> Figure {
    let (mut marks, mut notes, mut extents) = (Vec::new(), Vec::new(), [Interval::EMPTY; 2]);
    for series in &findings.series {
        let dots = |trusted: bool| {
            let chosen = series
                .points
                .iter()
                .filter(|point| findings.trusted_error(point).is_some() == trusted);
            let mut dots: Vec<_> = chosen
                .filter_map(|point| {
                    Some(
                        [x_of(point)?, point.error?.min(f64::MAX)]
                            .map(|value| Scale::Log.position(value)),
                    )
                })
                .collect();
            dots.sort_by(|a, b| a[0].total_cmp(&b[0]));
            dots
        };
        let (trusted, greyed) = (dots(true), dots(false));
        for (axis, extent) in extents.iter_mut().enumerate() {
            *extent = extent.join(Interval::around(
                trusted.iter().chain(&greyed).map(|dot| dot[axis]),
            ));
        }
        let method = &series.method;
        let greyed = Mark::new(
            Ink::Greyed(method.clone()),
            Shape::Dots {
                points: greyed,
                joined: false,
            },
        );
        marks.insert(
            0,
            greyed.named(format!("{}, left out of the fit", method.name())),
        );
        marks.push(Mark::new(
            Ink::Method(method.clone()),
            Shape::Dots {
                points: trusted,
                joined: true,
            },
        ));
        if let Some(reason) = series.points.iter().find_map(|point| point.stop) {
            let count = series
                .points
                .iter()
                .filter(|point| point.stop.is_some())
                .count();
            notes.push(Note::on(
                method,
                format!(
                    "{reason} in {count} run{}",
                    if count == 1 { "" } else { "s" }
                ),
            ));
        }
    }
    if let Status::Stopped { .. } = findings.reference {
        notes.push(Note::plain(reference_text(findings)));
    }
    let x = if extents[0].is_empty() {
        Interval::new(-6.0, -2.0)
    } else {
        extents[0].widened(0.15)
    };
    // Errors far under the reference's own mean nothing, and are drawn at the foot.
    let floor = if let Status::Ready { error, .. } = findings.reference {
        error.log10() - 1.0
    } else {
        ERRORS.low
    };
    let errors = Interval::new(ERRORS.clamp(floor), ERRORS.high);
    let y = Axis::following(
        "relative error in H¹ × L²",
        Scale::Log,
        extents[1].within(errors).widened(0.4),
    );
    Figure {
        marks,
        notes,
        pen_scale: 0.7,
        ..Figure::new(title, Axis::fixed(label, Scale::Log, x), y)
    }
}

/// What the errors are measured against, in a sentence.
pub fn reference_text(findings: &Findings) -> String {
    match findings.reference {
        Status::Computing => "The reference is being computed.".into(),
        Status::Ready { h, error } => {
            let [h, error] = [h, error].map(|value| notation::rounded(value, 2));
            format!(
                "The reference is Lawson 4 with h = {h}, good to {error}. Errors under ten times that, or over 1, are left out of the fit."
            )
        }
        Status::Stopped { time, reason } => format!(
            "The reference {reason} at t = {}, so there are no errors to show; try an earlier end.",
            notation::rounded(time, 3)
        ),
    }
}
