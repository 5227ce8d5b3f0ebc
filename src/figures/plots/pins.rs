//! The curves of pinned runs, under those of the present one.

use itertools::Itertools;

use crate::figures::frame::Frame;
use crate::figures::model::{Figure, Ink, Mark, Shape, Tag};
use crate::figures::{Options, Plot, notation};
use crate::settings::Settings;

/// Returns a short label with the settings in which a pinned run differs from the `present` one, such as `h = 0.1`.
pub fn label(pinned: &Settings, present: &Settings) -> String {
    match pinned.differences_from(present) {
        label if label.is_empty() => "the same settings".into(),
        label if label.chars().count() > 40 => label.chars().take(39).chain(['…']).collect(),
        label => label,
    }
}

/// Returns a caveat for a pinned run's wave, if it is at another time than the `present` one or is interpolated between
/// steps.
fn time_caveat(pin: &Frame, present: &Frame) -> Option<String> {
    let is_playing = present.playhead.playing;
    // While the runs play, each is a frame ahead of the other now and then.
    let keeps_up = is_playing && pin.arrived && pin.step < pin.end;
    let elapsed = if keeps_up { present.time } else { pin.time };
    let (time, h) = (pin.timeline.true_time(elapsed), pin.timeline.h);
    let differ =
        |a: f64, b: f64| (a - b).abs() > 1e-6 * h.min(present.timeline.h) + 1e-15 * a.abs();
    if differ(time, present.timeline.true_time(present.time)) {
        return Some(format!("at t = {}", notation::rounded(time, 9)));
    }
    (!is_playing && differ(pin.time, pin.timeline.time_of(pin.step))).then(|| "interpolated".into())
}

/// Adds the curves of the pinned runs under those of a `figure`. Only drifts, errors and curves at one moment get them.
pub fn add_pinned_runs(figure: &mut Figure, plot: Plot, frame: &Frame, options: Options) {
    let is_over_time = plot.is_a_drift() || plot == Plot::Error;
    if figure.is_square || !(is_over_time || plot.is_of_a_moment()) {
        return;
    }
    let mut under = Vec::new();
    for (index, pin) in options.pins.iter().enumerate() {
        let Some(pin) = pin else { continue };
        let own = plot.figure_for_run(
            pin,
            Options {
                earlier: None,
                pins: &[],
                ..options
            },
        );
        let Some(mut own) = own.filter(|own| !own.is_square && own.y.label == figure.y.label)
        else {
            continue;
        };
        let mut text = label(&pin.settings, &frame.settings);
        if plot.is_of_a_moment()
            && let Some(when) = time_caveat(pin, frame)
        {
            text = format!("{text}, {when}");
        }
        figure.y.extent = figure.y.extent.join(own.y.extent);
        if plot == Plot::Spectrum {
            figure.x.extent = figure.x.extent.join(own.x.extent);
        }
        if is_over_time && under.is_empty() {
            append_settings(
                &mut figure.tags,
                &frame.settings.differences_from(&pin.settings),
            );
        }
        append_settings(&mut own.tags, &text);
        figure.tags.append(&mut own.tags);
        // With one method, the legend can show the very pen.
        let only = pin.settings.methods.iter().exactly_one().ok();
        for mark in own.marks {
            if let (Ink::Method(method), Shape::Curve(_) | Shape::Band(_)) =
                (&mark.ink, &mark.shape)
            {
                let (name, ink) = (
                    format!("{}, {text}", method.name()),
                    Ink::Pinned(Some(method.clone()), index),
                );
                under.push(Mark { ink, ..mark }.named(name));
            }
        }
        under.push(Mark::legend_entry(Ink::Pinned(only.cloned(), index), text));
    }
    figure.marks.splice(..0, under);
}

/// Appends to a run's `tags` the `settings` that tell it from another run.
fn append_settings(tags: &mut [Tag], settings: &str) {
    if settings.is_empty() {
        return;
    }
    for tag in tags {
        tag.name = format!("{} ({settings})", tag.name);
    }
}
