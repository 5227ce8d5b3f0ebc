//! The largest drift against h: a line through the runs of a scan, over the predicted tongues.

use crate::Method;
use crate::analysis::resonance::stability;
use crate::analysis::resonance::tongues::{Tongue, Tongues};
use crate::analysis::run::record::Invariant;
use crate::analysis::scan::measurement::ScanPoint;
use crate::analysis::scan::result::ScanResult;
use crate::figures::model::axis::{Axis, Interval, Scale};
use crate::figures::model::figure::{Figure, Mark, Note, Shape};
use crate::figures::model::pens::Ink;
use crate::figures::model::trace::{Point, Trace};
use crate::figures::notation;
use crate::figures::text::sentences;
use crate::numerics::digits;

/// The axis stays between these powers of ten.
const DRIFTS: Interval = Interval {
    low: -16.0,
    high: 7.9,
};
/// A pointer is on a run or a tongue within this share of the view.
const REACH: f64 = 0.005;
/// A run stands out as a spike if it is so many powers of ten above another run beside it.
const SPIKE: f64 = 0.3;
/// A run is bad if it stops, or its energy error passes this.
const BAD: f64 = 10.0;

pub fn step_axis(result: &ScanResult) -> Axis {
    Axis::fixed(
        "h",
        Scale::Linear,
        Interval::new(result.request.h_min, result.request.h_max),
    )
}

pub fn figure(result: &ScanResult, invariant: Invariant) -> Figure {
    let (title, label) = if invariant == Invariant::Actions {
        ("Largest action drift", "action drift")
    } else {
        ("Largest energy error", "|H − H₀| / |H₀|")
    };
    let drift = |sample: &ScanPoint| {
        if invariant == Invariant::Actions {
            sample.action_drift
        } else {
            sample.energy_error
        }
    };
    let (mut behind, mut measured, mut forecasts) = (Vec::new(), Vec::new(), Vec::new());
    let mut notes: Vec<Note> = sentences::of_scan(result)
        .into_iter()
        .map(Note::plain)
        .collect();
    let mut extent = Interval::EMPTY;
    let methods = result.request.methods.iter().zip(&result.samples);
    for ((method, samples), tongues) in methods.zip(&result.prediction.tongues) {
        let mark = |shape| Mark::new(Ink::Method(method.clone()), shape);
        let mut sorted = tongues.list.clone();
        sorted.sort_by(|a, b| a.low.total_cmp(&b.low));
        behind.push(mark(Shape::Tongues(sorted.into())));
        behind.extend(tongues.limit.map(|limit| mark(Shape::Rule(limit.h))));

        let line = pieces(samples, drift);
        extent = line.iter().map(Trace::extent).fold(extent, Interval::join);
        let failed = samples.iter().filter(|sample| sample.stop.is_some());
        measured.extend(
            [
                Shape::Runs(line),
                Shape::Failures(failed.map(|sample| sample.h).collect()),
            ]
            .map(mark),
        );
        notes.extend(sentences::failures(
            method,
            samples.iter().filter_map(|sample| sample.stop),
        ));
        let lost = samples
            .iter()
            .filter(|sample| drift(sample) == Some(f64::INFINITY))
            .count();
        notes.extend((lost > 0).then(|| {
            Note::on(
                method,
                format!("has no value in {} (gaps)", notation::counted(lost, "run")),
            )
        }));
        notes.extend(
            unforeseen(method, samples, tongues).filter(|_| invariant == Invariant::Energy),
        );

        let line = pieces(samples, |sample| {
            sample.forecast.filter(|_| invariant == Invariant::Energy)
        });
        forecasts.extend((!line.is_empty()).then(|| Mark::forecast(method, Shape::Runs(line))));
    }
    if result
        .prediction
        .tongues
        .iter()
        .any(|tongues| !tongues.list.is_empty())
    {
        behind.push(Mark::new(Ink::Limit, Shape::Tongues([].into())).named("predicted tongues"));
    }
    if !forecasts.is_empty() {
        let is_off = |samples: &Vec<ScanPoint>| {
            let misses = samples.iter().filter_map(|sample| {
                Some(stability::misses(sample.forecast?, sample.energy_error?))
            });
            2 * misses.clone().filter(|&misses| misses).count() > misses.count()
        };
        forecasts.push(Mark::forecast_in_the_legend(
            result.prediction.linearisation.is_rough() || result.samples.iter().any(is_off),
        ));
    }
    let title = format!(
        "{title} up to t = {}",
        notation::rounded(result.request.t_end, 6)
    );
    Figure {
        marks: [behind, measured, forecasts].concat(),
        notes,
        pen_scale: 0.7,
        ..Figure::new(
            title,
            step_axis(result),
            Axis::following(label, Scale::Log, extent.within(DRIFTS)),
        )
    }
}

/// Says how many bad runs the prediction has missed, for a method that has no drift to explain them.
fn unforeseen(method: &Method, samples: &[ScanPoint], tongues: &Tongues) -> Option<Note> {
    let is_bad = |sample: &&ScanPoint| {
        sample.stop.is_some()
            || sample
                .energy_error
                .is_some_and(|error| error > BAD && error.is_finite())
    };
    let is_foreseen = |h: f64| {
        tongues.limit.is_some_and(|limit| h > limit.h)
            || tongues.list.iter().any(|tongue| tongue.contains(h))
    };
    let is_checked = method.card().is_geometric() && tongues.cut_at.is_none();
    let count = samples
        .iter()
        .filter(is_bad)
        .filter(|sample| is_checked && !is_foreseen(sample.h))
        .count();
    (count > 0).then(|| {
        Note::on(
            method,
            format!(
                "stops or has an error over {BAD} outside the tongues in {}",
                notation::counted(count, "run")
            ),
        )
    })
}

/// The line through every sample's `value`. It does not bridge a sample that has none.
fn pieces(samples: &[ScanPoint], value: impl Fn(&ScanPoint) -> Option<f64>) -> Vec<Trace> {
    let finite = |sample: &ScanPoint| value(sample).filter(|value| value.is_finite());
    let point = |sample: &ScanPoint| Some([sample.h, Scale::Log.position(finite(sample)?)]);
    let pieces = samples
        .split(|sample| finite(sample).is_none())
        .filter(|piece| !piece.is_empty());
    pieces
        .map(|piece| Trace::new(piece.iter().filter_map(point).collect()))
        .collect()
}

/// A method's runs in order of h. One that failed stands infinitely high.
fn runs_of(figure: &Figure, ink: &Ink) -> Vec<Point> {
    let mut runs = Vec::new();
    for mark in figure
        .marks
        .iter()
        .filter(|mark| !mark.stale && mark.ink == *ink)
    {
        match &mark.shape {
            Shape::Runs(pieces) => runs.extend(pieces.iter().flat_map(Trace::points)),
            Shape::Failures(steps) => runs.extend(steps.iter().map(|&h| [h, f64::INFINITY])),
            _ => {}
        }
    }
    runs.sort_by(|a, b| a[0].total_cmp(&b[0]));
    runs
}

/// The inks of the methods in the panel of `facet`.
fn inks<'a>(figure: &'a Figure, facet: Option<&'a Method>) -> impl Iterator<Item = &'a Ink> {
    let lines = figure
        .marks_in(facet)
        .filter(|mark| matches!((&mark.ink, &mark.shape), (Ink::Method(_), Shape::Runs(_))));
    lines.map(|mark| &mark.ink)
}

/// The step of the highest spike within reach of `h`, which may be too thin to aim at, and its distance from
/// the next run.
fn spike_near(figure: &Figure, facet: Option<&Method>, view: Interval, h: f64) -> Option<[f64; 2]> {
    let reach = Interval::new(h, h).widened(REACH * view.span());
    let spike = |ink: &Ink| {
        let runs = runs_of(figure, ink);
        let [first, end] =
            [reach.low, reach.high].map(|edge| runs.partition_point(|run| run[0] < edge));
        let top = (first..end).max_by(|&a, &b| runs[a][1].total_cmp(&runs[b][1]))?;
        // With one more run on each side.
        let around = |first: usize, end: usize| {
            runs[first.saturating_sub(1)..runs.len().min(end + 1)].iter()
        };
        let [step, height] = runs[top];
        let gaps = around(top, top + 1)
            .map(|run| (run[0] - step).abs())
            .filter(|&gap| gap > 0.0);
        let stands_out = around(first, end).any(|run| height - run[1] > SPIKE);
        stands_out.then(|| (height, [step, gaps.fold(f64::MAX, f64::min)]))
    };
    let spikes = inks(figure, facet).filter_map(spike);
    spikes
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, spike)| spike)
}

/// The fastest of a figure's tongues that holds `h`, and its method.
fn tongue_at<'a>(
    figure: &'a Figure,
    facet: Option<&'a Method>,
    h: f64,
) -> Option<(&'a Method, &'a Tongue)> {
    let tongues = figure
        .marks_in(facet)
        .filter(|mark| !mark.stale)
        .filter_map(|mark| match &mark.shape {
            Shape::Tongues(tongues) => Some((mark.owner.as_ref()?, tongues)),
            _ => None,
        });
    let each =
        tongues.flat_map(|(method, tongues)| tongues.iter().map(move |tongue| (method, tongue)));
    each.filter(|(_, tongue)| tongue.contains(h))
        .min_by(|a, b| b.1.rate.total_cmp(&a.1.rate))
}

/// The step that a click at `h` means, which is that of a measured spike if one is near, and the rate of
/// growth that is predicted there.
pub fn step_meant(figure: &Figure, view: Interval, h: f64) -> (f64, f64) {
    let h = match spike_near(figure, None, view, h) {
        Some([step, gap]) => digits::simplest(step, gap.min(REACH * view.span()) / 50.0),
        None => digits::simplest(figure.x.extent.clamp(h), view.span() / 2000.0),
    };
    (
        h,
        tongue_at(figure, None, h).map_or(0.0, |(_, tongue)| tongue.rate),
    )
}

/// What was measured at the spike or else the run nearest to `h`, and then what is predicted there.
pub fn reading(figure: &Figure, facet: Option<&Method>, view: Interval, h: f64) -> Option<String> {
    let nearest = || {
        let steps = inks(figure, facet)
            .flat_map(|ink| runs_of(figure, ink))
            .map(|[step, _]| step);
        steps.min_by(|a, b| (a - h).abs().total_cmp(&(b - h).abs()))
    };
    let h = spike_near(figure, facet, view, h)
        .map(|[step, _]| step)
        .or_else(nearest)?;
    let mut lines = vec![format!("h = {}", notation::rounded(h, 6))];
    for mark in figure
        .marks_in(facet)
        .filter(|mark| matches!(mark.shape, Shape::Runs(_)))
    {
        let run = runs_of(figure, &mark.ink)
            .into_iter()
            .find(|run| run[0].to_bits() == h.to_bits());
        lines.extend(run.zip(mark.name.as_ref()).map(|([_, height], name)| {
            let value = if height.is_finite() {
                figure.y.reading(height, 3)
            } else {
                "the run stopped".into()
            };
            format!("{name}:  {value}")
        }));
    }
    lines.extend(tongue_at(figure, facet, h).map(|(method, tongue)| {
        format!(
            "predicted for {}: mode {}, m = {}\n{}\ngrowth rate {}",
            method.name(),
            tongue.mode,
            tongue.m,
            sentences::stretch(tongue),
            notation::rounded(tongue.rate, 3)
        )
    }));
    Some(lines.join("\n"))
}
