//! Reads initial data from a CSV table: a header that names `u` and, if it likes, `v`, `x`, `y`,
//! `z` and `method`, then one row for each grid point.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use crate::experiments::number;
use crate::experiments::section::AXES;
use crate::{Grid, State};

/// Coordinates may be off by this share of the spacing, as when printed with few digits.
const SPACING_TOLERANCE: f64 = 0.02;

/// More than the largest grid takes to write.
const MOST_BYTES: u64 = 4 << 30;

/// Initial data, as a file gave them.
#[derive(Debug)]
pub struct Imported {
    /// Its grid's length means nothing unless `has_coordinates`.
    pub state: State,
    pub has_coordinates: bool,
    /// What the user should know about how the file was read.
    pub notices: Vec<String>,
}

/// Reads `path`. A table with no coordinates is taken to have `dim` dimensions.
pub fn read(path: &Path, dim: usize) -> Result<Imported, String> {
    let file = File::open(path).map_err(|error| format!("cannot read it: {error}"))?;
    parse(file, dim)
}

fn parse(source: impl Read, dim: usize) -> Result<Imported, String> {
    let Table {
        u,
        mut v,
        coordinates,
        lines,
        mut notices,
    } = Table::read(&text_of(source)?)?;
    let has_coordinates = !coordinates.is_empty();
    let dim = if has_coordinates {
        coordinates.len()
    } else {
        dim
    };
    let n = (u.len() as f64).powf(1.0 / dim as f64).round() as usize;
    if n < 4 || n.pow(dim as u32) != u.len() {
        let whose = if notices
            .iter()
            .any(|notice| notice.contains("several methods"))
        {
            " for its first method"
        } else {
            ""
        };
        let count = ["N", "N²", "N³"][dim - 1];
        return Err(format!(
            "it has {} row(s) of data{whose}, but a {dim}D grid needs {count} of them, with N at least 4",
            u.len()
        ));
    }
    let mut grid = Grid::new(dim, n, 1.0).map_err(|error| error.to_string())?;
    if has_coordinates {
        grid = grid_of(grid, &coordinates, &lines, &mut notices)?;
    }
    v.resize(u.len(), 0.0);
    let state = State::from_values(grid, &u, &v).map_err(|error| error.to_string())?;
    Ok(Imported {
        state,
        has_coordinates,
        notices,
    })
}

/// The grid of `shape`'s size whose points the coordinates are.
fn grid_of(
    shape: Grid,
    coordinates: &[Vec<f64>],
    lines: &[u64],
    notices: &mut Vec<String>,
) -> Result<Grid, String> {
    let (n, x) = (shape.n() as f64, &coordinates[0]);
    let spacing = (x[x.len() - 1] - x[0]) / (n - 1.0);
    if spacing <= 0.0 {
        return Err("x must increase down the table".into());
    }
    for (axis, column) in coordinates.iter().enumerate() {
        let expected = |point| column[0] + spacing * shape.index_along(axis, point) as f64;
        if let Some(point) = (0..column.len())
            .find(|&point| (column[point] - expected(point)).abs() > SPACING_TOLERANCE * spacing)
        {
            let order = if shape.dim() > 1 {
                ", alike on every axis, with the last axis changing fastest"
            } else {
                ""
            };
            return Err(format!(
                "line {}: {} is {} where {:.6} was expected; the points must be evenly spaced{order}",
                lines[point],
                AXES[axis],
                column[point],
                expected(point),
            ));
        }
    }
    // A grid that starts at −L/2 gives L to the last bit.
    let length = if (2.0 * x[0] + n * spacing).abs() < 1e-9 * spacing {
        -2.0 * x[0]
    } else {
        n * spacing
    };
    if coordinates
        .iter()
        .any(|column| (column[0] + length / 2.0).abs() > SPACING_TOLERANCE * spacing)
    {
        notices.push(format!(
            "its coordinates are shifted to start at −L/2, with the period L = {}",
            number::exact(length)
        ));
    }
    Grid::new(shape.dim(), shape.n(), length).map_err(|error| error.to_string())
}

/// The columns of a file.
#[derive(Default)]
struct Table {
    u: Vec<f64>,
    v: Vec<f64>,
    coordinates: Vec<Vec<f64>>,
    /// Each row's line in the file.
    lines: Vec<u64>,
    notices: Vec<String>,
}

/// Where the known columns stand.
struct Header {
    names: Vec<String>,
    u: usize,
    v: Option<usize>,
    coordinates: Vec<usize>,
    method: Option<usize>,
}

impl Table {
    fn read(text: &str) -> Result<Self, String> {
        let mut rows = rows(text);
        let (mut previous, names) = rows.next().ok_or("it is empty")?;
        let header = Header::read(previous, &names)?;
        let mut table = Self {
            coordinates: vec![Vec::new(); header.coordinates.len()],
            notices: header.notices(),
            ..Self::default()
        };
        let (mut first_method, mut has_others) = (None, false);
        for (line, row) in rows {
            if row.len() != header.names.len() {
                return Err(format!(
                    "line {line} has {} cells, but the header has {}",
                    row.len(),
                    header.names.len()
                ));
            }
            // In a single column, a blank line may be a value that is missing.
            if row.len() == 1 && line > previous + 1 && !table.u.is_empty() {
                return Err(format!("line {}: u is empty", previous + 1));
            }
            previous = line;
            let method = header.method.map_or("", |column| &row[column]);
            if *first_method.get_or_insert_with(|| method.to_owned()) == method {
                table
                    .push(&header, &row)
                    .map_err(|cause| format!("line {line}: {cause}"))?;
                table.lines.push(line);
            } else {
                has_others = true;
            }
        }
        if let Some(first) = first_method.filter(|_| has_others) {
            table.notices.push(format!(
                "it holds several methods; the rows of {first} are used"
            ));
        }
        Ok(table)
    }

    fn push(&mut self, header: &Header, row: &csv::StringRecord) -> Result<(), String> {
        if self.u.len() == Grid::MAX_POINTS {
            return Err("a grid may have at most 2^24 points".into());
        }
        let value = |column: usize| match (&header.names[column], &row[column]) {
            (name, "") => Err(format!("{name} is empty")),
            (name, cell) => cell
                .parse()
                .ok()
                .filter(|value: &f64| value.is_finite())
                .ok_or_else(|| {
                    format!("{name} is “{cell}”, which is not a finite number such as -1.5e-3")
                }),
        };
        self.u.push(value(header.u)?);
        self.v.extend(header.v.map(value).transpose()?);
        for (values, &column) in self.coordinates.iter_mut().zip(&header.coordinates) {
            values.push(value(column)?);
        }
        Ok(())
    }
}

impl Header {
    const KNOWN: [&str; 6] = ["u", "v", "x", "y", "z", "method"];

    fn read(line: u64, row: &csv::StringRecord) -> Result<Self, String> {
        let names: Vec<String> = row.iter().map(str::to_lowercase).collect();
        if let Some(twice) = Self::KNOWN
            .iter()
            .find(|known| names.iter().filter(|name| name == *known).count() > 1)
        {
            return Err(format!("line {line} names the column {twice} twice"));
        }
        let column = |wanted: &str| names.iter().position(|name| name == wanted);
        let Some(u) = column("u") else {
            let found: String = row
                .iter()
                .collect::<Vec<_>>()
                .join(",")
                .chars()
                .take(60)
                .collect();
            return Err(format!(
                "line {line} must be a header with a column named u, such as “u,v”, with commas between the names; it is {found:?}"
            ));
        };
        let coordinates: Vec<usize> = AXES.iter().map_while(|axis| column(axis)).collect();
        if let Some(stray) = AXES[coordinates.len()..]
            .iter()
            .find(|axis| column(axis).is_some())
        {
            return Err(format!(
                "line {line} has a column {stray} but none named {}",
                AXES[coordinates.len()]
            ));
        }
        Ok(Self {
            u,
            v: column("v"),
            coordinates,
            method: column("method"),
            names,
        })
    }

    fn notices(&self) -> Vec<String> {
        let unknown = self
            .names
            .iter()
            .filter(|name| !name.is_empty() && !Self::KNOWN.contains(&name.as_str()));
        let ignored = unknown.map(|name| format!("its column “{name}” is ignored"));
        ignored
            .chain(
                self.v
                    .is_none()
                    .then(|| "it has no column v, so v = 0".into()),
            )
            .collect()
    }
}

/// The file's text, with one kind of line end.
fn text_of(source: impl Read) -> Result<String, String> {
    let unreadable = |error| format!("cannot read it: {error}");
    let mut source = BufReader::new(source.take(MOST_BYTES + 1));
    if source.fill_buf().map_err(unreadable)?.contains(&0) {
        return Err("it is binary or UTF-16; save it as CSV in UTF-8".into());
    }
    let mut bytes = Vec::new();
    if source.read_to_end(&mut bytes).map_err(unreadable)? as u64 > MOST_BYTES {
        return Err("it is larger than 4 GiB".into());
    }
    Ok(String::from_utf8_lossy(&bytes)
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// The rows that are not blank, each with its line.
fn rows(text: &str) -> impl Iterator<Item = (u64, csv::StringRecord)> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    // A flexible reader of valid text in memory has no way to fail.
    let rows = reader
        .into_records()
        .flatten()
        .filter(|row| row.iter().any(|cell| !cell.is_empty()));
    rows.map(|row| {
        // The reader places a row where it began to look for it, before any empty lines.
        let skipped = |start: &csv::Position| {
            text[start.byte() as usize..]
                .bytes()
                .take_while(|&byte| byte == b'\n')
                .count()
        };
        (
            row.position()
                .map_or(0, |start| start.line() + skipped(start) as u64),
            row,
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_order_line_ends_and_blank_rows_do_not_matter() {
        let clean = parse("u,v\n1,5\n2,6\n3,7\n4,8\n".as_bytes(), 1).unwrap();
        assert_eq!(
            (clean.state.u(), clean.state.v()),
            (vec![1.0, 2.0, 3.0, 4.0], vec![5.0, 6.0, 7.0, 8.0])
        );
        let saved = parse(
            "\u{feff}V,\"U\"\r\n5, 1\r\n\r\n6, 2\r\n,\r\n7, 3\r\n8, 4".as_bytes(),
            1,
        )
        .unwrap();
        assert_eq!(saved.state, clean.state);
        assert!(saved.notices.is_empty());
    }

    #[test]
    fn coordinates_give_the_period() {
        let imported = parse("x,u\n0,1\n0.5,2\n1,3\n1.5,4\n".as_bytes(), 1).unwrap();
        assert_eq!(imported.state.grid(), Grid::new(1, 4, 2.0).unwrap());
        assert_eq!(
            imported.notices,
            [
                "it has no column v, so v = 0",
                "its coordinates are shifted to start at −L/2, with the period L = 2"
            ]
        );
    }

    #[test]
    fn a_broken_table_is_refused_with_its_line_and_cause() {
        let cases = [
            ("", "it is empty"),
            (
                "u;v\n1;2\n",
                "line 1 must be a header with a column named u",
            ),
            ("u,u\n1,2\n", "line 1 names the column u twice"),
            ("y,u\n1,2\n", "line 1 has a column y but none named x"),
            ("u,v\n1,2\n3,\n", "line 3: v is empty"),
            ("u,v\r\n1,2\r\n\r\n3,\r\n", "line 4: v is empty"),
            ("u,v\r1,2\r3,\r", "line 3: v is empty"),
            (
                "u,v\n1,2\nNaN,4\n",
                "line 3: u is “NaN”, which is not a finite number",
            ),
            ("u,v\n1,2,3\n", "line 2 has 3 cells, but the header has 2"),
            ("u\n1\n2\n3\n", "it has 3 row(s) of data"),
            ("u\n1\n2\n\n4\n5\n", "line 4: u is empty"),
            (
                "x,u\n0,1\n1,1\n2.5,1\n3,1\n",
                "line 4: x is 2.5 where 2.000000 was expected",
            ),
        ];
        for (table, message) in cases {
            let error = parse(table.as_bytes(), 1).unwrap_err();
            assert!(error.starts_with(message), "{table:?} gave: {error}");
        }
    }
}
