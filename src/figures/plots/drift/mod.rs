//! The drift of an invariant against time.

pub mod seeds;

use super::entry::{Draw, PlotEntry, Predicts};
use crate::analysis::playback::{Invariant, trend};
use crate::analysis::{Bucket, History};
use crate::figures::frame::{Frame, MethodFrame};
use crate::figures::model::{
    Axis, EndLabels, Figure, Ink, Interval, Mark, Note, Scale, Shape, Spread, Tag, TagValue,
};
use crate::figures::{Options, notation};

/// The caption's remark on plots that draw bands.
pub const BANDS: &str =
    " Where samples crowd, a line is their mean and the shading reaches their extremes.";

pub static ENERGY: PlotEntry = PlotEntry {
    predicts: Predicts::Forecast,
    remark: BANDS,
    ..PlotEntry::new(
        "energy",
        "Energy drift",
        "the relative energy drift against time",
        Draw::WholeRun(|frame, options| figure(frame, Invariant::Energy, options)),
    )
};

pub static MOMENTUM: PlotEntry = PlotEntry {
    remark: BANDS,
    ..PlotEntry::new(
        "momentum",
        "Momentum drift",
        "the relative momentum drift against time",
        Draw::WholeRun(|frame, options| figure(frame, Invariant::Momentum, options)),
    )
};

pub static ACTIONS: PlotEntry = PlotEntry {
    remark: BANDS,
    ..PlotEntry::new(
        "action-drift",
        "Action drift",
        "the weighted drift of all actions against time",
        Draw::WholeRun(|frame, options| figure(frame, Invariant::Actions, options)),
    )
};

/// A method that is past this drift well before its end has only blown up, and would flatten the others on a linear axis.
const BLOWN_UP: f64 = 10.0;

const NO_ACTION: &str = "The initial data have no action.";

fn title(invariant: Invariant) -> &'static str {
    match invariant {
        Invariant::Energy => "Relative energy drift",
        Invariant::Momentum => "Relative momentum drift",
        Invariant::Actions => "Action drift",
    }
}

/// Returns the time axis of a whole run, from 0 to the end or to just past the point where the last method stopped.
pub fn time_axis(frame: &Frame) -> Axis {
    let end = if frame.all_stopped() {
        1.05 * frame.timeline.time_of(frame.end + 1)
    } else {
        frame.timeline.time_of(frame.end.max(1))
    };
    Axis::linear(time_label(frame), 0.0, end)
}

/// Returns the name of the time axis. In a run that turns round, the axis shows elapsed time rather than t.
pub fn time_label(frame: &Frame) -> &'static str {
    if frame.timeline.turn.is_some() {
        "time run"
    } else {
        "t"
    }
}

/// Draws the drift of an `invariant`: with its sign on a linear scale, and its absolute value on a logarithmic one.
pub fn figure(frame: &Frame, invariant: Invariant, options: Options) -> Figure {
    if invariant == Invariant::Momentum && frame.grid.has_walls() {
        return without_momentum(frame);
    }
    let (scale, timeline) = (options.drift_scale, frame.timeline);
    let reached = timeline.time_of(frame.ahead);
    let (mut marks, mut notes, mut extent) = (Vec::new(), Vec::new(), Interval::EMPTY);
    let mut band_of = |frame: &Frame, run: &MethodFrame| {
        let band = band(frame, run.record.drift(invariant), scale);
        extent = extent.join(extent_of(&band, frame, run, scale));
        band
    };
    // An earlier run affects the axis only until the current run has drawn over all of it.
    if let Some(earlier) = options.earlier
        && earlier.timeline.time_of(earlier.ahead) > reached
    {
        for run in earlier.methods.iter().filter(|run| {
            frame
                .methods
                .iter()
                .any(|present| present.method == run.method)
        }) {
            let mut band = band_of(earlier, run);
            band.retain(|spread| spread.x > reached);
            marks.push(Mark {
                stale: true,
                name: None,
                ..Mark::for_method(&run.method, Shape::Band(band))
            });
        }
    }
    let mut tags = Vec::new();
    for run in &frame.methods {
        let band = band_of(frame, run);
        tags.extend(end_tag(&band, run, invariant, scale));
        marks.push(Mark::for_method(&run.method, Shape::Band(band)));
        marks.extend(stop_marks(frame, run));
        notes.extend(run.stop_note(timeline));
    }
    if invariant == Invariant::Energy {
        marks.extend(forecasts(frame, scale));
        for run in &frame.methods {
            if let (Some(step), None) = (run.record.energy_lost_at, run.stopped) {
                let time = notation::time(timeline.time_of(step), timeline.h);
                notes.push(Note::on(
                    &run.method,
                    format!("has no finite energy at t = {time}"),
                ));
            }
        }
    }
    marks.extend(options.playhead_line());
    mark_the_turn(frame, &mut marks, &mut notes);
    if !tags.is_empty() && !extent.is_empty() {
        // Room for the words above the highest curve. A logarithmic curve is flat there, so they need all their height.
        extent.high = extent.at(if scale == Scale::Log { 1.14 } else { 1.08 });
    }
    let (is_size, cancels) = match invariant {
        Invariant::Momentum => (
            scale == Scale::Log || frame.grid.dim() > 1,
            frame.cancels.momentum,
        ),
        _ => (scale == Scale::Log, frame.cancels.energy),
    };
    let (label, remark) = y_label(invariant, is_size, cancels);
    notes.extend(remark.map(Note::plain));
    if invariant == Invariant::Actions
        && frame.methods[0]
            .record
            .drift(invariant)
            .largest_size()
            .is_none()
    {
        notes.push(Note::plain(NO_ACTION));
    }
    let mut histories = frame.methods.iter().map(|run| run.record.drift(invariant));
    if histories.all(|history| is_only_rounding(history, timeline.last_step())) {
        notes.push(Note::plain(
            "This run drifts no further than rounding errors can take it.",
        ));
    }
    Figure {
        marks,
        notes,
        tags,
        end_labels: EndLabels::Values,
        pen_scale: 0.85,
        ..Figure::new(
            title(invariant),
            time_axis(frame),
            Axis::following(label, scale, extent).with_fractions(),
        )
    }
}

/// Adds a line and a note at the time when the run turns round, if it does.
fn mark_the_turn(frame: &Frame, marks: &mut Vec<Mark>, notes: &mut Vec<Note>) {
    if let Some(step) = frame.timeline.turning_step() {
        let turn = frame.timeline.time_of(step);
        marks.insert(0, Mark::new(Ink::Guide, Shape::VerticalLine(turn)));
        notes.push(Note::plain(format!(
            "Time runs backwards from {}.",
            notation::rounded(turn, 6)
        )));
    }
}

/// Returns the empty plot that stands for the momentum's drift between walls.
fn without_momentum(frame: &Frame) -> Figure {
    let y = Axis::following("", Scale::Linear, Interval::EMPTY);
    let mut figure = Figure::new(title(Invariant::Momentum), time_axis(frame), y).covered();
    figure.note("Walls push the wave back, so its momentum is not conserved and has no drift.");
    figure
}

/// Returns a line and a cross at the time when the `run` stopped, if it did. Without the cross, the line would pass for
/// a piece of the curve.
pub fn stop_marks(frame: &Frame, run: &MethodFrame) -> impl Iterator<Item = Mark> {
    let time = run.stopped.map(|at| frame.timeline.time_of(at.step));
    (time.into_iter())
        .flat_map(|time| [Shape::VerticalLine(time), Shape::Failures(vec![time])])
        .map(|shape| Mark::for_method(&run.method, shape))
}

/// Returns the tag for the end of a run's `band`. It gives the drift's largest absolute value, as the run's report
/// does, with a sign if the curve ends steadily at that value.
fn end_tag(band: &[Spread], run: &MethodFrame, invariant: Invariant, scale: Scale) -> Option<Tag> {
    let history = run.record.drift(invariant);
    let (last, largest) = (
        history.buckets().next_back()?.mean(),
        history.largest_size()?,
    );
    let lately = history.buckets().rev().take(band.len() / 10 + 2);
    let swing = Interval::around(lately.flat_map(|bucket| [bucket.min, bucket.max])).span();
    let value = if swing >= 0.25 * last.abs() || last.abs() < 0.95 * largest {
        TagValue::Largest(largest)
    } else if last > 0.0 && scale != Scale::Log && invariant == Invariant::Energy {
        TagValue::Gain(largest)
    } else {
        TagValue::Last(largest.copysign(last))
    };
    // The words run along the last part of the band, and should lie above it.
    let height = Interval::around(
        band.iter()
            .rev()
            .take(band.len() / 8 + 1)
            .map(|spread| spread.range.high),
    )
    .high;
    (run.stopped.is_none() && largest > 0.0).then_some(Tag {
        value: Some(value),
        ..Tag::on(
            &run.method,
            [band.last()?.x, height],
            run.method.name().into(),
        )
    })
}

/// Returns the methods' forecasts of the energy drift, and their legend entry. They do not affect the axis, which
/// follows the measurement.
fn forecasts(frame: &Frame, scale: Scale) -> Vec<Mark> {
    let forecast = |run: &MethodFrame| {
        let history = &run.stability.as_ref()?.forecast;
        (!trend::is_only_rounding(history))
            .then(|| Mark::forecast(&run.method, Shape::Band(band(frame, history, scale))))
    };
    let mut marks: Vec<Mark> = frame.methods.iter().filter_map(forecast).collect();
    if !marks.is_empty() {
        marks.push(Mark::forecast_legend_entry(frame.is_theory_rough()));
    }
    marks
}

/// Whether a whole run has lost no more than the last bit in each step. The axis would magnify that
/// until it looked like a result.
fn is_only_rounding(history: &History, steps: u64) -> bool {
    let is_whole = history
        .buckets()
        .next_back()
        .is_some_and(|last| last.last_step == steps);
    is_whole && trend::is_only_rounding(history)
}

/// Returns the name of the y axis, for a drift with its sign or for its size. If the initial value `cancels`, it also
/// returns a note on the scale.
fn y_label(invariant: Invariant, is_size: bool, cancels: bool) -> (String, Option<&'static str>) {
    let (letter, other_scale) = match invariant {
        Invariant::Energy => (
            "H",
            "H₀ is nearly 0, so the scale S is the sum of its parts' sizes.",
        ),
        Invariant::Momentum => (
            "K",
            "K₀ is nearly 0, so the scale S is the linear part's energy, which bounds K.",
        ),
        Invariant::Actions => return ("Σ ω²|I − I₀| / Σ ω²I₀".into(), None),
    };
    let change = if is_size {
        format!("|{letter} − {letter}₀|")
    } else {
        format!("({letter} − {letter}₀)")
    };
    let whole = if cancels {
        "S".into()
    } else {
        format!("|{letter}₀|")
    };
    (
        format!("{change} / {whole}"),
        cancels.then_some(other_scale),
    )
}

/// Converts a `history` to a band against time, with one spread for each bucket.
pub fn band(frame: &Frame, history: &History, scale: Scale) -> Vec<Spread> {
    let spread = |bucket: &Bucket| {
        let [first, last] =
            [bucket.first_step, bucket.last_step].map(|step| frame.timeline.time_of(step));
        let values = if scale == Scale::Log {
            [bucket.min_abs, bucket.mean_size(), bucket.largest_size()]
        } else {
            [bucket.min, bucket.mean(), bucket.max]
        };
        let [low, mean, high] = values.map(|value| scale.position(value));
        Spread {
            x: f64::midpoint(first, last),
            mean,
            range: Interval::new(low, high),
        }
    };
    // An exact zero, as at t = 0, has no place on a logarithmic axis.
    let shown = |bucket: &&Bucket| scale != Scale::Log || bucket.largest_size() > 0.0;
    let mut band = Vec::with_capacity(history.buckets().count());
    band.extend(history.buckets().filter(shown).map(spread));
    band
}

/// Returns the interval of y that the axis should cover for a run's `band`, leaving out most of a blow-up.
pub fn extent_of(mut band: &[Spread], frame: &Frame, run: &MethodFrame, scale: Scale) -> Interval {
    let has_rival = !run.is_sound() && frame.has_sound_method();
    if !run.is_sound() {
        // The last values before a blow-up would flatten all that led to it.
        let cut = band.last().map_or(0.0, |last| last.x) * if has_rival { 0.75 } else { 0.95 };
        let kept = band.partition_point(|spread| spread.x < cut);
        band = &band[..kept.saturating_sub(3).max(2).min(band.len())];
    }
    let mut extent = Spread::extent(band);
    if scale == Scale::Log {
        // The axis follows the level of the curve, not its dips through zero.
        let levels = band.chunks(16).map(|chunk| {
            chunk
                .iter()
                .map(|spread| spread.mean)
                .fold(f64::MIN, f64::max)
        });
        extent.low = extent
            .low
            .max(Interval::around(levels.chain(band.first().map(|spread| spread.mean))).low - 0.5);
    }
    if !has_rival {
        extent
    } else if scale == Scale::Log {
        // Here a blow-up can be followed for some way, without flattening the others.
        Interval::new(extent.low.min(3.0), extent.high.min(3.0))
    } else if extent.reach() > BLOWN_UP {
        Interval::EMPTY
    } else {
        extent
    }
}
