//! Places a sheet's titles, legends, figures and caption on its page. Lengths are in units, with y downwards.
//!
//! Text never shrinks to fit. Figures and panels that would be too narrow side by side go one under another.

mod panels;
mod rows;
mod words;

use self::rows::{Row, SheetPart};
use super::{Length, LengthUnit, Sheet, SheetCell};
use crate::figures::model::layout::{self, Area};
use crate::figures::model::{Figure, Interval, Mark, Point, Text, View};

const MARGIN: f64 = 12.0;
const SLIDE_MARGIN: f64 = 24.0;
const GAP_ABOVE_ROW: f64 = 4.0;
const GAP_BELOW_ROW: f64 = 8.0;
/// The default width of a whole view, and the mean height of its rows.
const DEFAULT_VIEW_SIZE: [f64; 2] = [1000.0, 260.0];
/// The room for a figure on a journal's page, less that for a short caption.
const JOURNAL_PAGE: [Length; 2] = [
    Length::new(19.0, LengthUnit::Cm),
    Length::new(21.0, LengthUnit::Cm),
];

/// The short piece of a mark that stands for it in a legend.
pub struct LegendSample<'a> {
    pub mark: &'a Mark,
    pub centre: Point,
    pub pen_scale: f64,
}

/// A figure, the view of it to paint, and its area on the page.
pub struct PlacedFigure {
    pub figure: Figure,
    pub view: View,
    pub area: Area,
}

/// A sheet with everything placed on the page, ready to paint.
#[derive(Default)]
pub struct Typeset<'a> {
    pub size: [f64; 2],
    pub texts: Vec<Text>,
    pub samples: Vec<LegendSample<'a>>,
    pub figures: Vec<PlacedFigure>,
    /// The height of each block of text: the heading, the titles of each row, and the caption.
    pub blocks: Vec<f64>,
    /// Whether some figure names the methods at the ends of its curves, so that the legend need not.
    has_end_labels: bool,
}

/// Places the contents of a `sheet` on its page.
pub fn typeset(sheet: &Sheet) -> Typeset<'_> {
    let ([base_width, base_height], across) = (default_size(sheet), across(sheet));
    let height = base_height * (across.span() / base_width).max(0.65);
    let mut rows = rows::rows(sheet, across, height);
    if sheet.is_for_print() {
        panels::letter(&mut rows);
        panels::share_x_axes(&mut rows);
        panels::align_titles(&mut rows);
    }
    let set = fitted(sheet, &rows, false);
    let has_end_labels = |PlacedFigure { figure, view, area }: &PlacedFigure| {
        layout::lay_out(figure, *view, *area, sheet.page.medium()).has_end_labels
    };
    if sheet.page.is_a_slide && set.figures.iter().any(has_end_labels) {
        return fitted(sheet, &rows, true);
    }
    set
}

/// Whether these `cells` would stand side by side on the `sheet`'s page.
#[cfg(not(target_family = "wasm"))]
pub fn fit_in_a_row(sheet: &Sheet, cells: &[SheetCell]) -> bool {
    rows::fit_in_a_row(sheet, &Vec::from_iter(cells), across(sheet))
}

/// Returns the interval of x between the page's margins.
fn across(sheet: &Sheet) -> Interval {
    let (default_font_size, margin) = (sheet.default_font_size(), margin(sheet));
    // Choosing another font size leaves the page's width on paper unchanged.
    let default_width = (default_size(sheet)[0] + 2.0 * margin) * default_font_size
        / sheet.page.font_size.unwrap_or(default_font_size);
    let width = sheet.page.size()[0].map_or(default_width, |width| {
        width.points() / sheet.points_per_unit()
    });
    Interval::new(margin, (width - margin).max(2.0 * margin))
}

fn margin(sheet: &Sheet) -> f64 {
    if sheet.page.is_a_slide {
        SLIDE_MARGIN
    } else {
        MARGIN
    }
}

/// Places the `rows`, with heights that fill the page if its height is fixed. Otherwise they have their preferred
/// heights, unless the figure is narrow enough for a journal's page and would be too tall for it.
fn fitted<'a>(sheet: &'a Sheet, rows: &[Row<'a>], has_end_labels: bool) -> Typeset<'a> {
    let units = |length: Length| length.points() / sheet.points_per_unit();
    let heights: Vec<Interval> = rows.iter().map(|row| heights_of(row)).collect();
    let place = |height: &dyn Fn(Interval) -> f64| {
        let set = Typeset {
            has_end_labels,
            ..Typeset::default()
        };
        set.with_rows(sheet, rows.iter().zip(heights.iter().copied().map(height)))
    };
    let mut set = place(&|heights| heights.high);
    let [width, natural] = set.size;
    if let Some(height) = sheet.page.size()[1].map(units) {
        let of_figures: f64 = heights.iter().map(|heights| heights.high).sum();
        let stretch = (1.0 + (height - natural) / of_figures).max(0.05);
        set = place(&|heights| stretch * heights.high);
        set.size[1] = height;
        return set;
    }
    let [max_width, max_height] = JOURNAL_PAGE.map(|length| units(length).floor());
    if sheet.is_for_print() && width <= max_width && natural > max_height {
        let spare: f64 = heights.iter().map(|heights| heights.span()).sum();
        let kept = (1.0 - (natural - max_height) / spare).max(0.0);
        set = place(&|heights| heights.at(kept));
    }
    set.size[1] = (set.size[1] - 1e-9).ceil();
    set
}

/// Returns the default total width of the sheet's figures, and the default height of one.
fn default_size(sheet: &Sheet) -> [f64; 2] {
    let SheetCell { figure, weight, .. } = &sheet.rows[0][0];
    let columns = sheet.rows[0].len();
    let facets = sheet.cells().map(|cell| cell.figure.facets.len()).max();
    let [width, height] = match (columns, facets.unwrap_or(0)) {
        _ if weight.is_some() => return DEFAULT_VIEW_SIZE,
        (1, 1) if figure.is_detailed => [900.0, 480.0],
        (1, facets) if figure.is_detailed => [160.0 + 450.0 * facets as f64, 420.0],
        (_, 0 | 1) if figure.is_square && figure.colour.is_none() => [500.0, 460.0],
        (1, 0 | 1) => [600.0, 360.0],
        (1, facets) => [340.0 + 200.0 * facets as f64, 340.0],
        _ => [440.0, 330.0],
    };
    [columns as f64 * width, height]
}

/// Whether the layout adapts to the page. A single plot on a page of default size has a fixed layout.
fn is_adaptive(sheet: &Sheet) -> bool {
    sheet.page.is_sized() || sheet.rows[0][0].weight.is_some()
}

/// Returns the heights of a `row`, from the smallest that is legible to the preferred one.
fn heights_of(row: &[SheetPart]) -> Interval {
    let higher = |all: Interval, part: &SheetPart| {
        Interval::new(
            all.low.max(part.heights.low),
            all.high.max(part.heights.high),
        )
    };
    row.iter().fold(Interval::new(0.0, 0.0), higher)
}

impl<'a> Typeset<'a> {
    /// Places the `rows` down the page, each with the height of its figures.
    fn with_rows<'r>(
        mut self,
        sheet: &'a Sheet,
        rows: impl Iterator<Item = (&'r Row<'a>, f64)>,
    ) -> Self
    where
        'a: 'r,
    {
        let (across, margin) = (across(sheet), margin(sheet));
        let shares_a_legend = is_adaptive(sheet) && sheet.cells().count() > 1;
        let mut bottom = self.heading(sheet, across, margin);
        if shares_a_legend {
            let legend_bottom = match &self.texts[..] {
                // A slide with no heading has room beside its equation.
                [equation] if sheet.heading.is_empty() => {
                    let room = Interval::new(across.low, across.high - equation.width() - MARGIN);
                    self.legend(sheet.cells(), room, margin + GAP_ABOVE_ROW)
                }
                _ => self.legend(sheet.cells(), across, bottom),
            };
            bottom = bottom.max(legend_bottom) + GAP_ABOVE_ROW;
        }
        let mut top = self.end_block(sheet, margin, bottom);
        for (row, height) in rows {
            let header = |part: &SheetPart<'a>| {
                let below = self.title(sheet, part, part.header?, top);
                let own_legend = part.header.filter(|_| !shares_a_legend);
                Some(self.legend(own_legend, part.across, below))
            };
            let bottom = row.iter().filter_map(header).fold(top, f64::max);
            top = self.end_block(sheet, top, bottom) + GAP_ABOVE_ROW;
            let placed = |(part, drop): (&SheetPart, f64)| PlacedFigure {
                figure: part.figure.clone(),
                view: part.view,
                area: [part.across, Interval::new(top + drop, top + height)],
            };
            (self.figures).extend(row.iter().zip(panels::drops(row)).map(placed));
            top += height + GAP_BELOW_ROW;
        }
        if sheet.page.is_bare || sheet.page.is_a_slide {
            top -= GAP_BELOW_ROW;
        } else {
            let bottom = self.caption(sheet, across, top);
            top = self.end_block(sheet, top, bottom);
        }
        self.size = [across.high + margin, top + margin];
        self
    }

    /// Records a block of text from `top` to `bottom`, and returns where it ends once it has the sheet's minimum height
    /// for that block.
    fn end_block(&mut self, sheet: &Sheet, top: f64, bottom: f64) -> f64 {
        let kept = sheet.min_block_heights.get(self.blocks.len());
        let height = (bottom - top).max(kept.copied().unwrap_or(0.0));
        self.blocks.push(height);
        top + height
    }
}
