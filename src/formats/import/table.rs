//! Tables as text: finds the header, if there is one, and the rows under it.

use crate::Grid;
use crate::formats::import::cells::{Numbers, Separator, Splitter, number};
use crate::formats::import::columns::Columns;
use crate::formats::import::error::ImportError::{self, Table};
use crate::formats::text::quoted;
use crate::numerics::slice::AXES;

const KNOWN: [&str; 6] = ["u", "v", "x", "y", "z", "method"];
const PROSE: [&str; 8] = [
    "and", "or", "of", "at", "vs", "versus", "against", "initial",
];
const MISSING: [&str; 6] = ["na", "n/a", "#n/a", "null", "none", "-"];
const COMMENT_SIGNS: [char; 4] = ['#', '%', '!', '/'];
/// The data must begin within this many lines that are not blank.
const LONGEST_PREAMBLE: usize = 500;

#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
}

impl Line<'_> {
    /// A spreadsheet's `#N/A` or `#DIV/0!` is a broken value, and no comment.
    fn is_comment(self) -> bool {
        let text = self.text.trim_start().trim_start_matches('"');
        text.starts_with(COMMENT_SIGNS)
            && !["#N/A", "#DIV/0", "#NUM", "#VALUE", "#REF", "#NAME"]
                .iter()
                .any(|error| text.starts_with(error))
    }

    /// The separator that cuts it into numbers alone.
    fn separator_of_numbers(self) -> Option<Separator> {
        let is_numbers = |separator: &Separator, least: usize| {
            let cells = separator.cells(self.text);
            cells.len() >= least
                && cells
                    .iter()
                    .all(|cell| cell.is_empty() || number(cell).is_some())
        };
        let several = Separator::ALL
            .into_iter()
            .find(|separator| is_numbers(separator, 2));
        several.or(Some(Separator::None).filter(|separator| is_numbers(separator, 1)))
    }
}

pub(super) fn read(text: &str) -> Result<Columns, ImportError> {
    let is_blank = |text: &str| {
        text.trim() != "\"\""
            && text
                .chars()
                .all(|c| c.is_whitespace() || ",;\"".contains(c))
    };
    let lines = text
        .lines()
        .zip(1..)
        .filter(|(text, _)| !is_blank(text))
        .map(|(text, number)| Line { number, text });
    let head: Vec<Line> = lines.clone().take(LONGEST_PREAMBLE).collect();
    let rows_from = |first: usize| {
        let rows = lines.clone().skip(first).filter(|line| !line.is_comment());
        rows.map(|line| Line {
            text: line
                .text
                .split_once('#')
                .filter(|(data, _)| data.ends_with([' ', '\t']) && line.text.contains("# "))
                .map_or(line.text, |(data, _)| data),
            ..line
        })
    };
    let mut rows = head
        .iter()
        .enumerate()
        .filter(|(_, line)| !line.is_comment());
    let bare = rows.find_map(|(index, line)| Some((index, line.separator_of_numbers()?)));
    // A title may be a bare year, so a header is looked for a little beyond the first numbers.
    let header = (0..head
        .len()
        .min(bare.map_or(usize::MAX, |(index, _)| index + 4)))
        .filter_map(|index| {
            Some((
                index,
                Header::read(head[index], rows_from(index + 1).next())?,
            ))
        })
        .min_by_key(|(index, header)| {
            (
                head[*index].is_comment(),
                std::cmp::Reverse(header.known().count()),
            )
        });

    let (first, mut columns) = match (header, bare) {
        (Some((index, header)), _) => (index + 1, header.columns(rows_from(index + 1))?),
        (None, Some((index, separator))) => {
            let title = head[..index].iter().rfind(|line| !line.is_comment());
            let mut columns = unnamed(title.copied(), separator, &rows_from(index))?;
            columns.notices.extend(title.map(|title| {
                format!(
                    "the text up to line {}, {}, is skipped as a title",
                    title.number,
                    quoted(title.text)
                )
            }));
            (index, columns)
        }
        (None, None) => return Err(Table(head.first().map_or("it is empty".into(), |line| {
            format!(
                "it has neither a header with a column named u nor a row of numbers; line {} is {}",
                line.number,
                quoted(line.text)
            )
        }))),
    };
    if columns.coordinates.is_empty() {
        let numbers = || lines.clone().skip(first).map(|line| line.number);
        let gap = numbers()
            .zip(numbers().skip(1))
            .find(|(before, after)| after - before > 1);
        columns.notices.extend(gap.map(|(before, _)| {
            format!("blank rows are skipped, the first in line {}", before + 1)
        }));
    }
    Ok(columns)
}

fn too_many(line: Line, count: usize) -> Result<(), ImportError> {
    if count > 3 * Grid::MAX_POINTS {
        return Err(Table(format!(
            "line {}: a grid may have at most 2^24 points",
            line.number
        )));
    }
    Ok(())
}

/// A table with no header, whose rows may have a `title` above them.
fn unnamed<'a>(
    title: Option<Line>,
    mut separator: Separator,
    rows: &(impl Iterator<Item = Line<'a>> + Clone),
) -> Result<Columns, ImportError> {
    let first = rows.clone().next().ok_or(Table("it is empty".into()))?;
    if separator == Separator::Byte(b',') && is_one_column(first, rows.clone())? {
        separator = Separator::None;
    }
    let (mut splitter, width) = (Splitter::new(separator), separator.cells(first.text).len());
    if let Some(title) = title {
        let names = separator.cells(title.text);
        let is_prose = matches!(separator, Separator::None | Separator::Spaces)
            && (names
                .iter()
                .any(|name| PROSE.contains(&plain_name(name).as_str()))
                || !names.iter().any(|name| {
                    [KNOWN, MISSING]
                        .as_flattened()
                        .contains(&plain_name(name).as_str())
                        || number(name).is_some()
                }));
        if names.len() == width && !is_prose {
            return Err(Table(format!(
                "line {} is {}, which is neither a header with a column named u nor a row of numbers",
                title.number,
                quoted(title.text)
            )));
        }
    }
    let (mut values, mut lines, mut numbers) = (Vec::new(), Vec::new(), Numbers::default());
    for line in rows.clone() {
        let cells = splitter.split(line.text);
        if cells.len() != width && separator != Separator::None {
            return Err(Table(format!(
                "line {} has {} filled cells, but line {} has {width}",
                line.number,
                cells.len(),
                first.number
            )));
        }
        for column in 0..width {
            values.push(numbers.read(line.number, "a cell", cells.get(column).unwrap_or(&""))?);
        }
        lines.push(line.number);
        too_many(line, values.len())?;
    }
    numbers.check()?;
    let columns = Columns::of_array(&[lines.len(), width], values)?;
    Ok(if lines.len() == columns.u.len() {
        Columns { lines, ..columns }
    } else {
        columns
    })
}

/// Whether rows such as `0,5` are one column with decimal commas, rather than two of whole numbers.
fn is_one_column<'a>(
    first: Line,
    mut rows: impl Iterator<Item = Line<'a>> + Clone,
) -> Result<bool, ImportError> {
    if !rows
        .clone()
        .all(|line| !line.text.contains(['.', '"']) && number(line.text.trim()).is_some())
    {
        return Ok(false);
    }
    // Nobody writes a whole number as 05 or -0.
    let is_decimal = |line: Line| {
        line.text
            .trim()
            .split_once(',')
            .is_none_or(|(whole, rest)| whole == "-0" || (rest.starts_with('0') && rest.len() > 1))
    };
    rows.any(is_decimal).then_some(true).ok_or_else(|| {
        Table(format!("line {}: {} is ambiguous, as one number with a decimal comma or as two; add the header “u” or “u,v”", first.number, quoted(first.text)))
    })
}

/// `U`, `u0`, `u(x)` and `u [m]` all name u.
fn plain_name(name: &str) -> String {
    let name = name
        .split(['(', '['])
        .next()
        .unwrap_or_default()
        .trim()
        .to_lowercase();
    match name.trim_end_matches(['0', '₀', '_']) {
        "ut" | "u_t" | "u'" | "du/dt" => "v".into(),
        stem if KNOWN.contains(&stem) => stem.into(),
        _ => name,
    }
}

struct Header {
    line: usize,
    names: Vec<String>,
    /// Of the rows, which `savetxt` may write with another than its header has.
    separator: Separator,
}

impl Header {
    /// `line` as a header, if it names u and fits the `next` row.
    fn read(line: Line, next: Option<Line>) -> Option<Self> {
        let text = line
            .text
            .trim_start_matches(' ')
            .trim_start_matches(COMMENT_SIGNS);
        let (own, names) = Separator::ALL
            .into_iter()
            .chain([Separator::None])
            .find_map(|separator| {
                let names: Vec<String> = separator
                    .cells(text)
                    .iter()
                    .map(|name| plain_name(name))
                    .collect();
                let is_cut = names.len() > 1 || separator == Separator::None;
                (is_cut && names.iter().any(|name| name == "u")).then_some((separator, names))
            })?;
        let mut header = Self {
            line: line.number,
            names,
            separator: own,
        };
        let u = header.column("u")?;
        let fits = |separator: &Separator| {
            let cells = separator.cells(next.map_or("", |next| next.text));
            cells.len() == header.names.len() && number(&cells[u]).is_some()
        };
        let fitting = [own].into_iter().chain(Separator::ALL).find(fits);
        header.separator = fitting.unwrap_or(own);
        // A line of known names alone is a header whatever follows, so that the fault is put where it is.
        let is_plain = !line.is_comment() && header.known().count() == header.names.len();
        // Words such as “initial u” or “u and v” may fit the rows by chance.
        let is_prose = own == Separator::Spaces
            && (header.known().count() < 2 && line.is_comment()
                || header
                    .names
                    .iter()
                    .any(|name| PROSE.contains(&name.as_str())));
        ((fitting.is_some() && !is_prose) || is_plain).then_some(header)
    }

    fn known(&self) -> impl Iterator<Item = &String> {
        self.names
            .iter()
            .filter(|name| KNOWN.contains(&name.as_str()))
    }

    fn column(&self, wanted: &str) -> Option<usize> {
        self.names.iter().position(|name| name == wanted)
    }

    /// The columns of the coordinates.
    fn axes(&self) -> Result<Vec<usize>, ImportError> {
        if let Some(twice) = self
            .known()
            .find(|name| self.known().filter(|other| other == name).count() > 1)
        {
            return Err(Table(format!(
                "line {} names the column {twice} twice",
                self.line
            )));
        }
        let axes: Vec<usize> = AXES.iter().map_while(|axis| self.column(axis)).collect();
        match AXES[axes.len()..]
            .iter()
            .find(|axis| self.column(axis).is_some())
        {
            Some(stray) => Err(Table(format!(
                "line {} has a column {stray} but none named {}",
                self.line,
                AXES[axes.len()]
            ))),
            None => Ok(axes),
        }
    }

    fn columns<'a>(&self, rows: impl Iterator<Item = Line<'a>>) -> Result<Columns, ImportError> {
        let (axes, [u, v, method]) = (
            self.axes()?,
            ["u", "v", "method"].map(|name| self.column(name)),
        );
        let mut columns = Columns {
            coordinates: vec![Vec::new(); axes.len()],
            ..Columns::default()
        };
        let (mut splitter, mut numbers) = (Splitter::new(self.separator), Numbers::default());
        let (mut first_method, mut has_others) = (None, false);
        for line in rows {
            let mut cells = splitter.split(line.text);
            if cells.len() > self.names.len()
                || (self.separator == Separator::Spaces && cells.len() < self.names.len())
            {
                return Err(Table(format!(
                    "line {} has {} cells, but the header has {}",
                    line.number,
                    cells.len(),
                    self.names.len()
                )));
            }
            cells.resize(self.names.len(), "");
            let name = method.map_or("", |column| cells[column]);
            let mut value =
                |column: usize| numbers.read(line.number, &self.names[column], cells[column]);
            if !name.is_empty()
                && !first_method
                    .get_or_insert_with(|| name.to_owned())
                    .eq_ignore_ascii_case(name)
            {
                has_others = true;
                continue;
            }
            columns.u.extend(u.map(&mut value).transpose()?);
            columns.v.extend(v.map(&mut value).transpose()?);
            for (values, &column) in columns.coordinates.iter_mut().zip(&axes) {
                values.push(value(column)?);
            }
            columns.lines.push(line.number);
            too_many(line, 2 * columns.u.len())?;
        }
        numbers.check()?;
        let unknown = self
            .names
            .iter()
            .filter(|name| !name.is_empty() && !KNOWN.contains(&name.as_str()));
        columns.notices.extend(
            unknown
                .take(8)
                .map(|name| format!("its column {} is ignored", quoted(name))),
        );
        columns
            .notices
            .extend(v.is_none().then(|| "it has no column v, so v = 0".into()));
        columns
            .notices
            .extend(first_method.filter(|_| has_others).map(|first| {
                format!(
                    "it holds several methods; the rows of {} are used",
                    quoted(&first)
                )
            }));
        Ok(columns)
    }
}
