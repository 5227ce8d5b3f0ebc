//! Curves, and how they are cut down to what a view can show.

use std::hint::select_unpredictable;
use std::sync::Arc;

use super::Interval;

/// A position on the two axes.
pub type Point = [f64; 2];

/// Longer curves are thinned to this many columns once, off the GUI thread, so that no N slows a frame.
const MAX_COLUMNS: usize = 1 << 14;

/// A long curve also keeps an outline of this many columns, which spares most views the whole of it.
const OUTLINE_COLUMNS: usize = 1 << 10;

/// The points of a curve in order of x. Cloning shares them.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    /// The points. They stay in their `Vec`, since converting that to `Arc<[Point]>` would copy them.
    points: Arc<Vec<Point>>,
    outline: Option<Outline>,
    extent: Interval,
}

/// A thinned copy of a long curve.
#[derive(Clone, Debug, PartialEq)]
struct Outline {
    points: Arc<[Point]>,
    column_width: f64,
}

impl Trace {
    pub fn new(mut points: Vec<Point>) -> Self {
        let mut outline = None;
        if let [first, .., last] = points[..] {
            let whole = Interval::new(first[0], last[0]);
            if points.len() > 2 * MAX_COLUMNS {
                points = thinned(&points, whole, MAX_COLUMNS);
            }
            outline = (points.len() > 4 * OUTLINE_COLUMNS).then(|| Outline {
                points: thinned(&points, whole, OUTLINE_COLUMNS).into(),
                column_width: whole.span() / OUTLINE_COLUMNS as f64,
            });
        }
        Self {
            outline,
            extent: Interval::around(points.iter().map(|point| point[1])),
            points: points.into(),
        }
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Returns the points needed to draw the curve in `count` columns across the `view`.
    pub fn thinned(&self, view: Interval, count: usize) -> Vec<Point> {
        let points = match &self.outline {
            Some(outline) if outline.column_width <= view.span() / count as f64 => &outline.points,
            _ => self.points(),
        };
        thinned(points, view, count)
    }

    /// Returns the interval that the finite values of y cover.
    pub fn extent(&self) -> Interval {
        self.extent
    }

    /// Returns a copy with `by` subtracted from every y.
    pub fn lowered(&self, by: f64) -> Self {
        Self::new(self.points.iter().map(|&[x, y]| [x, y - by]).collect())
    }
}

/// Groups `items`, which are ordered by `x`, into `count` columns across the `view`. The nearest item outside each end
/// is included too, and empty columns are skipped.
pub fn columns<T>(
    items: &[T],
    x: impl Fn(&T) -> f64,
    view: Interval,
    count: usize,
) -> impl Iterator<Item = &[T]> {
    let first = items
        .partition_point(|item| x(item) < view.low)
        .saturating_sub(1);
    let last = items
        .len()
        .min(items.partition_point(|item| x(item) <= view.high) + 1);
    let width = view.span() / count as f64;
    let mut rest = &items[first..last];
    std::iter::from_fn(move || {
        let edge = view.low + (((x(rest.first()?) - view.low) / width).floor() + 1.0) * width;
        let others = rest[1..].iter().take_while(|item| x(item) < edge);
        rest.split_off(..=others.count())
    })
}

/// Returns the lowest and the highest point of each of `count` columns. Plain thinning would hide spikes.
fn thinned(points: &[Point], view: Interval, count: usize) -> Vec<Point> {
    let mut kept = Vec::with_capacity(2 * points.len().min(count + 3));
    for column in columns(points, |point| point[0], view, count) {
        let (mut lowest, mut highest) = (0, 0);
        let (mut low, mut high) = (column[0][1], column[0][1]);
        // On a rough curve, a branch here would often be guessed wrong.
        for (index, &[_, y]) in column.iter().enumerate() {
            lowest = select_unpredictable(y < low, index, lowest);
            highest = select_unpredictable(y > high, index, highest);
            low = if y < low { y } else { low };
            high = if y > high { y } else { high };
        }
        kept.extend([column[lowest.min(highest)], column[lowest.max(highest)]]);
    }
    kept.dedup();
    kept
}

/// Returns the point at `x` on the line through `points`, if it reaches that far.
pub fn interpolated(points: &[Point], x: f64) -> Option<Point> {
    let after = points.partition_point(|point| point[0] < x);
    let ([x0, y0], [x1, y1]) = (*points.get(after.checked_sub(1)?)?, *points.get(after)?);
    Some([x, y0 + (y1 - y0) * (x - x0) / (x1 - x0)])
}

/// Returns the pieces of a line that lie in `view`. The line is also broken wherever a point is not finite.
pub fn clipped(points: &[Point], view: [Interval; 2]) -> Vec<Vec<Point>> {
    let is_in_view = |&[x, y]: &Point| view[0].contains(x) && view[1].contains(y);
    if points.len() > 1 && points.iter().all(is_in_view) {
        return vec![points.into()];
    }
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for pair in points.windows(2) {
        let Some([start, end]) = clipped_segment([pair[0], pair[1]], view) else {
            continue;
        };
        match pieces.last_mut() {
            Some(piece) if piece.last() == Some(&start) => piece.push(end),
            _ => pieces.push(vec![start, end]),
        }
    }
    pieces
}

fn clipped_segment(mut ends: [Point; 2], view: [Interval; 2]) -> Option<[Point; 2]> {
    if !ends
        .as_flattened()
        .iter()
        .all(|position| position.is_finite())
    {
        return None;
    }
    for (axis, bounds) in view.into_iter().enumerate() {
        let [a, b] = ends;
        if a[axis].max(b[axis]) < bounds.low || a[axis].min(b[axis]) > bounds.high {
            return None;
        }
        for end in ends.iter_mut().filter(|end| !bounds.contains(end[axis])) {
            end[axis] = bounds.clamp(end[axis]);
            // Halving keeps the differences of huge values finite.
            let share = (end[axis] / 2.0 - a[axis] / 2.0) / (b[axis] / 2.0 - a[axis] / 2.0);
            end[1 - axis] = a[1 - axis] * (1.0 - share) + b[1 - axis] * share;
        }
    }
    Some(ends)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_a_spike_one_point_wide() {
        let points = (0..100_000).map(|i| [f64::from(i), if i == 54_321 { 7.0 } else { 0.0 }]);
        let trace = Trace::new(points.collect());
        assert!(trace.points().len() <= 2 * MAX_COLUMNS);
        let kept = trace.thinned(Interval::new(0.0, 1e5), 100);
        assert!(kept.len() <= 200);
        assert!(kept.contains(&[54_321.0, 7.0]));
    }

    #[test]
    fn a_close_view_of_a_long_curve_shows_every_point() {
        let points: Vec<Point> = (0..20_000)
            .map(|i| [f64::from(i), f64::from(i).sin()])
            .collect();
        let shown = Trace::new(points.clone()).thinned(Interval::new(100.0, 200.0), 500);
        assert_eq!(shown, points[99..=201]);
    }

    #[test]
    fn a_line_is_cut_at_the_edge_and_broken_at_a_gap() {
        let view = [Interval::new(0.0, 10.0), Interval::new(-1.0, 1.0)];
        let points = [
            [-1.0, 0.0],
            [1.0, 0.0],
            [3.0, 2.0],
            [4.0, f64::NAN],
            [5.0, 0.0],
            [6.0, 0.5],
            [7.0, f64::MAX],
        ];
        let pieces = [
            vec![[0.0, 0.0], [1.0, 0.0], [2.0, 1.0]],
            vec![[5.0, 0.0], [6.0, 0.5], [6.0, 1.0]],
        ];
        assert_eq!(clipped(&points, view), pieces);
        assert_eq!(clipped(&points[4..6], view), [&points[4..6]]);
        assert!(clipped(&points[4..5], view).is_empty());
    }
}
