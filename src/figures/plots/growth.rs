//! One mode's amplitude against time, under the growth that linear theory predicts.

use std::f64::consts::LOG10_E;

use super::entry::{Draw, Entry, Predicts};
use super::{Needs, Options, drift};
use crate::analysis::resonance::{Linearisation, Linearised, stability};
use crate::analysis::run::Followed;
use crate::figures::frame::Frame;
use crate::figures::model::{Axis, Figure, Ink, Interval, Mark, Note, Point, Scale, Shape, Trace};

pub static GROWTH: Entry = Entry {
    needs: Needs::Amplitude,
    predicts: Predicts::Resonances,
    remark: " Linear theory predicts the slope of the dashed line; its height is fitted.",
    ..Entry::new(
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
    let (mut marks, mut predictions, mut starts) = (Vec::new(), Vec::new(), Vec::new());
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
        let points: Vec<Point> = (run.amplitude.iter())
            .flat_map(|history| drift::band(frame, history, Scale::Linear))
            .filter(|spread| spread.mean > 0.0)
            .map(|spread| [spread.x, Scale::Log.position(spread.mean)])
            .collect();
        predictions.extend(predicted(&points, rate, x.extent).map(|line| {
            Mark::new(Ink::Predicted(method.clone()), Shape::Curve(line))
                .named(format!("{}, predicted", method.name()))
        }));
        let trace = Trace::new(points);
        starts.extend(trace.points().get(1).map(|point| point[1]));
        marks.push(Mark::of(method, Shape::Curve(trace)));
    }
    let mut extent = Mark::extent(&marks);
    if !predictions.is_empty() {
        marks.push(Mark::in_the_legend(Ink::Guide, "predicted"));
    }
    marks.extend(predictions);
    marks.extend(options.playhead_line());
    // The axis need not show the round-off from which an empty mode rises, nor all of a blow-up.
    let first = Interval::around(starts);
    if !first.is_empty() {
        extent = extent.within(Interval::new(first.low - 1.0, first.high.max(0.0) + 3.9));
    }
    let title = format!("Mode {}", reader.mode);
    let is_by_default = frame.leader.is_none() && frame.focus.mode.is_none();
    Figure {
        marks,
        notes: Vec::from_iter(
            is_by_default.then(|| Note::plain("Of all modes, it grew the most.")),
        ),
        pen_scale: 0.85,
        ..Figure::new(title, x, Axis::following("amplitude", Scale::Log, extent))
    }
}

/// The line of exp(rate·t). Theory gives only its slope; its height is fitted to the stretch where the
/// growing part of the mode has taken over and is still small.
fn predicted(points: &[Point], rate: f64, times: Interval) -> Option<Trace> {
    let stretch = Interval::new(
        (2.0 / rate).min(times.at(0.125)),
        (4.0 / rate).min(times.at(0.25)),
    );
    let heights: Vec<f64> = points
        .iter()
        .filter(|point| stretch.contains(point[0]))
        .map(|[t, y]| y - LOG10_E * rate * t)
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
