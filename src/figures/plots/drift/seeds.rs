//! The drift of an invariant against time for several seeds: each method's median, in a band that spans them all.

use super::{BLOWN_UP, NO_ACTION, mark_the_turn, time_label, title, y_label};
use crate::analysis::ensemble::{Ensemble, MethodEnsemble, OverSeeds};
use crate::analysis::playback::{Invariant, RUNAWAY};
use crate::figures::Options;
use crate::figures::frame::Frame;
use crate::figures::model::{
    Axis, EndLabels, Figure, Interval, Mark, Note, Scale, Shape, Spread, Tag, TagValue,
};
use crate::figures::text::sentences;

/// Returns the caption's remark on this plot.
pub fn remark(ensemble: &Ensemble) -> String {
    let request = &ensemble.request;
    let first = request.run.problem.seed().unwrap_or_default();
    format!(
        " A drift's line is the median over the seeds {first} to {}, and its band spans them all. Each seed gives its largest drift in each of {} stretches of time.",
        first + (request.seeds - 1),
        request.stretches().len()
    )
}

/// Draws the size of an `invariant`'s drift, for the methods of the first seed's `frame` and as far as that is revealed.
pub fn figure(
    frame: &Frame,
    ensemble: &Ensemble,
    invariant: Invariant,
    options: Options,
) -> Figure {
    let (scale, timeline) = (options.drift_scale, frame.timeline);
    let last = frame.revealed_to.unwrap_or(u64::MAX);
    let times: Vec<f64> = (ensemble.request.stretches().into_iter())
        .take_while(|steps| *steps.end() <= last)
        .map(|steps| {
            timeline
                .time_of(*steps.start())
                .midpoint(timeline.time_of(*steps.end()))
        })
        .collect();
    let (mut marks, mut notes, mut tags, mut extent) =
        (Vec::new(), Vec::new(), Vec::new(), Interval::EMPTY);
    let is_shown = |one: &&MethodEnsemble| frame.methods.iter().any(|run| run.method == one.method);
    for MethodEnsemble {
        method,
        sizes,
        stops,
    } in ensemble.methods.iter().filter(is_shown)
    {
        let sizes = &sizes[invariant][..times.len().min(sizes[invariant].len())];
        let band = band(&times, sizes, scale);
        let stops = || stops.iter().filter(|(step, _)| *step < last);
        extent = extent.join(extent_of(sizes, scale));
        if let Some(end) = band.last().filter(|_| band.len() == times.len()) {
            let largest = scale.value(Interval::around(band.iter().map(|spread| spread.mean)).high);
            tags.push(Tag {
                value: Some(TagValue::Largest(largest)),
                ..Tag::on(
                    method,
                    [end.x, end.mean],
                    format!("{} median", method.name()),
                )
            });
        }
        let mut failures: Vec<f64> = stops()
            .map(|&(step, _)| timeline.time_of(step + 1))
            .collect();
        failures.sort_by(f64::total_cmp);
        marks.extend(
            [Shape::Band(band), Shape::Failures(failures)]
                .map(|shape| Mark::for_method(method, shape)),
        );
        let overflow = (sizes.iter().any(|size| size.max.is_infinite()))
            .then(|| Note::on(method, "has no finite drift for some seeds".into()));
        notes.extend(sentences::failures(method, stops().map(|&(_, stop)| stop)).or(overflow));
    }
    marks.extend(options.playhead_line());
    mark_the_turn(frame, &mut marks, &mut notes);
    if invariant == Invariant::Actions && ensemble.methods[0].sizes.actions.is_empty() {
        notes.push(Note::plain(NO_ACTION));
    }
    let (label, remark) = y_label(invariant, true, ensemble.cancels[invariant]);
    let mut figure = Figure {
        marks,
        notes,
        tags,
        end_labels: EndLabels::Values,
        pen_scale: 0.85,
        ..Figure::new(
            format!("{} of {} seeds", title(invariant), ensemble.request.seeds),
            Axis::linear(time_label(frame), 0.0, timeline.end_time().max(timeline.h)),
            Axis::following(label, scale, extent).with_fractions(),
        )
    };
    if let Some(remark) = remark {
        figure.note(format!("For some seeds {remark}"));
    }
    if !options.pins.is_empty() {
        figure.note("Pinned runs are left out.");
    }
    figure
}

/// Returns the band of the `sizes` at these `times`. It ends where half the runs have stopped.
fn band(times: &[f64], sizes: &[OverSeeds], scale: Scale) -> Vec<Spread> {
    let spread = |(&x, size): (&f64, &OverSeeds)| {
        let [low, mean, high] = [size.min, size.median, size.max].map(|size| scale.position(size));
        mean.is_finite().then_some(Spread {
            x,
            mean,
            range: Interval::new(low, high),
        })
    };
    times.iter().zip(sizes).map_while(spread).collect()
}

/// Returns the interval of y that the axis should cover for these `sizes`. The last values before a blow-up would
/// flatten all else, so they are left out.
fn extent_of(sizes: &[OverSeeds], scale: Scale) -> Interval {
    let blow_up = sizes.iter().position(|size| size.max >= RUNAWAY);
    let (before, after) = sizes.split_at(blow_up.map_or(sizes.len(), |index| 3 * index / 4));
    let whole = before.iter().flat_map(|size| [size.min, size.max]);
    let of_the_others =
        (after.iter().flat_map(|size| [size.min, size.median])).filter(|&size| size < BLOWN_UP);
    // An exact zero has no place on a logarithmic axis.
    let shown = whole
        .chain(of_the_others)
        .filter(|&size| scale != Scale::Log || size > 0.0);
    Interval::around(shown.map(|size| scale.position(size)))
}
