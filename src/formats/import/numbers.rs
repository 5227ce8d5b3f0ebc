//! Numbers as programs write them in text files.

use super::error::{ArrayFault, UnreadableError};
use crate::numerics::formula::is_ambiguous_comma;

/// The characters with which a comment may begin.
pub const COMMENT_SIGNS: [char; 4] = ['#', '%', '!', '/'];

pub fn starts_like_a_number(text: &str) -> bool {
    (text.trim_start().trim_start_matches(['-', '−', '+', '.']))
        .starts_with(|c: char| c.is_ascii_digit())
}

/// Parses a number, which may have a decimal comma or an exponent as Fortran or Mathematica writes it. NaN and infinity
/// are accepted, so that they are not taken for a title.
pub fn number(cell: &str) -> Option<f64> {
    cell.parse().ok().or_else(|| {
        if !cell.starts_with(|c: char| c.is_ascii_digit() || "+-−.,".contains(c))
            || cell.len() > 400
        {
            return None;
        }
        let plain = |c| match c {
            ',' => '.',
            'd' | 'D' | 'q' | 'Q' => 'e',
            '−' => '-',
            other => other,
        };
        let text: String = cell.chars().map(plain).collect();
        text.parse()
            .ok()
            .or_else(|| with_plain_exponent(&text)?.parse().ok())
    })
}

/// Rewrites an unusual exponent with an `e`. Fortran drops the E from an exponent of three digits, as in `1.9-174`.
/// Mathematica writes `1.9*^-174`, and may put a backtick and a precision after the digits.
fn with_plain_exponent(text: &str) -> Option<String> {
    if text.contains(['`', '*']) {
        let (digits, exponent) = text.split_once("*^").unwrap_or((text, "0"));
        let (digits, precision) = digits.split_once('`').unwrap_or((digits, ""));
        let is_a_precision = precision
            .chars()
            .all(|c| c.is_ascii_digit() || ".`".contains(c));
        return is_a_precision.then(|| format!("{digits}e{exponent}"));
    }
    let (digits, exponent) = text.split_at_checked(text.len().checked_sub(4)?)?;
    (digits.contains('.') && exponent.starts_with(['+', '-']))
        .then(|| format!("{digits}e{exponent}"))
}

/// Returns the fault for a `cell` of the column `name` that holds no finite number.
pub fn fault(line: usize, name: &str, cell: &str) -> ArrayFault {
    let name = name.into();
    if cell.is_empty() {
        ArrayFault::EmptyCell { line, name }
    } else {
        ArrayFault::BadCell {
            line,
            name,
            cell: cell.into(),
        }
    }
}

/// A cell with the number of its line, by which cells are ordered first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct SeenCell {
    line: usize,
    text: String,
}

/// The first cell that was seen with each kind of decimal mark.
#[derive(Clone, Debug, Default)]
pub struct DecimalMarks {
    point: Option<SeenCell>,
    comma: Option<SeenCell>,
    /// The first cell such as `1,234`, whose comma may mark decimals or thousands.
    doubtful: Option<SeenCell>,
}

impl DecimalMarks {
    /// Records the `cell` if it is the first with its kind of decimal mark.
    pub fn record(&mut self, line: usize, cell: &str) {
        match cell.bytes().find(|byte| b".,".contains(byte)) {
            Some(b'.') => &mut self.point,
            Some(_) if is_ambiguous_comma(cell) => &mut self.doubtful,
            Some(_) => &mut self.comma,
            None => return,
        }
        .get_or_insert_with(|| SeenCell {
            line,
            text: cell.into(),
        });
    }

    /// Merges the marks of two arrays, and keeps the earlier cell of each kind.
    pub fn join(self, other: &Self) -> Self {
        let first = |own: Option<_>, other: &Option<_>| own.into_iter().chain(other.clone()).min();
        Self {
            point: first(self.point, &other.point),
            comma: first(self.comma, &other.comma),
            doubtful: first(self.doubtful, &other.doubtful),
        }
    }

    /// Returns an error if the numbers as a whole leave their commas ambiguous, or mix decimal commas and points.
    pub fn fault(&self) -> Option<UnreadableError> {
        match (&self.point, &self.comma, &self.doubtful) {
            (_, None, Some(doubtful)) => Some(UnreadableError::DecimalsOrThousands {
                line: doubtful.line,
                cell: doubtful.text.clone(),
            }),
            (Some(point), Some(comma), _) => Some(UnreadableError::MixedDecimalMarks {
                comma_line: comma.line,
                comma: comma.text.clone(),
                point_line: point.line,
                point: point.text.clone(),
            }),
            _ => None,
        }
    }
}
