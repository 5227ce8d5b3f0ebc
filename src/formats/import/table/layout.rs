//! Finds a table's header, if it has one, its separator, and its first row of data.

use itertools::Itertools;

use super::cells::Separator;
use super::lines::{self, Line, MISSING};
use crate::formats::import::error::{ImportError, UnreadableError};
use crate::formats::import::names::{self, is_known};
use crate::formats::import::numbers::{number, starts_like_a_number};
use crate::formats::import::{Role, Roles};
use crate::formats::text::quoted;
use crate::settings::Notice;

/// Words that show a line to be a title and not a header.
const PROSE: [&str; 8] = [
    "and", "or", "of", "at", "vs", "versus", "against", "initial",
];
/// The data must begin within this many lines that are not blank.
const MAX_PREAMBLE_LINES: usize = 500;

/// The description of a row of labels, for [`taken_for`].
pub const LABELS: &str = "the labels of the columns";
/// The description of a row that holds a count, for [`taken_for`].
pub const COUNT: &str = "a count of the rows";

/// The structure of a table: its header, its separator and where its data begin.
pub struct TableLayout {
    /// The names of the columns. It is empty if there is no header.
    pub names: Vec<String>,
    /// Whether the first column is seen to hold the names of the rows.
    pub has_row_names: bool,
    /// Whether the order of the columns decides their roles, because the names are missing, may be a title, or merely
    /// number them.
    pub goes_by_order: bool,
    /// The separator of the rows. `savetxt` may write the header with a different one.
    pub separator: Separator,
    /// The number of the first line that can hold data.
    pub first_line: usize,
    pub notices: Vec<Notice>,
}

impl TableLayout {
    /// Works out the layout from the first lines of a table.
    pub fn detect<'a>(
        lines: &(impl Iterator<Item = Line<'a>> + Clone),
    ) -> Result<Self, ImportError> {
        let head: Vec<Line> = lines.clone().take(MAX_PREAMBLE_LINES).collect();
        let rows_from = |index: usize| lines::rows(head[index..].iter().copied());
        let three_after = |index: usize| rows_from(index + 1).take(3).collect::<Vec<_>>();
        let mut rows = head
            .iter()
            .enumerate()
            .filter(|(_, line)| !line.is_comment());
        let bare = rows
            .clone()
            .find_map(|(index, line)| Some((index, line.separator_of_numbers()?)));
        // A title may be a bare year, so a header is looked for a little beyond the first numbers.
        let named = (0..head
            .len()
            .min(bare.map_or(usize::MAX, |(index, _)| index + 4)))
            .filter_map(|index| {
                Some((
                    head[index].is_comment(),
                    Self::from_header(head[index], &three_after(index))?,
                ))
            })
            .min_by_key(|(is_comment, layout)| {
                (
                    *is_comment,
                    std::cmp::Reverse(count_known_names(&layout.names)),
                )
            });
        if let Some((_, layout)) = named {
            return Ok(layout);
        }
        let mixed = || {
            rows.find_map(|(index, line)| {
                Some((index, line.separator_of_a_mixture(&three_after(index))?))
            })
        };
        let Some((index, mut separator)) = bare.or_else(mixed) else {
            let error = match head.first() {
                Some(line) => UnreadableError::NoTable {
                    line: line.number,
                    text: line.text.into(),
                },
                None => UnreadableError::Empty,
            };
            return Err(error.into());
        };
        let cells = head[index].names(separator);
        // pandas and R leave the name of the row names empty, and may number the columns.
        if let [first, labels @ ..] = &cells[..]
            && first.is_empty()
            && (names::are_numbered(labels) || labels.len() >= 4)
        {
            let mut layout = Self::without_header(
                head[..index].iter().rfind(|line| !line.is_comment()),
                separator,
                head[index].number + 1,
            );
            layout.notices.push(Notice {
                // They may be coordinates, or a row of data whose first value is missing.
                is_warning: labels.iter().all(|label| number(label).is_some())
                    && !names::are_numbered(labels),
                ..taken_for(LABELS, head[index])
            });
            (layout.names, layout.has_row_names) = (vec![String::new(); cells.len()], true);
            return Ok(layout);
        }
        if separator == Separator::Byte(b',')
            && is_one_column(lines::rows(lines.clone().skip(index)))?
        {
            separator = Separator::None;
        }
        Self::from_lines_above(
            &head[..index],
            &rows_from(index).take(3).collect::<Vec<_>>(),
            separator,
        )
    }

    /// Returns the layout with `line` as the header, if that line names u and fits the `rows` under it.
    fn from_header(line: Line, rows: &[Line]) -> Option<Self> {
        let (own, mut names, u) =
            (Separator::ALL.into_iter().chain([Separator::None])).find_map(|separator| {
                let names = line.names(separator);
                let u = index_of_u(&names)?;
                (names.len() > 1 || separator == Separator::None).then_some((separator, names, u))
            })?;
        // A row such as `1,a` under `u,note` is data.
        let is_a_unit = |(name, cell): (&String, String)| {
            names::is_a_role(name) && !cell.is_empty() && number(&cell).is_none()
        };
        let has_units = rows.len() > 1
            && rows[0].is_units(own)
            && names.iter().zip(rows[0].names(own)).any(is_a_unit)
            && rows[1].count_cells(own).words < rows[0].count_cells(own).cells;
        let (units, rows) = rows.split_at(usize::from(has_units));
        let shift = usize::from(!line.is_comment() && has_row_names(line, rows, own));
        names.splice(..0, vec![String::new(); shift]);
        let has_a_space = |name: &String| names::canonical(name).contains(' ');
        let fits = |&separator: &Separator| {
            rows.first().is_some_and(|row| {
                let cells = row.names(separator);
                let has_a_u = cells
                    .get(u + shift)
                    .is_some_and(|cell| number(cell).is_some());
                // A title may mention u, so one with a space in a name must fit exactly.
                let is_a_header = separator == own && !names[..=u + shift].iter().any(has_a_space);
                has_a_u
                    && (cells.len() == names.len()
                        || (is_a_header && row.fits_under(&names, own))
                        || (is_a_header && ends_in_a_remark(&cells, &names)))
            })
        };
        let fitting = [own].into_iter().chain(Separator::ALL).find(fits);
        // A line of known names alone is a header whatever follows, so that the fault is put where it is.
        let is_plain = !line.is_comment() && count_known_names(&names) == names.len() - shift;
        // Words such as “initial u” or “u and v” may fit the rows by chance.
        let is_prose = own == Separator::Spaces
            && (count_known_names(&names) < 2 && line.is_comment() || has_prose(&names));
        // Without this test, a title would pass for the header, and the header for its units.
        let is_a_title = has_units && index_of_u(&units[0].names(own)).is_some() && !is_plain;
        (((fitting.is_some() && !is_prose) || is_plain) && !is_a_title).then(|| Self {
            has_row_names: names[0].is_empty(),
            names,
            goes_by_order: false,
            separator: fitting.unwrap_or(own),
            first_line: units.first().unwrap_or(&line).number + 1,
            notices: units
                .iter()
                .map(|&units| Notice {
                    // A word under a lone name may be a value that went wrong.
                    is_warning: own == Separator::None
                        && units.text.trim().len() > 4
                        && units.text.trim().chars().all(names::is_a_letter),
                    ..taken_for("a row of units", units)
                })
                .collect(),
        })
    }

    /// Returns the layout for `rows` with no header that names u. The lines `above` them may be other names, or a
    /// title.
    fn from_lines_above(
        above: &[Line],
        rows: &[Line],
        separator: Separator,
    ) -> Result<Self, ImportError> {
        let mut titles: Vec<Line> = above
            .iter()
            .copied()
            .filter(|line| !line.is_comment())
            .collect();
        let width = rows[0].count_cells(separator).cells;
        // R wraps a printed list and begins each line with an index, so such lines are data and not titles.
        let is_data = |line: &&Line| {
            line.count_cells(separator).numbers >= 4
                && line.count_cells(separator).words == rows[0].count_cells(separator).words
        };
        if let Some(line) = titles.iter().find(is_data) {
            return Err(UnreadableError::WidthUnlikeLaterRow {
                line: line.number,
                cells: line.count_cells(separator).cells,
                later_line: rows[0].number,
                width,
            }
            .into());
        }
        let mut units = None;
        if let [.., names, last] = titles[..]
            && names.names(separator).len() == width
            && count_known_names(&names.names(separator)) > 0
            && count_known_names(&last.names(separator)) == 0
            && last.is_units(separator)
        {
            units = titles.pop();
        }
        let as_titles = |titles: &[Line]| Self {
            has_row_names: rows.iter().all(|row| row.quotes_only_its_start()),
            ..Self::without_header(titles.last(), separator, rows[0].number)
        };
        let Some(&line) = titles.last().or(above.last()) else {
            return Ok(as_titles(&[]));
        };
        let mut names = line.names(separator);
        let is_counted = names::are_numbered(names.iter().skip_while(|name| name.is_empty()));
        let is_quoted = line.text.trim_start().starts_with('"');
        let has_known = count_known_names(&names) > 0;
        if !line.is_comment()
            && (is_quoted || is_counted || has_known)
            && has_row_names(line, rows, separator)
        {
            names.insert(0, String::new());
        }
        let is_loose =
            line.is_comment() || matches!(separator, Separator::None | Separator::Spaces);
        // pandas gives a column with no name its number, beside an index that has one.
        let is_a_value =
            |name: &String| number(name).is_some() || MISSING.contains(&&*name.to_lowercase());
        let after_the_known = names
            .iter()
            .skip_while(|name| is_known(&names::canonical(name)));
        let has_values = names.iter().any(is_a_value) && !names::are_numbered(after_the_known);
        let has_empty_cells = separator != Separator::Spaces && !line.is_comment() && has_known;
        if !(names.len() == width || (has_empty_cells && rows[0].fits_under(&names, separator)))
            || (is_loose && has_prose(&names))
            || (line.is_comment() && (has_values || index_of_u(&names).is_some()))
        {
            return Ok(as_titles(&titles));
        }
        if has_values
            || (width == 1 && starts_like_a_number(line.text)) && !line.text.trim().contains(' ')
        {
            return Err(UnreadableError::NeitherHeaderNorRow {
                line: line.number,
                text: line.text.into(),
            }
            .into());
        }
        if width == 1 && !has_known {
            return Ok(as_titles(&titles));
        }
        let goes_by_order = line.is_comment() || is_counted || (is_loose && !has_known);
        let has_row_names = names[0].is_empty();
        if is_counted {
            names.fill(String::new());
        }
        let mut layout = as_titles(&[]);
        layout
            .notices
            .extend(is_counted.then(|| taken_for(LABELS, line)));
        layout
            .notices
            .extend(units.map(|units| taken_for("a row of units", units)));
        Ok(Self {
            names,
            has_row_names,
            goes_by_order,
            ..layout
        })
    }

    /// Returns a layout with no header, with a notice if a `title` is skipped.
    fn without_header(title: Option<&Line>, separator: Separator, first_line: usize) -> Self {
        let skipped = |title: &Line| Notice {
            is_warning: starts_like_a_number(title.text),
            ..Notice::note(format!(
                "the text up to line {}, {}, is skipped as a title",
                title.number,
                quoted(title.text)
            ))
        };
        Self {
            names: Vec::new(),
            has_row_names: false,
            goes_by_order: true,
            separator,
            first_line,
            notices: title.map(skipped).into_iter().collect(),
        }
    }
}

/// Makes a note that says `what` a line is taken for.
pub fn taken_for(what: &str, line: Line) -> Notice {
    Notice::note(format!(
        "line {}, {}, is taken for {what}",
        line.number,
        quoted(line.text)
    ))
}

/// Whether the `cells` beyond the `names` are further words of a remark in the last column.
fn ends_in_a_remark(cells: &[String], names: &[String]) -> bool {
    let last = names.len() - 1;
    cells.len() > names.len()
        && count_known_names(names) >= 2
        && count_known_names(&names[last..]) == 0
        && number(&cells[last]).is_none()
}

fn index_of_u(names: &[String]) -> Option<usize> {
    names.iter().position(|name| names::canonical(name) == "u")
}

fn count_known_names(names: &[String]) -> usize {
    names
        .iter()
        .filter(|name| is_known(&names::canonical(name)))
        .count()
}

fn has_prose(names: &[String]) -> bool {
    names
        .iter()
        .any(|name| PROSE.contains(&&*names::canonical(name)))
}

/// Whether each row begins with a name for which the header has no cell, as R writes them. Such names are quoted, or
/// are words, or count from 1. Under a header that leaves room for them, as pandas prints it, they may count from 0.
fn has_row_names(header: Line, rows: &[Line], separator: Separator) -> bool {
    let names = header.names(separator).len();
    let starts_at_0 =
        header.text.starts_with("  ") && rows.first().is_some_and(|row| row.text.starts_with("0 "));
    let is_named = |(row, count): (&Line, usize)| {
        let cells = row.names(separator);
        cells.len() == names + 1
            && (row.quotes_only_its_start()
                || number(&cells[0]).is_none()
                || cells[0] == count.to_string())
    };
    rows.len() > 1 && rows.iter().zip(usize::from(!starts_at_0)..).all(is_named)
}

/// Whether rows such as `0,5` are one column with decimal commas, rather than two of whole numbers. Fails if they could
/// be either.
fn is_one_column<'a>(
    mut rows: impl Iterator<Item = Line<'a>> + Clone,
) -> Result<bool, ImportError> {
    let is_a_number =
        |line: Line| !line.text.contains(['.', '"']) && number(line.text.trim()).is_some();
    let Some(first) = rows.clone().next() else {
        return Ok(false);
    };
    if !rows.clone().all(is_a_number) {
        return Ok(false);
    }
    // Nobody writes a whole number as 05 or -0.
    let is_decimal = |line: Line| {
        let parts = line.text.trim().split_once(',');
        parts.is_none_or(|(whole, rest)| whole == "-0" || (rest.starts_with('0') && rest.len() > 1))
    };
    if rows.any(is_decimal) {
        return Ok(true);
    }
    Err(UnreadableError::OneNumberOrTwo {
        line: first.number,
        text: first.text.into(),
    }
    .into())
}

/// Returns the roles in the order in which a title or a comment lists them, as `# 1:x 2:v 3:u` does. The line must list
/// u, and one role for each of the `width` columns.
pub fn listed_roles(line: Line, width: usize) -> Option<Roles> {
    let words: Vec<String> = (line
        .text
        .split(|c: char| c.is_whitespace() || ",;:=\"#%".contains(c)))
    .map(str::to_lowercase)
    .collect();
    let listed: Vec<Role> = (words.iter())
        .filter_map(|word| Role::from_name(word))
        .collect();
    let mut roles = Roles::default();
    for (column, &role) in listed.iter().enumerate() {
        roles[role] = Some(column.into());
    }
    let is_a_list = listed.len() == width && listed.iter().all_unique() && !has_prose(&words);
    (is_a_list && roles.u.is_some()).then_some(roles)
}
