//! A sweep's measures, runs and laws in words.

use itertools::Itertools;

use super::sentences;
use crate::analysis::convergence::UnevenEnds;
use crate::analysis::sweep::{Law, Reading, RunFault};
#[cfg(feature = "gui")]
use crate::figures::model::Axis;
use crate::figures::model::Note;
use crate::figures::notation::{self, rounded};
use crate::{Measure, Method, SweepRequest, Variable};

/// Returns the name of a `measure`, such as `largest energy error`.
pub fn name(measure: Measure) -> &'static str {
    match measure {
        Measure::MaxEnergyError => "largest energy error",
        Measure::MaxMomentumError => "largest momentum error",
        Measure::MaxActionDrift => "largest action drift",
        Measure::Error => "time-stepping error",
        Measure::TotalError => "total error",
        Measure::Order => "fitted order",
    }
}

/// Returns the title for the plot of the sweep's first measure.
pub fn title(request: &SweepRequest) -> String {
    title_for(request, request.measures[0])
}

/// Names a `measure` of the sweep, with the time that it is taken at or up to.
pub fn title_for(request: &SweepRequest, measure: Measure) -> String {
    let (first, rest) = name(measure).split_at(1);
    let (relation, time) = if measure.is_a_drift() {
        ("up to", request.t_end)
    } else {
        ("at", request.study_t_end)
    };
    let time = match request.axis_of(Variable::TEnd) {
        Some(_) => Variable::TEnd.key().symbol(),
        None => rounded(time, 6),
    };
    format!("{}{rest} {relation} t = {time}", first.to_uppercase())
}

/// Formats the value of each varied setting, as in `h = 0.25`.
pub fn place(request: &SweepRequest, values: [f64; 2]) -> Vec<String> {
    let each = request.changes(values);
    each.map(|(variable, value)| format!("{} = {}", variable.key().symbol(), rounded(value, 7)))
        .collect()
}

/// Formats a run's value as its `axis` writes it, or says why it has none.
#[cfg(feature = "gui")]
pub fn value(measure: Measure, reading: Reading, axis: &Axis) -> String {
    match reading {
        Ok(Some(value)) if value.is_finite() => axis.reading(axis.scale.position(value), 3),
        Ok(Some(_)) => "no finite value".into(),
        Ok(None) if measure == Measure::MaxActionDrift => "the data have no actions".into(),
        Ok(None) => "no value".into(),
        Err(RunFault::PoorFit(order)) => format!("{} (a poor fit)", notation::fixed(order, 2)),
        Err(fault) => fault.to_string(),
    }
}

/// Formats the slope of a `law`, as in `slope 2.01`, with any reason to doubt it. Returns `None` if no line can be
/// fitted.
pub fn slope(law: &Law) -> Option<String> {
    let slope = notation::fixed(law.fit.slope()?, 2);
    let poor = (!law.holds()).then(|| "a poor fit".into());
    let without =
        (law.left_out > 0).then(|| format!("without {}", notation::counted(law.left_out, "value")));
    let doubts = poor.into_iter().chain(without).join(", ");
    Some(if doubts.is_empty() {
        format!("slope {slope}")
    } else {
        format!("slope {slope} ({doubts})")
    })
}

/// Returns a note such as `diverged in 3 runs`, if any of the `readings` has no finite value.
pub fn failures(method: &Method, readings: impl Iterator<Item = Reading>) -> Option<Note> {
    let mut missing =
        readings.filter(|reading| !reading.is_ok_and(|value| value.is_some_and(f64::is_finite)));
    let first = missing.next()?;
    let (count, are_alike) = missing.fold((1, true), |(count, are_alike), other| {
        (
            count + 1,
            are_alike && RunFault::status(other.err()) == RunFault::status(first.err()),
        )
    });
    let what = match first {
        Err(fault) if are_alike => fault.to_string(),
        _ => "has no value".into(),
    };
    sentences::in_runs(method, &what, count, " (×)")
}

/// Returns a warning if the errors at several step sizes are taken at different times.
pub fn uneven_ends(request: &SweepRequest) -> Option<String> {
    if request.axis_of(Variable::TEnd).is_some() {
        return None;
    }
    let varied = if [Measure::Error, Measure::TotalError]
        .iter()
        .any(|measure| request.measures.contains(measure))
    {
        request.axis_of(Variable::H)
    } else {
        None
    };
    let listed = request
        .measures
        .contains(&Measure::Order)
        .then(|| request.h_list.clone());
    // A few show it as well as a million.
    let steps = varied
        .map(|axis| request.axes[axis].1.iter().take(200).collect())
        .or(listed)?;
    UnevenEnds::find(&steps, request.study_t_end)
        .map(|_| "Not every h divides the end time, so the runs end at different times.".into())
}

/// Says what a point of the curves or a cell of the atlas stands for.
pub fn meaning(axes: usize, seeds: u64, measure: Measure) -> String {
    let (mean, run) = if measure == Measure::Order {
        ("mean", "accuracy study")
    } else {
        ("geometric mean", "run")
    };
    match (axes, seeds) {
        (1, 1) => format!("Each point is one {run}."),
        (1, _) => {
            format!("Each point is the {mean} of {seeds} seeds, and the band spans them all.")
        }
        (_, 1) => format!("Each cell is one {run}."),
        _ => format!("Each cell is the worst of {seeds} seeds."),
    }
}

/// Returns a warning if a `method`'s largest drift in the `sweep` is not that of the same `run` alone. The two take the
/// same steps, and differ only in how they round. A run that failed has an infinite drift.
#[cfg(feature = "gui")]
pub fn disagreement(
    measure: Measure,
    method: &Method,
    sweep: f64,
    run: f64,
    in_per_cent: bool,
) -> Option<String> {
    let text = |drift: f64| {
        if drift.is_finite() {
            notation::rounded_fraction(drift, 3, in_per_cent)
        } else {
            "infinite".into()
        }
    };
    // Smaller drifts may consist of rounding errors alone.
    (sweep.max(run) > (1.01 * sweep.min(run)).max(1e-9)).then(|| {
        format!(
            "{}'s {} is {} here and {} in the sweep, because this run magnifies rounding errors.",
            method.name(),
            name(measure),
            text(run),
            text(sweep)
        )
    })
}

/// Explains, for a caption, how the points and the slope in the plot of a sweep are computed.
pub fn explanation(request: &SweepRequest) -> String {
    let measure = request.measures[0];
    let meaning = meaning(request.axes.len(), request.seeds, measure);
    [meaning.as_str()]
        .into_iter()
        .chain(slope_method(request, measure))
        .join(" ")
}

/// Like [`explanation`], but for the column of a `measure` in a table.
#[cfg(not(target_family = "wasm"))]
pub fn explanation_of_a_table(request: &SweepRequest, measure: Measure) -> String {
    let mean = if measure == Measure::Order {
        "mean"
    } else {
        "geometric mean"
    };
    let seeds = (request.seeds > 1)
        .then(|| format!("Each entry is the {mean} of {} seeds.", request.seeds));
    let poor = "A fit in parentheses is poor.";
    (seeds.as_deref().into_iter())
        .chain(slope_method(request, measure))
        .chain([poor])
        .join(" ")
}

fn slope_method(request: &SweepRequest, measure: Measure) -> Option<&'static str> {
    request.has_laws().then_some(match measure {
        Measure::Order => "The slope is that of the order against the setting.",
        _ => "The slope is that of logarithm against logarithm, without failed runs, round-off, values from 1 up, and settings that are not positive.",
    })
}
