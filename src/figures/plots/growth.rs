//! One mode's amplitude against time, under the growth that linear theory predicts.

use std::f64::consts::LOG10_E;

use super::entry::{Draw, PlotEntry, Predicts};
use super::{Needs, Options, drift};
use crate::analysis::playback::Followed;
use crate::analysis::resonance::{Linearisation, Linearised, stability};
use crate::figures::frame::Frame;
use crate::figures::model::{
    Axis, EndLabels, Figure, Ink, Interval, Mark, Note, Scale, Shape, Spread, Trace,
};

/// The axis follows a run that stops up to this many powers of ten above its start, or above 1.
const DECADES_OF_A_BLOW_UP: f64 = 3.9;

pub static GROWTH: PlotEntry = PlotEntry {
    needs: Needs::Amplitude,
    predicts: Predicts::Resonances,
    remark: " Where steps crowd, the shading reaches the amplitude's extremes. Linear theory predicts the slope of the dashed line; its height is fitted.",
    ..PlotEntry::new(
        "growth",
        "Growth of one mode",
        "the amplitude of the mode that grew against time, beside its predicted growth",
        Draw::WholeRun(figure),
    )
};

fn figure(frame: &Frame, options: Options) -> Figure {
    let Followed { reader, last_step } = frame.plotted;
    let mut x = drift::time_axis(frame);
    x.extent.high = last_step.map_or(x.extent.high, |step| {
        frame.timeline.time_of(step).min(x.extent.high)
    });
    let lambda = frame.focus.linearisation.and_then(Linearisation::lambda);
    let (mut marks, mut predictions, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    let mut extent = Interval::EMPTY;
    for run in &frame.methods {
        let method = &run.method;
        let growth = lambda.and_then(|lambda| {
            stability::growth(
                reader.mode,
                &Linearised { method, lambda },
                frame.timeline.h,
            )
        });
        let rate = growth.map_or(0.0, |growth| growth.rate);
        let band = (run.amplitude.as_ref())
            .map(|history| drift::band(frame, history, Scale::Log))
            .unwrap_or_default();
        predictions.extend(predicted_line(&band, rate, x.extent).map(|line| {
            Mark::new(Ink::Predicted(method.clone()), Shape::Curve(line))
                .named(format!("{}, predicted", method.name()))
        }));
        extent = extent.join(extent_of(&band, run.stopped.is_some()));
        marks.push(Mark::for_method(method, Shape::Band(band)));
        marks.extend(drift::stop_marks(frame, run));
        notes.extend(run.stop_note(frame.timeline));
    }
    if !predictions.is_empty() {
        marks.push(Mark::legend_entry(Ink::Guide, "predicted"));
    }
    marks.extend(predictions);
    marks.extend(options.playhead_line());
    if frame.leader.is_none() && frame.focus.mode.is_none() {
        notes.push(Note::plain("Of all modes, it grew the most."));
    }
    let title = format!("Mode {}", reader.mode);
    Figure {
        marks,
        notes,
        end_labels: EndLabels::Names,
        pen_scale: 0.85,
        ..Figure::new(title, x, Axis::following("amplitude", Scale::Log, extent))
    }
}

/// Returns the interval of y for a `band` of amplitudes. It reaches the largest amplitude, unless the run has stopped,
/// which a cross at the top edge marks. It need not show the round-off from which an empty mode rises.
fn extent_of(band: &[Spread], has_stopped: bool) -> Interval {
    let Some(start) = band.get(1).or(band.first()).map(|spread| spread.mean) else {
        return Interval::EMPTY;
    };
    let top = if has_stopped {
        start.max(0.0) + DECADES_OF_A_BLOW_UP
    } else {
        f64::INFINITY
    };
    Spread::extent(band).within(Interval::new(start - 1.0, top))
}

/// Returns the line of exp(rate·t). Theory gives only its slope; its height is fitted to the stretch where the growing
/// part of the mode has taken over and is still small.
fn predicted_line(band: &[Spread], rate: f64, times: Interval) -> Option<Trace> {
    let stretch = Interval::new(
        (2.0 / rate).min(times.at(0.125)),
        (4.0 / rate).min(times.at(0.25)),
    );
    let heights: Vec<f64> = band
        .iter()
        .filter(|spread| stretch.contains(spread.x))
        .map(|spread| spread.mean - LOG10_E * rate * spread.x)
        .collect();
    let height = heights.iter().sum::<f64>() / heights.len() as f64;
    (rate > 0.0 && height.is_finite()).then(|| {
        Trace::new(
            [times.low, times.high]
                .map(|t| [t, height + LOG10_E * rate * t])
                .into(),
        )
    })
}
