//! Reads texts in which each array follows its name: Octave's text format, and lists under lines such as `# u`.

use itertools::Itertools;

use super::array::{self, Array};
use super::error::ArrayFault;
use super::names::is_a_letter;
use super::numbers::{self, COMMENT_SIGNS, DecimalMarks, number, starts_like_a_number};
use super::{ImportError, Role, contents, names};
use crate::Grid;
use crate::formats::text;

/// Reads the named blocks after the first `skip` lines. Returns `None` if the text does not consist of such blocks.
pub fn arrays(text: &str, skip: usize) -> Option<Result<Vec<Array>, ImportError>> {
    let lines = (1..)
        .zip(text::lines(text).map(str::trim))
        .skip(skip)
        .filter(|(_, line)| !line.is_empty());
    let mut top = lines.clone().tuple_windows().take(20);
    if top.any(|((_, line), (_, next))| line.starts_with("# name:") && next.starts_with("# type:"))
    {
        return Some(read(lines, |line| {
            line.strip_prefix("# name:").map(str::trim)
        }));
    }
    // Look for two of x, u and v that are each followed by numbers. Among titles and a header, only the last line is.
    let (mut first, mut waiting) = (None, None);
    for (_, line) in lines.clone() {
        if !starts_like_a_number(line) {
            let role = label(line)
                .map(names::canonical)
                .filter(|name| Role::from_name(name).is_some());
            if role.is_some() || !line.starts_with(COMMENT_SIGNS) {
                waiting = role;
            }
        } else if waiting
            .take()
            .is_some_and(|role| *first.get_or_insert_with(|| role.clone()) != role)
        {
            return Some(read(lines, label));
        }
    }
    None
}

/// Returns the name in a line such as `# u`, `u:`, `u =` or `[u]`. A bare word counts only if it is a known name, since
/// any other may be a value that went wrong.
fn label(line: &str) -> Option<&str> {
    let word = line.trim_matches(|c: char| "#%!/[]\":=,;".contains(c) || c.is_whitespace());
    let is_a_word = word.starts_with(is_a_letter)
        && word
            .chars()
            .all(|c| is_a_letter(c) || c.is_numeric() || "_()'".contains(c));
    let is_marked = line.contains(['#', '%', '!', '[', ':', '=']);
    (word.len() < 64 && is_a_word && (is_marked || names::is_known(&names::canonical(word))))
        .then_some(word)
}

/// Reads an array for each line in which `label` finds a name.
fn read<'a>(
    mut lines: impl Iterator<Item = (usize, &'a str)> + Clone,
    label: fn(&str) -> Option<&str>,
) -> Result<Vec<Array>, ImportError> {
    let mut arrays = Vec::new();
    while let Some((_, line)) = lines.next() {
        if let Some(name) = label(line) {
            arrays.push(block(
                name,
                &lines.clone().take_while(|(_, line)| label(line).is_none()),
            )?);
            contents::check_count(arrays.len())?;
            array::check_total(arrays.iter().map(Array::len).sum())?;
        }
    }
    Ok(arrays)
}

/// Splits a line into cells. A comma separates cells unless it is a decimal mark, in a line's only number or in numbers
/// with spaces between them.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    let cuts_at_commas = !line.starts_with('(')
        && (line.contains('.')
            || line.contains(", ")
            || !line.contains([' ', '\t', ';']) && number(line).is_none());
    line.split(move |c: char| c.is_whitespace() || c == ';' || (c == ',' && cuts_at_commas))
        .filter(|cell| !cell.is_empty())
}

/// Reads one array from the `lines` under its name, which may begin with Octave's comments on its type and shape.
fn block<'a>(
    name: &str,
    lines: &(impl Iterator<Item = (usize, &'a str)> + Clone),
) -> Result<Array, ImportError> {
    let is_a_comment = |line: &str| line.starts_with(COMMENT_SIGNS);
    let facts = lines
        .clone()
        .map(|(_, line)| line)
        .take_while(|line| is_a_comment(line));
    let fact = |key: &str| {
        facts
            .clone()
            .find_map(|line| line.strip_prefix(key))
            .map(str::trim)
    };
    let (kind, has_a_shape) = (
        fact("# type:").unwrap_or("matrix"),
        fact("# ndims:").is_some(),
    );
    let [rows, columns] = ["# rows:", "# columns:"].map(|key| fact(key)?.parse::<usize>().ok());
    let promised = rows
        .zip(columns)
        .map(|(rows, columns)| rows.saturating_mul(columns));
    if !["matrix", "scalar", "range", "bool"]
        .iter()
        .any(|end| kind.ends_with(end))
        || ["sparse", "diagonal", "permutation"]
            .iter()
            .any(|word| kind.contains(word))
    {
        return Ok(Array::unusable(name, ArrayFault::NotNumericBlock));
    }
    let mut rows = lines.clone().filter(|(_, line)| !is_a_comment(line));
    let stated = has_a_shape.then(|| rows.next()).flatten();
    let stated = stated.map(|(_, line)| {
        cells(line)
            .map(|side| side.parse().unwrap_or(0))
            .collect_vec()
    });
    let (height, count) = rows.clone().fold((0, 0), |(height, count), (_, line)| {
        (height + 1, count + cells(line).count())
    });
    let (mut values, mut marks, mut imaginary) =
        (array::allocate(count)?, DecimalMarks::default(), 0.0_f64);
    for (line, text) in rows.clone() {
        for cell in cells(text) {
            let pair = cell
                .strip_prefix('(')
                .and_then(|rest| rest.strip_suffix(')')?.split_once(','));
            let (real, other) = pair.unwrap_or((cell, "0"));
            let [Some(value), Some(other)] =
                [real, other].map(|part| number(part).filter(|value| value.is_finite()))
            else {
                return Ok(Array::unusable(name, numbers::fault(line, name, cell)));
            };
            marks.record(line, real);
            values.push(value);
            imaginary = imaginary.max(other.abs());
        }
    }
    // A long list may be wrapped, with a shorter last line.
    let is_even = rows.all(|(_, line)| cells(line).count() * height == count);
    let shape = match (stated, &values[..]) {
        (_, &[first, last, step]) if kind.ends_with("range") => {
            let count = ((last - first) / step + 1e-9).floor() + 1.0;
            if count > Grid::MAX_POINTS as f64 {
                return Ok(Array::unusable(name, ArrayFault::RangeTooLong));
            }
            values = array::allocate(count as usize)?;
            values.extend((0..count as usize).map(|index| first + index as f64 * step));
            vec![values.len()]
        }
        (Some(shape), _)
            if shape
                .iter()
                .try_fold(1_usize, |product, &side| product.checked_mul(side))
                == Some(count)
                && count > 0 =>
        {
            values = array::from_fortran_order(&shape, values);
            shape
        }
        (stated, _) if stated.is_some() || promised.is_some_and(|promised| promised != count) => {
            return Ok(Array::unusable(name, ArrayFault::WrongCount));
        }
        _ if is_even && count > 0 => vec![height, count / height],
        _ => vec![count],
    };
    let mut array = Array::new(name, &shape, values, imaginary, kind.contains("float"));
    array.marks = marks;
    Ok(array)
}
