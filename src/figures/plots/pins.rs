//! The curves of pinned runs, under those of the present one.

use crate::figures::frame::Frame;
use crate::figures::model::figure::{Figure, Mark, Shape};
use crate::figures::model::pens::Ink;
use crate::figures::model::trace::Point;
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
    let (mut under, mut labels) = (Vec::new(), Vec::new());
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
        let Some(own) = own.filter(|own| !own.is_square && own.y.label == figure.y.label) else {
            continue;
        };
        let text = label(&pin.settings, &frame.settings);
        figure.y.extent = figure.y.extent.join(own.y.extent);
        if plot == Plot::Spectrum {
            figure.x.extent = figure.x.extent.join(own.x.extent);
        }
        if is_a_drift {
            if labels.is_empty() {
                labels.extend(tag(
                    &figure.marks,
                    figure.x.extent.at(0.99),
                    frame.settings.differences_from(&pin.settings),
                ));
            }
            labels.extend(tag(
                &own.marks,
                figure.x.extent.at(0.75 - 0.22 * index as f64),
                text.clone(),
            ));
        }
        for mark in own
            .marks
            .into_iter()
            .filter(|mark| matches!(mark.shape, Shape::Curve(_) | Shape::Band(_)))
        {
            if let Ink::Method(method) = &mark.ink {
                let (name, ink) = (
                    format!("{}, {text}", method.name()),
                    Ink::Pinned(Some(method.clone()), index),
                );
                under.push(Mark { ink, ..mark }.named(name));
            }
        }
        let in_the_legend = Shape::Curve(crate::figures::model::trace::Trace::new(Vec::new()));
        under.push(Mark::new(Ink::Pinned(None, index), in_the_legend).named(text));
    }
    if !labels.is_empty() && figure.y.extent.span() > 0.0 {
        figure.y.extent.high = figure.y.extent.at(1.12);
    }
    figure.marks.splice(..0, under);
    figure.marks.extend(labels);
}

/// `text` on the highest of the methods' curves, at `x` or as near before it as they reach.
fn tag(marks: &[Mark], x: f64, text: String) -> Option<Mark> {
    let place = |mark: &Mark| match &mark.shape {
        Shape::Band(band) if !mark.stale && !text.is_empty() => {
            let spread = band
                .iter()
                .rfind(|spread| spread.x <= x)
                .filter(|spread| spread.x > 0.3 * x)?;
            // Above all of the band that the text runs along.
            let under = band
                .iter()
                .filter(|other| (0.85 * spread.x..=spread.x).contains(&other.x));
            Some((
                [
                    spread.x,
                    under.map(|other| other.range.high).fold(f64::MIN, f64::max),
                ],
                mark.owner.clone(),
            ))
        }
        _ => None,
    };
    let (at, owner): (Point, _) = marks
        .iter()
        .filter_map(place)
        .max_by(|a, b| a.0[1].total_cmp(&b.0[1]))?;
    Some(Mark {
        owner,
        ..Mark::new(
            Ink::Playhead,
            Shape::Label {
                at,
                text,
                is_above: true,
            },
        )
    })
}
