//! Places tags, the labels beside points, so that they stay in their panel and do not overlap.
//!
//! Lengths are in points, with y downwards.

use super::{Interval, Point};

const HEIGHT: f64 = 20.0;
/// The distance from a point to its tag, and from the tag to the panel's edge.
const GAP: f64 = 8.0;
/// How far down from the panel's top edge the cross of a run that stopped reaches.
const CROSS: f64 = 14.0;
/// The maximum distance that a tag moves to uncover a curve. Further off, it would no longer be read as its point's.
const MAX_SHIFT: f64 = 2.0 * HEIGHT;

/// A tag to place: the point that it belongs to, and the width of its text.
#[derive(Clone, Copy)]
pub struct Label {
    pub at: Point,
    pub width: f64,
}

/// Returns the centre of each of the `labels`, or `None` if the panel has no room for it. Tags keep clear of the
/// `crosses` at the top edge, which are given by their x. If they can, they also keep clear of curves: the callback
/// `curves` returns the intervals of y that curves cover within an interval of x.
pub fn placed(
    labels: &[Label],
    crosses: &[f64],
    curves: impl Fn(Interval) -> Vec<Interval>,
    [across, down]: [Interval; 2],
) -> Vec<Option<Point>> {
    let rows = down.widened(-HEIGHT / 2.0 - 2.0);
    let mut centres: Vec<Option<Point>> = vec![None; labels.len()];
    // The lowest first, so that those which give way upwards keep their order.
    let mut order: Vec<usize> = (0..labels.len()).collect();
    order.sort_by(|&a, &b| labels[b].at[1].total_cmp(&labels[a].at[1]));
    for (index, still_to_come) in order.into_iter().zip((0..labels.len()).rev()) {
        let Label { at: [x, y], width } = labels[index];
        let columns = across.widened(-width / 2.0 - GAP / 2.0);
        if rows.is_empty() || columns.is_empty() {
            continue;
        }
        let to_the_right = x + GAP + width / 2.0;
        let [x, y] = if to_the_right <= columns.high {
            [to_the_right, y]
        } else {
            [x - GAP / 2.0 - width / 2.0, y - GAP - HEIGHT / 4.0]
        };
        let highest = rows.low + HEIGHT * still_to_come as f64;
        let (x, y) = (columns.clamp(x), rows.clamp(y.max(highest)));
        let is_under_a_cross = crosses.iter().any(|at| (at - x).abs() < width / 2.0 + GAP);
        let is_free = |y: &f64| {
            let mut others = centres.iter().zip(labels);
            let hides_a_cross = is_under_a_cross && y - HEIGHT / 2.0 < down.low + CROSS;
            !hides_a_cross
                && others.all(|(centre, other)| {
                    centre.is_none_or(|[left, up]| {
                        (left - x).abs() > f64::midpoint(width, other.width)
                            || (up - y).abs() >= HEIGHT
                    })
                })
        };
        let moves = || (0..=(rows.span() / 2.0) as u32).map(|count| 2.0 * f64::from(count));
        let heights = moves().map(|by| y - by).chain(moves().map(|by| y + by));
        let mut free = heights.filter(|&y| rows.contains(y)).filter(is_free);
        let curves = curves(Interval::new(x, x).widened(width / 2.0));
        let is_clear = |to: &f64| {
            let is_on = |curve: &Interval| curve.widened(HEIGHT / 2.0).contains(*to);
            *to >= highest && (to - y).abs() <= MAX_SHIFT && !curves.iter().any(is_on)
        };
        let height = free.clone().find(is_clear).or_else(|| free.next());
        centres[index] = height.map(|y| [x, y]);
    }
    centres
}

#[cfg(test)]
mod tests {
    use super::*;

    fn label(at: Point, width: f64) -> Label {
        Label { at, width }
    }

    #[test]
    fn words_at_one_point_stay_apart_and_inside_until_there_is_no_room() {
        let frame = [Interval::new(0.0, 300.0), Interval::new(0.0, 70.0)];
        let centres = placed(&[label([300.0, -50.0], 100.0); 4], &[], |_| vec![], frame);
        assert_eq!(
            centres,
            [
                Some([246.0, 58.0]),
                Some([246.0, 38.0]),
                Some([246.0, 18.0]),
                None
            ]
        );
        assert_eq!(
            placed(
                &[label([10.0, 30.0], 100.0), label([10.0, 30.0], 400.0)],
                &[],
                |_| vec![],
                frame
            ),
            [Some([68.0, 32.0]), None]
        );
    }

    #[test]
    fn words_give_way_to_a_cross_at_the_top_edge() {
        let frame = [Interval::new(0.0, 300.0), Interval::new(0.0, 70.0)];
        let beside =
            |cross: f64| placed(&[label([300.0, 0.0], 100.0)], &[cross], |_| vec![], frame)[0];
        assert_eq!(beside(100.0), Some([246.0, 12.0]));
        assert_eq!(beside(250.0), Some([246.0, 24.0]));
    }

    #[test]
    fn words_move_off_a_curve_but_not_far() {
        let frame = [Interval::new(0.0, 300.0), Interval::new(0.0, 200.0)];
        let height_beside = |low: f64, high: f64| {
            let curves = |_| vec![Interval::new(low, high)];
            placed(&[label([300.0, 100.0], 100.0)], &[], curves, frame)[0].map(|[_, y]| y)
        };
        assert_eq!(height_beside(100.0, 100.0), Some(87.0));
        assert_eq!(height_beside(88.0, 100.0), Some(77.0));
        assert_eq!(height_beside(0.0, 100.0), Some(111.0));
        assert_eq!(height_beside(0.0, 200.0), Some(87.0));
        // Above this curve there is room for only one text, which must be that of the upper point.
        let labels = [label([300.0, 50.0], 100.0), label([300.0, 32.0], 100.0)];
        let centres = placed(&labels, &[], |_| vec![Interval::new(32.0, 38.0)], frame);
        assert_eq!(centres, [Some([246.0, 49.0]), Some([246.0, 19.0])]);
    }
}
