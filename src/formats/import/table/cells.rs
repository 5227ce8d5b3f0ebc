//! Cuts a line into cells.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    /// The line is one cell.
    None,
    Byte(u8),
    Spaces,
}

impl Separator {
    /// The separators to try. Those least likely to occur inside a cell come first.
    pub const ALL: [Self; 5] = [
        Self::Byte(b'\t'),
        Self::Byte(b';'),
        Self::Byte(b'|'),
        Self::Byte(b','),
        Self::Spaces,
    ];

    /// Splits a line into owned cells. This allocates, so it is meant for the few lines at the top of a table.
    pub fn cells(self, line: &str) -> Vec<String> {
        let mut cells = Vec::new();
        let count = Splitter::new(self).split(line, |_, cell| cells.push(cell.into()));
        cells.truncate(count);
        cells
    }
}

/// Cuts lines into cells at one separator.
pub struct Splitter {
    separator: Separator,
    /// The CSV parser. It is built on demand, since that is slow and only lines with quotes need it.
    reader: Option<csv_core::Reader>,
    /// The last line's cells, without their quotes.
    text: Vec<u8>,
    /// The offsets in `text` at which the cells end, after a leading 0.
    ends: Vec<usize>,
}

impl Splitter {
    pub fn new(separator: Separator) -> Self {
        Self {
            separator,
            reader: None,
            text: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Calls `take` with the index and the text of each cell, without quotes and surrounding spaces. Returns the number
    /// of cells, not counting empty ones at the end.
    pub fn split(&mut self, line: &str, mut take: impl FnMut(usize, &str)) -> usize {
        let (mut index, mut filled) = (0, 0);
        let each = |cell: &str| {
            let bare = cell.trim().trim_matches('"');
            let unquoted = bare
                .strip_prefix('\'')
                .and_then(|rest| rest.strip_suffix('\''));
            let cell = unquoted.unwrap_or(bare).trim();
            take(index, cell);
            index += 1;
            filled = if cell.is_empty() { filled } else { index };
        };
        // A spreadsheet puts quotes round a whole line that it took for one cell.
        let has_quoted_cells = || line.trim().trim_matches('"').contains('"');
        match self.separator {
            Separator::None => [line.trim_end_matches([',', ';', '\t', ' '])]
                .into_iter()
                .for_each(each),
            Separator::Spaces if line.contains('"') && has_quoted_cells() => {
                let words: Vec<&str> = line.split_whitespace().collect();
                self.fields(&words.join(" ")).for_each(each);
            }
            Separator::Spaces => line.split_whitespace().for_each(each),
            Separator::Byte(byte) if !line.contains('"') => {
                line.split(char::from(byte)).for_each(each);
            }
            Separator::Byte(_) => self.fields(&line.replace(" \"", "\"")).for_each(each),
        }
        filled
    }

    /// Splits a line that has quotes with the CSV parser.
    fn fields<'a>(&'a mut self, line: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.text.resize(line.len() + 1, 0);
        self.ends.resize(line.len() + 2, 0);
        let delimiter = match self.separator {
            Separator::Byte(byte) => byte,
            Separator::None | Separator::Spaces => b' ',
        };
        let reader = (self.reader)
            .get_or_insert_with(|| csv_core::ReaderBuilder::new().delimiter(delimiter).build());
        reader.reset();
        let (.., count) = reader.read_record(line.as_bytes(), &mut self.text, &mut self.ends[1..]);
        // An empty input ends the last cell.
        reader.read_record(&[], &mut [], &mut self.ends[1 + count..]);
        let text = &self.text;
        let cell =
            move |ends: &[usize]| str::from_utf8(&text[ends[0]..ends[1]]).unwrap_or_default();
        self.ends[..count + 2].windows(2).map(cell)
    }
}
