//! A figure in words, for a screen reader.

use crate::Method;
use crate::figures::model::axis::{Axis, Interval};
use crate::figures::model::figure::{Figure, Mark, Shape};
use crate::figures::model::pens::Ink;
use crate::figures::model::trace::{Point, Trace};

/// Of a crowd of curves, this many are read out.
const MOST_MARKS: usize = 10;

/// The panel of `facet`.
pub fn of(figure: &Figure, facet: Option<&Method>) -> String {
    let mut sentences = vec![format!(
        "{} against {}",
        figure.y.label,
        stretch(&figure.x, figure.x.extent)
    )];
    let shown = figure.marks_in(facet).filter(|mark| {
        !mark.stale
            && mark.owner.is_some()
            && !matches!(
                mark.ink,
                Ink::Predicted(_) | Ink::Forecast(_) | Ink::Greyed(_)
            )
    });
    sentences.extend(
        shown
            .filter_map(|mark| of_mark(figure, mark))
            .take(MOST_MARKS),
    );
    let tags = figure.tags_in(facet);
    sentences.extend(tags.map(|tag| tag.text(&figure.y, false)));
    for note in figure.notes.iter().filter(|note| !note.is_blank()) {
        sentences.push(note.in_full().text.trim_end_matches('.').trim().into());
    }
    sentences.join(". ") + "."
}

fn stretch(axis: &Axis, extent: Interval) -> String {
    format!(
        "{} from {} to {}",
        axis.label,
        axis.reading(extent.low, 3),
        axis.reading(extent.high, 3)
    )
}

fn of_mark(figure: &Figure, mark: &Mark) -> Option<String> {
    let name = mark
        .name
        .as_deref()
        .or(mark.owner.as_ref().map(Method::name))?;
    let [x, y] = [&figure.x, &figure.y].map(|axis| move |position| axis.reading(position, 3));
    let curve = |points: &[Point]| {
        let finite = points.iter().filter(|point| point[1].is_finite());
        let top = finite.max_by(|a, b| a[1].total_cmp(&b[1]))?;
        let lowest = Interval::around(points.iter().map(|point| point[1])).low;
        let [first, last, lowest, highest] =
            [points.first()?[1], points.last()?[1], lowest, top[1]].map(y);
        Some(format!(
            "{name} starts at {first} and ends at {last}; its lowest is {lowest} and its highest {highest} at {} = {}",
            figure.x.label,
            x(top[0])
        ))
    };
    match &mark.shape {
        Shape::Curve(trace) => curve(trace.points()),
        Shape::Dots { points, .. } => curve(points),
        Shape::Band(band) => {
            let means: Vec<Point> = band.iter().map(|spread| [spread.x, spread.mean]).collect();
            curve(&means)
        }
        Shape::Runs(pieces) => {
            let runs: Vec<Point> = pieces.iter().flat_map(Trace::points).copied().collect();
            curve(&runs)
        }
        Shape::Scatter { points, modes, .. } if !modes.is_empty() => {
            let heights = Interval::around(points.iter().map(|point| point[1]));
            Some(format!("{name} has {}", stretch(&figure.y, heights)))
        }
        Shape::Image(image) => Some(format!(
            "{name} has {}",
            stretch(&figure.colour.as_ref()?.0, image.extent())
        )),
        _ => None,
    }
}
