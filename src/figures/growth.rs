//! One mode's amplitude against time, under the growth that linear theory predicts.

use std::f64::consts::LOG10_E;

use super::axis::{Axis, Interval, Scale};
use super::drift;
use super::figure::{Figure, Mark, Shape};
use super::frame::Frame;
use super::pens::Ink;
use super::trace::{Point, Trace};
use crate::experiments::history::Bucket;

/// The plot ends once the fastest method should have grown by this power of e.
const FOLDINGS: f64 = 16.0;

pub fn figure(frame: &Frame, playhead: Option<f64>) -> Figure {
    let (settings, (gauge, rates)) = (&frame.settings, &frame.outlook.plotted);
    let fastest = rates.iter().copied().fold(0.0, f64::max);
    let mut x = drift::time_axis(frame);
    x.extent.high = x
        .extent
        .high
        .min((FOLDINGS / fastest).max(20.0 * settings.h));
    let (mut marks, mut predictions, mut extent) = (Vec::new(), Vec::new(), Interval::EMPTY);
    for (run, &rate) in frame.methods.iter().zip(rates) {
        let point = |bucket: &Bucket| {
            [
                settings
                    .time_of(bucket.first_step)
                    .midpoint(settings.time_of(bucket.last_step)),
                Scale::Log.position(bucket.mean()),
            ]
        };
        let mut points: Vec<Point> = run
            .record
            .amplitude
            .buckets()
            .filter(|bucket| bucket.mean() > 0.0)
            .map(point)
            .collect();
        points.truncate(points.partition_point(|point| point[0] <= x.extent.high) + 1);
        predictions.extend(predicted(&points, rate, x.extent).map(|line| {
            Mark::new(Ink::Predicted(run.method.clone()), Shape::Curve(line))
                .named(format!("{}, predicted", run.method.name()))
        }));
        let trace = Trace::new(points);
        extent = extent.join(trace.extent());
        marks.push(Mark::new(run.ink(), Shape::Curve(trace)));
    }
    if !predictions.is_empty() {
        marks.push(Mark::new(Ink::Guide, Shape::Curve(Trace::new(Vec::new()))).named("predicted"));
    }
    marks.extend(predictions);
    marks.extend(playhead.map(|time| Mark::new(Ink::Playhead, Shape::Rule(time))));
    // A mode that starts empty rises from round-off, which the axis need not show.
    extent.low = extent.low.max(extent.high - 12.0);
    let title = format!("Mode {}", gauge.mode);
    Figure {
        marks,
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
