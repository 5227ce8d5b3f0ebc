//! The curves of pinned runs, under those of the present one.

use crate::figures::frame::Frame;
use crate::figures::model::{Figure, Ink, Mark, Shape, Tag};
use crate::figures::{Options, Plot};
use crate::settings::Settings;

/// What tells a pinned run from the `present` one, such as `h = 0.1`.
pub fn label(pinned: &Settings, present: &Settings) -> String {
    match pinned.differences_from(present) {
        label if label.is_empty() => "the same settings".into(),
        label if label.chars().count() > 40 => label.chars().take(39).chain(['…']).collect(),
        label => label,
    }
}

pub fn lay_under(figure: &mut Figure, plot: Plot, frame: &Frame, options: Options) {
    let is_a_drift = plot.is_a_drift();
    if figure.is_square || !(is_a_drift || plot.is_of_a_moment()) {
        return;
    }
    let mut under = Vec::new();
    for (index, pin) in options.pins.iter().enumerate() {
        let Some(pin) = pin else { continue };
        let own = plot.of_run(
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
        let text = label(&pin.settings, &frame.settings);
        figure.y.extent = figure.y.extent.join(own.y.extent);
        if plot == Plot::Spectrum {
            figure.x.extent = figure.x.extent.join(own.x.extent);
        }
        if is_a_drift && under.is_empty() {
            name_the_run(
                &mut figure.tags,
                &frame.settings.differences_from(&pin.settings),
            );
        }
        name_the_run(&mut own.tags, &text);
        figure.tags.append(&mut own.tags);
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
        under.push(Mark::in_the_legend(Ink::Pinned(None, index), text));
    }
    figure.marks.splice(..0, under);
}

/// Adds to the ends of a run's curves the `settings` that tell it from another.
fn name_the_run(tags: &mut [Tag], settings: &str) {
    for tag in tags.iter_mut().filter(|_| !settings.is_empty()) {
        tag.name = format!("{} ({settings})", tag.name);
    }
}
