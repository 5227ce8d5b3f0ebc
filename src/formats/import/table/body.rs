//! Reads the rows of a table into numbers.

use super::cells::{Separator, Splitter};
use super::layout::TableLayout;
use super::lines::Line;
use crate::Grid;
use crate::formats::OnProgress;
use crate::formats::import::array::{self, MAX_PARTS};
use crate::formats::import::contents::RowBreak;
use crate::formats::import::error::{ArrayFault, ImportError, UnreadableError};
use crate::formats::import::numbers::{self, DecimalMarks, number};
use crate::formats::import::{Role, names};
use crate::formats::text::{quoted, shortened};
use crate::settings::Notice;

/// What was noticed about a column while its cells were read.
#[derive(Clone, Default)]
pub struct ColumnInfo {
    /// The fault of the column's first cell that is not a finite number.
    pub fault: Option<ArrayFault>,
    pub has_numbers: bool,
    pub marks: DecimalMarks,
}

/// The numbers in a table's rows.
#[derive(Default)]
pub struct Body {
    /// The values, row after row. A cell that is not a finite number is NaN.
    pub numbers: Vec<f64>,
    pub width: usize,
    /// The facts about each column. In a wide table with no header, the last entry stands for all the remaining
    /// columns.
    pub columns: Vec<ColumnInfo>,
    /// The first row, and each row that does not directly follow the one before it in the file.
    pub breaks: Vec<RowBreak>,
    /// Whether any whole number below the first row is written without a decimal mark, as `1`.
    pub has_bare_integers: bool,
    /// Whether any whole number below the first row is written with a decimal mark, as `1.0`.
    pub has_integers_with_point: bool,
    pub notices: Vec<Notice>,
}

impl Body {
    /// Parses the `rows` of a table. `line_count` is the number of lines in the whole file.
    pub fn read<'a>(
        rows: impl Iterator<Item = Line<'a>> + Clone,
        layout: &TableLayout,
        line_count: usize,
        on_progress: OnProgress,
    ) -> Result<Self, ImportError> {
        let first = rows.clone().next();
        let names: Vec<String> = layout
            .names
            .iter()
            .map(|name| names::canonical(name))
            .collect();
        let width = if names.is_empty() {
            first.map_or(1, |first| first.count_cells(layout.separator).cells.max(1))
        } else {
            names.len()
        };
        // In a wide table, room for the blank lines and comments would waste much memory.
        let height = if width > 8 {
            rows.clone().count()
        } else {
            line_count
        };
        let mut body = Self {
            numbers: array::allocate(width.saturating_mul(height))?,
            width,
            columns: vec![ColumnInfo::default(); width.min(names.len().max(MAX_PARTS + 1))],
            ..Self::default()
        };
        let mut splitter = Splitter::new(layout.separator);
        let mut groups = RowFilter::all(&names, layout.separator, &rows);
        // A last column that has no role may hold remarks, which some rows lack and others spread over several cells.
        let may_have_remarks = width > 1 && names.last().is_some_and(|name| !names::is_known(name));
        let (mut first_uneven, mut has_a_full_row) = (None, false);
        let mut last_line = None;
        for (index, line) in rows
            .filter(|&line| groups.iter_mut().all(|group| group.admits(line)))
            .enumerate()
        {
            if index == 3 * Grid::MAX_POINTS {
                return Err(UnreadableError::TooManyRows { line: line.number }.into());
            }
            let count = splitter.split(line.text, |column, cell| {
                body.take(line.number, &names, column, cell);
            });
            has_a_full_row |= count >= width;
            let may_be_short = layout.separator == Separator::None
                || (layout.separator != Separator::Spaces && !layout.goes_by_order);
            if count > width || (count < width && !may_be_short) {
                let error = match first {
                    Some(first) if names.is_empty() => UnreadableError::WidthUnlikeFirstRow {
                        line: line.number,
                        cells: count,
                        first_line: first.number,
                        width,
                    },
                    _ => UnreadableError::WidthUnlikeHeader {
                        line: line.number,
                        cells: count,
                        width,
                    },
                };
                if !may_have_remarks || count + 1 < width {
                    return Err(error.into());
                }
                first_uneven.get_or_insert(error);
            }
            for column in body.numbers.len() - index * width..width {
                body.take(line.number, &names, column, "");
            }
            if last_line.replace(line.number) != Some(line.number - 1) {
                body.breaks.push(RowBreak {
                    row: index as u32,
                    line: line.number as u32,
                });
            }
            if index % (1 + (1 << 16) / width) == 0 {
                on_progress(line.number as f64 / line_count as f64);
            }
        }
        // A number in the last column shows that it holds no remarks, and that some cell has slipped. If no row
        // fills it, spaces do not show which of several columns with no role is the empty one.
        let lacks_a_column = layout.separator == Separator::Spaces
            && !has_a_full_row
            && names.iter().filter(|name| !names::is_known(name)).count() > 1;
        if let Some(error) = first_uneven
            && (body.columns[width - 1].has_numbers || lacks_a_column)
        {
            return Err(error.into());
        }
        body.notices
            .extend(groups.iter().filter_map(RowFilter::notice));
        Ok(body)
    }

    pub fn height(&self) -> usize {
        self.numbers.len() / self.width
    }

    pub fn drop_the_first_row(&mut self) {
        self.numbers.drain(..self.width);
        if self.breaks.get(1).is_some_and(|gap| gap.row == 1) {
            self.breaks.remove(0);
        }
        for RowBreak { row, line } in &mut self.breaks {
            (*row, *line) = (row.saturating_sub(1), *line + u32::from(*row == 0));
        }
    }

    /// Appends the value of a `cell` in the column `index`, and updates the facts about that column.
    fn take(&mut self, line: usize, names: &[String], index: usize, cell: &str) {
        if index >= self.width {
            return;
        }
        let last = self.columns.len() - 1;
        let (column, read) = (&mut self.columns[index.min(last)], number(cell));
        column.has_numbers |= read.is_some() || cell.is_empty() && names.is_empty();
        let Some(value) = read.filter(|value| value.is_finite()) else {
            column.fault.get_or_insert_with(|| {
                let name = names.get(index).filter(|name| !name.is_empty());
                numbers::fault(
                    line,
                    &name.map_or("a cell".into(), |name| shortened(name, 60)),
                    cell,
                )
            });
            return self.numbers.push(f64::NAN);
        };
        column.marks.record(line, cell);
        if cell.len() < 12 && value.fract() == 0.0 && self.numbers.len() >= self.width {
            let has_a_point = cell.contains(['.', ',']);
            self.has_integers_with_point |= has_a_point;
            self.has_bare_integers |= !has_a_point;
        }
        self.numbers.push(value);
    }
}

/// Lets through only the rows that have the first row's value in one column, such as those of the first method.
struct RowFilter {
    column: usize,
    /// The plural noun for the column's values, such as `methods`.
    kind: &'static str,
    splitter: Splitter,
    first: Option<String>,
    has_others: bool,
}

impl RowFilter {
    /// Makes a filter for each column that tells several waves in the `rows` apart.
    fn all<'a>(
        names: &[String],
        separator: Separator,
        rows: &(impl Iterator<Item = Line<'a>> + Clone),
    ) -> Vec<Self> {
        // Otherwise a column “T” may be a temperature, and a column “time” a stamp on each row.
        let has_several_waves = || repeats_its_first_point(names, separator, rows.clone());
        let group = |(column, name): (usize, &String)| {
            let kind = match name.as_str() {
                "method" => "methods",
                names::SERIES if has_several_waves() => "series",
                _ if names::is_a_time(name) && has_several_waves() => "times",
                _ => return None,
            };
            Some(Self {
                column,
                kind,
                splitter: Splitter::new(separator),
                first: None,
                has_others: false,
            })
        };
        names.iter().enumerate().filter_map(group).collect()
    }

    /// Whether the row has the first row's value in the filter's column, or an empty cell there.
    fn admits(&mut self, line: Line) -> bool {
        let mut is_other = false;
        self.splitter.split(line.text, |index, name| {
            if index == self.column && !name.is_empty() {
                is_other = !are_alike(self.first.get_or_insert_with(|| name.into()), name);
            }
        });
        self.has_others |= is_other;
        !is_other
    }

    /// Returns a note on which rows were used, if any were left out.
    fn notice(&self) -> Option<Notice> {
        if !self.has_others {
            return None;
        }
        let first = quoted(self.first.as_ref()?);
        let kind = self.kind;
        Some(Notice::note(format!(
            "it holds several {kind}; the rows of {first} are used"
        )))
    }
}

/// Whether two cells hold the same word, or the same number in any spelling.
fn are_alike(a: &str, b: &str) -> bool {
    a.eq_ignore_ascii_case(b) || number(a).is_some_and(|a| number(b) == Some(a))
}

/// Whether a later row has the coordinates of the first.
fn repeats_its_first_point<'a>(
    names: &[String],
    separator: Separator,
    rows: impl Iterator<Item = Line<'a>>,
) -> bool {
    let is_an_axis = |column: usize| {
        names
            .get(column)
            .and_then(|name| Role::from_name(name))
            .is_some_and(Role::is_an_axis)
    };
    // In the table of a plot, y is the value.
    let is_plot_table = names.iter().any(|name| name == names::SERIES);
    let mut splitter = Splitter::new(separator);
    let mut points = rows.map(|row| {
        let mut point = Vec::new();
        splitter.split(row.text, |column, cell| {
            if is_an_axis(column) && (!is_plot_table || names[column] == "x") {
                point.push(number(cell));
            }
        });
        point
    });
    let first = points.next().unwrap_or_default();
    !first.is_empty() && points.any(|point| point == first)
}
