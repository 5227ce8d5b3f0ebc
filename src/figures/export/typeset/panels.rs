//! Makes one figure of several panels: letters them, and lines up those that share an axis.

use super::rows::{Row, SheetPart};
use crate::figures::model::Interval;
use crate::figures::model::layout::{self, Area, Medium};

/// Letters the panels in the order of reading, if there are several.
pub fn letter(rows: &mut [Row]) {
    let panels = |part: &SheetPart| part.figure.facets.len().max(1);
    if rows.iter().flatten().map(panels).sum::<usize>() < 2 {
        return;
    }
    let mut next = 0;
    for part in rows.iter_mut().flatten() {
        if part.figure.facets.is_empty() || part.figure.is_in_a_column {
            part.letter = Some(next);
        } else {
            part.figure.placement.first_letter = Some(next);
        }
        next += panels(part);
    }
}

/// Leaves out the labels of each x axis that the row below repeats.
pub fn share_x_axes(rows: &mut [Row]) {
    for index in 1..rows.len() {
        let (upper, lower) = (&rows[index - 1], &rows[index]);
        if upper.len() == lower.len()
            && upper
                .iter()
                .zip(lower)
                .all(|(one, other)| have_one_x_axis(one, other))
        {
            for part in &mut rows[index - 1] {
                let before = frames(part)[0][1].high;
                part.figure.placement.shares_x = true;
                part.heights = part.heights.shifted(before - frames(part)[0][1].high);
            }
        }
    }
}

fn have_one_x_axis(one: &SheetPart, other: &SheetPart) -> bool {
    let edges = |part| -> Vec<[i64; 2]> {
        let rounded = |[across, _]: Area| [across.low, across.high].map(|edge| edge.round() as i64);
        frames(part).into_iter().map(rounded).collect()
    };
    // The width of a square depends on its height, which is not yet known.
    !(one.figure.is_square || other.figure.is_square)
        && one.figure.x.reads_like(&other.figure.x)
        && one.view.x == other.view.x
        && edges(one) == edges(other)
}

/// Moves the titles in each row that shares its y axis to the edges of their panels.
pub fn align_titles(rows: &mut [Row]) {
    for part in rows.iter_mut().filter(|row| shares_y(row)).flatten() {
        part.title_left = frames(part)[0][0].low;
    }
}

fn shares_y(row: &[SheetPart]) -> bool {
    row.iter().any(|part| part.figure.placement.shares_y)
}

/// Returns how far each part of a `row` must start below its top, so that panels on one y axis are level whatever the
/// notes above them.
pub fn drops(row: &[SheetPart]) -> Vec<f64> {
    if !shares_y(row) {
        return vec![0.0; row.len()];
    }
    let tops: Vec<f64> = row.iter().map(|part| frames(part)[0][1].low).collect();
    let lowest = tops.iter().copied().fold(0.0, f64::max);
    tops.iter().map(|top| lowest - top).collect()
}

/// Returns the frames of a part's panels at its preferred height, measured from its top.
fn frames(part: &SheetPart) -> Vec<Area> {
    let area = [part.across, Interval::new(0.0, part.heights.high)];
    let panels = layout::lay_out(&part.figure, part.view, area, Medium::Page).panels;
    panels.iter().map(|panel| panel.frame).collect()
}
