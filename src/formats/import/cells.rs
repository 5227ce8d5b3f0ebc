//! Cuts a line into cells, and reads a cell as a number.

use crate::formats::import::error::ImportError::{self, Table};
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

    pub fn cells(self, line: &str) -> Vec<String> {
        Splitter::new(self)
            .split(line)
            .into_iter()
            .map(String::from)
            .collect()
    }
}

/// Cuts lines into cells at one separator.
pub(super) struct Splitter {
    separator: Separator,
    reader: csv_core::Reader,
    /// The last line's cells without their quotes, and where each ends.
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Splitter {
    pub fn new(separator: Separator) -> Self {
        let delimiter = if let Separator::Byte(byte) = separator {
            byte
        } else {
            b','
        };
        let reader = csv_core::ReaderBuilder::new().delimiter(delimiter).build();
        Self {
            separator,
            reader,
            text: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Leaves out quotes, spaces, and empty cells at the end.
    pub fn split<'a>(&'a mut self, line: &'a str) -> Vec<&'a str> {
        let mut cells: Vec<&str> = match self.separator {
            Separator::None => vec![line.trim_end_matches([',', ';', '\t', ' '])],
            Separator::Spaces => line.split_whitespace().collect(),
            Separator::Byte(byte) if !line.contains('"') => line.split(char::from(byte)).collect(),
            Separator::Byte(_) => self.fields(&line.replace(" \"", "\"")),
        };
        for cell in &mut cells {
            let bare = cell.trim().trim_matches('"');
            *cell = bare
                .strip_prefix('\'')
                .and_then(|rest| rest.strip_suffix('\''))
                .unwrap_or(bare)
                .trim();
        }
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        cells
    }

    fn fields(&mut self, line: &str) -> Vec<&str> {
        self.text.resize(line.len() + 1, 0);
        self.ends.resize(line.len() + 2, 0);
        self.reader.reset();
        let (.., count) =
            self.reader
                .read_record(line.as_bytes(), &mut self.text, &mut self.ends[1..]);
        // An empty input ends the last cell.
        self.reader
            .read_record(&[], &mut [], &mut self.ends[1 + count..]);
        let cell =
            |ends: &[usize]| str::from_utf8(&self.text[ends[0]..ends[1]]).unwrap_or_default();
        self.ends[..count + 2].windows(2).map(cell).collect()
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
pub(super) struct Numbers {
    /// The first cell of each kind, with its line.
    point: Option<(usize, String)>,
    comma: Option<(usize, String)>,
    /// Such as `1,234`, which may be over a thousand.
    doubtful: Option<(usize, String)>,
}

impl Numbers {
    pub fn read(&mut self, line: usize, name: &str, cell: &str) -> Result<f64, ImportError> {
        let Some(value) = number(cell).filter(|value| value.is_finite()) else {
            return Err(Table(if cell.is_empty() {
                format!("line {line}: {name} is empty")
            } else {
                format!(
                    "line {line}: {name} is {}, which is not a finite number such as -1.5e-3",
                    quoted(cell)
                )
            }));
        };
        match cell.bytes().find(|byte| b".,".contains(byte)) {
            Some(b'.') => &mut self.point,
            Some(_) if is_ambiguous_comma(cell) => &mut self.doubtful,
            Some(_) => &mut self.comma,
            None => return Ok(value),
        }
        .get_or_insert_with(|| (line, cell.into()));
        Ok(value)
    }

    /// Fails unless the file as a whole shows what its commas mean.
    pub fn check(&self) -> Result<(), ImportError> {
        match (&self.point, &self.comma, &self.doubtful) {
            (_, None, Some((line, cell))) => Err(Table(format!(
                "line {line}: “{cell}” is ambiguous, since its comma may mark decimals or thousands; save the numbers with a decimal point and no grouping"
            ))),
            (Some((first, point)), Some((line, comma)), _) => Err(Table(format!(
                "line {line}: {} has a decimal comma, but {} in line {first} has a point; use one of the two",
                quoted(comma),
                quoted(point)
            ))),
            _ => Ok(()),
        }
    }
}
