//! Places a sheet's titles, legends, figures and caption on its page. Lengths are in units, with y downwards.
//!
//! Text never shrinks to fit. Figures and panels that would be too narrow side by side go one under another.

use itertools::Itertools;

use super::{Sheet, SheetCell};
use crate::figures::model::layout::{self, Area};
use crate::figures::model::{Figure, Interval, Mark, Point, TICK_SIZE, Text, Tone, View, font};

const MARGIN: f64 = 12.0;
const TITLE: TextStyle = TextStyle {
    size: 16.0,
    line_height: 21.0,
    is_verbatim: false,
};
const CAPTION: TextStyle = TextStyle {
    size: 13.0,
    line_height: 18.0,
    is_verbatim: false,
};
const GAP_ABOVE_ROW: f64 = 4.0;
const GAP_BELOW_ROW: f64 = 8.0;
/// The default width of a whole view, and the mean height of its rows.
const DEFAULT_VIEW_SIZE: [f64; 2] = [1000.0, 260.0];
/// The minimum width of a panel that has tags at the ends of its curves.
const MIN_WIDTH_WITH_TAGS: f64 = 450.0;

#[derive(Clone, Copy)]
struct TextStyle {
    size: f64,
    line_height: f64,
    /// Whether the text is the user's own.
    is_verbatim: bool,
}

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
}

/// A cell's figure, or some of its panels, in its place across the page.
struct SheetPart<'a> {
    /// The cell, if its title and legend stand above this part.
    header: Option<&'a SheetCell>,
    figure: Figure,
    view: View,
    across: Interval,
    /// The preferred height.
    height: f64,
}

/// Places the contents of a `sheet` on its page.
pub fn typeset(sheet: &Sheet) -> Typeset<'_> {
    let (page, unit) = (&sheet.page, sheet.points_per_unit());
    let [base_width, base_height] = default_size(sheet);
    // Choosing another font size leaves the page's width on paper unchanged.
    let default_width = (base_width + 2.0 * MARGIN) * sheet.default_font_size()
        / page.font_size.unwrap_or(sheet.default_font_size());
    let width = page
        .width
        .map_or(default_width, |width| width.points() / unit);
    let across = Interval::new(MARGIN, (width - MARGIN).max(2.0 * MARGIN));
    let height = base_height * (across.span() / base_width).max(0.65);
    let rows = rows(sheet, across, height);

    let natural = Typeset::new(sheet, &rows, across, 1.0);
    let Some(height) = page.height.map(|height| height.points() / unit) else {
        return Typeset {
            size: [width, natural.size[1].ceil()],
            ..natural
        };
    };
    let of_figures: f64 = rows.iter().map(|row| height_of(row)).sum();
    let stretch = 1.0 + (height - natural.size[1]) / of_figures;
    Typeset {
        size: [width, height],
        ..Typeset::new(sheet, &rows, across, stretch.max(0.05))
    }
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
        _ => [440.0, 290.0],
    };
    [columns as f64 * width, height]
}

/// Returns the sheet's rows, broken where the page is too narrow. Their mean height is `height`, unless they need more.
fn rows(sheet: &Sheet, across: Interval, height: f64) -> Vec<Vec<SheetPart<'_>>> {
    let weight_of = |row: &[SheetCell]| -> f64 { row.iter().map(weight).sum() };
    let whole: f64 = sheet.rows.iter().map(|row| weight_of(row)).sum();
    let mut rows = Vec::new();
    for row in &sheet.rows {
        let height = height * sheet.rows.len() as f64 * weight_of(row) / whole;
        let fit =
            |cells: &[&SheetCell]| fits(sheet, cells.iter().copied().map(min_width).sum(), across);
        let mut cells: Vec<&SheetCell> = row.iter().collect();
        if !fit(&cells) {
            // Each method then keeps its column.
            cells.sort_by_key(|cell| row.iter().position(|first| first.plot == cell.plot));
        }
        for cells in split_evenly(&cells, fit) {
            match cells {
                [cell] => rows.extend(strips(sheet, cell, across, height)),
                _ => rows.push(side_by_side(sheet, cells, across, height)),
            }
        }
    }
    rows
}

/// Whether content of this minimum `width` fits in one row. A page of fixed height has little room for more rows, so
/// there the content may be squeezed.
fn fits(sheet: &Sheet, width: f64, across: Interval) -> bool {
    let squeeze = if sheet.page.height.is_some() {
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

fn min_width(cell: &SheetCell) -> f64 {
    layout::min_width(&cell.figure, &cell.figure.facets)
}

/// Places `cells` in one row. Each gets its weight's share of the width, but no less than it needs.
fn side_by_side<'a>(
    sheet: &Sheet,
    cells: &[&'a SheetCell],
    across: Interval,
    height: f64,
) -> Vec<SheetPart<'a>> {
    let sum = |of: &dyn Fn(&SheetCell) -> f64| -> f64 { cells.iter().copied().map(of).sum() };
    let squeeze = (across.span() / sum(&min_width)).min(1.0);
    let least = |cell: &SheetCell| squeeze * min_width(cell);
    let wish =
        |cell: &SheetCell| (across.span() * weight(cell) / sum(&weight) - least(cell)).max(0.0);
    let granted = (across.span() - sum(&least)) / sum(&wish).max(1e-6);
    let mut left = across.low;
    let part = |cell: &'a SheetCell| {
        let own = Interval::new(left, left + least(cell) + granted * wish(cell));
        left = own.high;
        SheetPart::new(sheet, cell, cell.figure.clone(), own, height)
    };
    cells.iter().copied().map(part).collect()
}

/// Returns one row for a cell that has the whole width, or several rows if its panels do not fit in one.
fn strips<'a>(
    sheet: &Sheet,
    cell: &'a SheetCell,
    across: Interval,
    height: f64,
) -> Vec<Vec<SheetPart<'a>>> {
    let whole = &cell.figure;
    if fits(sheet, min_width(cell), across) || whole.facets.len() < 2 {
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
        mut height: f64,
    ) -> Self {
        let (page, view) = (&sheet.page, cell.view());
        // In a film the tags follow the ends of the curves, where there is room for them.
        let panels = figure.facets.len().max(1);
        let is_wide = across.span() >= MIN_WIDTH_WITH_TAGS * panels as f64;
        let are_few = figure.tags_in(figure.facets.first()).count() <= 2;
        if page.height.is_some() && !is_wide && !are_few {
            // Their lines above the plot would leave it no height.
            figure.tags.retain(|tag| tag.value.is_none());
        }
        if is_adaptive(sheet) && !(sheet.is_of_a_film && is_wide && are_few) {
            tags_to_notes(&mut figure, view.x);
        }
        if page.is_bare {
            figure.notes.clear();
        }
        if is_adaptive(sheet) {
            let useful = layout::useful_heights(&figure, view, across.span(), page.min_font_size());
            height = useful.clamp(height);
        }
        Self {
            header: Some(cell),
            figure,
            view,
            across,
            height,
        }
    }
}

/// Turns the tags at the ends of curves into notes above the plot, where they hide nothing. Tags outside the x interval
/// `across` are dropped.
fn tags_to_notes(Figure { tags, notes, y, .. }: &mut Figure, across: Interval) {
    tags.retain(|tag| across.widened(1e-9 * across.span()).contains(tag.at[0]));
    notes.retain(|note| !note.is_blank() || tags.is_empty());
    tags.retain(|tag| tag.to_note(y).map(|note| notes.push(note)).is_none());
}

/// Whether the layout adapts to the page. A single plot on a page of default size has a fixed layout.
fn is_adaptive(sheet: &Sheet) -> bool {
    sheet.page.is_sized() || sheet.rows[0][0].weight.is_some()
}

fn height_of(row: &[SheetPart]) -> f64 {
    row.iter().map(|part| part.height).fold(0.0, f64::max)
}

impl<'a> Typeset<'a> {
    /// Places the `rows` down the page, with the figures at `stretch` times their preferred height.
    fn new(sheet: &'a Sheet, rows: &[Vec<SheetPart<'a>>], across: Interval, stretch: f64) -> Self {
        let mut set = Self::default();
        let is_bare = sheet.page.is_bare;
        let shares_a_legend = is_adaptive(sheet) && sheet.cells().count() > 1;
        let style_of = |title: &str| TextStyle {
            is_verbatim: sheet.has_own_title && title == sheet.title,
            ..TITLE
        };
        let mut bottom = set.paragraph(&sheet.heading, style_of(&sheet.heading), across, MARGIN);
        if shares_a_legend {
            bottom = set.legend(sheet.cells(), across, bottom) + GAP_ABOVE_ROW;
        }
        let mut top = set.end_block(sheet, MARGIN, bottom);
        for row in rows {
            let header = |part: &SheetPart<'a>| {
                let cell = part.header?;
                let title = if is_bare {
                    &cell.label
                } else {
                    &cell.figure.title
                };
                let below = set.paragraph(title, style_of(title), part.across, top);
                let own_legend = (!shares_a_legend).then_some(cell);
                Some(set.legend(own_legend, part.across, below))
            };
            let bottom = row.iter().filter_map(header).fold(top, f64::max);
            top = set.end_block(sheet, top, bottom) + GAP_ABOVE_ROW;
            let down = Interval::new(top, top + stretch * height_of(row));
            let placed = |part: &SheetPart| PlacedFigure {
                figure: part.figure.clone(),
                view: part.view,
                area: [part.across, down],
            };
            set.figures.extend(row.iter().map(placed));
            top = down.high + GAP_BELOW_ROW;
        }
        if is_bare {
            top -= GAP_BELOW_ROW;
        } else {
            let size = CAPTION.size.max(sheet.page.min_font_size());
            let bottom = set.paragraph(&sheet.caption, TextStyle { size, ..CAPTION }, across, top);
            top = set.end_block(sheet, top, bottom);
        }
        set.size[1] = top + MARGIN;
        set
    }

    /// Records a block of text from `top` to `bottom`, and returns where it ends once it has the sheet's minimum height
    /// for that block.
    fn end_block(&mut self, sheet: &Sheet, top: f64, bottom: f64) -> f64 {
        let kept = sheet.min_block_heights.get(self.blocks.len());
        let height = (bottom - top).max(kept.copied().unwrap_or(0.0));
        self.blocks.push(height);
        top + height
    }

    /// Wraps and places a `text` from `top` down, and returns the y of its bottom.
    fn paragraph(&mut self, text: &str, style: TextStyle, across: Interval, top: f64) -> f64 {
        let TextStyle {
            size,
            line_height,
            is_verbatim,
        } = style;
        let mut bottom = top;
        for words in font::hard_wrapped(text, size, across.span() - MARGIN) {
            let at = [across.low, bottom + line_height / 2.0];
            self.texts.push(if is_verbatim {
                Text::verbatim(words, at, size)
            } else {
                Text::new(words, at, 0.0, size, Tone::Plain)
            });
            bottom += line_height;
        }
        bottom
    }

    /// Places one legend for all the `cells` from `top` down, and returns the y of its bottom.
    fn legend(
        &mut self,
        cells: impl IntoIterator<Item = &'a SheetCell>,
        across: Interval,
        top: f64,
    ) -> f64 {
        const SAMPLE: f64 = 36.0;
        let (mut x, mut bottom, line) = (f64::INFINITY, top, TITLE.line_height);
        let style = TextStyle {
            size: TICK_SIZE,
            ..TITLE
        };
        let entries = cells.into_iter().flat_map(|SheetCell { figure, .. }| {
            (figure.legend()).map(|(name, mark)| (name, mark, figure.pen_scale))
        });
        for (name, mark, pen_scale) in entries.unique_by(|&(name, ..)| name) {
            let width = SAMPLE + font::width(name, TICK_SIZE);
            if x + width > across.high - MARGIN {
                (x, bottom) = (across.low, bottom + line);
            }
            let centre = [x + 15.0, bottom - line / 2.0];
            self.samples.push(LegendSample {
                mark,
                centre,
                pen_scale,
            });
            let room = Interval::new(x + SAMPLE, across.high + 1e-6);
            bottom = bottom.max(self.paragraph(name, style, room, bottom - line));
            x += width + 16.0;
        }
        bottom
    }
}
