//! A measure against one setting: each method's mean and spread over the seeds, and the line fitted to it.

use super::entry::{Draw, PlotEntry};
use crate::analysis::sweep::{Law, Picture, Seeds, Values};
use crate::figures::model::{
    Axis, EndLabels, Figure, Ink, Interval, Mark, Note, Scale, Shape, Spread, Trace,
};
use crate::figures::text::sweep as sentences;
use crate::{Measure, Method, SweepRequest, Variable};

pub static SWEEP: PlotEntry = PlotEntry::new(
    "sweep",
    "Sweep",
    "a measure against one setting that varies, with its spread over seeds and its slope",
    Draw::Sweep {
        axes: 1,
        draw: figure,
    },
);

/// The axis of a drift or an error stays between these powers of ten.
pub const SIZES: Interval = Interval {
    low: -16.0,
    high: 7.9,
};
/// The maximum number of values that get markers. More would crowd the curve.
const MAX_DOTS: usize = 40;

/// Returns the scale of a sweep's `axis`. It is logarithmic for a logarithmic range, and for a list of sizes that spans
/// at least a factor of 4.
pub fn scale(request: &SweepRequest, axis: usize) -> Scale {
    let (variable, values) = &request.axes[axis];
    let is_a_size = matches!(
        variable,
        Variable::H | Variable::Amplitude | Variable::N | Variable::Length | Variable::TEnd
    );
    let [low, high] = values.ends();
    let is_log = match values {
        Values::Even(even) => even.is_log,
        Values::List(_) => is_a_size && low > 0.0 && high >= 4.0 * low,
    };
    if is_log { Scale::Log } else { Scale::Linear }
}

fn scale_of(measure: Measure) -> Scale {
    if measure == Measure::Order {
        Scale::Linear
    } else {
        Scale::Log
    }
}

fn figure(picture: &Picture) -> Figure {
    let request = &picture.request.sweep;
    let (measure, across) = (request.measures[0], scale(request, 0));
    let (mut marks, mut lines, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    for (index, method) in request.methods.iter().enumerate() {
        let mark = |shape| Mark::for_method(method, shape);
        // Each value of the setting whose runs have all been made.
        let points: Vec<_> = (picture.whole.values[0].iter().enumerate())
            .filter_map(|(place, &value)| Some((value, picture.whole.seeds_at(index, [place, 0])?)))
            .collect();
        let spread = |(value, seeds): &(f64, Seeds)| {
            Some(Spread {
                x: across.position(*value),
                mean: seeds.mean()?,
                range: Interval::new(seeds.range[0], seeds.range[1]),
            })
        };
        // A curve does not bridge a value at which every run failed. The legend takes the first piece.
        for (count, piece) in points.split(|(_, seeds)| seeds.valued == 0).enumerate() {
            let band: Vec<Spread> = piece.iter().filter_map(spread).collect();
            marks.extend((count == 0 || !band.is_empty()).then(|| Mark {
                is_dotted: picture.whole.size()[0] <= MAX_DOTS || band.len() == 1,
                ..mark(Shape::Band(band))
            }));
        }
        let failed = points.iter().filter(|(_, seeds)| !seeds.are_all_valued());
        marks.push(mark(Shape::Failures(
            failed.map(|(value, _)| across.position(*value)).collect(),
        )));

        let mut law = Law::default();
        if request.has_laws() {
            for (value, seeds) in &points {
                law.add(*value, seeds);
            }
        }
        // The line is curved on such axes, and its slope is not the one that the eye sees.
        let kind = if across == scale_of(measure) {
            ""
        } else if measure == Measure::Order {
            "linear "
        } else {
            "log–log "
        };
        notes
            .extend(sentences::slope(&law).map(|slope| Note::on(method, format!("{kind}{slope}"))));
        notes.extend(sentences::failures(method, picture.whole.readings(index)));
        lines.extend(fitted_line(&law, measure, across, method));
    }
    notes.extend(sentences::uneven_ends(request).map(Note::plain));
    if !lines.is_empty() {
        lines.push(Mark::legend_entry(Ink::Fit, "fitted line"));
    }
    let ends = Interval::around(request.axes[0].1.ends().map(|end| across.position(end)));
    let margin = if ends.span() > 0.0 {
        0.03 * ends.span()
    } else if across == Scale::Linear && ends.low != 0.0 {
        0.5 * ends.low.abs()
    } else {
        0.5
    };
    let mut extent = Mark::extent(&marks);
    if measure != Measure::Order {
        extent = extent.within(SIZES);
    }
    Figure {
        marks: [marks, lines].concat(),
        notes,
        end_labels: EndLabels::Names,
        pen_scale: 0.7,
        ..Figure::new(
            sentences::title(request),
            Axis::fixed(
                request.axes[0].0.key().symbol(),
                across,
                ends.widened(margin),
            ),
            Axis {
                follows_data: true,
                ..axis_of(measure, extent)
            },
        )
    }
}

/// Returns a fixed axis with the name, scale and unit of a `measure`.
pub fn axis_of(measure: Measure, extent: Interval) -> Axis {
    let axis = Axis::fixed(sentences::name(measure), scale_of(measure), extent);
    if Measure::DRIFTS.contains(&measure) {
        axis.with_fractions()
    } else {
        axis
    }
}

/// Returns the line of a fitted `law`, or `None` if the points do not follow it.
fn fitted_line(law: &Law, measure: Measure, across: Scale, method: &Method) -> Option<Mark> {
    let span = law.span?;
    if !law.holds() {
        return None;
    }
    let ends = Interval::around(span.map(|end| across.position(end)));
    let point = |index: i32| {
        let x = ends.at(f64::from(index) / 40.0);
        Some([x, law.fit.at(measure.position(across.value(x)))?])
    };
    let line = Shape::Curve(Trace::new((0..=40).filter_map(point).collect()));
    Some(Mark::new(Ink::Fit, line).owned_by(method))
}

/// Returns the index of the setting's value that is nearest to the position `x`.
#[cfg(feature = "gui")]
pub fn nearest(picture: &Picture, x: f64) -> usize {
    let across = scale(&picture.request.sweep, 0);
    picture
        .whole
        .nearest(0, across.value(x), |value| across.position(value))
}

/// Returns the hover text at the position `x`, in the unit of the measure's `axis`.
#[cfg(feature = "gui")]
pub fn reading(picture: &Picture, axis: &Axis, x: f64) -> String {
    let (request, place) = (&picture.request.sweep, [nearest(picture, x), 0]);
    let mut lines = sentences::place(request, picture.whole.values_at(place));
    let text = |position: f64| axis.reading(position, 3);
    for (index, method) in request.methods.iter().enumerate() {
        let value = picture
            .whole
            .seeds_at(index, place)
            .map_or("…".into(), |seeds| match seeds.mean() {
                Some(mean) if seeds.count > 1 => {
                    let of = if seeds.are_all_valued() {
                        String::new()
                    } else {
                        format!(", in {} of {} runs", seeds.valued, seeds.count)
                    };
                    let [low, high] = seeds.range.map(text);
                    format!("{} ({low} to {high}){of}", text(mean))
                }
                _ => sentences::value(request.measures[0], seeds.worst.reading, axis),
            });
        lines.push(format!("{}:  {value}", method.name()));
    }
    lines.join("\n")
}
