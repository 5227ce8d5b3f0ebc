//! Decides whether a first row of whole numbers is data, the labels 0, 1, 2 that pandas gives its columns, or a count.

use super::body::Body;
use super::cells::Separator;
use super::layout::{COUNT, LABELS};
use super::lines::Line;
use crate::formats::import::names;

/// The verdict on the first row of a table with no header.
pub enum FirstRow {
    Data,
    /// The row could be labels or a count, but nothing shows that it is.
    ProbablyData,
    /// There are signs both that the row is data and that it is not.
    Unclear,
    /// The row is not data. The text says what it is taken for.
    TakenFor(&'static str),
}

/// Whether the `first` row gives the size of the data, as `16 6.28` may: its width differs from that of the next row,
/// and its first cell is the number of rows, or of points on each axis.
pub fn is_a_size_header<'a>(
    first: Line,
    rest: impl Iterator<Item = Line<'a>> + Clone,
    separator: Separator,
) -> bool {
    let next = rest.clone().next();
    let next = next.and_then(|next| Some(next.count_cells(next.separator_of_numbers()?).cells));
    let cells = first.names(separator);
    let count = cells.first().and_then(|cell| cell.parse::<usize>().ok());
    next.is_some_and(|width| width != cells.len())
        && count.is_some_and(|count| counts(count, rest.count()))
}

/// Whether `count` could be the number of `rows`, or the number of points on each axis of a grid with that many.
fn counts(count: usize, rows: usize) -> bool {
    count >= 4 && (1..=3).any(|dim| count.checked_pow(dim) == Some(rows))
}

/// Decides whether the `first` row of the `body` is data, by how well its values fit the other rows.
pub fn classify(first: Line, separator: Separator, body: &Body) -> FirstRow {
    let (cells, rest) = (first.names(separator), body.height() - 1);
    let is_labels = cells.first().is_some_and(|cell| cell == "0") && names::are_numbered(&cells);
    let is_count = cells
        .first()
        .and_then(|cell| cell.parse().ok())
        .is_some_and(|count| counts(count, rest));
    if rest < 4 || !(is_labels || is_count) {
        return FirstRow::Data;
    }
    // In periodic data, the row before the first is the last.
    let at = |row: usize, column: usize| body.numbers[row % (rest + 1) * body.width + column];
    let step = |row: usize, column: usize| at(row + 1, column) - at(row, column);
    let stands_out = |row: usize, column: usize| {
        let largest = (1..rest)
            .map(|row| step(row, column).abs())
            .fold(0.0, f64::max);
        step(row, column).abs() > 1.01 * largest
    };
    let is_an_outlier = |&column: &usize| stands_out(0, column) && stands_out(rest, column);
    // The fourth differences through the first row are small beside the steps next to it. Where the data are flat,
    // any 0 fits, and that shows nothing. Data between walls may jump from the last row to the first.
    let lies_on_the_curve = |column: usize| {
        let fourth = |row: usize| {
            (step(row + 3, column)
                - step(row, column)
                - 3.0 * (step(row + 2, column) - step(row + 1, column)))
            .abs()
        };
        if stands_out(rest, column) {
            return fourth(0) < 0.1 * step(0, column).abs();
        }
        (rest - 2..=rest)
            .all(|row| fourth(row) < 0.5 * step(0, column).abs().min(step(rest, column).abs()))
    };
    // The first row has equal neighbours, as at the trough of a wave that is too coarsely sampled to show more.
    let is_between_equals = (at(1, 0) - at(rest, 0)).abs() < 1e-3 * step(0, 0).abs();
    // A table of 2ᵏ + 1 rows probably has one too many, unless its last row repeats the first.
    let is_closed =
        (0..body.width).all(|column| step(rest, column).abs() < 1e-3 * step(0, column).abs());
    let has_a_point_too_many = rest >= 8 && rest.is_power_of_two() && !is_closed;
    let outliers = (0..body.width).filter(is_an_outlier).count();
    let has_bare = body.has_bare_integers;
    // A program that writes 1.0 elsewhere would not write a value as 0.
    let is_written_otherwise = body.has_integers_with_point && !has_bare;
    if outliers == 0 && (0..body.width).any(lies_on_the_curve) {
        FirstRow::Data
    } else if outliers > 1
        || (outliers == 1 && (is_count || !has_bare))
        || (is_written_otherwise && has_a_point_too_many)
    {
        FirstRow::TakenFor(if is_count { COUNT } else { LABELS })
    } else if has_a_point_too_many && !has_bare && !is_between_equals && body.width == 1 {
        FirstRow::Unclear
    } else if has_bare && !has_a_point_too_many {
        FirstRow::Data
    } else {
        FirstRow::ProbablyData
    }
}
