//! The lines of a table, and what kind each is.

use super::cells::{Separator, Splitter};
use crate::formats::import::names::{self, is_known};
use crate::formats::import::numbers::{COMMENT_SIGNS, number, starts_like_a_number};
use crate::formats::text;

/// The words that programs write for a missing value.
pub const MISSING: [&str; 6] = ["na", "n/a", "#n/a", "null", "none", "-"];
/// The maximum length of a line that is taken for a header or a row of units.
const MAX_HEADER_BYTES: usize = 1 << 20;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// How many cells a line has, and how many of them are numbers and other text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CellCounts {
    pub cells: usize,
    pub numbers: usize,
    pub words: usize,
}

/// Returns the lines after the first `skip`, without those that are blank or a rule of dashes.
pub fn after(text: &str, skip: usize) -> impl Iterator<Item = Line<'_>> + Clone {
    let is_blank = |text: &str| {
        let consists_of =
            |signs: &str| text.chars().all(|c| c.is_whitespace() || signs.contains(c));
        (consists_of(",;\"") && text.trim() != "\"\"")
            || (consists_of("-=|:+")
                && (text.contains("---") || text.contains("==="))
                && text.len() > 5)
    };
    let lines = text::lines(text).zip(1..).skip(skip);
    lines
        .filter(move |(text, _)| !is_blank(text))
        .map(|(text, number)| Line { number, text })
}

/// Returns the `lines` that are not comments, each without any comment at its end.
pub fn rows<'a>(
    lines: impl Iterator<Item = Line<'a>> + Clone,
) -> impl Iterator<Item = Line<'a>> + Clone {
    lines.filter(|line| !line.is_comment()).map(|line| {
        let parts = line.text.split_once('#');
        let parts =
            parts.filter(|(data, _)| data.ends_with([' ', '\t']) && line.text.contains("# "));
        Line {
            text: parts.map_or(line.text, |(data, _)| data),
            ..line
        }
    })
}

impl Line<'_> {
    /// Whether the line is a comment. A spreadsheet's `#N/A` or `#DIV/0!` is a broken value, and not a comment.
    pub fn is_comment(self) -> bool {
        let text = self.text.trim_start().trim_start_matches('"');
        text.starts_with(COMMENT_SIGNS)
            && !["#N/A", "#DIV/0", "#NUM", "#VALUE", "#REF", "#NAME"]
                .iter()
                .any(|error| text.starts_with(error))
    }

    /// Whether only the first cell is quoted, as when R writes a row's name before its numbers. A cell with a comma
    /// does not count, since a spreadsheet quotes numbers for their decimal commas.
    pub fn quotes_only_its_start(self) -> bool {
        let quoted = self
            .text
            .trim()
            .strip_prefix('"')
            .and_then(|rest| rest.split_once('"'));
        quoted.is_some_and(|(name, rest)| {
            !name.contains(',') && !rest.is_empty() && !rest.contains('"')
        })
    }

    /// Splits the line into cells as a header, without its comment sign. A line that is too long for a header has none.
    pub fn names(self, separator: Separator) -> Vec<String> {
        let text = self
            .text
            .trim_start_matches(' ')
            .trim_start_matches(COMMENT_SIGNS);
        if text.len() > MAX_HEADER_BYTES {
            return Vec::new();
        }
        let mut names: Vec<String> = Vec::new();
        for cell in separator.cells(text) {
            // In `x [m]  u [m]`, a unit belongs to the name before it.
            let is_a_unit = separator == Separator::Spaces && cell.starts_with(['[', '(']);
            match names.last_mut() {
                Some(name) if is_a_unit && is_known(&names::canonical(name)) => {
                    name.extend([" ", &cell]);
                }
                _ => names.push(cell),
            }
        }
        names
    }

    /// Whether the line has a cell for each of the `names`, some of which may be empty, or lacks only remarks at its
    /// end.
    pub fn fits_under(self, names: &[String], separator: Separator) -> bool {
        let mut cells = 0;
        let filled = Splitter::new(separator).split(self.text, |_, _| cells += 1);
        let is_known = |name: &String| is_known(&names::canonical(name));
        let lacks_only_remarks = names.iter().filter(|name| is_known(name)).count() >= 2
            && names.split_at_checked(filled).is_some_and(|(used, rest)| {
                // Words with spaces between them are more likely a title.
                !rest.iter().any(is_known)
                    && !used.iter().any(|name| names::canonical(name).contains(' '))
            });
        filled == names.len() || cells == names.len() || lacks_only_remarks
    }

    pub fn count_cells(self, separator: Separator) -> CellCounts {
        let (mut numbers, mut words) = (0, 0);
        let cells = Splitter::new(separator).split(self.text, |_, cell| match number(cell) {
            Some(_) => numbers += 1,
            None => words += usize::from(!cell.is_empty()),
        });
        CellCounts {
            cells,
            numbers,
            words,
        }
    }

    /// Returns the separator that splits the line into numbers alone, if there is one.
    pub fn separator_of_numbers(self) -> Option<Separator> {
        let is_numbers = |separator: Separator, least| matches!(self.count_cells(separator), CellCounts { cells, words: 0, .. } if cells >= least);
        let several = Separator::ALL
            .into_iter()
            .find(|&separator| is_numbers(separator, 2));
        several.or(Some(Separator::None).filter(|&separator| is_numbers(separator, 1)))
    }

    /// Returns the separator that splits this line and the rows that `follow` into the same mixture of numbers and
    /// labels.
    pub fn separator_of_a_mixture(self, follow: &[Self]) -> Option<Separator> {
        Separator::ALL.into_iter().find(|&separator| {
            let counts @ CellCounts { numbers, words, .. } = self.count_cells(separator);
            let is_alone = follow.is_empty() && numbers >= 4 && words == 1;
            numbers > 0
                && (is_alone || !follow.is_empty())
                && follow
                    .iter()
                    .all(|row| row.count_cells(separator) == counts)
        })
    }

    /// Whether the line can be a row of units such as `m,1,m/s`: it has a word, and nothing like a value or a missing
    /// one.
    pub fn is_units(self, separator: Separator) -> bool {
        let cells = self.names(separator);
        let is_a_unit = |cell: &String| {
            let is_missing = MISSING.contains(&&*cell.to_lowercase())
                || number(cell).is_some()
                || cell.starts_with('#');
            ["1", "-"].contains(&&**cell)
                || cell.starts_with("1/")
                || !(starts_like_a_number(cell) || is_missing)
        };
        let has_a_word =
            |cell: &String| cell.contains(|c: char| names::is_a_letter(c) || "[(".contains(c));
        // A dash is the unit of a pure number. On its own, it may be a missing value.
        let are_dashes =
            cells.len() > 1 && cells.iter().all(|cell| ["-", "–", "−"].contains(&&**cell));
        are_dashes || (cells.iter().all(is_a_unit) && cells.iter().any(has_a_word))
    }
}
