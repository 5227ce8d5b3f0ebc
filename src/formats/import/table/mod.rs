//! Reads a text table as columns or, where no names say otherwise, as rows or one matrix if its shape suggests that.

mod body;
mod cells;
mod first_row;
mod layout;
mod lines;

use std::sync::Arc;

use self::body::{Body, ColumnInfo};
use self::first_row::FirstRow;
use self::layout::{COUNT, TableLayout, taken_for};
use self::lines::Line;
use super::array::{Array, MAX_PARTS, Stride};
use super::contents::ListedRoles;
use super::error::{ImportError, UnreadableError};
use super::numbers::DecimalMarks;
use super::{FileContents, Role, names};
use crate::formats::OnProgress;
use crate::formats::text::quoted;
use crate::settings::Notice;

/// Reads the columns or rows of a table, after any lines that the user says to skip.
pub fn read(
    text: &str,
    skip_lines: Option<usize>,
    on_progress: OnProgress,
) -> Result<FileContents, ImportError> {
    let mut layout = TableLayout::detect(&lines::after(text, skip_lines.unwrap_or(0)))?;
    let rows_of = |layout: &TableLayout| lines::rows(lines::after(text, layout.first_line - 1));
    let mut in_doubt = if layout.names.is_empty() && skip_lines.is_none() {
        rows_of(&layout).next()
    } else {
        None
    };
    if let Some(first) = in_doubt.take_if(|first| {
        first_row::is_a_size_header(*first, rows_of(&layout).skip(1), layout.separator)
    }) {
        layout = TableLayout::detect(&lines::after(text, first.number))?;
        layout.notices.push(taken_for(COUNT, first));
    }
    let line_count = crate::formats::text::lines(text).count();
    let mut body = Body::read(rows_of(&layout), &layout, line_count, on_progress)?;
    let mut notices = std::mem::take(&mut layout.notices);
    notices.append(&mut body.notices);
    let mut fault = None;
    if let Some(first) = in_doubt {
        let [with, without] =
            [first.number - 1, first.number].map(|count| format!("--skip-lines {count}"));
        let advice = format!("{without} leaves it out, and {with} keeps it");
        let line = format!("line {}, {},", first.number, quoted(first.text));
        match first_row::classify(first, layout.separator, &body) {
            FirstRow::Data => {}
            FirstRow::ProbablyData => notices.push(
                Notice::warning(format!(
                    "{line} is read as data, but may be a label or a count"
                ))
                .advising(advice),
            ),
            FirstRow::Unclear => {
                let cause = format!(
                    "{line} may be a label, as pandas writes it, or the first value, so say whether to skip it"
                );
                fault = Some(ImportError::undecided(cause, advice).into());
            }
            FirstRow::TakenFor(what) => {
                notices.push(taken_for(what, first).advising(format!("{with} keeps it as data")));
                body.drop_the_first_row();
            }
        }
    }
    let row_names: Vec<String> = rows_of(&layout)
        .take(Role::ALL.len() + 1)
        .map(|row| row_name(row, &layout))
        .collect();
    let is_a_role = |name: &String| names::is_a_role(name);
    if body.height() > Role::ALL.len()
        && !layout.names.iter().any(is_a_role)
        && row_names.iter().all(is_a_role)
    {
        return Err(UnreadableError::RolesInFirstColumn.into());
    }
    let skipped = lines::after(text, skip_lines.unwrap_or(0))
        .take_while(|line| line.number < layout.first_line);
    let listed = skipped
        .filter_map(|line| {
            Some(ListedRoles {
                line: line.number,
                roles: layout::listed_roles(line, body.width)?,
            })
        })
        .last();
    let mut contents = arrays(body, &layout, &row_names);
    if contents.noun == "column" && contents.goes_by_order {
        contents.listed = listed;
    }
    contents.notices.splice(..0, notices);
    Ok(FileContents { fault, ..contents })
}

/// Returns the first cell of a row.
fn row_name(row: Line, layout: &TableLayout) -> String {
    let mut name = String::new();
    cells::Splitter::new(layout.separator).split(row.text, |index, cell| {
        if index == 0 {
            name = cell.into();
        }
    });
    name
}

/// Splits the table's numbers into arrays: its columns if they are named or the table is tall, and otherwise as for a
/// lone matrix.
fn arrays(body: Body, layout: &TableLayout, row_names: &[String]) -> FileContents {
    let (height, width) = (body.height(), body.width);
    let (numbers, columns) = (Arc::new(body.numbers), &body.columns);
    let name = |index: usize| layout.names.get(index).cloned().unwrap_or_default();
    // With no header, a column of row numbers is recognised only where the table has one column too many.
    let is_one_too_many = layout.names.is_empty()
        && height >= 4
        && ((width == 4 && height > 4) || width == height + 1);
    let is_counted =
        is_one_too_many && Array::view(&numbers, 0, &[height], Stride::every(width)).is_row_index();
    let has_row_names =
        width > 1 && (!columns[0].has_numbers || layout.has_row_names || is_counted);
    let labels = usize::from(has_row_names);
    let is_named_by_rows =
        row_names.iter().any(|name| names::canonical(name) == "u") && height <= Role::ALL.len();
    let is_tall = height > width - labels
        || (height >= 4 && height != width - labels && !name(width - 1).is_empty());
    let mut matrix = Array::view(
        &numbers,
        labels,
        &[height, width - labels],
        Stride {
            run: width - labels,
            gap: width,
        },
    );
    matrix.fault = columns[labels..]
        .iter()
        .find_map(|column| column.fault.clone());
    matrix.marks = columns[labels..]
        .iter()
        .fold(DecimalMarks::default(), |marks, column| {
            marks.join(&column.marks)
        });
    if !is_named_by_rows && (!layout.goes_by_order || (is_tall && width <= MAX_PARTS)) {
        let column = |(index, column): (usize, &ColumnInfo)| {
            let mut array = Array::view(&numbers, index, &[height], Stride::every(width));
            array.name = name(index);
            (array.fault, array.marks) = (column.fault.clone(), column.marks.clone());
            array.is_optional = index < labels || (!column.has_numbers && width > 1);
            array
        };
        let mut contents = FileContents {
            arrays: columns.iter().enumerate().map(column).collect(),
            noun: "column",
            goes_by_order: layout.goes_by_order,
            breaks: body.breaks,
            ..FileContents::default()
        };
        note_gaps(&mut contents);
        if layout.goes_by_order {
            contents.add_the_whole(matrix);
        }
        return contents;
    }
    let mut contents = FileContents::from_one(matrix);
    if has_row_names && contents.usable().len() == height && !columns[0].has_numbers {
        for (array, name) in contents.arrays[..height].iter_mut().zip(row_names) {
            array.name.clone_from(name);
        }
    } else if has_row_names {
        contents.notices.push(Notice::note(
            "its first column is taken for the names of the rows",
        ));
    }
    contents
}

/// Adds a notice if rows seem to be missing, or if one column seems to hold x, u and v in turn. Without coordinates,
/// nothing else would show that. Also adds the halves and thirds of a lone column as optional arrays.
fn note_gaps(contents: &mut FileContents) {
    let is_x = |array: &Array| {
        array.evenly_rising_len() == array.len() || names::canonical(&array.name) == "x"
    };
    let has_coordinates = contents.arrays.iter().any(is_x);
    let (first, gaps) = (
        &contents.arrays[0],
        contents.breaks.get(1..).unwrap_or_default(),
    );
    let (height, rise, is_alone) = (
        first.len(),
        first.evenly_rising_len(),
        contents.arrays.len() == 1,
    );
    let divides = |count: &usize| height % count == 0 && height / count >= 4;
    let has_even_gaps = |count: usize| {
        (gaps.iter().map(|gap| gap.row as usize)).eq((1..count).map(|part| part * height / count))
    };
    // A plucked string also rises evenly, but then turns with no jump.
    let jumps = || (first.at(rise) - first.at(rise - 1)).abs() > 1.1 * (first.at(1) - first.at(0));
    let is_stacked =
        |&count: &usize| is_alone && (has_even_gaps(count) || (rise == height / count && jumps()));
    let several = |count| {
        format!(
            "it is read as one list, but looks like {count} lists of {} values, one after the other",
            height / count
        )
    };
    let notice = match [3, 2].into_iter().filter(divides).find(is_stacked) {
        Some(count) => {
            let columns = match (count, rise == height / count) {
                (3, _) => "x=third1,u=third2,v=third3",
                (_, true) => "x=half1,u=half2",
                _ => "u=half1,v=half2",
            };
            Some(Notice::warning(several(count)).offering(columns.into(), "reads it so"))
        }
        None if has_coordinates || gaps.is_empty() => None,
        None if divides(&(gaps.len() + 1)) && has_even_gaps(gaps.len() + 1) => {
            Some(Notice::warning(several(gaps.len() + 1)))
        }
        None => {
            let before = contents.place(gaps[0].row as usize - 1);
            Some(Notice::note(format!(
                "blank rows or comments are skipped, the first after {before}"
            )))
        }
    };
    let cuts = [(2, "half"), (3, "third")]
        .into_iter()
        .filter(|(count, _)| is_alone && divides(count));
    let stretches: Vec<Array> = cuts
        .flat_map(|(count, name)| first.segments(count, name))
        .collect();
    contents.notices.extend(notice);
    contents.arrays.extend(stretches);
}
