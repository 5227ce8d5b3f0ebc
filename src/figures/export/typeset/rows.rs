//! Breaks a sheet's figures into rows that fit across the page.

use itertools::Itertools;

use super::is_adaptive;
use crate::figures::export::{Sheet, SheetCell};
use crate::figures::model::layout;
use crate::figures::model::{Figure, Interval, View};

/// The minimum width of a panel that has tags at the ends of its curves.
const MIN_WIDTH_WITH_TAGS: f64 = 450.0;

/// A cell's figure, or some of its panels, in its place across the page.
pub struct SheetPart<'a> {
    /// The cell, if its title and legend stand above this part.
    pub header: Option<&'a SheetCell>,
    /// The index of the letter before its title, if it has one.
    pub letter: Option<usize>,
    pub figure: Figure,
    pub view: View,
    pub across: Interval,
    /// The x at which its title begins.
    pub title_left: f64,
    /// Its heights, from the smallest that is legible to the preferred one.
    pub heights: Interval,
}

pub type Row<'a> = Vec<SheetPart<'a>>;

/// Returns the sheet's rows, broken where the page is too narrow. Their mean height is `height`, unless they need more.
pub fn rows(sheet: &Sheet, across: Interval, height: f64) -> Vec<Row<'_>> {
    let weight_of = |row: &[SheetCell]| -> f64 { row.iter().map(weight).sum() };
    let whole: f64 = sheet.rows.iter().map(|row| weight_of(row)).sum();
    let mut rows = Vec::new();
    for row in &sheet.rows {
        let height = height * sheet.rows.len() as f64 * weight_of(row) / whole;
        let fit = |cells: &[&SheetCell]| fit_in_a_row(sheet, cells, across);
        let mut cells: Vec<&SheetCell> = row.iter().collect();
        if !fit(&cells) {
            // Each method then keeps its column.
            cells.sort_by_key(|cell| row.iter().position(|first| first.plot == cell.plot));
        }
        // Panels that share their axes look best in a full grid, unless that would be one long column.
        let is_full = |part: &[&SheetCell]| cells.len().is_multiple_of(part.len()) && fit(part);
        let grid: Vec<_> = split_evenly(&cells, is_full).collect();
        let is_a_grid = shares_y(sheet) && (grid[0].len() > 1 || cells.len() <= 3);
        for cells in if is_a_grid {
            grid
        } else {
            split_evenly(&cells, fit).collect()
        } {
            match cells {
                [cell] => rows.extend(strips(sheet, cell, across, height)),
                _ => rows.push(side_by_side(sheet, cells, across, height)),
            }
        }
    }
    rows
}

/// Whether the `cells` are legible side by side.
pub fn fit_in_a_row(sheet: &Sheet, cells: &[&SheetCell], across: Interval) -> bool {
    fits(sheet, min_widths(sheet, cells).iter().sum(), across)
}

/// Whether the figures of each row have the same y axis, so that only the first needs to label it. If some row has
/// not, none shares its axis, or the columns would not line up.
fn shares_y(sheet: &Sheet) -> bool {
    let is_plain = |SheetCell { figure, .. }: &SheetCell| {
        figure.facets.len() <= 1 && figure.colour.is_none() && !figure.is_square
    };
    let are_alike = |(one, other): (&SheetCell, &SheetCell)| {
        (is_plain(one) && is_plain(other))
            && one.figure.y.reads_like(&other.figure.y)
            && one.view().y == other.view().y
    };
    sheet.is_for_print() && (sheet.rows.iter()).all(|row| row.iter().tuple_windows().all(are_alike))
}

/// Returns the width that each of the `cells` needs in one row.
fn min_widths(sheet: &Sheet, cells: &[&SheetCell]) -> Vec<f64> {
    let shares_y = shares_y(sheet);
    let width = |(index, SheetCell { figure, .. }): (usize, &SheetCell)| {
        let saved = if shares_y && index > 0 {
            layout::y_axis_width(figure)
        } else {
            0.0
        };
        layout::min_width(figure, &figure.facets) - saved
    };
    cells.iter().copied().enumerate().map(width).collect()
}

/// Whether content of this minimum `width` fits in one row. A page of fixed height has little room for more rows, so
/// there the content may be squeezed.
fn fits(sheet: &Sheet, width: f64, across: Interval) -> bool {
    let squeeze = if sheet.page.size()[1].is_some() {
        0.8
    } else {
        1.0
    };
    squeeze * width <= across.span()
}

/// Splits `items` into the fewest groups of about equal size that all `fit`.
fn split_evenly<T>(items: &[T], fit: impl Fn(&[T]) -> bool) -> impl Iterator<Item = &[T]> {
    let mut sizes = (1..items.len()).map(|groups| items.len().div_ceil(groups));
    items.chunks(
        sizes
            .find(|&size| items.chunks(size).all(&fit))
            .unwrap_or(1),
    )
}

fn weight(cell: &SheetCell) -> f64 {
    cell.weight.unwrap_or(1.0)
}

/// Places `cells` in one row. Each gets its weight's share of the width, but no less than it needs.
fn side_by_side<'a>(
    sheet: &Sheet,
    cells: &[&'a SheetCell],
    across: Interval,
    height: f64,
) -> Row<'a> {
    let (mut least, shares_y) = (min_widths(sheet, cells), shares_y(sheet));
    let (needed, weights): (f64, f64) =
        (least.iter().sum(), cells.iter().copied().map(weight).sum());
    let wishes: Vec<f64> = if shares_y {
        // Panels on one axis are equally wide.
        vec![1.0; cells.len()]
    } else {
        let squeeze = (across.span() / needed).min(1.0);
        for width in &mut least {
            *width *= squeeze;
        }
        let wish = |(cell, least): (&&SheetCell, &f64)| {
            (across.span() * weight(cell) / weights - least).max(0.0)
        };
        cells.iter().zip(&least).map(wish).collect()
    };
    let granted =
        (across.span() - least.iter().sum::<f64>()) / wishes.iter().sum::<f64>().max(1e-6);
    let mut left = across.low;
    let part = |(index, &cell): (usize, &&'a SheetCell)| {
        let own = Interval::new(left, left + least[index] + granted * wishes[index]);
        left = own.high;
        let mut figure = cell.figure.clone();
        figure.placement.shares_y = shares_y && index > 0;
        SheetPart::new(sheet, cell, figure, own, height)
    };
    cells.iter().enumerate().map(part).collect()
}

/// Returns one row for a cell that has the whole width, or several rows if its panels do not fit in one.
fn strips<'a>(sheet: &Sheet, cell: &'a SheetCell, across: Interval, height: f64) -> Vec<Row<'a>> {
    let whole = &cell.figure;
    if fit_in_a_row(sheet, &[cell], across) || whole.facets.len() < 2 {
        return vec![vec![SheetPart::new(
            sheet,
            cell,
            whole.clone(),
            across,
            height,
        )]];
    }
    let fit = |facets: &[_]| fits(sheet, layout::min_width(whole, facets), across);
    let strip = |(index, facets): (usize, &[_])| {
        let mut figure = Figure {
            facets: facets.into(),
            ..whole.clone()
        };
        (figure.notes).retain(|note| index == 0 || note.owner.is_some());
        vec![SheetPart {
            header: (index == 0).then_some(cell),
            ..SheetPart::new(sheet, cell, figure, across, 0.85 * height)
        }]
    };
    split_evenly(&whole.facets, fit)
        .enumerate()
        .map(strip)
        .collect()
}

impl<'a> SheetPart<'a> {
    fn new(
        sheet: &Sheet,
        cell: &'a SheetCell,
        mut figure: Figure,
        across: Interval,
        height: f64,
    ) -> Self {
        let (page, view) = (&sheet.page, cell.view());
        // A slide labels its curves beside the plot.
        if is_adaptive(sheet) && !page.is_a_slide {
            move_tags(sheet, &mut figure, view, across.span());
        }
        if page.is_bare {
            figure.notes.clear();
        }
        let mut heights = Interval::new(height, height);
        if is_adaptive(sheet) {
            let useful = layout::useful_heights(&figure, view, across.span(), page.min_font_size());
            heights = Interval::new(useful.low, useful.clamp(height));
        }
        Self {
            header: Some(cell),
            letter: None,
            title_left: across.low,
            figure,
            view,
            across,
            heights,
        }
    }
}

/// Moves the tags of a `figure` of this `width` out of the way of its curves.
fn move_tags(sheet: &Sheet, figure: &mut Figure, view: View, width: f64) {
    let is_wide = width >= MIN_WIDTH_WITH_TAGS * figure.facets.len().max(1) as f64;
    let are_few = figure.tags_in(figure.facets.first()).count() <= 2;
    if sheet.page.height.is_some() && !is_wide && !are_few {
        // Their lines above the plot would leave it no height.
        figure.tags.retain(|tag| tag.value.is_none());
    }
    // In a film the tags follow the ends of the curves, where there is room for them.
    if !(sheet.is_of_a_film && is_wide && are_few) {
        figure.tags_to_notes(view.x);
    }
}
