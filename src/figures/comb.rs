//! The largest drift against h: a floor, with a spike in each tongue.

use super::axis::{Axis, Interval, Scale};
use super::figure::{Figure, Mark, Note, Shape};
use super::pens::Ink;
use super::trace::{self, Point, Trace};
use super::{notation, sentences};
use crate::Method;
use crate::experiments::comb::Comb;
use crate::experiments::probe::Sample;
use crate::experiments::record::Invariant;
use crate::experiments::{chart, number};
use crate::resonance::tongues::{Tongue, Tongues};

/// The axis stays between these powers of ten.
const DRIFTS: Interval = Interval {
    low: -16.0,
    high: 7.9,
};
/// A pointer is on a tongue within this share of the view.
const REACH: f64 = 0.004;

pub fn step_axis(comb: &Comb) -> Axis {
    Axis::fixed(
        "h",
        Scale::Linear,
        Interval::new(comb.settings.h_min, comb.settings.h_max),
    )
}

pub fn figure(comb: &Comb, invariant: Invariant) -> Figure {
    let (title, label) = if invariant == Invariant::Actions {
        ("Largest action drift", "action drift")
    } else {
        ("Largest energy error", "|H − H₀| / |H₀|")
    };
    let (mut behind, mut spikes, mut floors, mut notes, mut extent) = (
        Vec::new(),
        Vec::new(),
        Vec::new(),
        Vec::new(),
        Interval::EMPTY,
    );
    for ((method, samples), tongues) in comb
        .settings
        .methods
        .iter()
        .zip(&comb.samples)
        .zip(&comb.prediction.tongues)
    {
        let mark = |shape| Mark::new(Ink::Method(method.clone()), shape);
        let point = |sample: &Sample| {
            let drift = if invariant == Invariant::Actions {
                sample.action_drift
            } else {
                sample.energy_error
            };
            Some([sample.h, Scale::Log.position(drift?)])
        };
        let points: Vec<Point> = samples.iter().filter_map(point).collect();
        extent = extent.join(Interval::around(points.iter().map(|point| point[1])));
        let (floor, teeth) = split(&points, tongues);
        let mut sorted = tongues.list.clone();
        sorted.sort_by(|a, b| a.low.total_cmp(&b.low));
        behind.push(mark(Shape::Tongues(sorted.into())));
        behind.extend(tongues.limit.map(|limit| mark(Shape::Rule(limit.h))));
        let width: f64 = teeth.iter().map(|[across, _]| across.span()).sum();
        spikes.push((width, mark(Shape::Spikes(teeth.into()))));
        floors.push(mark(Shape::Curve(Trace::new(floor))));
        floors.push(mark(Shape::Failures(
            samples
                .iter()
                .filter(|sample| sample.stop.is_some())
                .map(|sample| sample.h)
                .collect(),
        )));
        notes.extend(sentences::failures(
            method,
            samples.iter().filter_map(|sample| sample.stop),
        ));
    }
    if comb
        .prediction
        .tongues
        .iter()
        .any(|tongues| !tongues.list.is_empty())
    {
        behind.push(Mark::new(Ink::Limit, Shape::Tongues([].into())).named("predicted tongues"));
    }
    notes.extend(sentences::of_comb(comb).map(Note::plain));
    // Broad spikes go behind thin ones.
    spikes.sort_by(|a, b| b.0.total_cmp(&a.0));
    let spikes = spikes.into_iter().map(|(_, mark)| mark).collect();
    let title = format!(
        "{title} up to t = {}",
        notation::rounded(comb.settings.scan_t_end, 6)
    );
    Figure {
        marks: [behind, spikes, floors].concat(),
        notes,
        pen_scale: 0.7,
        ..Figure::new(
            title,
            step_axis(comb),
            Axis::following(label, Scale::Log, extent.within(DRIFTS)),
        )
    }
}

/// Parts the points outside all tongues, which make the floor, from those inside. Each of these
/// stands on the floor and covers its own share of its tongue, so a spike has its true width.
fn split(points: &[Point], tongues: &Tongues) -> (Vec<Point>, Vec<[Interval; 2]>) {
    let (mut floor, mut teeth, mut rest) = (Vec::<Point>::new(), Vec::new(), points);
    for [low, high] in chart::merged(
        tongues
            .list
            .iter()
            .map(|tongue| [tongue.low, tongue.high])
            .collect(),
    ) {
        let (before, inside);
        (before, rest) = rest.split_at(rest.partition_point(|point| point[0] <= low));
        (inside, rest) = rest.split_at(rest.partition_point(|point| point[0] < high));
        floor.extend(before);
        let edge = |index: usize| match index {
            0 => low,
            _ => inside
                .get(index)
                .map_or(high, |point| point[0].midpoint(inside[index - 1][0])),
        };
        teeth.extend(
            inside
                .iter()
                .enumerate()
                .map(|(index, point)| (Interval::new(edge(index), edge(index + 1)), point[1])),
        );
    }
    floor.extend(rest);
    let lowest = Interval::around(points.iter().map(|point| point[1])).low;
    let standing = |(across, top): (Interval, f64)| {
        // The floor beside a tongue is often raised, and a spike must not float above its line.
        let beside = |x| {
            floor
                .last()
                .filter(|last| last[0] < x)
                .or(floor.first())
                .copied()
        };
        let under = |x| {
            trace::interpolated(&floor, x)
                .or_else(|| beside(x))
                .map_or(lowest, |point| point[1])
        };
        [
            across,
            Interval::new(under(across.low).min(under(across.high)).min(top), top),
        ]
    };
    let teeth = teeth.into_iter().map(standing).collect();
    (floor, teeth)
}

/// The fastest of a figure's tongues at or near `h`, and its method.
fn tongue_near<'a>(
    figure: &'a Figure,
    facet: Option<&'a Method>,
    view: Interval,
    h: f64,
) -> Option<(&'a Method, &'a Tongue)> {
    let tongues = figure
        .marks_in(facet)
        .filter(|mark| !mark.stale)
        .filter_map(|mark| match &mark.shape {
            Shape::Tongues(tongues) => Some((mark.owner.as_ref()?, tongues)),
            _ => None,
        });
    let near =
        tongues.flat_map(|(method, tongues)| tongues.iter().map(move |tongue| (method, tongue)));
    near.filter(|(_, tongue)| {
        Interval::new(tongue.low, tongue.high)
            .widened(REACH * view.span())
            .contains(h)
    })
    .min_by(|a, b| b.1.rate.total_cmp(&a.1.rate))
}

fn is_too_thin_to_aim_in(tongue: &Tongue, view: Interval) -> bool {
    tongue.width() < 4.0 * REACH * view.span()
}

/// The step that a click at `h` means, which is the heart of a tongue too thin to aim within, and the
/// rate of that tongue.
pub fn step_meant(figure: &Figure, view: Interval, h: f64) -> (f64, f64) {
    let plain = number::simplest(figure.x.extent.clamp(h), view.span() / 2000.0);
    match tongue_near(figure, None, view, h) {
        Some((_, tongue)) if is_too_thin_to_aim_in(tongue, view) => {
            (chart::step_in(tongue), tongue.rate)
        }
        Some((_, tongue)) => (plain, tongue.rate),
        None => (plain, 0.0),
    }
}

/// What a figure reads at `h`, if there is a tongue there.
pub fn reading(figure: &Figure, facet: Option<&Method>, view: Interval, h: f64) -> Option<String> {
    let (method, tongue) = tongue_near(figure, facet, view, h)?;
    let h = if tongue.contains(h) && !is_too_thin_to_aim_in(tongue, view) {
        h
    } else {
        tongue.heart()
    };
    let measured = figure
        .marks
        .iter()
        .filter(|mark| mark.owner.as_ref() == Some(method))
        .find_map(|mark| match &mark.shape {
            Shape::Spikes(spikes) => spikes.iter().find(|[across, _]| across.contains(h)),
            _ => None,
        });
    let measured = measured.map_or(String::new(), |[_, up]| {
        format!("\nlargest drift {}", figure.y.reading(up.high, 2))
    });
    Some(format!(
        "{}: mode {}, m = {}\n{}\ngrowth rate {}{measured}",
        method.name(),
        tongue.mode,
        tongue.m,
        sentences::stretch(tongue),
        notation::rounded(tongue.rate, 3)
    ))
}
