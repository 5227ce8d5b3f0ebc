//! Cuts a line into cells, and reads a cell as a number.

use crate::formats::text::quoted;
use crate::numerics::formula::is_ambiguous_comma;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// The line is one cell.
    None,
    Byte(u8),
    Spaces,
}

impl Separator {
    /// The least likely to stand inside a cell come first.
    pub const ALL: [Self; 5] = [
        Self::Byte(b'\t'),
        Self::Byte(b';'),
        Self::Byte(b'|'),
        Self::Byte(b','),
        Self::Spaces,
    ];

    pub fn cells(self, line: &str) -> Vec<&str> {
        let mut cells = Vec::new();
        self.split(line, &mut cells);
        cells
    }

    /// Leaves out quotes, spaces, and empty cells at the end.
    pub fn split<'a>(self, line: &'a str, cells: &mut Vec<&'a str>) {
        let bare = |cell: &'a str| {
            let cell = cell.trim().trim_matches('"');
            cell.strip_prefix('\'')
                .and_then(|rest| rest.strip_suffix('\''))
                .unwrap_or(cell)
                .trim()
        };
        cells.clear();
        match self {
            Self::None => cells.push(bare(line.trim_end_matches([',', ';', '\t', ' ']))),
            Self::Spaces => cells.extend(line.split_whitespace().map(bare)),
            Self::Byte(separator) => {
                let (mut start, mut is_quoted) = (0, false);
                for (index, byte) in line.bytes().enumerate() {
                    is_quoted ^= byte == b'"';
                    if byte == separator && !is_quoted {
                        cells.push(bare(&line[start..index]));
                        start = index + 1;
                    }
                }
                cells.push(bare(&line[start..]));
            }
        }
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    }
}

/// Also reads NaN and infinity, which are numbers of a kind and not a title.
pub(super) fn number(cell: &str) -> Option<f64> {
    cell.parse().ok().or_else(|| {
        let plain = |c| match c {
            ',' => '.',
            'd' | 'D' => 'e',
            '−' => '-',
            other => other,
        };
        cell.chars().map(plain).collect::<String>().parse().ok()
    })
}

/// Reads the numbers of one file, and keeps watch on their decimal marks.
#[derive(Default)]
pub(super) struct Numbers<'a> {
    /// The first cell of each kind, with its line.
    point: Option<(usize, &'a str)>,
    comma: Option<(usize, &'a str)>,
    /// Such as `1,234`, which may be over a thousand.
    doubtful: Option<(usize, &'a str)>,
}

impl<'a> Numbers<'a> {
    pub fn read(&mut self, line: usize, name: &str, cell: &'a str) -> Result<f64, String> {
        let Some(value) = number(cell).filter(|value| value.is_finite()) else {
            return Err(if cell.is_empty() {
                format!("line {line}: {name} is empty")
            } else {
                format!(
                    "line {line}: {name} is {}, which is not a finite number such as -1.5e-3",
                    quoted(cell)
                )
            });
        };
        match cell.bytes().find(|byte| b".,".contains(byte)) {
            Some(b'.') => &mut self.point,
            Some(_) if is_ambiguous_comma(cell) => &mut self.doubtful,
            Some(_) => &mut self.comma,
            None => return Ok(value),
        }
        .get_or_insert((line, cell));
        Ok(value)
    }

    /// Fails unless the file as a whole shows what its commas mean.
    pub fn check(&self) -> Result<(), String> {
        match (self.point, self.comma, self.doubtful) {
            (_, None, Some((line, cell))) => Err(format!(
                "line {line}: “{cell}” is ambiguous, since its comma may mark decimals or thousands; save the numbers with a decimal point and no grouping"
            )),
            (Some((first, point)), Some((line, comma)), _) => Err(format!(
                "line {line}: {} has a decimal comma, but {} in line {first} has a point; use one of the two",
                quoted(comma),
                quoted(point)
            )),
            _ => Ok(()),
        }
    }
}
