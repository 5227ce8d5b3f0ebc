//! The relative energy error against time.

use super::axis::{Axis, Interval, Scale};
use super::figure::{Figure, Mark, Note, Shape, Spread};
use super::frame::{Frame, MethodFrame};
use super::pens::Ink;
use crate::experiments::history::Bucket;

/// How far the axis follows a method that blows up, while there is another to compare it with.
const BLOW_UP_SIGNED: f64 = 10.0;
const BLOW_UP_DECADES: f64 = 6.0;

/// The histories of `frame`, signed or, on a logarithmic scale, by size. Those of an `earlier`
/// run fill the stretch that the frame has not reached yet.
pub fn figure(frame: &Frame, earlier: Option<&Frame>, scale: Scale, playhead: f64) -> Figure {
    let settings = &frame.settings;
    let (mut marks, mut notes, mut extent) = (Vec::new(), Vec::new(), Interval::EMPTY);
    if let Some(earlier) = earlier {
        let reached = settings.time_of(frame.ahead);
        for run in earlier
            .methods
            .iter()
            .filter(|run| settings.methods.contains(&run.method))
        {
            let mut band = band(earlier, run, scale);
            extent = extent.join(extent_of(&band, earlier, run, scale));
            band.retain(|spread| spread.x > reached);
            marks.push(Mark {
                stale: true,
                ..Mark::new(run.ink(), Shape::Band(band)).named(None)
            });
        }
    }
    for run in &frame.methods {
        let band = band(frame, run, scale);
        extent = extent.join(extent_of(&band, frame, run, scale));
        marks.push(Mark::new(run.ink(), Shape::Band(band)));
        if let Some(stopped) = run.stopped {
            marks.push(
                Mark::new(run.ink(), Shape::Rule(settings.time_of(stopped.step))).named(None),
            );
            notes.extend(run.stop_note(settings));
        }
    }
    marks.push(Mark::new(Ink::Playhead, Shape::Rule(playhead)));
    if frame.energy_cancels {
        let text = "H₀ is nearly 0, so the scale S is the sum of its parts' sizes".into();
        notes.push(Note {
            text,
            ink: Ink::Guide,
        });
    }

    let end = if frame.all_stopped() {
        1.05 * settings.time_of(frame.end + 1)
    } else {
        settings.time_of(frame.end.max(1))
    };
    let change = if scale == Scale::Log {
        "|H − H₀|"
    } else {
        "(H − H₀)"
    };
    let divisor = if frame.energy_cancels { "S" } else { "|H₀|" };
    Figure {
        title: "Relative energy drift".into(),
        x: Axis::new("t", Scale::Linear, Interval::new(0.0, end)),
        y: Axis::new(format!("{change} / {divisor}"), scale, extent),
        marks,
        notes,
        pen_scale: 0.85,
    }
}

fn band(frame: &Frame, run: &MethodFrame, scale: Scale) -> Vec<Spread> {
    let spread = |bucket: &Bucket| {
        let x = f64::midpoint(
            frame.settings.time_of(bucket.first_step),
            frame.settings.time_of(bucket.last_step),
        );
        if scale == Scale::Log {
            // The least size is noise wherever the error changes sign, so only the largest is shown.
            let [mean, largest] =
                [bucket.mean_size(), bucket.largest_size()].map(|size| scale.position(size));
            Spread {
                x,
                mean,
                range: Interval::new(largest, largest),
            }
        } else {
            Spread {
                x,
                mean: bucket.mean(),
                range: Interval::new(bucket.least, bucket.most),
            }
        }
    };
    // An exact zero, as at t = 0, has no place on a logarithmic axis.
    let shown = |bucket: &&Bucket| scale != Scale::Log || bucket.largest_size() > 0.0;
    run.energy_errors
        .buckets()
        .iter()
        .filter(shown)
        .map(spread)
        .collect()
}

fn extent_of(mut band: &[Spread], frame: &Frame, run: &MethodFrame, scale: Scale) -> Interval {
    if run.stopped.is_some() {
        // The last values before a blow-up would flatten all that led to it.
        band = &band[..(band.len() * 19 / 20)
            .saturating_sub(3)
            .max(2)
            .min(band.len())];
    }
    let mut extent = band
        .iter()
        .fold(Interval::EMPTY, |extent, spread| extent.join(spread.hull()));
    if run.stopped.is_some() && !frame.all_stopped() {
        let shown = if scale == Scale::Log {
            Interval::new(f64::MIN, BLOW_UP_DECADES)
        } else {
            Interval::new(-BLOW_UP_SIGNED, BLOW_UP_SIGNED)
        };
        extent = extent.within(shown);
    }
    if scale == Scale::Log {
        // The axis need not follow a chance dip, only the level of the curve.
        let level = Interval::around(band.chunks(16).map(|chunk| {
            chunk
                .iter()
                .map(|spread| spread.mean)
                .fold(f64::MIN, f64::max)
        }));
        let first = band.first().map_or(f64::INFINITY, |spread| spread.mean);
        extent.low = extent.low.max(level.low.min(first) - 0.5);
    }
    extent
}
