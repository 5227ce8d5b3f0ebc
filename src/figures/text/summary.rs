//! A figure in words, for a screen reader.

use itertools::Itertools;

use crate::Method;
use crate::figures::model::{Axis, Figure, Ink, Interval, Mark, Point, Shape, Trace};

/// The maximum number of curves that a screen reader is told about.
const MAX_MARKS: usize = 10;

/// Describes the panel of `facet`: its axes, curves, tags and notes.
pub fn describe(figure: &Figure, facet: Option<&Method>) -> String {
    let mut sentences = vec![format!(
        "{} against {}",
        figure.y.label,
        describe_range(&figure.x, figure.x.extent)
    )];
    let shown = figure.present_marks(facet).filter(|mark| {
        !matches!(
            mark.ink,
            Ink::Predicted(_) | Ink::Forecast(_) | Ink::Greyed(_)
        )
    });
    sentences.extend(
        shown
            .filter_map(|mark| describe_mark(figure, mark))
            .take(MAX_MARKS),
    );
    let tags = figure.tags_in(facet);
    sentences.extend(tags.map(|tag| tag.text(&figure.y, false)));
    for note in figure.notes.iter().filter(|note| !note.is_blank()) {
        sentences.push(note.in_full().text.trim_end_matches('.').trim().into());
    }
    sentences.join(". ") + "."
}

/// Describes an interval of an `axis`, as in `t from 0 to 100`.
fn describe_range(axis: &Axis, extent: Interval) -> String {
    format!(
        "{} from {} to {}",
        axis.label,
        axis.reading(extent.low, 3),
        axis.reading(extent.high, 3)
    )
}

fn describe_mark(figure: &Figure, mark: &Mark) -> Option<String> {
    let method = mark.owner.as_ref()?;
    let name = mark.name.as_deref().unwrap_or(method.name());
    let heights = |points: &[Point]| Interval::around(points.iter().map(|point| point[1]));
    let has = |axis, extent| Some(format!("{name} has {}", describe_range(axis, extent)));
    let points: &[Point] = match &mark.shape {
        Shape::Curve(trace) => trace.points(),
        Shape::Dots { points, .. } => points,
        Shape::Band(band) => &band
            .iter()
            .map(|spread| [spread.x, spread.mean])
            .collect_vec(),
        Shape::Runs(pieces) => &pieces.iter().flat_map(Trace::points).copied().collect_vec(),
        Shape::Scatter { points, modes, .. } if !modes.is_empty() => {
            return has(&figure.y, heights(points));
        }
        Shape::Image(image) => return has(&figure.colour.as_ref()?.axis, image.extent()),
        _ => return None,
    };
    let finite = points.iter().filter(|point| point[1].is_finite());
    let top = finite.max_by(|a, b| a[1].total_cmp(&b[1]))?;
    let [first, last, lowest, highest] = [
        points.first()?[1],
        points.last()?[1],
        heights(points).low,
        top[1],
    ]
    .map(|y| figure.y.reading(y, 3));
    Some(format!(
        "{name} starts at {first} and ends at {last}; its lowest is {lowest} and its highest {highest} at {} = {}",
        figure.x.label,
        figure.x.reading(top[0], 3)
    ))
}
