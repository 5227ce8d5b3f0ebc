//! Texts in which each array stands under its name: Octave's own format, and lists under lines such as `# u`.

use crate::formats::import::array::{self, Array};
use crate::formats::import::contents;
use crate::formats::import::error::ImportError;
use crate::formats::import::names;
use crate::formats::import::numbers::{self, Marks, number};

/// None unless the text has such blocks, after the lines to `skip`.
pub(super) fn arrays(text: &str, skip: usize) -> Option<Result<Vec<Array>, ImportError>> {
    let lines = (1..)
        .zip(text.lines().map(str::trim))
        .skip(skip)
        .filter(|(_, line)| !line.is_empty());
    let mut top = lines.clone().zip(lines.clone().skip(1)).take(20);
    if top.any(|((_, line), (_, next))| line.starts_with("# name:") && next.starts_with("# type:"))
    {
        return Some(read(lines, |line| {
            line.strip_prefix("# name:").map(str::trim)
        }));
    }
    // Two different names that are each followed by numbers. Titles and a header have numbers under only the last.
    let (mut names, mut waiting) = (Vec::new(), None);
    for (_, line) in lines.clone() {
        if !line.starts_with(|c: char| c.is_ascii_digit() || "+-−.".contains(c)) {
            waiting = label(line).or(waiting.filter(|_| line.starts_with(['#', '%'])));
        } else if let Some(name) = waiting.take().filter(|name| !names.contains(name)) {
            names.push(name);
            if names.len() > 1
                && names
                    .iter()
                    .any(|name| names::is_known(&names::plain(name)))
            {
                return Some(read(lines, label));
            }
            names.truncate(16);
        }
    }
    None
}

/// The one word of a line such as `# u`, `u:`, `u =` or `[u]`.
fn label(line: &str) -> Option<&str> {
    let word = line.trim_matches(|c: char| "#%!/[]\":=,;".contains(c) || c.is_whitespace());
    let is_a_word = word.starts_with(char::is_alphabetic)
        && word
            .chars()
            .all(|c| c.is_alphanumeric() || "_()'".contains(c));
    let is_a_value =
        number(word).is_some() || ["na", "null", "none"].contains(&&*word.to_lowercase());
    (word.len() < 64 && is_a_word && !is_a_value).then_some(word)
}

fn read<'a>(
    lines: impl Iterator<Item = (usize, &'a str)> + Clone,
    label: fn(&str) -> Option<&str>,
) -> Result<Vec<Array>, ImportError> {
    let (mut lines, mut arrays) = (lines, Vec::new());
    while let Some((_, line)) = lines.next() {
        if let Some(name) = label(line) {
            arrays.push(block(
                name,
                &lines.clone().take_while(|(_, line)| label(line).is_none()),
            )?);
            contents::check_count(arrays.len())?;
        }
    }
    Ok(arrays)
}

/// A comma separates cells unless it is the decimal mark of a line's only number, or stands between spaced ones.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    let cuts_at_commas = !line.starts_with('(')
        && (line.contains('.')
            || line.contains(", ")
            || !line.contains([' ', '\t', ';']) && number(line).is_none());
    line.split(move |c: char| c.is_whitespace() || c == ';' || (c == ',' && cuts_at_commas))
        .filter(|cell| !cell.is_empty())
}

fn block<'a>(
    name: &str,
    lines: &(impl Iterator<Item = (usize, &'a str)> + Clone),
) -> Result<Array, ImportError> {
    let is_a_comment = |line: &str| line.starts_with(['#', '%', '!', '/']);
    let mut facts = lines
        .clone()
        .take_while(|(_, line)| is_a_comment(line))
        .map(|(_, line)| line);
    let kind = facts
        .clone()
        .find_map(|line| line.strip_prefix("# type:"))
        .unwrap_or("matrix");
    let has_a_shape = facts.any(|line| line.starts_with("# ndims:"));
    if !["matrix", "scalar", "range", "bool"]
        .iter()
        .any(|end| kind.ends_with(end))
        || ["sparse", "diagonal", "permutation"]
            .iter()
            .any(|word| kind.contains(word))
    {
        return Ok(Array::unusable(
            name,
            "it is no full array of numbers".into(),
        ));
    }
    let mut rows = lines.clone().filter(|(_, line)| !is_a_comment(line));
    let stated = has_a_shape.then(|| rows.next()).flatten();
    let stated = stated.map(|(_, line)| {
        cells(line)
            .map(|side| side.parse().unwrap_or(0))
            .collect::<Vec<usize>>()
    });
    let (height, count) = rows.clone().fold((0, 0), |(height, count), (_, line)| {
        (height + 1, count + cells(line).count())
    });
    let (mut values, mut marks, mut imaginary) =
        (array::room_for(count)?, Marks::default(), 0.0_f64);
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
            marks.see(line, real);
            values.push(value);
            imaginary = imaginary.max(other.abs());
        }
    }
    // A long list may be wrapped, with a shorter last line.
    let is_even = rows.all(|(_, line)| cells(line).count() * height == count);
    let shape = match (stated, &values[..]) {
        (_, &[first, last, step]) if kind.ends_with("range") => {
            let count = ((last - first) / step + 1e-9).floor() + 1.0;
            values = array::room_for(count as usize)?;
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
        (Some(_), _) => {
            return Ok(Array::unusable(
                name,
                "its values do not fill its shape".into(),
            ));
        }
        _ if is_even && count > 0 => vec![height, count / height],
        _ => vec![count],
    };
    let precision = if kind.contains("float") {
        f32::EPSILON.into()
    } else {
        f64::EPSILON
    };
    let mut array = Array::of_complex(name, &shape, values, imaginary, precision);
    array.marks = marks;
    Ok(array)
}
