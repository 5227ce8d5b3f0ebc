//! The largest drift against h: a line through the runs of a scan, over the predicted tongues.

use super::entry::{Draw, PlotEntry, Predicts};
use super::sweep::SIZES;
use crate::analysis::playback::Invariant;
use crate::analysis::resonance::{Tongues, forecaster};
use crate::figures::model::{Axis, EndLabels, Figure, Ink, Mark, Note, Scale, Shape, Trace};
use crate::figures::notation;
use crate::figures::text::sentences;
use crate::{Method, ScanPoint, ScanResult};

/// The caption's remark on where a scan puts its runs.
const SAMPLING_REMARK: &str = " Besides the even points, there is a run in each predicted tongue, and one on each side of the strongest.";

pub static ENERGY: PlotEntry = PlotEntry {
    predicts: Predicts::Forecast,
    remark: SAMPLING_REMARK,
    ..PlotEntry::new(
        "scan",
        "Scan of the energy",
        "the largest energy error against h, over the predicted tongues",
        Draw::Scan(|result| figure(result, Invariant::Energy)),
    )
};

pub static ACTIONS: PlotEntry = PlotEntry {
    predicts: Predicts::Resonances,
    remark: SAMPLING_REMARK,
    ..PlotEntry::new(
        "scan-actions",
        "Scan of the actions",
        "the largest action drift against h, over the predicted tongues",
        Draw::Scan(|result| figure(result, Invariant::Actions)),
    )
};

/// A run is bad if it stops, or its energy error passes this.
const BAD_ERROR: f64 = 10.0;

pub fn step_axis(result: &ScanResult) -> Axis {
    Axis::linear("h", result.request.h_min, result.request.h_max)
}

/// Draws the largest drift against h: that of the actions for [`Invariant::Actions`], and otherwise that of the energy.
pub fn figure(result: &ScanResult, invariant: Invariant) -> Figure {
    let (title, label) = if invariant == Invariant::Actions {
        ("Largest action drift", "action drift")
    } else {
        ("Largest energy error", "|H − H₀| / |H₀|")
    };
    let drift = |sample: &ScanPoint| match invariant {
        Invariant::Actions => sample.action_drift,
        _ => sample.energy_error,
    };
    let (mut behind, mut measured, mut forecasts) = (Vec::new(), Vec::new(), Vec::new());
    let mut notes = sentences::about_scan(result);
    let methods = result.request.methods.iter().zip(&result.samples);
    for ((method, samples), tongues) in methods.zip(&result.prediction.tongues) {
        let mark = |shape| Mark::for_method(method, shape);
        let mut sorted = tongues.list.clone();
        sorted.sort_by(|a, b| a.low.total_cmp(&b.low));
        behind.push(mark(Shape::Tongues(sorted.into())).into_detail());
        behind.extend(
            tongues
                .limit
                .map(|limit| mark(Shape::VerticalLine(limit.h)).into_detail()),
        );

        let failed = samples.iter().filter(|sample| sample.stop.is_some());
        let failed = Shape::Failures(failed.map(|sample| sample.h).collect());
        measured.extend([Shape::Runs(pieces(samples, drift)), failed].map(mark));
        notes.extend(sentences::failures(
            method,
            samples.iter().filter_map(|sample| sample.stop),
        ));
        let lost = samples
            .iter()
            .filter(|sample| drift(sample) == Some(f64::INFINITY))
            .count();
        notes.extend(sentences::in_runs(method, "has no value", lost, " (gaps)"));
        if invariant == Invariant::Energy {
            notes.extend(unpredicted_failures(method, samples, tongues).map(Note::into_detail));
            let line = pieces(samples, |sample| sample.forecast);
            forecasts.extend((!line.is_empty()).then(|| Mark::forecast(method, Shape::Runs(line))));
        }
    }
    if result
        .prediction
        .tongues
        .iter()
        .any(|tongues| !tongues.list.is_empty())
    {
        behind.push(
            Mark::new(Ink::Limit, Shape::Tongues([].into()))
                .named("predicted tongues")
                .into_detail(),
        );
    }
    if !forecasts.is_empty() {
        let is_off = |samples: &Vec<ScanPoint>| {
            let misses = samples.iter().filter_map(|sample| {
                Some(forecaster::misses(sample.forecast?, sample.energy_error?))
            });
            2 * misses.clone().filter(|&misses| misses).count() > misses.count()
        };
        forecasts.push(Mark::forecast_legend_entry(
            result.prediction.linearisation.is_rough() || result.samples.iter().any(is_off),
        ));
    }
    let title = format!(
        "{title} up to t = {}",
        notation::rounded(result.request.t_end, 6)
    );
    let extent = Mark::extent(&measured).within(SIZES);
    Figure {
        marks: [behind, measured, forecasts].concat(),
        notes,
        end_labels: EndLabels::Names,
        pen_scale: 0.7,
        ..Figure::new(
            title,
            step_axis(result),
            Axis::following(label, Scale::Log, extent).with_fractions(),
        )
    }
}

/// Adds the `pinned` scan's curves in grey under those of a `figure`, with this `label` in the legend.
/// The axis covers both, so that their heights can be compared.
pub fn add_pinned(figure: &mut Figure, pinned: Figure, label: &str) {
    let greyed = |mark: Mark| match (&mark.ink, &mark.shape) {
        (Ink::Method(method), Shape::Runs(_)) => {
            let name = format!("{}, {label}", method.name());
            Some(
                Mark {
                    ink: Ink::Greyed(method.clone()),
                    ..mark
                }
                .named(name),
            )
        }
        _ => None,
    };
    let mut marks: Vec<Mark> = pinned.marks.into_iter().filter_map(greyed).collect();
    if !marks.is_empty() {
        marks.push(Mark::legend_entry(Ink::Initial, label));
        figure.y.extent = figure.y.extent.join(pinned.y.extent);
        figure.marks.splice(..0, marks);
    }
}

/// Returns a note on how many bad runs lie outside the predicted tongues, for a method that has no drift to explain
/// them.
fn unpredicted_failures(method: &Method, samples: &[ScanPoint], tongues: &Tongues) -> Option<Note> {
    let is_bad = |sample: &&ScanPoint| {
        sample.stop.is_some()
            || sample
                .energy_error
                .is_some_and(|error| error > BAD_ERROR && error.is_finite())
    };
    let is_foreseen = |h: f64| {
        tongues.limit.is_some_and(|limit| h > limit.h)
            || tongues.list.iter().any(|tongue| tongue.contains(h))
    };
    let is_checked = method.is_geometric() && tongues.cut_at.is_none();
    let count = samples
        .iter()
        .filter(is_bad)
        .filter(|sample| is_checked && !is_foreseen(sample.h))
        .count();
    let how = format!(" (× or an error over {BAD_ERROR} times the energy)");
    sentences::in_runs(method, "fails outside the tongues", count, &how)
}

/// Returns the line through every sample's `value`, broken into pieces wherever a sample has no finite value.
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
